// Snap rounding (Hobby). Every end of a segment, and every crossing, makes the unit square round its nearest integer
// point "hot". Each segment is bent through the centres of the hot squares that it passes through. After that,
// pieces meet only at their ends, or coincide, and none has moved by more than half a unit along either axis.
import { BoxTree } from "../ground/box-tree.ts";
import { floorDiv, floorMulDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { PairTable } from "../math/pair-table.ts";
import { turn } from "../math/polygon.ts";

const MAX_POINTS = 2_000_000;

/** Bounds the time that long slanted edges can take, since their boxes meet far more often than they do. */
const MAX_NEAR_PAIRS = 50_000_000;

export type Segment = readonly [ax: number, ay: number, bx: number, by: number];

export interface Arrangement {
  /** x, y of each vertex, all different. */
  readonly points: number[];
  /** For each segment, the vertices along it, in order. */
  readonly chains: number[][];
}

function boxOf([ax, ay, bx, by]: Segment): Segment {
  return [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
}

function checkCount(what: string, count: number, max: number): void {
  if (count > max) throw new NavError("too-large", `The edges have more than ${max} ${what}`, { name: what, max });
}

/** The integer point nearest to where two segments cross, halves up, unless they only touch or do not meet. */
function crossingOf([ax, ay, bx, by]: Segment, [cx, cy, dx, dy]: Segment): [number, number] | null {
  const atA = turn(cx, cy, dx, dy, ax, ay);
  const atB = turn(cx, cy, dx, dy, bx, by);
  if (atA * atB >= 0 || turn(ax, ay, bx, by, cx, cy) * turn(ax, ay, bx, by, dx, dy) >= 0) return null;
  const along = (span: number): number => floorDiv(floorMulDiv(2 * span, Math.abs(atA), Math.abs(atA - atB)) + 1, 2);
  return [ax + along(bx - ax), ay + along(by - ay)];
}

/** A square owns its lower and left edges, and so one corner alone. */
function passesThrough([ax, ay, bx, by]: Segment, x: number, y: number): boolean {
  if ((ax - x) * (bx - x) > 0 || (ay - y) * (by - y) > 0) return false;
  const dx = bx - ax;
  const dy = by - ay;
  const offset = 2 * turn(ax, ay, bx, by, x, y);
  return Math.abs(offset) < Math.abs(dx) + Math.abs(dy) || offset === dx - dy;
}

export function snapRound(segments: readonly Segment[]): Arrangement {
  const points: number[] = [];
  const known = new PairTable(segments.length);
  const heat = (x: number, y: number): void => {
    const count = points.length >> 1;
    if (known.putIfAbsent(x, y, count) === count) points.push(x, y);
    checkCount("corners and crossings", points.length >> 1, MAX_POINTS);
  };
  let nearPairs = 0;
  const near = (tree: BoxTree, segment: Segment, margin: number): number[] => {
    const hits = tree.nearSegment(...segment, margin);
    nearPairs += hits.length;
    checkCount("pairs that lie close together", nearPairs, MAX_NEAR_PAIRS);
    return hits;
  };

  const boxTree = new BoxTree(Int32Array.from(segments.flatMap(boxOf)));
  segments.forEach((segment, index) => {
    heat(segment[0], segment[1]);
    heat(segment[2], segment[3]);
    for (const other of near(boxTree, segment, 0)) {
      const crossing = other > index ? crossingOf(segment, segments[other]) : null;
      if (crossing) heat(...crossing);
    }
  });

  const centreTree = BoxTree.ofPoints(points);
  const chains = segments.map((segment) => {
    const [ax, ay, bx, by] = segment;
    const progress = (vertex: number): number => points[2 * vertex] * (bx - ax) + points[2 * vertex + 1] * (by - ay);
    return near(centreTree, segment, 1)
      .filter((vertex) => passesThrough(segment, points[2 * vertex], points[2 * vertex + 1]))
      .sort((a, b) => progress(a) - progress(b) || a - b);
  });
  return { points, chains };
}
