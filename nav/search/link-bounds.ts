// What can be said of paths over links from straight lines alone.
import { meter } from "../collision/work.ts";
import { FINE, fineLength, floorDiv, floorMulDiv } from "../math/integer.ts";
import type { Link, Route } from "./route.ts";
import { FAR } from "./taut-tree.ts";

/** The pace of walking. */
const ON_FOOT = 1024;

/** The least cost of a unit of straight-line distance, by any link or on foot. Jumps and ladders seldom beat walking. */
export function paceOf(links: readonly Link[]): number {
  let pace = ON_FOOT;
  for (const { entry, exit, penalty } of links) {
    const length = fineLength(exit.x - entry.x, exit.y - entry.y);
    if (penalty * FINE < length) pace = Math.min(pace, floorDiv(penalty * FINE * ON_FOOT, length));
  }
  meter.work += links.length;
  return pace;
}

/** In fine units, no path that ends (dx, dy) from its start costs less. */
export function leastCostAt(pace: number, dx: number, dy: number): number {
  return floorMulDiv(fineLength(dx, dy), pace, ON_FOOT);
}

/** The links that could be part of a path between the same ends that is cheaper than `walk`. */
export function linksThatMayBeat({ points, cost }: Route, links: readonly Link[], pace: number): readonly Link[] {
  if (links.length === 0) return links;
  const start = points[0];
  const goal = points[points.length - 1];
  // Whatever happens in between, the way to the first link and from the last is walked.
  let there = FAR;
  let onwards = FAR;
  for (const { entry, exit } of links) {
    there = Math.min(there, fineLength(entry.x - start.x, entry.y - start.y));
    onwards = Math.min(onwards, fineLength(goal.x - exit.x, goal.y - exit.y));
  }
  meter.work += 2 * links.length;
  return links.filter(({ entry, exit, penalty }) => {
    const before = Math.max(there, leastCostAt(pace, entry.x - start.x, entry.y - start.y));
    const after = Math.max(onwards, leastCostAt(pace, goal.x - exit.x, goal.y - exit.y));
    return before + penalty * FINE + after < cost;
  });
}
