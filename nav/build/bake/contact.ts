// Where the ground really ends. Voxels say only that it ends between a floor and the next column; the triangles say
// where. That point is the contact of the voxel's side:
//
//     ┌───────┬──╲────┐    Against an obstruction, it is the nearest point of it in the next column.
//     │ floor │   ●   │    At a ledge, it is the farthest point of the floor in its own column.
//     └───────┴────╲──┘    Of several such points, it is a corner if there is one, and else the last along the wall.
//
// The contacts along a flat wall lie on one line, at whatever angle it crosses the lattice.
import { floorDiv, roundDiv } from "../../math/integer.ts";
import { MARGIN } from "./blocks.ts";
import type { Floors } from "./floors.ts";
import * as layout from "./layout.ts";
import { LEDGE, NARROW, SQUARE, THIN } from "./outline.ts";

const { SPAN_NEXT, SPAN_LOW, SPAN_HIGH, SPAN_TRIANGLE, SPAN_KIND } = layout;
const { FLOOR_COLUMN, FLOOR_TOP, FLOOR_LOW } = layout;
const { NO_SPAN, FILLING, WALKABLE, STEP_X, STEP_Y, NO_FLOOR } = layout;

/** Clipping works in this many parts to a unit, so that its roundings do not add up to one. */
const PARTS = 16;

/** Farther than any point of a column. */
const NOTHING = 1_000_000_000;

export class ContactFinder {
  /** The last contact that was found, from the least corner of the block's first column. */
  x = 0;
  y = 0;
  readonly #floors: Floors;
  /** Polygons of (out, along, up) triples: out of the side's middle, along the wall, and up from the floor. */
  #polygon = new Int32Array(48);
  #spare = new Int32Array(48);
  #direction = 0;
  /** The world position of the start of the side, and the top of its floor. */
  #startX = 0;
  #startY = 0;
  #top = 0;
  #bestOut = 0;
  #bestAlong = 0;
  /** The points at `#bestOut` run from here to `#bestAlong`. */
  #firstAlong = 0;

  constructor(floors: Floors) {
    this.#floors = floors;
  }

  /** Finds the contact of a floor's side that has no link, and returns that side's flags. */
  find(floor: number, direction: number): number {
    const { columns, records, settings } = this.#floors;
    const { width, voxelSize } = columns;
    const column = records.data[floor + FLOOR_COLUMN];
    const outX = STEP_X[direction];
    const outY = STEP_Y[direction];
    const startX = ((column % width) + (outX + outY > 0 ? 1 : 0)) * voxelSize;
    const startY = (floorDiv(column, width) + (outY - outX > 0 ? 1 : 0)) * voxelSize;
    const top = records.data[floor + FLOOR_TOP];
    const stride = outX + outY * width;
    this.#direction = direction;
    this.#startX = columns.originX + startX;
    this.#startY = columns.originY + startY;
    this.#top = top;

    let flags = this.#isNarrow(floor, direction ^ 2) ? NARROW : 0;
    if (this.#isThin(column, stride, top)) flags |= THIN;
    let out = 0;
    if (this.#search(column + stride, top + settings.stepHeight + 1, top + settings.agentHeight - 1, 1)) {
      out = roundDiv(this.#bestOut, PARTS);
    } else {
      flags |= LEDGE;
      if (this.#search(column, records.data[floor + FLOOR_LOW] - settings.stepHeight, top, -1)) {
        out = -roundDiv(this.#bestOut, PARTS);
      }
    }
    const startsAtCorner = this.#firstAlong > 0 && this.#bestAlong === voxelSize * PARTS;
    const along = roundDiv(startsAtCorner ? this.#firstAlong : this.#bestAlong, PARTS);
    this.x = startX + out * outX - along * outY;
    this.y = startY + out * outY + along * outX;
    return this.#bestAlong - this.#firstAlong >= PARTS ? flags | SQUARE : flags;
  }

  /** Whether another wall is close behind. */
  #isNarrow(floor: number, back: number): boolean {
    let at = floor;
    for (let i = 0; i < MARGIN && at !== NO_FLOOR; i++) at = this.#floors.records.data[at + back];
    return at === NO_FLOOR;
  }

  /** Whether there is ground at about this height close beyond the wall. */
  #isThin(column: number, stride: number, top: number): boolean {
    const { records, settings } = this.#floors;
    for (let distance = 2; distance <= MARGIN; distance++) {
      const floor = this.#floors.lowestReaching(column + distance * stride, FLOOR_TOP, top - settings.stepHeight);
      if (floor !== NO_FLOOR && records.data[floor + FLOOR_TOP] <= top + settings.stepHeight) return true;
    }
    return false;
  }

  /** Looks through the spans that reach from `low` to `high`: for an obstruction (sense 1) or the floor (sense -1). */
  #search(column: number, low: number, high: number, sense: number): boolean {
    const { firstSpan, spans, voxelSize } = this.#floors.columns;
    const { data } = spans;
    const leastKind = sense > 0 ? FILLING + 1 : WALKABLE;
    this.#bestOut = NOTHING;
    this.#firstAlong = this.#bestAlong = voxelSize * PARTS;
    // Rasterising rounds, so a triangle may have a span in a column that it misses by a unit.
    for (let slack = 0; slack <= PARTS && this.#bestOut === NOTHING; slack += PARTS) {
      for (let span = firstSpan[column]; span !== NO_SPAN; span = data[span + SPAN_NEXT]) {
        if (data[span + SPAN_KIND] < leastKind || data[span + SPAN_HIGH] < low || data[span + SPAN_LOW] > high)
          continue;
        this.#consider(data[span + SPAN_TRIANGLE], sense, slack);
      }
    }
    return this.#bestOut !== NOTHING;
  }

  /** Clips a triangle to the column. `out` is mirrored for a ledge, so that the least of it is wanted either way. */
  #consider(triangle: number, sense: number, slack: number): void {
    const { elements, voxelSize } = this.#floors.columns;
    const { corners } = elements;
    const outX = STEP_X[this.#direction];
    const outY = STEP_Y[this.#direction];
    const start = this.#polygon;
    for (let i = 0, at = 9 * triangle; i < 9; i += 3, at += 3) {
      const dx = corners[at] - this.#startX;
      const dy = corners[at + 1] - this.#startY;
      start[i] = (dx * outX + dy * outY) * sense * PARTS;
      start[i + 1] = (dy * outX - dx * outY) * PARTS;
      start[i + 2] = (corners[at + 2] - this.#top) * PARTS;
    }
    const nearest = Math.min(start[0], start[3], start[6]);
    if (nearest > this.#bestOut) return;
    const far = voxelSize * PARTS + slack;
    const headroom = this.#floors.settings.agentHeight * PARTS;
    const isTooLow = sense > 0 && Math.min(start[2], start[5], start[8]) < 0;
    const isTooHigh = sense > 0 && Math.max(start[2], start[5], start[8]) > headroom;
    let length = this.#clip(this.#clip(9, 1, -1, slack), 1, 1, far);
    if (isTooLow) length = this.#clip(length, 2, -1, 0);
    if (isTooHigh) length = this.#clip(length, 2, 1, headroom);
    if (nearest < -slack) length = this.#clip(length, 0, -1, slack);
    const polygon = this.#polygon;
    for (let i = 0; i < length; i += 3) {
      if (polygon[i] > far) continue;
      if (polygon[i] < this.#bestOut) {
        this.#bestOut = polygon[i];
        this.#firstAlong = this.#bestAlong = polygon[i + 1];
      } else if (polygon[i] === this.#bestOut && slack === 0) {
        this.#firstAlong = Math.min(this.#firstAlong, polygon[i + 1]);
        this.#bestAlong = Math.max(this.#bestAlong, polygon[i + 1]);
      }
    }
  }

  /** Keeps the part of the polygon in which `sign` times one coordinate is at most `limit`. Returns its length. */
  #clip(length: number, axis: number, sign: number, limit: number): number {
    const polygon = this.#polygon;
    let outside = 0;
    for (let i = axis; i < length; i += 3) if (sign * polygon[i] > limit) outside += 3;
    if (outside === 0 || outside === length) return length - outside;
    const kept = this.#spare;
    let end = 0;
    for (let to = 0, from = length - 3; to < length; from = to, to += 3) {
      const fromRoom = limit - sign * polygon[from + axis];
      const toRoom = limit - sign * polygon[to + axis];
      if ((fromRoom > 0 && toRoom < 0) || (fromRoom < 0 && toRoom > 0)) {
        const whole = fromRoom - toRoom;
        for (let i = 0; i < 3; i++) {
          const change = polygon[to + i] - polygon[from + i];
          kept[end++] = polygon[from + i] + (change === 0 ? 0 : floorDiv(change * fromRoom, whole));
        }
      }
      if (toRoom < 0) continue;
      kept[end++] = polygon[to];
      kept[end++] = polygon[to + 1];
      kept[end++] = polygon[to + 2];
    }
    this.#polygon = kept;
    this.#spare = polygon;
    return end;
  }
}
