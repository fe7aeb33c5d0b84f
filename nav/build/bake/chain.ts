// A wall or a border as a line of points, and the choice of which of them to keep (Douglas and Peucker's method).
import { clamp, floorDiv, floorMulDiv, floorSqrt } from "../../math/integer.ts";
import type { Vertices } from "./vertices.ts";

/** A longer stretch is halved before it is searched, which bounds the cost of a saw-toothed wall. */
const MAX_STRETCH = 1024;

/** A point of a chain. The chain may miss it by `left` if it is on the chain's left, and by `right` if on its right. */
export interface Knot {
  readonly vertex: number;
  /** Its place in the chain before anything was left out. */
  readonly index: number;
  x: number;
  y: number;
  left: number;
  right: number;
  flags: number;
  isPinned: boolean;
}

/** The knot between two others that is farthest from the segment between them, or -1 if that may miss them all. */
function worstKnot(knots: readonly Knot[], from: number, to: number): number {
  const { x, y } = knots[from];
  const dx = knots[to].x - x;
  const dy = knots[to].y - y;
  const square = dx * dx + dy * dy;
  const length = Math.max(1, floorSqrt(square));
  let fits = true;
  let worst = -1;
  let farthest = -1;
  for (let i = from + 1; i < to; i++) {
    const knot = knots[i];
    const across = dx * (knot.y - y) - dy * (knot.x - x);
    const along = dx * (knot.x - x) + dy * (knot.y - y);
    // Distances are multiplied by the length.
    let distance = Math.abs(across);
    let allowed = across > 0 ? knot.left : knot.right;
    if (along <= 0 || along > square) {
      const end = along <= 0 ? knots[from] : knots[to];
      distance = length * floorSqrt((knot.x - end.x) * (knot.x - end.x) + (knot.y - end.y) * (knot.y - end.y));
      allowed = Math.min(knot.left, knot.right);
    }
    if (distance >= (allowed + 1) * length) fits = false;
    if (distance > farthest) {
      farthest = distance;
      worst = i;
    }
  }
  return fits ? -1 : worst;
}

/** Appends the knots to keep from `first` up to, and without, `last`. */
function simplifyStretch(knots: readonly Knot[], first: number, last: number, result: Knot[]): void {
  const found = [first];
  const pending = [last];
  while (pending.length > 0) {
    const from = found[found.length - 1];
    const to = pending[pending.length - 1];
    const split = to - from > MAX_STRETCH ? from + floorDiv(to - from, 2) : worstKnot(knots, from, to);
    if (split >= 0) pending.push(split);
    else {
      found.push(to);
      pending.pop();
    }
  }
  // A split in the middle of a straight run may turn out needless once the run's ends are known.
  let previous = first;
  result.push(knots[first]);
  for (let i = 1; i < found.length - 1; i++) {
    if (worstKnot(knots, previous, found[i + 1]) < 0) continue;
    previous = found[i];
    result.push(knots[previous]);
  }
}

/** The knots to keep of a closed chain, in order. An open chain is a closed one whose ends are pinned. */
export function simplifyChain(chain: readonly Knot[]): Knot[] {
  let start = chain.findIndex((knot) => knot.isPinned);
  if (start < 0) {
    start = 0;
    for (let i = 1; i < chain.length; i++)
      if ((chain[i].x - chain[start].x || chain[i].y - chain[start].y) < 0) start = i;
  }
  const knots = chain.slice(start).concat(chain.slice(0, start + 1));
  const kept: Knot[] = [];
  for (let from = 0, to = 1; to < knots.length; to++) {
    if (!knots[to].isPinned && to < chain.length) continue;
    simplifyStretch(knots, from, to, kept);
    from = to;
  }
  return kept;
}

/**
 * Writes a simplified chain into the plan. A vertex that is not kept aims at the nearest point of the new line, in
 * case a junction or the lie of the land needs it after all.
 */
export function planChain(chain: readonly Knot[], kept: readonly Knot[], vertices: Vertices): void {
  const { targetX, targetY, isKept } = vertices;
  for (let k = 0; k < kept.length; k++) {
    const from = kept[k];
    const to = kept[(k + 1) % kept.length];
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    const square = dx * dx + dy * dy;
    for (let i = (from.index + 1) % chain.length; i !== to.index; i = (i + 1) % chain.length) {
      const { vertex } = chain[i];
      const along = clamp(dx * (targetX[vertex] - from.x) + dy * (targetY[vertex] - from.y), 0, square);
      targetX[vertex] = from.x + (square === 0 ? 0 : floorDiv(floorMulDiv(2 * dx, along, square) + 1, 2));
      targetY[vertex] = from.y + (square === 0 ? 0 : floorDiv(floorMulDiv(2 * dy, along, square) + 1, 2));
    }
    targetX[from.vertex] = from.x;
    targetY[from.vertex] = from.y;
    isKept[from.vertex] = 1;
  }
}
