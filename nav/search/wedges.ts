// Follows a wedge of directions from a point, from cell to cell, narrowing it at each portal. Every point that the shape
// can reach in a straight line lies in one of the pieces, but not every point in a piece can be reached: the line test
// has the last word. Wedges exclude their sides, as a free line never passes through a vertex.
import { meter } from "../collision/work.ts";
import { type Ground, WALL } from "../ground/ground.ts";
import { turnFromEdge } from "../ground/locate.ts";
import { grown } from "../math/grown.ts";
import type { Portals } from "./portals.ts";

/** A piece is a cell, the edge by which the wedge enters it, then x, y of the wedge's right side and of its left. */
export const PIECE = 6;
export const PIECE_CELL = 0;
const ENTRY = 1;
export const RIGHT_X = 2;
export const RIGHT_Y = 3;
export const LEFT_X = 4;
export const LEFT_Y = 5;

/** What the last call found. The first `homes` numbers are the point's own cells, whose wedges have sides of 0. */
export const wedges = { pieces: new Float64Array(256 * PIECE), homes: 0, end: 0 };

/** A closed wedge is opened up by turning each side outwards by 1 / this of a radian. */
const SLACK = 64;

export function followAllRound(ground: Ground, portals: Portals, cell: number, x: number, y: number): void {
  follow(ground, portals, cell, x, y, 0, 0, 0, 0);
}

/** Covers at least the directions from `right` to `left`, both included, which are under 180° apart. */
export function followWedge(
  ground: Ground,
  portals: Portals,
  cell: number,
  x: number,
  y: number,
  rightX: number,
  rightY: number,
  leftX: number,
  leftY: number,
): void {
  const rx = SLACK * rightX + rightY;
  const ry = SLACK * rightY - rightX;
  const lx = SLACK * leftX - leftY;
  const ly = SLACK * leftY + leftX;
  if (rx * ly <= ry * lx) followAllRound(ground, portals, cell, x, y);
  else follow(ground, portals, cell, x, y, rx, ry, lx, ly);
}

function follow(
  ground: Ground,
  portals: Portals,
  cell: number,
  x: number,
  y: number,
  rx: number,
  ry: number,
  lx: number,
  ly: number,
): void {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  const allRound = rx === 0 && ry === 0;
  let end = addPiece(0, cell, WALL, 0, 0, 0, 0);
  // A point on a portal is in two cells.
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    if (edgeTwin[edge] !== WALL && turnFromEdge(ground, edge, x, y) === 0)
      end = addPiece(end, edgeCell[edgeTwin[edge]], WALL, 0, 0, 0, 0);
  }
  wedges.homes = end;
  for (let piece = 0; piece < wedges.homes; piece += PIECE) {
    const home = wedges.pieces[piece + PIECE_CELL] | 0;
    for (let edge = firstEdge[home]; edge < firstEdge[home + 1]; edge++) {
      const ax = edgeX[edge] - x;
      const ay = edgeY[edge] - y;
      const bx = edgeX[edgeNext[edge]] - x;
      const by = edgeY[edgeNext[edge]] - y;
      if (portals.across[edge] === WALL || ax * by === ay * bx) continue;
      const fromRight = !allRound && ax * ry >= ay * rx && rx * by > ry * bx;
      if (!allRound && !fromRight && !(rx * ay > ry * ax && ax * ly > ay * lx)) continue;
      const toLeft = !allRound && bx * ly <= by * lx;
      end = cross(
        ground,
        portals,
        end,
        edge,
        x,
        y,
        fromRight ? rx : ax,
        fromRight ? ry : ay,
        toLeft ? lx : bx,
        toLeft ? ly : by,
      );
    }
  }
  wedges.end = spread(ground, portals, end, x, y);
}

function spread(ground: Ground, portals: Portals, started: number, x: number, y: number): number {
  const { edgeX, edgeY, edgeNext } = ground;
  const { across } = portals;
  let end = started;
  let visited = 1;
  for (let piece = wedges.homes; piece < end; piece += PIECE, visited++) {
    const { pieces } = wedges;
    const entry = pieces[piece + ENTRY] | 0;
    const lx = pieces[piece + LEFT_X];
    const ly = pieces[piece + LEFT_Y];
    // The far edges of the cell run from right to left. Each takes what is left of the wedge, up to its end.
    let rx = pieces[piece + RIGHT_X];
    let ry = pieces[piece + RIGHT_Y];
    for (let edge = edgeNext[entry]; edge !== entry; edge = edgeNext[edge]) {
      const bx = edgeX[edgeNext[edge]] - x;
      const by = edgeY[edgeNext[edge]] - y;
      if (rx * by <= ry * bx) continue;
      const last = bx * ly <= by * lx;
      if (across[edge] !== WALL) end = cross(ground, portals, end, edge, x, y, rx, ry, last ? lx : bx, last ? ly : by);
      if (last) break;
      rx = bx;
      ry = by;
    }
  }
  meter.work += visited;
  return end;
}

/** Sends a wedge out through `edge`, less the parts that would bring the shape too near its ends. */
function cross(
  { edgeX, edgeY, edgeCell }: Ground,
  { jambs, across }: Portals,
  end: number,
  edge: number,
  x: number,
  y: number,
  rightX: number,
  rightY: number,
  leftX: number,
  leftY: number,
): number {
  const twin = across[edge];
  let rx = rightX;
  let ry = rightY;
  let lx = leftX;
  let ly = leftY;
  if (jambs !== null) {
    // Seen from very near the portal, a jamb can lie outside its vertex. It then says nothing.
    const ax = jambs[4 * edge] - x;
    const ay = jambs[4 * edge + 1] - y;
    if (rx * ay > ry * ax && (edgeX[edge] - x) * ay > (edgeY[edge] - y) * ax) {
      if (ax * ly <= ay * lx) return end;
      rx = ax;
      ry = ay;
    }
    const bx = jambs[4 * edge + 2] - x;
    const by = jambs[4 * edge + 3] - y;
    if (bx * ly > by * lx && bx * (edgeY[twin] - y) > by * (edgeX[twin] - x)) {
      if (rx * by <= ry * bx) return end;
      lx = bx;
      ly = by;
    }
  }
  return addPiece(end, edgeCell[twin], twin, rx, ry, lx, ly);
}

function addPiece(at: number, cell: number, entry: number, rx: number, ry: number, lx: number, ly: number): number {
  if (at === wedges.pieces.length) wedges.pieces = grown(wedges.pieces, 0);
  const { pieces } = wedges;
  pieces[at + PIECE_CELL] = cell;
  pieces[at + ENTRY] = entry;
  pieces[at + RIGHT_X] = rx;
  pieces[at + RIGHT_Y] = ry;
  pieces[at + LEFT_X] = lx;
  pieces[at + LEFT_Y] = ly;
  return at + PIECE;
}
