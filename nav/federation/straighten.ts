import { clamp, roundDiv } from "../math/integer.ts";
import { type Axis, across, along, pointOf } from "./crossings.ts";

/** A point of a way, in world coordinates. A gate can slide along its seam; a bend cannot move. */
export interface Knot {
  x: number;
  y: number;
  readonly slide: { readonly axis: Axis; readonly low: number; readonly high: number } | null;
}

/** Slides the gates of a way to pull it taut between its bends. The first and last knots stay where they are. */
export function straighten(knots: readonly Knot[]): void {
  for (let first = 0, last = 1; last < knots.length; last++) {
    if (knots[last].slide !== null && last < knots.length - 1) continue;
    pull(knots, first, last);
    first = last;
  }
}

/** Puts the gates between two knots on their line. If some cannot get there, the one that falls shortest is a bend. */
function pull(knots: readonly Knot[], first: number, last: number): void {
  let worst = -1;
  let worstMiss = 0;
  for (let i = first + 1; i < last; i++) {
    const knot = knots[i];
    if (knot.slide === null) continue;
    const { axis, low, high } = knot.slide;
    const at = across(axis, knot);
    const wanted = bestPlace(axis, at, knots[first], knots[last]) ?? along(axis, knot);
    [knot.x, knot.y] = pointOf(axis, at, clamp(wanted, low, high));
    const miss = Math.abs(along(axis, knot) - wanted);
    if (miss > worstMiss) [worst, worstMiss] = [i, miss];
  }
  if (worst < 0) return;
  pull(knots, first, worst);
  pull(knots, worst, last);
}

/** Where the shortest way from one point to another by way of a seam meets it; null if both lie on it. */
function bestPlace(axis: Axis, at: number, from: Knot, to: Knot): number | null {
  const before = Math.abs(across(axis, from) - at);
  const after = Math.abs(across(axis, to) - at);
  if (before + after === 0) return null;
  // Both factors span a few tiles at most, so the product stays under 2^51.
  return along(axis, from) + roundDiv((along(axis, to) - along(axis, from)) * before, before + after);
}
