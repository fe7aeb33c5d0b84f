import { STRIDE } from "./corners.ts";
import { grown } from "./grown.ts";
import { Heap } from "./heap.ts";
import { FAR } from "./taut-tree.ts";

export const NONE = -1;

const SPARE_NODES = 64;

/**
 * The memory of one search, reused by the next. Nodes are the corners of the field, then the search's guests. A step is
 * a way to reach a node: an earlier step and one more edge. Steps never change, so their chains are always real paths.
 */
export class SearchTree {
  readonly heap = new Heap();
  /** A table of corners, for all nodes. */
  table: Int32Array;

  /** The cost of each node's best step so far, and that step. */
  costs: Float64Array;
  settled: Int32Array;
  /** The cost of the best step to each node that is sure to succeed. */
  promised: Float64Array;
  /** Negative until worked out. */
  estimates: Float64Array;
  /** The head of each node's list of the guests that it might see. */
  firstNotes: Int32Array;
  /** Pairs of a guest's node and the next note. */
  notes = new Int32Array(256);

  /** Three numbers a step: the slot reached, the step before, and the edge. */
  steps = new Int32Array(3 * 256);
  stepCosts = new Float64Array(256);

  #stepCount = 0;
  #noteCount = 0;
  #touched: Int32Array;
  #touchedCount = 0;

  constructor(table: Int32Array, count: number) {
    const room = count + SPARE_NODES;
    this.table = new Int32Array(room * STRIDE);
    this.table.set(table);
    this.costs = new Float64Array(room).fill(FAR);
    this.settled = new Int32Array(room);
    this.promised = new Float64Array(room).fill(FAR);
    this.estimates = new Float64Array(room).fill(-1);
    this.firstNotes = new Int32Array(room).fill(NONE);
    this.#touched = new Int32Array(2 * room);
  }

  clear(): void {
    for (let i = 0; i < this.#touchedCount; i++) {
      const node = this.#touched[i];
      this.costs[node] = FAR;
      this.promised[node] = FAR;
      this.estimates[node] = -1;
      this.firstNotes[node] = NONE;
    }
    this.heap.size = 0;
    this.#touchedCount = 0;
    this.#stepCount = 0;
    this.#noteCount = 0;
  }

  makeRoomFor(node: number): void {
    const room = this.costs.length;
    if (node < room) return;
    this.table = grown(this.table, 0);
    this.costs = grown(this.costs, 0).fill(FAR, room);
    this.settled = grown(this.settled, 0);
    this.promised = grown(this.promised, 0).fill(FAR, room);
    this.estimates = grown(this.estimates, 0).fill(-1, room);
    this.firstNotes = grown(this.firstNotes, 0).fill(NONE, room);
    this.#touched = grown(this.#touched, 0);
  }

  /** Once for a node, before any step reaches it. */
  setEstimate(node: number, estimate: number): void {
    this.estimates[node] = estimate;
    this.#touched[this.#touchedCount++] = node;
  }

  addNote(node: number, guest: number): void {
    const note = this.#noteCount;
    this.#noteCount += 2;
    if (note === this.notes.length) this.notes = grown(this.notes, 0);
    if (this.firstNotes[node] === NONE) this.#touched[this.#touchedCount++] = node;
    this.notes[note] = guest;
    this.notes[note + 1] = this.firstNotes[node];
    this.firstNotes[node] = note;
  }

  addStep(slot: number, before: number, edge: number, cost: number): void {
    const step = this.#stepCount++;
    if (step === this.stepCosts.length) {
      this.steps = grown(this.steps, 0);
      this.stepCosts = grown(this.stepCosts, 0);
    }
    this.steps[3 * step] = slot;
    this.steps[3 * step + 1] = before;
    this.steps[3 * step + 2] = edge;
    this.stepCosts[step] = cost;
    this.heap.push(cost + this.estimates[slot >> 1], step);
  }
}
