import { checkInteger } from "../math/check.ts";
import { convexParts } from "../math/convex-parts.ts";
import { PairTable } from "../math/pair-table.ts";
import { turn } from "../math/polygon.ts";
import { readTriangleSoup, type TriangleSoup } from "../math/triangle-soup.ts";
import { nextSide, previousSide } from "../math/triangulation.ts";
import { MAX_COORDINATE } from "../math/units.ts";
import { outerLoops } from "./outer-loops.ts";
import { simplifyLoops } from "./simplify-loops.ts";
import { type Segment, snapRound } from "./snap-round.ts";

const FACE_ON_LEFT = 1;
const FACE_ON_RIGHT = 2;

/**
 * The outline of a model as seen from above, with its holes filled, as few strictly convex, anticlockwise polygons.
 * Vertices within `optimiseRange` of the result are left out. Where edges cross, the corner is rounded to integers.
 */
export function extractConvexPolyFootprint(triangles: TriangleSoup, optimiseRange: number): Int32Array[] {
  const { vertices, indices } = readTriangleSoup(triangles, MAX_COORDINATE);
  const numerator = checkInteger("optimiseRange", optimiseRange, 0, MAX_COORDINATE);
  const loops = outerLoops(snapRound(silhouetteEdges(vertices, indices)));
  const outlines = numerator === 0 ? loops : simplifyLoops(loops, { numerator, denominator: 1 });
  return outlines.flatMap((outline) => convexParts("footprint", outline));
}

/** The edges as seen from above, once each, less those with a face on either hand, which cannot be on the outline. */
function silhouetteEdges(vertices: Int32Array, indices: Int32Array): Segment[] {
  const x = (side: number): number => vertices[3 * indices[side]];
  const y = (side: number): number => vertices[3 * indices[side] + 1];
  const points = new PairTable(indices.length >> 2);
  const edges = new PairTable(indices.length >> 1);
  const hands = new Map<number, number>();
  for (let side = 0; side < indices.length; side++) {
    const next = nextSide(side);
    const from = points.putIfAbsent(x(side), y(side), side);
    const to = points.putIfAbsent(x(next), y(next), next);
    if (from === to) continue;
    const first = edges.putIfAbsent(Math.min(from, to), Math.max(from, to), side);
    const apex = previousSide(side);
    const hand = turn(x(first), y(first), x(nextSide(first)), y(nextSide(first)), x(apex), y(apex));
    hands.set(first, (hands.get(first) ?? 0) | (hand > 0 ? FACE_ON_LEFT : 0) | (hand < 0 ? FACE_ON_RIGHT : 0));
  }
  return Array.from(hands)
    .filter(([, hand]) => hand !== FACE_ON_LEFT + FACE_ON_RIGHT)
    .map(([side]) => [x(side), y(side), x(nextSide(side)), y(nextSide(side))]);
}
