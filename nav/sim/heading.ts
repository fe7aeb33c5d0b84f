// Directions and short steps, in integers.
import type { Area } from "../federation/world.ts";
import { NO_CELL } from "../ground/ground.ts";
import { truncDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { drawAt, type Footing } from "../motion/footing.ts";
import { slide } from "../motion/slide.ts";
import { cellReached, lengthOf, type Step, sees, toUnits } from "./rail.ts";
import { STRIDE, type Walker } from "./walker.ts";

export const LEFT = 1;
export const RIGHT = -1;

/** The length of a heading. */
export const UNIT = 1024;

const WAYPOINTS_AHEAD = 12;

/** UNIT times the cosine of each twelfth of a turn. */
const COSINES = [1024, 887, 512, 0, -512, -887, -1024, -887, -512, 0, 512, 887];

/** Writes (x, y) brought to `length`, and never longer. Only (0, 0), or a length of 0, gives no step at all. */
export function scaleTo(x: number, y: number, length: number, step: Step): void {
  const whole = lengthOf(x, y) || 1;
  step.x = truncDiv(x * length, whole) | 0;
  step.y = truncDiv(y * length, whole) | 0;
  if (step.x !== 0 || step.y !== 0 || length === 0) return;
  if (Math.abs(x) >= Math.abs(y)) step.x = Math.sign(x) | 0;
  else step.y = Math.sign(y) | 0;
}

/** Writes the heading (x, y), turned left by so many twelfths of a turn and brought to `length`. */
export function turnTo(x: number, y: number, twelfths: number, length: number, step: Step): void {
  const cosine = COSINES[(twelfths + 12) % 12];
  const sine = COSINES[(twelfths + 21) % 12];
  scaleTo(x * cosine - y * sine, x * sine + y * cosine, length, step);
}

/** Writes the heading of the walker's current segment. */
export function headingOf(walker: Walker, heading: Step): void {
  const length = walker.length || 1;
  heading.x = truncDiv(walker.spanX * UNIT, length) | 0;
  heading.y = truncDiv(walker.spanY * UNIT, length) | 0;
}

/** Writes the way from the walker to the furthest that it sees of the next few waypoints of `guide`, if it sees any. */
export function headAlongRoute(area: Area, walker: Walker, guide: Walker, way: Step): boolean {
  const { route } = guide;
  if (guide.tile !== walker.tile) return false;
  for (let at = Math.max(0, route.length - WAYPOINTS_AHEAD * STRIDE); at < route.length; at += STRIDE) {
    if (!sees(area, walker, route[at], route[at + 1], route[at + 2])) continue;
    way.x = (route[at] - walker.x) * SUBUNITS - walker.precisionX;
    way.y = (route[at + 1] - walker.y) * SUBUNITS - walker.precisionY;
    return way.x !== 0 || way.y !== 0;
  }
  return false;
}

/** Writes where a step of (dx, dy) sub-units ends. Returns false if a wall or an obstacle is in the way. */
export function findFooting(area: Area, walker: Walker, dx: number, dy: number, end: Footing): boolean {
  const fineX = walker.x * SUBUNITS + walker.precisionX + dx;
  const fineY = walker.y * SUBUNITS + walker.precisionY + dy;
  end.x = toUnits(fineX);
  end.y = toUnits(fineY);
  end.cell = cellReached(area, walker, end.x, end.y);
  drawAt(end, fineX, fineY);
  return end.cell !== NO_CELL;
}

/** Turns a step into what is left of it after sliding along whatever is in the way, and writes where that ends. */
export function slideStep(area: Area, walker: Walker, step: Step, end: Footing): void {
  copyFooting(walker, end);
  slide(area.space, end, step.x, step.y);
  step.x = (end.x - walker.x) * SUBUNITS + end.precisionX - walker.precisionX;
  step.y = (end.y - walker.y) * SUBUNITS + end.precisionY - walker.precisionY;
}

export function copyFooting(from: Footing, to: Footing): void {
  to.x = from.x;
  to.y = from.y;
  to.cell = from.cell;
  to.precisionX = from.precisionX;
  to.precisionY = from.precisionY;
}

const probe: Step = { x: 0, y: 0 };
const probeEnd: Footing = { x: 0, y: 0, cell: 0, precisionX: 0, precisionY: 0 };

/** Whether the ground is free for `length` sub-units along (x, y). */
export function hasRoom(area: Area, walker: Walker, x: number, y: number, length: number): boolean {
  scaleTo(x, y, length, probe);
  return findFooting(area, walker, probe.x, probe.y, probeEnd);
}
