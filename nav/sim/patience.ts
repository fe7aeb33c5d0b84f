// Noticing that an avoiding walker is stuck. Waiting in a crowd that moves is not being stuck, so a walker shares the
// hope of whoever it waits for: only when nobody in a jam has got on for a while do its members replan, swap rights of
// way, and in the end give up. Winning back lost ground stops its own clock, but gives nobody hope.
import { floorDiv } from "../math/integer.ts";
import { mix32 } from "../math/random.ts";
import { compareRanks } from "./contacts.ts";
import { addDetours } from "./detours.ts";
import { endOrder, requestPlan, settle } from "./orders.ts";
import type { State } from "./state.ts";
import { beatOf, isActive, MOVING, NONE, unitsLeft, type Walker } from "./walker.ts";

/** A walker tries something new after this many beats without hope, and gives up after so many tries in a row. */
const BEATS_TO_RETRY = 3;
const TRIES_IN_A_ROW = 20;
const BEATS_TO_DRIVE = 4;
/** These end a move whose hopes are raised again and again. */
const TRIES_IN_ALL = 100;
const MAX_BEATS_WAITING = 5000;

export function watchProgress(state: State, walker: Walker, blocker: Walker | null): void {
  const { tick } = state;
  const left = unitsLeft(walker);
  if (walker.leastLeft === NONE) walker.leastLeft = walker.record = left;
  if (left < walker.leastLeft) {
    walker.leastLeft = left;
    walker.progressTick = tick;
    walker.grace++;
  }
  if (left < walker.record) {
    walker.record = left;
    shareHope(walker, tick);
  }
  if (blocker !== null && isActive(blocker)) shareHope(walker, blocker.hopeTick);
  if (walker.progressTick === tick) return;

  const period = BEATS_TO_RETRY * beatOf(walker);
  const waited = ticksWaited(state, walker);
  if (waited >= TRIES_IN_A_ROW * period || tick - walker.progressTick > MAX_BEATS_WAITING * beatOf(walker)) {
    giveUp(state, walker);
  } else if (waited > 0 && waited % period === 0) {
    if (++walker.replans > TRIES_IN_ALL) giveUp(state, walker);
    else retry(state, walker, blocker);
  }
}

function ticksWaited(state: State, walker: Walker): number {
  return state.tick - walker.hopeTick - walker.grace;
}

/** 0 while the walker has hope. Otherwise a seed for trying something new, which lasts until the next retry. */
export function shakeOf(state: State, walker: Walker): number {
  const tries = floorDiv(ticksWaited(state, walker), BEATS_TO_RETRY * beatOf(walker));
  return tries <= 0 ? 0 : 1 + (mix32(walker.hopeTick + mix32(tries)) >>> 4);
}

/** Each new try begins with half a beat of drawing back, which frees those that the walker has wedged in. */
export function drawsBack(state: State, walker: Walker): boolean {
  const period = BEATS_TO_RETRY * beatOf(walker);
  const waited = ticksWaited(state, walker);
  return waited > period && waited % period <= beatOf(walker) >> 1;
}

/** Whether the walker should drive others ahead of it. Once begun that goes on for a while, whatever the progress. */
export function drives(state: State, walker: Walker): boolean {
  const beat = beatOf(walker);
  if (ticksWaited(state, walker) > beat) walker.driveTick = state.tick + BEATS_TO_DRIVE * beat;
  return state.tick < walker.driveTick;
}

export function shareHope(walker: Walker, hopeTick: number): void {
  if (hopeTick <= walker.hopeTick) return;
  walker.hopeTick = hopeTick;
  walker.grace = 0;
}

function retry(state: State, walker: Walker, blocker: Walker | null): void {
  if (addDetours(state, walker) || walker.strayed > 0) requestPlan(state, walker);
  const hasRightOfWay = blocker !== null && blocker.mode === MOVING && compareRanks(walker, blocker) < 0;
  // A toss keeps two that are stuck on each other's account from both standing back.
  if (hasRightOfWay && mix32(walker.id ^ mix32(state.tick)) & 1) {
    walker.handicap += Math.max(0, blocker.rank - walker.rank) + 64 * beatOf(walker);
  }
}

function giveUp(state: State, walker: Walker): void {
  const isBeside = unitsLeft(walker) <= walker.body.span >> 8 && !walker.hasLink;
  if (walker.mode === MOVING && isBeside && walker.speed > 0) settle(state, walker);
  else endOrder(state, walker, "blocked");
}
