import { mix32 } from "./random.ts";

export const ABSENT = -1;

/** A map from pairs of 32-bit integers to non-negative ones, in flat arrays. It grows as needed. */
export class PairTable {
  #slots: Int32Array;
  #size = 0;

  constructor(expectedSize: number) {
    let capacity = 16;
    while (capacity < 2 * expectedSize) capacity *= 2;
    this.#slots = new Int32Array(4 * capacity);
  }

  get(a: number, b: number): number {
    return this.#slots[this.#find(a, b) + 2] - 1;
  }

  /** Stores `value`, and returns what it replaces, or ABSENT. */
  put(a: number, b: number, value: number): number {
    const slots = this.#slots;
    const at = this.#find(a, b);
    const replaced = slots[at + 2] - 1;
    slots[at] = a;
    slots[at + 1] = b;
    slots[at + 2] = value + 1;
    if (replaced === ABSENT && ++this.#size * 8 > slots.length) this.#grow();
    return replaced;
  }

  /** Stores `value` unless the pair has one already, and returns the one that it has now. */
  putIfAbsent(a: number, b: number, value: number): number {
    const present = this.get(a, b);
    if (present !== ABSENT) return present;
    this.put(a, b, value);
    return value;
  }

  /** A slot is a, b, value + 1 (0 while empty) and one unused number. */
  #find(a: number, b: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let at = (mix32(Math.imul(a, 0x9e3779b1) ^ b) << 2) & mask;
    while (slots[at + 2] !== 0 && (slots[at] !== a || slots[at + 1] !== b)) at = (at + 4) & mask;
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    this.#size = 0;
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2] - 1);
    }
  }
}
