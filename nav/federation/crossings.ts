// Where a shape can cross a straight seam, exactly and on every floor.
//
// Each wall and obstacle, grown by the shape, cuts an open interval out of the seam. A free stretch therefore begins
// and ends beside the end of some cut, so only those points are tested, and joined by line tests, which keep floors
// apart. A slanted gap that fits the shape almost exactly can meet the seam between two integer points. Such a gap is
// followed away from the seam, both ways, to the first integer point in it.
import { type Convex, grow } from "../collision/convex.ts";
import { isLineFree, isPointFree, type Space } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import { type Position, WALL } from "../ground/ground.ts";
import { cellsAt, cellsInBounds } from "../ground/locate.ts";
import { traceLine } from "../ground/trace.ts";
import { isWithin } from "../math/bounds.ts";
import { ceilDiv, compareProducts, floorDiv } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { reachOf } from "../search/obstacles-within.ts";

/** The coordinate that is constant along a seam: 0 for x, 1 for y. */
export type Axis = 0 | 1;

export interface SeamLine {
  readonly axis: Axis;
  /** The constant coordinate. */
  readonly at: number;
  /** The seam's own ends, in the other coordinate. */
  readonly from: number;
  readonly to: number;
  /** Where the shape's origin is within both tiles. */
  readonly shared: Bounds;
}

/** A free point at which routes may change tile. It can slide along the seam from `low` to `high`. */
export interface Crossing extends Position {
  readonly low: number;
  readonly high: number;
}

/** The ends of a polygon's cut through a line, as fractions with positive denominators. */
interface Cut {
  readonly outline: Convex;
  lowOver: number;
  lowUnder: number;
  highOver: number;
  highUnder: number;
}

/** A stretch shorter than this share of the spacing gets one crossing, in its middle. */
const SHORT_STRETCH = 4;

const WORK_PER_OUTLINE = 60;

/** Crossings at most `spacing` apart along each free stretch, in an order that depends on the geometry alone. */
export function findCrossings(space: Space, seam: SeamLine, spacing: number): Crossing[] {
  const cuts = outlinesNear(space, seam).flatMap((outline) => cutThrough(outline, seam.axis, seam.at) ?? []);
  const crossings: Crossing[] = [];
  for (const [first, last] of freeStretches(space, seam, cuts)) {
    const low = along(seam.axis, first);
    const high = along(seam.axis, last);
    const from = Math.max(low, seam.from);
    const length = Math.min(high, seam.to) - from;
    if (length < 0) continue;
    const gaps = length * SHORT_STRETCH <= spacing ? 0 : ceilDiv(length, spacing);
    for (let i = 0; i <= gaps; i++) {
      const offset = gaps === 0 ? floorDiv(length, 2) : floorDiv(length * i, gaps);
      const [x, y] = pointOf(seam.axis, seam.at, from + offset);
      crossings.push({ x, y, cell: traceLine(space.ground, first.cell, first.x, first.y, x, y), low, high });
    }
  }
  for (const { x, y, cell } of pointsInTightGaps(space, seam, cuts)) {
    const place = seam.axis === 0 ? y : x;
    crossings.push({ x, y, cell, low: place, high: place });
  }
  crossings.sort((a, b) => a.x - b.x || a.y - b.y || a.cell - b.cell || b.high - b.low - (a.high - a.low));
  return crossings.filter((crossing, i) => i === 0 || !isSamePosition(crossing, crossings[i - 1]));
}

function isSamePosition(a: Position, b: Position): boolean {
  return a.x === b.x && a.y === b.y && a.cell === b.cell;
}

export function pointOf(axis: Axis, at: number, place: number): [x: number, y: number] {
  return axis === 0 ? [at, place] : [place, at];
}

export function along(axis: Axis, point: { readonly x: number; readonly y: number }): number {
  return axis === 0 ? point.y : point.x;
}

export function across(axis: Axis, point: { readonly x: number; readonly y: number }): number {
  return axis === 0 ? point.x : point.y;
}

/** All that the shape covers as it slides along the seam. */
export function stripOf({ axis, at, shared }: SeamLine, shape: Convex): Bounds {
  return reachOf(shape, axis === 0 ? { ...shared, minX: at, maxX: at } : { ...shared, minY: at, maxY: at });
}

function outlinesNear({ ground, shape, obstacles, ignored }: Space, seam: SeamLine): Convex[] {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin } = ground;
  const strip = stripOf(seam, shape);
  const outlines: Convex[] = [];
  for (const cell of cellsInBounds(ground, strip)) {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      if (edgeTwin[edge] !== WALL) continue;
      const wall = [edgeX[edge], edgeY[edge], edgeX[edgeNext[edge]], edgeY[edgeNext[edge]]];
      if (Math.max(wall[0], wall[2]) < strip.minX || Math.min(wall[0], wall[2]) > strip.maxX) continue;
      if (Math.max(wall[1], wall[3]) < strip.minY || Math.min(wall[1], wall[3]) > strip.maxY) continue;
      outlines.push(grow(wall, shape));
    }
  }
  for (const obstacle of obstacles.flatMap((index) => index.within(strip))) {
    if (!ignored?.has(obstacle)) for (const part of obstacle.grownBy(ground, shape)) outlines.push(part.outline);
  }
  meter.work += WORK_PER_OUTLINE * outlines.length;
  return outlines;
}

function cutThrough(outline: Convex, axis: Axis, at: number): Cut | null {
  const { points } = outline;
  let cut: Cut | null = null;
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    const [a, b] = points[last + axis] < points[i + axis] ? [last, i] : [i, last];
    const under = points[b + axis] - points[a + axis];
    if (under === 0 || at < points[a + axis] || at > points[b + axis]) continue;
    // Under 2^49, as obstacles stay within ±2^23.
    const over = points[a + 1 - axis] * (points[b + axis] - at) + points[b + 1 - axis] * (at - points[a + axis]);
    cut ??= { outline, lowOver: over, lowUnder: under, highOver: over, highUnder: under };
    if (compareProducts(over, cut.lowUnder, cut.lowOver, under) < 0) [cut.lowOver, cut.lowUnder] = [over, under];
    if (compareProducts(over, cut.highUnder, cut.highOver, under) > 0) [cut.highOver, cut.highUnder] = [over, under];
  }
  return cut;
}

function freePositions(space: Space, x: number, y: number): Position[] {
  const positions = cellsAt(space.ground, x, y).map((cell) => ({ x, y, cell }));
  return positions.filter((position) => isPointFree(space, position));
}

/** The first and last integer position of each free stretch. */
function freeStretches(space: Space, { axis, at, shared }: SeamLine, cuts: readonly Cut[]): Position[][] {
  const [min, max] = axis === 0 ? [shared.minY, shared.maxY] : [shared.minX, shared.maxX];
  const ends = cuts.flatMap((cut) => [floorDiv(cut.lowOver, cut.lowUnder), ceilDiv(cut.highOver, cut.highUnder)]);
  const places = [...new Set([min, max, ...ends])].filter((place) => place >= min && place <= max);
  const stretches: Position[][] = [];
  let open: Position[][] = [];
  for (const place of places.sort((a, b) => a - b)) {
    open = freePositions(space, ...pointOf(axis, at, place)).map((position) => {
      const stretch = open.find(([, last]) => isLineFree(space, last, position)) ?? [position];
      if (stretch.length === 1) stretches.push(stretch);
      stretch[1] = position;
      return stretch;
    });
  }
  return stretches;
}

function pointsInTightGaps(space: Space, seam: SeamLine, cuts: readonly Cut[]): Position[] {
  const beginningIn = new Map<number, Cut[]>();
  for (const cut of cuts) {
    const unit = floorDiv(cut.lowOver, cut.lowUnder);
    if (unit < seam.from || unit >= seam.to || cut.lowOver % cut.lowUnder === 0) continue;
    beginningIn.set(unit, [...(beginningIn.get(unit) ?? []), cut]);
  }
  return cuts.flatMap((below) => {
    if (below.highOver % below.highUnder === 0) return [];
    const facing = beginningIn.get(floorDiv(below.highOver, below.highUnder)) ?? [];
    return facing
      .filter((above) => isGapBetween(below, above))
      .flatMap((above) => [-1, 1].flatMap((way) => followGap(space, seam, below.outline, above.outline, way)));
  });
}

function isGapBetween(below: Cut, above: Cut): boolean {
  return compareProducts(below.highOver, above.lowUnder, above.lowOver, below.highUnder) <= 0;
}

function followGap(
  space: Space,
  { axis, at, shared }: SeamLine,
  lower: Convex,
  upper: Convex,
  way: number,
): Position[] {
  const [min, max] = axis === 0 ? [shared.minX, shared.maxX] : [shared.minY, shared.maxY];
  for (let line = at + way; line >= min && line <= max; line += way) {
    const below = cutThrough(lower, axis, line);
    const above = cutThrough(upper, axis, line);
    meter.work += 4;
    if (below === null || above === null || !isGapBetween(below, above)) break;
    const first = ceilDiv(below.highOver, below.highUnder);
    const last = floorDiv(above.lowOver, above.lowUnder);
    if (first > last) continue;
    const found = [first, last].flatMap((place) => {
      const [x, y] = pointOf(axis, line, place);
      return isWithin(shared, x, y) ? freePositions(space, x, y) : [];
    });
    if (found.length > 0) return found;
  }
  return [];
}
