// Who is near whom. A thing comes into sight within the view radius and leaves it only beyond a larger one, so that
// nothing flickers at the edge. The same margin favours what is already in sight when only the nearest can be sent.
import type { Bounds } from "../../nav/math/units.ts";

/** The radius at which a thing leaves sight, over the one at which it enters. */
export const KEEP_FACTOR = 1.25;

/** Own agents within this share of the radius of each other are looked out from as one box. */
const ANCHOR_SHARE = 1 / 16;
const BUCKETS = 4096;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The squared distance between two boxes. */
export function gapSquared(a: Bounds, minX: number, minY: number, maxX: number, maxY: number): number {
  const dx = Math.max(a.minX - maxX, 0, minX - a.maxX);
  const dy = Math.max(a.minY - maxY, 0, minY - a.maxY);
  return dx * dx + dy * dy;
}

export function grown({ minX, minY, maxX, maxY }: Bounds, by: number): Bounds {
  return { minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by };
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

/** A hashed grid of points that is cheap to fill anew on every tick. */
export class PointGrid<Item extends Point> {
  readonly #cellSize: number;
  readonly #first = new Int32Array(BUCKETS);
  #next = new Int32Array(0);
  readonly #items: Item[] = [];

  constructor(cellSize: number) {
    this.#cellSize = cellSize;
  }

  #cellOf(coordinate: number): number {
    return this.#cellSize === Infinity ? 0 : Math.floor(coordinate / this.#cellSize);
  }

  fill(items: Iterable<Item>, count: number): void {
    if (this.#next.length < count) this.#next = new Int32Array(2 * count);
    this.#first.fill(-1);
    let index = 0;
    for (const item of items) {
      const bucket = bucketOf(this.#cellOf(item.x), this.#cellOf(item.y));
      this.#items[index] = item;
      this.#next[index] = this.#first[bucket];
      this.#first[bucket] = index++;
    }
    this.#items.length = index;
  }

  /** Visits every item in the box, and some others, some of them twice. Returns the number of visits. */
  visit(box: Bounds, visitor: (item: Item) => void): number {
    let visits = 0;
    for (let y = this.#cellOf(box.minY); y <= this.#cellOf(box.maxY); y++) {
      for (let x = this.#cellOf(box.minX); x <= this.#cellOf(box.maxX); x++) {
        for (let index = this.#first[bucketOf(x, y)]; index >= 0; index = this.#next[index]) {
          visitor(this.#items[index]);
          visits++;
        }
      }
    }
    return visits;
  }
}

function bucketOf(cellX: number, cellY: number): number {
  return (cellX + Math.imul(cellY, 1571)) & (BUCKETS - 1);
}
