// A* over the gates of the coarse graph, the two ends of a journey and the ends of links.
//
// An edge between two stored gates of a trusted tile is read from its table, and loads nothing. Any other edge waits
// in the queue under a lower bound, and is measured by a search within its tile only if its turn comes.
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { Heap } from "../search/heap.ts";
import type { Place } from "./atlas.ts";
import {
  COARSE,
  GATE_CELL,
  GATE_CELL_BEFORE,
  GATE_HIGH,
  GATE_LOW,
  GATE_SIZE,
  GATE_X,
  GATE_Y,
  NO_WAY,
  pairIndex,
  seamAxis,
  seamsOf,
  tileBefore,
} from "./coarse-graph.ts";
import { between, estimateTowards, type Point } from "./link-estimate.ts";
import type { Task } from "./outing.ts";
import { GOAL, goalStop, LINK, linkStop, type Stop } from "./stops.ts";
import type { Survey } from "./survey.ts";
import type { WorldLink } from "./world-links.ts";

/** In place of a tile: the node was reached by a link, or is the source. */
const NO_TILE = -1;

/** In place of a row in a tile's table. */
const NOT_STORED = -1;

const WORK_PER_NODE = 6;

class Node implements Point {
  readonly id: number;
  readonly x: number;
  readonly y: number;
  /** A kind of stop. */
  readonly kind: number;
  /** Each tile that the node is in, followed by its cell there. */
  readonly homes: readonly number[];
  low = 0;
  high = 0;
  /** The link that leaves here in the direction of the search, and the node at its other end. */
  link: WorldLink | null = null;
  landing: Node | null = null;
  estimate = -1;
  cost = Number.POSITIVE_INFINITY;
  parent: Node | null = null;
  /** The tile through which it was reached. */
  via = NO_TILE;
  isClosed = false;

  constructor(id: number, x: number, y: number, kind: number, homes: readonly number[]) {
    this.id = id;
    this.x = x;
    this.y = y;
    this.kind = kind;
    this.homes = homes;
  }
}

interface Visit {
  readonly nodes: Node[];
  /** For each node, its row in the tile's table. */
  readonly rows: number[];
  readonly isDoubted: boolean;
}

interface Edge {
  readonly from: Node;
  readonly to: Node;
  readonly tile: number;
  readonly bound: number;
}

/** One stretch of the result, within its stop's tile. */
export interface Hop {
  readonly from: Position;
  readonly stop: Stop;
  readonly cost: number;
}

export class CoarseSearch {
  status: "running" | "found" | "unreachable" = "running";
  readonly visits = new Map<number, Visit>();
  readonly #survey: Survey;
  readonly #isBackward: boolean;
  readonly #nodes: Node[] = [];
  readonly #edges: Edge[] = [];
  /** Item 2i is node i, and item 2i + 1 is edge i. */
  readonly #queue = new Heap();
  readonly #seams = new Map<number, { nodes: Node[]; isStored: boolean }>();
  /** By tile, the target and the near ends of links. */
  readonly #guests = new Map<number, Node[]>();
  readonly #target: Node;
  readonly #estimate: (point: Point) => number;

  /** Each end is one point, given in every tile that is to be searched from it. */
  constructor(survey: Survey, starts: Place[], goals: Place[], links: readonly WorldLink[], isBackward: boolean) {
    this.#survey = survey;
    this.#isBackward = isBackward;
    const source = this.#nodeAt(isBackward ? goals : starts, GOAL);
    this.#target = this.#invite(this.#nodeAt(isBackward ? starts : goals, GOAL));
    const jumps = links.map((link) => {
      const from = this.#invite(this.#nodeAt([isBackward ? link.exit : link.entry], LINK));
      from.link = link;
      from.landing = this.#nodeAt([isBackward ? link.entry : link.exit], LINK);
      return { from, to: from.landing, cost: link.penalty * COARSE };
    });
    this.#estimate = estimateTowards(this.#target, jumps);
    this.#reach(source, null, NO_TILE, 0);
  }

  /** Takes one item off the queue. */
  *step(): Task<void> {
    meter.work += 2;
    if (this.#queue.size === 0) {
      this.status = "unreachable";
      return;
    }
    const item = this.#queue.pop();
    if ((item & 1) === 0) return this.#close(this.#nodes[item >> 1]);
    const { from, to, tile, bound } = this.#edges[item >> 1];
    if (to.isClosed || from.cost + bound >= to.cost) return;
    // Always in the direction of travel, since only the start may lie inside an obstacle.
    const ends = (this.#isBackward ? [to, from] : [from, to]).map((node) => this.#positionIn(tile, node));
    const cost = yield* this.#survey.measure(tile, ends[0], ends[1], !this.#visit(tile).isDoubted);
    if (cost !== NO_WAY) this.#reach(to, from, tile, from.cost + cost);
  }

  /** The way that a forward search has found. */
  hops(): Hop[] {
    const hops: Hop[] = [];
    for (let node = this.#target; node.parent !== null; node = node.parent) {
      if (node.via === NO_TILE) continue;
      const from = this.#positionIn(node.via, node.parent);
      hops.push({ from, stop: this.#stopAt(node), cost: node.cost - node.parent.cost });
    }
    return hops.reverse();
  }

  #stopAt(node: Node): Stop {
    const place = { tile: node.via, ...this.#positionIn(node.via, node) };
    if (node.kind === GOAL) return goalStop(place);
    if (node.link !== null) return linkStop(place, node.link.id);
    const origin = node.kind === 0 ? node.y - place.y : node.x - place.x;
    return { ...place, kind: node.kind, low: node.low - origin, high: node.high - origin };
  }

  #close(node: Node): void {
    if (node.isClosed) return;
    node.isClosed = true;
    if (node === this.#target) {
      this.status = "found";
    } else if (node.link !== null && node.landing !== null) {
      this.#reach(node.landing, node, NO_TILE, node.cost + node.link.penalty * COARSE);
    } else {
      // Whatever lies in the tile that it was reached through, its parent reaches at least as cheaply.
      for (let i = 0; i < node.homes.length; i += 2) if (node.homes[i] !== node.via) this.#cross(node, node.homes[i]);
    }
  }

  #cross(from: Node, tile: number): void {
    const { nodes, rows, isDoubted } = this.#visit(tile);
    const { costs, firstCost } = this.#survey.graph;
    const row = rows[nodes.indexOf(from)] ?? NOT_STORED;
    meter.work += WORK_PER_NODE + (nodes.length >> 1);
    for (let i = 0; i < nodes.length; i++) {
      const to = nodes[i];
      if (to.isClosed) continue;
      const isStored = row !== NOT_STORED && rows[i] !== NOT_STORED;
      const bound = isStored ? costs[firstCost[tile] + pairIndex(row, rows[i])] : between(from, to);
      if (bound === NO_WAY || from.cost + bound >= to.cost) continue;
      if (isStored && !isDoubted) {
        this.#reach(to, from, tile, from.cost + bound);
      } else {
        this.#queue.push(from.cost + bound + this.#estimateAt(to), 2 * this.#edges.length + 1);
        this.#edges.push({ from, to, tile, bound });
        meter.work += 2;
      }
    }
  }

  #reach(node: Node, parent: Node | null, via: number, cost: number): void {
    if (cost >= node.cost) return;
    node.cost = cost;
    node.parent = parent;
    node.via = via;
    this.#queue.push(cost + this.#estimateAt(node), 2 * node.id);
    meter.work++;
  }

  #estimateAt(node: Node): number {
    if (node.estimate < 0) node.estimate = this.#estimate(node);
    return node.estimate;
  }

  #visit(tile: number): Visit {
    let visit = this.visits.get(tile);
    if (visit === undefined) {
      const { firstGate, tiling } = this.#survey.graph;
      const nodes = [...(this.#guests.get(tile) ?? [])];
      visit = { nodes, rows: nodes.map(() => NOT_STORED), isDoubted: this.#survey.isDoubted(tile) };
      let firstRow = 0;
      for (const seam of seamsOf(tiling, tile)) {
        const { nodes: gates, isStored } = this.#gatesOn(seam);
        for (let i = 0; i < gates.length; i++) {
          nodes.push(gates[i]);
          visit.rows.push(isStored ? firstRow + i : NOT_STORED);
        }
        firstRow += firstGate[seam + 1] - firstGate[seam];
      }
      this.visits.set(tile, visit);
    }
    return visit;
  }

  #gatesOn(seam: number): { nodes: Node[]; isStored: boolean } {
    let found = this.#seams.get(seam);
    if (found === undefined) {
      const { firstGate, gates: stored, tiling } = this.#survey.graph;
      const changed = this.#survey.changedGates(seam);
      const gates = changed ?? stored;
      const end = changed?.length ?? GATE_SIZE * firstGate[seam + 1];
      found = { nodes: [], isStored: changed === null };
      for (let at = changed === null ? GATE_SIZE * firstGate[seam] : 0; at < end; at += GATE_SIZE) {
        const homes = [seam >> 1, gates[at + GATE_CELL], tileBefore(tiling, seam), gates[at + GATE_CELL_BEFORE]];
        const node = this.#addNode(gates[at + GATE_X], gates[at + GATE_Y], seamAxis(seam), homes);
        node.low = gates[at + GATE_LOW];
        node.high = gates[at + GATE_HIGH];
        found.nodes.push(node);
      }
      this.#seams.set(seam, found);
    }
    return found;
  }

  #addNode(x: number, y: number, kind: number, homes: readonly number[]): Node {
    const node = new Node(this.#nodes.length, x, y, kind, homes);
    this.#nodes.push(node);
    meter.work += WORK_PER_NODE;
    return node;
  }

  #nodeAt(places: readonly Place[], kind: number): Node {
    const { tiling } = this.#survey.graph;
    const { tile, x, y } = places[0];
    const homes = places.flatMap((place) => [place.tile, place.cell]);
    return this.#addNode(x + tiling.originX(tile), y + tiling.originY(tile), kind, homes);
  }

  #invite(node: Node): Node {
    for (let i = 0; i < node.homes.length; i += 2) {
      const guests = this.#guests.get(node.homes[i]) ?? [];
      this.#guests.set(node.homes[i], guests);
      guests.push(node);
    }
    return node;
  }

  #positionIn(tile: number, { x, y, homes }: Node): Position {
    const { tiling } = this.#survey.graph;
    const cell = homes[homes.findIndex((value, i) => (i & 1) === 0 && value === tile) + 1];
    return { x: x - tiling.originX(tile), y: y - tiling.originY(tile), cell };
  }
}
