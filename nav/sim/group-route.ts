// A group shares its planning: the first member's route is offered to the others that are still waiting. Each joins it
// where it can see it, and leaves it where it can see its own place. One that cannot join plans for itself, and offers
// that route in turn.
import { isLineFree, isPointFree } from "../collision/space.ts";
import type { Leg } from "../federation/journey.ts";
import { unlessTileFault } from "../federation/tile-fault.ts";
import type { Area } from "../federation/world.ts";
import type { Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { ceilSqrt } from "../math/integer.ts";
import { targetOf } from "./orders.ts";
import { notePlanned } from "./planner.ts";
import { sees } from "./rail.ts";
import { adoptLeg, setRoute } from "./route.ts";
import { goalOf, placeOf, type State, setGoal } from "./state.ts";
import { NONE, STRIDE, type Walker } from "./walker.ts";

/** How many waypoints at each end of a route are tried. */
const WAYPOINTS_TRIED = 3;
/** Members further apart than this many spans, and twice the group's own width, may have better ways of their own. */
const SHARING_SPANS = 8;

export function shareLeg(state: State, leader: Walker, leg: Leg): void {
  const members = state.groups.get(leader.group);
  if (members === undefined || leader.covers > 0) return;
  const area = state.areaOf(leader);
  const range = (leader.body.span >> 8) * (SHARING_SPANS + 2 * ceilSqrt(members.size));
  for (const walker of members) {
    const isWaiting = walker.ticket !== 0 && !walker.isSearching && walker.route.length === 0;
    if (!isWaiting || walker.profile !== leader.profile || walker.tile !== leg.tile || walker.detours.length > 0)
      continue;
    if (Math.abs(walker.x - leader.x) > range || Math.abs(walker.y - leader.y) > range) continue;
    unlessTileFault(() => join(state, area, walker, leg));
  }
}

function join(state: State, area: Area, walker: Walker, leg: Leg): void {
  const { x, y, z } = targetOf(walker);
  const goal = state.world.locate(x, y, z);
  if (goal === null || !isPointFree(state.world.area(goal.tile, walker.profile).space, goal)) return;
  const { points } = leg;
  let first = Math.min(WAYPOINTS_TRIED, points.length - 1);
  while (first >= 0 && !sees(area, walker, points[first].x, points[first].y, points[first].cell)) first--;
  if (first < 0) return;
  state.queue.leave(walker);
  setGoal(walker, goal);
  adoptLeg(state, walker, { ...leg, points: [placeOf(walker), ...points.slice(first)] });
  notePlanned(state, walker);
  finishAtGoal(state, walker);
}

/** Bends the end of a borrowed last leg to the walker's own goal. If that is out of sight, it plans the rest from the end. */
export function finishAtGoal(state: State, walker: Walker): void {
  if (walker.journey.length > 0 || walker.hasLink || walker.goalTile === NONE) return;
  const goal = walker.goalTile === walker.tile ? goalOf(walker) : state.world.translate(goalOf(walker), walker.tile);
  const area = state.areaOf(walker);
  if (goal === null || !isWithin(area.bounds, goal.x, goal.y)) return;
  const { route } = walker;
  const points: Position[] = [walker];
  for (let at = route.length - STRIDE; at >= 0; at -= STRIDE)
    points.push({ x: route[at], y: route[at + 1], cell: route[at + 2] });
  for (let last = Math.max(0, points.length - 1 - WAYPOINTS_TRIED); last < points.length; last++) {
    if (!isLineFree(area.space, points[last], goal)) continue;
    setRoute(area, walker, [...points.slice(1, last + 1), goal], 0);
    return;
  }
}
