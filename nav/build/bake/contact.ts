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
import { greatestOfCorners, leastOfCorners } from "./extremes.ts";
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

/** Two polygons of (out, along, up) triples: out of the side's middle, along the wall, and up from the floor. */
const POLYGON_ROOM = 64;
const polygons = new Int32Array(2 * POLYGON_ROOM);

/**
 * Keeps the part of a polygon in which `sign` times one coordinate is at most `limit`. A polygon is known by where it
 * ends, which also tells in which half of `polygons` it lies.
 */
function clip(end: number, axis: number, sign: number, limit: number): number {
  const start = end & POLYGON_ROOM;
  if (start === end) return end;
  let kept = start ^ POLYGON_ROOM;
  let fromRoom = (limit - sign * polygons[end - 3 + axis]) | 0;
  for (let to = start, from = end - 3; to < end; from = to, to += 3) {
    const toRoom = (limit - sign * polygons[to + axis]) | 0;
    if ((fromRoom > 0 && toRoom < 0) || (fromRoom < 0 && toRoom > 0)) {
      const whole = fromRoom - toRoom;
      polygons[kept++] = polygons[from] + floorDiv((polygons[to] - polygons[from]) * fromRoom, whole);
      polygons[kept++] = polygons[from + 1] + floorDiv((polygons[to + 1] - polygons[from + 1]) * fromRoom, whole);
      polygons[kept++] = polygons[from + 2] + floorDiv((polygons[to + 2] - polygons[from + 2]) * fromRoom, whole);
    }
    fromRoom = toRoom;
    if (toRoom < 0) continue;
    polygons[kept++] = polygons[to];
    polygons[kept++] = polygons[to + 1];
    polygons[kept++] = polygons[to + 2];
  }
  return kept;
}

export class ContactFinder {
  /** The last contact that was found, from the least corner of the block's first column. */
  x = 0;
  y = 0;
  readonly #floors: Floors;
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
    const row = floorDiv(column, width) | 0;
    const startX = (column - row * width + (outX + outY > 0 ? 1 : 0)) * voxelSize;
    const startY = (row + (outY - outX > 0 ? 1 : 0)) * voxelSize;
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
      out = roundDiv(this.#bestOut, PARTS) | 0;
    } else {
      flags |= LEDGE;
      if (this.#search(column, records.data[floor + FLOOR_LOW] - settings.stepHeight, top, -1)) {
        out = -roundDiv(this.#bestOut, PARTS) | 0;
      }
    }
    const startsAtCorner = this.#firstAlong > 0 && this.#bestAlong === voxelSize * PARTS;
    const along = roundDiv(startsAtCorner ? this.#firstAlong : this.#bestAlong, PARTS) | 0;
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
    for (let i = 0, at = 9 * triangle; i < 9; i += 3, at += 3) {
      const dx = corners[at] - this.#startX;
      const dy = corners[at + 1] - this.#startY;
      polygons[i] = ((dx * outX + dy * outY) | 0) * sense * PARTS;
      polygons[i + 1] = ((dy * outX - dx * outY) | 0) * PARTS;
      polygons[i + 2] = (corners[at + 2] - this.#top) * PARTS;
    }
    const nearest = leastOfCorners(polygons, 0);
    if (nearest > this.#bestOut) return;
    const far = voxelSize * PARTS + slack;
    const headroom = this.#floors.settings.agentHeight * PARTS;
    const isTooEarly = leastOfCorners(polygons, 1) < -slack;
    const isTooLate = greatestOfCorners(polygons, 1) > far;
    const isTooLow = sense > 0 && leastOfCorners(polygons, 2) < 0;
    const isTooHigh = sense > 0 && greatestOfCorners(polygons, 2) > headroom;
    let end = 9;
    if (isTooEarly) end = clip(end, 1, -1, slack);
    if (isTooLate) end = clip(end, 1, 1, far);
    if (isTooLow) end = clip(end, 2, -1, 0);
    if (isTooHigh) end = clip(end, 2, 1, headroom);
    if (nearest < -slack) end = clip(end, 0, -1, slack);
    for (let i = end & POLYGON_ROOM; i < end; i += 3) {
      if (polygons[i] > far) continue;
      if (polygons[i] < this.#bestOut) {
        this.#bestOut = polygons[i];
        this.#firstAlong = this.#bestAlong = polygons[i + 1];
      } else if (polygons[i] === this.#bestOut && slack === 0) {
        this.#firstAlong = Math.min(this.#firstAlong, polygons[i + 1]);
        this.#bestAlong = Math.max(this.#bestAlong, polygons[i + 1]);
      }
    }
  }
}
