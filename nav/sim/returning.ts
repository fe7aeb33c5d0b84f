// A walker that had arrived at a goal of its own, and has made way, goes back there: by a move that nobody is told of,
// and that ranks below every order.
//
// This cannot go on for ever. Each return takes a bounded time and uses up one of a few, which only a push on behalf of
// a move or a slide gives back. And it disturbs only those that will go back in their turn.
import { SUBUNITS } from "../math/units.ts";
import { gapBetween } from "./body.ts";
import { keepsGoalFrom } from "./gathering.ts";
import { Nearby } from "./neighbour-grid.ts";
import { beginOrder, endOrder, MAX_RETURNS, requestPlan } from "./orders.ts";
import type { State } from "./state.ts";
import { beatOf, FOLLOWING, IDLE, MOVING, NONE, unitsLeft, type Walker } from "./walker.ts";

/** It sets off once no order is being walked within so many spans, or it has not been pushed for so many beats. */
const QUIET_SPANS = 3;
const MAX_BEATS_DISPLACED = 20;
/** How far off, in spans, it looks for others with a claim to its place. */
const RIVAL_SPANS = 6;
/** A longer way back, in spans, is not taken. */
const MAX_SPANS_BACK = 40;
/** A return is broken off after so many beats without progress, or in all. */
const MAX_BEATS_STUCK = 4;
const MAX_BEATS_BACK = 2 * MAX_SPANS_BACK;

/** Those that have gathered round one point have no places of their own. */
function hasOwnPlace({ returnsLeft, rally, group }: Walker): boolean {
  return returnsLeft !== NONE && (rally === null || group > 0 || rally.members === 1);
}

/** Whether `other` may be pushed on behalf of a walker that is going back. */
export function yieldsToReturn(walker: Walker, other: Walker): boolean {
  if (other.isReturning) return true;
  return other.mode === IDLE && other.returnsLeft > 0 && hasOwnPlace(other) && !keepsGoalFrom(walker, other);
}

/** Call before the walker is pushed on behalf of `leader`. */
export function noteDisplaced(state: State, walker: Walker, leader: Walker): void {
  if (!hasOwnPlace(walker) || (walker.rally !== null && walker.rally === leader.rally)) return;
  if (walker.isReturning) {
    if (leader.isReturning) return;
    endOrder(state, walker, "blocked");
  }
  // A follower may be moving only because the walker did.
  if (!leader.isReturning && leader.mode !== FOLLOWING) walker.returnsLeft = MAX_RETURNS;
  if (walker.returnsLeft === 0) return;
  walker.displacedTick = state.tick;
  state.activate(walker);
}

export function waitToReturn(state: State, walker: Walker): void {
  const waited = state.tick - walker.displacedTick;
  const beat = beatOf(walker);
  if (waited === 0 || waited % beat !== 0) return;
  if (waited < MAX_BEATS_DISPLACED * beat && isAmidTraffic(state, walker)) return;
  walker.displacedTick = NONE;
  if (isContested(state, walker)) walker.returnsLeft = 0;
  if (walker.returnsLeft === 0 || !hasOwnPlace(walker)) return;
  const { returnsLeft } = walker;
  beginOrder(state, walker, MOVING);
  walker.returnsLeft = returnsLeft - 1;
  walker.isReturning = 1;
  requestPlan(state, walker);
}

function isAmidTraffic(state: State, walker: Walker): boolean {
  return neighbours(state, walker, QUIET_SPANS).some(
    (other) => other.mode === MOVING && !other.isReturning && isLevel(walker, other.z - walker.z),
  );
}

/** Whether another has arrived at a goal that overlaps the walker's. Both cannot be had, so going back would be jostling. */
function isContested(state: State, walker: Walker): boolean {
  return neighbours(state, walker, RIVAL_SPANS).some((other) => {
    if (other.returnsLeft === NONE || !isLevel(walker, other.targetZ - walker.targetZ)) return false;
    const dx = (other.targetX - walker.targetX) * SUBUNITS;
    const dy = (other.targetY - walker.targetY) * SUBUNITS;
    return (
      Math.max(Math.abs(dx), Math.abs(dy)) < walker.body.reach + other.body.reach &&
      gapBetween(walker.body, other.body, dx, dy) < 0
    );
  });
}

function neighbours(state: State, walker: Walker, spans: number): Walker[] {
  const near = new Nearby();
  state.grid.collect(walker, spans * walker.body.span, near);
  return near.walkers;
}

/** A guess at sharing a floor, for walkers that are too far apart to ask the ground. */
function isLevel(walker: Walker, rise: number): boolean {
  return Math.abs(rise) * SUBUNITS <= 2 * walker.body.span;
}

export function isTooFarBack(walker: Walker): boolean {
  return walker.hasLink === 1 || unitsLeft(walker) > MAX_SPANS_BACK * (walker.body.span >> 8);
}

export function isLateBack({ tick }: State, walker: Walker): boolean {
  const beat = beatOf(walker);
  return tick - walker.progressTick > MAX_BEATS_STUCK * beat || tick - walker.orderTick > MAX_BEATS_BACK * beat;
}
