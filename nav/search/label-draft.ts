import { meter } from "../collision/work.ts";
import { grown } from "../math/grown.ts";
import { ceilDiv } from "../math/integer.ts";
import type { CornerGraph } from "./corner-graph.ts";
import { NO_CORNER, TautTree } from "./taut-tree.ts";

/**
 * A path is left out of the labels only if they already hold one that is shorter by this many fine units. Rounding can
 * make a path that is not taut look a little shorter than the taut one, and queries follow taut paths only.
 */
const ROUNDING_MARGIN = 64;

/** Pruning compares distances in units of this many fine units, rounded up, which halves the memory that it reads. */
const ROUGH = 64;
/** Stands for every rough distance from here up, and never prunes. */
const ROUGH_FAR = (1 << 30) - 1;

export const UNRANKED = -1;

/** Hub labels while they are being built, one hub after another (pruned landmark labelling). */
export class LabelDraft {
  /** The order in which each corner became a hub. */
  readonly ranks: Int32Array;
  hubCount = 0;
  /** The search last made by `explore`, and the corners that it kept, parents first. */
  readonly tree: TautTree;
  readonly kept: Int32Array;

  /** Every entry so far, hub after hub: its corner, its distance, its edge from the hub's side and the entry there. */
  entryCount = 0;
  entryCorners = new Int32Array(1024);
  entryDistances = new Float64Array(1024);
  entryEdges = new Int32Array(1024);
  entryParents = new Int32Array(1024);
  /** The hub of rank r owns the entries from firstEntry[r] up to firstEntry[r + 1]. */
  readonly firstEntry: Int32Array;

  // The same entries by corner, as pairs of rank and rough distance. A full label moves to the end, with twice the room.
  #pairs = new Int32Array(1024);
  #pairsUsed = 0;
  readonly #starts: Int32Array;
  readonly #sizes: Int32Array;
  /** From the root of the search to each hub, by rank. */
  readonly #fromRoot: Int32Array;
  readonly #entryOf: Int32Array;

  constructor(graph: CornerGraph) {
    const count = graph.firstEdge.length >> 1;
    this.ranks = new Int32Array(count).fill(UNRANKED);
    this.tree = new TautTree(graph);
    this.kept = new Int32Array(count);
    this.firstEntry = new Int32Array(count + 1);
    this.#starts = new Int32Array(count);
    this.#sizes = new Int32Array(count);
    this.#fromRoot = new Int32Array(count).fill(ROUGH_FAR);
    this.#entryOf = new Int32Array(count);
  }

  /** Finds the corners whose shortest path from `root` passes no hub, and returns their count. */
  explore(root: number): number {
    const { tree, kept, ranks } = this;
    const pairs = this.#pairs;
    const starts = this.#starts;
    const sizes = this.#sizes;
    const fromRoot = this.#fromRoot;
    const rootEnd = starts[root] + sizes[root];
    for (let at = starts[root]; at < rootEnd; at += 2) fromRoot[pairs[at]] = pairs[at + 1];

    let count = 0;
    let scanned = 0;
    tree.startAt(root);
    for (let corner = tree.next(); corner !== NO_CORNER; corner = tree.next()) {
      if (ranks[corner] !== UNRANKED) continue;
      const limit = roughly(tree.distances[corner] - ROUNDING_MARGIN);
      const first = starts[corner];
      // The latest hubs are the nearest, and the likeliest to offer a shorter way.
      let at = first + sizes[corner] - 2;
      while (at >= first && ((fromRoot[pairs[at]] + pairs[at + 1]) | 0) >= limit) at -= 2;
      scanned += 64 + first + sizes[corner] - at;
      if (at >= first) continue;
      kept[count++] = corner;
      tree.expand(corner);
    }

    for (let at = starts[root]; at < rootEnd; at += 2) fromRoot[pairs[at]] = ROUGH_FAR;
    meter.work += scanned >> 5;
    return count;
  }

  addHub(hub: number): void {
    const count = this.explore(hub);
    const { distances, edges, parents } = this.tree;
    const rank = this.hubCount++;
    const needed = this.entryCount + count;
    if (needed > this.entryCorners.length) {
      this.entryCorners = grown(this.entryCorners, needed);
      this.entryDistances = grown(this.entryDistances, needed);
      this.entryEdges = grown(this.entryEdges, needed);
      this.entryParents = grown(this.entryParents, needed);
    }
    this.ranks[hub] = rank;
    this.#entryOf[hub] = -1;
    for (let i = 0; i < count; i++) {
      const corner = this.kept[i];
      const entry = this.entryCount++;
      this.#entryOf[corner] = entry;
      this.entryCorners[entry] = corner;
      this.entryDistances[entry] = distances[corner];
      this.entryEdges[entry] = edges[corner];
      this.entryParents[entry] = this.#entryOf[parents[corner]];
      this.#append(corner, rank, roughly(distances[corner]));
    }
    this.firstEntry[rank + 1] = this.entryCount;
  }

  #append(corner: number, rank: number, distance: number): void {
    const size = this.#sizes[corner];
    if (size === 0 || (size >= 32 && (size & (size - 1)) === 0)) {
      const start = this.#pairsUsed;
      this.#pairsUsed += Math.max(32, 2 * size);
      if (this.#pairsUsed > this.#pairs.length) this.#pairs = grown(this.#pairs, this.#pairsUsed);
      this.#pairs.copyWithin(start, this.#starts[corner], this.#starts[corner] + size);
      this.#starts[corner] = start;
    }
    this.#pairs[this.#starts[corner] + size] = rank;
    this.#pairs[this.#starts[corner] + size + 1] = distance;
    this.#sizes[corner] = size + 2;
  }
}

function roughly(distance: number): number {
  return Math.min(ROUGH_FAR, ceilDiv(distance, ROUGH)) | 0;
}
