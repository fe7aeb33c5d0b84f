import { mergeConvex } from "./convex-merge.ts";
import { contactOf } from "./loop-contact.ts";
import { NavError } from "./nav-error.ts";
import { readPolygon } from "./polygon.ts";
import { packLoops, triangulateLoops } from "./triangulate-loops.ts";
import { turnSign } from "./triangulation.ts";
import { MAX_INT32 } from "./units.ts";

/**
 * Splits a caller's simple polygon into few strictly convex, anticlockwise parts on its own vertices. The result is the
 * same whatever the winding or the first point. A polygon that touches or crosses itself is refused.
 */
export function convexParts(name: string, points: unknown): Int32Array[] {
  const loops = packLoops([normalForm(name, readPolygon(name, points, MAX_INT32))]);
  const triangulation = triangulateLoops(loops, (edge, otherEdge) => {
    const { verb, x, y } = contactOf(loops, edge, otherEdge);
    throw new NavError("bad-polygon", `${name} ${verb} itself at (${x}, ${y})`, { name, x, y });
  });
  const { firstSides, next } = mergeConvex(triangulation, MAX_INT32);
  return Array.from(firstSides, (first) => {
    const vertices = [triangulation.origins[first]];
    for (let side = next[first]; side !== first; side = next[side]) vertices.push(triangulation.origins[side]);
    return fromLeastPoint(loops.points, vertices);
  });
}

/** Anticlockwise from the least point, less the points that a straight edge runs through. */
function normalForm(name: string, polygon: Int32Array): Int32Array {
  const count = polygon.length >> 1;
  const corners: number[] = [];
  for (let v = 0; v < count; v++) {
    if (!runsStraightThrough(polygon, (v + count - 1) % count, v, (v + 1) % count)) corners.push(v);
  }
  if (corners.length < 3) throw new NavError("bad-polygon", `${name} has no area: its points are in line`, { name });
  const forwards = fromLeastPoint(polygon, corners);
  return turnSign(forwards, corners.length - 1, 0, 1) > 0 ? forwards : fromLeastPoint(polygon, corners.reverse());
}

/** Whether b lies strictly between a and c, on their line. */
function runsStraightThrough(points: ArrayLike<number>, a: number, b: number, c: number): boolean {
  const x = points[2 * b];
  const y = points[2 * b + 1];
  if (turnSign(points, a, b, c) !== 0) return false;
  return (points[2 * a] - x) * (points[2 * c] - x) + (points[2 * a + 1] - y) * (points[2 * c + 1] - y) < 0;
}

function fromLeastPoint(points: Int32Array, vertices: readonly number[]): Int32Array {
  let least = 0;
  for (const [i, vertex] of vertices.entries()) {
    const best = vertices[least];
    if ((points[2 * vertex] - points[2 * best] || points[2 * vertex + 1] - points[2 * best + 1]) < 0) least = i;
  }
  const polygon = new Int32Array(2 * vertices.length);
  for (let i = 0; i < vertices.length; i++) {
    const vertex = vertices[(least + i) % vertices.length];
    polygon[2 * i] = points[2 * vertex];
    polygon[2 * i + 1] = points[2 * vertex + 1];
  }
  return polygon;
}
