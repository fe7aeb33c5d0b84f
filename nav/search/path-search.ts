import { firstObstacleOnLine, isPointFree, type Space } from "../collision/space.ts";
import { isPointClearOfWalls } from "../collision/walls.ts";
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { FINE, fineLength } from "../math/integer.ts";
import { Blockers } from "./blockers.ts";
import { isLineOpen } from "./corner-field.ts";
import { Frontier, type SearchStatus } from "./frontier.ts";
import { linksThatMayBeat, paceOf } from "./link-bounds.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { type Link, type Route, routeOf, type Surroundings, type Trail, usableLinks } from "./route.ts";
import { NONE } from "./search-tree.ts";
import { FAR } from "./taut-tree.ts";

export type { SearchStatus };

/**
 * A goal that is walled in would make a search from the start try the whole map, so a second one runs from the goal.
 * It settles its first few nodes at once, and after that one for every few of the first's. If the last stretch of the way
 * is known to be open, it waits until the first has settled more nodes than most searches need.
 */
const HEAD_START = 2;
const FORWARD_SHARE = 8;
const PATIENCE = 100;

/** The shortest path, or null if there is none. */
export function findRoute(
  prepared: PreparedShape,
  surroundings: Surroundings,
  start: Position,
  goal: Position,
): Route | null {
  const search = new PathSearch(prepared, surroundings, start, goal);
  search.run(FAR);
  return search.route;
}

/**
 * A search for the shortest path that can be run a slice at a time. Its course depends on its inputs alone: a new search
 * that is run for another's `work` reaches the same state.
 */
export class PathSearch {
  status: SearchStatus = "running";
  /** In steps of `meter`. */
  work = 0;
  route: Route | null = null;
  #prepared: PreparedShape;
  readonly #surroundings: Surroundings;
  readonly #start: Position;
  readonly #goal: Position;
  #links: readonly Link[] = [];
  /** The shortest path on foot, if it is known before the search: only a link could do better. */
  #freeWalk: Route | null = null;
  #forward: Frontier | null = null;
  #backward: Frontier | null = null;
  /** How many nodes the forward search settles alone, and what then starts the backward one. */
  #backwardFrom = 0;
  #turnRound: (() => Frontier) | null = null;

  constructor(prepared: PreparedShape, surroundings: Surroundings, start: Position, goal: Position) {
    this.#prepared = prepared;
    this.#surroundings = surroundings;
    this.#start = start;
    this.#goal = goal;
  }

  /** Goes on until the search ends or has done `budget` more work. The last step may overrun. */
  run(budget: number): SearchStatus {
    const limit = this.work + budget;
    while (this.status === "running" && this.work < limit) {
      const before = meter.work;
      this.status = this.#forward === null ? this.#begin() : this.#advance(this.#forward);
      this.work += 1 + meter.work - before;
    }
    if (this.status !== "running") this.#release();
    return this.status;
  }

  /** The path if it is found. While the search runs, a free path to the point so far that seems nearest to the goal. */
  bestSoFar(): Route {
    if (this.#forward !== null) return routeOf(this.#forward.trail(), this.#links);
    return this.route ?? { points: [this.#start], crossings: [], cost: 0 };
  }

  /** Ends a search that is no longer wanted, so that the next can reuse its memory. */
  abandon(): void {
    if (this.status === "running") this.status = "unreachable";
    this.#release();
  }

  #release(): void {
    this.#forward?.release();
    this.#backward?.release();
    this.#forward = null;
    this.#backward = null;
  }

  /** Answers at once where it can, and sets up the frontiers where it cannot. */
  #begin(): SearchStatus {
    const start = this.#start;
    const goal = this.#goal;
    const { ground, shape, obstacles: fixed } = this.#prepared.space;
    const { obstacles, ignored, bounds, links } = this.#surroundings;
    if (!isWithin(bounds, start.x, start.y)) return "unreachable";
    let all: Space | null = null;
    for (const index of obstacles) if (index.size > 0) all ??= { ground, shape, obstacles, ignored };
    if (!this.#admits(goal, all)) return "unreachable";
    if (fixed.length > 0 && !(this.#prepared.folds && isPointFree(this.#prepared.space, start))) {
      all = this.#prepared.spaceAmong(this.#surroundings);
      this.#prepared = this.#prepared.unfolded;
    }
    const blockers = all && new Blockers(all, start);

    const walk = this.#walkAmongWalls();
    if (walk === null && links.length === 0) return "unreachable";
    const freeWalk = walk && this.#isFree(walk, blockers) ? walk : null;
    const pace = paceOf(links);
    const promising = freeWalk === null ? links : linksThatMayBeat(freeWalk, links, pace);
    if (freeWalk !== null && promising.length === 0) {
      this.route = freeWalk;
      return "found";
    }

    // Left until now, since any line that is proven free has proven its ends.
    if (!this.#isClearOfWalls(start) || !this.#isClearOfWalls(goal)) return "unreachable";
    this.#freeWalk = freeWalk;
    this.#links = usableLinks(promising, (end) => this.#isClearOfWalls(end) && this.#admits(end, all));
    const prepared = this.#prepared;
    const { guests } = prepared;
    const seen = walk && walk.points.length > 2 ? prepared.labelQuery?.lastSeen() : undefined;
    const source = guests.passing(start, seen?.[0]);
    const target = guests.passing(goal, seen?.[1]);
    const hops = this.#links.map(({ entry, exit, penalty }) => ({
      from: guests.lasting(entry),
      to: guests.lasting(exit),
      cost: penalty * FINE,
    }));
    const setting = { prepared, blockers, bounds, limit: freeWalk?.cost ?? FAR, pace };
    this.#forward = new Frontier(setting, source, target, hops, false);
    if (blockers !== null || bounds !== null || hops.length > 0) {
      this.#backwardFrom = walk && this.#isFree(walk, blockers, walk.points.length - 2) ? PATIENCE : 0;
      this.#turnRound = () =>
        new Frontier(
          setting,
          target,
          source,
          hops.map(({ from, to, cost }) => ({ from: to, to: from, cost })),
          true,
        );
    }
    return "running";
  }

  #isClearOfWalls({ x, y, cell }: Position): boolean {
    return isPointClearOfWalls(this.#prepared.space.ground, this.#prepared.space.shape, cell, x, y);
  }

  /** Whether the bounds and all obstacles let a path end there. */
  #admits({ x, y, cell }: Position, space: Space | null): boolean {
    const own = this.#prepared.space;
    if (!isWithin(this.#surroundings.bounds, x, y)) return false;
    if (own.obstacles.length > 0 && firstObstacleOnLine(own, cell, x, y, x, y) !== null) return false;
    return space === null || firstObstacleOnLine(space, cell, x, y, x, y) === null;
  }

  /** The shortest path among walls and fixed obstacles. Null if there is none, undefined if only a search can tell. */
  #walkAmongWalls(): Route | null | undefined {
    const start = this.#start;
    const goal = this.#goal;
    const prepared = this.#prepared;
    if (isLineOpen(prepared, start.cell, start.x, start.y, goal.cell, goal.x, goal.y)) {
      const cost = fineLength(goal.x - start.x, goal.y - start.y);
      return { points: cost === 0 ? [start] : [start, goal], crossings: [], cost };
    }
    const { zones } = prepared.field;
    return zones[start.cell] === zones[goal.cell] ? prepared.labelQuery?.find(start, goal) : null;
  }

  #isFree({ points }: Route, blockers: Blockers | null, from = 0): boolean {
    const { bounds } = this.#surroundings;
    if (blockers === null && bounds === null) return true;
    for (let i = Math.max(from, 0) + 1; i < points.length; i++) {
      const { x, y, cell } = points[i - 1];
      if (!isWithin(bounds, x, y)) return false;
      if (blockers?.onLine(cell, x, y, points[i].x, points[i].y)) return false;
    }
    return true;
  }

  #advance(forward: Frontier): SearchStatus {
    const lead = forward.settledCount - this.#backwardFrom;
    if (lead >= 0) this.#backward ??= this.#turnRound?.() ?? null;
    const backward = this.#backward;
    const goesBack = backward !== null && (backward.settledCount - HEAD_START) * FORWARD_SHARE < lead;
    const status = (goesBack ? backward : forward).advance();
    if (status === "running") return status;
    if (status === "unreachable") this.route = this.#freeWalk;
    else this.route = routeOf(goesBack ? reverse(backward.trail()) : forward.trail(), this.#links);
    return this.route === null ? "unreachable" : "found";
  }
}

function reverse({ points, hops, cost }: Trail): Trail {
  return { points: points.reverse(), hops: [...hops.reverse().slice(1), NONE], cost };
}
