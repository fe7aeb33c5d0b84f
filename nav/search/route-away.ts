import { obstaclesAt } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { squareAround } from "../math/bounds.ts";
import { ceilDiv, FINE, fineLength, floorMulDiv } from "../math/integer.ts";
import { type Point, squaredDistance } from "../math/point.ts";
import { cornersWithin } from "./obstacles-within.ts";
import { findRoute } from "./path-search.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { HINT_RANGE, nearestOnSide, pointAlong, rimOutlines, type Side, sidesOf, spotsAround } from "./rim.ts";
import type { Route, Surroundings } from "./route.ts";
import { RoutesFrom } from "./routes-from.ts";
import { FAR } from "./taut-tree.ts";

/**
 * The shortest path, to within a few units, to any free position at least `distance` from `centre` as seen from above.
 * Null if there is none. Such a path ends heading straight out from the centre, or where the circle meets the rim.
 */
export function findRouteAway(
  prepared: PreparedShape,
  surroundings: Surroundings,
  start: Position,
  centre: Point,
  distance: number,
): Route | null {
  const space = prepared.spaceAmong(surroundings);
  const { bounds, links } = surroundings;
  const isAway = (point: Point): boolean => squaredDistance(point, centre) >= distance * distance;
  const stay = isAway(start) ? findRoute(prepared, surroundings, start, start) : null;
  if (stay !== null) return stay;

  const box = squareAround(centre, distance + HINT_RANGE);
  const byLink = links.reduce(
    (least, { entry, penalty }) => Math.min(least, lengthBetween(start, entry) + penalty * FINE),
    FAR,
  );
  const leastCostTo = (point: Point): number => Math.min(lengthBetween(start, point), byLink);
  const hints = [start, ...links.map(({ exit }) => exit), ...cornersWithin(prepared, surroundings, box)].map((bend) => {
    const hint = isAway(bend) ? bend : outwardsFrom(centre, bend, distance);
    return { hint, least: leastCostTo(bend) + lengthBetween(bend, hint) };
  });
  for (const side of rimOutlines(space, bounds, box).flatMap(sidesOf)) {
    for (const hint of crossings(side, centre, isAway)) hints.push({ hint, least: leastCostTo(hint) });
  }
  // From inside an obstacle that reaches past the circle, the way out ends on that obstacle's own outline.
  for (const obstacle of obstaclesAt(space, start)) {
    for (const side of obstacle.grownBy(space.ground, space.shape).flatMap(({ outline }) => sidesOf(outline))) {
      const hint = nearestOnSide(side, start);
      hints.push({ hint, least: leastCostTo(hint) });
    }
  }
  hints.sort((a, b) => a.least - b.least || a.hint.x - b.hint.x || a.hint.y - b.hint.y);

  const routes = new RoutesFrom(prepared, surroundings, start);
  let best: Route | null = null;
  for (const { hint, least } of hints) {
    if (best !== null && least >= best.cost) break;
    for (const goal of spotsAround(space, bounds, hint, (point) =>
      isAway(point) ? squaredDistance(point, hint) : -1,
    )) {
      const route = routes.to(goal);
      if (route !== null && (best === null || route.cost < best.cost)) best = route;
    }
  }
  return best;
}

function lengthBetween(a: Point, b: Point): number {
  return fineLength(b.x - a.x, b.y - a.y);
}

/** Where the ray from the centre through `point` meets the circle. From the centre itself, any ray will do. */
function outwardsFrom(centre: Point, point: Point, distance: number): Point {
  const length = lengthBetween(centre, point);
  if (length === 0) return { x: centre.x + distance, y: centre.y };
  const scaled = (offset: number): number => floorMulDiv(offset * FINE, distance, length);
  return { x: centre.x + scaled(point.x - centre.x), y: centre.y + scaled(point.y - centre.y) };
}

/** Where a side leaves the circle, found by bisection on either side of its point nearest to the centre. */
function crossings(side: Side, centre: Point, isAway: (point: Point) => boolean): Point[] {
  const inner = nearestOnSide(side, centre);
  if (isAway(inner)) return [];
  return [side, pointAlong(side, 1, 1)].filter(isAway).map((end) => {
    const half = { x: inner.x, y: inner.y, dx: end.x - inner.x, dy: end.y - inner.y };
    const steps = Math.abs(half.dx) + Math.abs(half.dy);
    let [inside, outside] = [0, steps];
    while (outside - inside > 1) {
      const middle = ceilDiv(inside + outside, 2);
      if (isAway(pointAlong(half, middle, steps))) outside = middle;
      else inside = middle;
    }
    return pointAlong(half, outside, steps);
  });
}
