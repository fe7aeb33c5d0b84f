import type { Position } from "../ground/ground.ts";
import { Blockers } from "./blockers.ts";
import { obstaclesWithin } from "./obstacles-within.ts";
import { PathSearch } from "./path-search.ts";
import { PreparedShape } from "./prepared-shape.ts";
import type { Region } from "./regions.ts";
import type { Route, Surroundings } from "./route.ts";
import { FAR } from "./taut-tree.ts";

/** About what it costs to find the regions, for each corner. */
const WORK_A_CORNER = 50;

/**
 * Shortest paths from one start to many goals, of which most may be cut off by obstacles. Once failing has cost as much
 * as working out the regions among the obstacles, those are used to fail at once.
 */
export class RoutesFrom {
  readonly #prepared: PreparedShape;
  readonly #surroundings: Surroundings;
  readonly #start: Position;
  #wasted = 0;
  /** Nothing outside these can be reached. */
  #regions: Region[] | null = null;

  constructor(prepared: PreparedShape, surroundings: Surroundings, start: Position) {
    this.#prepared = prepared;
    this.#surroundings = surroundings;
    this.#start = start;
  }

  to(goal: Position): Route | null {
    if (this.#regions?.some((region) => region.contains(goal)) === false) return null;
    const search = new PathSearch(this.#prepared, this.#surroundings, this.#start, goal);
    if (search.run(FAR) === "unreachable") this.#wasted += search.work;
    if (this.#wasted > WORK_A_CORNER * (100 + this.#prepared.field.count)) this.#regions ??= this.#findRegions();
    return search.route;
  }

  #findRegions(): Region[] {
    const space = new Blockers(this.#prepared.spaceAmong(this.#surroundings), this.#start).solid;
    const folded = new PreparedShape(space.ground, space.shape, obstaclesWithin(space, space.ground.bounds), "none");
    const regions: Region[] = [];
    for (const seed of [this.#start, ...this.#surroundings.links.map(({ exit }) => exit)]) {
      const region = regions.some((known) => known.contains(seed)) ? null : folded.regionAt(seed);
      if (region !== null) regions.push(region);
    }
    return regions;
  }
}
