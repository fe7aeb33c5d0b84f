// The patches of a map. A federation's are made as they come into view, a few in each frame.
import { Federation } from "../../nav/federation/federation.ts";
import { clamp } from "../../nav/math/integer.ts";
import type { Point } from "../../nav/math/point.ts";
import type { Bounds } from "../../nav/math/units.ts";
import type { NavMap } from "../../protocol/map-bytes.ts";
import type { Scenery } from "../../protocol/scenery.ts";
import { reliefPalette, surfacePalette } from "./palette.ts";
import { type Footing, type Palette, Patch } from "./patch.ts";

const MOST_TILES_ACROSS = 32;
/** More than the widest view and its margin can hold. */
const MOST_PATCHES = 3000;
const LOADING_MS = 12;

export class Atlas {
  readonly bounds: Bounds;
  readonly federation: Federation | undefined;
  /** The most units that a view may span. */
  readonly widestSpan: number = Infinity;
  /** As far as the patches made so far tell. */
  floorCount = 1;
  /** Goes up with each new patch. */
  version = 0;
  /** By tile, the least recently seen first. Null where there is no ground. */
  readonly #patches = new Map<number, Patch | null>();
  #palette: Palette | undefined;

  constructor(map: NavMap, scenery: Scenery | undefined) {
    this.#palette = scenery && surfacePalette(scenery.surfaces);
    if (map instanceof Federation) {
      this.bounds = map.bounds;
      this.federation = map;
      if (Math.max(map.tilesInX, map.tilesInY) > MOST_TILES_ACROSS) this.widestSpan = MOST_TILES_ACROSS * map.tileStep;
    } else {
      this.bounds = map.core.ground.bounds;
      this.#keep(0, new Patch(map, this.#palette ?? reliefPalette(map.core.ground.faces)));
    }
  }

  tilesIn(area: Bounds): number[] {
    const { minX, minY, maxX, maxY } = this.bounds;
    const [left, right] = [area.minX, area.maxX].map((x) => Math.round(clamp(x, minX, maxX)));
    const [top, bottom] = [area.minY, area.maxY].map((y) => Math.round(clamp(y, minY, maxY)));
    return this.federation?.getTilesOverlapped({ minX: left, minY: top, maxX: right, maxY: bottom }) ?? [0];
  }

  /** Null outside the map. */
  tileAt({ x, y }: Point): number | null {
    const { minX, minY, maxX, maxY } = this.bounds;
    if (x < minX || x > maxX || y < minY || y > maxY) return null;
    return this.federation ? this.federation.tileForQuery(Math.round(x), Math.round(y)) : 0;
  }

  /** Those that are made. */
  patchesIn(area: Bounds): Patch[] {
    return this.tilesIn(area).flatMap((tile) => this.#patches.get(tile) ?? []);
  }

  /** Makes some of the missing patches, and says whether that was all of them. */
  load(area: Bounds): boolean {
    const { federation } = this;
    if (!federation) return true;
    const deadline = performance.now() + LOADING_MS;
    for (const tile of this.tilesIn(area)) {
      const known = this.#patches.get(tile);
      if (known === undefined && performance.now() > deadline) return false;
      if (known === undefined) this.version++;
      this.#keep(tile, known === undefined ? this.#patchOf(federation, tile) : known);
    }
    return true;
  }

  /** The ground at a point, the highest first. */
  footingsAt(point: Point): Footing[] {
    return this.#patches.get(this.tileAt(point) ?? -1)?.footingsAt(point) ?? [];
  }

  /** Whether something is on the floor that is shown, with no ground over it. */
  isInSight(place: Point & { readonly z: number }, floor: number | null): boolean {
    if (this.floorCount === 1) return true;
    const footings = this.footingsAt(place);
    if (footings.length === 0) return true;
    const under = footings.reduce((a, b) => (Math.abs(b.z - place.z) < Math.abs(a.z - place.z) ? b : a));
    return under.floor === (floor ?? footings[0].floor);
  }

  #patchOf(federation: Federation, tile: number): Patch | null {
    const mesh = federation.loadTileMesh(tile);
    if (!mesh) return null;
    this.#palette ??= reliefPalette(mesh.core.ground.faces);
    return new Patch(mesh, this.#palette, federation.getTileCentre(tile), federation.getHandledRegionWorld(tile));
  }

  #keep(tile: number, patch: Patch | null): void {
    this.#patches.delete(tile);
    this.#patches.set(tile, patch);
    this.floorCount = Math.max(this.floorCount, patch?.floors.length ?? 0);
    const [oldest] = this.#patches.keys();
    if (this.#patches.size > MOST_PATCHES) this.#patches.delete(oldest);
  }
}
