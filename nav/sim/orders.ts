// How an order begins and ends. Every way out of a move goes through `endOrder`, so it ends exactly once.
import type { NavError } from "../math/nav-error.ts";
import type { WorldPoint } from "./commands.ts";
import { joinRally, leaveRally, recountRally } from "./rally.ts";
import { clearRoute } from "./route.ts";
import type { State } from "./state.ts";
import { IDLE, MOVING, NONE, SETTLING, type Walker } from "./walker.ts";

export function setMode(state: State, walker: Walker, mode: number): void {
  recountRally(walker, -1);
  walker.mode = mode;
  recountRally(walker, 1);
  if (mode >= MOVING) state.activate(walker);
  state.markChanged(walker);
}

/** Forgets the plan, but not the order. */
export function dropPlan(state: State, walker: Walker): void {
  state.queue.leave(walker);
  clearRoute(walker);
  walker.attempts = walker.restarts = 0;
  walker.rethinkTick = NONE;
}

/** Overrides whatever the walker was doing, with no event. A crossing is seen through first. */
export function beginOrder(state: State, walker: Walker, mode: number): void {
  // One that is still waiting for its first try keeps its place, so orders in every tick cannot starve it.
  if (mode >= MOVING && walker.attempts === 0 && !walker.isSearching) clearRoute(walker);
  else dropPlan(state, walker);
  leaveRally(state, walker);
  state.followers.delete(walker);
  state.sliders.delete(walker);
  walker.detours.length = 0;
  walker.goalTile = walker.leastLeft = walker.rethinkTick = NONE;
  walker.orderTick = walker.progressTick = walker.hopeTick = state.tick;
  walker.grace =
    walker.isQueueing =
    walker.replans =
    walker.handicap =
    walker.slideX =
    walker.slideY =
    walker.isCloseEnough =
      0;
  setMode(state, walker, mode);
}

export function setTarget(walker: Walker, { x, y, z }: WorldPoint): void {
  walker.targetX = x;
  walker.targetY = y;
  walker.targetZ = z ?? 0;
  walker.hasTargetZ = z === undefined ? 0 : 1;
}

export function targetOf(walker: Walker): WorldPoint {
  const { targetX: x, targetY: y } = walker;
  return walker.hasTargetZ ? { x, y, z: walker.targetZ } : { x, y };
}

/** `group` is 0 for a plain move. Repeating a move that is under way changes nothing. */
export function beginMove(state: State, walker: Walker, target: WorldPoint, group: number): void {
  const { x, y, z } = targetOf(walker);
  const isUnderWay = walker.mode === MOVING || walker.mode === SETTLING;
  if (isUnderWay && group === 0 && walker.group === 0 && x === target.x && y === target.y && z === target.z) return;
  beginOrder(state, walker, MOVING);
  setTarget(walker, target);
  walker.group = group;
  joinRally(state, walker);
  requestPlan(state, walker);
}

/** The walker keeps to its route, if it has one, until the search begins. A crossing asks when it ends. */
export function requestPlan(state: State, walker: Walker): void {
  if (walker.landingTick !== NONE) return;
  state.queue.join(walker, state.tick);
  state.markChanged(walker);
}

/** The route is no good any more. */
export function replan(state: State, walker: Walker): void {
  clearRoute(walker);
  walker.leastLeft = NONE;
  requestPlan(state, walker);
}

export function endOrder(
  state: State,
  walker: Walker,
  type: "arrived" | "unreachable" | "blocked",
  fault?: NavError,
): void {
  dropPlan(state, walker);
  walker.detours.length = 0;
  state.followers.delete(walker);
  if (type !== "arrived") leaveRally(state, walker);
  setMode(state, walker, IDLE);
  const { id } = walker;
  state.events.push(fault === undefined ? { type, id } : { type, id, code: fault.code, reason: fault.message });
}

/** The walker is as near to its goal as it will get. In a rally it reports once the others no longer need to pass. */
export function settle(state: State, walker: Walker): void {
  if (walker.rally === null || walker.rally.walking <= 1) endOrder(state, walker, "arrived");
  else {
    dropPlan(state, walker);
    setMode(state, walker, SETTLING);
  }
}
