import { isPointClearOfWalls } from "../collision/walls.ts";
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { listOf } from "../math/grown.ts";
import { fineLength } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import { type CornerField, seesCorner } from "./corner-field.ts";
import { type CornerGraph, findTautEnd } from "./corner-graph.ts";
import { positionOfCorner, STRIDE, X, Y } from "./corners.ts";
import { AT_HUB, type HubLabels } from "./hub-labels.ts";
import type { Route } from "./route.ts";
import { findTangentCorners, type Sights } from "./sights.ts";
import { FAR } from "./taut-tree.ts";

/** The corners that one end of a query might see, with its distance to each and the label entries that go on from there. */
class End {
  count = 0;
  readonly slots: Int32Array;
  readonly distances: Float64Array;
  readonly firstEntries: Int32Array;
  readonly endEntries: Int32Array;
  /** The one whose line has been tested and found free, or -1. */
  proven = -1;
  isClear = false;

  constructor(cornerCount: number) {
    this.slots = new Int32Array(cornerCount);
    this.distances = new Float64Array(cornerCount);
    this.firstEntries = new Int32Array(cornerCount);
    this.endEntries = new Int32Array(cornerCount);
  }
}

/**
 * Finds shortest paths among walls and fixed obstacles from hub labels. The lines from the two ends are taken on trust
 * at first, and only those of the best path are tested. If one fails, it is struck out and the next best is tried.
 */
export class LabelQuery {
  readonly #field: CornerField;
  readonly #sights: Sights | null;
  readonly #graph: CornerGraph;
  readonly #labels: HubLabels;
  readonly #start: End;
  readonly #goal: End;
  /** From each hub to the goal. FAR between queries. */
  readonly #toGoal: Float64Array;
  // What the last `#meet` found.
  #cost = 0;
  #hub = 0;

  constructor(field: CornerField, sights: Sights | null, graph: CornerGraph, labels: HubLabels) {
    this.#sights = sights;
    this.#field = field;
    this.#graph = graph;
    this.#labels = labels;
    this.#start = new End(field.count);
    this.#goal = new End(field.count);
    this.#toGoal = new Float64Array(field.count).fill(FAR);
  }

  /** The ends must not see each other. One in a wall has no path. */
  find(start: Position, goal: Position): Route | null {
    const from = this.#start;
    const to = this.#goal;
    this.#join(from, start);
    this.#join(to, goal);
    this.#spread();
    let route: Route | null = null;
    for (let first = this.#meet(); first >= 0; first = this.#meet()) {
      if (!this.#prove(from, first, start)) {
        if (this.#isInWall(from, start)) break;
        continue;
      }
      const last = this.#nearestTo(to, this.#hub);
      if (this.#prove(to, last, goal)) {
        route = this.#unpack(start, first, last, goal);
        break;
      }
      if (this.#isInWall(to, goal)) break;
      this.#forget(last, last + 1);
      this.#spread();
    }
    this.#forget(0, to.count);
    return route;
  }

  /** The slots that the start and the goal of the last query might reach. */
  lastSeen(): [start: number[], goal: number[]] {
    return [listOf(this.#start.slots, this.#start.count), listOf(this.#goal.slots, this.#goal.count)];
  }

  #join(end: End, { x, y, cell }: Position): void {
    const { table } = this.#field;
    const graph = this.#graph;
    const { firstEntry } = this.#labels;
    const { slots, distances, firstEntries, endEntries } = end;
    const count = findTangentCorners(this.#field, this.#sights, cell, x, y, slots);
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const dx = table[(slot >> 1) * STRIDE + X] - x;
      const dy = table[(slot >> 1) * STRIDE + Y] - y;
      distances[i] = fineLength(dx, dy);
      firstEntries[i] = firstEntry[graph.firstEdge[slot]];
      endEntries[i] = firstEntry[findTautEnd(graph, slot, dx, dy)];
    }
    end.count = count;
    end.proven = -1;
    end.isClear = false;
    meter.work += count;
  }

  /** Fills in the distance from each hub to the goal. */
  #spread(): void {
    const { ranks, hubs, distances } = this.#labels;
    const end = this.#goal;
    const toGoal = this.#toGoal;
    let entries = end.count;
    for (let i = 0; i < end.count; i++) {
      const distance = end.distances[i];
      const own = ranks[end.slots[i] >> 1];
      if (distance < toGoal[own]) toGoal[own] = distance;
      const last = end.endEntries[i];
      entries += last - end.firstEntries[i];
      for (let entry = end.firstEntries[i]; entry < last; entry++) {
        const total = distance + distances[entry];
        if (total < toGoal[hubs[entry]]) toGoal[hubs[entry]] = total;
      }
    }
    meter.work += entries >> 3;
  }

  /** Wipes the hubs of some of the goal's corners. */
  #forget(first: number, last: number): void {
    const { ranks, hubs } = this.#labels;
    const { slots, firstEntries, endEntries } = this.#goal;
    const toGoal = this.#toGoal;
    for (let i = first; i < last; i++) {
      toGoal[ranks[slots[i] >> 1]] = FAR;
      for (let entry = firstEntries[i], end = endEntries[i]; entry < end; entry++) toGoal[hubs[entry]] = FAR;
    }
  }

  /** Finds the best hub that both ends reach. Returns the start's corner on the way to it, or -1. */
  #meet(): number {
    const { ranks, hubs, distances } = this.#labels;
    const end = this.#start;
    const toGoal = this.#toGoal;
    let cost = FAR;
    let best = -1;
    let hub = 0;
    let entries = end.count;
    for (let i = 0; i < end.count; i++) {
      const distance = end.distances[i];
      if (distance >= cost) continue;
      let rest = cost - distance;
      const own = ranks[end.slots[i] >> 1];
      if (toGoal[own] < rest) {
        rest = toGoal[own];
        hub = own;
        best = i;
      }
      const last = end.endEntries[i];
      entries += last - end.firstEntries[i];
      for (let entry = end.firstEntries[i]; entry < last; entry++) {
        const total = distances[entry] + toGoal[hubs[entry]];
        if (total < rest) {
          rest = total;
          hub = hubs[entry];
          best = i;
        }
      }
      cost = distance + rest;
    }
    meter.work += entries >> 3;
    this.#cost = cost;
    this.#hub = hub;
    return best;
  }

  /** The goal's corner that gave the hub its distance. */
  #nearestTo(end: End, hub: number): number {
    const wanted = this.#toGoal[hub];
    for (let i = 0; ; i++) {
      if (end.distances[i] > wanted) continue;
      if (end.distances[i] === wanted && this.#labels.ranks[end.slots[i] >> 1] === hub) return i;
      const entry = this.#entryFor(end, i, hub);
      if (entry !== AT_HUB && end.distances[i] + this.#labels.distances[entry] === wanted) return i;
    }
  }

  #entryFor({ firstEntries, endEntries }: End, i: number, hub: number): number {
    const { hubs } = this.#labels;
    for (let entry = firstEntries[i], end = endEntries[i]; entry < end; entry++) if (hubs[entry] === hub) return entry;
    return AT_HUB;
  }

  /** Tests the line from an end to one of its corners, and strikes the corner out if it fails. */
  #prove(end: End, i: number, { x, y, cell }: Position): boolean {
    if (end.proven === i || seesCorner(this.#field, cell, x, y, end.slots[i] >> 1)) {
      end.proven = i;
      return true;
    }
    end.distances[i] = FAR;
    return false;
  }

  /** Asked only after a line has failed, and worked out once. */
  #isInWall(end: End, { x, y, cell }: Position): boolean {
    const { ground, shape } = this.#field.space;
    end.isClear ||= isPointClearOfWalls(ground, shape, cell, x, y);
    return !end.isClear;
  }

  #unpack(start: Position, first: number, last: number, goal: Position): Route {
    const points = this.#wayToHub(start, this.#start, first);
    const back = this.#wayToHub(goal, this.#goal, last);
    // The halves are taut, but they may meet in a straight line.
    const a = points[points.length - 2];
    const hub = points[points.length - 1];
    const b = back[back.length - 2];
    if (turn(a.x, a.y, hub.x, hub.y, b.x, b.y) === 0) points.pop();
    for (let i = back.length - 2; i >= 0; i--) points.push(back[i]);
    meter.work += points.length;
    return { points, crossings: [], cost: this.#cost };
  }

  #wayToHub(from: Position, end: End, i: number): Position[] {
    const { table } = this.#field;
    const { steps } = this.#labels;
    const points = [from, positionOfCorner(table, end.slots[i] >> 1)];
    for (let entry = this.#entryFor(end, i, this.#hub); entry !== AT_HUB; entry = steps[2 * entry + 1]) {
      points.push(positionOfCorner(table, steps[2 * entry]));
    }
    return points;
  }
}
