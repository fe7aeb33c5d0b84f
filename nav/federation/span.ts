import { floorDiv, floorSqrt } from "../math/integer.ts";
import { COARSE } from "./coarse-graph.ts";

/** Below this, the sum of two squares in coarse units stays under 2^52. */
const MAX_EXACT = 4_000_000;

/** Brings any difference of two 32-bit coordinates under MAX_EXACT. */
const SCALE = 2048;

/** The length of (dx, dy) in coarse units, never too long: by under a unit within 4,000,000 and 0.1% beyond. */
export function span(dx: number, dy: number): number {
  if (Math.abs(dx) < MAX_EXACT && Math.abs(dy) < MAX_EXACT) return floorSqrt((dx * dx + dy * dy) * COARSE * COARSE);
  return SCALE * span(floorDiv(Math.abs(dx), SCALE), floorDiv(Math.abs(dy), SCALE));
}
