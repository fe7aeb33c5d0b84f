// Following is a move to where the other agent was, made again once that has drifted by a good share of what is left.

import { NavError } from "../math/nav-error.ts";
import { SUBUNITS } from "../math/units.ts";
import { beginOrder, endOrder, requestPlan, setTarget } from "./orders.ts";
import type { State } from "./state.ts";
import { byId, FOLLOWING, hasRoute, NONE, unitsLeft, type Walker } from "./walker.ts";

/** The fewest ticks from one of a follower's plans to the next. */
const MIN_INTERVAL = 4;
/** A follower plans again when the drift passes this share of the way that is left. */
const DRIFT_SHARE = 4;

/** Without a distance, or with one at which two avoiding walkers would touch, it keeps just clear of the other. */
export function beginFollowing(state: State, walker: Walker, followed: Walker, distance: number | undefined): void {
  if (followed === walker)
    throw new NavError("follows-itself", `agent ${walker.id} cannot follow itself`, { id: walker.id });
  const clear = ((walker.body.reach + followed.body.reach) * 3) >> 9;
  const isUnderWay = walker.mode === FOLLOWING && walker.followed === followed.id;
  walker.followDistance = Math.max(distance ?? clear, walker.avoids && followed.avoids ? clear : 0);
  if (isUnderWay) return;
  beginOrder(state, walker, FOLLOWING);
  walker.followed = followed.id;
  state.followers.add(walker);
  aimAt(walker, followed);
  requestPlan(state, walker);
}

function aimAt(walker: Walker, followed: Walker): void {
  setTarget(walker, { x: followed.originX + followed.x, y: followed.originY + followed.y, z: followed.z });
}

export function updateFollowers(state: State): void {
  for (const walker of state.followers) {
    const followed = state.walkers.get(walker.followed);
    if (followed === undefined) continue;
    const dx = followed.originX + followed.x - walker.targetX;
    const dy = followed.originY + followed.y - walker.targetY;
    const drift = Math.max(Math.abs(dx), Math.abs(dy), Math.abs(followed.z - walker.targetZ));
    const left = unitsLeft(walker);
    const isAtEnd = walker.route.length === 0 && walker.ticket === 0;
    const offGoal = isAtEnd ? Math.abs(walker.goalX - walker.x) + Math.abs(walker.goalY - walker.y) : 0;
    const wasPushed = walker.goalTile === walker.tile && offGoal > 0;
    walker.isCloseEnough = !wasPushed && left + drift <= walker.followDistance ? 1 : 0;
    if (walker.isCloseEnough || isAtEnd) walker.progressTick = walker.hopeTick = state.tick;
    if (walker.isCloseEnough || walker.ticket !== 0 || walker.landingTick !== NONE) continue;
    if (state.tick - walker.plannedTick < MIN_INTERVAL) continue;
    if (isAtEnd ? drift > 0 || wasPushed : drift * DRIFT_SHARE > left && 2 * drift * SUBUNITS > walker.body.span) {
      aimAt(walker, followed);
      walker.detours.length = walker.replans = 0;
      requestPlan(state, walker);
    }
  }
}

export function releaseFollowers(state: State, followed: Walker): void {
  const followers = [...state.followers].filter((walker) => walker.followed === followed.id);
  for (const walker of followers.sort(byId)) endOrder(state, walker, "unreachable");
}

/** A follower stops behind others that have caught up with the same agent, rather than push through them. */
export function waitsBehind(walker: Walker, other: Walker): boolean {
  if (walker.mode !== FOLLOWING) return false;
  return (
    other.id === walker.followed ||
    (other.mode === FOLLOWING && other.followed === walker.followed && other.isCloseEnough === 1)
  );
}

/** Whether it has a route, and nothing keeps it from walking that now. */
export function isWalking(walker: Walker): boolean {
  return hasRoute(walker) && !walker.isSearching && !(walker.mode === FOLLOWING && walker.isCloseEnough);
}
