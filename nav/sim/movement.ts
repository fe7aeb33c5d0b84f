// The part of a tick in which walkers move.
import { isTileFault } from "../federation/tile-fault.ts";
import { floorDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { compareRanks } from "./contacts.ts";
import { cross } from "./crossing.ts";
import { takeCrowdTurn } from "./crowd-step.ts";
import { isWalking } from "./follow.ts";
import { announceApproach, leavePassage, reportIfUndisturbed } from "./gathering.ts";
import { endOrder, requestPlan } from "./orders.ts";
import { watchProgress } from "./patience.ts";
import { startSegment } from "./rail.ts";
import { isLateBack, waitToReturn } from "./returning.ts";
import { cutCorner } from "./route.ts";
import { slideWalker } from "./sliding.ts";
import type { State } from "./state.ts";
import { walk } from "./walk.ts";
import { byId, hasRoute, isActive, MOVING, NONE, SETTLING, unitsLeft, type Walker } from "./walker.ts";

/** Ranks are in sixteenths of a tick. */
const RANKS_A_TICK = 16;
/** A walker that has strayed looks for a short cut once in so many ticks. */
const CUT_INTERVAL = 4;
/** Sorting by insertion gives way to a general sort after this many moves for each walker. */
const MAX_SHIFTS = 8;

export function moveWalkers(state: State): void {
  const { events } = state;
  const firstEvent = events.length;
  if (state.sliders.size > 0) {
    for (const walker of [...state.sliders].sort(byId)) act(state, walker, slideWalker);
    state.sliders.clear();
  }
  moveGhosts(state);
  moveCrowd(state);
  // Ghosts take their turns in no fixed order.
  if (events.length > firstEvent + 1) {
    for (const event of events.splice(firstEvent).sort((a, b) => (a.id ?? 0) - (b.id ?? 0))) events.push(event);
  }
}

/** A tile that cannot be loaded ends the move of the walker that needs it, and nothing else. */
function act(state: State, walker: Walker, action: (state: State, walker: Walker) => void): void {
  try {
    action(state, walker);
  } catch (error) {
    if (!isTileFault(error)) throw error;
    walker.landingTick = NONE;
    if (walker.mode >= MOVING) endOrder(state, walker, "unreachable", error);
  }
}

function moveGhosts(state: State): void {
  const { ghosts } = state;
  let kept = 0;
  for (let i = 0; i < ghosts.length; i++) {
    const walker = ghosts[i];
    if (isActive(walker)) {
      act(state, walker, takeTurn);
      if (kept !== i) ghosts[kept] = walker;
      kept++;
    } else walker.isListed = false;
  }
  if (kept < ghosts.length) ghosts.length = kept;
}

function moveCrowd(state: State): void {
  const { crowd } = state;
  sortByRank(crowd);
  let hasSettlers = false;
  for (let i = 0; i < crowd.length; i++) {
    act(state, crowd[i], takeTurn);
    hasSettlers ||= crowd[i].mode === SETTLING;
  }
  if (!hasSettlers) return;
  for (const walker of crowd) {
    if (walker.mode === SETTLING) act(state, walker, leavePassage);
    if (walker.mode === MOVING && walker.rally !== null) announceApproach(state, walker, walker.rally);
  }
  for (const walker of crowd) if (walker.mode === SETTLING) reportIfUndisturbed(state, walker);
}

/**
 * Drops those that rest, and sorts the others by insertion, since their order changes little from tick to tick. A rank
 * is when the walker would have arrived had it been ordered from where it is now, so old orders cannot starve.
 */
function sortByRank(crowd: Walker[]): void {
  let shiftsLeft = MAX_SHIFTS * crowd.length;
  let kept = 0;
  for (let i = 0; i < crowd.length; i++) {
    const walker = crowd[i];
    if (!isActive(walker)) {
      walker.isListed = false;
      continue;
    }
    const toGo = floorDiv(unitsLeft(walker) * SUBUNITS * RANKS_A_TICK, walker.speed || 1);
    walker.rank = walker.orderTick * RANKS_A_TICK + toGo + walker.handicap;
    let at = kept++;
    for (; at > 0 && compareRanks(crowd[at - 1], walker) > 0 && --shiftsLeft >= 0; at--) crowd[at] = crowd[at - 1];
    if (at !== i) crowd[at] = walker;
  }
  if (kept < crowd.length) crowd.length = kept;
  if (shiftsLeft < 0) crowd.sort(compareRanks);
}

function takeTurn(state: State, walker: Walker): void {
  const { tick } = state;
  if (walker.landingTick !== NONE) cross(state, walker);
  else if (walker.displacedTick !== NONE) waitToReturn(state, walker);
  else if (walker.isReturning && isLateBack(state, walker)) endOrder(state, walker, "blocked");
  else if (!isWalking(walker)) {
    // Waiting for a plan does not count against its patience.
    walker.progressTick = Math.min(tick, walker.progressTick + 1);
    walker.hopeTick = Math.min(tick, walker.hopeTick + 1);
  } else {
    if (walker.rethinkTick !== NONE && tick >= walker.rethinkTick) requestPlan(state, walker);
    if (walker.speed === 0) watchProgress(state, walker, null);
    else if (walker.avoids) walkInCrowd(state, walker);
    else {
      walker.hopeTick = walker.progressTick = tick;
      for (let left = walker.speed; left > 0; ) left = walk(state, walker, left);
    }
  }
}

function walkInCrowd(state: State, walker: Walker): void {
  let blocker: Walker | null = null;
  if (walker.turnTick !== state.tick) {
    const looksAhead = walker.strayed > 0 && (state.tick + walker.id) % CUT_INTERVAL === 0;
    if (looksAhead && cutCorner(state.areaOf(walker), walker)) startSegment(walker);
    blocker = takeCrowdTurn(state, walker);
  }
  if (hasRoute(walker)) watchProgress(state, walker, blocker);
}
