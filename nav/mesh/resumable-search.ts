import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { checkInteger } from "../math/check.ts";
import { PathSearch } from "../search/path-search.ts";
import type { Route } from "../search/route.ts";
import type { Mesh } from "./mesh.ts";
import { Path } from "./path.ts";
import { type Plan, routeBetween, routeToClosest } from "./planning.ts";
import type { Query } from "./query.ts";
import { Resource } from "./resource.ts";
import type { Shape } from "./shape.ts";

/** "outOfBudget" can be run on. "partial" has a path that stops short of the goal, and comes only from `finish`. */
export type SearchResult = "complete" | "partial" | "unreachable" | "outOfBudget";

interface Job {
  readonly plan: Plan;
  readonly start: Position;
  readonly goal: Position;
  readonly search: PathSearch;
}

/** A path search that runs a slice at a time, among the obstacles and links as they were when it was started. */
export class ResumableSearch extends Resource {
  readonly mesh: Mesh;
  readonly #shape: Shape;
  #job: Job | null;
  #status: SearchResult = "outOfBudget";
  #path: Path | null = null;
  #work = 0;

  /** @internal */
  constructor(query: Query, start: Position, goal: Position) {
    super();
    const plan = query.plan(true);
    this.mesh = query.mesh;
    this.#shape = query.shape;
    this.#job = { plan, start, goal, search: new PathSearch(plan.prepared, plan.surroundings, start, goal) };
  }

  get status(): SearchResult {
    this.checkLive();
    return this.#status;
  }

  /** Null unless the status is "complete" or "partial". */
  get path(): Path | null {
    this.checkLive();
    return this.#path;
  }

  /** The work done by `run` so far. It is the same on every machine, and however the search was sliced. */
  get work(): number {
    this.checkLive();
    return this.#work;
  }

  /** Goes on until the search ends or has done `budget` more work. The last step may overrun. */
  run(budget: number): SearchResult {
    const job = this.#liveJob();
    checkInteger("budget", budget, 0, Number.MAX_SAFE_INTEGER);
    if (job === null || this.#status !== "outOfBudget") return this.#status;
    const { plan, start, goal, search } = job;
    const status = search.run(budget);
    this.#work = search.work;
    if (status === "unreachable") this.#status = status;
    if (status === "found") {
      const before = meter.work;
      this.#end("complete", plan.costs === null ? search.route : routeBetween(plan, start, goal));
      this.#work += meter.work - before;
    }
    return this.#status;
  }

  /**
   * Settles for a partial path: to the most promising point so far if the search is out of budget, or else, with no limit
   * on the work, to the reachable point closest to the goal. A start in a wall or out of bounds stays "unreachable".
   */
  finish(): SearchResult {
    if (this.#status === "outOfBudget" && this.#work === 0) this.run(1);
    const job = this.#liveJob();
    if (job === null) return this.#status;
    const { plan, start, goal, search } = job;
    this.#end("partial", this.#status === "outOfBudget" ? search.bestSoFar() : routeToClosest(plan, start, goal));
    return this.#status;
  }

  /** @internal */
  get kind(): string {
    return "ResumableSearch";
  }

  /** @internal */
  protected override free(): void {
    this.#end("unreachable", null);
  }

  #liveJob(): Job | null {
    this.checkLive();
    if (this.mesh.isFreed) throw this.mesh.releasedError();
    return this.#job;
  }

  #end(status: SearchResult, route: Route | null): void {
    this.#job?.search.abandon();
    this.#job = null;
    this.#status = route === null ? "unreachable" : status;
    this.#path = route && new Path(this.mesh, this.#shape, route);
  }
}
