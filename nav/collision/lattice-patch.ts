// The lattice point of a convex region that is closest to the origin. The region's corners are never worked out, since
// they are not integers: each column of the lattice meets it in a range that integer division gives exactly.
import { ceilDiv, floorDiv, floorSqrt } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { meter } from "./work.ts";

/** The lattice points of a box that satisfy each triple a, b, c of `planes`, which stands for a x + b y ≥ c. */
export interface Patch extends Bounds {
  readonly planes: readonly number[];
}

export interface LatticePoint {
  readonly x: number;
  readonly y: number;
  /** x² + y². */
  readonly square: number;
}

/** The lattice points of the column last measured run from `low` to `high`. */
const column = { low: 0, high: 0 };

/** Closer first, then by x, then by y. */
export function comparePoints(a: LatticePoint, b: LatticePoint): number {
  return a.square - b.square || a.x - b.x || a.y - b.y;
}

/** Appends the half-plane on the left of a → b, less its edge if `strictly`. */
export function pushLeftOf(planes: number[], ax: number, ay: number, bx: number, by: number, strictly: boolean): void {
  planes.push(ay - by, bx - ax, (ay - by) * ax + (bx - ax) * ay + Number(strictly));
}

/** No point of the half-plane has a smaller square. */
export function leastSquareOf(a: number, b: number, c: number): number {
  return c <= 0 ? 0 : Math.max(0, floorDiv(c * c, a * a + b * b) - 1);
}

/** No point of the segment has a smaller square. */
export function leastSquareOfSegment(ax: number, ay: number, bx: number, by: number): number {
  if (ax * (bx - ax) + ay * (by - ay) >= 0) return ax * ax + ay * ay;
  if (bx * (bx - ax) + by * (by - ay) <= 0) return bx * bx + by * by;
  return leastSquareOf(bx - ax, by - ay, Math.abs(ax * by - ay * bx));
}

/** The same points in a box that fits them closely, with fewer planes. Null if there are plainly none. */
export function tighten(patch: Patch): Patch | null {
  const xs = rangeOnAxis(patch.planes, 0, patch.minX, patch.maxX, patch.minY, patch.maxY);
  const ys = xs && rangeOnAxis(patch.planes, 1, patch.minY, patch.maxY, xs[0], xs[1]);
  meter.work += patch.planes.length;
  if (xs === null || ys === null) return null;
  const planes: number[] = [];
  for (let at = 0; at < patch.planes.length; at += 3) {
    const a = patch.planes[at];
    const b = patch.planes[at + 1];
    const c = patch.planes[at + 2];
    if (a * xs[a > 0 ? 0 : 1] + b * ys[b > 0 ? 0 : 1] < c) planes.push(a, b, c);
  }
  return { minX: xs[0], minY: ys[0], maxX: xs[1], maxY: ys[1], planes };
}

/** The first point of a tightened patch in the order of `comparePoints`. */
export function closestPoint(patch: Patch): LatticePoint | null {
  const start = promisingColumn(patch);
  let best: LatticePoint | null = null;
  // The least square of a column is convex in x, so once it passes the best it can only grow.
  for (let step = 1; step >= -1; step -= 2) {
    for (let x = step > 0 ? start : start - 1; x >= patch.minX && x <= patch.maxX; x += step) {
      const least = measureColumn(patch, x);
      if (best !== null && least > best.square) break;
      if (column.low > column.high) continue;
      const y = Math.max(column.low, Math.min(column.high, 0));
      const square = x * x + y * y;
      if (best === null || square < best.square || (square === best.square && x < best.x)) best = { x, y, square };
    }
  }
  return best;
}

/**
 * Patches that share no point and together hold those of `patch` that satisfy any of the planes `ways`: what is left when
 * a convex hole is cut out. Each comes with a lower bound on its squares.
 */
export function cutOut(patch: Patch, ways: readonly number[]): { patch: Patch; least: number }[] {
  const { minX, minY, maxX, maxY } = patch;
  const rest = [...patch.planes];
  const pieces: { patch: Patch; least: number }[] = [];
  for (let at = 0; at < ways.length; at += 3) {
    const a = ways[at];
    const b = ways[at + 1];
    const c = ways[at + 2];
    if (a * (a > 0 ? maxX : minX) + b * (b > 0 ? maxY : minY) < c) continue;
    pieces.push({ patch: { minX, minY, maxX, maxY, planes: [...rest, a, b, c] }, least: leastSquareOf(a, b, c) });
    rest.push(0 - a, 0 - b, 1 - c);
  }
  return pieces;
}

/** Sets `column`, and returns a lower bound on the square of any real point of the patch at this x. */
function measureColumn({ planes, minY, maxY }: Patch, x: number): number {
  let low = minY;
  let high = maxY;
  for (let at = 0; at < planes.length; at += 3) {
    const b = planes[at + 1];
    if (b > 0) low = Math.max(low, ceilDiv(planes[at + 2] - planes[at] * x, b));
    else if (b < 0) high = Math.min(high, floorDiv(planes[at + 2] - planes[at] * x, b));
  }
  meter.work++;
  column.low = low;
  column.high = high;
  const gap = Math.max(0, low - 1, -1 - high);
  return x * x + gap * gap;
}

/** Any column would be right: a good one makes the scan short. */
function promisingColumn(patch: Patch): number {
  const reach = floorSqrt(measureColumn(patch, Math.max(patch.minX, Math.min(patch.maxX, 0))));
  let low = Math.max(patch.minX, 0 - reach);
  let high = Math.min(patch.maxX, reach);
  while (high - low > 4) {
    const third = floorDiv(high - low, 3);
    if (measureColumn(patch, low + third) <= measureColumn(patch, high - third)) high -= third;
    else low += third;
  }
  return floorDiv(low + high, 2);
}

/** The integer range of one coordinate, by eliminating the other from each pair of planes (Fourier–Motzkin). */
function rangeOnAxis(
  planes: readonly number[],
  axis: number,
  min: number,
  max: number,
  otherMin: number,
  otherMax: number,
): [number, number] | null {
  let low = min;
  let high = max;
  for (let i = 0; i < planes.length && low <= high; i += 3) {
    const a = planes[i + axis];
    const b = planes[i + 1 - axis];
    const c = planes[i + 2];
    const rest = c - b * (b > 0 ? otherMax : otherMin);
    if (a > 0) low = Math.max(low, ceilDiv(rest, a));
    else if (a < 0) high = Math.min(high, floorDiv(rest, a));
    else if (rest > 0) return null;
    for (let k = 0; b > 0 && k < planes.length; k += 3) {
      const weight = 0 - planes[k + 1 - axis];
      if (weight <= 0) continue;
      const slope = a * weight + planes[k + axis] * b;
      const bound = ceilOfSum(c, weight, planes[k + 2], b, Math.abs(slope) || 1);
      if (slope > 0) low = Math.max(low, bound);
      else if (slope < 0) high = Math.min(high, 0 - bound);
      else if (bound > 0) return null;
    }
  }
  return low <= high ? [low, high] : null;
}

/** (a b + c d) / divisor for a positive divisor, rounded up. The products may be of any size. */
function ceilOfSum(a: number, b: number, c: number, d: number, divisor: number): number {
  if (Math.abs(a * b) + Math.abs(c * d) <= Number.MAX_SAFE_INTEGER) return ceilDiv(a * b + c * d, divisor);
  const sum = BigInt(a) * BigInt(b) + BigInt(c) * BigInt(d);
  return Number(sum / BigInt(divisor) + (sum % BigInt(divisor) > 0n ? 1n : 0n));
}
