// Convex holes to cut out of a cell while looking for the closest free point in it. Each is given as its ways out: planes
// a, b, c (a x + b y ≥ c) about the origin of the search, of which a point outside the hole satisfies at least one.
import { type Position, WALL } from "../ground/ground.ts";
import { ceilDiv } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import { MAX_INT32 } from "../math/units.ts";
import { Convex, compareConvex, sideOfConvex } from "./convex.ts";
import { floodConvex } from "./flood.ts";
import { grownEdge } from "./grown-edge.ts";
import { leastSquareOf, pushLeftOf } from "./lattice-patch.ts";
import { compareObstacles } from "./obstacle.ts";
import { blocksCell, obstaclesNearLine, type Space } from "./space.ts";
import { isPointClearOfWalls } from "./walls.ts";

export interface Origin {
  readonly x: number;
  readonly y: number;
}

/** A hole around `position` that is obstructed throughout its cell. Null if the position is free. */
export function obstructedHole(space: Space, position: Position, origin: Origin): number[] | null {
  const { ground, shape } = space;
  const { x, y, cell } = position;
  const deepest = deepestOutline(space, position);
  if (deepest !== null) return waysOutOf(deepest, origin);
  if (isPointClearOfWalls(ground, shape, cell, x, y)) return null;

  // A wall obstructs wherever the shape overlaps both it and the edges on the way to it. Elsewhere it may be another floor's.
  const waiting = [{ cell, ways: [] as number[] }];
  const reached = new Set([cell]);
  for (const { cell: from, ways } of waiting) {
    for (let edge = ground.firstEdge[from]; edge < ground.firstEdge[from + 1]; edge++) {
      const twin = ground.edgeTwin[edge];
      if (twin !== WALL && reached.has(ground.edgeCell[twin])) continue;
      const outline = grownEdge(ground, shape, edge);
      if (sideOfConvex(outline, x, y) <= 0) continue;
      if (twin === WALL) return withoutParallels([...waysOutOf(outline, origin), ...ways]);
      reached.add(ground.edgeCell[twin]);
      waiting.push({ cell: ground.edgeCell[twin], ways: [...waysOutOf(outline, origin), ...ways] });
    }
  }
  return null;
}

/** A hole around a free `position` that is free throughout its cell, and so lies in one connected region. */
export function freeHole(space: Space, position: Position, origin: Origin): number[] {
  const fences = outlinesNearCell(space, position.cell)
    .filter((outline) => sideOfConvex(outline, position.x, position.y) <= 0)
    .map((outline) => ({ outline, ...fenceBefore(outline, position) }))
    .sort((a, b) => a.square - b.square);
  const kept: typeof fences = [];
  for (const fence of fences) {
    if (!kept.some(({ a, b, c }) => liesBehind(fence.outline, position, a, b, c))) kept.push(fence);
  }
  return kept.flatMap(({ a, b, c }) => [
    0 - a,
    0 - b,
    1 - c - a * (position.x - origin.x) - b * (position.y - origin.y),
  ]);
}

/** Of the grown obstacles that hold the position, the one with most room around it: cutting it leaves the fewest pieces. */
function deepestOutline(space: Space, { x, y, cell }: Position): Convex | null {
  let deepest: Convex | null = null;
  let most = 0;
  for (const obstacle of obstaclesNearLine(space, x, y, x, y)) {
    for (const part of obstacle.grownBy(space.ground, space.shape)) {
      const depth = depthIn(part.outline, x, y);
      if (depth < most || !blocksCell(part, cell)) continue;
      if (depth > most || (deepest !== null && compareConvex(part.outline, deepest) < 0)) deepest = part.outline;
      most = depth;
    }
  }
  return deepest;
}

/** Roughly the distance to the outline. Above 0 exactly if the point is strictly inside. */
function depthIn({ points }: Convex, x: number, y: number): number {
  let depth = MAX_INT32;
  for (let at = 0, last = points.length - 2; at < points.length && depth > 0; last = at, at += 2) {
    const span = Math.abs(points[at] - points[last]) + Math.abs(points[at + 1] - points[last + 1]);
    depth = Math.min(depth, ceilDiv(turn(points[last], points[last + 1], points[at], points[at + 1], x, y), span));
  }
  return depth;
}

function waysOutOf({ points }: Convex, { x, y }: Origin): number[] {
  const ways: number[] = [];
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    pushLeftOf(ways, points[at] - x, points[at + 1] - y, points[last] - x, points[last + 1] - y, false);
  }
  return ways;
}

/** Of ways out with one normal, only the nearest matters. */
function withoutParallels(ways: readonly number[]): number[] {
  const kept: number[] = [];
  for (let at = 0; at < ways.length; at += 3) {
    let same = 0;
    while (same < kept.length && (kept[same] !== ways[at] || kept[same + 1] !== ways[at + 1])) same += 3;
    if (same === kept.length) kept.push(ways[at], ways[at + 1], ways[at + 2]);
    else kept[same + 2] = Math.min(kept[same + 2], ways[at + 2]);
  }
  return kept;
}

/** Of the outline's ways out that hold the position, as planes about it, the one with most room. */
function fenceBefore(outline: Convex, position: Origin): { a: number; b: number; c: number; square: number } {
  const ways = waysOutOf(outline, position);
  let best = { a: 0, b: 0, c: 0, square: -1 };
  for (let at = 0; at < ways.length; at += 3) {
    const [a, b, c] = ways.slice(at, at + 3);
    const square = leastSquareOf(a, b, 0 - c);
    if (c <= 0 && square > best.square) best = { a, b, c, square };
  }
  return best;
}

function liesBehind({ points }: Convex, { x, y }: Origin, a: number, b: number, c: number): boolean {
  for (let at = 0; at < points.length; at += 2) if (a * (points[at] - x) + b * (points[at + 1] - y) > c) return false;
  return true;
}

/** The grown walls and obstacles that may reach into a cell. */
function outlinesNearCell({ ground, shape, obstacles, ignored }: Space, cell: number): Convex[] {
  const { firstEdge, edgeX, edgeY, edgeTwin } = ground;
  const sums: number[] = [];
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    for (let at = 0; at < shape.points.length; at += 2) {
      sums.push(edgeX[edge] + shape.points[at], edgeY[edge] + shape.points[at + 1]);
    }
  }
  const reach = new Convex(sums);
  const outlines: Convex[] = [];
  for (const near of floodConvex(ground, reach, cell)) {
    for (let edge = firstEdge[near]; edge < firstEdge[near + 1]; edge++) {
      if (edgeTwin[edge] === WALL) outlines.push(new Convex(grownEdge(ground, shape, edge).points));
    }
  }
  for (const obstacle of obstacles.flatMap((index) => index.within(reach)).sort(compareObstacles)) {
    if (ignored?.has(obstacle)) continue;
    for (const part of obstacle.grownBy(ground, shape)) if (blocksCell(part, cell)) outlines.push(part.outline);
  }
  return outlines;
}
