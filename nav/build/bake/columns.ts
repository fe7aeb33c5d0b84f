// Rasterising. A column is one voxel seen from above, and holds a span for every triangle that passes through it:
// the exact heights between which it does, so there is no vertical voxel size.
//
// Both triangles on an edge round its crossings alike, so a closed wall blocks an unbroken chain of columns. A
// triangle that only touches a column's side stays out of it, unless it lies wholly in that side.
import { ceilDiv, floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { sortedOrder } from "../../math/sorted-order.ts";
import { type Bounds, MAX_COORDINATE, MAX_INT32, MIN_INT32 } from "../../math/units.ts";
import { BLOCK, type Block, MARGIN } from "./blocks.ts";
import { greater, greatestOfCorners, leastOfCorners, lesser } from "./extremes.ts";
import * as layout from "./layout.ts";
import { Records, sharedMemory } from "./records.ts";
import type { Slopes } from "./slopes.ts";
import { boundsOfTriples, type Elements, NO_SOLID } from "./source.ts";

const { SPAN_NEXT, SPAN_LOW, SPAN_HIGH, SPAN_TRIANGLE, SPAN_KIND, SPAN_STRIDE } = layout;
const { NO_SPAN, FILLING, UNWALKABLE, WALKABLE, CENTRAL, UNIT_GRADIENT } = layout;

export const MAX_WIDTH = BLOCK + 2 * MARGIN;

/** This many take 336 MB. */
const MAX_SPANS_IN_BLOCK = 16_777_216;

const spanMemory = sharedMemory(4 * MAX_WIDTH * MAX_WIDTH * SPAN_STRIDE);

/** x, z of the corners of the part of a steep triangle that lies in one row. */
const slice = new Int32Array(10);

/** The heights of that slice in each column of the row, from the one before the first to the one after the last. */
const sliceLows = new Int32Array(MAX_WIDTH + 2);
const sliceHighs = new Int32Array(MAX_WIDTH + 2);

function includeInSlice(x: number, z: number): void {
  sliceLows[x + 1] = lesser(sliceLows[x + 1], z);
  sliceHighs[x + 1] = greater(sliceHighs[x + 1], z);
}

/** A value that changes by `change` over a distance of `whole`, after `part` of it. The product stays under 2^50. */
function partWay(start: number, change: number, part: number, whole: number): number {
  return (start + floorDiv(part * change, whole)) | 0;
}

/** Walks round the slice. Its heights in a column are those of its corners there, and of its edges at the two sides. */
function measureSlice(length: number, first: number, last: number, voxelSize: number): void {
  let fromColumn = floorDiv(slice[length - 2], voxelSize) | 0;
  for (let to = 0, from = length - 2; to < length; from = to, to += 2) {
    const column = floorDiv(slice[to], voxelSize) | 0;
    if (first <= column && column <= last + 1) {
      includeInSlice(column, slice[to + 1]);
      if (column * voxelSize === slice[to]) includeInSlice(column - 1, slice[to + 1]);
    }
    const lastSide = lesser(last + 1, greater(fromColumn, column));
    for (let side = greater(first, lesser(fromColumn, column) + 1); side <= lastSide; side++) {
      const rise = slice[to + 1] - slice[from + 1];
      const z = partWay(slice[from + 1], rise, side * voxelSize - slice[from], slice[to] - slice[from]);
      includeInSlice(side - 1, z);
      includeInSlice(side, z);
    }
    fromColumn = column;
  }
}

/** The columns of one block and its margin, x before y. It is filled anew for each block. */
export class Columns {
  readonly elements: Elements;
  readonly slopes: Slopes;
  readonly voxelSize: number;
  /** Where in `spans.data` each column's list starts. */
  readonly firstSpan = new Int32Array(MAX_WIDTH * MAX_WIDTH);
  readonly spans = new Records(SPAN_STRIDE, spanMemory());
  width = 0;
  depth = 0;
  /** The world position of the first column's least corner. */
  originX = 0;
  originY = 0;
  /** Triangles go in from the top down, which leaves each column's list nearly sorted. Solids go last, unmixed. */
  readonly #ranks: Int32Array;

  constructor(elements: Elements, slopes: Slopes, voxelSize: number) {
    this.elements = elements;
    this.slopes = slopes;
    this.voxelSize = voxelSize;
    const { count, corners, solids } = elements;
    this.#ranks = new Int32Array(count).fill(MAX_COORDINATE + 1);
    for (let triangle = 0, at = 0; triangle < count && solids[triangle] === NO_SOLID; triangle++, at += 9) {
      this.#ranks[triangle] = -leastOfCorners(corners, at + 2);
    }
  }

  fill(block: Block): void {
    const { x, y, endX, endY } = block;
    const triangles = sortedOrder(this.#ranks, new Int32Array(block.triangles));
    this.width = endX - x + 2 * MARGIN;
    this.depth = endY - y + 2 * MARGIN;
    this.originX = (x - MARGIN) * this.voxelSize;
    this.originY = (y - MARGIN) * this.voxelSize;
    this.firstSpan.fill(NO_SPAN, 0, this.width * this.depth);
    this.spans.count = 0;
    const { solids, corners } = this.elements;
    for (let i = 0; i < triangles.length; ) {
      const solid = solids[triangles[i]];
      const start = this.spans.count * SPAN_STRIDE;
      const first = triangles[i];
      for (; i < triangles.length && solids[triangles[i]] === solid; i++) {
        if (this.slopes.isFlat[triangles[i]]) this.#addFlat(triangles[i]);
        else this.#addSteep(triangles[i]);
        if (this.spans.count > MAX_SPANS_IN_BLOCK) throw this.#tooDense();
      }
      if (solid !== NO_SOLID) this.#fillSolid(start, boundsOfTriples(corners, 9 * first, 9 * triangles[i - 1] + 9));
    }
  }

  #add(column: number, low: number, high: number, triangle: number, kind: number): void {
    const span = this.spans.add();
    const { data } = this.spans;
    data[span + SPAN_NEXT] = this.firstSpan[column];
    data[span + SPAN_LOW] = low;
    data[span + SPAN_HIGH] = high;
    data[span + SPAN_TRIANGLE] = triangle;
    data[span + SPAN_KIND] = kind;
    this.firstSpan[column] = span;
  }

  /** Joins, in each column, the spans from `start` on, which are those of one solid. */
  #fillSolid(start: number, { minX, minY, maxX, maxY }: Bounds): void {
    const { originX, originY, voxelSize, width } = this;
    const lastX = Math.min(width - 1, floorDiv(maxX - originX, voxelSize));
    const lastY = Math.min(this.depth - 1, floorDiv(maxY - originY, voxelSize));
    for (let y = Math.max(0, floorDiv(minY - originY, voxelSize)); y <= lastY; y++) {
      for (let x = Math.max(0, floorDiv(minX - originX, voxelSize)); x <= lastX; x++) {
        const { data } = this.spans;
        let low = MAX_INT32;
        let high = MIN_INT32;
        for (let span = this.firstSpan[y * width + x]; span >= start; span = data[span + SPAN_NEXT]) {
          low = Math.min(low, data[span + SPAN_LOW]);
          high = Math.max(high, data[span + SPAN_HIGH]);
        }
        if (low < high) this.#add(y * width + x, low, high, 0, FILLING);
      }
    }
  }

  /** Heights come from the plane at the column's corners, within those of the triangle's own. */
  #addFlat(triangle: number): void {
    const { voxelSize, originX, originY, width, firstSpan, spans } = this;
    const { corners } = this.elements;
    const at = 9 * triangle;
    const ax = corners[at] - originX;
    const ay = corners[at + 1] - originY;
    const az = corners[at + 2];
    const bx = corners[at + 3] - originX;
    const by = corners[at + 4] - originY;
    const cx = corners[at + 6] - originX;
    const cy = corners[at + 7] - originY;
    const lowest = leastOfCorners(corners, at + 2);
    const highest = greatestOfCorners(corners, at + 2);
    const kind = this.slopes.isWalkable[triangle] ? WALKABLE : UNWALKABLE;
    const gradientX = this.slopes.gradientX[triangle];
    const gradientY = this.slopes.gradientY[triangle];
    const fall = (Math.min(0, gradientX) + Math.min(0, gradientY)) * voxelSize;
    const spread = ceilDiv((Math.abs(gradientX) + Math.abs(gradientY)) * voxelSize, UNIT_GRADIENT) | 0;
    const half = voxelSize >> 1;
    let row = Math.max(0, floorDiv(ay, voxelSize) | 0);
    let from = row * voxelSize;
    // The long edge runs from a to c, and the short ones through b.
    let long = ax;
    let short = ax;
    if (ay < from && from < cy) {
      long = partWay(ax, cx - ax, from - ay, cy - ay);
      short = from < by ? partWay(ax, bx - ax, from - ay, by - ay) : partWay(bx, cx - bx, from - by, cy - by);
    }
    for (; row < this.depth && from < cy; row++, from += voxelSize) {
      const to = from + voxelSize;
      let minX = lesser(long, short);
      let maxX = greater(long, short);
      long = short = cx;
      if (to < cy) {
        long = partWay(ax, cx - ax, to - ay, cy - ay);
        short = to < by ? partWay(ax, bx - ax, to - ay, by - ay) : partWay(bx, cx - bx, to - by, cy - by);
      }
      const corner = from <= by && by <= to ? bx : long;
      minX = lesser(lesser(lesser(minX, long), short), corner);
      maxX = greater(greater(greater(maxX, long), short), corner);
      const start = floorDiv(minX, voxelSize) | 0;
      const first = Math.max(0, start);
      const last = Math.min(width - 1, greater(start, floorDiv(maxX - 1, voxelSize) | 0));
      if (first > last) continue;

      const middle = from + half;
      let one = -1;
      let other = -1;
      if (kind === WALKABLE && ay <= middle && middle <= cy) {
        const isBelowB = middle < by || by === cy;
        one = partWay(ax, cx - ax, middle - ay, cy - ay);
        other = isBelowB ? partWay(ax, bx - ax, middle - ay, by - ay) : partWay(bx, cx - bx, middle - by, cy - by);
      }
      const centralFrom = lesser(one, other) - half;
      const centralTo = greater(one, other) - half;
      const climb = fall - gradientX * ax + gradientY * (from - ay);
      let span = spans.add(last - first + 1);
      const { data } = spans;
      for (let column = row * width + first, x = first * voxelSize; x <= last * voxelSize; column++, x += voxelSize) {
        const low = spread === 0 ? lowest : (az + floorDiv(climb + gradientX * x, UNIT_GRADIENT)) | 0;
        // 1 from centralFrom to centralTo, and else 0.
        const isCentral = ~((x - centralFrom) | (centralTo - x)) >>> 31;
        data[span + SPAN_NEXT] = firstSpan[column];
        data[span + SPAN_LOW] = lesser(highest, greater(lowest, low));
        data[span + SPAN_HIGH] = greater(lowest, lesser(highest, low + spread));
        data[span + SPAN_TRIANGLE] = triangle;
        data[span + SPAN_KIND] = kind + isCentral * (CENTRAL - WALKABLE);
        firstSpan[column] = span;
        span += SPAN_STRIDE;
      }
    }
  }

  /** A steep triangle may have no plane of heights, so it is cut into one slice for each row. */
  #addSteep(triangle: number): void {
    const { voxelSize, originX, originY } = this;
    const { corners } = this.elements;
    const a = 9 * triangle;
    const b = a + 3;
    const c = a + 6;
    const ay = corners[a + 1];
    const by = corners[b + 1];
    const cy = corners[c + 1];
    const firstRow = floorDiv(ay - originY, voxelSize) | 0;
    const lastRow = Math.min(this.depth - 1, Math.max(firstRow, floorDiv(cy - 1 - originY, voxelSize) | 0));
    let row = Math.max(0, firstRow);
    if (row > lastRow) return;
    let from = originY + row * voxelSize;
    let length = 2;
    slice[0] = corners[a] - originX;
    slice[1] = corners[a + 2];
    if (from > ay) length = this.#cross(this.#cross(0, a, c, from), from < by ? a : b, from < by ? b : c, from);
    for (; row <= lastRow; row++, from += voxelSize) {
      const to = from + voxelSize;
      if (from <= by && by <= to) length = this.#corner(length, b);
      if (cy <= to) length = this.#corner(length, c);
      else length = this.#cross(this.#cross(length, to < by ? a : b, to < by ? b : c, to), a, c, to);
      this.#addSlice(triangle, row, length);
      // The next slice starts with this one's last two corners.
      slice[0] = slice[length - 2];
      slice[1] = slice[length - 1];
      const x = slice[length - 4];
      slice[3] = slice[length - 3];
      slice[2] = x;
      length = 4;
    }
  }

  #corner(at: number, corner: number): number {
    const { corners } = this.elements;
    slice[at] = corners[corner] - this.originX;
    slice[at + 1] = corners[corner + 2];
    return at + 2;
  }

  #cross(at: number, from: number, to: number, y: number): number {
    const { corners } = this.elements;
    const part = y - corners[from + 1];
    const whole = corners[to + 1] - corners[from + 1];
    slice[at] = partWay(corners[from] - this.originX, corners[to] - corners[from], part, whole);
    slice[at + 1] = partWay(corners[from + 2], corners[to + 2] - corners[from + 2], part, whole);
    return at + 2;
  }

  #addSlice(triangle: number, row: number, length: number): void {
    const { voxelSize, width } = this;
    let minX = slice[0];
    let maxX = minX;
    let low = slice[1];
    let high = low;
    for (let i = 2; i < length; i += 2) {
      minX = lesser(minX, slice[i]);
      maxX = greater(maxX, slice[i]);
      low = lesser(low, slice[i + 1]);
      high = greater(high, slice[i + 1]);
    }
    const start = floorDiv(minX, voxelSize) | 0;
    if (maxX <= (start + 1) * voxelSize) {
      if (start >= 0 && start < width) this.#add(row * width + start, low, high, triangle, UNWALKABLE);
      return;
    }
    const first = Math.max(0, start);
    const last = Math.min(width - 1, floorDiv(maxX - 1, voxelSize) | 0);
    if (first > last) return;
    for (let x = first; x <= last; x++) {
      sliceLows[x + 1] = high;
      sliceHighs[x + 1] = low;
    }
    measureSlice(length, first, last, voxelSize);
    for (let x = first; x <= last; x++) {
      this.#add(row * width + x, sliceLows[x + 1], sliceHighs[x + 1], triangle, UNWALKABLE);
    }
  }

  #tooDense(): NavError {
    const { originX: x, originY: y } = this;
    const message = `triangles are stacked too deep near ${x}, ${y}: they cover over ${MAX_SPANS_IN_BLOCK} voxels in one square of ${BLOCK} by ${BLOCK}`;
    return new NavError("too-large", message, { x, y, max: MAX_SPANS_IN_BLOCK });
  }
}
