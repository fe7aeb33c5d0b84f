import { grown } from "./grown.ts";

/** A binary min-heap of integer items, by key and then by item, that allocates only to grow. */
export class Heap {
  size = 0;
  /** The key of the item last popped. */
  key = 0;
  #keys = new Float64Array(64);
  #items = new Int32Array(64);

  push(key: number, item: number): void {
    if (this.size === this.#keys.length) {
      this.#keys = grown(this.#keys, 0);
      this.#items = grown(this.#items, 0);
    }
    this.#rise(this.size++, key, item);
  }

  /** The heap must not be empty. */
  pop(): number {
    const keys = this.#keys;
    const items = this.#items;
    const top = items[0];
    this.key = keys[0];
    const size = --this.size;
    // The gap sinks to the bottom and the last item rises from there, which takes fewer comparisons than sinking it.
    let gap = 0;
    for (let child = 1; child < size; child = 2 * gap + 1) {
      const left = keys[child];
      const right = keys[child + 1];
      child += right === left ? Number(items[child + 1] < items[child]) : Number(right < left);
      keys[gap] = keys[child];
      items[gap] = items[child];
      gap = child;
    }
    if (gap < size) this.#rise(gap, keys[size], items[size]);
    return top;
  }

  #rise(from: number, key: number, item: number): void {
    const keys = this.#keys;
    const items = this.#items;
    let at = from;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && items[parent] <= item)) break;
      keys[at] = keys[parent];
      items[at] = items[parent];
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }
}
