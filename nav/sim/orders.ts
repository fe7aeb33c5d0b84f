// How an order begins and ends. Every way out of a move goes through `endOrder`, so it ends exactly once.
import type { NavError } from "../math/nav-error.ts";
import type { WorldPoint } from "./commands.ts";
import { joinRally, leaveRally, recountRally } from "./rally.ts";
import { clearRoute } from "./route.ts";
import type { State } from "./state.ts";
import { IDLE, MOVING, NONE, SETTLING, type Walker } from "./walker.ts";

/** How often a walker sets off back to its place, each time that an order has moved it off. */
export const MAX_RETURNS = 6;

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
  walker.goalTile = walker.leastLeft = walker.rethinkTick = walker.returnsLeft = walker.displacedTick = NONE;
  walker.orderTick = walker.progressTick = walker.hopeTick = state.tick;
  walker.grace =
    walker.isQueueing =
    walker.replans =
    walker.handicap =
    walker.slideX =
    walker.slideY =
    walker.isCloseEnough =
    walker.isReturning =
      0;
  setMode(state, walker, mode);
}

export function setTarget(walker: Walker, { x, y, z }: WorldPoint): void {
  walker.targetX = x;
  walker.targetY = y;
  walker.targetZ = z ?? walker.z;
  walker.hasTargetZ = z === undefined ? 0 : 1;
}

export function targetOf(walker: Walker): WorldPoint {
  return { x: walker.targetX, y: walker.targetY, z: walker.targetZ };
}

/** `group` is 0 for a plain move. Repeating a move that is under way changes nothing. */
export function beginMove(state: State, walker: Walker, target: WorldPoint, group: number): void {
  const { targetX: x, targetY: y } = walker;
  const z = walker.hasTargetZ ? walker.targetZ : undefined;
  const isUnderWay = (walker.mode === MOVING || walker.mode === SETTLING) && !walker.isReturning;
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

type Outcome = "arrived" | "unreachable" | "blocked";

export function endOrder(state: State, walker: Walker, type: Outcome, fault?: NavError): void {
  dropPlan(state, walker);
  walker.detours.length = 0;
  state.followers.delete(walker);
  if (type !== "arrived") leaveRally(state, walker);
  setMode(state, walker, IDLE);
  if (walker.isReturning) {
    endReturn(state, walker, type);
    return;
  }
  if (type === "arrived" && walker.avoids) walker.returnsLeft = MAX_RETURNS;
  const { id } = walker;
  state.events.push(fault === undefined ? { type, id } : { type, id, code: fault.code, reason: fault.message });
}

function endReturn(state: State, walker: Walker, type: Outcome): void {
  walker.isReturning = 0;
  if (type === "unreachable") walker.returnsLeft = NONE;
  else if (type === "blocked" && walker.returnsLeft > 0) walker.displacedTick = state.tick;
  else if (type === "arrived") {
    walker.group = 0;
    joinRally(state, walker);
  }
}

/** The walker is as near to its goal as it will get. In a rally it reports once the others no longer need to pass. */
export function settle(state: State, walker: Walker): void {
  if (walker.rally === null || walker.rally.walking <= 1) endOrder(state, walker, "arrived");
  else {
    dropPlan(state, walker);
    setMode(state, walker, SETTLING);
  }
}
