import { grown } from "../math/grown.ts";
import { Heap } from "../math/heap.ts";
import { AX, AY, BX, BY, LEFT, STRIDE, X, Y } from "./corners.ts";
import { NO_HUB, type PointLabel } from "./point-labels.ts";
import { FAR } from "./taut-tree.ts";

export const NONE = -1;

// In place of an edge of the graph, in a step: a line that is still to be tested, and a link or the very start.
export const LINE = -1;
export const JUMP = -2;

// The state of a node, in half a cache line.
const STATE = 4;
const COST = 0;
const PROMISED = 1;
const ESTIMATE = 2;
const FIRST_NOTE = 3;

// A step. Its wedge is filled in when it is settled.
const STEP = 8;
const SLOT = 0;
const BEFORE = 1;
const EDGE = 2;
const WEDGE = 4;

const SPARE_NODES = 64;
const MAX_STEPS_KEPT = 1 << 17;

/**
 * The memory of one search, reused by the next. Nodes are the corners of the field, then the search's guests. A step is
 * a way to reach a node: an earlier step and one more edge. Steps never change, so their chains are always real paths.
 */
export class SearchTree {
  readonly heap = new Heap();
  /** A table of corners, for all nodes. */
  table: Int32Array;
  /** A step is dropped if its cost and its estimate come to more. */
  limit = FAR;
  #states: Float64Array;
  #settled: Int32Array;
  #isSharp: Uint8Array;
  /** The target's label by hub, once `aimAt` has been called. */
  readonly toTarget: Int32Array;
  #targetLabel: PointLabel | null = null;
  #touched: Int32Array;
  #touchedCount = 0;
  #steps = new Int32Array(256 * STEP);
  #stepCosts = new Float64Array(256);
  #stepCount = 0;
  /** Pairs of a guest's node and the next note. */
  #notes = new Int32Array(256);
  #noteCount = 0;

  constructor(table: Int32Array, count: number) {
    const room = count + SPARE_NODES;
    this.table = new Int32Array(room * STRIDE);
    this.table.set(table);
    this.#states = new Float64Array(room * STATE);
    this.#settled = new Int32Array(room);
    this.#isSharp = new Uint8Array(room);
    this.toTarget = new Int32Array(count).fill(NO_HUB);
    this.#touched = new Int32Array(2 * room);
    for (let node = 0; node < room; node++) this.#reset(node);
  }

  get byteSize(): number {
    const arrays = [
      this.table,
      this.#states,
      this.#settled,
      this.toTarget,
      this.#touched,
      this.#steps,
      this.#stepCosts,
      this.#notes,
    ];
    return arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** Whether a search has grown it so far that it is better not kept. */
  get isBloated(): boolean {
    return this.#stepCosts.length > MAX_STEPS_KEPT;
  }

  clear(): void {
    for (let i = 0; i < this.#touchedCount; i++) this.#reset(this.#touched[i]);
    this.heap.size = 0;
    this.#touchedCount = 0;
    this.#stepCount = 0;
    this.#noteCount = 0;
  }

  #reset(node: number): void {
    const states = this.#states;
    states[node * STATE + COST] = FAR;
    states[node * STATE + PROMISED] = FAR;
    states[node * STATE + ESTIMATE] = NONE;
    states[node * STATE + FIRST_NOTE] = NONE;
    this.#isSharp[node] = 0;
  }

  makeRoomFor(node: number): void {
    const room = this.#settled.length;
    if (node < room) return;
    this.table = grown(this.table, 0);
    this.#states = grown(this.#states, 0);
    this.#settled = grown(this.#settled, 0);
    this.#isSharp = grown(this.#isSharp, 0);
    this.#touched = grown(this.#touched, 0);
    for (let fresh = room; fresh < 2 * room; fresh++) this.#reset(fresh);
  }

  /** The cost of the step that settled the node, or FAR. */
  costOf(node: number): number {
    return this.#states[node * STATE + COST];
  }

  settledStep(node: number): number {
    return this.#settled[node];
  }

  /** Whether a cost beats every step to the node that has succeeded or is sure to. */
  improves(node: number, cost: number): boolean {
    return cost < this.#states[node * STATE + PROMISED];
  }

  promise(node: number, cost: number): void {
    this.#states[node * STATE + PROMISED] = cost;
  }

  /** NONE until it is set. */
  estimateOf(node: number): number {
    return this.#states[node * STATE + ESTIMATE];
  }

  /** Once for a node, before any step reaches it. */
  setEstimate(node: number, estimate: number): void {
    this.#states[node * STATE + ESTIMATE] = estimate;
    this.#touched[this.#touchedCount++] = node;
  }

  aimAt(label: PointLabel | null): void {
    const old = this.#targetLabel;
    for (let at = 0; old !== null && at < old.length; at += 2) this.toTarget[old[at]] = NO_HUB;
    for (let at = 0; label !== null && at < label.length; at += 2) this.toTarget[label[at]] = label[at + 1];
    this.#targetLabel = label;
  }

  isSharp(node: number): boolean {
    return this.#isSharp[node] === 1;
  }

  /** Raises a node's estimate for good. Its steps keep their places in the heap until `postpone` is asked about them. */
  sharpen(node: number, estimate: number): void {
    this.#isSharp[node] = 1;
    if (estimate > this.estimateOf(node)) this.#states[node * STATE + ESTIMATE] = estimate;
  }

  /** Puts the step just popped back, if its node's estimate has risen since it was pushed. */
  postpone(step: number): boolean {
    const total = this.#stepCosts[step] + this.estimateOf(this.slotOf(step) >> 1);
    if (total <= this.heap.key) return false;
    this.heap.push(total, step);
    return true;
  }

  /** Notes at a corner that it might see a guest. */
  addNote(node: number, guest: number): void {
    const note = this.#noteCount;
    this.#noteCount += 2;
    if (note === this.#notes.length) this.#notes = grown(this.#notes, 0);
    const next = this.firstNote(node);
    if (next === NONE) this.#touched[this.#touchedCount++] = node;
    this.#notes[note] = guest;
    this.#notes[note + 1] = next;
    this.#states[node * STATE + FIRST_NOTE] = note;
  }

  firstNote(node: number): number {
    return this.#states[node * STATE + FIRST_NOTE] | 0;
  }

  nextNote(note: number): number {
    return this.#notes[note + 1];
  }

  guestOfNote(note: number): number {
    return this.#notes[note];
  }

  addStep(slot: number, before: number, edge: number, cost: number): void {
    const total = cost + this.estimateOf(slot >> 1);
    if (total > this.limit) return;
    const step = this.#stepCount++;
    if (step === this.#stepCosts.length) {
      this.#steps = grown(this.#steps, 0);
      this.#stepCosts = grown(this.#stepCosts, 0);
    }
    this.#steps[step * STEP + SLOT] = slot;
    this.#steps[step * STEP + BEFORE] = before;
    this.#steps[step * STEP + EDGE] = edge;
    this.#stepCosts[step] = cost;
    this.heap.push(total, step);
  }

  slotOf(step: number): number {
    return this.#steps[step * STEP + SLOT];
  }

  stepBefore(step: number): number {
    return this.#steps[step * STEP + BEFORE];
  }

  edgeOf(step: number): number {
    return this.#steps[step * STEP + EDGE];
  }

  costOfStep(step: number): number {
    return this.#stepCosts[step];
  }

  /** Makes a step the way to its node, and works out the wedge of taut ways on: from straight ahead to the cone. */
  settle(step: number, hasCone: boolean): void {
    const { table } = this;
    const steps = this.#steps;
    const slot = this.slotOf(step);
    const node = slot >> 1;
    this.#settled[node] = step;
    this.#states[node * STATE + COST] = this.#stepCosts[step];
    if (this.improves(node, this.#stepCosts[step])) this.promise(node, this.#stepCosts[step]);
    const wedge = step * STEP + WEDGE;
    if (!hasCone) {
      steps.fill(0, wedge, wedge + 4);
      return;
    }
    const at = node * STRIDE;
    const from = (this.slotOf(this.stepBefore(step)) >> 1) * STRIDE;
    const isLeft = (slot & 1) === LEFT;
    steps[wedge + (isLeft ? 0 : 2)] = table[at + X] - table[from + X];
    steps[wedge + (isLeft ? 1 : 3)] = table[at + Y] - table[from + Y];
    steps[wedge + (isLeft ? 2 : 0)] = table[at + (isLeft ? AX : BX)];
    steps[wedge + (isLeft ? 3 : 1)] = table[at + (isLeft ? AY : BY)];
  }

  /** Of a settled step's wedge: x, y of its right side for parts 0 and 1, and of its left for 2 and 3. */
  wedgeOf(step: number, part: number): number {
    return this.#steps[step * STEP + WEDGE + part];
  }

  /** Whether a direction lies in a settled step's wedge. Straight ahead does not, unless there is no cone. */
  turnsTautly(step: number, dx: number, dy: number): boolean {
    const steps = this.#steps;
    const wedge = step * STEP + WEDGE;
    const pastRight = steps[wedge] * dy - steps[wedge + 1] * dx;
    const beforeLeft = dx * steps[wedge + 3] - dy * steps[wedge + 2];
    if ((Number(pastRight < 0) | Number(beforeLeft < 0)) !== 0) return false;
    return (
      ((steps[step * STEP + SLOT] & 1) === LEFT ? pastRight : beforeLeft) > 0 ||
      (steps[wedge] === 0 && steps[wedge + 1] === 0)
    );
  }
}
