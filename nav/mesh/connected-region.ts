import { findClosestFreeTo } from "../collision/closest.ts";
import { Obstacle } from "../collision/obstacle.ts";
import type { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Position } from "../ground/ground.ts";
import { isWithin, readBounds } from "../math/bounds.ts";
import { checkOptions, wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { squaredDistance } from "../math/point.ts";
import type { Bounds } from "../math/units.ts";
import type { PreparedShape } from "../search/prepared-shape.ts";
import type { Region } from "../search/regions.ts";
import { indexOf } from "./agent-group.ts";
import { checkList, type PointXY, readPoint, readPosition } from "./arguments.ts";
import type { Query } from "./query.ts";
import { keyOf } from "./shape.ts";

/** All that one shape can walk to from a position, without links, as things stood when it was asked for. */
export class ConnectedRegion {
  /** @internal */
  readonly prepared: PreparedShape;
  /** @internal */
  readonly region: Region;

  /** @internal */
  constructor(prepared: PreparedShape, region: Region) {
    this.prepared = prepared;
    this.region = region;
  }

  /** An obstructed position is in no region. */
  contains(position: Position): boolean {
    return this.region.contains(readPosition(this.prepared.space.ground, "position", position));
  }
}

export interface ClosestPositionQuery {
  /** Only ground that can be reached from one of these, without leaving `bounds`, counts. */
  readonly roots: readonly Position[];
  /** It must contain the roots. */
  readonly bounds: Bounds;
  /** Distance is measured from here, horizontally. It may be anywhere, on the mesh or off it. */
  readonly target: PointXY;
  /** If given, the result lies in one of these regions of the same shape. */
  readonly regions?: readonly ConnectedRegion[];
}

export function regionAt(prepared: PreparedShape, position: Position): ConnectedRegion | null {
  const region = prepared.regionAt(readPosition(prepared.space.ground, "position", position));
  return region && new ConnectedRegion(prepared, region);
}

export function findClosestEx(query: Query, request: ClosestPositionQuery): Position | null {
  checkOptions("query", request, ["roots", "bounds", "target", "regions"]);
  const bounds = Object.freeze(readBounds("bounds", request.bounds));
  const target = readPoint("target", request.target);
  const roots = checkList("roots", request.roots).map((root, i) => readRoot(query, `roots[${i}]`, root, bounds));
  if (roots.length === 0) throw new NavError("wrong-length", "roots is empty", { name: "roots", length: 0, min: 1 });
  const space = query.space();
  if (request.regions === undefined) return findClosestFreeTo(space, { roots, target, bounds });

  const regions = checkList("regions", request.regions).map((region, i) => checkRegion(query, `regions[${i}]`, region));
  const found = [...new Set(regions.map(({ prepared }) => prepared))].flatMap((prepared) => {
    const own = regions.filter((region) => region.prepared === prepared);
    const permits = (position: Position): boolean => own.some(({ region }) => region.contains(position));
    // What bounds the regions counts even if the context leaves it out, so the obstacles are copies that nothing ignores.
    const obstacles = [...space.obstacles, ...fencesOf(prepared, space.ignored !== null)];
    return findClosestFreeTo({ ...space, obstacles }, { roots, target, bounds, permits }) ?? [];
  });
  const order = (a: Position, b: Position): number =>
    squaredDistance(a, target) - squaredDistance(b, target) || a.x - b.x || a.y - b.y || a.cell - b.cell;
  return found.sort(order)[0] ?? null;
}

function fencesOf({ space }: PreparedShape, mayBeIgnored: boolean): readonly ObstacleIndex[] {
  if (!mayBeIgnored) return space.obstacles;
  return space.obstacles.map((index) => indexOf(index.all().map(({ parts, root }) => new Obstacle(parts, root, null))));
}

function readRoot(query: Query, name: string, position: Position, bounds: Bounds): Position {
  const root = query.position(name, position);
  const { x, y } = root;
  if (isWithin(bounds, x, y)) return root;
  throw new NavError("bad-root", `${name} at (${x}, ${y}) is outside the bounds`, { name, x, y, bounds });
}

function checkRegion({ mesh, shape }: Query, name: string, region: ConnectedRegion): ConnectedRegion {
  if (!(region instanceof ConnectedRegion)) throw wrongType(name, region, "a ConnectedRegion");
  const { space } = region.prepared;
  if (space.ground !== mesh.core.ground) throw new NavError("wrong-mesh", `${name} belongs to another mesh`, { name });
  if (keyOf(space.shape) !== shape.key) throw new NavError("wrong-shape", `${name} is for another shape`, { name });
  return region;
}
