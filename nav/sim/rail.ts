// Walking along a route. Progress is kept in sub-units along the current segment, so slow walkers do not drift, and
// the integer position is a free lattice point beside the ideal one. Nothing here looks for
// obstacles ahead: a route is checked when it is made and whenever obstacles change.
import { firstObstacleOnLine, ignoring, isPointFree, obstaclesAt, type Space } from "../collision/space.ts";
import { isLineClearOfWalls } from "../collision/walls.ts";
import type { Area } from "../federation/world.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { ceilDiv, ceilSqrt, fineLength, floorMulDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { cellAtEndOfLine, drawAt, NearPoints, stepTo } from "../motion/footing.ts";
import { STRIDE, type Walker } from "./walker.ts";

/** A step in sub-units. */
export interface Step {
  x: number;
  y: number;
}

/** `advance` did not reach the end of the route. */
export const UNDER_WAY = -1;

/** In steps. A walker that was turned aside is likely to be so again, which would waste the survey. */
const SURVEY_AFTER_STRAYING = 2;
const SURVEY_RETRY = 16;

/** The farthest, in sub-units, that a nearest lattice point is from the true line on either axis. */
const ROUNDING = SUBUNITS / 2 + 2;

const MAX_EXACT_COMPONENT = 1 << 25;

/** The length of a vector in sub-units, rounded up. */
export function lengthOf(dx: number, dy: number): number {
  if (Math.abs(dx) < MAX_EXACT_COMPONENT && Math.abs(dy) < MAX_EXACT_COMPONENT) return ceilSqrt(dx * dx + dy * dy) | 0;
  return ceilDiv(fineLength(ceilDiv(Math.abs(dx), SUBUNITS), ceilDiv(Math.abs(dy), SUBUNITS)), 16) | 0;
}

/** The nearest whole unit. */
export function toUnits(subunits: number): number {
  return (subunits + SUBUNITS / 2) >> 8;
}

/** The walker's space without the obstacles that it is inside, which it may always leave. */
export function spaceAround(area: Area, position: Position): Space {
  return ignoring(area.space, obstaclesAt(area.space, position));
}

/** Whether the walker could go straight to (x, y) of `cell`. */
export function sees(area: Area, walker: Position, x: number, y: number, cell: number): boolean {
  const { space } = area;
  if (!isLineClearOfWalls(area.ground, space.shape, walker.cell, walker.x, walker.y, cell, x, y)) return false;
  return (
    firstObstacleOnLine(space, walker.cell, walker.x, walker.y, x, y) === null ||
    firstObstacleOnLine(spaceAround(area, walker), walker.cell, walker.x, walker.y, x, y) === null
  );
}

/** The cell that the walker would reach by going straight to (x, y), or NO_CELL if it cannot. */
export function cellReached(area: Area, walker: Position, x: number, y: number): number {
  if (!isWithin(area.bounds, x, y)) return NO_CELL;
  const cell = cellAtEndOfLine(area.ground, walker.cell, walker.x, walker.y, x, y);
  return cell !== NO_CELL && sees(area, walker, x, y, cell) ? cell : NO_CELL;
}

/** Begins a segment from exactly where the walker is to its next waypoint. */
export function startSegment(walker: Walker): void {
  const { route } = walker;
  const next = route.length - STRIDE;
  walker.startX = walker.x * SUBUNITS + walker.precisionX;
  walker.startY = walker.y * SUBUNITS + walker.precisionY;
  walker.spanX = route[next] * SUBUNITS - walker.startX;
  walker.spanY = route[next + 1] * SUBUNITS - walker.startY;
  walker.length = lengthOf(walker.spanX, walker.spanY);
  walker.walked = 0;
  forgetClearance(walker);
}

export function forgetClearance(walker: Walker): void {
  walker.clearance.forget();
  walker.clearUntil = 0;
  walker.surveyDelay = walker.strayed > 0 ? SURVEY_AFTER_STRAYING : 0;
}

/** Writes the step that `advance` would take. */
export function peek(walker: Walker, distance: number, step: Step): void {
  const { route } = walker;
  let { startX, startY, spanX, spanY, length } = walker;
  let walked = walker.walked + distance;
  for (let passed = 2 * STRIDE; walked >= length && passed <= route.length; passed += STRIDE) {
    walked -= length;
    startX += spanX;
    startY += spanY;
    spanX = route[route.length - passed] * SUBUNITS - startX;
    spanY = route[route.length - passed + 1] * SUBUNITS - startY;
    length = lengthOf(spanX, spanY);
  }
  step.x = along(startX, spanX, walked, length) - walker.x * SUBUNITS - walker.precisionX;
  step.y = along(startY, spanY, walked, length) - walker.y * SUBUNITS - walker.precisionY;
}

function along(start: number, span: number, walked: number, length: number): number {
  return walked >= length ? start + span : (start + floorMulDiv(span, walked, length)) | 0;
}

/** Walks on, round corners too. Returns UNDER_WAY, or the distance left over at the end of the route. */
export function advance(area: Area, walker: Walker, distance: number): number {
  let walked = walker.walked + distance;
  while (walked >= walker.length) {
    walked -= walker.length;
    if (!passWaypoint(walker)) return walked;
  }
  const fineX = along(walker.startX, walker.spanX, walked, walker.length);
  const fineY = along(walker.startY, walker.spanY, walked, walker.length);
  const x = toUnits(fineX);
  const y = toUnits(fineY);
  walker.walked = walked;
  if (x !== walker.x || y !== walker.y) {
    if (walked <= walker.clearUntil) stepTo(area.ground, walker, x, y);
    else moveBeside(area, walker, fineX, fineY);
  }
  drawAt(walker, fineX, fineY);
  return UNDER_WAY;
}

/** Returns whether there is another. */
function passWaypoint(walker: Walker): boolean {
  const { route } = walker;
  walker.cell = route.pop() as number;
  walker.y = route.pop() as number;
  walker.x = route.pop() as number;
  walker.precisionX = walker.precisionY = walker.length = walker.walked = 0;
  if (walker.strayed > 0) walker.strayed--;
  if (route.length === 0) return false;
  startSegment(walker);
  walker.beyond -= walker.length >> 8;
  return true;
}

const NO_RANK = -1;
const corners = new NearPoints();
const corner = { x: 0, y: 0, cell: 0 };

/**
 * Moves the integer position to the nearest lattice point round the ideal one that it can reach, and if possible to one
 * that sees the next waypoint. With none, as in a slanted gap of no width, it waits. The clearance only spares tests.
 */
function moveBeside(area: Area, walker: Walker, fineX: number, fineY: number): void {
  const { route, clearance } = walker;
  const next = route.length - STRIDE;
  const isBeside = Math.abs(walker.precisionX) <= SUBUNITS && Math.abs(walker.precisionY) <= SUBUNITS;
  if (isBeside && !clearance.isKnown && walker.surveyDelay-- <= 0) {
    walker.surveyDelay = SURVEY_RETRY;
    clearance.survey(area.space, walker.cell, walker.x, walker.y, route[next], route[next + 1]);
  }
  const isProven = isBeside && clearance.admits(walker.x, walker.y);
  let fallback = NO_RANK;
  corners.setAround(fineX, fineY);
  for (let rank = 0; rank < NearPoints.COUNT; rank++) {
    const x = corners.x(rank);
    const y = corners.y(rank);
    if (isProven && clearance.admits(x, y)) lookAhead(walker, fineX, fineY);
    else {
      corner.x = x;
      corner.y = y;
      corner.cell = cellReached(area, walker, x, y);
      if (corner.cell === NO_CELL) continue;
      if (fallback === NO_RANK) fallback = rank;
      if (walker.covers === 0 && !sees(area, corner, route[next], route[next + 1], route[next + 2])) continue;
    }
    stepTo(area.ground, walker, x, y);
    return;
  }
  if (fallback !== NO_RANK) stepTo(area.ground, walker, corners.x(fallback), corners.y(fallback));
  else hopPastCorner(area, walker);
}

/** The segment grazes a corner between two lattice points, so that no straight line joins them: any free one will do. */
function hopPastCorner(area: Area, walker: Walker): void {
  for (let rank = 0; rank < NearPoints.COUNT; rank++) {
    corner.x = corners.x(rank);
    corner.y = corners.y(rank);
    corner.cell = cellAtEndOfLine(area.ground, walker.cell, walker.x, walker.y, corner.x, corner.y);
    if (corner.cell === NO_CELL || !isWithin(area.bounds, corner.x, corner.y)) continue;
    if (!isPointFree(spaceAround(area, walker), corner)) continue;
    stepTo(area.ground, walker, corner.x, corner.y);
    return;
  }
}

/** The clearance is convex: if it holds all that rounding can give here and further on, it holds all between. */
function lookAhead(walker: Walker, fineX: number, fineY: number): void {
  const { startX, startY, spanX, spanY, length, walked } = walker;
  if (!admitsAround(walker, fineX, fineY)) return;
  const until = length - ((length - walked) >> 3) - walker.speed;
  if (
    until > walked &&
    admitsAround(walker, along(startX, spanX, until, length), along(startY, spanY, until, length))
  ) {
    walker.clearUntil = until;
  }
}

function admitsAround({ clearance, spanX, spanY }: Walker, fineX: number, fineY: number): boolean {
  const slackX = spanX === 0 ? 0 : ROUNDING;
  const slackY = spanY === 0 ? 0 : ROUNDING;
  const minX = (fineX - slackX) >> 8;
  const minY = (fineY - slackY) >> 8;
  const maxX = (fineX + slackX + SUBUNITS - 1) >> 8;
  const maxY = (fineY + slackY + SUBUNITS - 1) >> 8;
  return (
    clearance.admits(minX, minY) &&
    clearance.admits(maxX, minY) &&
    clearance.admits(maxX, maxY) &&
    clearance.admits(minX, maxY)
  );
}
