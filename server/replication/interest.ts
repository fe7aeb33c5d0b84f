// Who is near whom. A thing comes into sight within the view radius and leaves it only beyond a larger one, so that
// nothing flickers at the edge. The same margin favours what is already in sight when only the nearest can be sent.
import type { Point } from "../../nav/math/point.ts";
import type { Bounds } from "../../nav/math/units.ts";

/** The radius at which a thing leaves sight, over the one at which it enters. */
export const KEEP_FACTOR = 1.25;

/** Own agents within this share of the radius of each other are looked out from as one box. */
const ANCHOR_SHARE = 1 / 16;
const BUCKETS = 4096;

/** The squared distance between two boxes. */
export function gapSquared(a: Bounds, minX: number, minY: number, maxX: number, maxY: number): number {
  const dx = Math.max(a.minX - maxX, 0, minX - a.maxX);
  const dy = Math.max(a.minY - maxY, 0, minY - a.maxY);
  return dx * dx + dy * dy;
}

/** A few small boxes that hold all the points, so that an army costs no more to look out from than its outline. */
export function anchorsOf(points: readonly Point[], radius: number): Bounds[] {
  const size = radius * ANCHOR_SHARE;
  const boxes = new Map<string, Bounds>();
  for (const { x, y } of points) {
    const key = `${Math.floor(x / size)} ${Math.floor(y / size)}`;
    const { minX = x, minY = y, maxX = x, maxY = y } = boxes.get(key) ?? {};
    boxes.set(key, {
      minX: Math.min(minX, x),
      minY: Math.min(minY, y),
      maxX: Math.max(maxX, x),
      maxY: Math.max(maxY, y),
    });
  }
  return [...boxes.values()];
}

/** Numbered points, with gaps in the numbers. */
export interface PointTable {
  readonly end: number;
  isUsed(row: number): boolean;
  x(row: number): number;
  y(row: number): number;
}

/** A hashed grid of points that is cheap to fill anew on every tick. */
export class PointGrid {
  readonly #cellSize: number;
  readonly #first = new Int32Array(BUCKETS);
  /** For each row: x, y and the next row in its bucket. */
  #entries = new Int32Array(0);

  constructor(cellSize: number) {
    this.#cellSize = cellSize;
  }

  #cellOf(coordinate: number): number {
    return this.#cellSize === Infinity ? 0 : Math.floor(coordinate / this.#cellSize);
  }

  fill(table: PointTable): void {
    if (this.#entries.length < 3 * table.end) this.#entries = new Int32Array(6 * table.end);
    const entries = this.#entries;
    this.#first.fill(-1);
    for (let row = 0; row < table.end; row++) {
      if (!table.isUsed(row)) continue;
      const bucket = bucketOf(this.#cellOf(table.x(row)), this.#cellOf(table.y(row)));
      entries[3 * row] = table.x(row);
      entries[3 * row + 1] = table.y(row);
      entries[3 * row + 2] = this.#first[bucket];
      this.#first[bucket] = row;
    }
  }

  /** Visits every point in the box, and some others, some of them twice. */
  visit(box: Bounds, visitor: (row: number, x: number, y: number) => void): void {
    const entries = this.#entries;
    for (let y = this.#cellOf(box.minY); y <= this.#cellOf(box.maxY); y++) {
      for (let x = this.#cellOf(box.minX); x <= this.#cellOf(box.maxX); x++) {
        for (let row = this.#first[bucketOf(x, y)]; row >= 0; row = entries[3 * row + 2]) {
          visitor(row, entries[3 * row], entries[3 * row + 1]);
        }
      }
    }
  }
}

function bucketOf(cellX: number, cellY: number): number {
  return (cellX + Math.imul(cellY, 1571)) & (BUCKETS - 1);
}
