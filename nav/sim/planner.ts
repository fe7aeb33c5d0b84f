// Spends each tick's work budget on the planning queue. A walker stands still while its own search is under way.
import { isLineFree } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import type { Leg } from "../federation/journey.ts";
import { JourneySearch } from "../federation/journey-search.ts";
import { isTileFault } from "../federation/tile-fault.ts";
import type { Place, Profile, World } from "../federation/world.ts";
import { ceilDiv, floorDiv } from "../math/integer.ts";
import type { WorldPoint } from "./commands.ts";
import { detourObstacles } from "./detours.ts";
import { shareLeg } from "./group-route.ts";
import { endOrder, targetOf } from "./orders.ts";
import { type Lane, MAX_DELAY } from "./plan-queue.ts";
import { joinRally, leaveRally } from "./rally.ts";
import { isTooFarBack } from "./returning.ts";
import { adoptLeg } from "./route.ts";
import { goalOf, placeOf, type State, setGoal } from "./state.ts";
import { byId, NONE, unitsLeft, type Walker } from "./walker.ts";

/** The first allowance is this share of the budget, and each later one is GROWTH times the last. */
const FIRST_SHARE = 8;
const GROWTH = 4;
export const MAX_ATTEMPTS = 12;
/** What a plan costs besides its search. */
const PLAN_WORK = 40;
/** Searches that are cut short this often may overdraw the budget, twice as far each time. */
const FREE_RESTARTS = 2;
/** How far off, in spans, another walker may be to share the news that a target is unreachable. */
const SIGHT_SPANS = 16;
/** How far, in units, an obstructed target may be from the free position that takes its place. */
const MAX_TARGET_RANGE = 1 << 20;

export function planPaths(state: State): void {
  const { quick, slow } = state.queue;
  const budget = state.settings.workPerTick;
  state.queue.seatNewcomers();
  const isSlowBusy = slow.walker !== null || slow.peek() !== null;
  const quickWork = runLane(state, quick, isSlowBusy ? ceilDiv(budget, 2) : budget);
  state.lastWork = quickWork + runLane(state, slow, Math.max(budget - quickWork, isSlowBusy ? ceilDiv(budget, 4) : 0));
}

function runLane(state: State, lane: Lane, share: number): number {
  const repaid = Math.max(0, Math.min(lane.debt, share));
  lane.debt -= repaid;
  const budget = share - repaid;
  let spent = 0;
  while (spent < budget) {
    const walker = lane.walker ?? lane.peek();
    if (walker === null) break;
    const overdraft = budget * ((1 << Math.min(20, Math.max(0, walker.restarts - FREE_RESTARTS))) - 1);
    const before = meter.work;
    try {
      if (lane.search === null) begin(state, lane, walker);
      spent += PLAN_WORK + meter.work - before;
      if (lane.search !== null) spent += proceed(state, walker, lane.search, Math.max(1, budget + overdraft - spent));
    } catch (error) {
      if (!isTileFault(error)) throw error;
      spent += PLAN_WORK;
      endOrder(state, walker, "unreachable", error);
    }
    if (overdraft > 0 && spent > budget) lane.debt += spent - budget;
    if (lane.walker !== null) break;
  }
  return spent;
}

/** The closest free position, looking near before far. */
export function closestFreePlace(world: World, profile: Profile, { x, y, z }: WorldPoint): Place | null {
  for (let range = 4 * (profile.shape.maxX - profile.shape.minX); ; range *= 8) {
    const place = world.closestFree(profile, x, y, z, Math.min(range, MAX_TARGET_RANGE));
    if (place !== null || range >= MAX_TARGET_RANGE) return place;
  }
}

function begin(state: State, lane: Lane, walker: Walker): void {
  const goal = closestFreePlace(state.world, walker.profile, targetOf(walker));
  if (goal === null) endOrder(state, walker, "unreachable");
  else {
    setGoal(walker, goal);
    if (!walker.hasTargetZ) fixFloor(state, walker, goal);
    if (walker.attempts > 0) state.queue.round = Math.max(state.queue.round, walker.turn);
    lane.begin(walker, newSearch(state, walker));
  }
}

/** Walkers that set off from different heights for one point on one floor must end up in one rally. */
function fixFloor(state: State, walker: Walker, goal: Place): void {
  const { world } = state;
  const { targetX, targetY, targetZ, group } = walker;
  const isOnTarget = world.originX(goal.tile) + goal.x === targetX && world.originY(goal.tile) + goal.y === targetY;
  const z = world.heightAt(isOnTarget ? goal : (world.locate(targetX, targetY, targetZ) ?? goal));
  if (z === targetZ) return;
  leaveRally(state, walker);
  walker.targetZ = z;
  walker.group = group;
  joinRally(state, walker);
}

export function newSearch(state: State, walker: Walker): JourneySearch {
  const { world } = state;
  return new JourneySearch(world, walker.profile, placeOf(walker), goalOf(walker), detourObstacles(state, walker));
}

/** Returns the work done. */
function proceed(state: State, walker: Walker, search: JourneySearch, budget: number): number {
  const { queue, tick } = state;
  const { workPerTick } = state.settings;
  const before = search.work;
  for (;;) {
    const allowance = allowanceOf(walker, workPerTick);
    if (search.run(Math.min(before + budget, allowance) - search.work) !== "running") break;
    if (search.work < allowance) return search.work - before;
    if (walker.attempts === 0 || queue.slow.byDestination.size > 1) break;
    walker.attempts++;
  }
  const { status, work, leg } = search;
  const concluding = meter.work;
  walker.due = Math.min(tick + MAX_DELAY, Math.max(walker.due, tick) + floorDiv(work * queue.length, workPerTick));
  queue.leave(walker);
  if (status === "running") {
    walker.attempts++;
    queue.join(walker, tick);
    queue.seatNewcomers();
  } else if (leg !== null) adoptPlan(state, walker, leg);
  else if (walker.detours.length > 0) endOrder(state, walker, "blocked");
  else for (const each of [walker, ...cutOffWith(state, walker)]) endOrder(state, each, "unreachable");
  return work - before + meter.work - concluding;
}

function allowanceOf({ attempts }: Walker, workPerTick: number): number {
  let allowance = ceilDiv(workPerTick, FIRST_SHARE);
  for (let i = 0; i < attempts; i++) allowance *= GROWTH;
  return attempts === MAX_ATTEMPTS ? Number.MAX_SAFE_INTEGER : allowance;
}

function adoptPlan(state: State, walker: Walker, leg: Leg): void {
  const leftBefore = unitsLeft(walker);
  adoptLeg(state, walker, leg);
  notePlanned(state, walker);
  // A longer way is no setback, and a shorter one is no progress.
  const longer = unitsLeft(walker) - leftBefore;
  if (walker.leastLeft !== NONE) walker.leastLeft = Math.max(0, walker.leastLeft + longer);
  walker.record = Math.max(0, walker.record + longer);
  if (walker.group > 0 && walker.detours.length === 0) shareLeg(state, walker, leg);
  if (walker.isReturning && isTooFarBack(walker)) endOrder(state, walker, "unreachable");
}

/** Those in the slow lane that need no search of their own: they have its target, and it could walk to where they are. */
function cutOffWith(state: State, walker: Walker): Walker[] {
  const { tile, profile, targetX, targetY, targetZ } = walker;
  const isAlike = (other: Walker): boolean =>
    other.tile === tile &&
    other.profile === profile &&
    other.targetX === targetX &&
    other.targetY === targetY &&
    other.targetZ === targetZ;
  let others = [...(state.queue.slow.byDestination.get(walker.destination) ?? [])].filter(isAlike).sort(byId);
  const { space } = state.areaOf(walker);
  const limit = meter.work + ceilDiv(state.settings.workPerTick, 2);
  const range = SIGHT_SPANS * (walker.body.span >> 8);
  const reached = [walker];
  for (let i = 0; i < reached.length && meter.work < limit; i++) {
    const from = reached[i];
    meter.work += others.length >> 3;
    others = others.filter((other) => {
      const isNear = Math.abs(other.x - from.x) <= range && Math.abs(other.y - from.y) <= range;
      if (!isNear || !isLineFree(space, from, other)) return true;
      reached.push(other);
      return false;
    });
  }
  return reached.slice(1);
}

export function notePlanned(state: State, walker: Walker): void {
  walker.attempts = walker.restarts = 0;
  walker.plannedTick = state.tick;
  walker.rethinkTick = NONE;
  state.markChanged(walker);
}

/** The world has changed under the lane's search, which must start again. */
export function interrupt(lane: Lane): void {
  if (lane.walker === null) return;
  lane.walker.restarts++;
  lane.end();
}
