// A* over taut paths, in one direction.
//
// An edge is tested when its step is popped, not when it is pushed, and an obstacle joins the search only when a tested
// edge hits it. Its corners then become guests, and are offered to the nodes that are settled already; a settled node
// reopens if it is reached more cheaply. At the end the path is the shortest among the obstacles that have joined, and is
// free of all the others, so it is the shortest there is.
import type { Obstacle } from "../collision/obstacle.ts";
import { firstObstacleOnLine } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { FINE, fineLength } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import type { Blockers } from "./blockers.ts";
import { type CornerField, isLineOpen } from "./corner-field.ts";
import { type CornerGraph, findTautEnd } from "./corner-graph.ts";
import {
  AX,
  AY,
  CELL,
  findBurier,
  NOT_TANGENT,
  positionOfCorner,
  STRIDE,
  tangentSide,
  writeCorner,
  X,
  Y,
} from "./corners.ts";
import { Estimate, type Hop } from "./estimate.ts";
import type { Guest, Guests } from "./guests.ts";
import { JoinedObstacles } from "./joined-obstacles.ts";
import { obstaclesTouching } from "./obstacles-within.ts";
import type { PointLabels } from "./point-labels.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { exitsFrom } from "./rim.ts";
import type { Trail } from "./route.ts";
import { JUMP, LINE, NONE, type SearchTree } from "./search-tree.ts";
import { sweepWedge } from "./sweep.ts";
import { FAR } from "./taut-tree.ts";

export type SearchStatus = "running" | "found" | "unreachable";

/** What the two directions of a search have in common. */
export interface Setting {
  readonly prepared: PreparedShape;
  /** Null if there are no obstacles but the fixed ones. */
  readonly blockers: Blockers | null;
  readonly bounds: Bounds | null;
  /** Dearer paths are of no interest. */
  readonly limit: number;
  /** From `paceOf`. */
  readonly pace: number;
}

export class Frontier {
  settledCount = 0;
  readonly #prepared: PreparedShape;
  readonly #field: CornerField;
  readonly #graph: CornerGraph | null;
  readonly #host: Guests;
  readonly #tree: SearchTree;
  readonly #estimate: Estimate;
  readonly #pointLabels: PointLabels | null;
  readonly #blockers: Blockers | null;
  /** Whether the source is the goal, so that lines will be walked from their far ends. */
  readonly #isBackward: boolean;
  readonly #bounds: Bounds | null;
  readonly #hops: readonly Hop[];
  /** In the order of their nodes: the source, the target, both ends of each hop, then the corners of obstacles. */
  readonly #guests: Guest[] = [];
  readonly #source: number;
  readonly #firstObstacleNode: number;
  /** The guests that a line may lead to, and the settled ones that a line may leave. */
  readonly #destinations: number[] = [];
  readonly #origins: number[] = [];
  readonly #joined = new JoinedObstacles();
  /** The settled node that seems nearest to the target. */
  #nearest: number;

  constructor(
    { prepared, blockers, bounds, limit, pace }: Setting,
    source: Guest,
    target: Guest,
    hops: readonly Hop[],
    isBackward: boolean,
  ) {
    this.#prepared = prepared;
    this.#field = prepared.field;
    this.#graph = prepared.graph;
    this.#host = prepared.guests;
    this.#tree = prepared.borrowTree();
    this.#tree.limit = limit;
    this.#estimate = new Estimate(target, prepared.groups, prepared.landmarks, hops, pace);
    this.#blockers = blockers;
    this.#isBackward = isBackward;
    this.#bounds = bounds;
    this.#hops = hops;
    this.#source = this.#nearest = this.#addGuest(source);
    this.#addDestination(target);
    this.#pointLabels = hops.length === 0 ? prepared.pointLabels : null;
    this.#tree.aimAt(this.#pointLabels?.ofGuest(target) ?? null);
    for (const end of [this.#source, this.#source + 1]) this.#tree.sharpen(end, 0);
    for (const { from, to } of hops) {
      this.#addDestination(from);
      this.#addGuest(to);
    }
    this.#firstObstacleNode = this.#source + this.#guests.length;
    if (this.#tree.estimateOf(this.#source) < FAR) this.#tree.addStep(2 * this.#source, NONE, JUMP, 0);
  }

  /** Gives the memory back. Nothing may be called afterwards. */
  release(): void {
    this.#prepared.returnTree(this.#tree);
  }

  /** Does one small piece of work. */
  advance(): SearchStatus {
    const obstacle = this.#joined.waiting.pop();
    if (obstacle !== undefined) {
      this.#addCornersOf(obstacle);
      return "running";
    }
    const tree = this.#tree;
    if (tree.heap.size === 0) return "unreachable";
    const step = tree.heap.pop();
    const node = tree.slotOf(step) >> 1;
    meter.work += 2;
    if (tree.costOfStep(step) >= tree.costOf(node)) return "running";
    if (this.#pointLabels !== null && !tree.isSharp(node)) this.#sharpen(this.#pointLabels, node);
    if (tree.postpone(step) || !this.#isFree(step, node)) return "running";

    const reopened = tree.costOf(node) < FAR;
    tree.settle(step, this.#hasCone(node));
    this.settledCount++;
    if (node === this.#source + 1) {
      this.#nearest = node;
      return "found";
    }
    if (tree.estimateOf(node) < tree.estimateOf(this.#nearest)) this.#nearest = node;
    if (node < this.#source) this.#expandCorner(step, node);
    else this.#expandGuest(step, node, reopened);
    return "running";
  }

  /** The path to the target once it is found, and until then to the node that seems nearest to it. */
  trail(): Trail {
    const tree = this.#tree;
    const cost = tree.costOf(this.#nearest);
    if (cost === FAR) return { points: [positionOfCorner(tree.table, this.#source)], hops: [NONE], cost: 0 };
    const points: Position[] = [];
    const hops: number[] = [];
    for (let step = tree.settledStep(this.#nearest), jumps = false; step !== NONE; step = tree.stepBefore(step)) {
      const node = tree.slotOf(step) >> 1;
      points.push(positionOfCorner(tree.table, node));
      hops.push(jumps ? ((node - this.#source) >> 1) - 1 : NONE);
      jumps = tree.edgeOf(step) === JUMP;
    }
    return { points: points.reverse(), hops: hops.reverse(), cost };
  }

  #sharpen(labels: PointLabels, node: number): void {
    const tree = this.#tree;
    const label = node < this.#source ? labels.ofCorner(node) : labels.ofGuest(this.#guests[node - this.#source]);
    const estimate = tree.estimateOf(node);
    const distance = label === null ? 0 : labels.distance(label, tree.toTarget);
    tree.sharpen(node, distance > estimate && !this.#seesTarget(node, estimate) ? distance : estimate);
  }

  #seesTarget(node: number, estimate: number): boolean {
    const { table } = this.#tree;
    const { x, y, cell } = this.#guests[1].corner;
    const at = node * STRIDE;
    if (estimate > fineLength(x - table[at + X], y - table[at + Y]) + FINE) return false;
    return isLineOpen(this.#field, table[at + CELL], table[at + X], table[at + Y], cell, x, y);
  }

  #isFree(step: number, node: number): boolean {
    const tree = this.#tree;
    const { table } = tree;
    const edge = tree.edgeOf(step);
    if (edge === JUMP || (edge !== LINE && this.#blockers === null)) return true;
    const from = (tree.slotOf(tree.stepBefore(step)) >> 1) * STRIDE;
    const to = node * STRIDE;
    const cell0 = table[from + CELL];
    const cell1 = table[to + CELL];
    const x0 = table[from + X];
    const y0 = table[from + Y];
    const x1 = table[to + X];
    const y1 = table[to + Y];
    const blockers = this.#blockers;
    let obstacle = blockers && firstObstacleOnLine(blockers.solid, cell0, x0, y0, x1, y1);
    // Whether that hit is real or a wall comes first, the line is not free. It matters only for a new obstacle.
    if (obstacle !== null && this.#joined.has(obstacle)) return false;
    if (edge === LINE && !isLineOpen(this.#field, cell0, x0, y0, cell1, x1, y1)) return false;
    if (blockers !== null) {
      obstacle ??= this.#isBackward
        ? blockers.enteredAgain(cell1, x1, y1, x0, y0)
        : blockers.enteredAgain(cell0, x0, y0, x1, y1);
    }
    if (obstacle !== null) this.#joined.add(obstacle);
    return obstacle === null;
  }

  #addCornersOf(obstacle: Obstacle): void {
    if (this.#blockers === null) return;
    const { solid: space, covering } = this.#blockers;
    // From inside a concave obstacle, the way out may have to bend where there is no corner.
    if (obstacle.parts.length > 1 && covering.includes(obstacle)) {
      const start = this.#guests[Number(this.#isBackward)].corner;
      for (const exit of exitsFrom(space, this.#bounds, obstacle, start))
        this.#addDestination(this.#host.passing(exit));
    }
    const near = obstaclesTouching(space, obstacle);
    for (const corner of this.#host.cornersOf(obstacle)) {
      if (!isWithin(this.#bounds, corner.x, corner.y)) continue;
      // A corner may be passed over only for the sake of an obstacle that is itself in the search.
      const burier = findBurier(space, corner, near);
      if (burier === null) this.#addDestination(this.#host.lasting(corner, this.#pointLabels === null));
      else this.#joined.add(burier);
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
      if (tree.costOf(corner) < FAR) this.#consider(tree.settledStep(corner), corner, node);
    }
    for (const origin of this.#origins) this.#consider(tree.settledStep(origin), origin, node);
    meter.work += this.#origins.length >> 3;
  }

  #expandCorner(step: number, node: number): void {
    const tree = this.#tree;
    if (this.#graph === null) this.#sweepOnwards(step, node);
    else this.#followEdges(this.#graph, step, node);
    for (let note = tree.firstNote(node); note !== NONE; note = tree.nextNote(note)) {
      this.#consider(step, node, tree.guestOfNote(note));
    }
  }

  #followEdges(graph: CornerGraph, step: number, node: number): void {
    const tree = this.#tree;
    const { targets, lengths } = graph;
    const slot = tree.slotOf(step);
    const edge = tree.edgeOf(step);
    const ahead = 2 * (slot & 1);
    const end =
      edge === LINE
        ? findTautEnd(graph, slot, tree.wedgeOf(step, ahead), tree.wedgeOf(step, ahead + 1))
        : graph.tautEnds[edge];
    for (let next = graph.firstEdge[slot]; next < end; next++) {
      const other = targets[next] >> 1;
      const cost = tree.costOf(node) + lengths[next];
      if (!tree.improves(other, cost) || !this.#isWorthReaching(other)) continue;
      if (this.#blockers === null) tree.promise(other, cost);
      tree.addStep(targets[next], step, next, cost);
      meter.work += 2;
    }
  }

  #sweepOnwards(step: number, node: number): void {
    const tree = this.#tree;
    const { table } = tree;
    const { found } = this.#field;
    const at = node * STRIDE;
    const count = sweepWedge(
      this.#field,
      table[at + CELL],
      table[at + X],
      table[at + Y],
      tree.wedgeOf(step, 0),
      tree.wedgeOf(step, 1),
      tree.wedgeOf(step, 2),
      tree.wedgeOf(step, 3),
      found,
    );
    for (let i = 0; i < count; i++) this.#consider(step, node, found[i] >> 1);
  }

  #expandGuest(step: number, node: number, reopened: boolean): void {
    const tree = this.#tree;
    const index = node - this.#source;
    if (index > 0 && node < this.#firstObstacleNode && (index & 1) === 0) {
      const cost = tree.costOf(node) + this.#hops[(index >> 1) - 1].cost;
      if (tree.estimateOf(node + 1) < FAR) tree.addStep(2 * (node + 1), step, JUMP, cost);
      return;
    }
    if (!reopened) this.#origins.push(node);
    for (const corner of this.#guests[index].neighbours) this.#consider(step, node, corner);
    for (const destination of this.#destinations) this.#consider(step, node, destination);
    meter.work += (this.#guests[index].neighbours.length + this.#destinations.length) >> 3;
  }

  /** Offers the line from a settled node to another, if that would be taut. */
  #consider(step: number, node: number, other: number): void {
    const { table } = this.#tree;
    const dx = table[other * STRIDE + X] - table[node * STRIDE + X];
    const dy = table[other * STRIDE + Y] - table[node * STRIDE + Y];
    if (this.#tree.turnsTautly(step, dx, dy)) this.#offerLine(step, node, other, dx, dy);
  }

  #offerLine(step: number, node: number, other: number, dx: number, dy: number): void {
    const tree = this.#tree;
    const side = tangentSide(tree.table, other, dx, dy);
    if (side === NOT_TANGENT || (dx === 0 && dy === 0 && this.#hasCone(other))) return;
    const length = fineLength(dx, dy);
    const cost = tree.costOf(node) + length;
    if (!tree.improves(other, cost) || !this.#isWorthReaching(other)) return;
    meter.work += 2;
    const source = this.#source;
    // No sweep has vouched for a pair of guests, but the landmarks can tell that most such lines cross a wall.
    const areGuests = node >= source && other >= source;
    if (
      areGuests &&
      this.#estimate.roundWalls(this.#guests[node - source], this.#guests[other - source]) > length + FINE
    )
      return;
    tree.addStep(2 * other + side, step, LINE, cost);
  }

  #hasCone(node: number): boolean {
    const { table } = this.#tree;
    return table[node * STRIDE + AX] !== 0 || table[node * STRIDE + AY] !== 0;
  }

  #isWorthReaching(node: number): boolean {
    const tree = this.#tree;
    if (tree.estimateOf(node) === NONE) {
      const x = tree.table[node * STRIDE + X];
      const y = tree.table[node * STRIDE + Y];
      tree.setEstimate(node, isWithin(this.#bounds, x, y) ? this.#estimate.fromCorner(node, x, y) : FAR);
    }
    return tree.estimateOf(node) < FAR;
  }
}
