import type { Position } from "../ground/ground.ts";
import { findRoute } from "../search/path-search.ts";
import { Path } from "./path.ts";
import type { Query } from "./query.ts";

export function findShortestPath(query: Query, start: Position, goal: Position): Path | null {
  const from = query.position("start", start);
  const to = query.position("goal", goal);
  const route = findRoute(query.prepared(), query.surroundings(), from, to);
  return route && new Path(query.mesh, query.shape, route);
}
