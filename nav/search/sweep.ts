// Lists the corners that a point might see, by following a wedge of directions from cell to cell and narrowing it at
// each portal. The list misses none that the shape can reach in a straight line, but may hold more: the line test has
// the last word. Wedges exclude their sides, as a free line never passes through a vertex.
import { meter } from "../collision/work.ts";
import { WALL } from "../ground/ground.ts";
import type { CornerField } from "./corner-field.ts";
import { NOT_TANGENT, STRIDE, tangentSide, X, Y } from "./corners.ts";
import { grown } from "./grown.ts";

/** Five numbers a wedge: the edge by which it enters a cell, then x, y of its right side and of its left. */
const WEDGE = 5;

/** A closed wedge is opened up by turning each side outwards by 1 / this of a radian. */
const SLACK = 64;

let wedges = new Float64Array(256 * WEDGE);

/**
 * Writes to `found` the slot of each corner to which a line from (x, y) of `cell` is tangent, and returns their count.
 * With `everyCorner`, those at the point itself or not tangent are listed too, under either side.
 * `found` must have room for every corner of the field.
 */
export function sweepCorners(
  field: CornerField,
  cell: number,
  x: number,
  y: number,
  found: Int32Array,
  everyCorner = false,
): number {
  return sweep(field, cell, x, y, 0, 0, 0, 0, found, everyCorner);
}

/** As `sweepCorners`, but may leave out what is not between `right` and `left`, which are under 180° apart. */
export function sweepWedge(
  field: CornerField,
  cell: number,
  x: number,
  y: number,
  rightX: number,
  rightY: number,
  leftX: number,
  leftY: number,
  found: Int32Array,
): number {
  const rx = SLACK * rightX + rightY;
  const ry = SLACK * rightY - rightX;
  const lx = SLACK * leftX - leftY;
  const ly = SLACK * leftY + leftX;
  if (rx * ly <= ry * lx) return sweepCorners(field, cell, x, y, found);
  return sweep(field, cell, x, y, rx, ry, lx, ly, found, false);
}

/** A wedge with sides of no length stands for all directions. */
function sweep(
  field: CornerField,
  cell: number,
  x: number,
  y: number,
  rx: number,
  ry: number,
  lx: number,
  ly: number,
  found: Int32Array,
  everyCorner: boolean,
): number {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = field.space.ground;
  const { table, firstCorner, across } = field;
  const allRound = rx === 0 && ry === 0;
  let count = 0;
  let top = 0;

  // A point on a portal is in two cells.
  for (let home = cell, other = WALL; home !== WALL; home = other, other = WALL) {
    for (let corner = firstCorner[home]; corner < firstCorner[home + 1]; corner++) {
      const dx = table[corner * STRIDE + X] - x;
      const dy = table[corner * STRIDE + Y] - y;
      const side = dx === 0 && dy === 0 ? NOT_TANGENT : tangentSide(table, corner, dx, dy);
      if (side !== NOT_TANGENT || everyCorner) found[count++] = 2 * corner + (side & 1);
    }
    for (let edge = firstEdge[home]; edge < firstEdge[home + 1]; edge++) {
      const ax = edgeX[edge] - x;
      const ay = edgeY[edge] - y;
      const bx = edgeX[edgeNext[edge]] - x;
      const by = edgeY[edgeNext[edge]] - y;
      if (ax * by === ay * bx) {
        if (home === cell && edgeTwin[edge] !== WALL) other = edgeCell[edgeTwin[edge]];
      } else if (across[edge] === WALL) {
        // Nothing to see there.
      } else if (allRound) {
        top = pushWedge(field, top, edge, x, y, ax, ay, bx, by);
      } else {
        const fromRight = ax * ry >= ay * rx && rx * by > ry * bx;
        if (!fromRight && !(rx * ay > ry * ax && ax * ly > ay * lx)) continue;
        const toLeft = bx * ly <= by * lx;
        top = pushWedge(
          field,
          top,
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
  }
  return followWedges(field, top, x, y, found, count, everyCorner);
}

function followWedges(
  field: CornerField,
  pushed: number,
  x: number,
  y: number,
  found: Int32Array,
  listed: number,
  everyCorner: boolean,
): number {
  const { edgeX, edgeY, edgeNext, edgeCell } = field.space.ground;
  const { table, firstCorner, across } = field;
  let count = listed;
  let visited = 1;
  for (let top = pushed; top > 0; visited++) {
    top -= WEDGE;
    const entry = wedges[top] | 0;
    const rx = wedges[top + 1];
    const ry = wedges[top + 2];
    const lx = wedges[top + 3];
    const ly = wedges[top + 4];

    const cell = edgeCell[entry];
    for (let corner = firstCorner[cell], end = firstCorner[cell + 1]; corner < end; corner++) {
      const dx = table[corner * STRIDE + X] - x;
      const dy = table[corner * STRIDE + Y] - y;
      if (rx * dy <= ry * dx || dx * ly <= dy * lx) continue;
      const side = tangentSide(table, corner, dx, dy);
      if (side !== NOT_TANGENT || everyCorner) found[count++] = 2 * corner + (side & 1);
    }

    // The far edges of the cell run from right to left. Each takes what is left of the wedge, up to its end.
    let fromX = rx;
    let fromY = ry;
    for (let edge = edgeNext[entry]; edge !== entry; edge = edgeNext[edge]) {
      const bx = edgeX[edgeNext[edge]] - x;
      const by = edgeY[edgeNext[edge]] - y;
      if (fromX * by <= fromY * bx) continue;
      const last = bx * ly <= by * lx;
      if (across[edge] !== WALL) top = pushWedge(field, top, edge, x, y, fromX, fromY, last ? lx : bx, last ? ly : by);
      if (last) break;
      fromX = bx;
      fromY = by;
    }
  }
  meter.work += visited + (count >> 2);
  return count;
}

/** Sends a wedge out through `edge`, less the parts that would bring the shape too near its ends. */
function pushWedge(
  { jambs, across, space }: CornerField,
  top: number,
  edge: number,
  x: number,
  y: number,
  rightX: number,
  rightY: number,
  leftX: number,
  leftY: number,
): number {
  let rx = rightX;
  let ry = rightY;
  let lx = leftX;
  let ly = leftY;
  if (jambs !== null) {
    // Seen from very near the portal, a jamb can lie outside its vertex. It then says nothing.
    const { edgeX, edgeY } = space.ground;
    const ax = jambs[4 * edge] - x;
    const ay = jambs[4 * edge + 1] - y;
    if (rx * ay > ry * ax && (edgeX[edge] - x) * ay > (edgeY[edge] - y) * ax) {
      if (ax * ly <= ay * lx) return top;
      rx = ax;
      ry = ay;
    }
    const bx = jambs[4 * edge + 2] - x;
    const by = jambs[4 * edge + 3] - y;
    if (bx * ly > by * lx && bx * (edgeY[across[edge]] - y) > by * (edgeX[across[edge]] - x)) {
      if (rx * by <= ry * bx) return top;
      lx = bx;
      ly = by;
    }
  }
  if (top === wedges.length) wedges = grown(wedges, 0);
  wedges[top] = across[edge];
  wedges[top + 1] = rx;
  wedges[top + 2] = ry;
  wedges[top + 3] = lx;
  wedges[top + 4] = ly;
  return top + WEDGE;
}
