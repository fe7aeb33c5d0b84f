// A* over taut paths, in one direction.
//
// An edge is tested when its step is popped, not when it is pushed, and an obstacle joins the search only when a tested
// edge hits it. Its corners then become guests, and are offered to the nodes that are settled already; a settled node
// reopens if it is reached more cheaply. At the end the path is the shortest among the obstacles that have joined, and is
// free of all the others, so it is the shortest there is.
import type { Obstacle } from "../collision/obstacle.ts";
import { firstObstacleOnLine, type Space } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { FINE, fineLength } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { type CornerField, isLineOpen } from "./corner-field.ts";
import { type CornerGraph, findTautEnd } from "./corner-graph.ts";
import {
  AX,
  AY,
  BX,
  BY,
  CELL,
  findBurier,
  LEFT,
  NOT_TANGENT,
  positionOfCorner,
  STRIDE,
  tangentSide,
  turnsTowards,
  writeCorner,
  X,
  Y,
} from "./corners.ts";
import { Estimate, type Hop } from "./estimate.ts";
import type { Guest, Guests } from "./guests.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { isWithin, type Trail } from "./route.ts";
import { NONE, type SearchTree } from "./search-tree.ts";
import { sweepWedge } from "./sweep.ts";
import { FAR } from "./taut-tree.ts";

export type SearchStatus = "running" | "found" | "unreachable";

// In place of an edge of the graph, in a step.
const LINE = -1;
const JUMP = -2;

export class Frontier {
  settledCount = 0;
  readonly #prepared: PreparedShape;
  readonly #field: CornerField;
  readonly #graph: CornerGraph | null;
  readonly #host: Guests;
  readonly #tree: SearchTree;
  readonly #estimate: Estimate;
  /** Null if there are no obstacles but the fixed ones. */
  readonly #space: Space | null;
  readonly #bounds: Bounds | null;
  readonly #hops: readonly Hop[];
  /** In the order of their nodes: the source, the target, both ends of each hop, then the corners of obstacles. */
  readonly #guests: Guest[] = [];
  readonly #source: number;
  readonly #firstObstacleNode: number;
  /** The guests that a line may lead to, and the settled ones that a line may leave. */
  readonly #destinations: number[] = [];
  readonly #origins: number[] = [];
  readonly #joined = new Set<Obstacle>();
  readonly #joining: Obstacle[] = [];
  /** The settled node that seems nearest to the target. */
  #nearest: number;

  constructor(
    prepared: PreparedShape,
    space: Space | null,
    bounds: Bounds | null,
    source: Guest,
    target: Guest,
    hops: readonly Hop[],
  ) {
    this.#prepared = prepared;
    this.#field = prepared.field;
    this.#graph = prepared.graph;
    this.#host = prepared.guests;
    this.#tree = prepared.borrowTree();
    this.#estimate = new Estimate(target, prepared.groups, prepared.landmarks, hops);
    this.#space = space;
    this.#bounds = bounds;
    this.#hops = hops;
    this.#source = this.#nearest = this.#addGuest(source);
    this.#addDestination(target);
    for (const { from, to } of hops) {
      this.#addDestination(from);
      this.#addGuest(to);
    }
    this.#firstObstacleNode = this.#source + this.#guests.length;
    if (this.#tree.estimates[this.#source] < FAR) this.#tree.addStep(2 * this.#source, NONE, JUMP, 0);
  }

  /** Gives the memory back. Nothing may be called afterwards. */
  release(): void {
    this.#prepared.returnTree(this.#tree);
  }

  /** Does one small piece of work. */
  advance(): SearchStatus {
    const obstacle = this.#joining.pop();
    if (obstacle !== undefined) {
      this.#addCornersOf(obstacle);
      return "running";
    }
    const tree = this.#tree;
    if (tree.heap.size === 0) return "unreachable";
    const step = tree.heap.pop();
    const node = tree.steps[3 * step] >> 1;
    meter.work += 2;
    if (tree.stepCosts[step] >= tree.costs[node] || !this.#isFree(step, node)) return "running";

    const reopened = tree.costs[node] < FAR;
    tree.costs[node] = tree.stepCosts[step];
    tree.settled[node] = step;
    this.settledCount++;
    if (node === this.#source + 1) {
      this.#nearest = node;
      return "found";
    }
    if (tree.estimates[node] < tree.estimates[this.#nearest]) this.#nearest = node;
    if (node < this.#source) this.#expandCorner(step, node);
    else this.#expandGuest(step, node, reopened);
    return "running";
  }

  /** The path to the target once it is found, and until then to the node that seems nearest to it. */
  trail(): Trail {
    const { table, steps, settled, costs } = this.#tree;
    if (costs[this.#nearest] === FAR) return { points: [positionOfCorner(table, this.#source)], hops: [NONE], cost: 0 };
    const points: Position[] = [];
    const hops: number[] = [];
    for (let step = settled[this.#nearest], jumps = false; step !== NONE; step = steps[3 * step + 1]) {
      const node = steps[3 * step] >> 1;
      points.push(positionOfCorner(table, node));
      hops.push(jumps ? ((node - this.#source) >> 1) - 1 : NONE);
      jumps = steps[3 * step + 2] === JUMP;
    }
    return { points: points.reverse(), hops: hops.reverse(), cost: costs[this.#nearest] };
  }

  #isFree(step: number, node: number): boolean {
    const { table, steps } = this.#tree;
    const edge = steps[3 * step + 2];
    if (edge === JUMP || (edge !== LINE && this.#space === null)) return true;
    const from = (steps[3 * steps[3 * step + 1]] >> 1) * STRIDE;
    const cell = table[from + CELL];
    const x0 = table[from + X];
    const y0 = table[from + Y];
    const x1 = table[node * STRIDE + X];
    const y1 = table[node * STRIDE + Y];
    if (edge === LINE && !isLineOpen(this.#field, cell, x0, y0, table[node * STRIDE + CELL], x1, y1)) return false;
    const obstacle = this.#space === null ? null : firstObstacleOnLine(this.#space, cell, x0, y0, x1, y1);
    if (obstacle !== null) this.#join(obstacle);
    return obstacle === null;
  }

  #join(obstacle: Obstacle): void {
    if (this.#joined.has(obstacle)) return;
    this.#joined.add(obstacle);
    this.#joining.push(obstacle);
  }

  #addCornersOf(obstacle: Obstacle): void {
    for (const corner of this.#host.cornersOf(obstacle)) {
      if (this.#space === null || !isWithin(this.#bounds, corner.x, corner.y)) continue;
      // A corner may be passed over only for the sake of an obstacle that is itself in the search.
      const burier = findBurier(this.#space, corner);
      if (burier === null) this.#addDestination(this.#host.lasting(corner));
      else this.#join(burier);
    }
  }

  #addGuest(guest: Guest): number {
    const node = this.#field.count + this.#guests.length;
    const tree = this.#tree;
    this.#guests.push(guest);
    tree.makeRoomFor(node);
    writeCorner(tree.table, node, guest.corner);
    tree.setEstimate(node, this.#estimate.fromGuest(guest));
    return node;
  }

  #addDestination(guest: Guest): void {
    const node = this.#addGuest(guest);
    const tree = this.#tree;
    this.#destinations.push(node);
    for (const corner of guest.neighbours) {
      tree.addNote(corner, node);
      if (tree.costs[corner] < FAR) this.#offerLine(tree.settled[corner], corner, node);
    }
    for (const origin of this.#origins) this.#offerLine(tree.settled[origin], origin, node);
    meter.work += this.#origins.length >> 2;
  }

  #expandCorner(step: number, node: number): void {
    const tree = this.#tree;
    if (this.#graph === null) this.#sweepOnwards(step, node);
    else this.#followEdges(this.#graph, step, node);
    for (let note = tree.firstNotes[node]; note !== NONE; note = tree.notes[note + 1]) {
      this.#offerLine(step, node, tree.notes[note]);
    }
  }

  #followEdges(graph: CornerGraph, step: number, node: number): void {
    const tree = this.#tree;
    const { table, steps, costs, promised } = tree;
    const { targets, lengths } = graph;
    const slot = steps[3 * step];
    const edge = steps[3 * step + 2];
    const from = (steps[3 * steps[3 * step + 1]] >> 1) * STRIDE;
    const end =
      edge === LINE
        ? findTautEnd(
            graph,
            slot,
            table[node * STRIDE + X] - table[from + X],
            table[node * STRIDE + Y] - table[from + Y],
          )
        : graph.tautEnds[edge];
    for (let next = graph.firstEdge[slot]; next < end; next++) {
      const other = targets[next] >> 1;
      const cost = costs[node] + lengths[next];
      if (cost >= costs[other] || cost >= promised[other] || !this.#isWorthReaching(other)) continue;
      if (this.#space === null) promised[other] = cost;
      tree.addStep(targets[next], step, next, cost);
      meter.work += 2;
    }
  }

  /** With no graph, looks between straight on and the side of the cone that the path turns towards. */
  #sweepOnwards(step: number, node: number): void {
    const { table, steps } = this.#tree;
    const { found } = this.#field;
    const at = node * STRIDE;
    const from = (steps[3 * steps[3 * step + 1]] >> 1) * STRIDE;
    const x = table[at + X];
    const y = table[at + Y];
    const dx = x - table[from + X];
    const dy = y - table[from + Y];
    const count =
      (steps[3 * step] & 1) === LEFT
        ? sweepWedge(this.#field, table[at + CELL], x, y, dx, dy, table[at + AX], table[at + AY], found)
        : sweepWedge(this.#field, table[at + CELL], x, y, table[at + BX], table[at + BY], dx, dy, found);
    for (let i = 0; i < count; i++) this.#offerLine(step, node, found[i] >> 1);
  }

  #expandGuest(step: number, node: number, reopened: boolean): void {
    const tree = this.#tree;
    const index = node - this.#source;
    if (index > 0 && node < this.#firstObstacleNode && (index & 1) === 0) {
      const cost = tree.costs[node] + this.#hops[(index >> 1) - 1].cost;
      if (tree.estimates[node + 1] < FAR) tree.addStep(2 * (node + 1), step, JUMP, cost);
      return;
    }
    if (!reopened) this.#origins.push(node);
    for (const corner of this.#guests[index].neighbours) this.#offerLine(step, node, corner);
    for (const destination of this.#destinations) this.#offerLine(step, node, destination);
    meter.work += (this.#guests[index].neighbours.length + this.#destinations.length) >> 2;
  }

  /** Pushes a step along an untested line from a settled node, if that would be taut and tangent. */
  #offerLine(step: number, node: number, other: number): void {
    const tree = this.#tree;
    const { table, steps, costs } = tree;
    const x = table[node * STRIDE + X];
    const y = table[node * STRIDE + Y];
    const dx = table[other * STRIDE + X] - x;
    const dy = table[other * STRIDE + Y] - y;
    if (this.#hasCone(node)) {
      const side = steps[3 * step] & 1;
      const from = (steps[3 * steps[3 * step + 1]] >> 1) * STRIDE;
      if (!turnsTowards(side, x - table[from + X], y - table[from + Y], dx, dy)) return;
      if (tangentSide(table, node, dx, dy) !== side) return;
    } else if (dx === 0 && dy === 0 && this.#hasCone(other)) {
      return;
    }
    const side = tangentSide(table, other, dx, dy);
    if (side === NOT_TANGENT) return;
    const length = fineLength(dx, dy);
    const cost = costs[node] + length;
    if (cost >= costs[other] || cost >= tree.promised[other] || !this.#isWorthReaching(other)) return;
    meter.work += 2;
    const source = this.#source;
    if (node >= source && other >= source) {
      // No sweep has vouched for this pair, but the landmarks can tell that most such lines cross a wall.
      if (this.#estimate.between(this.#guests[node - source], this.#guests[other - source]) > length + FINE) return;
    }
    tree.addStep(2 * other + side, step, LINE, cost);
  }

  #hasCone(node: number): boolean {
    return node < this.#source || node >= this.#firstObstacleNode;
  }

  #isWorthReaching(node: number): boolean {
    const tree = this.#tree;
    if (tree.estimates[node] < 0) {
      const x = tree.table[node * STRIDE + X];
      const y = tree.table[node * STRIDE + Y];
      tree.setEstimate(node, isWithin(this.#bounds, x, y) ? this.#estimate.fromCorner(node, x, y) : FAR);
    }
    return tree.estimates[node] < FAR;
  }
}
