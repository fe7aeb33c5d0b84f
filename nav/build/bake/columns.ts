// Rasterising. A column is one voxel seen from above, and holds a span for every triangle that passes through it:
// the exact heights between which it does, so there is no vertical voxel size.
//
// Both triangles on an edge round its crossings alike, so a closed wall blocks an unbroken chain of columns. A
// triangle that only touches a column's side stays out of it, unless it lies wholly in that side.
import { ceilDiv, floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "../../math/units.ts";
import { BLOCK, type Block, MARGIN } from "./blocks.ts";
import { Records } from "./records.ts";
import type { Slopes } from "./slopes.ts";
import { boundsOfTriples, type Elements, NO_SOLID } from "./source.ts";

export const SPAN_NEXT = 0;
export const SPAN_LOW = 1;
export const SPAN_HIGH = 2;
export const SPAN_TRIANGLE = 3;
export const SPAN_KIND = 4;
const SPAN_STRIDE = 5;
export const NO_SPAN = -1;

/** The inside of a solid. */
export const FILLING = 0;
export const STEEP = 1;
export const WALKABLE = 2;
/** Walkable, and under the very centre of the column. */
export const CENTRAL = 3;

export const MAX_WIDTH = BLOCK + 2 * MARGIN;

/** This many take 336 MB. */
export const MAX_SPANS_IN_BLOCK = 16_777_216;

/** The columns of one block and its margin, x before y. It is filled anew for each block. */
export class Columns {
  readonly elements: Elements;
  readonly slopes: Slopes;
  readonly voxelSize: number;
  /** Where in `spans.data` each column's list starts. */
  readonly firstSpan = new Int32Array(MAX_WIDTH * MAX_WIDTH);
  readonly spans = new Records(SPAN_STRIDE);
  width = 0;
  depth = 0;
  /** The world position of the first column's least corner. */
  originX = 0;
  originY = 0;
  /** Height ranges along the row in hand, one place to the right, with a spare place at each end. */
  readonly #lows = new Int32Array(MAX_WIDTH + 2);
  readonly #highs = new Int32Array(MAX_WIDTH + 2);
  /** x, z of the corners of the part of a triangle that lies in one row. */
  readonly #slice = new Int32Array(10);

  constructor(elements: Elements, slopes: Slopes, voxelSize: number) {
    this.elements = elements;
    this.slopes = slopes;
    this.voxelSize = voxelSize;
  }

  fill({ x, y, endX, endY, triangles }: Block): void {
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
      do this.#rasterise(triangles[i++]);
      while (i < triangles.length && solids[triangles[i]] === solid);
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

  #rasterise(triangle: number): void {
    const { voxelSize } = this;
    const { corners } = this.elements;
    const a = 9 * triangle;
    const b = a + 3;
    const c = a + 6;
    const ay = corners[a + 1] - this.originY;
    const by = corners[b + 1] - this.originY;
    const cy = corners[c + 1] - this.originY;
    const firstRow = floorDiv(ay, voxelSize);
    const lastRow = Math.min(this.depth - 1, Math.max(firstRow, ceilDiv(cy, voxelSize) - 1));
    const isWalkable = this.slopes.isWalkable[triangle] === 1;
    for (let row = Math.max(0, firstRow); row <= lastRow; row++) {
      let centralFrom = MAX_INT32;
      let centralTo = MIN_INT32;
      const middle = row * voxelSize + (voxelSize >> 1);
      if (isWalkable && ay <= middle && middle <= cy) {
        this.#cross(0, a, c, middle);
        if (middle < by || by === cy) this.#cross(2, a, b, middle);
        else this.#cross(2, b, c, middle);
        centralFrom = Math.min(this.#slice[0], this.#slice[2]);
        centralTo = Math.max(this.#slice[0], this.#slice[2]);
      }
      const from = row * voxelSize;
      const to = from + voxelSize;
      let length = 0;
      if (from <= ay) length = this.#corner(length, a);
      else length = this.#cross(this.#cross(length, a, c, from), from < by ? a : b, from < by ? b : c, from);
      if (from <= by && by <= to) length = this.#corner(length, b);
      if (cy <= to) length = this.#corner(length, c);
      else length = this.#cross(this.#cross(length, to < by ? a : b, to < by ? b : c, to), a, c, to);
      this.#addRow(triangle, row, length, isWalkable ? WALKABLE : STEEP, centralFrom, centralTo);
    }
    if (this.spans.count > MAX_SPANS_IN_BLOCK) throw this.#tooDense();
  }

  #corner(at: number, corner: number): number {
    const { corners } = this.elements;
    this.#slice[at] = corners[corner] - this.originX;
    this.#slice[at + 1] = corners[corner + 2];
    return at + 2;
  }

  /** Writes where the edge between two corners crosses a line of y. The products stay under 2^50. */
  #cross(at: number, from: number, to: number, y: number): number {
    const { corners } = this.elements;
    const along = y + this.originY - corners[from + 1];
    const depth = corners[to + 1] - corners[from + 1];
    this.#slice[at] = corners[from] - this.originX + floorDiv(along * (corners[to] - corners[from]), depth);
    this.#slice[at + 1] = corners[from + 2] + floorDiv(along * (corners[to + 2] - corners[from + 2]), depth);
    return at + 2;
  }

  #addRow(triangle: number, row: number, length: number, kind: number, centralFrom: number, centralTo: number): void {
    const { voxelSize, width } = this;
    const slice = this.#slice;
    let minX = slice[0];
    let maxX = minX;
    let low = slice[1];
    let high = low;
    for (let i = 2; i < length; i += 2) {
      minX = Math.min(minX, slice[i]);
      maxX = Math.max(maxX, slice[i]);
      low = Math.min(low, slice[i + 1]);
      high = Math.max(high, slice[i + 1]);
    }
    const start = floorDiv(minX, voxelSize);
    const end = Math.max(start, ceilDiv(maxX, voxelSize) - 1);
    const first = Math.max(0, start);
    const last = Math.min(width - 1, end);
    if (first > last) return;
    const varies = start < end && low < high;
    if (varies) {
      for (let i = first + 1; i <= last + 1; i++) {
        this.#lows[i] = MAX_INT32;
        this.#highs[i] = MIN_INT32;
      }
      for (let i = 0, previous = length - 2; i < length; previous = i, i += 2) {
        this.#widen(Math.max(-1, Math.min(width, end, floorDiv(slice[i], voxelSize))), slice[i + 1]);
        if (slice[previous] < slice[i]) this.#spread(previous, i);
        else if (slice[i] < slice[previous]) this.#spread(i, previous);
      }
    }
    for (let x = first; x <= last; x++) {
      const centre = x * voxelSize + (voxelSize >> 1);
      const own = centralFrom <= centre && centre <= centralTo ? CENTRAL : kind;
      this.#add(row * width + x, varies ? this.#lows[x + 1] : low, varies ? this.#highs[x + 1] : high, triangle, own);
    }
  }

  #widen(x: number, z: number): void {
    if (z < this.#lows[x + 1]) this.#lows[x + 1] = z;
    if (z > this.#highs[x + 1]) this.#highs[x + 1] = z;
  }

  /** Gives the columns on both sides of each boundary the height at which an edge of the slice crosses it. */
  #spread(left: number, right: number): void {
    const { voxelSize } = this;
    const slice = this.#slice;
    const run = slice[right] - slice[left];
    const climb = slice[right + 1] - slice[left + 1];
    const last = Math.min(this.width, floorDiv(slice[right], voxelSize));
    for (let boundary = Math.max(0, ceilDiv(slice[left], voxelSize)); boundary <= last; boundary++) {
      const z = slice[left + 1] + floorDiv((boundary * voxelSize - slice[left]) * climb, run);
      this.#widen(boundary - 1, z);
      this.#widen(boundary, z);
    }
  }

  #tooDense(): NavError {
    const { originX: x, originY: y } = this;
    const message = `triangles are stacked too deep near ${x}, ${y}: they cover over ${MAX_SPANS_IN_BLOCK} voxels in one square of ${BLOCK} by ${BLOCK}`;
    return new NavError("too-large", message, { x, y, max: MAX_SPANS_IN_BLOCK });
  }
}
