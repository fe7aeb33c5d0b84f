import RBush from "rbush";
import type { Convex } from "../collision/convex.ts";
import { isPointClearOfWalls } from "../collision/walls.ts";
import type { Position } from "../ground/ground.ts";
import { isWithin, squareAround } from "../math/bounds.ts";
import { ceilSqrt } from "../math/integer.ts";
import { type Point, squaredDistance } from "../math/point.ts";
import { findRoute } from "./path-search.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { HINT_RANGE, nearestOnSide, pointAlong, rimOutlines, type Side, sidesOf, spotsAround } from "./rim.ts";
import type { Route, Surroundings } from "./route.ts";
import { RoutesFrom } from "./routes-from.ts";

/**
 * The shortest path to the goal if there is one. If not, to the reachable position that is closest to it as seen from
 * above, to within a few units. Null only if the start is in a wall or out of bounds.
 */
export function findRouteToClosest(
  prepared: PreparedShape,
  surroundings: Surroundings,
  start: Position,
  goal: Position,
): Route | null {
  const { bounds } = surroundings;
  const space = prepared.spaceAmong(surroundings);
  if (
    !isWithin(bounds, start.x, start.y) ||
    !isPointClearOfWalls(space.ground, space.shape, start.cell, start.x, start.y)
  )
    return null;
  const direct = findRoute(prepared, surroundings, start, goal);
  if (direct !== null) return direct;

  const routes = new RoutesFrom(prepared, surroundings, start);
  const score = (point: Point): number => squaredDistance(point, goal);
  let best: Route = { points: [start], crossings: [], cost: 0 };
  let least = score(start);
  // Ring after ring, each twice as wide, so that the work follows the distance to the answer.
  for (let inner = 0, outer = 2 * (space.shape.maxX - space.shape.minX); ; inner = outer, outer *= 2) {
    const hints = hintsAmong(rimOutlines(space, bounds, squareAround(goal, outer)), goal)
      .filter((hint) => score(hint) >= inner * inner && score(hint) < outer * outer)
      .sort((a, b) => score(a) - score(b) || a.x - b.x || a.y - b.y)
      .filter((hint, i, all) => i === 0 || squaredDistance(hint, all[i - 1]) > 0);
    for (const hint of hints) {
      if (ceilSqrt(score(hint)) > ceilSqrt(least) + 2 * HINT_RANGE) return best;
      for (const spot of spotsAround(space, bounds, hint, score)) {
        const route = score(spot) < least ? routes.to(spot) : null;
        if (route !== null) [best, least] = [route, score(spot)];
      }
    }
    if (outer > ceilSqrt(least) + 2 * HINT_RANGE) return best;
  }
}

/** The goal itself, which may be free on another floor, the nearest point of each side, and the crossings of sides. */
function hintsAmong(outlines: Convex[], goal: Point): Point[] {
  const hints: Point[] = [goal];
  const earlier = new RBush<Convex>();
  for (const outline of outlines) {
    const others = earlier.search(outline).flatMap(sidesOf);
    for (const side of sidesOf(outline)) {
      hints.push(nearestOnSide(side, goal));
      for (const other of others) addCrossing(side, other, hints);
    }
    earlier.insert(outline);
  }
  return hints;
}

function addCrossing(a: Side, b: Side, hints: Point[]): void {
  const across = a.dx * b.dy - a.dy * b.dx;
  const under = Math.abs(across);
  const alongA = Math.sign(across) * ((b.x - a.x) * b.dy - (b.y - a.y) * b.dx);
  const alongB = Math.sign(across) * ((b.x - a.x) * a.dy - (b.y - a.y) * a.dx);
  if (under === 0 || alongA < 0 || alongA > under || alongB < 0 || alongB > under) return;
  hints.push(pointAlong(a, alongA, under));
  // The tip of a sharp wedge holds no lattice point, so also try where it has opened to a unit or two.
  if (2 * under > 0 - (a.dx * b.dx + a.dy * b.dy)) return;
  for (const [side, along, other] of [
    [a, alongA, b],
    [b, alongB, a],
  ] as const) {
    const opening = ceilSqrt(other.dx * other.dx + other.dy * other.dy);
    for (const width of [-2, -1, 1, 2]) hints.push(pointAlong(side, along + width * opening, under));
  }
}
