// A move for direct control: what is left of it at a contact carries on along the line of contact.
import { type Contact, type ContactLine, firstContact } from "../collision/contact.ts";
import type { Space } from "../collision/space.ts";
import { ceilDiv, ceilSqrt, floorDiv, floorMulDiv, floorSqrt } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { drawAt, type Footing, NearPoints, settleNear, stepTo } from "./footing.ts";

/** The most sub-units that one slide may ask for on each axis. It keeps the squared length under 2^52. */
export const MAX_SLIDE = 16_000_000;

/** A move that is turned aside this often ends at its next contact. */
const MAX_DEFLECTIONS = 4;

/** In sub-units. */
interface Point {
  readonly x: number;
  readonly y: number;
}

const near = new NearPoints();

/**
 * Moves by (dx, dy) sub-units, sliding along what is in the way, and returns the first contact. The integer position
 * moves in free straight lines, and the point to draw never ends farther from where it was than was asked for.
 * Obstacles that overlap the shape are ignored until it is clear of them.
 */
export function slide(space: Space, footing: Footing, dx: number, dy: number): Contact | null {
  if (dx === 0 && dy === 0) return null;
  const start = drawnPoint(footing);
  const contacts: Contact[] = [];
  let goal = { x: start.x + dx, y: start.y + dy };
  for (let contact = approach(space, footing, goal); contact !== null; contact = approach(space, footing, goal)) {
    const next = projectOnto(contact.line, goal);
    const turnsBack = contacts.length > 0 && (next.x - start.x) * dx + (next.y - start.y) * dy < 0;
    const isWedged = contacts.some(({ line }) => depthBeyond(line, next) > 0);
    if (contacts.push(contact) > MAX_DEFLECTIONS || turnsBack || isWedged) break;
    goal = next;
  }
  if (contacts.length > 0) limitMove(footing, start, dx, dy);
  return contacts[0] ?? null;
}

/** Goes straight towards the goal. Returns the contact that stopped it, if the goal lies beyond that. */
function approach(space: Space, footing: Footing, goal: Point): Contact | null {
  const { x: x0, y: y0, cell } = footing;
  near.setAround(goal.x, goal.y);
  let grazed: Contact | null = null;
  for (let rank = 0; rank < NearPoints.COUNT; rank++) {
    const x1 = near.x(rank);
    const y1 = near.y(rank);
    const contact = firstContact(space, cell, x0, y0, x1, y1, "leave");
    if (contact === null) return arriveAt(space, footing, x1, y1, goal);
    if (depthBeyond(contact.line, goal) > 0) return stopAt(space, footing, contact, x1, y1);
    grazed ??= contact;
  }
  return grazed && stopAt(space, footing, grazed, near.x(0), near.y(0));
}

/** Also looks at the other corners around the goal, or a slow push would sink into a wall and spring back. */
function arriveAt(space: Space, footing: Footing, x: number, y: number, goal: Point): Contact | null {
  if (x !== footing.x || y !== footing.y) {
    stepTo(space.ground, footing, x, y);
    footing.precisionX = footing.precisionY = 0;
  }
  const towardsX = Math.sign(goal.x - x * SUBUNITS);
  const towardsY = Math.sign(goal.y - y * SUBUNITS);
  for (let corner = 1; corner < NearPoints.COUNT; corner++) {
    const stepX = corner & 1 ? towardsX : 0;
    const stepY = corner & 2 ? towardsY : 0;
    if ((corner & 1 && stepX === 0) || (corner & 2 && stepY === 0)) continue;
    const contact = firstContact(space, footing.cell, x, y, x + stepX, y + stepY, "leave");
    if (contact !== null && depthBeyond(contact.line, goal) > 0) return contact;
  }
  drawAt(footing, goal.x, goal.y);
  return null;
}

/** Moves up to a contact on the line to (x1, y1). One at the very start leaves the precision as it is. */
function stopAt(space: Space, footing: Footing, contact: Contact, x1: number, y1: number): Contact {
  const { x, y } = footing;
  const { over, under } = contact;
  if (over > 0) {
    const idealX = x * SUBUNITS + floorMulDiv((x1 - x) * SUBUNITS, over, under);
    const idealY = y * SUBUNITS + floorMulDiv((y1 - y) * SUBUNITS, over, under);
    settleNear(space, footing, idealX, idealY, null);
  }
  return contact;
}

/** The line's length times how far the point is past it. Past 2^53 it is rounded, alike on every engine. */
function depthBeyond([ax, ay, bx, by]: ContactLine, { x, y }: Point): number {
  return (by - ay) * (x - ax * SUBUNITS) - (bx - ax) * (y - ay * SUBUNITS);
}

/** The nearest point of the line, rounded to its free side. */
function projectOnto(line: ContactLine, point: Point): Point {
  const normalX = line[1] - line[3];
  const normalY = line[2] - line[0];
  const depth = Math.max(0, depthBeyond(line, point));
  const shift = (normal: number): number =>
    Math.sign(normal) * ceilDiv(Math.abs(normal) * depth, normalX * normalX + normalY * normalY);
  return { x: point.x + shift(normalX), y: point.y + shift(normalY) };
}

/** Contacts are found between lattice points, so stopping at one may overshoot by a fraction of a unit. */
function limitMove(footing: Footing, start: Point, dx: number, dy: number): void {
  const end = drawnPoint(footing);
  const movedX = end.x - start.x;
  const movedY = end.y - start.y;
  if (movedX * movedX + movedY * movedY <= dx * dx + dy * dy) return;
  const asked = floorSqrt(dx * dx + dy * dy);
  const moved = ceilSqrt(movedX * movedX + movedY * movedY);
  const scaled = (part: number): number => Math.sign(part) * floorDiv(Math.abs(part) * asked, moved);
  drawAt(footing, start.x + scaled(movedX), start.y + scaled(movedY));
}

function drawnPoint({ x, y, precisionX, precisionY }: Footing): Point {
  return { x: x * SUBUNITS + precisionX, y: y * SUBUNITS + precisionY };
}
