// What every library under test offers, and how good its paths are.
import type { Query, Spot } from "./grids.ts";

export interface Pathfinder<Path = unknown> {
  /** What is timed: locating both ends, the search, and the path in JavaScript objects. Null unless it is complete. */
  find(query: Query): Path | null;
  /** The path in the query's units. */
  spotsOf(path: Path): readonly Pick<Spot, "x" | "y">[];
}

/** The horizontal length of each query's path, or null where there is none. */
export function lengthsOf(pathfinder: Pathfinder, queries: readonly Query[]): (number | null)[] {
  return queries.map((query) => {
    const path = pathfinder.find(query);
    if (!path) return null;
    const spots = pathfinder.spotsOf(path);
    return spots.slice(1).reduce((sum, { x, y }, i) => sum + Math.hypot(x - spots[i].x, y - spots[i].y), 0);
  });
}

/** Percent over the optimum. A path under it has cut through a wall. */
export function quality(lengths: readonly (number | null)[], optima: readonly (number | null)[]) {
  const excesses = optima.flatMap((optimum, i) => {
    const length = lengths[i];
    return optimum && length !== null ? [100 * (length / optimum - 1)] : [];
  });
  return {
    "mean % over": excesses.reduce((sum, excess) => sum + excess, 0) / excesses.length,
    "worst % over": Math.max(...excesses),
    "too short": excesses.filter((excess) => excess < -0.01).length,
    "not found": optima.filter((optimum, i) => optimum !== null && lengths[i] === null).length,
  };
}
