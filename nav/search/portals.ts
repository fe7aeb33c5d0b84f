// What one shape makes of the edges between cells.
import { Convex, sideOfConvex } from "../collision/convex.ts";
import { type Ground, WALL } from "../ground/ground.ts";
import { compareProducts, floorMulDiv } from "../math/integer.ts";

/** Narrowing the portals repays its cost only for shapes at least this wide. */
const MIN_WIDTH_TO_NARROW = 16;

export interface Portals {
  /** For each edge its twin, or WALL if the shape's origin can nowhere cross it. */
  readonly across: Int32Array;
  /**
   * For each edge, x, y of a point near its start and of one near its end. No free line that leaves by the edge passes
   * outside them: each lies in the room that the shape must leave round that vertex, on the near side of the edge.
   */
  readonly jambs: Int32Array | null;
}

export function findPortals(ground: Ground, shape: Convex): Portals {
  const { edgeX, edgeY, edgeNext, edgeTwin } = ground;
  const room = new Convex(shape.points.map((value) => 0 - value));
  const across = edgeTwin.slice();
  const jambs = shape.maxX - shape.minX >= MIN_WIDTH_TO_NARROW ? new Int32Array(4 * across.length) : null;
  for (let edge = 0; edge < across.length; edge++) {
    const twin = edgeTwin[edge];
    if (twin < edge) continue;
    const dx = edgeX[edgeNext[edge]] - edgeX[edge];
    const dy = edgeY[edgeNext[edge]] - edgeY[edge];
    const [startOver, startUnder] = reachAlong(room, dx, dy);
    const [endOver, endUnder] = reachAlong(room, -dx, -dy);
    if (compareProducts(startOver, endUnder, endUnder - endOver, startUnder) > 0) {
      across[edge] = WALL;
      across[twin] = WALL;
    } else if (jambs !== null) {
      placeJambs(jambs, room, edgeX[edge], edgeY[edge], dx, dy, startOver, startUnder, 4 * edge, 4 * twin + 2);
      placeJambs(jambs, room, edgeX[twin], edgeY[twin], -dx, -dy, endOver, endUnder, 4 * twin, 4 * edge + 2);
    }
  }
  return { across, jambs };
}

/** The fraction of (dx, dy) that lies within a polygon round the origin. */
function reachAlong({ points }: Convex, dx: number, dy: number): [over: number, under: number] {
  let over = 1;
  let under = 0;
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    const approach = (points[i + 1] - points[last + 1]) * dx - (points[i] - points[last]) * dy;
    const distance = points[last] * points[i + 1] - points[last + 1] * points[i];
    if (approach > 0 && compareProducts(distance, under, over, approach) < 0) {
      over = distance;
      under = approach;
    }
  }
  return [over, under];
}

/** Writes a lattice point just left of the ray (dx, dy) from vertex (x, y), and one just right, both within `room`. */
function placeJambs(
  jambs: Int32Array,
  room: Convex,
  x: number,
  y: number,
  dx: number,
  dy: number,
  over: number,
  under: number,
  leftAt: number,
  rightAt: number,
): void {
  const baseX = floorMulDiv(dx, 15 * over, 16 * under);
  const baseY = floorMulDiv(dy, 15 * over, 16 * under);
  jambs[leftAt] = jambs[rightAt] = x;
  jambs[leftAt + 1] = jambs[rightAt + 1] = y;
  for (let k = 0; k < 4; k++) {
    const offsetX = baseX + (k & 1);
    const offsetY = baseY + (k >> 1);
    if (sideOfConvex(room, offsetX, offsetY) <= 0) continue;
    const side = dx * offsetY - dy * offsetX;
    if (side >= 0) {
      jambs[leftAt] = x + offsetX;
      jambs[leftAt + 1] = y + offsetY;
    }
    if (side <= 0) {
      jambs[rightAt] = x + offsetX;
      jambs[rightAt + 1] = y + offsetY;
    }
  }
}

/** Numbers the groups of cells that open portals join. The shape can never pass from one zone to another. */
export function findZones({ cellCount, firstEdge, edgeCell }: Ground, across: Int32Array): Int32Array {
  const zones = new Int32Array(cellCount).fill(-1);
  for (let seed = 0, zone = 0; seed < cellCount; seed++) {
    if (zones[seed] >= 0) continue;
    zones[seed] = zone;
    const waiting = [seed];
    for (let cell = waiting.pop(); cell !== undefined; cell = waiting.pop()) {
      for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
        if (across[edge] === WALL || zones[edgeCell[across[edge]]] >= 0) continue;
        zones[edgeCell[across[edge]]] = zone;
        waiting.push(edgeCell[across[edge]]);
      }
    }
    zone++;
  }
  return zones;
}

/** Closes the way into each dead end that holds no corner, leaving the way out open. */
export function closeDeadEnds(
  { cellCount, firstEdge, edgeCell }: Ground,
  portals: Portals,
  firstCorner: Int32Array,
): Portals {
  const across = portals.across.slice();
  const onlyExit = (cell: number): number => {
    let exit = WALL;
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      if (across[edge] === WALL) continue;
      if (exit !== WALL) return WALL;
      exit = edge;
    }
    return exit;
  };
  for (let seed = 0; seed < cellCount; seed++) {
    for (let cell = seed; firstCorner[cell] === firstCorner[cell + 1]; ) {
      const exit = onlyExit(cell);
      if (exit === WALL || across[across[exit]] === WALL) break;
      across[across[exit]] = WALL;
      cell = edgeCell[across[exit]];
    }
  }
  return { across, jambs: portals.jambs };
}
