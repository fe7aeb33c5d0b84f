import type { Obstacle } from "../collision/obstacle.ts";
import { ObstacleIndex } from "../collision/obstacle-index.ts";
import { obstaclesAt, overlapsObstacle, type Space } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { boundsMeet } from "../math/bounds.ts";
import type { Bounds } from "../math/units.ts";
import { PathSearch } from "../search/path-search.ts";
import { BARE, type Link, type Route, type Surroundings } from "../search/route.ts";
import type { Place } from "./atlas.ts";
import type { Profile, World } from "./world.ts";
import type { WorldObstacle } from "./world-obstacle.ts";

/** A computation that pauses whenever its outing has used up the work allowed. */
export type Task<Result> = Generator<void, Result, void>;

/** What a search in one tile costs besides its own steps. */
const WORK_PER_SEARCH = 20;

/** The world as one piece of planning sees it: with its extra obstacles, and without those that it starts inside. */
export class Outing {
  readonly world: World;
  readonly profile: Profile;
  /** The tiles whose obstacles have been looked at. */
  readonly consulted = new Set<number>();
  readonly #extra: readonly WorldObstacle[];
  readonly #extraIn = new Map<number, ObstacleIndex>();
  #ignored: Surroundings["ignored"] = null;
  /** The readings of `meter` at which the work would have begun without pauses, and at which tasks pause next. */
  #begunAt = 0;
  #pauseAt = Number.POSITIVE_INFINITY;

  constructor(world: World, profile: Profile, extra: readonly WorldObstacle[] = []) {
    this.world = world;
    this.profile = profile;
    this.#extra = extra;
  }

  /** All that its tasks have done. Others move `meter` during a pause, so this is the only reading to keep across one. */
  get work(): number {
    return meter.work - this.#begunAt;
  }

  resume(workDone: number, budget: number): void {
    this.#begunAt = meter.work - workDone;
    this.#pauseAt = meter.work + budget;
  }

  get mustPause(): boolean {
    return meter.work >= this.#pauseAt;
  }

  /** Lets the walker pass through the obstacles that overlap it at `start`, in every tile, until it is clear of them. */
  startAt(start: Place): void {
    const owners = new Set(obstaclesAt(this.space(start.tile), start).map(({ owner }) => owner));
    owners.delete(null);
    if (owners.size > 0) this.#ignored = { has: ({ owner }: Obstacle) => owners.has(owner) };
  }

  /** Whether an obstacle's box meets a rectangle of the world within a tile. It loads nothing. */
  hasObstacles(tile: number, bounds?: Bounds): boolean {
    this.consulted.add(tile);
    const extra = this.#extra.filter((obstacle) => obstacle.reaches(tile));
    const all = [...this.world.obstacles.reaching(tile, this.profile.sets), ...extra];
    return all.some((obstacle) => bounds === undefined || boundsMeet(obstacle, bounds));
  }

  space(tile: number): Space {
    const { space } = this.world.area(tile, this.profile);
    return { ...space, obstacles: this.#withExtra(tile, space.obstacles), ignored: this.#ignored };
  }

  /** The shortest way within one tile's bounds, among obstacles or on the bare map. */
  *route(tile: number, from: Position, to: Position, isBare = false, links: readonly Link[] = []): Task<Route | null> {
    const { prepared, surroundings, bounds } = this.world.area(tile, this.profile);
    const obstacles = isBare ? BARE.obstacles : this.#withExtra(tile, surroundings.obstacles);
    const ignored = isBare ? null : this.#coveringBoth(tile, from, to);
    const search = new PathSearch(prepared, { obstacles, ignored, bounds, links }, from, to);
    meter.work += WORK_PER_SEARCH;
    try {
      while (search.status === "running") {
        if (this.mustPause) yield;
        const before = meter.work - search.work;
        search.run(this.#pauseAt - meter.work);
        meter.work = before + search.work;
      }
      return search.route;
    } finally {
      search.abandon();
    }
  }

  /** Of the obstacles that the walker starts in, those that it is still in after a hop. Once out, it must stay out. */
  #coveringBoth(tile: number, from: Position, to: Position): Surroundings["ignored"] {
    const ignored = this.#ignored;
    if (ignored === null) return null;
    const space = { ...this.space(tile), ignored: null };
    return new Set(obstaclesAt(space, to).filter((one) => ignored.has(one) && overlapsObstacle(space, one, from)));
  }

  #withExtra(tile: number, indexes: readonly ObstacleIndex[]): readonly ObstacleIndex[] {
    this.consulted.add(tile);
    if (this.#extra.length === 0) return indexes;
    let index = this.#extraIn.get(tile);
    if (index === undefined) {
      index = new ObstacleIndex();
      for (const obstacle of this.#extra) if (obstacle.reaches(tile)) index.add(obstacle.inTile(tile));
      this.#extraIn.set(tile, index);
    }
    return [...indexes, index];
  }
}
