import { mix32 } from "./random.ts";

const LEVELS = 12;

/** Before the first item and after the last. */
export const LIST_END = 0;

/** An ordered list of the items 1 to `capacity`, each inserted at most once, with logarithmic search. */
export class SkipList {
  /** An item's link on level l is at firstLink[item] + l. */
  readonly #firstLink: Int32Array;
  readonly #after: Int32Array;
  readonly #before: Int32Array;

  constructor(capacity: number) {
    const firstLink = new Int32Array(capacity + 2);
    firstLink[1] = LEVELS;
    for (let item = 1; item <= capacity; item++) {
      firstLink[item + 1] = firstLink[item] + Math.min(LEVELS, 1 + (Math.clz32(mix32(item)) >> 1));
    }
    this.#firstLink = firstLink;
    this.#after = new Int32Array(firstLink[capacity + 1]);
    this.#before = new Int32Array(firstLink[capacity + 1]);
  }

  after(item: number): number {
    return this.#after[this.#firstLink[item]];
  }

  before(item: number): number {
    return this.#before[this.#firstLink[item]];
  }

  /** The last item that passes `test`, which must hold for a leading stretch of the list; or LIST_END. */
  findLast(test: (item: number) => boolean): number {
    let item = LIST_END;
    let failed = LIST_END;
    for (let level = LEVELS - 1; level >= 0; level--) {
      let next = this.#after[this.#firstLink[item] + level];
      while (next !== failed && test(next)) {
        item = next;
        next = this.#after[this.#firstLink[item] + level];
      }
      failed = next;
    }
    return item;
  }

  insertAfter(anchor: number, item: number): void {
    const firstLink = this.#firstLink;
    let left = anchor;
    for (let level = 0; level < this.#heightOf(item); level++) {
      while (this.#heightOf(left) <= level) left = this.#before[firstLink[left] + level - 1];
      const right = this.#after[firstLink[left] + level];
      this.#link(left, item, level);
      this.#link(item, right, level);
    }
  }

  remove(item: number): void {
    const first = this.#firstLink[item];
    for (let level = 0; level < this.#heightOf(item); level++) {
      this.#link(this.#before[first + level], this.#after[first + level], level);
    }
  }

  #heightOf(item: number): number {
    return this.#firstLink[item + 1] - this.#firstLink[item];
  }

  #link(left: number, right: number, level: number): void {
    this.#after[this.#firstLink[left] + level] = right;
    this.#before[this.#firstLink[right] + level] = left;
  }
}
