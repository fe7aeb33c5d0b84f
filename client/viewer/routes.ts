// The way ahead of each own agent, as it is drawn.
//
// On a mesh it is the server's path. On a federation the server plans exactly only within the agent's tile, and the
// rest is an outline that may cross walls, so the page works out the legs with the same planner.
import { World } from "../../nav/federation/world.ts";
import { walkJourney } from "../../nav/federation/world-queries.ts";
import type { Point } from "../../nav/math/point.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import type { NavClient } from "../nav-client.ts";
import type { Atlas } from "./atlas.ts";
import { pointsOf } from "./pen.ts";

/** In a larger world the planner could read more tiles than a frame has time for. */
const MOST_TILES = 1024;
const BUDGET = 1_000_000;
const REFRESH_TICKS = 5;
/** As `nav.interpolate` lags. */
const LAG_TICKS = 2;

interface Trip {
  /** The server's waypoints, as text. */
  sent: string;
  goal: string;
  plannedAt: number;
  /** The oldest first. */
  readonly ways: { readonly tick: number; readonly points: readonly Point[] }[];
}

export class Routes {
  /** The height of the last order's target. */
  goalHeight: number | undefined;
  readonly #nav: NavClient;
  readonly #world: World | undefined;
  readonly #shapes: Map<string | undefined, Shape>;
  readonly #trips = new Map<number, Trip>();

  constructor(nav: NavClient, { federation }: Atlas) {
    this.#nav = nav;
    this.#world = federation && federation.tileCount <= MOST_TILES ? new World(federation) : undefined;
    this.#shapes = new Map(Array.from(nav.shapes, ([name, points]) => [name, Shape.polygon(points)]));
  }

  /** To be called on every frame. */
  ahead(id: number, now: number): readonly Point[] {
    const tick = (now * this.#nav.tickRate) / 1000;
    const trip = this.#trips.get(id) ?? { sent: "", goal: "", plannedAt: 0, ways: [] };
    this.#trips.set(id, trip);
    const path = this.#nav.path(id);
    if (trip.sent !== `${path}` || (path.length > 0 && tick > trip.plannedAt + REFRESH_TICKS)) {
      const isSameGoal = trip.goal === `${path.slice(-2)}`;
      Object.assign(trip, { sent: `${path}`, goal: `${path.slice(-2)}`, plannedAt: tick });
      if (!isSameGoal && path.length > 0) trip.ways.length = 0;
      const outline = pointsOf(path);
      // The agent keeps to its plan when a door opens, so what has stood in the way counts until the trip ends.
      const planned = (isSameGoal && this.#plan(id, outline, true)) || this.#plan(id, outline, false);
      trip.ways.push({ tick, points: planned ?? outline });
    }
    while (trip.ways.length > 1 && trip.ways[1].tick + LAG_TICKS <= tick) trip.ways.shift();
    return trip.ways[0]?.points ?? [];
  }

  #plan(id: number, outline: readonly Point[], keepsRemoved: boolean): readonly Point[] | null {
    const [world, agent, shape] = [this.#world, this.#nav.agent(id), this.#shapes.get(this.#nav.agentShape(id))];
    if (!world || !agent || !shape || outline.length < 2) return null;
    if (!keepsRemoved) for (const obstacle of world.obstacles.all()) world.obstacles.remove(obstacle.id);
    for (const obstacle of this.#nav.obstacles()) if (!world.obstacles.has(obstacle.id)) world.obstacles.add(obstacle);
    const end = outline[outline.length - 1];
    const [start, goal] = [world.locate(agent.x, agent.y, agent.z), world.locate(end.x, end.y, this.goalHeight)];
    const way = start && goal && walkJourney(world, world.profile(shape), start, goal, BUDGET);
    world.endTick();
    return way?.status === "complete" ? way.points.slice(1) : null;
  }
}
