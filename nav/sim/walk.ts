// Moving one walker, along its route or off it, and what happens at the end of a leg.
import { obstaclesAt } from "../collision/space.ts";
import { canHandOver, nextLeg } from "../federation/journey.ts";
import type { Area } from "../federation/world.ts";
import { isWithin } from "../math/bounds.ts";
import type { Footing } from "../motion/footing.ts";
import { finishAtGoal } from "./group-route.ts";
import { copyFooting } from "./heading.ts";
import { endOrder, replan, requestPlan, settle } from "./orders.ts";
import { advance, UNDER_WAY } from "./rail.ts";
import { adoptLeg, clearRoute, recheckRoute, rejoin } from "./route.ts";
import { isAtGoal, placeOf, type State } from "./state.ts";
import { FOLLOWING, NONE, STRIDE, type Walker } from "./walker.ts";

/** With this many waypoints that only lead back to its route, a walker asks for a new one. */
const MAX_WAYS_BACK = 3;

/** Returns the distance that is left to walk in this tick, which is 0 unless a new leg has begun. */
export function walk(state: State, walker: Walker, distance: number): number {
  const area = state.areaOf(walker);
  const left = advance(area, walker, distance);
  state.noteMoved(walker, area);
  if (left !== UNDER_WAY) return endLeg(state, walker) ? left : 0;
  if (walker.covers > 0) checkCovers(state, area, walker);
  return 0;
}

/** Once it is clear of an obstacle, that one counts again. */
function checkCovers(state: State, area: Area, walker: Walker): void {
  if (obstaclesAt(area.space, walker).length !== walker.covers && !recheckRoute(area, walker)) replan(state, walker);
}

/** Returns whether another leg follows at once. */
function endLeg(state: State, walker: Walker): boolean {
  if (walker.hasLink && walker.isReturning) endOrder(state, walker, "unreachable");
  else if (walker.hasLink) beginCrossing(state, walker);
  else if (walker.journey.length > 0) return beginNextLeg(state, walker);
  else if (walker.mode === FOLLOWING) clearRoute(walker);
  else if (isAtGoal(state, walker)) settle(state, walker);
  else replan(state, walker);
  return false;
}

export function beginNextLeg(state: State, walker: Walker): boolean {
  const leg = nextLeg(state.world, walker.profile, walker.journey, placeOf(walker));
  if (leg === null) {
    replan(state, walker);
    return false;
  }
  adoptLeg(state, walker, leg);
  if (walker.group > 0) finishAtGoal(state, walker);
  walker.leastLeft = NONE;
  return true;
}

function beginCrossing(state: State, walker: Walker): void {
  const link = state.world.links.get(walker.link);
  if (link === undefined) {
    replan(state, walker);
    return;
  }
  state.queue.leave(walker);
  walker.attempts = 0;
  walker.landingTick = state.tick + (state.links.get(link.id)?.ticks ?? 1);
  walker.exitTile = link.exit.tile;
  walker.exitX = link.exit.x;
  walker.exitY = link.exit.y;
  walker.exitCell = link.exit.cell;
  state.events.push({ type: "linkReached", id: walker.id, link: link.id });
}

/** Steps off the route, to a footing that is known to be in sight. */
export function stepAside(state: State, area: Area, walker: Walker, end: Footing): void {
  const { x, y, cell: lastCell } = walker;
  copyFooting(end, walker);
  state.noteMoved(walker, area);
  if (walker.route.length === 0) {
    keepInTile(state, area, walker);
    return;
  }
  if (!rejoin(area, walker, x, y, lastCell)) {
    replan(state, walker);
    return;
  }
  if (walker.strayed > MAX_WAYS_BACK) requestPlan(state, walker);
  if (walker.covers > 0) checkCovers(state, area, walker);
  const isNearHandOver = walker.route.length === STRIDE && !walker.hasLink && walker.journey.length > 0;
  if (isNearHandOver && canHandOver(state.world, walker.profile, walker.journey, placeOf(walker))) {
    beginNextLeg(state, walker);
  }
}

/** A walker with no route belongs to the tile that handles its position. */
export function keepInTile(state: State, area: Area, walker: Walker): void {
  if (!isWithin(area.handled, walker.x, walker.y)) state.setPlace(walker, state.world.settle(placeOf(walker)));
}

/** The edge of a leg's tile must not act as a wall, so a walker that may be pushed over it gives up the leg. */
export function leaveTileEdge(state: State, walker: Walker, stride: number): void {
  const area = state.areaOf(walker);
  const { bounds, handled } = area;
  const { x, y } = walker;
  if (bounds === null || isWithin(handled, x, y)) return;
  if (Math.min(x - bounds.minX, bounds.maxX - x, y - bounds.minY, bounds.maxY - y) > (stride >> 8) + 1) return;
  if (walker.route.length > 0) replan(state, walker);
  keepInTile(state, area, walker);
}
