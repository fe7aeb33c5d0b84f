// Advancing along one straight segment.
//
// Progress is counted in sub-units along the segment as it was begun, so rounding never adds up. The integer position is
// a corner of the unit square around the ideal point: the first, nearest first, that can be reached in a free straight
// line and from which the way to the end is no more blocked than before. Where there is none, as in a slanted gap of zero
// width, the integer position lags and the precision carries the rest. Once a corner has been refused, those on the side
// of the one taken instead are tried first, so that a walk along a slanted wall does not keep bumping it.
//
// That rule alone decides every result. A Clearance only spares the tests where it can prove their outcome.
import { type Contact, firstContact } from "../collision/contact.ts";
import { segmentEntersConvex } from "../collision/convex.ts";
import { ignoring, obstaclesNearLine, type Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { FINE, fineLength, floorDiv, floorMulDiv, greatestCommonDivisor, roundDiv, truncDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import type { Clearance } from "./clearance.ts";
import { cellAtEndOfLine, drawAt, type Footing, NearPoints, stepTo } from "./footing.ts";

/** Every field is a signed 32-bit integer. To move it to another origin, shift the three points and replace the cell. */
export interface Walker extends Footing {
  fromX: number;
  fromY: number;
  toX: number;
  toY: number;
  /** In sub-units, as is `progress`. */
  length: number;
  progress: number;
  /** The side of the segment whose corners are tried first: 1 left, -1 right, 0 neither. */
  side: number;
}

/** `advanceOnSegment` used the whole distance short of the end. */
export const WALKING = -1;
/** `advanceOnSegment` stopped at a wall or an obstacle, which `contactAhead` names. */
export const BLOCKED = -2;

const SUBUNIT_BITS = 31 - Math.clz32(SUBUNITS);
const HALF = SUBUNITS >> 1;
const NO_RANK = -1;

/** The ideal point last worked out, in sub-units, and the corners around it. */
const aim = { x: 0, y: 0, corners: new NearPoints() };

/** A walker at the end of a segment of no length. */
export function newWalker({ x, y, cell }: Position): Walker {
  return {
    x,
    y,
    cell,
    precisionX: 0,
    precisionY: 0,
    fromX: x,
    fromY: y,
    toX: x,
    toY: y,
    length: 0,
    progress: 0,
    side: 0,
  };
}

/** Begins a segment at the walker's integer position. */
export function startSegment(walker: Walker, clearance: Clearance, toX: number, toY: number): void {
  walker.fromX = walker.x;
  walker.fromY = walker.y;
  walker.toX = toX;
  walker.toY = toY;
  walker.length = roundDiv(fineLength(toX - walker.x, toY - walker.y) * SUBUNITS, FINE) | 0;
  walker.progress = walker.precisionX = walker.precisionY = walker.side = 0;
  clearance.forget();
}

/**
 * Walks `distance` sub-units. Returns what is left of it if the walker is then at the end of the segment, or else WALKING
 * or BLOCKED. The integer position is the end only once the whole segment is walked. Obstacles that overlap the walker
 * are ignored until it is clear of them.
 */
export function advanceOnSegment(space: Space, walker: Walker, clearance: Clearance, distance: number): number {
  const rest = walker.length - walker.progress;
  if (rest === 0) return distance;
  if (distance === 0) return WALKING;
  if (distance >= rest && clearance.isKnown) return arrive(space, walker, distance - rest);
  if (distance < rest) {
    if (!clearance.isKnown && Math.max(Math.abs(walker.precisionX), Math.abs(walker.precisionY)) <= SUBUNITS) {
      clearance.survey(space, walker.cell, walker.x, walker.y, walker.toX, walker.toY);
    }
    if (clearance.isKnown && advanceUntested(space, walker, clearance, (walker.progress + distance) | 0))
      return WALKING;
  }
  clearance.forget();
  return advanceWithTests(space, walker, distance);
}

/** What stands between the walker and the end of its segment, however far ahead. */
export function contactAhead(space: Space, { cell, x, y, toX, toY }: Walker): Contact | null {
  return firstContact(space, cell, x, y, toX, toY, "leave");
}

/** Most ticks end here. While no side is preferred, the first corner is the nearest, and the others are not worked out. */
function advanceUntested(space: Space, walker: Walker, clearance: Clearance, progress: number): boolean {
  const { fromX, fromY, toX, toY, length } = walker;
  const offsetX = offsetAt(toX - fromX, progress, length);
  const offsetY = offsetAt(toY - fromY, progress, length);
  let x = fromX + nearestUnit(offsetX);
  let y = fromY + nearestUnit(offsetY);
  if ((x === toX && y === toY) || (walker.side !== 0 && walker.side * sideOf(walker, x, y) < 0)) {
    aimAt(walker, progress);
    const rank = firstRank(walker);
    if (rank === NO_RANK) return false;
    x = aim.corners.x(rank);
    y = aim.corners.y(rank);
  }
  if (isAhead(walker, x, y)) {
    if (!clearance.admits(x, y)) return false;
    stepTo(space.ground, walker, x, y);
  }
  walker.progress = progress;
  walker.precisionX = ((fromX - walker.x) * SUBUNITS + offsetX) | 0;
  walker.precisionY = ((fromY - walker.y) * SUBUNITS + offsetY) | 0;
  return true;
}

/** The contact is found anew from each position taken, so that a walker that is blocked stays blocked where it is. */
function advanceWithTests(space: Space, walker: Walker, distance: number): number {
  const leftOver = distance - (walker.length - walker.progress);
  const goal = walker.length + Math.min(leftOver, 0);
  while (walker.progress < goal) {
    const contact = contactAhead(space, walker);
    if (contact === null && leftOver >= 0) return arrive(space, walker, leftOver);
    const progress = contact === null ? goal : Math.min(goal, progressAt(walker, contact));
    if (progress <= walker.progress) return BLOCKED;
    walker.progress = progress | 0;
    aimAt(walker, progress);
    const ahead = contact === null ? space : spaceWithoutBlockers(space, walker);
    if (!takeCorner(space, ahead, walker)) {
      catchUp(space, ahead, walker);
      aimAt(walker, progress);
    }
    drawAt(walker, aim.x, aim.y);
  }
  return WALKING;
}

/** The space in which the way ahead is free, to be kept so in case what blocks it goes. Null if a wall is in the way. */
function spaceWithoutBlockers(space: Space, walker: Walker): Space | null {
  const { x, y, toX, toY } = walker;
  const blockers = obstaclesNearLine(space, x, y, toX, toY).filter((obstacle) =>
    obstacle.grownBy(space.ground, space.shape).some(({ outline }) => segmentEntersConvex(outline, x, y, toX, toY)),
  );
  const open = ignoring(space, blockers);
  return contactAhead(open, walker) === null ? open : null;
}

/** True if the walker is now at one of the corners aimed at, or was already beyond it. */
function takeCorner(space: Space, ahead: Space | null, walker: Walker): boolean {
  const first = firstRank(walker);
  for (let rank = NO_RANK; rank < NearPoints.COUNT; rank++) {
    const tried = rank === NO_RANK ? first : rank;
    if (rank === first) continue;
    const x = aim.corners.x(tried);
    const y = aim.corners.y(tried);
    if (x === walker.toX && y === walker.toY) continue;
    if (isAhead(walker, x, y) && !tryStep(space, ahead, walker, x, y)) continue;
    if (rank !== NO_RANK) walker.side = Math.sign(sideOf(walker, x, y)) | 0;
    return true;
  }
  return false;
}

/** Where no corner of the ideal point will do, gets as far towards it as it can. */
function catchUp(space: Space, ahead: Space | null, walker: Walker): void {
  const { x: x0, y: y0 } = walker;
  for (let back = SUBUNITS; back < walker.progress; back *= 2) {
    aimAt(walker, walker.progress - back);
    if (takeCorner(space, ahead, walker)) break;
  }
  if (walker.x !== x0 || walker.y !== y0) return;
  // The last lattice point on the segment itself is free wherever the segment is.
  const { fromX, fromY, toX, toY } = walker;
  const steps = greatestCommonDivisor(Math.abs(toX - fromX), Math.abs(toY - fromY));
  const passed = floorDiv(steps * walker.progress, walker.length);
  const x = (fromX + floorDiv(toX - fromX, steps) * passed) | 0;
  const y = (fromY + floorDiv(toY - fromY, steps) * passed) | 0;
  if (isAhead(walker, x, y)) tryStep(space, ahead, walker, x, y);
}

function tryStep(space: Space, ahead: Space | null, walker: Walker, x: number, y: number): boolean {
  if (firstContact(space, walker.cell, walker.x, walker.y, x, y, "leave") !== null) return false;
  const cell = cellAtEndOfLine(space.ground, walker.cell, walker.x, walker.y, x, y);
  if (ahead !== null && firstContact(ahead, cell, x, y, walker.toX, walker.toY, "leave") !== null) return false;
  stepTo(space.ground, walker, x, y);
  return true;
}

function arrive(space: Space, walker: Walker, leftOver: number): number {
  stepTo(space.ground, walker, walker.toX, walker.toY);
  walker.progress = walker.length;
  walker.precisionX = walker.precisionY = 0;
  return leftOver;
}

/** The progress at which as much of the segment is left as lies beyond the contact. Always short of the end. */
function progressAt({ x, y, toX, toY, length }: Walker, { over, under }: Contact): number {
  const whole = roundDiv(fineLength(toX - x, toY - y) * SUBUNITS, FINE);
  return length - whole + floorMulDiv(whole, over, under);
}

/** Sub-units along one axis. The span times the progress stays under 2^52, so a power of two more keeps it exact. */
function offsetAt(span: number, progress: number, length: number): number {
  return truncDiv(span * SUBUNITS * progress, length) | 0;
}

/** Rounds halves away from the start, so that mirrored segments are walked alike. */
function nearestUnit(offset: number): number {
  return (offset + HALF + (offset >> 31)) >> SUBUNIT_BITS;
}

function aimAt({ fromX, fromY, toX, toY, length }: Walker, progress: number): void {
  const offsetX = offsetAt(toX - fromX, progress, length);
  const offsetY = offsetAt(toY - fromY, progress, length);
  const restX = offsetX - (nearestUnit(offsetX) << SUBUNIT_BITS);
  const restY = offsetY - (nearestUnit(offsetY) << SUBUNIT_BITS);
  const flipX = Math.sign(restX || toX - fromX) | 0;
  const flipY = Math.sign(restY || toY - fromY) | 0;
  aim.x = (fromX * SUBUNITS + offsetX) | 0;
  aim.y = (fromY * SUBUNITS + offsetY) | 0;
  aim.corners.set(fromX + nearestUnit(offsetX), fromY + nearestUnit(offsetY), flipX, flipY, restX, restY);
}

/** The nearest corner that is not on the wrong side, and is not the end itself. */
function firstRank(walker: Walker): number {
  for (let rank = 0; rank < NearPoints.COUNT; rank++) {
    const x = aim.corners.x(rank);
    const y = aim.corners.y(rank);
    if (x === walker.toX && y === walker.toY) continue;
    if (walker.side === 0 || walker.side * sideOf(walker, x, y) >= 0) return rank;
  }
  return NO_RANK;
}

function sideOf({ fromX, fromY, toX, toY }: Walker, x: number, y: number): number {
  return (toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX);
}

/** A walker stays where it is rather than step back or sideways. */
function isAhead(walker: Walker, x: number, y: number): boolean {
  return (walker.toX - walker.fromX) * (x - walker.x) + (walker.toY - walker.fromY) * (y - walker.y) > 0;
}
