// What the server wants to know of a map, be it a mesh or a federation.
import { Federation } from "../nav/federation/federation.ts";
import { unlessTileFault } from "../nav/federation/tile-fault.ts";
import { type Ground, WALL } from "../nav/ground/ground.ts";
import { MAX_SHAPE_EXTENT } from "../nav/math/units.ts";
import type { Shape } from "../nav/mesh/shape.ts";
import type { NavMap } from "../protocol/map-bytes.ts";

/** A tenth of the walls are no longer than the map's unit of detail: on a grid, that is one cell. */
const SHORT_WALL_SHARE = 0.1;
const RADIUS_PER_DETAIL = 0.3;
/** Bare maps have only long walls, so the radius is also at most this share of the map. */
const RADIUS_PER_EXTENT = 0.03;
const TILES_SAMPLED = 16;

const radii = new WeakMap<NavMap, number>();

export function radiusOf(shape: Shape): number {
  return Math.max(...Array.from(shape.points, Math.abs));
}

/** The longer side of the map. */
export function extentOf(map: NavMap): number {
  const { minX, minY, maxX, maxY } = map instanceof Federation ? map.bounds : map.core.ground.bounds;
  return Math.max(maxX - minX, maxY - minY);
}

/** A mesh counts as one tile that is always loaded, and under no budget. */
export function tileFigures(map: NavMap): Record<"tiles" | "loaded" | "bytes" | "loads" | "evictions", number> {
  if (map instanceof Federation) return { tiles: map.tileCount, ...map.statistics };
  return { tiles: 1, loaded: 1, bytes: 0, loads: 0, evictions: 0 };
}

function wallLengths({ edgeX, edgeY, edgeNext, edgeTwin }: Ground): number[] {
  const lengths: number[] = [];
  for (const [edge, next] of edgeNext.entries()) {
    if (edgeTwin[edge] === WALL) lengths.push(Math.hypot(edgeX[next] - edgeX[edge], edgeY[next] - edgeY[edge]));
  }
  return lengths;
}

/** A mesh's ground, or that of a few tiles from all over a federation. */
function someGround(map: NavMap): Ground[] {
  if (!(map instanceof Federation)) return [map.core.ground];
  const tiles = Array.from({ length: map.tileCount }, (_, tile) => tile).filter((tile) => map.store.hasGround(tile));
  const stride = Math.ceil(tiles.length / TILES_SAMPLED);
  const sampled = tiles.filter((_, i) => i % stride === 0);
  return sampled.flatMap((tile) => unlessTileFault(() => map.loadTileMesh(tile))?.core.ground ?? []);
}

/** A radius that suits the map, whose scale is not recorded: an agent fits a gap as wide as its short walls are long. */
export function naturalRadius(map: NavMap): number {
  const known = radii.get(map);
  if (known !== undefined) return known;
  const lengths = Float64Array.from(someGround(map).flatMap(wallLengths)).sort();
  const detail = lengths[Math.floor(lengths.length * SHORT_WALL_SHARE)] ?? Infinity;
  const most = map instanceof Federation ? Math.min(MAX_SHAPE_EXTENT, Math.floor(map.overlap / 2)) : MAX_SHAPE_EXTENT;
  const radius = Math.max(
    1,
    Math.min(most, Math.round(Math.min(detail * RADIUS_PER_DETAIL, extentOf(map) * RADIUS_PER_EXTENT))),
  );
  radii.set(map, radius);
  return radius;
}
