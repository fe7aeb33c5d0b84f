// Polygons are flat x, y, x, y… arrays. "Anticlockwise" and "left" are meant with x to the right and y up.
import { checkArray, checkInteger } from "./check.ts";
import { NavError } from "./nav-error.ts";
import type { Bounds } from "./units.ts";

/** Twice the signed area of a, b, c: positive for a left turn. Exact, since it stays under 1.8e13. */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

/** A caller's polygon with its numbers checked against ±`limit`, less any point that repeats its neighbour. */
export function readPolygon(name: string, points: unknown, limit: number): Int32Array {
  const source = checkArray(name, points);
  const { length } = source;
  if (length % 2 !== 0) {
    throw new NavError("bad-polygon", `${name} must hold x, y pairs, but has ${length} numbers`, { name, length });
  }
  const kept: number[] = [];
  for (let i = 0; i < length; i += 2) {
    const x = checkInteger(`${name}, point ${i / 2}: x`, source[i], -limit, limit);
    const y = checkInteger(`${name}, point ${i / 2}: y`, source[i + 1], -limit, limit);
    if (x !== kept[kept.length - 2] || y !== kept[kept.length - 1]) kept.push(x, y);
  }
  if (kept.length > 2 && kept[0] === kept[kept.length - 2] && kept[1] === kept[kept.length - 1]) kept.length -= 2;
  if (kept.length < 6) {
    const count = kept.length / 2;
    throw new NavError("bad-polygon", `${name} needs 3 different points, but has ${count}`, { name, count, min: 3 });
  }
  return Int32Array.from(kept);
}

export function boundsOf(points: ArrayLike<number>): Bounds {
  let minX = points[0];
  let minY = points[1];
  let maxX = minX;
  let maxY = minY;
  for (let i = 2; i < points.length; i += 2) {
    minX = Math.min(minX, points[i]);
    maxX = Math.max(maxX, points[i]);
    minY = Math.min(minY, points[i + 1]);
    maxY = Math.max(maxY, points[i + 1]);
  }
  return { minX, minY, maxX, maxY };
}

/** The hull, anticlockwise from its least (x, y), with no three points in line. Under three points if it has no area. */
export function convexHull(points: ArrayLike<number>): Int32Array {
  const order = Array.from({ length: points.length >> 1 }, (_, i) => 2 * i)
    .sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1] || a - b)
    .filter((at, i, all) => i === 0 || points[at] !== points[all[i - 1]] || points[at + 1] !== points[all[i - 1] + 1]);
  if (order.length === 1) return Int32Array.of(points[order[0]], points[order[0] + 1]);
  const hull: number[] = [];
  for (let half = 0; half < 2; half++, order.reverse()) {
    const floor = hull.length + 4;
    for (const at of order) {
      const x = points[at];
      const y = points[at + 1];
      let n = hull.length;
      while (n >= floor && turn(hull[n - 4], hull[n - 3], hull[n - 2], hull[n - 1], x, y) <= 0) n -= 2;
      hull.length = n;
      hull.push(x, y);
    }
    hull.length = Math.max(0, hull.length - 2);
  }
  return Int32Array.from(hull);
}
