import { sortedOrder } from "./sorted-order.ts";
import { nextSide, previousSide, type Triangulation, triangleOf, turnSign } from "./triangulation.ts";

const MERGED_AWAY = -1;

/** Strictly convex polygons, each a ring of the sides of a triangulation. */
export interface ConvexRings {
  /** One side of each polygon. */
  readonly firstSides: Int32Array;
  /** For each side that is left, the next one round its polygon. */
  readonly next: Int32Array;
}

/** Dissolves inner edges, the longest first, wherever that leaves a strictly convex polygon of at most `maxEdges`. */
export function mergeConvex(triangulation: Triangulation, maxEdges: number): ConvexRings {
  const { points, origins, twins } = triangulation;
  const next = new Int32Array(origins.length);
  const previous = new Int32Array(origins.length);
  for (let side = 0; side < origins.length; side++) {
    next[side] = nextSide(side);
    previous[side] = previousSide(side);
  }
  // Each triangle points towards the one that stands for its polygon, which holds minus the polygon's edge count.
  const parents = new Int32Array(triangleOf(origins.length)).fill(-3);
  const polygonOf = (side: number): number => {
    let triangle = triangleOf(side);
    while (parents[triangle] >= 0) triangle = parents[triangle];
    return triangle;
  };

  const inner = innerSidesLongestFirst(triangulation);
  for (let i = 0; i < inner.length; i++) {
    const side = inner[i];
    const twin = twins[side];
    if (turnSign(points, origins[previous[side]], origins[side], origins[next[next[twin]]]) <= 0) continue;
    if (turnSign(points, origins[previous[twin]], origins[twin], origins[next[next[side]]]) <= 0) continue;
    const one = polygonOf(side);
    const other = polygonOf(twin);
    const edges = -parents[one] - parents[other] - 2;
    if (edges > maxEdges) continue;
    const larger = parents[one] <= parents[other] ? one : other;
    parents[one + other - larger] = larger;
    parents[larger] = -edges;
    next[previous[side]] = next[twin];
    previous[next[twin]] = previous[side];
    next[previous[twin]] = next[side];
    previous[next[side]] = previous[twin];
    next[side] = next[twin] = MERGED_AWAY;
  }

  const firstSides = new Int32Array(parents.length);
  const isListed = new Uint8Array(parents.length);
  let count = 0;
  for (let side = 0; side < origins.length; side++) {
    if (next[side] === MERGED_AWAY) continue;
    const polygon = polygonOf(side);
    if (isListed[polygon] === 0) firstSides[count++] = side;
    isListed[polygon] = 1;
  }
  return { firstSides: firstSides.subarray(0, count), next };
}

function innerSidesLongestFirst({ points, origins, twins }: Triangulation): Int32Array {
  const sides = new Int32Array(origins.length >> 1);
  const keys = new Float64Array(origins.length);
  let count = 0;
  for (let side = 0; side < origins.length; side++) {
    if (twins[side] < side) continue;
    const dx = Math.abs(points[2 * origins[side]] - points[2 * origins[twins[side]]]);
    const dy = Math.abs(points[2 * origins[side] + 1] - points[2 * origins[twins[side]] + 1]);
    // About twice the length, which is near enough to rank by.
    keys[side] = -(dx + dy + Math.max(dx, dy));
    sides[count++] = side;
  }
  return sortedOrder(keys, sides.subarray(0, count));
}
