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
import { cutCorner } from "./route.ts";
import { slideWalker } from "./sliding.ts";
import type { State } from "./state.ts";
import { walk } from "./walk.ts";
import { byId, isActive, MOVING, NONE, SETTLING, unitsLeft, type Walker } from "./walker.ts";

/** Ranks are in sixteenths of a tick. */
const RANKS_A_TICK = 16;
/** A walker that has strayed looks for a short cut once in so many ticks. */
const CUT_INTERVAL = 4;
/** Sorting by insertion gives way to a general sort after this many moves for each walker. */
const MAX_SHIFTS = 8;

export function moveWalkers(state: State): void {
  const { events, ghosts, crowd } = state;
  const firstEvent = events.length;
  if (state.sliders.size > 0) {
    for (const walker of [...state.sliders].sort(byId)) act(state, walker, slideWalker);
    state.sliders.clear();
  }
  dropResting(ghosts);
  for (let i = 0; i < ghosts.length; i++) act(state, ghosts[i], takeTurn);
  dropResting(crowd);
  sortByRank(crowd);
  for (let i = 0; i < crowd.length; i++) act(state, crowd[i], takeTurn);
  for (let i = 0; i < crowd.length; i++) if (crowd[i].mode === SETTLING) act(state, crowd[i], leavePassage);
  for (let i = 0; i < crowd.length; i++) if (crowd[i].mode === SETTLING) reportIfUndisturbed(state, crowd[i]);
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

function dropResting(walkers: Walker[]): void {
  let kept = 0;
  for (let i = 0; i < walkers.length; i++) {
    const walker = walkers[i];
    if (isActive(walker)) walkers[kept++] = walker;
    else walker.derived.isListed = false;
  }
  if (kept < walkers.length) walkers.length = kept;
}

/** The rank is when a walker would have arrived, had it set out from here when ordered: old orders cannot starve. */
function sortByRank(crowd: Walker[]): void {
  for (let i = 0; i < crowd.length; i++) {
    const walker = crowd[i];
    const toGo = floorDiv(unitsLeft(walker) * SUBUNITS * RANKS_A_TICK, walker.speed || 1);
    walker.derived.rank = walker.orderTick * RANKS_A_TICK + toGo + walker.handicap;
  }
  // The order changes little from tick to tick.
  let shiftsLeft = MAX_SHIFTS * crowd.length;
  for (let i = 1; i < crowd.length && shiftsLeft >= 0; i++) {
    const walker = crowd[i];
    let at = i;
    for (; at > 0 && compareRanks(crowd[at - 1], walker) > 0; at--) crowd[at] = crowd[at - 1];
    crowd[at] = walker;
    shiftsLeft -= i - at;
  }
  if (shiftsLeft < 0) crowd.sort(compareRanks);
}

function takeTurn(state: State, walker: Walker): void {
  const { tick } = state;
  if (walker.rally !== null && walker.mode === MOVING) announceApproach(state, walker, walker.rally);
  if (walker.landingTick !== NONE) cross(state, walker);
  else if (!isWalking(walker)) {
    if (walker.ticket !== 0 && walker.route.length === 0) walker.progressTick = walker.hopeTick = tick;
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
  if (walker.route.length > 0) watchProgress(state, walker, blocker);
}
