import { meter } from "../collision/work.ts";
import { Heap } from "../math/heap.ts";
import type { CornerGraph } from "./corner-graph.ts";

/** Farther than any path, and still safe to add to. */
export const FAR = 4_000_000_000_000_000;

export const NO_CORNER = -1;

/**
 * Dijkstra's search over the taut paths of a corner graph, driven by its user: `next` gives the nearest corner not yet
 * given, and the search goes on past it only if `expand` is called.
 */
export class TautTree {
  /** In fine units; FAR where the search has not been. */
  readonly distances: Float64Array;
  readonly parents: Int32Array;
  /** The edge by which each corner was reached. */
  readonly edges: Int32Array;
  readonly #graph: CornerGraph;
  readonly #heap = new Heap();
  readonly #touched: Int32Array;
  #touchedCount = 0;

  constructor(graph: CornerGraph) {
    const count = graph.firstEdge.length >> 1;
    this.#graph = graph;
    this.distances = new Float64Array(count).fill(FAR);
    this.parents = new Int32Array(count);
    this.edges = new Int32Array(count);
    this.#touched = new Int32Array(count);
  }

  clear(): void {
    for (let i = 0; i < this.#touchedCount; i++) this.distances[this.#touched[i]] = FAR;
    this.#touchedCount = 0;
    this.#heap.size = 0;
  }

  /** Starts afresh along every edge of a corner. */
  startAt(root: number): void {
    this.clear();
    this.offer(root, 0);
    this.expandAllRound(this.next());
  }

  next(): number {
    const heap = this.#heap;
    while (heap.size > 0) {
      const corner = heap.pop();
      if (heap.key === this.distances[corner]) return corner;
    }
    return NO_CORNER;
  }

  expand(corner: number): void {
    const { firstEdge, targets, tautEnds } = this.#graph;
    const edge = this.edges[corner];
    this.follow(corner, firstEdge[targets[edge]], tautEnds[edge]);
  }

  /** Goes on along every edge of the corner, taut or not. */
  expandAllRound(corner: number): void {
    const { firstEdge } = this.#graph;
    this.follow(corner, firstEdge[2 * corner], firstEdge[2 * corner + 2]);
  }

  /** Puts a corner at a distance, if that is an improvement. */
  offer(corner: number, distance: number): boolean {
    if (distance >= this.distances[corner]) return false;
    this.settle(corner, distance);
    this.#heap.push(distance, corner);
    return true;
  }

  /** Puts a corner at a distance, without `next` ever giving it. */
  settle(corner: number, distance: number): void {
    if (this.distances[corner] === FAR) this.#touched[this.#touchedCount++] = corner;
    this.distances[corner] = distance;
  }

  /** Offers the ends of the edges from `first` up to `end`, which leave `parent`. */
  follow(parent: number, first: number, end: number): void {
    const { targets, lengths } = this.#graph;
    const distance = this.distances[parent];
    meter.work += (end - first) >> 2;
    for (let edge = first; edge < end; edge++) {
      const corner = targets[edge] >> 1;
      if (!this.offer(corner, distance + lengths[edge])) continue;
      this.parents[corner] = parent;
      this.edges[corner] = edge;
    }
  }
}
