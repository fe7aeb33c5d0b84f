// A* over the gates of the coarse graph, the two ends of a journey and the ends of links.
//
// An edge between two stored gates of a trusted tile is read from its table, and loads nothing. Any other edge waits
// in the queue under a lower bound, and is measured by a search within its tile only if its turn comes.
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { Heap } from "../math/heap.ts";
import type { Point } from "../math/point.ts";
import type { SearchStatus } from "../search/path-search.ts";
import type { Place } from "./atlas.ts";
import { COARSE, gateSpacing, NO_WAY, pairIndex } from "./coarse-graph.ts";
import { CoarseNodes, NO_TILE, NOT_STORED, type Node } from "./coarse-nodes.ts";
import { between, estimateTowards } from "./link-estimate.ts";
import type { Task } from "./outing.ts";
import { GOAL, type Stop } from "./stops.ts";
import type { Survey } from "./survey.ts";

const WORK_PER_CROSSING = 6;

interface Edge {
  readonly from: Node;
  readonly to: Node;
  readonly tile: number;
  /** Of each end, in the tile's table. */
  readonly fromRow: number;
  readonly toRow: number;
  /** The edge costs at least this; exactly this once it is an arrival. */
  bound: number;
}

/** One stretch of a way, within its stop's tile. */
export interface Hop {
  readonly from: Position;
  readonly stop: Stop;
  readonly cost: number;
}

export class CoarseSearch {
  status: SearchStatus = "running";
  readonly nodes: CoarseNodes;
  readonly #survey: Survey;
  readonly #isBackward: boolean;
  readonly #edges: Edge[] = [];
  /** The measured edges to the target. */
  readonly #arrivals: Edge[] = [];
  /** Item 2i is node i, and item 2i + 1 is edge i. */
  readonly #queue = new Heap();
  readonly #target: Node;
  /** How much longer than it really is the gates can make a way look. */
  readonly #slack: number;
  readonly #estimate: (point: Point) => number;

  /** Each end is one point, given in every tile that is to be searched from it. */
  constructor(survey: Survey, starts: Place[], goals: Place[], isBackward: boolean) {
    const nodes = new CoarseNodes(survey, isBackward);
    this.nodes = nodes;
    this.#survey = survey;
    this.#isBackward = isBackward;
    this.#slack = gateSpacing(survey.graph.tiling) * 2 * COARSE;
    const source = nodes.add(isBackward ? goals : starts, GOAL);
    this.#target = nodes.add(isBackward ? starts : goals, GOAL);
    nodes.target = this.#target;
    this.#estimate = estimateTowards(this.#target, survey.linksFor(isBackward).shortcuts, this.#slack);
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
    if ((item & 1) === 0) this.#close(this.nodes.all[item >> 1]);
    else yield* this.#measure(item);
  }

  /** The way that a forward search has found. */
  hops(): Hop[] {
    return this.#hopsTo(this.#target);
  }

  /** Goes on from a way found, to those that end through other gates and may really be shorter. Best first. */
  *rivals(): Task<Hop[][]> {
    const limit = this.#target.cost + this.#slack;
    while (this.#queue.size > 0 && this.#queue.key < limit) {
      if (this.#survey.outing.mustPause) yield;
      yield* this.step();
    }
    return this.#arrivals
      .filter(({ from, bound }) => from !== this.#target.parent && from.cost + bound < limit)
      .sort((a, b) => a.from.cost + a.bound - (b.from.cost + b.bound) || a.from.id - b.from.id || a.tile - b.tile)
      .map(({ from, to, tile, bound }) => [...this.#hopsTo(from), this.#hop(from, to, tile, bound)]);
  }

  #hopsTo(last: Node): Hop[] {
    const hops: Hop[] = [];
    for (let node = last; node.parent !== null; node = node.parent) {
      if (node.via !== NO_TILE) hops.push(this.#hop(node.parent, node, node.via, node.cost - node.parent.cost));
    }
    return hops.reverse();
  }

  #hop(from: Node, to: Node, tile: number, cost: number): Hop {
    return { from: this.nodes.positionIn(tile, from), stop: this.nodes.stopAt(to, tile), cost };
  }

  /** The cost that a way to a node must stay under to be of any use. */
  #ceiling(node: Node): number {
    return node === this.#target ? node.cost + this.#slack : node.isClosed ? 0 : node.cost;
  }

  *#measure(item: number): Task<void> {
    const edge = this.#edges[item >> 1];
    const { from, to, tile, fromRow, toRow } = edge;
    const isBare = !this.nodes.visit(tile).isDoubted;
    const [guest, row] = fromRow === NOT_STORED ? [from, toRow] : [to, fromRow];
    const canSound = isBare && row !== NOT_STORED && !this.#survey.startsInBurnt;
    const bound = canSound ? this.#sharpen(edge.bound, guest, tile, row) : edge.bound;
    if (bound === NO_WAY || from.cost + bound >= this.#ceiling(to)) return;
    if (bound > edge.bound) {
      edge.bound = bound;
      this.#queue.push(from.cost + bound + this.#estimateAt(to), item);
      return;
    }
    // Always in the direction of travel, since only the start may lie inside an obstacle.
    const ends = (this.#isBackward ? [to, from] : [from, to]).map((node) => this.nodes.positionIn(tile, node));
    const cost = yield* this.#survey.measure(tile, ends[0], ends[1], isBare);
    if (canSound) guest.soundings = [...(guest.soundings ?? []), { tile, row, cost }];
    if (cost === NO_WAY) return;
    if (to === this.#target) this.#arrivals.push({ ...edge, bound: cost });
    if (!to.isClosed) this.#reach(to, from, tile, from.cost + cost);
  }

  /** A better bound between a node and a stored gate, or NO_WAY, from what is known of the node and the other gates. */
  #sharpen(bound: number, guest: Node, tile: number, row: number): number {
    const { costs, firstCost } = this.#survey.graph;
    let best = bound;
    for (const known of guest.soundings ?? []) {
      if (known.tile !== tile || known.row === row) continue;
      const onwards = costs[firstCost[tile] + pairIndex(known.row, row)];
      if ((known.cost === NO_WAY) !== (onwards === NO_WAY)) return NO_WAY;
      best = Math.max(best, Math.abs(known.cost - onwards) - 1);
      meter.work++;
    }
    return best;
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
    const { nodes, rows, isDoubted } = this.nodes.visit(tile);
    const { costs, firstCost } = this.#survey.graph;
    const fromRow = rows[nodes.indexOf(from)] ?? NOT_STORED;
    meter.work += WORK_PER_CROSSING + (nodes.length >> 1);
    for (let i = 0; i < nodes.length; i++) {
      const to = nodes[i];
      const ceiling = this.#ceiling(to);
      if (ceiling === 0) continue;
      const isStored = fromRow !== NOT_STORED && rows[i] !== NOT_STORED;
      const bound = isStored ? costs[firstCost[tile] + pairIndex(fromRow, rows[i])] : between(from, to);
      if (bound === NO_WAY || from.cost + bound >= ceiling) continue;
      if (isStored && !isDoubted) {
        this.#reach(to, from, tile, from.cost + bound);
      } else {
        this.#queue.push(from.cost + bound + this.#estimateAt(to), 2 * this.#edges.length + 1);
        this.#edges.push({ from, to, tile, fromRow, toRow: rows[i], bound });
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
}
