// The places in each column where an agent can stand, and which of them it can walk between.
//
// Spans with less than an agent's height between them make one stack. A stack is a floor if it has a walkable span
// within a step of its top. Floors in neighbouring columns are linked if their heights come within a step of each
// other and they share enough headroom. A step is less than an agent's height, so a floor has one link a side at most.
import { floorDiv } from "../../math/integer.ts";
import { type Columns, MAX_WIDTH } from "./columns.ts";
import { greater } from "./extremes.ts";
import * as layout from "./layout.ts";
import type { BakeSettings } from "./options.ts";
import { Records, sharedMemory } from "./records.ts";

const { SPAN_NEXT, SPAN_LOW, SPAN_HIGH, SPAN_TRIANGLE, SPAN_KIND } = layout;
const {
  FLOOR_COLUMN,
  FLOOR_BOTTOM,
  FLOOR_TOP,
  FLOOR_CEILING,
  FLOOR_TRIANGLE,
  FLOOR_LOW,
  FLOOR_HIGH,
  FLOOR_PATCH,
  FLOOR_STRIDE,
} = layout;
const { NO_SPAN, CENTRAL, WALKABLE, NO_FLOOR, NO_PATCH, ROUNDING } = layout;

const OPEN_SKY = 1_000_000_000;
const ABYSS = -OPEN_SKY;

const LEAP = 32 * FLOOR_STRIDE;

/** Past this many spans in a column, sorting by insertion is slower. */
const FEW_SPANS = 128;

const floorMemory = sharedMemory(2 * MAX_WIDTH * MAX_WIDTH * FLOOR_STRIDE);

/** The spans of the column in hand, by their low ends, and those ends. */
const fewSorted = new Int32Array(FEW_SPANS);
const lows = new Int32Array(FEW_SPANS);

/** Sorts a list of spans into `fewSorted` and returns their number, or 0 if they are too many. */
function sortFewSpans(spans: Int32Array, first: number): number {
  let count = 0;
  for (let span = first; span !== NO_SPAN; span = spans[span + SPAN_NEXT]) {
    if (count === FEW_SPANS) return 0;
    const low = spans[span + SPAN_LOW];
    let at = count++;
    for (; at > 0 && lows[at - 1] > low; at--) {
      lows[at] = lows[at - 1];
      fewSorted[at] = fewSorted[at - 1];
    }
    lows[at] = low;
    fewSorted[at] = span;
  }
  return count;
}

function sortManySpans(spans: Int32Array, first: number): Int32Array {
  const all: number[] = [];
  for (let span = first; span !== NO_SPAN; span = spans[span + SPAN_NEXT]) all.push(span);
  return Int32Array.from(all.sort((a, b) => spans[a + SPAN_LOW] - spans[b + SPAN_LOW] || a - b));
}

export class Floors {
  readonly columns: Columns;
  readonly settings: BakeSettings;
  readonly records = new Records(FLOOR_STRIDE, floorMemory());
  /** Column c has the floors from firstFloor[c] up to firstFloor[c + 1], lowest first. */
  readonly firstFloor = new Int32Array(MAX_WIDTH * MAX_WIDTH + 1);

  constructor(columns: Columns, settings: BakeSettings) {
    this.columns = columns;
    this.settings = settings;
  }

  /** Reads the floors of the block that the columns now hold. */
  find(): void {
    const { width, depth } = this.columns;
    this.records.count = 0;
    for (let y = 0; y < depth; y++) this.#readRow(y);
    this.firstFloor[width * depth] = this.records.count * FLOOR_STRIDE;
    for (let y = 0; y < depth; y++) {
      this.#linkColumns(y * width + 1, (y + 1) * width, 2, 1);
      if (y > 0) this.#linkColumns(y * width, (y + 1) * width, 3, width);
    }
    this.#cutSpirals();
  }

  #readRow(y: number): void {
    const { width, firstSpan } = this.columns;
    const spans = this.columns.spans.data;
    const { records, firstFloor } = this;
    for (let column = y * width; column < (y + 1) * width; column++) {
      const span = firstSpan[column];
      firstFloor[column] = records.count * FLOOR_STRIDE;
      if (span === NO_SPAN) continue;
      const count = sortFewSpans(spans, span);
      const sorted = count > 0 ? fewSorted : sortManySpans(spans, span);
      this.#readColumn(column, sorted, count > 0 ? count : sorted.length);
    }
  }

  /** The height in parts of a triangle's plane at the centre of a column. */
  #heightInColumn(triangle: number, column: number): number {
    const { width, voxelSize, originX, originY, slopes } = this.columns;
    const row = floorDiv(column, width);
    const x = originX + (column - row * width) * voxelSize + (voxelSize >> 1);
    return slopes.heightAt(triangle, x, originY + row * voxelSize + (voxelSize >> 1));
  }

  #readColumn(column: number, sorted: Int32Array, count: number): void {
    const spans = this.columns.spans.data;
    const { agentHeight, stepHeight } = this.settings;
    let start = 0;
    let top = ABYSS;
    // The highest unbroken walkable surface so far runs from low to high.
    let low = ABYSS;
    let high = ABYSS;
    // The last span under the column's centre, if it is clear above the others there. Most stacks show it.
    let clearSpan = NO_SPAN;
    let centralHigh = ABYSS;
    for (let end = 1, span = sorted[0]; end <= count; end++) {
      const spanLow = spans[span + SPAN_LOW];
      const spanHigh = spans[span + SPAN_HIGH];
      const kind = spans[span + SPAN_KIND];
      top = greater(top, spanHigh);
      if (kind >= WALKABLE) {
        if (spanLow - ROUNDING > high) low = spanLow;
        high = greater(high, spanHigh);
      }
      if (kind === CENTRAL) {
        clearSpan = spanLow > centralHigh ? span : NO_SPAN;
        centralHigh = greater(centralHigh, spanHigh);
      }
      if (end < count) span = sorted[end];
      const ceiling = end < count ? spans[span + SPAN_LOW] : OPEN_SKY;
      if (ceiling - top < agentHeight) continue;
      if (high >= top - stepHeight) {
        const least = low - stepHeight;
        const isClear = clearSpan !== NO_SPAN && centralHigh >= least;
        const shown = isClear ? clearSpan : this.#shownSpan(column, sorted, start, end, least);
        this.#add(column, shown, low, high, top, ceiling);
      }
      start = end;
      high = centralHigh = ABYSS;
      clearSpan = NO_SPAN;
    }
  }

  /** Of the sorted spans that reach `least`, the highest under the column's centre, or else the highest walkable one. */
  #shownSpan(column: number, sorted: Int32Array, start: number, end: number, least: number): number {
    const spans = this.columns.spans.data;
    let best = NO_SPAN;
    for (let kind = CENTRAL; best === NO_SPAN; kind = WALKABLE) {
      for (let i = end - 1; i >= start; i--) {
        const span = sorted[i];
        if (spans[span + SPAN_KIND] !== kind || spans[span + SPAN_HIGH] < least) continue;
        if (best === NO_SPAN || this.#compare(span, best, column) > 0) best = span;
      }
    }
    return best;
  }

  /** Positive if a span is above another. Ties go by what the triangles are, never by their order in the source. */
  #compare(span: number, other: number, column: number): number {
    const { data } = this.columns.spans;
    if (data[span + SPAN_HIGH] < data[other + SPAN_LOW]) return -1;
    if (data[span + SPAN_LOW] > data[other + SPAN_HIGH]) return 1;
    const { elements, slopes } = this.columns;
    const a = data[span + SPAN_TRIANGLE];
    const b = data[other + SPAN_TRIANGLE];
    return (
      this.#heightInColumn(a, column) - this.#heightInColumn(b, column) ||
      elements.surfaces[a] - elements.surfaces[b] ||
      elements.sections[a] - elements.sections[b] ||
      slopes.gradientX[a] - slopes.gradientX[b] ||
      slopes.gradientY[a] - slopes.gradientY[b]
    );
  }

  #add(column: number, span: number, low: number, high: number, top: number, ceiling: number): void {
    const spans = this.columns.spans.data;
    const floor = this.records.add();
    const { data } = this.records;
    const isHighest = spans[span + SPAN_LOW] >= low;
    data[floor] = data[floor + 1] = data[floor + 2] = data[floor + 3] = NO_FLOOR;
    data[floor + FLOOR_COLUMN] = column;
    data[floor + FLOOR_BOTTOM] = low + top - high;
    data[floor + FLOOR_TOP] = top;
    data[floor + FLOOR_CEILING] = ceiling;
    data[floor + FLOOR_TRIANGLE] = spans[span + SPAN_TRIANGLE];
    data[floor + FLOOR_LOW] = isHighest ? low : spans[span + SPAN_LOW];
    data[floor + FLOOR_HIGH] = isHighest ? high : spans[span + SPAN_HIGH];
    data[floor + FLOOR_PATCH] = NO_PATCH;
  }

  /** The lowest floor of a column in which a height field is at least `least`, or NO_FLOOR. */
  lowestReaching(column: number, field: number, least: number): number {
    const { data } = this.records;
    const end = this.firstFloor[column + 1];
    let floor = this.firstFloor[column];
    // A tower is climbed many floors at a time.
    while (floor + LEAP < end && data[floor + LEAP + field] < least) floor += LEAP;
    while (floor < end && data[floor + field] < least) floor += FLOOR_STRIDE;
    return floor < end ? floor : NO_FLOOR;
  }

  /** Links the floors of each column from `start` up to `end` with those of the column `back` before it. */
  #linkColumns(start: number, end: number, direction: number, back: number): void {
    const { firstFloor } = this;
    const { data } = this.records;
    const { agentHeight, stepHeight } = this.settings;
    for (let column = start, floor = firstFloor[start]; column < end; column++) {
      const floorEnd = firstFloor[column + 1];
      if (floor === floorEnd) continue;
      const otherEnd = firstFloor[column - back + 1];
      for (let other = firstFloor[column - back]; floor < floorEnd; floor += FLOOR_STRIDE) {
        const top = data[floor + FLOOR_TOP];
        // The only candidate is the lowest floor with headroom above this one's top.
        while (other < otherEnd && data[other + FLOOR_CEILING] - top < agentHeight) other += FLOOR_STRIDE;
        if (other === otherEnd) continue;
        const otherTop = data[other + FLOOR_TOP];
        if (data[floor + FLOOR_CEILING] - otherTop < agentHeight) continue;
        if (data[other + FLOOR_BOTTOM] - top > stepHeight || data[floor + FLOOR_BOTTOM] - otherTop > stepHeight)
          continue;
        data[floor + direction] = other;
        data[other + (direction ^ 2)] = floor;
      }
    }
  }

  /** Ground may not wind more than once round a point, as it would if four links led to another floor of a column. */
  #cutSpirals(): void {
    const { data, count } = this.records;
    const cuts: number[] = [];
    for (let floor = 0; floor < count * FLOOR_STRIDE; floor += FLOOR_STRIDE) {
      if (data[floor + FLOOR_CEILING] === OPEN_SKY) continue;
      if ((data[floor] | data[floor + 1] | data[floor + 2] | data[floor + 3]) !== NO_FLOOR) continue;
      for (let direction = 0; direction < 4; direction++) {
        for (let spin = 1; spin <= 3; spin += 2) {
          let end = data[floor + ((direction + spin) & 3)] === NO_FLOOR ? floor : NO_FLOOR;
          for (let i = 0; i < 4 && end !== NO_FLOOR; i++) end = data[end + ((direction + i * spin) & 3)];
          if (end !== NO_FLOOR) cuts.push(floor, direction);
        }
      }
    }
    for (let i = 0; i < cuts.length; i += 2) {
      const other = data[cuts[i] + cuts[i + 1]];
      if (other !== NO_FLOOR) data[other + (cuts[i + 1] ^ 2)] = NO_FLOOR;
      data[cuts[i] + cuts[i + 1]] = NO_FLOOR;
    }
  }
}
