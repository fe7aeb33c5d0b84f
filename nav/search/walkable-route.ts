// A search ignores the obstacles that overlap its start for the whole way, but a walker only until it is clear of each.
// Where the two differ, the route is mended: it leaves the obstacle first, and the rest is planned from there.
import { findExit, firstContact } from "../collision/contact.ts";
import { segmentEntersConvex } from "../collision/convex.ts";
import type { Obstacle } from "../collision/obstacle.ts";
import { ignoring, obstaclesAt, type Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { FINE, fineLength } from "../math/integer.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { nearestOnSide, type Point, pointAlong, sidesOf, spotsAround, squaredDistance } from "./rim.ts";
import type { Route, Surroundings } from "./route.ts";

/** Asks for the routes that it needs, one by one, and returns the mended one, or null if it finds no way. */
export type Mending = Generator<readonly [start: Position, goal: Position], Route | null, Route | null>;

export interface Reentry {
  readonly obstacle: Obstacle;
  /** It happens on the way from this point to the next. */
  readonly index: number;
}

/** Ways out that one mending tries. The first nearly always does; the rest are for an exit that leads into a dead end. */
const MAX_EXITS = 32;

/** Where the route runs into an obstacle that it started in and has been clear of. */
export function findReentry(prepared: PreparedShape, surroundings: Surroundings, route: Route): Reentry | null {
  if (surroundings.obstacles.length + prepared.space.obstacles.length === 0) return null;
  const space = prepared.spaceAmong(surroundings);
  const { points, crossings } = route;
  if (obstaclesAt(space, points[0]).length === 0) return null;
  for (let index = 0; index + 1 < points.length; index++) {
    if (crossings.some((crossing) => crossing.index === index)) continue;
    const { x, y, cell } = points[index];
    const obstacle = firstContact(space, cell, x, y, points[index + 1].x, points[index + 1].y, "leave")?.obstacle;
    if (obstacle) return { obstacle, index };
  }
  return null;
}

/** The route itself, or one to the same end that can be walked. `plan` finds the pieces. */
export function makeWalkable(
  prepared: PreparedShape,
  surroundings: Surroundings,
  route: Route | null,
  plan: (prepared: PreparedShape, surroundings: Surroundings, start: Position, goal: Position) => Route | null,
): Route | null {
  if (route === null || findReentry(prepared, surroundings, route) === null) return route;
  const mending = mend(prepared, surroundings, route);
  let step = mending.next();
  while (!step.done) step = mending.next(plan(prepared, surroundings, ...step.value));
  return step.value;
}

export function* mend(
  prepared: PreparedShape,
  surroundings: Surroundings,
  route: Route | null,
  allowance = { exits: MAX_EXITS },
): Mending {
  const reentry = route && findReentry(prepared, surroundings, route);
  if (route === null || reentry === null) return route;
  const [start] = route.points;
  const goal = route.points[route.points.length - 1];
  const space = prepared.spaceAmong(surroundings);
  const others = obstaclesAt(space, start).filter((obstacle) => obstacle !== reentry.obstacle);
  const beyond = ignoring(space, others);
  for (const hint of exitsFrom(space, route, reentry)) {
    let best: Route | null = null;
    for (const exit of spotsAround(beyond, surroundings.bounds, hint, (point) => squaredDistance(point, hint))) {
      if (allowance.exits-- <= 0) return best;
      const head = yield [start, exit];
      if (head === null || findReentry(prepared, surroundings, head) !== null) continue;
      const tail = yield* mend(prepared, surroundings, yield [exit, goal], allowance);
      if (tail !== null && (best === null || head.cost + tail.cost < best.cost)) best = joinRoutes(head, tail);
    }
    if (best !== null) return best;
  }
  return null;
}

/** As much of a route as can be walked, to the last point before it would enter an obstacle again. */
export function walkablePart(prepared: PreparedShape, surroundings: Surroundings, route: Route): Route {
  const reentry = findReentry(prepared, surroundings, route);
  if (reentry === null) return route;
  const crossings = route.crossings.filter(({ index }) => index < reentry.index);
  return routeThrough(route.points.slice(0, reentry.index + 1), crossings);
}

/** Its cost is its length plus its penalties. */
export function routeThrough(points: Position[], crossings: Route["crossings"]): Route {
  const penalties = new Map(crossings.map(({ index, link }) => [index, link.penalty * FINE]));
  let cost = 0;
  for (let i = 1; i < points.length; i++) {
    cost += penalties.get(i - 1) ?? fineLength(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y);
  }
  return { points, crossings, cost };
}

/** Where the route leaves the obstacle, and then the points of its outline that are nearest to the start. */
function exitsFrom({ ground, shape }: Space, { points }: Route, { obstacle, index }: Reentry): Point[] {
  const outlines = obstacle.grownBy(ground, shape).map(({ outline }) => outline);
  const nearestFirst = (from: Point, hints: Point[]): Point[] =>
    hints.sort((a, b) => squaredDistance(a, from) - squaredDistance(b, from) || a.x - b.x || a.y - b.y);
  const onRoute = points.slice(0, index + 1).flatMap(({ x, y }, i) => {
    const to = points[i + 1];
    const exits = outlines
      .filter((outline) => segmentEntersConvex(outline, x, y, to.x, to.y))
      .map((outline) => findExit(outline, x, y, to.x, to.y))
      .map(({ over, under }) => pointAlong({ x, y, dx: to.x - x, dy: to.y - y }, over, under));
    return nearestFirst(points[i], exits);
  });
  const goal = points[points.length - 1];
  const onOutline = outlines
    .flatMap(sidesOf)
    .flatMap((side) => [nearestOnSide(side, points[0]), nearestOnSide(side, goal)]);
  return [...onRoute, ...nearestFirst(points[0], onOutline)];
}

function joinRoutes(head: Route, tail: Route): Route {
  const offset = head.points.length - 1;
  return {
    points: [...head.points, ...tail.points.slice(1)],
    crossings: [...head.crossings, ...tail.crossings.map(({ index, link }) => ({ index: index + offset, link }))],
    cost: head.cost + tail.cost,
  };
}
