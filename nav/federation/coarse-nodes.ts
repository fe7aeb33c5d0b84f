import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import type { Point } from "../math/point.ts";
import type { Place } from "./atlas.ts";
import {
  GATE_CELL,
  GATE_CELL_BEFORE,
  GATE_HIGH,
  GATE_LOW,
  GATE_SIZE,
  GATE_X,
  GATE_Y,
  seamAxis,
  seamsOf,
  tileBefore,
} from "./coarse-graph.ts";
import { GOAL, goalStop, LINK, linkStop, type Stop } from "./stops.ts";
import type { Survey } from "./survey.ts";
import type { WorldLink } from "./world-links.ts";

/** In place of a tile: the node was reached by a link, or is the source. */
export const NO_TILE = -1;

/** In place of a row in a tile's table. */
export const NOT_STORED = -1;

const WORK_PER_NODE = 6;

export class Node implements Point {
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
  /** What has been measured between here and stored gates on the bare map. */
  soundings: Sounding[] | null = null;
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

export interface Sounding {
  readonly tile: number;
  readonly row: number;
  readonly cost: number;
}

export interface Visit {
  readonly nodes: Node[];
  /** For each node, its row in the tile's table. */
  readonly rows: number[];
  readonly isDoubted: boolean;
}

/** The nodes of one search. Gates become nodes when the search first comes to a tile beside them. */
export class CoarseNodes {
  readonly all: Node[] = [];
  readonly visits = new Map<number, Visit>();
  /** To be set before any tile is visited. */
  target: Node | null = null;
  readonly #survey: Survey;
  readonly #seams = new Map<number, { nodes: Node[]; isStored: boolean }>();
  readonly #isBackward: boolean;

  constructor(survey: Survey, isBackward: boolean) {
    this.#isBackward = isBackward;
    this.#survey = survey;
  }

  visit(tile: number): Visit {
    let visit = this.visits.get(tile);
    if (visit === undefined) {
      const { firstGate, tiling } = this.#survey.graph;
      const nodes = this.#guestsIn(tile);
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
    const node = new Node(this.all.length, x, y, kind, homes);
    this.all.push(node);
    meter.work += WORK_PER_NODE;
    return node;
  }

  add(places: readonly Place[], kind: number): Node {
    const { tiling } = this.#survey.graph;
    const { tile, x, y } = places[0];
    const homes = places.flatMap((place) => [place.tile, place.cell]);
    return this.#addNode(x + tiling.originX(tile), y + tiling.originY(tile), kind, homes);
  }

  /** The target, if it is in the tile, and the near ends of links. */
  #guestsIn(tile: number): Node[] {
    const { target } = this;
    const guests = target?.homes.some((value, i) => (i & 1) === 0 && value === tile) ? [target] : [];
    for (const link of this.#survey.linksFor(this.#isBackward).byTile.get(tile) ?? []) {
      if (this.#survey.closedLinks.has(link)) continue;
      const near = this.add([this.#isBackward ? link.exit : link.entry], LINK);
      near.link = link;
      near.landing = this.add([this.#isBackward ? link.entry : link.exit], LINK);
      guests.push(near);
    }
    return guests;
  }

  positionIn(tile: number, { x, y, homes }: Node): Position {
    const { tiling } = this.#survey.graph;
    const cell = homes[homes.findIndex((value, i) => (i & 1) === 0 && value === tile) + 1];
    return { x: x - tiling.originX(tile), y: y - tiling.originY(tile), cell };
  }

  stopAt(node: Node, tile: number): Stop {
    const place = { tile, ...this.positionIn(tile, node) };
    if (node.kind === GOAL) return goalStop(place);
    if (node.link !== null) return linkStop(place, node.link.id);
    const origin = node.kind === 0 ? node.y - place.y : node.x - place.x;
    return { ...place, kind: node.kind, low: node.low - origin, high: node.high - origin };
  }
}
