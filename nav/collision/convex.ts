import { compareProducts } from "../math/integer.ts";
import { boundsOf, convexHull, turn } from "../math/polygon.ts";
import type { Bounds } from "../math/units.ts";

/** A strictly convex polygon, anticlockwise from its least (x, y): equal polygons have equal points. */
export class Convex implements Bounds {
  readonly points: Int32Array;
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;

  /** The hull of `points`, which must have some area. With `isHull` they are taken as they are. */
  constructor(points: ArrayLike<number>, isHull = false) {
    this.points = isHull ? new Int32Array(points) : convexHull(points);
    const bounds = boundsOf(this.points);
    this.minX = bounds.minX;
    this.minY = bounds.minY;
    this.maxX = bounds.maxX;
    this.maxY = bounds.maxY;
  }
}

/** The hull of `points` grown by the reflected shape: its inside is where the shape's origin may not be. */
export function grow(points: ArrayLike<number>, shape: Convex): Convex {
  return growHull(convexHull(points), shape);
}

/** As `grow`, for the result of `convexHull`. The edges of the two are merged in order of direction. */
export function growHull(hull: Int32Array, { points }: Convex): Convex {
  // The reflected shape starts where the shape is greatest.
  let k = 0;
  while (k + 2 < points.length && (points[k + 2] - points[k] || points[k + 3] - points[k + 1]) > 0) k += 2;
  const sums: number[] = [];
  let hullLeft = hull.length === 2 ? 0 : hull.length;
  for (let i = 0, shapeLeft = points.length; hullLeft > 0 || shapeLeft > 0; ) {
    sums.push(hull[i] - points[k], hull[i + 1] - points[k + 1]);
    const nextI = (i + 2) % hull.length;
    const nextK = (k + 2) % points.length;
    const bend =
      hullLeft === 0 || shapeLeft === 0
        ? hullLeft - shapeLeft
        : (hull[nextI] - hull[i]) * (points[k + 1] - points[nextK + 1]) -
          (hull[nextI + 1] - hull[i + 1]) * (points[k] - points[nextK]);
    if (bend >= 0) [i, hullLeft] = [nextI, hullLeft - 2];
    if (bend <= 0) [k, shapeLeft] = [nextK, shapeLeft - 2];
  }
  return new Convex(sums, true);
}

export function translate({ points }: Convex, dx: number, dy: number): Convex {
  const moved: number[] = [];
  for (let i = 0; i < points.length; i += 2) moved.push(points[i] + dx, points[i + 1] + dy);
  return new Convex(moved, true);
}

/** Positive if the point is inside, 0 if it is on the outline, negative if it is outside. */
export function sideOfConvex({ points, minX, minY, maxX, maxY }: Convex, x: number, y: number): number {
  if (x < minX || x > maxX || y < minY || y > maxY) return -1;
  let side = 1;
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    const depth = turn(points[last], points[last + 1], points[i], points[i + 1], x, y);
    if (depth < 0) return -1;
    if (depth === 0) side = 0;
  }
  return side;
}

/** Whether any point of the segment lies strictly inside the polygon. Touching does not count. */
export function segmentEntersConvex(polygon: Convex, x0: number, y0: number, x1: number, y1: number): boolean {
  const { points, minX, minY, maxX, maxY } = polygon;
  if ((x0 <= minX && x1 <= minX) || (x0 >= maxX && x1 >= maxX)) return false;
  if ((y0 <= minY && y1 <= minY) || (y0 >= maxY && y1 >= maxY)) return false;
  let onLeft = x0 === x1 && y0 === y1;
  let onRight = onLeft;
  let ax = points[points.length - 2];
  let ay = points[points.length - 1];
  for (let i = 0; i < points.length; i += 2) {
    const bx = points[i];
    const by = points[i + 1];
    if (turn(ax, ay, bx, by, x0, y0) <= 0 && turn(ax, ay, bx, by, x1, y1) <= 0) return false;
    const side = turn(x0, y0, x1, y1, bx, by);
    if (side > 0) onLeft = true;
    if (side < 0) onRight = true;
    ax = bx;
    ay = by;
  }
  return onLeft && onRight;
}

/** A point of a segment, as the fraction `over / under` of the way along it. */
export interface Fraction {
  over: number;
  under: number;
}

/** A total order on polygons by their geometry alone. */
export function compareConvex(a: Convex, b: Convex): number {
  for (let i = 0; i < a.points.length && i < b.points.length; i++) {
    if (a.points[i] !== b.points[i]) return a.points[i] - b.points[i];
  }
  return a.points.length - b.points.length;
}

/**
 * For a segment that enters the polygon: writes where it does to `entry`, and returns the index in `points` of the end
 * of the edge that it enters by. A segment that starts strictly inside enters at 0, by no edge (-1).
 */
export function findEntry({ points }: Convex, x0: number, y0: number, x1: number, y1: number, entry: Fraction): number {
  let edge = -1;
  entry.over = 0;
  entry.under = 1;
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    const outside = 0 - turn(points[last], points[last + 1], points[i], points[i + 1], x0, y0);
    if (outside < 0) continue;
    const approach = outside + turn(points[last], points[last + 1], points[i], points[i + 1], x1, y1);
    if (edge < 0 || compareProducts(outside, entry.under, entry.over, approach) > 0) {
      edge = i;
      entry.over = outside;
      entry.under = approach;
    }
  }
  return edge;
}
