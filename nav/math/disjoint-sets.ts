/** Union–find over the integers below a count. */
export class DisjointSets {
  /** An element's parent, or minus the size of its set if it is a root. */
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = new Int32Array(count).fill(-1);
  }

  find(element: number): number {
    const parents = this.#parents;
    let root = element;
    while (parents[root] >= 0) root = parents[root];
    if (root !== element) parents[element] = root;
    return root;
  }

  sizeOf(element: number): number {
    return 0 - this.#parents[this.find(element)];
  }

  join(a: number, b: number): void {
    const parents = this.#parents;
    const rootA = this.find(a);
    const rootB = this.find(b);
    if (rootA === rootB) return;
    const larger = parents[rootA] <= parents[rootB] ? rootA : rootB;
    const smaller = rootA + rootB - larger;
    parents[larger] += parents[smaller];
    parents[smaller] = larger;
  }
}
