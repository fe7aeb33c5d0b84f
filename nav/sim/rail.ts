// Walking along a route. Progress is kept in sub-units along the current segment, so slow walkers do not drift, and
// the integer position is a lattice point beside the ideal one that sees the next waypoint. Nothing here looks for
// obstacles ahead: a route is checked when it is made and whenever obstacles change.
import { firstObstacleOnLine, ignoring, obstaclesAt, type Space } from "../collision/space.ts";
import { isLineClearOfWalls } from "../collision/walls.ts";
import type { Area } from "../federation/world.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { ceilDiv, ceilSqrt, fineLength, floorMulDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { cellAtEndOfLine, drawAt, settleNear, stepTo } from "../motion/footing.ts";
import { isWithin } from "../search/route.ts";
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

const MAX_EXACT_COMPONENT = 1 << 25;

/** The length of a vector in sub-units, rounded up. */
export function lengthOf(dx: number, dy: number): number {
  if (Math.abs(dx) < MAX_EXACT_COMPONENT && Math.abs(dy) < MAX_EXACT_COMPONENT) return ceilSqrt(dx * dx + dy * dy);
  return ceilDiv(fineLength(ceilDiv(Math.abs(dx), SUBUNITS), ceilDiv(Math.abs(dy), SUBUNITS)), 16);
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
  walker.length = lengthOf(route[next] * SUBUNITS - walker.startX, route[next + 1] * SUBUNITS - walker.startY);
  walker.walked = 0;
  walker.derived.clearance.forget();
  walker.derived.surveyDelay = walker.strayed > 0 ? SURVEY_AFTER_STRAYING : 0;
}

/** Writes the step that `advance` would take. */
export function peek(walker: Walker, distance: number, step: Step): void {
  const { route } = walker;
  let { startX, startY, length } = walker;
  let walked = walker.walked + distance;
  let next = route.length - STRIDE;
  while (walked >= length && next > 0) {
    walked -= length;
    startX = route[next] * SUBUNITS;
    startY = route[next + 1] * SUBUNITS;
    next -= STRIDE;
    length = lengthOf(route[next] * SUBUNITS - startX, route[next + 1] * SUBUNITS - startY);
  }
  step.x = along(startX, route[next], walked, length) - walker.x * SUBUNITS - walker.precisionX;
  step.y = along(startY, route[next + 1], walked, length) - walker.y * SUBUNITS - walker.precisionY;
}

function along(start: number, endUnits: number, walked: number, length: number): number {
  const end = endUnits * SUBUNITS;
  return walked >= length ? end : (start + floorMulDiv(end - start, walked, length)) | 0;
}

/** Walks on, round corners too. Returns UNDER_WAY, or the distance left over at the end of the route. */
export function advance(area: Area, walker: Walker, distance: number): number {
  const { route } = walker;
  let walked = walker.walked + distance;
  while (walked >= walker.length) {
    walked -= walker.length;
    walker.cell = route.pop() as number;
    walker.y = route.pop() as number;
    walker.x = route.pop() as number;
    walker.precisionX = 0;
    walker.precisionY = 0;
    if (walker.strayed > 0) walker.strayed--;
    if (route.length === 0) {
      walker.length = 0;
      walker.walked = 0;
      return walked;
    }
    startSegment(walker);
    walker.beyond -= walker.length >> 8;
  }
  const next = route.length - STRIDE;
  const fineX = along(walker.startX, route[next], walked, walker.length);
  const fineY = along(walker.startY, route[next + 1], walked, walker.length);
  const x = toUnits(fineX);
  const y = toUnits(fineY);
  if (x !== walker.x || y !== walker.y) {
    if (needsNoTest(area, walker, x, y)) stepTo(area.ground, walker, x, y);
    else
      settleNear(area.space, walker, fineX, fineY, walker.covers > 0 ? null : { x: route[next], y: route[next + 1] });
  }
  walker.walked = walked;
  drawAt(walker, fineX, fineY);
  return UNDER_WAY;
}

/** Whether `settleNear` is sure to choose (x, y), the nearest lattice point. */
function needsNoTest(area: Area, walker: Walker, x: number, y: number): boolean {
  const { derived, route } = walker;
  const { clearance } = derived;
  if (Math.abs(walker.precisionX) > SUBUNITS || Math.abs(walker.precisionY) > SUBUNITS) return false;
  if (!clearance.isKnown) {
    if (derived.surveyDelay-- > 0) return false;
    derived.surveyDelay = SURVEY_RETRY;
    const next = route.length - STRIDE;
    clearance.survey(area.space, walker.cell, walker.x, walker.y, route[next], route[next + 1]);
  }
  return clearance.admits(x, y) && clearance.admits(walker.x, walker.y);
}
