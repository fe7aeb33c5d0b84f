import type { Position } from "../ground/ground.ts";
import { checkInteger, checkOptions } from "../math/check.ts";
import { MAX_COORDINATE } from "../math/units.ts";
import { curveRoute } from "../motion/curve.ts";
import { findCheapRoute } from "../search/cheap-route.ts";
import type { Costs } from "../search/costs.ts";
import { findRoute } from "../search/path-search.ts";
import type { PreparedShape } from "../search/prepared-shape.ts";
import type { Route, Surroundings } from "../search/route.ts";
import { findRouteAway } from "../search/route-away.ts";
import { findRouteToClosest } from "../search/route-to-closest.ts";
import { checkOnMesh, type PointXY, readPoint } from "./arguments.ts";
import { Path } from "./path.ts";
import type { Query } from "./query.ts";

export interface CurveOptions {
  /** The average distance between points of a curve. By default, the shape's width. */
  readonly sectionLength?: number;
  /** How far from a corner its turn is felt. By default, four times the shape's width. */
  readonly turnDistance?: number;
  /** The heading at the start, of any length. By default, that of the first segment. */
  readonly startVector?: PointXY;
}

/** All that a search needs besides its ends. */
export interface Plan {
  readonly prepared: PreparedShape;
  readonly surroundings: Surroundings;
  readonly costs: Costs | null;
}

const MAX_DISTANCE_AWAY = 1 << 22;

export function findShortestPath(query: Query, start: Position, goal: Position): Path | null {
  const from = query.position("start", start);
  const to = query.position("goal", goal);
  return pathOf(query, routeBetween(query.plan(), from, to));
}

export function findPathToClosest(query: Query, start: Position, goal: Position): Path | null {
  const from = query.position("start", start);
  const to = query.position("goal", goal);
  return pathOf(query, routeToClosest(query.plan(), from, to));
}

export function findPathAway(query: Query, start: Position, awayFrom: PointXY, distance: number): Path | null {
  const from = query.position("start", start);
  const centre = readPoint("awayFrom", awayFrom);
  const radius = checkInteger("distance", distance, 0, MAX_DISTANCE_AWAY);
  const plan = query.plan();
  const route = findRouteAway(plan.prepared, plan.surroundings, from, centre, radius);
  return pathOf(query, route && routeToEndOf(plan, route));
}

export function generateCurvedPath(query: Query, path: Path, options: CurveOptions): Path | null {
  checkOnMesh(query.mesh, "path", path, "Path");
  checkOptions("options", options, ["sectionLength", "turnDistance", "startVector"]);
  const { minX, maxX, minY, maxY } = query.shape.convex;
  const width = Math.max(maxX - minX, maxY - minY);
  const { sectionLength = width, turnDistance = 4 * width, startVector } = options;
  const style = {
    sectionLength: checkInteger("sectionLength", sectionLength, 1, MAX_COORDINATE),
    turnDistance: checkInteger("turnDistance", turnDistance, 0, MAX_COORDINATE),
    startVector: startVector === undefined ? null : readPoint("startVector", startVector),
  };
  return pathOf(query, curveRoute(query.space(), query.context?.bounds ?? null, path.routeLeft(), style));
}

function pathOf({ mesh, shape }: Query, route: Route | null): Path | null {
  return route && new Path(mesh, shape, route);
}

export function routeBetween({ prepared, surroundings, costs }: Plan, start: Position, goal: Position): Route | null {
  if (costs === null) return findRoute(prepared, surroundings, start, goal);
  return findCheapRoute(prepared, surroundings, costs, start, goal);
}

export function routeToClosest(plan: Plan, start: Position, goal: Position): Route | null {
  const route = findRouteToClosest(plan.prepared, plan.surroundings, start, goal);
  return route && routeToEndOf(plan, route);
}

/** The end of a shortest route, reached in a way that minds costs. */
function routeToEndOf(plan: Plan, route: Route): Route | null {
  const { points } = route;
  return plan.costs === null || points.length === 1 ? route : routeBetween(plan, points[0], points[points.length - 1]);
}
