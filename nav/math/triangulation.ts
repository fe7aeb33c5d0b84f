import { compareProducts } from "./integer.ts";

/** In place of a twin: the side is on the outline. */
export const NO_TWIN = -1;

/** Anticlockwise triangles, each with some area. Side 3t + i of triangle t runs from its corner i to the next. */
export interface Triangulation {
  /** x, y of each vertex. */
  readonly points: Int32Array;
  /** For each side, the vertex that it starts at. */
  readonly origins: Int32Array;
  readonly twins: Int32Array;
}

export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export function previousSide(side: number): number {
  return side % 3 === 0 ? side + 2 : side - 1;
}

export function triangleOf(side: number): number {
  return (side / 3) | 0;
}

/** 1 if vertices a, b, c turn left, -1 if right, 0 if they are in line. Exact for any 32-bit coordinates. */
export function turnSign(points: ArrayLike<number>, a: number, b: number, c: number): number {
  const x = points[2 * a];
  const y = points[2 * a + 1];
  return compareProducts(points[2 * b] - x, points[2 * c + 1] - y, points[2 * b + 1] - y, points[2 * c] - x);
}

/** Makes `side` and `twin`, which may be NO_TWIN, each other's twin. */
export function joinSides(twins: Int32Array, side: number, twin: number): void {
  twins[side] = twin;
  if (twin !== NO_TWIN) twins[twin] = side;
}

/** The twins of triangles among which no two sides run from the same vertex to the same vertex. */
export function pairSides(origins: Int32Array): Int32Array {
  const twins = new Int32Array(origins.length).fill(NO_TWIN);
  const vertexCount = origins.reduce((count, vertex) => Math.max(count, vertex + 1), 0);
  // Each side is listed under its lesser vertex. Within one list, twins find each other by their greater vertex.
  const latest = new Int32Array(vertexCount).fill(NO_TWIN);
  const earlier = new Int32Array(origins.length);
  for (let side = 0; side < origins.length; side++) {
    const lesser = Math.min(origins[side], origins[nextSide(side)]);
    earlier[side] = latest[lesser];
    latest[lesser] = side;
  }
  const waitingSide = new Int32Array(vertexCount);
  const waitingFrom = new Int32Array(vertexCount).fill(NO_TWIN);
  for (let lesser = 0; lesser < vertexCount; lesser++) {
    for (let side = latest[lesser]; side !== NO_TWIN; side = earlier[side]) {
      const greater = origins[side] + origins[nextSide(side)] - lesser;
      if (waitingFrom[greater] === lesser) joinSides(twins, side, waitingSide[greater]);
      waitingFrom[greater] = lesser;
      waitingSide[greater] = side;
    }
  }
  return twins;
}
