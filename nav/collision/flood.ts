import { type Ground, NO_CELL, WALL } from "../ground/ground.ts";
import { compareProducts } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import { Convex, segmentEntersConvex } from "./convex.ts";

/** Adds to `cells` the cell `seed` and all that are connected to it within the inside of `region`. */
export function floodConvex(ground: Ground, region: Convex, seed: number, cells = new Set<number>()): Set<number> {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  const waiting = [seed];
  cells.add(seed);
  for (let cell = waiting.pop(); cell !== undefined; cell = waiting.pop()) {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      const twin = edgeTwin[edge];
      if (twin === WALL || cells.has(edgeCell[twin])) continue;
      const next = edgeNext[edge];
      if (segmentEntersConvex(region, edgeX[edge], edgeY[edge], edgeX[next], edgeY[next])) {
        cells.add(edgeCell[twin]);
        waiting.push(edgeCell[twin]);
      }
    }
  }
  return cells;
}

/** Whether the insides of a cell and a polygon meet, seen from above. */
export function cellOverlapsConvex(ground: Ground, cell: number, region: Convex): boolean {
  const { firstEdge, edgeX, edgeY } = ground;
  const points: number[] = [];
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) points.push(edgeX[edge], edgeY[edge]);
  const outline = new Convex(points);
  return !hasSeparatingEdge(outline, region) && !hasSeparatingEdge(region, outline);
}

function hasSeparatingEdge({ points }: Convex, other: Convex): boolean {
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    let separates = true;
    for (let k = 0; separates && k < other.points.length; k += 2) {
      separates =
        turn(points[last], points[last + 1], points[i], points[i + 1], other.points[k], other.points[k + 1]) <= 0;
    }
    if (separates) return true;
  }
  return false;
}

/**
 * The cell that a line is in just after the fraction `over / under` of its way, or NO_CELL if a wall comes first.
 * Up to there the line must pass through no vertex, as is so wherever some shape could follow it.
 */
export function cellAlongLine(
  ground: Ground,
  cell0: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  over: number,
  under: number,
): number {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  let cell = cell0;
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    const next = edgeNext[edge];
    const sideA = turn(x0, y0, x1, y1, edgeX[edge], edgeY[edge]);
    const sideB = turn(x0, y0, x1, y1, edgeX[next], edgeY[next]);
    if (sideA > 0 || sideB <= 0) continue;
    const depth = turn(edgeX[edge], edgeY[edge], edgeX[next], edgeY[next], x0, y0);
    if (compareProducts(depth, under, over, sideB - sideA) > 0) break;
    if (edgeTwin[edge] === WALL) return NO_CELL;
    cell = edgeCell[edgeTwin[edge]];
    edge = firstEdge[cell] - 1;
  }
  return cell;
}
