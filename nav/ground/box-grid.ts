import { BoxTree, NO_ITEM, type Visitor } from "./box-tree.ts";

/** The grid is made coarser until it lists an item in at most this many buckets, on average. */
const MAX_ENTRIES_PER_ITEM = 12;
const BUCKETS_PER_ITEM = 2;

/** A small set can afford a finer grid: it counts for up to this many times its items, and this many more. */
const SMALL_SET_FACTOR = 8;
const SMALL_SET = 2048;

/** Where a bucket lists more than this, the tree is quicker. */
const CROWDED = 48;

/** Finds the boxes at a point in constant time where they are spread evenly, and through a tree where they are not. */
export class BoxGrid {
  readonly #boxes: Int32Array;
  readonly #items: Int32Array | undefined;
  readonly #minX: number;
  readonly #minY: number;
  readonly #width: number;
  readonly #height: number;
  /** A bucket is 2^shift units square. */
  #shift = 0;
  readonly #columns: number;
  /** Bucket b lists the boxes entries[first[b]] up to entries[first[b + 1]]. */
  readonly #first: Int32Array;
  readonly #entries: Int32Array;
  #tree: BoxTree | null = null;

  /** Takes the same arguments as a BoxTree, with at least one box. */
  constructor(boxes: Int32Array, items?: Int32Array) {
    let [minX, minY, maxX, maxY] = boxes;
    for (let at = 4; at < boxes.length; at += 4) {
      minX = Math.min(minX, boxes[at]);
      minY = Math.min(minY, boxes[at + 1]);
      maxX = Math.max(maxX, boxes[at + 2]);
      maxY = Math.max(maxY, boxes[at + 3]);
    }
    this.#boxes = boxes;
    this.#items = items;
    this.#minX = minX;
    this.#minY = minY;
    this.#width = maxX - minX;
    this.#height = maxY - minY;
    const count = boxes.length >> 2;
    const weight = Math.min(SMALL_SET_FACTOR * count, count + SMALL_SET);
    while (this.#bucketsUnder(minX, minY, maxX, maxY) > BUCKETS_PER_ITEM * weight) this.#shift++;
    while (this.#entryCount() > MAX_ENTRIES_PER_ITEM * weight) this.#shift++;
    this.#columns = (this.#width >> this.#shift) + 1;

    const first = new Int32Array(this.#bucketsUnder(minX, minY, maxX, maxY) + 1);
    this.#distribute(first, null);
    for (let bucket = 1; bucket < first.length; bucket++) first[bucket] += first[bucket - 1];
    this.#entries = new Int32Array(first[first.length - 1]);
    this.#distribute(first, this.#entries);
    this.#first = first;
  }

  get tree(): BoxTree {
    this.#tree ??= new BoxTree(this.#boxes.slice(), this.#items);
    return this.#tree;
  }

  /** As `BoxTree.find`, for one point. */
  find<Subject>(x: number, y: number, subject: Subject, visit: Visitor<Subject>): number {
    const localX = x - this.#minX;
    const localY = y - this.#minY;
    if (localX < 0 || localY < 0 || localX > this.#width || localY > this.#height) return NO_ITEM;
    const bucket = (localY >> this.#shift) * this.#columns + (localX >> this.#shift);
    const end = this.#first[bucket + 1];
    if (end - this.#first[bucket] > CROWDED) return this.tree.find(x, y, x, y, subject, visit);
    const boxes = this.#boxes;
    for (let i = this.#first[bucket]; i < end; i++) {
      const box = this.#entries[i];
      if (boxes[4 * box] > x || boxes[4 * box + 1] > y || boxes[4 * box + 2] < x || boxes[4 * box + 3] < y) continue;
      const item = this.#items ? this.#items[box] : box;
      if (visit(subject, item, x, y)) return item;
    }
    return NO_ITEM;
  }

  #column(x: number): number {
    return (x - this.#minX) >> this.#shift;
  }

  #row(y: number): number {
    return (y - this.#minY) >> this.#shift;
  }

  #bucketsUnder(minX: number, minY: number, maxX: number, maxY: number): number {
    return (this.#column(maxX) - this.#column(minX) + 1) * (this.#row(maxY) - this.#row(minY) + 1);
  }

  #entryCount(): number {
    const boxes = this.#boxes;
    let count = 0;
    for (let at = 0; at < boxes.length; at += 4)
      count += this.#bucketsUnder(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
    return count;
  }

  /** Counts each bucket's boxes up in `cursors`; or, given `entries`, counts them down again and lists them. */
  #distribute(cursors: Int32Array, entries: Int32Array | null): void {
    const boxes = this.#boxes;
    for (let at = 0; at < boxes.length; at += 4) {
      const left = this.#column(boxes[at]);
      const right = this.#column(boxes[at + 2]);
      for (let row = this.#row(boxes[at + 1]), top = this.#row(boxes[at + 3]); row <= top; row++) {
        for (let bucket = row * this.#columns + left; bucket <= row * this.#columns + right; bucket++) {
          if (entries) entries[--cursors[bucket]] = at >> 2;
          else cursors[bucket]++;
        }
      }
    }
  }
}
