import { floorMulDiv } from "./integer.ts";
import type { Loops } from "./triangulate-loops.ts";
import { turnSign } from "./triangulation.ts";

/** Where two edges meet. A crossing is rounded down to integers. */
export interface Contact {
  readonly verb: "touches" | "crosses";
  readonly x: number;
  readonly y: number;
}

export function contactOf({ points, next }: Loops, edge: number, otherEdge: number): Contact {
  const ends = [edge, next[edge], otherEdge, next[otherEdge]];
  const isFold = next[edge] === otherEdge || next[otherEdge] === edge;
  for (const [i, vertex] of ends.entries()) {
    const [from, to] = i < 2 ? ends.slice(2) : ends;
    if (isFold && vertex !== from && vertex !== to) continue;
    if (isOnSegment(points, from, to, vertex)) {
      return { verb: "touches", x: points[2 * vertex], y: points[2 * vertex + 1] };
    }
  }
  const [ax, ay, bx, by, cx, cy, dx, dy] = ends.flatMap((vertex) => [points[2 * vertex], points[2 * vertex + 1]]);
  const fromA = Math.abs((dx - cx) * (ay - cy) - (dy - cy) * (ax - cx));
  const fromB = Math.abs((dx - cx) * (by - cy) - (dy - cy) * (bx - cx));
  const whole = Math.max(1, fromA + fromB);
  return { verb: "crosses", x: ax + floorMulDiv(bx - ax, fromA, whole), y: ay + floorMulDiv(by - ay, fromA, whole) };
}

function isOnSegment(points: Int32Array, from: number, to: number, vertex: number): boolean {
  const isBetween = (axis: number): boolean =>
    (points[2 * from + axis] - points[2 * vertex + axis]) * (points[2 * to + axis] - points[2 * vertex + axis]) <= 0;
  return turnSign(points, from, to, vertex) === 0 && isBetween(0) && isBetween(1);
}
