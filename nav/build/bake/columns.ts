// Rasterising. A column is one voxel seen from above, and holds a span for every triangle that passes through it:
// the exact heights between which it does, so there is no vertical voxel size.
//
// Both triangles on an edge round its crossings alike, so a closed wall blocks an unbroken chain of columns. A
// triangle that only touches a column's side stays out of it, unless it lies wholly in that side.
import { ceilDiv, floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "../../math/units.ts";
import { BLOCK, type Block, MARGIN } from "./blocks.ts";
import * as layout from "./layout.ts";
import { Records } from "./records.ts";
import { type Slopes, UNIT_GRADIENT } from "./slopes.ts";
import { boundsOfTriples, type Elements, NO_SOLID } from "./source.ts";

const { SPAN_NEXT, SPAN_LOW, SPAN_HIGH, SPAN_TRIANGLE, SPAN_KIND, SPAN_STRIDE } = layout;
const { NO_SPAN, FILLING, UNWALKABLE, WALKABLE, CENTRAL } = layout;

export const MAX_WIDTH = BLOCK + 2 * MARGIN;

/** This many take 336 MB. */
export const MAX_SPANS_IN_BLOCK = 16_777_216;

/** One coordinate of the edge between two corners where it crosses a line of y. The product stays under 2^50. */
function crossing(corners: Int32Array, from: number, to: number, axis: number, y: number): number {
  const change = corners[to + axis] - corners[from + axis];
  if (change === 0) return corners[from + axis];
  return corners[from + axis] + floorDiv((y - corners[from + 1]) * change, corners[to + 1] - corners[from + 1]);
}

/** The columns of one block and its margin, x before y. It is filled anew for each block. */
export class Columns {
  readonly elements: Elements;
  readonly slopes: Slopes;
  readonly voxelSize: number;
  /** Where in `spans.data` each column's list starts. */
  readonly firstSpan = new Int32Array(MAX_WIDTH * MAX_WIDTH);
  readonly spans = new Records(SPAN_STRIDE, 4 * MAX_WIDTH * MAX_WIDTH);
  width = 0;
  depth = 0;
  /** The world position of the first column's least corner. */
  originX = 0;
  originY = 0;
  #sideLow = 0;
  #sideHigh = 0;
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
    const a = 9 * triangle;
    const b = a + 3;
    const c = a + 6;
    const [ay, by, cy] = [corners[a + 1], corners[b + 1], corners[c + 1]];
    const lowest = Math.min(corners[a + 2], corners[b + 2], corners[c + 2]);
    const highest = Math.max(corners[a + 2], corners[b + 2], corners[c + 2]);
    const kind = this.slopes.isWalkable[triangle] ? WALKABLE : UNWALKABLE;
    const gradientX = this.slopes.gradientX[triangle];
    const gradientY = this.slopes.gradientY[triangle];
    const fall = (Math.min(0, gradientX) + Math.min(0, gradientY)) * voxelSize;
    const spread = ceilDiv((Math.abs(gradientX) + Math.abs(gradientY)) * voxelSize, UNIT_GRADIENT);
    const endRow = Math.min(this.depth, ceilDiv(cy - originY, voxelSize));
    let row = Math.max(0, floorDiv(ay - originY, voxelSize));
    let from = originY + row * voxelSize;
    // The long edge runs from a to c, and the short ones through b.
    let long = from <= ay ? corners[a] : crossing(corners, a, c, 0, from);
    let short = from <= ay || from >= cy ? long : crossing(corners, from < by ? a : b, from < by ? b : c, 0, from);
    for (; row < endRow; row++, from += voxelSize) {
      const to = from + voxelSize;
      let minX = Math.min(long, short);
      let maxX = Math.max(long, short);
      long = cy <= to ? corners[c] : crossing(corners, a, c, 0, to);
      short = cy <= to ? long : crossing(corners, to < by ? a : b, to < by ? b : c, 0, to);
      const corner = from <= by && by <= to ? corners[b] : long;
      minX = Math.min(minX, long, short, corner) - originX;
      maxX = Math.max(maxX, long, short, corner) - originX;
      const start = floorDiv(minX, voxelSize);
      const first = Math.max(0, start);
      const last = Math.min(width - 1, Math.max(start, ceilDiv(maxX, voxelSize) - 1));
      if (first > last) continue;

      const middle = from + (voxelSize >> 1);
      const isCrossed = kind === WALKABLE && ay <= middle && middle <= cy;
      const isBelowB = middle < by || by === cy;
      const one = isCrossed ? crossing(corners, a, c, 0, middle) - originX : -1;
      const other = isCrossed ? crossing(corners, isBelowB ? a : b, isBelowB ? b : c, 0, middle) - originX : -1;
      const centralFrom = Math.min(one, other) - (voxelSize >> 1);
      const centralTo = Math.max(one, other) - (voxelSize >> 1);
      const climb = fall + gradientX * (originX - corners[a]) + gradientY * (from - ay);
      let span = spans.add(last - first + 1);
      const { data } = spans;
      for (let column = row * width + first, x = first * voxelSize; x <= last * voxelSize; column++, x += voxelSize) {
        const low = spread === 0 ? lowest : corners[a + 2] + floorDiv(climb + gradientX * x, UNIT_GRADIENT);
        data[span + SPAN_NEXT] = firstSpan[column];
        data[span + SPAN_LOW] = Math.min(highest, Math.max(lowest, low));
        data[span + SPAN_HIGH] = Math.max(lowest, Math.min(highest, low + spread));
        data[span + SPAN_TRIANGLE] = triangle;
        data[span + SPAN_KIND] = centralFrom <= x && x <= centralTo ? CENTRAL : kind;
        firstSpan[column] = span;
        span += SPAN_STRIDE;
      }
    }
  }

  /** A steep triangle may have no plane of heights, so it is cut into one slice for each row. */
  #addSteep(triangle: number): void {
    const { voxelSize, originX, originY } = this;
    const { corners } = this.elements;
    const slice = this.#slice;
    const a = 9 * triangle;
    const b = a + 3;
    const c = a + 6;
    const [ay, by, cy] = [corners[a + 1], corners[b + 1], corners[c + 1]];
    const firstRow = floorDiv(ay - originY, voxelSize);
    const lastRow = Math.min(this.depth - 1, Math.max(firstRow, ceilDiv(cy - originY, voxelSize) - 1));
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
    this.#slice[at] = corners[corner] - this.originX;
    this.#slice[at + 1] = corners[corner + 2];
    return at + 2;
  }

  #cross(at: number, from: number, to: number, y: number): number {
    const { corners } = this.elements;
    this.#slice[at] = crossing(corners, from, to, 0, y) - this.originX;
    this.#slice[at + 1] = crossing(corners, from, to, 2, y);
    return at + 2;
  }

  #addSlice(triangle: number, row: number, length: number): void {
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
    if (maxX <= (start + 1) * voxelSize) {
      if (start >= 0 && start < width) this.#add(row * width + start, low, high, triangle, UNWALKABLE);
      return;
    }
    for (let x = Math.max(0, start); x < width && x * voxelSize < maxX; x++) {
      const left = x * voxelSize;
      const right = left + voxelSize;
      // The slice's heights at the column's left side are those at the last one's right side.
      if (x === 0 || x === start) this.#measure(length, left);
      low = this.#sideLow;
      high = this.#sideHigh;
      this.#measure(length, right);
      low = Math.min(low, this.#sideLow);
      high = Math.max(high, this.#sideHigh);
      for (let i = 0; i < length; i += 2) {
        if (slice[i] < left || slice[i] > right) continue;
        low = Math.min(low, slice[i + 1]);
        high = Math.max(high, slice[i + 1]);
      }
      this.#add(row * width + x, low, high, triangle, UNWALKABLE);
    }
  }

  /** Finds the heights at which the edges of the slice cross a line of x. */
  #measure(length: number, x: number): void {
    const slice = this.#slice;
    let low = MAX_INT32;
    let high = MIN_INT32;
    for (let to = 0, from = length - 2; to < length; from = to, to += 2) {
      if (slice[from] < x === slice[to] < x) continue;
      const z =
        slice[from + 1] + floorDiv((x - slice[from]) * (slice[to + 1] - slice[from + 1]), slice[to] - slice[from]);
      low = Math.min(low, z);
      high = Math.max(high, z);
    }
    this.#sideLow = low;
    this.#sideHigh = high;
  }

  #tooDense(): NavError {
    const { originX: x, originY: y } = this;
    const message = `triangles are stacked too deep near ${x}, ${y}: they cover over ${MAX_SPANS_IN_BLOCK} voxels in one square of ${BLOCK} by ${BLOCK}`;
    return new NavError("too-large", message, { x, y, max: MAX_SPANS_IN_BLOCK });
  }
}
