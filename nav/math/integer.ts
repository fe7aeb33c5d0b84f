// Integers are held in ordinary numbers, so everything here is exact below 2^53 and never returns -0.
// The quotient of two such integers cannot round across an integer, so flooring it is exact.

/** a / b, rounded towards minus infinity. */
export function floorDiv(a: number, b: number): number {
  return Math.floor(a / b) + 0;
}

/** a / b, rounded towards plus infinity. */
export function ceilDiv(a: number, b: number): number {
  return Math.ceil(a / b) + 0;
}

/** a / b, rounded towards zero: mirrored inputs give mirrored results. */
export function truncDiv(a: number, b: number): number {
  return Math.trunc(a / b) + 0;
}

/** a / b for b > 0, rounded to the nearest integer, halves up. Exact while 2a + b stays under 2^53. */
export function roundDiv(a: number, b: number): number {
  return Math.floor((2 * a + b) / (2 * b)) + 0;
}

/** a * b / c for c > 0, rounded towards minus infinity. The product may be of any size. */
export function floorMulDiv(a: number, b: number, c: number): number {
  const product = a * b;
  if (Math.abs(product) <= Number.MAX_SAFE_INTEGER) return floorDiv(product, c);
  const exact = BigInt(a) * BigInt(b);
  const divisor = BigInt(c);
  return Number(exact / divisor - (exact % divisor < 0n ? 1n : 0n));
}

/** The sign of a * b - c * d. Rounding is monotonic, so BigInt is needed only when two large products round alike. */
export function compareProducts(a: number, b: number, c: number, d: number): number {
  const left = a * b;
  const right = c * d;
  if (left !== right) return left < right ? -1 : 1;
  if (Math.abs(left) <= Number.MAX_SAFE_INTEGER) return 0;
  const difference = BigInt(a) * BigInt(b) - BigInt(c) * BigInt(d);
  return difference === 0n ? 0 : difference < 0n ? -1 : 1;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** For a and b that are not negative. */
export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The largest integer whose square is at most n, for n under 2^52. */
export function floorSqrt(n: number): number {
  let root = Math.floor(Math.sqrt(n));
  while (root * root > n) root--;
  while ((root + 1) * (root + 1) <= n) root++;
  return root;
}

/** The smallest integer whose square is at least n, for n under 2^52. */
export function ceilSqrt(n: number): number {
  const root = floorSqrt(n);
  return root * root === n ? root : root + 1;
}

/** Fine units to a unit: the scale on which paths are compared. `fineLength` overflows if this grows past 2^14. */
export const FINE = 4096;

/**
 * The length of (dx, dy) in fine units, rounded up, for components within ±2^24.
 * Rounding up keeps the triangle inequality, so a detour never looks shorter than the straight line.
 */
export function fineLength(dx: number, dy: number): number {
  const square = dx * dx + dy * dy;
  const seed = Math.sqrt(square);
  const whole = Math.floor(seed);
  let fine = Math.ceil(seed * FINE);
  // excess = fine² - square * FINE², taken in two parts that each stay under 2^51.
  const part = fine - whole * FINE;
  let excess = part * (fine + whole * FINE) - (square - whole * whole) * FINE * FINE;
  for (; excess < 0; fine++) excess += 2 * fine + 1;
  for (; fine > 0 && excess >= 2 * fine - 1; fine--) excess -= 2 * fine - 1;
  return fine;
}
