// Where a moving shape first meets a wall or an obstacle, and along which line.
import { NO_CELL, WALL } from "../ground/ground.ts";
import { traceLine } from "../ground/trace.ts";
import { compareProducts } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import { type Convex, type Fraction, findEntry, segmentEntersConvex, sideOfConvex } from "./convex.ts";
import { cellAlongLine } from "./flood.ts";
import { grownEdge } from "./grown-edge.ts";
import { compareObstacles, type Obstacle } from "./obstacle.ts";
import { firstObstacleOnLine, obstaclesNearLine, type Space } from "./space.ts";
import { isLineClearOfWalls } from "./walls.ts";

/** x, y of the right end, then of the left end. */
export type ContactLine = readonly [number, number, number, number];

/** As a fraction, how far along the line the shape touches. */
export interface Contact extends Readonly<Fraction> {
  /** Null for a wall. */
  readonly obstacle: Obstacle | null;
  /** The edge of the grown obstruction that the origin runs into. It crosses the way from right to left. */
  readonly line: ContactLine;
  /** Whether the origin meets the very end of `line`. */
  readonly isAtCorner: boolean;
}

/** What to do about obstacles that the shape overlaps at the start: report them, or ignore each until clear of it. */
export type Overlaps = "report" | "leave";

interface Move {
  readonly cell: number;
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

/** The first contact on a line from (x0, y0) of `cell`, on whatever floor it leads to. A free line allocates nothing. */
export function firstContact(
  space: Space,
  cell: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  overlaps: Overlaps,
): Contact | null {
  const { ground, shape } = space;
  const end = traceLine(ground, cell, x0, y0, x1, y1);
  const meetsWall = end === NO_CELL || !isLineClearOfWalls(ground, shape, cell, x0, y0, end, x1, y1);
  if (!meetsWall && firstObstacleOnLine(space, cell, x0, y0, x1, y1) === null) return null;
  const move = { cell, x0, y0, x1, y1 };
  const wall = meetsWall ? firstWallContact(space, move) : null;
  let first = wall;
  for (const obstacle of obstaclesNearLine(space, x0, y0, x1, y1)) {
    for (const contact of contactsWith(space, obstacle, move, wall, overlaps)) {
      if (first === null || compareContacts(contact, first) < 0) first = contact;
    }
  }
  return first;
}

/** Crosses edges in the order in which the shape reaches them, so it never gets to a floor that lies beyond the wall. */
function firstWallContact({ ground, shape }: Space, move: Move): Contact | null {
  const { firstEdge, edgeTwin, edgeCell } = ground;
  const reached = new Set([move.cell]);
  const waiting: { cell: number; when: Fraction }[] = [];
  let first: Contact | null = null;
  for (let { cell } = move; ; ) {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      const twin = edgeTwin[edge];
      if (twin !== WALL && reached.has(edgeCell[twin])) continue;
      const contact = contactWithOutline(grownEdge(ground, shape, edge), move, null);
      if (contact === null) continue;
      if (twin !== WALL) waiting.push({ cell: edgeCell[twin], when: contact });
      else if (first === null || compareContacts(contact, first) < 0) first = contact;
    }
    waiting.sort((a, b) => compareFractions(b.when, a.when) || b.cell - a.cell);
    let next = waiting.pop();
    while (next !== undefined && reached.has(next.cell)) next = waiting.pop();
    if (next === undefined || (first !== null && compareFractions(next.when, first) > 0)) return first;
    cell = next.cell;
    reached.add(cell);
  }
}

/** The contacts with an obstacle's parts, up to the wall. */
function contactsWith(
  { ground, shape }: Space,
  obstacle: Obstacle,
  move: Move,
  wall: Contact | null,
  overlaps: Overlaps,
): Contact[] {
  const { cell, x0, y0, x1, y1 } = move;
  const passages: { contact: Contact; outline: Convex; isFromInside: boolean }[] = [];
  for (const { outline, cells } of obstacle.grownBy(ground, shape)) {
    const contact = contactWithOutline(outline, move, obstacle);
    if (contact === null || (wall !== null && compareFractions(contact, wall) > 0)) continue;
    const isFromInside = sideOfConvex(outline, x0, y0) > 0;
    const there = isFromInside ? cell : cellAlongLine(ground, cell, x0, y0, x1, y1, contact.over, contact.under);
    if (cells === null || cells.has(there)) passages.push({ contact, outline, isFromInside });
  }
  if (overlaps === "report" || !passages.some(({ isFromInside }) => isFromInside))
    return passages.map(({ contact }) => contact);

  passages.sort((a, b) => compareFractions(a.contact, b.contact) || Number(b.isFromInside) - Number(a.isFromInside));
  let clearFrom: Fraction | null = null;
  const contacts: Contact[] = [];
  for (const { contact, outline } of passages) {
    if (clearFrom !== null && compareFractions(contact, clearFrom) >= 0) contacts.push(contact);
    else {
      const exit = findExit(outline, x0, y0, x1, y1);
      if (clearFrom === null || compareFractions(exit, clearFrom) > 0) clearFrom = exit;
    }
  }
  return contacts;
}

/** For a segment that enters the polygon: where it leaves, or its end. */
function findExit(outline: Convex, x0: number, y0: number, x1: number, y1: number): Fraction {
  const back = { over: 0, under: 1 };
  findEntry(outline, x1, y1, x0, y0, back);
  return { over: back.under - back.over, under: back.under };
}

function contactWithOutline(outline: Convex, move: Move, obstacle: Obstacle | null): Contact | null {
  const { x0, y0, x1, y1 } = move;
  if (!segmentEntersConvex(outline, x0, y0, x1, y1)) return null;
  const entry = { over: 0, under: 1 };
  const entered = findEntry(outline, x0, y0, x1, y1, entry);
  const { points } = outline;
  const end = entered < 0 ? nearestEdgeBehind(points, move) : entered;
  const start = (end === 0 ? points.length : end) - 2;
  const line: ContactLine = [points[end], points[end + 1], points[start], points[start + 1]];
  const isAtCorner = turn(x0, y0, x1, y1, line[0], line[1]) === 0 || turn(x0, y0, x1, y1, line[2], line[3]) === 0;
  return { over: entry.over, under: entry.under, obstacle, line, isAtCorner };
}

/** For a move that starts inside: the end of the nearest edge that it heads away from. */
function nearestEdgeBehind(points: Int32Array, { x0, y0, x1, y1 }: Move): number {
  let nearest = -1;
  let least: Fraction = { over: 0, under: 1 };
  for (let end = 0, start = points.length - 2; end < points.length; start = end, end += 2) {
    const ex = points[end] - points[start];
    const ey = points[end + 1] - points[start + 1];
    if (ex * (y1 - y0) <= ey * (x1 - x0) && (x0 !== x1 || y0 !== y1)) continue;
    const depth = {
      over: ex * (y0 - points[start + 1]) - ey * (x0 - points[start]),
      under: Math.abs(ex) + Math.abs(ey),
    };
    if (nearest >= 0 && compareFractions(depth, least) >= 0) continue;
    nearest = end;
    least = depth;
  }
  return nearest;
}

function compareFractions(a: Fraction, b: Fraction): number {
  return compareProducts(a.over, b.under, b.over, a.under);
}

/** A corner loses a tie: where two obstructions abut, it lies on the face of the other, and sliding would catch on it. */
function compareContacts(a: Contact, b: Contact): number {
  const order = compareFractions(a, b) || Number(a.isAtCorner) - Number(b.isAtCorner);
  if (order !== 0) return order;
  if (a.obstacle === b.obstacle) return a.line.reduce((sign, value, i) => sign || value - b.line[i], 0);
  if (a.obstacle === null || b.obstacle === null) return a.obstacle === null ? -1 : 1;
  return compareObstacles(a.obstacle, b.obstacle) || rankOf(a.obstacle) - rankOf(b.obstacle);
}

/** Tells equal obstacles apart: by the owner if it is a number, or else by the owner's `serial`. */
function rankOf({ owner }: Obstacle): number {
  return typeof owner === "number" ? owner : ((owner as { serial?: number } | null)?.serial ?? -1);
}
