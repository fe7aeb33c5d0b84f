// Lists the corners that a point might see. The list misses none that the shape can reach in a straight line, but may
// hold more.
import { meter } from "../collision/work.ts";
import { floorDiv } from "../math/integer.ts";
import type { CornerField } from "./corner-field.ts";
import { NOT_TANGENT, positionOfCorner, STRIDE, tangentSide, X, Y } from "./corners.ts";
import { followAllRound, followWedge, LEFT_X, LEFT_Y, PIECE, PIECE_CELL, RIGHT_X, RIGHT_Y, wedges } from "./wedges.ts";

const SAMPLES = 32;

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
  followAllRound(field.space.ground, field.towardsCorners, cell, x, y);
  return listCorners(field, x, y, found, everyCorner);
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
  followWedge(field.space.ground, field.towardsCorners, cell, x, y, rightX, rightY, leftX, leftY);
  return listCorners(field, x, y, found, false);
}

/** How many corners a sweep from a corner lists, on average over a sample. */
export function cornersInView(field: CornerField): number {
  let listed = 0;
  for (let sample = 0; sample < SAMPLES && field.count > 0; sample++) {
    const { x, y, cell } = positionOfCorner(field.table, floorDiv(sample * field.count, SAMPLES));
    listed += sweepCorners(field, cell, x, y, field.found, true);
  }
  return floorDiv(listed, SAMPLES);
}

function listCorners(
  { table, firstCorner }: CornerField,
  x: number,
  y: number,
  found: Int32Array,
  everyCorner: boolean,
): number {
  const { pieces, homes, end } = wedges;
  let count = 0;
  for (let piece = 0; piece < end; piece += PIECE) {
    const cell = pieces[piece + PIECE_CELL] | 0;
    for (let corner = firstCorner[cell], last = firstCorner[cell + 1]; corner < last; corner++) {
      const dx = table[corner * STRIDE + X] - x;
      const dy = table[corner * STRIDE + Y] - y;
      if (piece >= homes) {
        if (pieces[piece + RIGHT_X] * dy <= pieces[piece + RIGHT_Y] * dx) continue;
        if (dx * pieces[piece + LEFT_Y] <= dy * pieces[piece + LEFT_X]) continue;
      }
      const side = dx === 0 && dy === 0 ? NOT_TANGENT : tangentSide(table, corner, dx, dy);
      if (side !== NOT_TANGENT || everyCorner) found[count++] = 2 * corner + (side & 1);
    }
  }
  meter.work += count;
  return count;
}
