import { countUp } from "./sorted-order.ts";

/** Groups of the numbers below `count`, at first one each. A group's root is its least member. */
export class DisjointSets {
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = countUp(count);
  }

  rootOf(member: number): number {
    const parents = this.#parents;
    let at = member;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  join(one: number, other: number): void {
    const a = this.rootOf(one);
    const b = this.rootOf(other);
    this.#parents[Math.max(a, b)] = Math.min(a, b);
  }
}
