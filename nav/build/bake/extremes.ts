// Math.min and Math.max compile to branches, which heights and crossings keep sending the wrong way. These have none.
// The two numbers, and their difference, must fit 32 bits.

export function lesser(a: number, b: number): number {
  const excess = a - b;
  return b + (excess & (excess >> 31));
}

export function greater(a: number, b: number): number {
  const excess = a - b;
  return a - (excess & (excess >> 31));
}

/** The least of one coordinate over a triangle of x, y, z triples. `at` is where its first corner has that one. */
export function leastOfCorners(corners: Int32Array, at: number): number {
  return lesser(lesser(corners[at], corners[at + 3]), corners[at + 6]);
}

export function greatestOfCorners(corners: Int32Array, at: number): number {
  return greater(greater(corners[at], corners[at + 3]), corners[at + 6]);
}
