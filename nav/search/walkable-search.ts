import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { findRoute, PathSearch, type SearchStatus } from "./path-search.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import type { Route, Surroundings } from "./route.ts";
import { type Mending, makeWalkable, mend, walkablePart } from "./walkable-route.ts";

/** As `findRoute`, but the route never enters an obstacle again that it starts in. */
export function findWalkableRoute(
  prepared: PreparedShape,
  surroundings: Surroundings,
  start: Position,
  goal: Position,
): Route | null {
  return makeWalkable(prepared, surroundings, findRoute(prepared, surroundings, start, goal), findRoute);
}

/** `findWalkableRoute` a slice at a time, with the same members and promises as `PathSearch`. */
export class WalkableSearch {
  status: SearchStatus = "running";
  work = 0;
  route: Route | null = null;
  readonly #prepared: PreparedShape;
  readonly #surroundings: Surroundings;
  readonly #first: PathSearch;
  #current: PathSearch;
  #mending: Mending | null = null;

  constructor(prepared: PreparedShape, surroundings: Surroundings, start: Position, goal: Position) {
    this.#prepared = prepared;
    this.#surroundings = surroundings;
    this.#first = this.#current = new PathSearch(prepared, surroundings, start, goal);
  }

  run(budget: number): SearchStatus {
    const limit = this.work + budget;
    while (this.status === "running" && this.work < limit) {
      const search = this.#current;
      const before = search.work;
      search.run(limit - this.work);
      this.work += search.work - before;
      if (search.status !== "running") this.#goOn(search.route);
    }
    return this.status;
  }

  bestSoFar(): Route {
    return this.route ?? walkablePart(this.#prepared, this.#surroundings, this.#first.bestSoFar());
  }

  abandon(): void {
    if (this.status === "running") this.status = "unreachable";
    this.#current.abandon();
  }

  #goOn(found: Route | null): void {
    const before = meter.work;
    this.#mending ??= mend(this.#prepared, this.#surroundings, found);
    const step = this.#mending.next(found);
    this.work += meter.work - before;
    if (step.done) {
      this.route = step.value;
      this.status = step.value === null ? "unreachable" : "found";
    } else this.#current = new PathSearch(this.#prepared, this.#surroundings, ...step.value);
  }
}
