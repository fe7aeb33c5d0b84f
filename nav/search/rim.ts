// The rim of the free space is made of sides of grown walls and obstacles, and of the query bounds. The best end for a
// path that has no fixed goal lies on it, but seldom on the lattice. So these searches work out hints, seen from above,
// and then try the lattice points around each hint on every floor.
import { Convex, grow, sideOfConvex } from "../collision/convex.ts";
import type { Obstacle } from "../collision/obstacle.ts";
import { isPointFree, type Space } from "../collision/space.ts";
import { NO_CELL, type Position, WALL } from "../ground/ground.ts";
import { cellsAt, cellsInBounds } from "../ground/locate.ts";
import { traceLine } from "../ground/trace.ts";
import { isWithin } from "../math/bounds.ts";
import { floorMulDiv } from "../math/integer.ts";
import { type Point, squaredDistance } from "../math/point.ts";
import type { Bounds } from "../math/units.ts";
import { obstaclesWithin, reachOf } from "./obstacles-within.ts";

/** From (x, y) to (x + dx, y + dy). */
export interface Side extends Point {
  readonly dx: number;
  readonly dy: number;
}

/** How far from a hint lattice points are tried. */
export const HINT_RANGE = 2;

/** The outlines whose sides make up the rim within `box`, and maybe others. */
export function rimOutlines(space: Space, bounds: Bounds | null, box: Bounds): Convex[] {
  const { ground, shape } = space;
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin } = ground;
  const outlines = obstaclesWithin(space, box).flatMap((obstacle) =>
    obstacle.grownBy(ground, shape).map((part) => part.outline),
  );
  for (const cell of cellsInBounds(ground, reachOf(shape, box))) {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      const next = edgeNext[edge];
      if (edgeTwin[edge] === WALL) outlines.push(grow([edgeX[edge], edgeY[edge], edgeX[next], edgeY[next]], shape));
    }
  }
  if (bounds !== null) {
    const [minX, minY] = [Math.max(bounds.minX, ground.bounds.minX), Math.max(bounds.minY, ground.bounds.minY)];
    const [maxX, maxY] = [Math.min(bounds.maxX, ground.bounds.maxX), Math.min(bounds.maxY, ground.bounds.maxY)];
    outlines.push(new Convex([minX - 1, minY - 1, maxX + 1, minY - 1, maxX + 1, maxY + 1, minX - 1, maxY + 1]));
  }
  return outlines;
}

export function sidesOf({ points }: Convex): Side[] {
  const sides: Side[] = [];
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    sides.push({
      x: points[last],
      y: points[last + 1],
      dx: points[i] - points[last],
      dy: points[i + 1] - points[last + 1],
    });
  }
  return sides;
}

/** The point `over / under` of the way along a side, kept between its ends and rounded down. */
export function pointAlong({ x, y, dx, dy }: Side, over: number, under: number): Point {
  const part = Math.min(Math.max(over, 0), under);
  return { x: x + floorMulDiv(dx, part, under), y: y + floorMulDiv(dy, part, under) };
}

export function nearestOnSide(side: Side, { x, y }: Point): Point {
  return pointAlong(side, (x - side.x) * side.dx + (y - side.y) * side.dy, side.dx * side.dx + side.dy * side.dy);
}

/** For each floor under the hint, the free position near it with the least score. One scored below 0 is not wanted. */
export function spotsAround(
  space: Space,
  bounds: Bounds | null,
  hint: Point,
  score: (point: Point) => number,
): Position[] {
  const floors = cellsAt(space.ground, hint.x, hint.y);
  const wanted: { x: number; y: number; rank: number }[] = [];
  for (let y = hint.y - HINT_RANGE; y <= hint.y + HINT_RANGE; y++) {
    for (let x = hint.x - HINT_RANGE; x <= hint.x + HINT_RANGE; x++) {
      const rank = score({ x, y });
      if (rank >= 0 && isWithin(bounds, x, y)) wanted.push({ x, y, rank });
    }
  }
  wanted.sort((a, b) => a.rank - b.rank || a.x - b.x || a.y - b.y);
  return floors.flatMap((floor) => {
    for (const { x, y } of wanted) {
      const cell = traceLine(space.ground, floor, hint.x, hint.y, x, y);
      if (cell !== NO_CELL && isPointFree(space, { x, y, cell })) return [{ x, y, cell }];
    }
    return [];
  });
}

/** Positions just clear of an obstacle that `space` ignores: on each side of it, the one nearest to `inside`. */
export function exitsFrom(space: Space, bounds: Bounds | null, obstacle: Obstacle, inside: Point): Position[] {
  const outlines = obstacle.grownBy(space.ground, space.shape).map(({ outline }) => outline);
  const isClear = ({ x, y }: Point): boolean => outlines.every((outline) => sideOfConvex(outline, x, y) <= 0);
  return outlines
    .flatMap(sidesOf)
    .map((side) => nearestOnSide(side, inside))
    .flatMap((hint) =>
      spotsAround(space, bounds, hint, (point) => (isClear(point) ? squaredDistance(point, hint) : -1)),
    );
}
