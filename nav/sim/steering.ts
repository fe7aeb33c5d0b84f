// Looking ahead. A walker finds the agent that it would run into first, and bends its step just enough to pass it.
// This only makes crowds smooth: contacts.ts has the last word on every step.
import type { Area } from "../federation/world.ts";
import { truncDiv } from "../math/integer.ts";
import { reachAlong } from "./body.ts";
import { outranks } from "./contacts.ts";
import { sharesFloor } from "./floors.ts";
import { waitsBehind } from "./follow.ts";
import { hasRoom, headingOf, LEFT, RIGHT, scaleTo, UNIT } from "./heading.ts";
import type { Nearby } from "./neighbour-grid.ts";
import { lengthOf, type Step } from "./rail.ts";
import type { State } from "./state.ts";
import { MOVING, offsetX, offsetY, unitsLeft, type Walker } from "./walker.ts";

/** How far ahead a walker looks, in its own spans. */
export const LOOK_AHEAD = 2;

/** A walker keeps right unless that is so many times the way round to the left: more firmly so head-on. */
const RIGHT_BIAS = 4;
const ONCOMING_RIGHT_BIAS = 12;

const course: Step = { x: 0, y: 0 };
const closing: Step = { x: 0, y: 0 };

/** The agent to be passed first: the way that the walker closes on it, and how it lies from there, in sub-units. */
const threat = { id: 0, x: 0, y: 0, ahead: 0, toLeft: 0, toRight: 0, ticks: 0, bias: 1 };

/** Writes the bent step and returns true, or returns false if the walker should keep to its route. */
export function bendStep(state: State, area: Area, walker: Walker, near: Nearby, heading: Step, step: Step): boolean {
  if (!findThreat(state, walker, near, heading)) return false;
  // Two that meet see the same offset, so they agree on the side.
  const side = threat.toRight <= threat.bias * threat.toLeft ? RIGHT : LEFT;
  return bendTo(side, area, walker, heading, step) || bendTo(-side, area, walker, heading, step);
}

function bendTo(side: number, area: Area, walker: Walker, heading: Step, step: Step): boolean {
  const shift = side === RIGHT ? threat.toRight : threat.toLeft;
  const slope = side * Math.min(UNIT, truncDiv(shift * UNIT, Math.max(1, threat.ahead)));
  const x = heading.x * UNIT - threat.y * slope;
  const y = heading.y * UNIT + threat.x * slope;
  if (x * heading.x + y * heading.y <= 0) return false;
  scaleTo(x, y, Math.min(walker.speed, Math.max(threat.ahead, walker.body.span >> 1)), step);
  return hasRoom(area, walker, x, y, Math.min(shift + threat.ahead, walker.body.span));
}

function findThreat(state: State, walker: Walker, near: Nearby, heading: Step): boolean {
  const { body, speed, rally } = walker;
  const horizon = Math.min(LOOK_AHEAD * body.span + speed, unitsLeft(walker) * 256);
  let isFound = false;
  for (let i = 0; i < near.count; i++) {
    const other = near.walkers[i];
    const dx = offsetX(walker, other);
    const dy = offsetY(walker, other);
    if (dx * heading.x + dy * heading.y <= 0) continue;
    if (rally !== null && other.rally === rally && other.mode !== MOVING) continue;
    if (waitsBehind(walker, other)) continue;
    const pace = courseOf(state, other);
    const isInFile = 2 * (course.x * heading.x + course.y * heading.y) > UNIT * UNIT && 4 * other.speed > 3 * speed;
    if (isInFile && outranks(other, walker)) continue;
    const otherX = course.x * pace;
    const otherY = course.y * pace;
    const closingX = heading.x * speed - otherX;
    const closingY = heading.y * speed - otherY;
    // Only what it gains on briskly is worth going round. Behind the rest it queues.
    const gain = truncDiv(closingX * heading.x + closingY * heading.y, UNIT * UNIT);
    if (4 * gain < speed) continue;
    scaleTo(truncDiv(closingX, speed), truncDiv(closingY, speed), UNIT, closing);
    const { x, y } = closing;
    const margin = Math.min(body.span, other.body.span) >> 3;
    const offset = dy * x - dx * y;
    const toLeft = truncDiv(offset + reachAlong(other.body, -y, x) + reachAlong(body, y, -x), UNIT) + margin;
    const toRight = truncDiv(reachAlong(other.body, y, -x) + reachAlong(body, -y, x) - offset, UNIT) + margin;
    const ahead = truncDiv(dx * x + dy * y, UNIT);
    if (toLeft <= margin >> 1 || toRight <= margin >> 1 || ahead <= 0) continue;
    const ticks = truncDiv(ahead * UNIT, gain);
    if (isFound && (ticks > threat.ticks || (ticks === threat.ticks && other.id > threat.id))) continue;
    // It must be met before the end of the way, and not stand on it.
    const reach = body.reach + other.body.reach;
    if (ticks * speed > (horizon + reach) * UNIT || lengthOf(dx, dy) + reach > unitsLeft(walker) * 256) continue;
    if (!sharesFloor(state, walker, other, 0)) continue;
    isFound = true;
    threat.id = other.id;
    threat.x = x;
    threat.y = y;
    threat.ahead = Math.max(ahead - (reach >> 1), ahead >> 1);
    threat.toLeft = toLeft;
    threat.toRight = toRight;
    threat.ticks = ticks;
    const isOncoming = otherX * heading.x + otherY * heading.y < 0;
    threat.bias = isOncoming ? ONCOMING_RIGHT_BIAS : pace > 0 ? RIGHT_BIAS : 1;
  }
  return isFound;
}

/**
 * Writes the other's heading to `course`, and returns its pace along that. Its bends are left out: if one walker counted
 * on the other's, only that one would make room.
 */
function courseOf(state: State, other: Walker): number {
  const isMoving = other.turnTick >= state.tick - 1;
  if (other.length > 0) headingOf(other, course);
  else scaleTo(isMoving ? other.stepX : 0, isMoving ? other.stepY : 0, UNIT, course);
  return isMoving ? Math.max(0, truncDiv(course.x * other.stepX + course.y * other.stepY, UNIT)) : 0;
}
