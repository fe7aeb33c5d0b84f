import { type Convex, sideOfConvex } from "../collision/convex.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { canonicalCell, cellContains, pointsOfCell } from "../ground/locate.ts";
import { isWithin } from "../math/bounds.ts";
import { floorMulDiv, roundDiv } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import type { Bounds } from "../math/units.ts";

const NUDGES = [0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 1, 1, -1, 1, -1, -1, 1, -1];

/** A position of a cell that is within `bounds` and strictly inside any `outline`. Null if they share a sliver at most. */
export function innerPoint(ground: Ground, cell: number, outline: Convex | null, bounds: Bounds): Position | null {
  const { minX, minY, maxX, maxY } = bounds;
  let shared = pointsOfCell(ground, cell);
  for (const knife of [outline?.points ?? [], [minX, minY, maxX, minY, maxX, maxY, minX, maxY]]) {
    for (let i = 0, last = knife.length - 2; i < knife.length; last = i, i += 2) {
      shared = leftPart(shared, knife[last], knife[last + 1], knife[i], knife[i + 1]);
    }
  }
  if (shared.length === 0) return null;
  const sums = [0, 0];
  for (let i = 0; i < shared.length; i++) sums[i & 1] += shared[i];
  for (let i = 0; i < NUDGES.length; i += 2) {
    const x = roundDiv(sums[0], shared.length >> 1) + NUDGES[i];
    const y = roundDiv(sums[1], shared.length >> 1) + NUDGES[i + 1];
    if (
      isWithin(bounds, x, y) &&
      (outline === null || sideOfConvex(outline, x, y) > 0) &&
      cellContains(ground, cell, x, y)
    ) {
      return { x, y, cell: canonicalCell(ground, cell, x, y) };
    }
  }
  return null;
}

/** What lies to the left of the line a-b, with the new corners rounded down. */
function leftPart(polygon: readonly number[], ax: number, ay: number, bx: number, by: number): number[] {
  const kept: number[] = [];
  for (let i = 0, last = polygon.length - 2; i < polygon.length; last = i, i += 2) {
    const from = turn(ax, ay, bx, by, polygon[last], polygon[last + 1]);
    const to = turn(ax, ay, bx, by, polygon[i], polygon[i + 1]);
    if (Math.sign(from) * Math.sign(to) < 0) {
      for (let axis = 0; axis < 2; axis++) {
        const span = polygon[i + axis] - polygon[last + axis];
        kept.push(polygon[last + axis] + floorMulDiv(span, Math.abs(from), Math.abs(from - to)));
      }
    }
    if (to >= 0) kept.push(polygon[i], polygon[i + 1]);
  }
  return kept;
}
