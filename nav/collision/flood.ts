import { type Ground, NO_CELL, WALL } from "../ground/ground.ts";
import { pointsOfCell } from "../ground/locate.ts";
import { compareProducts } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import { type Convex, segmentEntersConvex } from "./convex.ts";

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

/** Whether some point is inside a cell and all of the polygons, seen from above. */
export function cellOverlapsConvex(ground: Ground, cell: number, ...regions: Convex[]): boolean {
  const rings = [pointsOfCell(ground, cell), ...regions.map(({ points }) => points)];
  // What they have in common is bounded by stretches of their edges.
  return rings.some((ring) => {
    for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
      if (bordersAll(rings, ring[last], ring[last + 1], ring[i], ring[i + 1])) return true;
    }
    return false;
  });
}

/** Whether some stretch of the segment has the inside of every ring just to its left. */
function bordersAll(rings: readonly ArrayLike<number>[], x0: number, y0: number, x1: number, y1: number): boolean {
  let [fromOver, fromUnder, toOver, toUnder] = [0, 1, 1, 1];
  for (const ring of rings) {
    for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
      const depth0 = turn(ring[last], ring[last + 1], ring[i], ring[i + 1], x0, y0);
      const depth1 = turn(ring[last], ring[last + 1], ring[i], ring[i + 1], x1, y1);
      if (depth0 === 0 && depth1 === 0) {
        if ((ring[i] - ring[last]) * (x1 - x0) + (ring[i + 1] - ring[last + 1]) * (y1 - y0) < 0) return false;
      } else if (depth0 <= 0 && depth1 <= 0) {
        return false;
      } else if (depth0 < 0 && compareProducts(0 - depth0, fromUnder, fromOver, depth1 - depth0) > 0) {
        [fromOver, fromUnder] = [0 - depth0, depth1 - depth0];
      } else if (depth1 < 0 && compareProducts(depth0, toUnder, toOver, depth0 - depth1) < 0) {
        [toOver, toUnder] = [depth0, depth0 - depth1];
      }
    }
  }
  return compareProducts(fromOver, toUnder, toOver, fromUnder) < 0;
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
