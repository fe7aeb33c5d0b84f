import type { Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { checksum } from "../math/checksum.ts";
import { type Bounds, MAX_COORDINATE } from "../math/units.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { MeshCore } from "../mesh/mesh-core.ts";
import { encodeMesh } from "../mesh/nav-file.ts";
import type { Shape } from "../mesh/shape.ts";
import { contentsOf } from "../mesh/stored-mesh.ts";
import type { CoarseGraph } from "./coarse-graph.ts";
import { onSameFloor } from "./same-floor.ts";
import { Tiling } from "./tiling.ts";

/** A position in the local coordinates of a tile. It stays valid when the tile is evicted and loaded again. */
export interface Place extends Position {
  readonly tile: number;
}

export interface PlacedLink {
  readonly entry: Place;
  readonly exit: Place;
  readonly penalty: number;
}

export interface TileReader {
  readonly tiling: Tiling;
  /** Null for a tile without ground. Throws a tile fault if it cannot be loaded. */
  core(tile: number): MeshCore | null;
}

/** A map as tiles. Many worlds share one, so it holds nothing but the map and caches of it. */
export interface Atlas extends TileReader {
  readonly id: string;
  readonly links: readonly PlacedLink[];
  /** The one object that stands for all equal shapes, since caches go by identity. */
  intern(shape: Shape): Shape;
  /** Null for a lone mesh, which has no seams. */
  graph(shape: Shape): CoarseGraph | null;
  /** Keeps a loaded tile from being evicted, until as many calls of `letGo`. */
  hold(tile: number): void;
  letGo(tile: number): void;
  /** Says that a tile will be needed soon. */
  expect(tile: number): void;
}

/** 64 bits that name a map, from the numbers that define it. */
export function mapId(parts: readonly Int32Array[]): string {
  const halves = [1, 2].map((seed) => parts.reduce((sum, part) => checksum(part, sum), seed));
  return halves.map((half) => half.toString(16).padStart(8, "0")).join("");
}

export function placeOf(tile: number, { x, y, cell }: Position): Place {
  return { tile, x, y, cell };
}

/** The same point and floor in another tile, or null if that tile does not represent it. */
export function translate(tiles: TileReader, place: Place, tile: number): Place | null {
  if (place.tile === tile) return place;
  const { tiling } = tiles;
  const x = place.x + tiling.originX(place.tile);
  const y = place.y + tiling.originY(place.tile);
  if (!isWithin(tiling.represented(tile), x, y)) return null;
  const from = tiles.core(place.tile);
  const to = tiles.core(tile);
  if (from === null || to === null) return null;
  const dx = x - tiling.originX(tile) - place.x;
  const position = onSameFloor(from.ground, place, to.ground, dx, y - tiling.originY(tile) - place.y);
  return position === null ? null : placeOf(tile, position);
}

const MESH_RANGE: Bounds = { minX: -MAX_COORDINATE, minY: -MAX_COORDINATE, maxX: MAX_COORDINATE, maxY: MAX_COORDINATE };

/** One tile that handles all of a mesh's range, in the mesh's own coordinates, and has no cut edge. */
class LoneTiling extends Tiling {
  constructor() {
    super({ minX: 0, minY: 0, maxX: 0, maxY: 0 }, 1, 1, false);
  }

  override handled(): Bounds {
    return MESH_RANGE;
  }

  override originX(): number {
    return 0;
  }

  override originY(): number {
    return 0;
  }

  override checkShape(): void {}
}

export function loneAtlas(mesh: Mesh): Atlas {
  const { core } = mesh;
  const links = core.links.enabled();
  let id: string | undefined;
  return {
    tiling: new LoneTiling(),
    get id(): string {
      id ??= mapId([new Int32Array(encodeMesh(contentsOf(core, [])).buffer)]);
      return id;
    },
    links: links.map(({ entry, exit, penalty }) => ({ entry: placeOf(0, entry), exit: placeOf(0, exit), penalty })),
    core: () => core,
    intern: (shape) => shape,
    graph: () => null,
    hold: () => {},
    letGo: () => {},
    expect: () => {},
  };
}
