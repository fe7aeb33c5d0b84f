import type { Ground } from "../ground/ground.ts";
import type { Convex } from "./convex.ts";

type Scratch = { -readonly [Key in keyof Convex]: Convex[Key] };

/** By the length of their points. */
const outlines: Scratch[] = [];
const sums: number[] = [];

/**
 * Where the shape's origin must be for the shape to overlap an edge of a cell: as `grow`, but in linear time, starting
 * at any corner, and in a polygon that the next call reuses.
 */
export function grownEdge({ edgeX, edgeY, edgeNext }: Ground, shape: Convex, edge: number): Convex {
  const ax = edgeX[edge];
  const ay = edgeY[edge];
  const dx = edgeX[edgeNext[edge]] - ax;
  const dy = edgeY[edgeNext[edge]] - ay;
  const { points } = shape;
  const { length } = points;
  // Each side of the reflected shape goes with the end of the edge that it faces; a parallel side spans both.
  let count = 0;
  let facingIn = (points[0] - points[length - 2]) * dy - (points[1] - points[length - 1]) * dx;
  for (let at = 0; at < length; at += 2) {
    const next = at + 2 === length ? 0 : at + 2;
    const facingOut = (points[next] - points[at]) * dy - (points[next + 1] - points[at + 1]) * dx;
    if (facingIn !== 0) {
      sums[count++] = ax - points[at] + (facingIn > 0 ? dx : 0);
      sums[count++] = ay - points[at + 1] + (facingIn > 0 ? dy : 0);
    }
    if (facingOut > 0 ? facingIn <= 0 : facingOut < 0 && facingIn >= 0) {
      sums[count++] = ax - points[at] + (facingOut > 0 ? dx : 0);
      sums[count++] = ay - points[at + 1] + (facingOut > 0 ? dy : 0);
    }
    facingIn = facingOut;
  }
  outlines[count] ??= { points: new Int32Array(count), minX: 0, minY: 0, maxX: 0, maxY: 0 };
  const outline = outlines[count];
  for (let i = 0; i < count; i++) outline.points[i] = sums[i];
  outline.minX = ax + Math.min(dx, 0) - shape.maxX;
  outline.minY = ay + Math.min(dy, 0) - shape.maxY;
  outline.maxX = ax + Math.max(dx, 0) - shape.minX;
  outline.maxY = ay + Math.max(dy, 0) - shape.minY;
  return outline;
}
