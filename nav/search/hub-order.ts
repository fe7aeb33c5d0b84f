// Labels are small when each hub in turn is the corner on the most shortest paths that pass no hub yet. Those paths are
// sampled as trees from seeded roots. Choosing a hub cuts its branches off every tree, and when little of the forest is
// left a new one is grown.
import { grown } from "../math/grown.ts";
import { Heap } from "../math/heap.ts";
import { floorSqrt } from "../math/integer.ts";
import { Random } from "../math/random.ts";
import { type LabelDraft, UNRANKED } from "./label-draft.ts";

/** A forest has about this many nodes for each corner of the graph. */
const NODES_A_CORNER = 6;

/** It is used until one node in this many is left. */
const THINNING = 24;

const NONE = -1;

/** `weigh` of the small sizes, which are nearly all. */
const WEIGHTS = Int32Array.from({ length: 1024 }, (_, size) => floorSqrt(16 * size));

/** The fields of a node of the forest. Its size counts the nodes left in its branch, itself included. */
const CORNER = 0;
const PARENT = 1;
const SIZE = 2;
const FIRST_CHILD = 3;
const SIBLING = 4;
const SAME_CORNER = 5;
const NODE = 6;

/** Makes every corner a hub of the draft, and stops early, returning false, if `mayGoOn` says no. */
export function rankHubs(draft: LabelDraft, mayGoOn: () => boolean): boolean {
  const count = draft.ranks.length;
  const random = new Random(count);
  let unranked = Array.from({ length: count }, (_, corner) => corner);
  const forest = new Forest(count);
  while (unranked.length > 0) {
    forest.clear();
    let roots = 0;
    for (; roots < unranked.length && forest.alive < NODES_A_CORNER * count; roots++) {
      const pick = random.between(roots, unranked.length - 1);
      [unranked[roots], unranked[pick]] = [unranked[pick], unranked[roots]];
      forest.plant(draft, unranked[roots]);
    }
    const planted = roots === unranked.length ? 0 : forest.alive;
    const heap = new Heap();
    for (const corner of unranked) heap.push(0 - forest.scores[corner], corner);
    while (heap.size > 0 && forest.alive * THINNING >= planted) {
      const corner = heap.pop();
      if (heap.key + forest.scores[corner] !== 0) {
        heap.push(0 - forest.scores[corner], corner);
        continue;
      }
      draft.addHub(corner);
      if (!mayGoOn()) return false;
      forest.cut(corner);
    }
    unranked = unranked.filter((corner) => draft.ranks[corner] === UNRANKED);
  }
  return true;
}

class Forest {
  /** For each corner, the sum over its nodes of `weigh(size)`. */
  readonly scores: Float64Array;
  alive = 0;
  #nodes = new Int32Array(1024 * NODE);
  #used = 0;
  /** The latest node of each corner. The earlier ones follow through SAME_CORNER. */
  readonly #latest: Int32Array;

  constructor(cornerCount: number) {
    this.scores = new Float64Array(cornerCount);
    this.#latest = new Int32Array(cornerCount);
  }

  clear(): void {
    this.scores.fill(0);
    this.#latest.fill(NONE);
    this.#used = 0;
    this.alive = 0;
  }

  plant(draft: LabelDraft, root: number): void {
    const count = draft.explore(root);
    const first = this.#used;
    if (first + (count + 1) * NODE > this.#nodes.length) this.#nodes = grown(this.#nodes, first + (count + 1) * NODE);
    this.#addNode(root, NONE);
    for (let i = 0; i < count; i++) this.#addNode(draft.kept[i], this.#latest[draft.tree.parents[draft.kept[i]]]);
    const nodes = this.#nodes;
    for (let node = this.#used - NODE; node >= first; node -= NODE) {
      if (node > first) nodes[nodes[node + PARENT] + SIZE] += nodes[node + SIZE];
      this.scores[nodes[node + CORNER]] += weigh(nodes[node + SIZE]);
    }
    this.alive += count + 1;
  }

  cut(corner: number): void {
    const waiting: number[] = [];
    const nodes = this.#nodes;
    for (let top = this.#latest[corner]; top !== NONE; top = nodes[top + SAME_CORNER]) {
      const size = nodes[top + SIZE];
      if (size === 0) continue;
      this.alive -= size;
      for (let node = nodes[top + PARENT]; node !== NONE; node = nodes[node + PARENT]) {
        this.#resize(node, nodes[node + SIZE] - size);
      }
      waiting.push(top);
      for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
        this.#resize(node, 0);
        for (let child = nodes[node + FIRST_CHILD]; child !== NONE; child = nodes[child + SIBLING]) {
          if (nodes[child + SIZE] > 0) waiting.push(child);
        }
      }
    }
  }

  #addNode(corner: number, parent: number): void {
    const nodes = this.#nodes;
    const node = this.#used;
    this.#used += NODE;
    nodes[node + CORNER] = corner;
    nodes[node + PARENT] = parent;
    nodes[node + SIZE] = 1;
    nodes[node + FIRST_CHILD] = NONE;
    nodes[node + SIBLING] = parent === NONE ? NONE : nodes[parent + FIRST_CHILD];
    nodes[node + SAME_CORNER] = this.#latest[corner];
    if (parent !== NONE) nodes[parent + FIRST_CHILD] = node;
    this.#latest[corner] = node;
  }

  #resize(node: number, size: number): void {
    const nodes = this.#nodes;
    this.scores[nodes[node + CORNER]] += weigh(size) - weigh(nodes[node + SIZE]);
    nodes[node + SIZE] = size;
  }
}

/** Less than in proportion, or the corners near a sampled root would win on the strength of one tree. */
function weigh(size: number): number {
  return size < WEIGHTS.length ? WEIGHTS[size] : floorSqrt(16 * size);
}
