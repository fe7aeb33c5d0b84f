import { isPointFree } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { shift } from "../math/bounds.ts";
import type { Place } from "./atlas.ts";
import { type CoarseGraph, NO_WAY, seamLine, tileBefore } from "./coarse-graph.ts";
import { stripOf } from "./crossings.ts";
import { type FiledLinks, fileLinks, type LinkView } from "./filed-links.ts";
import { coarseCost, findGates } from "./graph-builder.ts";
import type { Outing, Task } from "./outing.ts";
import type { WorldLink } from "./world-links.ts";

/**
 * What one journey's search has learnt about the tiles. A tile is trusted at first: it is taken to be as the coarse
 * graph has it, which can only be too hopeful. In a doubted tile, gates and distances are worked out among obstacles.
 */
export class Survey {
  readonly outing: Outing;
  readonly graph: CoarseGraph;
  /** Then the start reaches gates that do not reach each other. */
  readonly startsInBurnt: boolean;
  readonly links: FiledLinks;
  /** Those found to have an obstructed end. */
  readonly closedLinks = new Set<WorldLink>();
  doubtsAll = false;
  readonly #doubted = new Set<number>();
  readonly #gates = new Map<number, readonly number[] | null>();
  readonly #costs = new Map<string, number>();

  constructor(outing: Outing, graph: CoarseGraph, start: Place) {
    this.outing = outing;
    this.graph = graph;
    this.links = fileLinks(graph, outing.world.links.chosen(outing.profile.sets));
    this.startsInBurnt = !isPointFree(outing.world.area(start.tile, outing.profile).prepared.space, start);
  }

  linksFor(isBackward: boolean): LinkView {
    return isBackward ? this.links.backward : this.links.forward;
  }

  doubt(tile: number): void {
    this.#doubted.add(tile);
  }

  isDoubted(tile: number): boolean {
    return this.#doubted.has(tile) || (this.doubtsAll && this.outing.hasObstacles(tile));
  }

  /** The gates of a seam among obstacles, GATE_SIZE numbers each; null where those of the coarse graph serve. */
  changedGates(seam: number): readonly number[] | null {
    const { outing, graph } = this;
    const tile = seam >> 1;
    if (!this.doubtsAll && !this.#doubted.has(tile) && !this.#doubted.has(tileBefore(graph.tiling, seam))) return null;
    let gates = this.#gates.get(seam);
    if (gates === undefined) {
      const { shape } = outing.profile;
      const strip = stripOf(seamLine(graph.tiling, seam, shape), shape);
      const isOpen = graph.firstGate[seam + 1] > graph.firstGate[seam];
      const isTouched = outing.hasObstacles(tile, shift(strip, graph.tiling.originX(tile), graph.tiling.originY(tile)));
      gates = isOpen && isTouched ? findGates(outing.world, seam, outing.space(tile)) : null;
      this.#gates.set(seam, gates);
    }
    return gates;
  }

  /** The coarse cost of the shortest way within a tile, or NO_WAY. */
  *measure(tile: number, from: Position, to: Position, isBare: boolean): Task<number> {
    const key = [tile, isBare, from.x, from.y, from.cell, to.x, to.y, to.cell].join();
    let cost = this.#costs.get(key);
    if (cost === undefined) {
      const route = yield* this.outing.route(tile, from, to, isBare);
      cost = route === null ? NO_WAY : coarseCost(route.cost);
      this.#costs.set(key, cost);
    }
    return cost;
  }
}
