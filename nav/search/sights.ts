// Sweeps turned inside out, to take them off the path of a query: each cell lists the corners whose tangent wedges reach
// it, with the wedge that does. Finding the corners that a point might see is then one pass over its cell's list.
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { grown, listOf } from "../math/grown.ts";
import { ceilDiv } from "../math/integer.ts";
import type { CornerField } from "./corner-field.ts";
import { AX, AY, BX, BY, CELL, liesOnSide, RIGHT, STRIDE, X, Y } from "./corners.ts";
import { sweepCorners } from "./sweep.ts";
import { followWedge, LEFT_X, LEFT_Y, PIECE, PIECE_CELL, RIGHT_X, RIGHT_Y, wedges } from "./wedges.ts";

export interface Sights {
  /** Cell c owns the sights from firstSight[c] up to firstSight[c + 1], in the order of their slots. */
  readonly firstSight: Int32Array;
  /**
   * Three numbers a sight: the slot at which a line from the cell arrives, then the right and the left side of the wedge
   * as seen from the corner, each as x in the low 16 bits and y in the high. Sides of 0 shut nothing out.
   */
  readonly sights: Int32Array;
}

export const SIGHT = 3;

/** None are kept where a sample of the corners foretells more than this. A sight takes 12 bytes. */
const MAX_SIGHTS = 2_000_000;
const SAMPLES = 128;

let passed = new Int32Array(256);

export function buildSights(field: CornerField): Sights | null {
  const { cellCount } = field.space.ground;
  const step = ceilDiv(field.count, SAMPLES);
  let sampled = 0;
  for (let slot = 0; slot < 2 * field.count; slot += 2 * step + 1) {
    lookBack(field, slot);
    sampled += wedges.end * (2 * step + 1);
    if (sampled > MAX_SIGHTS * PIECE) return null;
  }

  const firstSight = new Int32Array(cellCount + 1);
  let loose = new Int32Array(1024);
  let size = 0;
  for (let slot = 0; slot < 2 * field.count; slot++) {
    lookBack(field, slot);
    const { pieces, end } = wedges;
    if (size + end > loose.length) loose = grown(loose, size + end);
    for (let piece = 0; piece < end; piece += PIECE, size += 1 + SIGHT) {
      const right = packSide(pieces[piece + RIGHT_X], pieces[piece + RIGHT_Y], -2);
      const left = packSide(pieces[piece + LEFT_X], pieces[piece + LEFT_Y], 2);
      const isNarrow = xOf(right) * yOf(left) > yOf(right) * xOf(left);
      loose[size] = pieces[piece + PIECE_CELL];
      loose[size + 1] = slot;
      loose[size + 2] = isNarrow ? right : 0;
      loose[size + 3] = isNarrow ? left : 0;
      firstSight[loose[size] + 1]++;
    }
  }
  for (let cell = 0; cell < cellCount; cell++) firstSight[cell + 1] += firstSight[cell];
  const sights = new Int32Array(SIGHT * firstSight[cellCount]);
  const nextSight = firstSight.slice();
  for (let at = 0; at < size; at += 1 + SIGHT) {
    const place = SIGHT * nextSight[loose[at]]++;
    for (let k = 0; k < SIGHT; k++) sights[place + k] = loose[at + 1 + k];
  }
  return { firstSight, sights };
}

/** Follows the directions from which a line can arrive at the slot. */
function lookBack({ table, portals, space }: CornerField, slot: number): void {
  const at = (slot >> 1) * STRIDE;
  const [x, y, cell] = [table[at + X], table[at + Y], table[at + CELL]];
  if ((slot & 1) === RIGHT) {
    followWedge(
      space.ground,
      portals,
      cell,
      x,
      y,
      0 - table[at + BX],
      0 - table[at + BY],
      table[at + AX],
      table[at + AY],
    );
  } else {
    followWedge(
      space.ground,
      portals,
      cell,
      x,
      y,
      table[at + BX],
      table[at + BY],
      0 - table[at + AX],
      0 - table[at + AY],
    );
  }
}

/** Scales a side to 14 bits, and turns it outwards by more than that can have moved it. */
function packSide(dx: number, dy: number, leftwards: number): number {
  const excess = 18 - Math.clz32(Math.max(Math.abs(dx), Math.abs(dy)));
  const x = excess > 0 ? dx >> excess : dx << (0 - excess);
  const y = excess > 0 ? dy >> excess : dy << (0 - excess);
  return ((x - leftwards * Math.sign(y)) & 0xffff) | ((y + leftwards * Math.sign(x)) << 16);
}

function xOf(side: number): number {
  return (side << 16) >> 16;
}

function yOf(side: number): number {
  return side >> 16;
}

/** As `sweepCorners`, from the sights if there are any. */
export function findTangentCorners(
  field: CornerField,
  stored: Sights | null,
  cell: number,
  x: number,
  y: number,
  found: Int32Array,
): number {
  if (stored === null) return sweepCorners(field, cell, x, y, found);
  const { table } = field;
  const { firstSight, sights } = stored;
  const first = firstSight[cell];
  const end = firstSight[cell + 1];
  if (end - first >= passed.length) passed = grown(passed, end - first + 1);
  const slots = passed;
  // Whether a wedge holds the point cannot be predicted, so each slot is written, and kept by moving on.
  let passes = 0;
  for (let at = SIGHT * first; at < SIGHT * end; at += SIGHT) {
    const slot = sights[at];
    const dx = x - table[(slot >> 1) * STRIDE + X];
    const dy = y - table[(slot >> 1) * STRIDE + Y];
    const right = sights[at + 1];
    const left = sights[at + 2];
    slots[passes] = slot;
    passes += Number(xOf(right) * dy >= yOf(right) * dx) & Number(dx * yOf(left) >= dy * xOf(left));
  }
  let count = 0;
  for (let i = 0, previous = -1; i < passes; i++) {
    const corner = slots[i] >> 1;
    const dx = table[corner * STRIDE + X] - x;
    const dy = table[corner * STRIDE + Y] - y;
    if (corner === previous || (dx === 0 && dy === 0) || !liesOnSide(table, slots[i], dx, dy)) continue;
    previous = corner;
    found[count++] = slots[i];
  }
  meter.work += (end - first) >> 2;
  return count;
}

export function slotsSeenFrom(field: CornerField, stored: Sights | null, { x, y, cell }: Position): number[] {
  return listOf(field.found, findTangentCorners(field, stored, cell, x, y, field.found));
}
