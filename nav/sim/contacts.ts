// The one rule that every step of an avoiding walker must pass: it may not end too close to another on its floor,
// unless it is no closer than before. Walkers move one at a time, each against where the others are at that moment, so
// no overlap ever grows past the smaller one's `squeeze`.
import { truncDiv } from "../math/integer.ts";
import { gapBetween } from "./body.ts";
import { sharesFloor } from "./floors.ts";
import { Nearby } from "./neighbour-grid.ts";
import type { State } from "./state.ts";
import { byId, MOVING, offsetX, offsetY, type Walker } from "./walker.ts";

/** Keep clear, and leave some room round walkers that have the right of way. That room is what lets a crowd give. */
export const POLITE = 0;
/** As POLITE, but press into those that do not have the right of way. */
export const PRESSING = 1;
/** Press into anyone. */
export const PUSHED = 2;

/** Negative if `a` has the right of way. A total order, which holds for one tick. */
export function compareRanks(a: Walker, b: Walker): number {
  return a.isReturning - b.isReturning || b.priority - a.priority || a.rank - b.rank || a.id - b.id;
}

export function outranks(other: Walker, walker: Walker): boolean {
  return other.mode === MOVING && other.length > 0 && compareRanks(other, walker) < 0;
}

export function cushionOf(walker: Walker): number {
  return walker.body.span >> 3;
}

/** Only agents that were spawned in a heap, or very fast or large ones, have more contacts than this. */
const FEW = 32;

/** The agents that one walker could touch in this tick, by id. */
export class Contacts {
  readonly near = new Nearby();
  readonly #close: Walker[] = [];
  count = 0;
  /** The longest step that they were gathered for. */
  distance = 0;

  at(index: number): Walker {
    return this.#close[index];
  }

  /** `near` gets all within `room` as well. */
  gather(state: State, walker: Walker, distance: number, room: number): void {
    const { near } = this;
    const close = this.#close;
    this.distance = distance;
    const limit = distance + cushionOf(walker) + 4;
    state.grid.collect(walker, Math.max(limit, room), near);
    if (near.count > 2 * FEW) ignoreHeap(walker, near);
    this.count = 0;
    for (let i = 0; i < near.count; i++) {
      const other = near.walkers[i];
      if (gapBetween(walker.body, other.body, offsetX(walker, other), offsetY(walker, other)) > limit) continue;
      let at = this.count++;
      for (; at > 0 && at <= FEW && close[at - 1].id > other.id; at--) close[at] = close[at - 1];
      close[at] = other;
    }
    if (this.count <= FEW) return;
    close.length = this.count;
    close.sort(byId);
  }

  /** Whether any of them forbids the step. */
  isTaken(state: State, walker: Walker, x: number, y: number, manner: number): boolean {
    for (let i = 0; i < this.count; i++) if (blocks(state, walker, this.#close[i], x, y, manner)) return true;
    return false;
  }

  /** The nearest of those that forbid the step, or null. */
  blocker(state: State, walker: Walker, x: number, y: number, manner: number): Walker | null {
    let nearest: Walker | null = null;
    let least = 0;
    for (let i = 0; i < this.count; i++) {
      const other = this.#close[i];
      if (!blocks(state, walker, other, x, y, manner)) continue;
      const gap = gapBetween(walker.body, other.body, offsetX(walker, other), offsetY(walker, other));
      if (nearest !== null && gap >= least) continue;
      nearest = other;
      least = gap;
    }
    return nearest;
  }
}

/** Agents that were spawned in one another come apart one at a time. In a large heap they pass through one another. */
function ignoreHeap(walker: Walker, near: Nearby): void {
  const { walkers } = near;
  let apart = 0;
  for (let i = 0; i < near.count; i++) {
    const other = walkers[i];
    const gap = gapBetween(walker.body, other.body, offsetX(walker, other), offsetY(walker, other));
    if (gap < -Math.min(walker.body.squeeze, other.body.squeeze)) continue;
    walkers[i] = walkers[apart];
    walkers[apart++] = other;
  }
  if (near.count - apart > FEW) near.count = apart;
}

export function blocks(state: State, walker: Walker, other: Walker, x: number, y: number, manner: number): boolean {
  const { body } = walker;
  const dx = offsetX(walker, other);
  const dy = offsetY(walker, other);
  const stride = Math.abs(x) + Math.abs(y);
  let gap = gapBetween(body, other.body, dx - x, dy - y);
  if (2 * stride > Math.min(body.span, other.body.span)) gap = Math.min(gap, gapInPassing(walker, other, dx, dy, x, y));
  const cushion = Math.min(cushionOf(walker), cushionOf(other));
  if (gap >= cushion) return false;
  let least = manner === POLITE ? 0 : -Math.min(body.squeeze, other.body.squeeze);
  if (manner !== PUSHED && outranks(other, walker)) least = cushion;
  return gap < least && gap < gapBetween(body, other.body, dx, dy) && sharesFloor(state, walker, other, stride);
}

/** The gap where a long step comes nearest to the other, so that nobody jumps through anybody. */
function gapInPassing(walker: Walker, other: Walker, dx: number, dy: number, x: number, y: number): number {
  const share = Math.max(0, Math.min(1024, truncDiv((dx * x + dy * y) * 1024, x * x + y * y))) || 1024;
  return gapBetween(walker.body, other.body, dx - truncDiv(x * share, 1024), dy - truncDiv(y * share, 1024));
}
