// Plans a journey, a slice of work at a time. On a lone mesh that is one path search.
//
// Across tiles, the coarse graph is searched as if there were no obstacles, and the way that it gives is then checked
// among them. The tiles in which it fails, or grows, are doubted, and the search is run again. Obstacles only take ways
// away, so a way that passes the check is as good as any, and a search that finds none proves that there is none.
import { isPointFree } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import { isWithin } from "../math/bounds.ts";
import { floorDiv } from "../math/integer.ts";
import type { SearchStatus } from "../search/path-search.ts";
import type { Link } from "../search/route.ts";
import { type Place, placeOf } from "./atlas.ts";
import { COARSE, type CoarseGraph, NO_WAY, seamsOf, tileBefore } from "./coarse-graph.ts";
import { CoarseSearch, type Hop } from "./coarse-search.ts";
import { mayConnect } from "./components.ts";
import { coarseCost } from "./graph-builder.ts";
import { type Leg, refine, tautWay } from "./journey.ts";
import { Outing, type Task } from "./outing.ts";
import { span } from "./span.ts";
import { goalStop, isLink, linkIdOf, linkStop, type Stop, writeStops } from "./stops.ts";
import { Survey } from "./survey.ts";
import { unlessTileFault } from "./tile-fault.ts";
import type { Profile, World } from "./world.ts";
import type { WorldLink } from "./world-links.ts";
import type { WorldObstacle } from "./world-obstacle.ts";

/** Obstacles may add this share of a hop's length, and this share of a tile step, before its tile is doubted. */
const LENGTH_SLACK = 64;
const STEP_SLACK = 256;

/** In tile steps. On a longer journey, what the gates add is too small a share to matter. */
const SHORT_JOURNEY = 3;
const MAX_RIVALS = 8;

/** After this many ways have failed their check, every tile with an obstacle is doubted. */
const HOPEFUL_ROUNDS = 3;

/** A search from the goal finds out soon when that is walled in. It gets one part of the work to this many. */
const FIRST_FORWARD_SHARE = 8;
const LATER_FORWARD_SHARE = 2;

/**
 * Its course depends on its inputs alone, whatever tiles are loaded: a new search that is run for another's `work`
 * reaches the same state. Obstacles that overlap the start are ignored until the way is clear of them.
 */
export class JourneySearch {
  status: SearchStatus = "running";
  /** In steps of `meter`. */
  work = 0;
  /** The first leg, once the journey is found. */
  leg: Leg | null = null;
  readonly #outing: Outing;
  readonly #task: Task<Leg | null>;

  /** The `extra` obstacles count for this search alone. */
  constructor(world: World, profile: Profile, start: Place, goal: Place, extra: readonly WorldObstacle[] = []) {
    const { graph } = profile;
    this.#outing = new Outing(world, profile, extra);
    this.#task = graph === null ? planOnMesh(this.#outing, start, goal) : planAcross(this.#outing, graph, start, goal);
  }

  /** Goes on until the search ends or has done `budget` more work. The last step may overrun. A tile fault ends it. */
  run(budget: number): SearchStatus {
    if (this.status !== "running" || budget <= 0) return this.status;
    const before = meter.work;
    this.#outing.resume(this.work, budget);
    this.status = "unreachable";
    try {
      const { done, value } = this.#task.next();
      this.leg = value ?? null;
      if (!done || this.leg !== null) this.status = done ? "found" : "running";
    } finally {
      this.work += meter.work - before;
    }
    return this.status;
  }

  /** False if the search would have gone just the same so far, with this obstacle or without it. */
  dependsOn(obstacle: WorldObstacle): boolean {
    for (const tile of this.#outing.consulted) if (obstacle.reaches(tile)) return true;
    return false;
  }

  /** Ends a search that is no longer wanted, so that the next can reuse its memory. */
  abandon(): void {
    if (this.status === "running") this.status = "unreachable";
    this.#task.return(null);
  }
}

function* planOnMesh(outing: Outing, start: Place, goal: Place): Task<Leg | null> {
  const route = yield* outing.route(0, start, goal, false, outing.world.links.chosen(outing.profile.sets));
  if (route === null) return null;
  const [first, ...later] = route.crossings;
  if (first === undefined) return { tile: 0, points: route.points, link: null, journey: [] };
  const stops = later.map(({ link }) => linkStop(asWorldLink(link).entry, asWorldLink(link).id));
  const journey = writeStops([...stops, goalStop(goal)]);
  return { tile: 0, points: route.points.slice(0, first.index + 1), link: asWorldLink(first.link), journey };
}

/** A route hands back the very links that its search was given. */
function asWorldLink(link: Link): WorldLink {
  return link as WorldLink;
}

function* planAcross(outing: Outing, graph: CoarseGraph, from: Place, to: Place): Task<Leg | null> {
  const { world, profile } = outing;
  const start = world.settle(from);
  const goal = world.settle(to);
  if (!isPointFree(outing.space(goal.tile), goal)) return null;
  outing.startAt(start);
  const survey = new Survey(outing, graph, start);
  if (!mayConnect(world, profile, start, goal, survey.links)) return null;
  const ends = [start, goal].map((place) => inTilesAround(outing, place));
  for (let round = 0; ; round++) {
    survey.doubtsAll = round >= HOPEFUL_ROUNDS;
    const search = yield* searchBothWays(survey, ends, round === 0 ? FIRST_FORWARD_SHARE : LATER_FORWARD_SHARE);
    if (search === null) return null;
    const hops = search.hops();
    const hasOpenLinks = linksHold(survey, hops);
    if ((yield* holdsAmongObstacles(survey, hops)) && hasOpenLinks) {
      return yield* refine(outing, yield* shortestRival(outing, search, start, goal), start);
    }
  }
}

/** On a short journey, where the gates happen to stand can decide between two ways, so each is pulled taut first. */
function* shortestRival(outing: Outing, search: CoarseSearch, start: Place, goal: Place): Task<readonly Stop[]> {
  const { world } = outing;
  const hops = search.hops();
  const stops = hops.map(({ stop }) => stop);
  const cost = hops.reduce((sum, hop) => sum + hop.cost, 0);
  const dx = goal.x + world.originX(goal.tile) - start.x - world.originX(start.tile);
  const beeline = span(dx, goal.y + world.originY(goal.tile) - start.y - world.originY(start.tile));
  const isGoodEnough = (length: number): boolean => length <= beeline + floorDiv(beeline, LENGTH_SLACK);
  if (cost > SHORT_JOURNEY * world.tiling.step * COARSE || isGoodEnough(cost) || stops.some(isLink)) return stops;
  let best = yield* tautWay(outing, start, stops);
  if (best === null || isGoodEnough(coarseCost(best.cost))) return best?.stops ?? stops;
  // Not in the head of the loop, where QuickJS cannot compile a yield.
  const rivals = yield* search.rivals();
  for (const rival of rivals.slice(0, MAX_RIVALS)) {
    const others = rival.map(({ stop }) => stop);
    const way = others.some(isLink) ? null : yield* tautWay(outing, start, others);
    if (way !== null && way.cost < best.cost) best = way;
  }
  return best.stops;
}

/** A place near a seam is joined to the gates of the tiles beyond it too, so that short ways need pass through none. */
function inTilesAround({ world, profile }: Outing, place: Place): Place[] {
  const { tiling } = world;
  const x = place.x + world.originX(place.tile);
  const y = place.y + world.originY(place.tile);
  const others = tiling
    .tilesNear({ minX: x, minY: y, maxX: x, maxY: y }, Math.min(tiling.overlap, floorDiv(tiling.step, 2)))
    .filter((tile) => tile !== place.tile && isWithin(tiling.queryBounds(tile, profile.shape), x, y));
  return [place, ...others.flatMap((tile) => unlessTileFault(() => world.translate(place, tile)) ?? [])];
}

function* searchBothWays(survey: Survey, ends: Place[][], share: number): Task<CoarseSearch | null> {
  const forward = new CoarseSearch(survey, ends[0], ends[1], false);
  const backward = new CoarseSearch(survey, ends[0], ends[1], true);
  for (let lead = 0; forward.status === "running"; ) {
    if (survey.outing.mustPause) yield;
    const search = lead > 0 && backward.status === "running" ? backward : forward;
    const before = survey.outing.work;
    yield* search.step();
    lead += (survey.outing.work - before) * (search === forward ? 1 : -share);
    if (search.status === "unreachable") return blameLostTile(survey.graph, search);
  }
  return forward;
}

/** A tile that could not be loaded when the graph was made is a hole in it, and the way may have led through there. */
function blameLostTile({ faults, tiling }: CoarseGraph, search: CoarseSearch): null {
  for (const [tile, fault] of faults) {
    const around = seamsOf(tiling, tile).flatMap((seam) => [seam >> 1, tileBefore(tiling, seam)]);
    if (around.some((other) => search.nodes.visits.has(other))) throw fault;
  }
  return null;
}

/** Closes the links on a way that have an obstructed end, and returns whether there were none. */
function linksHold({ outing, closedLinks }: Survey, hops: readonly Hop[]): boolean {
  const isFree = (end: Place): boolean => isPointFree({ ...outing.space(end.tile), ignored: null }, end);
  const taken = hops.flatMap(({ stop }) => (isLink(stop) && outing.world.links.get(linkIdOf(stop))) || []);
  const closed = taken.filter(({ entry, exit }) => !isFree(entry) || !isFree(exit));
  for (const link of closed) closedLinks.add(link);
  return closed.length === 0;
}

/** Checks a way in the trusted tiles that have obstacles, and doubts those in which it is not as good as it seemed. */
function* holdsAmongObstacles(survey: Survey, hops: readonly Hop[]): Task<boolean> {
  const slack = floorDiv(survey.graph.tiling.step * COARSE, STEP_SLACK);
  const unchecked = hops.filter(({ stop }) => !survey.isDoubted(stop.tile) && survey.outing.hasObstacles(stop.tile));
  meter.work += hops.length;
  let holds = true;
  for (const { from, stop, cost } of unchecked) {
    const real = yield* survey.measure(stop.tile, from, placeOf(stop.tile, stop), false);
    if (real !== NO_WAY && real <= cost + floorDiv(cost, LENGTH_SLACK) + slack) continue;
    survey.doubt(stop.tile);
    holds = false;
  }
  return holds;
}
