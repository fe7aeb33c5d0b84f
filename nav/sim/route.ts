// Giving a walker a route, and keeping it attached to one when it is turned aside.
import { firstObstacleOnLine, obstaclesAt } from "../collision/space.ts";
import { journeyLength, type Leg } from "../federation/journey.ts";
import type { Area } from "../federation/world.ts";
import type { Position } from "../ground/ground.ts";
import { MAX_INT32, SUBUNITS } from "../math/units.ts";
import { forgetClearance, lengthOf, sees, spaceAround, startSegment } from "./rail.ts";
import type { State } from "./state.ts";
import { STRIDE, type Walker } from "./walker.ts";

/** A corner that is further off than this, in spans, is not worth a long line test yet. */
const CUT_SPANS = 16;

export function clearRoute(walker: Walker): void {
  walker.route.length = 0;
  walker.journey.length = 0;
  walker.spanX = walker.spanY = walker.startX = walker.startY = walker.length = walker.walked = walker.beyond = 0;
  walker.hasLink = walker.link = walker.covers = walker.strayed = 0;
}

/** The leg must begin where the walker is, though perhaps in another tile. */
export function adoptLeg(state: State, walker: Walker, leg: Leg): void {
  const area = state.setPlace(walker, { ...leg.points[0], tile: leg.tile });
  setRoute(
    area,
    walker,
    leg.points.slice(1),
    leg.journey.length === 0 ? 0 : journeyLength(state.world, leg.journey, leg),
  );
  walker.journey = [...leg.journey];
  walker.hasLink = leg.link === null ? 0 : 1;
  walker.link = leg.link?.id ?? 0;
}

/** `later` is the number of units that are left after the last waypoint. */
export function setRoute(area: Area, walker: Walker, waypoints: readonly Position[], later: number): void {
  clearRoute(walker);
  const route: number[] = [];
  for (let i = waypoints.length - 1; i >= 0; i--) route.push(waypoints[i].x, waypoints[i].y, waypoints[i].cell);
  // The point to draw has run ahead through a gap of no width, and must come back the way that it went.
  const isAhead = Math.abs(walker.precisionX) > SUBUNITS || Math.abs(walker.precisionY) > SUBUNITS;
  if (isAhead || route.length === 0) route.push(walker.x, walker.y, walker.cell);
  let beyond = later;
  for (let at = STRIDE; at < route.length; at += STRIDE) beyond += unitsBetween(route, at);
  walker.route = route;
  walker.beyond = Math.min(beyond, MAX_INT32);
  walker.covers = obstaclesAt(area.space, walker).length;
  startSegment(walker);
}

/** From the waypoint at `at` to the one after it. */
function unitsBetween(route: readonly number[], at: number): number {
  const after = at - STRIDE;
  return lengthOf((route[after] - route[at]) * SUBUNITS, (route[after + 1] - route[at + 1]) * SUBUNITS) >> 8;
}

/** Drops the next waypoint if the one after it is in sight. The caller starts the new segment. */
export function cutCorner(area: Area, walker: Walker): boolean {
  const { route } = walker;
  const after = route.length - 2 * STRIDE;
  if (after < 0) return false;
  const range = CUT_SPANS * (walker.body.span >> 8);
  // A route round agents was planned with more in mind than a line test knows.
  const mayCut = walker.detours.length === 0 || walker.strayed > 1;
  const isNear =
    Math.max(Math.abs(route[after + STRIDE] - walker.x), Math.abs(route[after + STRIDE + 1] - walker.y)) <= range;
  if (!mayCut || !isNear || !sees(area, walker, route[after], route[after + 1], route[after + 2])) return false;
  walker.beyond -= unitsBetween(route, after + STRIDE);
  for (let i = 0; i < STRIDE; i++) route.pop();
  if (walker.strayed > 1) walker.strayed--;
  return true;
}

/**
 * After a step aside from (x, y) of `cell`: if the next waypoint is now out of sight, the way leads back through there.
 * Returns false if it was not in sight from there either, as may be where a segment grazes corners on both sides.
 */
export function rejoin(area: Area, walker: Walker, x: number, y: number, cell: number): boolean {
  const { route } = walker;
  const next = route.length - STRIDE;
  walker.strayed ||= 1;
  const hasMoved = x !== walker.x || y !== walker.y;
  if (hasMoved && !cutCorner(area, walker) && !sees(area, walker, route[next], route[next + 1], route[next + 2])) {
    if (!sees(area, { x, y, cell }, route[next], route[next + 1], route[next + 2])) return false;
    route.push(x, y, cell);
    walker.beyond += unitsBetween(route, next + STRIDE);
    walker.strayed++;
  }
  startSegment(walker);
  return true;
}

/** Whether what is left of the leg is clear of obstacles, but for those that the walker is inside. */
export function recheckRoute(area: Area, walker: Walker): boolean {
  const { route } = walker;
  forgetClearance(walker);
  walker.covers = obstaclesAt(area.space, walker).length;
  const space = spaceAround(area, walker);
  let { x, y, cell } = walker;
  for (let at = route.length - STRIDE; at >= 0; at -= STRIDE) {
    if (firstObstacleOnLine(space, cell, x, y, route[at], route[at + 1]) !== null) return false;
    x = route[at];
    y = route[at + 1];
    cell = route[at + 2];
  }
  const isLastLeg = walker.journey.length === 0;
  return !isLastLeg || space === area.space || firstObstacleOnLine(area.space, cell, x, y, x, y) === null;
}
