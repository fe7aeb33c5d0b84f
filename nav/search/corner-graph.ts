// The graph of free lines that are tangent to a corner at each end.
//
// Edges are filed by the slot that they leave, sharpest turn first. Whatever direction a path arrives from, the edges
// that continue it tautly are then the first few of its slot.
import { meter } from "../collision/work.ts";
import { grown } from "../math/grown.ts";
import { ceilDiv, fineLength } from "../math/integer.ts";
import { type CornerField, seesCorner } from "./corner-field.ts";
import {
  AX,
  AY,
  BX,
  BY,
  CELL,
  LEFT,
  NOT_TANGENT,
  positionOfCorner,
  RIGHT,
  STRIDE,
  tangentSide,
  turnsTowards,
  X,
  Y,
} from "./corners.ts";
import { findTangentCorners, type Sights } from "./sights.ts";
import { sweepWedge } from "./sweep.ts";

export interface CornerGraph {
  /** Slot s owns the edges from firstEdge[s] up to firstEdge[s + 1]. */
  readonly firstEdge: Int32Array;
  /** The slot at which each edge arrives. */
  readonly targets: Int32Array;
  /** dx, dy of each edge. */
  readonly directions: Int32Array;
  /** In fine units. */
  readonly lengths: Float64Array;
  /** Edge e is continued tautly by the edges of its target slot up to tautEnds[e]. */
  readonly tautEnds: Int32Array;
}

/** No graph is built where a sample of the corners foretells more work or more edges than this. */
const MAX_WORK = 50_000_000;
const MAX_EDGES = 6_000_000;
const SAMPLES = 256;

/** Each line is found from the end at which it points left of this direction. Few walls are parallel to it. */
const SPLIT_X = 97;
const SPLIT_Y = 3;

export function buildCornerGraph(field: CornerField, sights: Sights | null): CornerGraph | null {
  const lines = new LineFinder(field, sights);
  const step = ceilDiv(field.count, SAMPLES);
  const before = meter.work;
  for (let corner = 0; corner < field.count; corner += step) {
    lines.findFrom(corner);
    if ((meter.work - before) * step > MAX_WORK || lines.size * step > MAX_EDGES) return null;
  }
  for (let corner = 0; corner < field.count; corner++) if (corner % step !== 0) lines.findFrom(corner);

  // Lines are pairs of slots. Walked backwards, a line has its cones on the other sides.
  const { slots, size } = lines;
  const firstEdge = new Int32Array(2 * field.count + 1);
  for (let i = 0; i < size; i++) firstEdge[(slots[i] ^ (i & 1)) + 1]++;
  for (let slot = 0; slot < 2 * field.count; slot++) firstEdge[slot + 1] += firstEdge[slot];
  const targets = new Int32Array(size);
  const nextEdge = firstEdge.slice();
  for (let i = 0; i < size; i++) targets[nextEdge[slots[i] ^ (i & 1)]++] = slots[i ^ 1] ^ (i & 1);
  for (let slot = 0; slot < 2 * field.count; slot++) sortByTurn(field.table, slot, targets, firstEdge);
  return completeCornerGraph(field, firstEdge, targets);
}

/** Works out the rest of a graph from its sorted edges. */
export function completeCornerGraph({ table }: CornerField, firstEdge: Int32Array, targets: Int32Array): CornerGraph {
  const directions = new Int32Array(2 * targets.length);
  const lengths = new Float64Array(targets.length);
  for (let slot = 0; slot + 1 < firstEdge.length; slot++) {
    for (let edge = firstEdge[slot]; edge < firstEdge[slot + 1]; edge++) {
      const dx = table[(targets[edge] >> 1) * STRIDE + X] - table[(slot >> 1) * STRIDE + X];
      const dy = table[(targets[edge] >> 1) * STRIDE + Y] - table[(slot >> 1) * STRIDE + Y];
      directions[2 * edge] = dx;
      directions[2 * edge + 1] = dy;
      lengths[edge] = fineLength(dx, dy);
    }
  }
  const graph = { firstEdge, targets, directions, lengths, tautEnds: new Int32Array(targets.length) };
  for (let edge = 0; edge < targets.length; edge++) {
    graph.tautEnds[edge] = findTautEnd(graph, targets[edge], directions[2 * edge], directions[2 * edge + 1]);
  }
  return graph;
}

/** Where the edges end that tautly continue a path that reaches `slot` in the direction (dx, dy). */
export function findTautEnd({ firstEdge, directions }: CornerGraph, slot: number, dx: number, dy: number): number {
  let low = firstEdge[slot];
  let high = firstEdge[slot + 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    // A mask picks the half, as a branch would be mispredicted every other time.
    const mask = 0 - Number(turnsTowards(slot & 1, dx, dy, directions[2 * middle], directions[2 * middle + 1]));
    low += (middle + 1 - low) & mask;
    high = middle + ((high - middle) & mask);
  }
  return low;
}

const MAX_INSERTION_SORT = 24;

function sortByTurn(table: Int32Array, slot: number, targets: Int32Array, firstEdge: Int32Array): void {
  const first = firstEdge[slot];
  const end = firstEdge[slot + 1];
  if (end - first > MAX_INSERTION_SORT) {
    targets.subarray(first, end).sort((a, b) => compareByTurn(table, slot, a, b));
    return;
  }
  for (let i = first + 1; i < end; i++) {
    const target = targets[i];
    let at = i;
    for (; at > first && compareByTurn(table, slot, targets[at - 1], target) > 0; at--) targets[at] = targets[at - 1];
    targets[at] = target;
  }
}

function compareByTurn(table: Int32Array, slot: number, a: number, b: number): number {
  const x = table[(slot >> 1) * STRIDE + X];
  const y = table[(slot >> 1) * STRIDE + Y];
  const atA = (a >> 1) * STRIDE;
  const atB = (b >> 1) * STRIDE;
  const bend = (table[atA + X] - x) * (table[atB + Y] - y) - (table[atA + Y] - y) * (table[atB + X] - x);
  if (bend === 0) return a - b;
  return bend > 0 === ((slot & 1) === LEFT) ? 1 : -1;
}

/** In place of LEFT or RIGHT. */
const EITHER = 2;

class LineFinder {
  /** For each line, the slot that it leaves and the slot that it reaches. */
  slots = new Int32Array(1024);
  size = 0;
  readonly #field: CornerField;
  readonly #sights: Sights | null;

  constructor(field: CornerField, sights: Sights | null) {
    this.#sights = sights;
    this.#field = field;
  }

  findFrom(corner: number): void {
    const { table, found } = this.#field;
    const at = corner * STRIDE;
    if (this.#sights !== null) {
      this.#keepLines(
        corner,
        EITHER,
        findTangentCorners(this.#field, this.#sights, table[at + CELL], table[at + X], table[at + Y], found),
      );
      return;
    }
    this.#findWithin(corner, LEFT, 0 - table[at + BX], 0 - table[at + BY], table[at + AX], table[at + AY]);
    this.#findWithin(corner, RIGHT, table[at + BX], table[at + BY], 0 - table[at + AX], 0 - table[at + AY]);
  }

  #findWithin(corner: number, side: number, rightX: number, rightY: number, leftX: number, leftY: number): void {
    const keepsRight = pointsOnwards(rightX, rightY);
    const keepsLeft = pointsOnwards(leftX, leftY);
    if (!keepsRight && !keepsLeft) return;
    const field = this.#field;
    const { table, found } = field;
    const x = table[corner * STRIDE + X];
    const y = table[corner * STRIDE + Y];
    const cell = table[corner * STRIDE + CELL];
    const rx = keepsRight ? rightX : SPLIT_X;
    const ry = keepsRight ? rightY : SPLIT_Y;
    const lx = keepsLeft ? leftX : -SPLIT_X;
    const ly = keepsLeft ? leftY : -SPLIT_Y;
    this.#keepLines(corner, side, sweepWedge(field, cell, x, y, rx, ry, lx, ly, found));
  }

  /** Of the first `count` slots found, keeps those to which a free line leaves the corner on the side wanted. */
  #keepLines(corner: number, wanted: number, count: number): void {
    const field = this.#field;
    const { table, found } = field;
    const { x, y, cell } = positionOfCorner(table, corner);
    if (this.size + 2 * count > this.slots.length) this.slots = grown(this.slots, this.size + 2 * count);
    for (let i = 0; i < count; i++) {
      const other = found[i] >> 1;
      const dx = table[other * STRIDE + X] - x;
      const dy = table[other * STRIDE + Y] - y;
      const side = pointsOnwards(dx, dy) ? tangentSide(table, corner, dx, dy) : NOT_TANGENT;
      if (side !== NOT_TANGENT && (side === wanted || wanted === EITHER) && seesCorner(field, cell, x, y, other)) {
        this.slots[this.size++] = 2 * corner + side;
        this.slots[this.size++] = found[i];
      }
    }
  }
}

/** True for exactly one of a direction and its opposite. */
function pointsOnwards(dx: number, dy: number): boolean {
  const side = SPLIT_X * dy - SPLIT_Y * dx;
  return side > 0 || (side === 0 && dx > 0);
}
