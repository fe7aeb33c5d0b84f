// A shortest path turns only at corners: the free vertices of the obstructions grown by the reflected shape.
//
//        B ▲░░░░░░          Near its corner an obstruction fills a cone, from ray A anticlockwise to ray B.
//          │░░░░░░          A line through the corner is tangent if it leaves the whole cone on one side, and a path
//          ●──────► A       is taut there if it comes and goes with the cone on one side, and turns towards it.
//
// Corners that coincide stay separate, each with its own cone, so gaps of zero width need no special case.

import type { Convex } from "../collision/convex.ts";
import { sideOfConvex } from "../collision/convex.ts";
import { cellAlongLine } from "../collision/flood.ts";
import { compareObstacles, type Obstacle } from "../collision/obstacle.ts";
import { blocksCell, obstaclesNearLine, type Space } from "../collision/space.ts";
import { isPointClearOfWalls } from "../collision/walls.ts";
import { meter } from "../collision/work.ts";
import { type Ground, NO_CELL, type Position, WALL } from "../ground/ground.ts";
import { canonicalCell, cellContains, cellsAt } from "../ground/locate.ts";
import { turn } from "../math/polygon.ts";

export interface Corner extends Position {
  readonly ax: number;
  readonly ay: number;
  readonly bx: number;
  readonly by: number;
}

/** The side of a line on which a cone lies. A slot is 2 * corner + side: a corner and a way round it. */
export const LEFT = 0;
export const RIGHT = 1;
export const NOT_TANGENT = -1;

/** A table of corners holds this many numbers for each, at these offsets. */
export const STRIDE = 8;
export const X = 0;
export const Y = 1;
export const AX = 2;
export const AY = 3;
export const BX = 4;
export const BY = 5;
export const CELL = 6;

export function writeCorner(table: Int32Array, index: number, corner: Corner): void {
  const at = index * STRIDE;
  table[at + X] = corner.x;
  table[at + Y] = corner.y;
  table[at + AX] = corner.ax;
  table[at + AY] = corner.ay;
  table[at + BX] = corner.bx;
  table[at + BY] = corner.by;
  table[at + CELL] = corner.cell;
}

export function positionOfCorner(table: Int32Array, index: number): Position {
  const at = index * STRIDE;
  return { x: table[at + X], y: table[at + Y], cell: table[at + CELL] };
}

export function cornerOfTable(table: Int32Array, index: number): Corner {
  const at = index * STRIDE;
  const cone = { ax: table[at + AX], ay: table[at + AY], bx: table[at + BX], by: table[at + BY] };
  return cornerAt(table[at + X], table[at + Y], table[at + CELL], cone);
}

/** The side on which a line of direction (dx, dy) leaves the corner's cone. A point with no cone is always LEFT. */
export function tangentSide(table: Int32Array, index: number, dx: number, dy: number): number {
  const at = index * STRIDE;
  const sideA = dx * table[at + AY] - dy * table[at + AX];
  const sideB = dx * table[at + BY] - dy * table[at + BX];
  if (sideA >= 0 && sideB >= 0) return LEFT;
  return sideA <= 0 && sideB <= 0 ? RIGHT : NOT_TANGENT;
}

/** Whether a line of direction (dx, dy) leaves a corner's cone on the slot's side. The side takes no branch. */
export function liesOnSide(table: Int32Array, slot: number, dx: number, dy: number): boolean {
  const at = (slot >> 1) * STRIDE;
  const sign = 1 - 2 * (slot & 1);
  return (
    sign * (dx * table[at + AY] - dy * table[at + AX]) >= 0 && sign * (dx * table[at + BY] - dy * table[at + BX]) >= 0
  );
}

/** Whether going on from direction `in` to direction `out` is a strict turn towards `side`. */
export function turnsTowards(side: number, inX: number, inY: number, outX: number, outY: number): boolean {
  return (1 - 2 * side) * (inX * outY - inY * outX) > 0;
}

/** The corners of the walls that are clear of other walls. */
export function wallCorners(ground: Ground, shape: Convex): Corner[] {
  const corners: Corner[] = [];
  const reflected = shape.points.map((value) => 0 - value);
  for (let edge = 0; edge < ground.edgeTwin.length; edge++) {
    if (ground.edgeTwin[edge] === WALL) addCornersAtWallEnd(ground, shape, reflected, edge, corners);
  }
  return corners;
}

function addCornersAtWallEnd(
  ground: Ground,
  shape: Convex,
  reflected: Int32Array,
  wall: number,
  corners: Corner[],
): void {
  const { edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  const vx = edgeX[edgeNext[wall]];
  const vy = edgeY[edgeNext[wall]];

  // Turn clockwise through the cells at the vertex, from this wall to the next. `fan` holds the edges that end there.
  const fan: number[] = [];
  let juts = false;
  let spirals = false;
  let end = wall;
  for (let edge = wall; edge !== WALL; edge = edgeTwin[edgeNext[edge]]) {
    fan.push(edge);
    end = edgeNext[edgeNext[edge]];
    const bend = turn(vx, vy, edgeX[wall], edgeY[wall], edgeX[end], edgeY[end]);
    if (bend > 0) juts = true;
    else if (bend < 0 && juts) spirals = true;
  }
  if (!juts) return;

  for (let k = 0; k < reflected.length; k += 2) {
    const cone = coneAtVertex(reflected, k);
    // Round a spiral's axis the walls lie on other floors, so only the vertex itself makes the corner.
    if (
      !spirals &&
      !(widen(cone, edgeX[wall] - vx, edgeY[wall] - vy) && widen(cone, edgeX[end] - vx, edgeY[end] - vy))
    ) {
      continue;
    }
    const x = vx + reflected[k];
    const y = vy + reflected[k + 1];
    for (const edge of fan) {
      const after = edgeNext[edgeNext[edge]];
      if (turn(vx, vy, edgeX[after], edgeY[after], x, y) < 0 || turn(vx, vy, edgeX[edge], edgeY[edge], x, y) >= 0)
        continue;
      const cell = cellAlongLine(ground, edgeCell[edge], vx, vy, x, y, 1, 1);
      if (cell !== NO_CELL && cellContains(ground, cell, x, y) && isPointClearOfWalls(ground, shape, cell, x, y)) {
        corners.push(cornerAt(x, y, canonicalCell(ground, cell, x, y), cone));
      }
    }
  }
}

type Cone = { ax: number; ay: number; bx: number; by: number };

function cornerAt(x: number, y: number, cell: number, { ax, ay, bx, by }: Cone): Corner {
  return { x, y, cell, ax, ay, bx, by };
}

/** A point at which a path may bend any way: an end of the path or of a link. */
export function freeCorner({ x, y, cell }: Position): Corner {
  return { x, y, cell, ax: 0, ay: 0, bx: 0, by: 0 };
}

function coneAtVertex(points: Int32Array, k: number): Cone {
  const next = (k + 2) % points.length;
  const last = (k + points.length - 2) % points.length;
  return {
    ax: points[next] - points[k],
    ay: points[next + 1] - points[k + 1],
    bx: points[last] - points[k],
    by: points[last + 1] - points[k + 1],
  };
}

/** Widens the cone to hold a direction. False if it would then fill half the plane, and so be no corner. */
function widen(cone: Cone, dx: number, dy: number): boolean {
  const pastA = cone.ax * dy - cone.ay * dx;
  const beforeB = dx * cone.by - dy * cone.bx;
  if (pastA >= 0 && beforeB >= 0) return true;
  if (pastA > 0) [cone.bx, cone.by] = [dx, dy];
  else if (beforeB > 0) [cone.ax, cone.ay] = [dx, dy];
  return pastA > 0 || beforeB > 0;
}

/** The corners of one obstacle that are clear of walls, on each floor that it blocks. */
export function obstacleCorners(ground: Ground, shape: Convex, obstacle: Obstacle): Corner[] {
  const corners: Corner[] = [];
  for (const { outline, cells } of obstacle.grownBy(ground, shape)) {
    const { points } = outline;
    for (let k = 0; k < points.length; k += 2) {
      const x = points[k];
      const y = points[k + 1];
      const holders =
        cells === null ? cellsAt(ground, x, y) : [...cells].filter((cell) => cellContains(ground, cell, x, y));
      for (const cell of new Set(holders.map((holder) => canonicalCell(ground, holder, x, y)))) {
        if (isPointClearOfWalls(ground, shape, cell, x, y)) corners.push(cornerAt(x, y, cell, coneAtVertex(points, k)));
      }
    }
  }
  return corners;
}

/**
 * An obstacle because of which no path can turn at the corner, or null: the corner is inside it, or on its side with
 * the cone reaching in. So a row of crates has four corners, not four for each crate.
 */
export function findBurier(
  space: Space,
  corner: Corner,
  near = obstaclesNearLine(space, corner.x, corner.y, corner.x, corner.y),
): Obstacle | null {
  const { cell } = corner;
  let burier: Obstacle | null = null;
  for (const obstacle of near) {
    meter.work += 1 + (obstacle.parts.length >> 3);
    for (const part of obstacle.grownBy(space.ground, space.shape)) {
      if (!buries(part.outline, corner) || !blocksCell(part, cell)) continue;
      if (burier === null || compareObstacles(obstacle, burier) < 0) burier = obstacle;
    }
  }
  return burier;
}

function buries(outline: Convex, { x, y, ax, ay, bx, by }: Corner): boolean {
  const side = sideOfConvex(outline, x, y);
  if (side !== 0) return side > 0;
  const { points } = outline;
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    if (points[i] === x && points[i + 1] === y) return false;
    if (points[last] === x && points[last + 1] === y) return false;
    const ex = points[i] - points[last];
    const ey = points[i + 1] - points[last + 1];
    if (ex * (y - points[last + 1]) === ey * (x - points[last])) return ex * ay > ey * ax || ex * by > ey * bx;
  }
  return false;
}
