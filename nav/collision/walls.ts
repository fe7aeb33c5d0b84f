// Collision with walls, for any shape and with no preparation.
//
// A shape that moves in a straight line covers a convex region. The move is free when the inside of that region lies
// on the ground, which is found by flooding from the first cell across every edge that reaches into the region: it is
// obstructed if one of those edges is a wall. The flood follows adjacency, so it never sees another floor, and it tests
// an open region, so touching is free and no case is degenerate.
import { type Ground, WALL } from "../ground/ground.ts";
import { MAX_INT32 } from "../math/units.ts";
import type { Convex } from "./convex.ts";
import { meter } from "./work.ts";

const flood = { marks: new Int32Array(0), entries: new Int32Array(0), stamp: 0 };

function nextStamp(cellCount: number): number {
  if (flood.marks.length < cellCount || flood.stamp === MAX_INT32) {
    flood.marks = new Int32Array(cellCount);
    flood.entries = new Int32Array(cellCount);
    flood.stamp = 0;
  }
  return ++flood.stamp;
}

/** Whether the shape can stand at (x, y) of `cell` without overlapping a wall. */
export function isPointClearOfWalls(ground: Ground, shape: Convex, cell: number, x: number, y: number): boolean {
  return isLineClearOfWalls(ground, shape, cell, x, y, cell, x, y);
}

/** Whether the shape can move from the first point to the second, ends included, and arrives on the floor of `cell1`. */
export function isLineClearOfWalls(
  ground: Ground,
  shape: Convex,
  cell0: number,
  x0: number,
  y0: number,
  cell1: number,
  x1: number,
  y1: number,
): boolean {
  const { firstEdge, edgeX, edgeY, edgeTwin, edgeCell } = ground;
  const stamp = nextStamp(ground.cellCount);
  const { marks, entries } = flood;
  const { points } = shape;
  const dx = x1 - x0;
  const dy = y1 - y0;

  // The band that the shape sweeps, measured by cross products with the line. A point sweeps no band: all is within it.
  let left = 1;
  let right = -1;
  for (let k = 0; k < points.length; k += 2) {
    const side = dx * points[k + 1] - dy * points[k];
    if (side > left) left = side;
    else if (side < right) right = side;
  }

  let cell = cell0;
  let entry = WALL;
  let waiting = 0;
  marks[cell] = stamp;
  for (let visited = 1; ; visited++) {
    const first = firstEdge[cell];
    let edge = firstEdge[cell + 1] - 1;
    let bx = edgeX[first] - x0;
    let by = edgeY[first] - y0;
    let sideB = dx * by - dy * bx;
    for (; edge >= first; edge--) {
      const ax = edgeX[edge] - x0;
      const ay = edgeY[edge] - y0;
      const sideA = dx * ay - dy * ax;
      if (edge !== entry && (sideA < left || sideB < left) && (sideA > right || sideB > right)) {
        const depth0 = ax * by - ay * bx;
        const depth1 = depth0 + sideA - sideB;
        const crossed = sideA < 0 && sideB > 0 && depth0 >= 0 && depth1 <= 0;
        if (crossed || reachesIntoSweep(shape, dx, dy, ax, ay, bx, by)) {
          const twin = edgeTwin[edge];
          if (twin === WALL) {
            meter.work += visited;
            return false;
          }
          if (marks[edgeCell[twin]] !== stamp) {
            marks[edgeCell[twin]] = stamp;
            entries[waiting++] = twin;
          }
        }
      }
      bx = ax;
      by = ay;
      sideB = sideA;
    }
    if (waiting === 0) {
      meter.work += visited;
      return marks[cell1] === stamp;
    }
    entry = entries[--waiting];
    cell = edgeCell[entry];
  }
}

/** Whether edge a–b, known to reach into the band, reaches into what the shape covers from (0, 0) to (dx, dy). */
function reachesIntoSweep(
  shape: Convex,
  dx: number,
  dy: number,
  ax: number,
  ay: number,
  bx: number,
  by: number,
): boolean {
  const ex = bx - ax;
  const ey = by - ay;
  const depth0 = ax * by - ay * bx;
  const depth1 = depth0 + ex * dy - ey * dx;
  const shallow = Math.min(depth0, depth1);
  const deep = Math.max(depth0, depth1);
  // Most edges lie well behind or ahead, which the shape's box is enough to show.
  const boxReach =
    Math.abs(ex) * Math.max(shape.maxY, 0 - shape.minY) + Math.abs(ey) * Math.max(shape.maxX, 0 - shape.minX);
  if (shallow >= boxReach) return false;
  const { points } = shape;
  let below = false;
  let above = false;
  for (let k = 0; k < points.length; k += 2) {
    const depth = ex * points[k + 1] - ey * points[k];
    if (shallow + depth < 0) below = true;
    if (deep + depth > 0) above = true;
  }
  if (!below || !above) return false;

  let px = points[points.length - 2];
  let py = points[points.length - 1];
  for (let k = 0; k < points.length; k += 2) {
    const normalX = points[k + 1] - py;
    const normalY = px - points[k];
    const travel = normalX * dx + normalY * dy;
    const reach = normalX * px + normalY * py + Math.max(travel, 0);
    if (normalX * ax + normalY * ay >= reach && normalX * bx + normalY * by >= reach) return false;
    px = points[k];
    py = points[k + 1];
  }
  return true;
}
