// Snap rounding (Hobby). Every end of a segment, and every crossing, makes the unit square round its nearest integer
// point "hot". Each segment is bent through the centres of the hot squares that it passes through. After that,
// pieces meet only at their ends, or coincide, and none has moved by more than half a unit along either axis.
import RBush, { type BBox } from "rbush";
import { floorDiv, floorMulDiv } from "../nav/math/integer.ts";
import { ABSENT, PairTable } from "../nav/math/pair-table.ts";
import { turn } from "../nav/math/polygon.ts";
import { checkLimit, MAX_POLYGON_POINTS } from "./limits.ts";

/** Bounds the time that long slanted edges can take, since their boxes meet far more often than they do. */
const MAX_NEAR_PAIRS = 50_000_000;

export type Segment = readonly [ax: number, ay: number, bx: number, by: number];

export interface Arrangement {
  /** x, y of each vertex, all different. */
  readonly points: number[];
  /** For each segment, the vertices along it, in order. */
  readonly chains: number[][];
}

type Boxed = BBox & { readonly index: number };

function boxOf([ax, ay, bx, by]: Segment, index: number): Boxed {
  return { minX: Math.min(ax, bx), minY: Math.min(ay, by), maxX: Math.max(ax, bx), maxY: Math.max(ay, by), index };
}

/** The integer point nearest to where two segments cross, halves up, unless they only touch or do not meet. */
function crossingOf([ax, ay, bx, by]: Segment, [cx, cy, dx, dy]: Segment): [number, number] | null {
  const atA = turn(cx, cy, dx, dy, ax, ay);
  const atB = turn(cx, cy, dx, dy, bx, by);
  if (atA * atB >= 0 || turn(ax, ay, bx, by, cx, cy) * turn(ax, ay, bx, by, dx, dy) >= 0) return null;
  const along = (span: number): number => floorDiv(floorMulDiv(2 * span, Math.abs(atA), Math.abs(atA - atB)) + 1, 2);
  return [ax + along(bx - ax), ay + along(by - ay)];
}

/** For a centre within the segment's box. A square owns its lower and left edges, and so one corner alone. */
function passesThrough([ax, ay, bx, by]: Segment, x: number, y: number): boolean {
  const dx = bx - ax;
  const dy = by - ay;
  const offset = 2 * turn(ax, ay, bx, by, x, y);
  return Math.abs(offset) < Math.abs(dx) + Math.abs(dy) || offset === dx - dy;
}

export function snapRound(segments: readonly Segment[]): Arrangement {
  const points: number[] = [];
  const centres: Boxed[] = [];
  const known = new PairTable(segments.length);
  const heat = (x: number, y: number): void => {
    if (known.get(x, y) !== ABSENT) return;
    known.put(x, y, centres.length);
    centres.push(boxOf([x, y, x, y], centres.length));
    points.push(x, y);
    checkLimit("corners and crossings", centres.length, MAX_POLYGON_POINTS);
  };
  let nearPairs = 0;
  const near = (tree: RBush<Boxed>, box: Boxed): number[] => {
    const hits = tree.search(box).map(({ index }) => index);
    nearPairs += hits.length;
    checkLimit("pairs of overlapping edges", nearPairs, MAX_NEAR_PAIRS);
    return hits.sort((a, b) => a - b);
  };

  const boxes = segments.map(boxOf);
  const boxTree = new RBush<Boxed>().load(boxes);
  segments.forEach((segment, index) => {
    heat(segment[0], segment[1]);
    heat(segment[2], segment[3]);
    for (const other of near(boxTree, boxes[index])) {
      const crossing = other > index ? crossingOf(segment, segments[other]) : null;
      if (crossing) heat(...crossing);
    }
  });

  const centreTree = new RBush<Boxed>().load(centres);
  const chains = segments.map((segment, index) => {
    const [ax, ay, bx, by] = segment;
    const progress = (vertex: number): number => points[2 * vertex] * (bx - ax) + points[2 * vertex + 1] * (by - ay);
    return near(centreTree, boxes[index])
      .filter((vertex) => passesThrough(segment, points[2 * vertex], points[2 * vertex + 1]))
      .sort((a, b) => progress(a) - progress(b));
  });
  return { points, chains };
}
