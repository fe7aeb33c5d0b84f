import type { Convex } from "../collision/convex.ts";
import type { Space } from "../collision/space.ts";
import type { Ground } from "../ground/ground.ts";
import { cellsAt } from "../ground/locate.ts";
import { isWithin } from "../math/bounds.ts";
import { NavError } from "../math/nav-error.ts";
import type { Bounds } from "../math/units.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { MeshCore } from "../mesh/mesh-core.ts";
import { checkResource } from "../mesh/resource.ts";
import type { Shape } from "../mesh/shape.ts";
import type { PreparedShape } from "../search/prepared-shape.ts";
import type { Surroundings } from "../search/route.ts";
import { type Atlas, loneAtlas, type Place, translate } from "./atlas.ts";
import { closestFreePlace } from "./closest-place.ts";
import type { CoarseGraph } from "./coarse-graph.ts";
import { Federation } from "./federation.ts";
import { pickFloor } from "./same-floor.ts";
import { tileError } from "./tile-fault.ts";
import type { Tiling } from "./tiling.ts";
import { WorldLinks, type WorldSpot } from "./world-links.ts";
import { type SetChoice, WorldObstacles } from "./world-obstacles.ts";

export type { Place };

/** A kind of walker. Made by `world.profile`, which gives equal ones the same object. */
export interface Profile {
  readonly index: number;
  readonly source: Shape;
  readonly shape: Convex;
  readonly sets: SetChoice;
  /** Null on a lone mesh. */
  readonly graph: CoarseGraph | null;
}

/** One tile as one kind of walker meets it. Rectangles are in local coordinates. */
export interface Area {
  readonly tile: number;
  readonly originX: number;
  readonly originY: number;
  readonly core: MeshCore;
  readonly ground: Ground;
  readonly prepared: PreparedShape;
  /** With the obstacles that are burnt into the map. */
  readonly space: Space;
  /** Without links. */
  readonly surroundings: Surroundings;
  /** Where the shape's origin may be. Beyond, the tile's cut edge could pass for a wall. */
  readonly bounds: Bounds | null;
  readonly handled: Bounds;
}

interface TileInUse {
  readonly core: MeshCore;
  readonly areas: (Area | undefined)[];
  lastUsed: number;
}

/** A tile is let go when it has not been used for this many ticks. */
const IDLE_TICKS = 2;

/** Lets go of the tiles of a world that was dropped without `release`. It changes what is cached, never a result. */
const abandoned =
  typeof FinalizationRegistry === "function"
    ? new FinalizationRegistry<{ atlas: Atlas; tiles: Set<number> }>(({ atlas, tiles }) => {
        for (const tile of tiles) atlas.letGo(tile);
      })
    : null;

/** One simulation's view of a map: its obstacles and links, and the tiles that it is using. */
export class World {
  readonly atlas: Atlas;
  readonly tiling: Tiling;
  readonly isLone: boolean;
  readonly obstacles: WorldObstacles;
  readonly links: WorldLinks;
  readonly #inUse = new Map<number, TileInUse>();
  readonly #held = new Set<number>();
  readonly #profiles = new Map<string, Profile>();
  readonly #choices = new Map<string, SetChoice>();
  #lone: TileInUse | undefined;
  #tick = 0;

  constructor(map: Mesh | Federation) {
    this.isLone = !(map instanceof Federation);
    this.atlas = map instanceof Federation ? map.store : loneAtlas(checkResource("map", map, "Mesh"));
    this.tiling = this.atlas.tiling;
    this.obstacles = new WorldObstacles(this.atlas);
    this.links = new WorldLinks(this.atlas.links, (name, spot) => this.#resolve(name, spot));
    if (!this.isLone) abandoned?.register(this, { atlas: this.atlas, tiles: this.#held });
  }

  get mapId(): string {
    return this.atlas.id;
  }

  originX(tile: number): number {
    return this.isLone ? 0 : this.tiling.originX(tile);
  }

  originY(tile: number): number {
    return this.isLone ? 0 : this.tiling.originY(tile);
  }

  /** Makes the shape's coarse graph if the federation has none yet. */
  profile(shape: Shape, sets: readonly string[] | null = null): Profile {
    const sorted = sets && [...new Set(sets)].sort();
    const choice = JSON.stringify(sorted);
    let profile = this.#profiles.get(shape.key + choice);
    if (profile === undefined) {
      const source = this.atlas.intern(shape);
      const graph = this.atlas.graph(source);
      if (!this.#choices.has(choice)) this.#choices.set(choice, sorted);
      const convex = (this.isLone && this.core(0)?.prepared(source).space.shape) || source.convex;
      profile = { index: this.#profiles.size, source, shape: convex, sets: this.#choices.get(choice) ?? null, graph };
      this.#profiles.set(shape.key + choice, profile);
    }
    return profile;
  }

  /** Null for a tile without ground. */
  core(tile: number): MeshCore | null {
    return this.#use(tile)?.core ?? null;
  }

  /** The tile must have ground. Asking keeps it loaded; the answer is good until the next `endTick`. */
  area(tile: number, profile: Profile): Area {
    const inUse = this.#lone ?? this.#use(tile);
    if (inUse === null) throw tileError(this.tiling, tile, "off-ground", "has no ground");
    inUse.areas[profile.index] ??= this.#makeArea(tile, inUse.core, profile);
    return inUse.areas[profile.index] as Area;
  }

  heightAt({ tile, cell, x, y }: Place): number {
    return this.core(tile)?.heightAt(cell, x, y) ?? 0;
  }

  /** The floor nearest to `z`, the higher of two; without `z` the highest. Null off the ground. */
  locate(worldX: number, worldY: number, z?: number): Place | null {
    const tile = this.tiling.tileAt(worldX, worldY);
    const core = isWithin(this.tiling.handled(tile), worldX, worldY) ? this.core(tile) : null;
    if (core === null) return null;
    const x = worldX - this.originX(tile);
    const y = worldY - this.originY(tile);
    const cells = cellsAt(core.ground, x, y);
    return cells.length === 0 ? null : { tile, x, y, cell: pickFloor(core, cells, x, y, z) };
  }

  /** The closest place within `range` on both axes at which the walker fits, also from a point off the ground. */
  closestFree(profile: Profile, x: number, y: number, z: number | undefined, range: number): Place | null {
    return closestFreePlace(this, profile, { x, y, z }, range);
  }

  translate(place: Place, tile: number): Place | null {
    return translate(this, place, tile);
  }

  /** The same place in the tile that handles it. */
  settle(place: Place): Place {
    if (this.isLone) return place;
    const tile = this.tiling.tileAt(place.x + this.originX(place.tile), place.y + this.originY(place.tile));
    return this.translate(place, tile) ?? place;
  }

  /** Lets go of the tiles that have not been used lately, so that they may be evicted. */
  endTick(): void {
    if (this.isLone) return;
    this.#tick++;
    for (const [tile, { lastUsed }] of this.#inUse) if (this.#tick - lastUsed > IDLE_TICKS) this.#letGo(tile);
  }

  /** Lets go of every tile. The world can still be used. */
  release(): void {
    if (!this.isLone) for (const tile of this.#inUse.keys()) this.#letGo(tile);
  }

  #use(tile: number): TileInUse | null {
    let inUse = this.#inUse.get(tile);
    if (inUse === undefined) {
      const core = this.atlas.core(tile);
      if (core === null) return null;
      inUse = { core, areas: [], lastUsed: 0 };
      this.atlas.hold(tile);
      this.#held.add(tile);
      this.#inUse.set(tile, inUse);
      if (this.isLone) this.#lone = inUse;
    }
    inUse.lastUsed = this.#tick;
    return inUse;
  }

  #letGo(tile: number): void {
    this.#inUse.delete(tile);
    this.#held.delete(tile);
    this.obstacles.forget(tile);
    this.atlas.letGo(tile);
  }

  #makeArea(tile: number, core: MeshCore, { source, sets }: Profile): Area {
    const { tiling } = this;
    const prepared = core.prepared(source);
    const { ground, shape, obstacles: burnt } = prepared.space;
    const obstacles = [this.obstacles.indexIn(tile, sets)];
    const bounds = this.isLone ? null : tiling.toLocal(tile, tiling.queryBounds(tile, shape));
    return {
      tile,
      originX: this.originX(tile),
      originY: this.originY(tile),
      core,
      ground,
      prepared,
      space: { ground, shape, obstacles: [...obstacles, ...burnt], ignored: null },
      surroundings: { obstacles, ignored: null, bounds, links: [] },
      bounds,
      handled: tiling.toLocal(tile, tiling.handled(tile)),
    };
  }

  #resolve(name: string, { x, y, z }: WorldSpot): Place {
    const place = this.locate(x, y, z);
    if (place !== null) return place;
    throw new NavError("off-ground", `the link's ${name} at (${x}, ${y}) is not on the ground`, { name, x, y });
  }
}
