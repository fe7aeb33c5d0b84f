import type { Obstacle } from "../collision/obstacle.ts";
import type { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Position } from "../ground/ground.ts";
import { FINE, fineLength } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { NONE } from "./search-tree.ts";

/** So that a path over thousands of links still costs less than FAR. */
export const MAX_PENALTY = 100_000_000;

/** A one-way connection off the ground. Immutable: searches remember how its ends join the ground. */
export interface Link {
  readonly entry: Position;
  readonly exit: Position;
  /** The whole cost of crossing, in units, from 0 to MAX_PENALTY. The distance between the ends plays no part. */
  readonly penalty: number;
}

/** What a search must respect besides the ground and the fixed obstacles. None of it may change while one runs. */
export interface Surroundings {
  readonly obstacles: readonly ObstacleIndex[];
  /** Members of `obstacles` that count as absent. */
  readonly ignored: { has(obstacle: Obstacle): boolean } | null;
  /** Limits the shape's origin. */
  readonly bounds: Bounds | null;
  /** In any order. */
  readonly links: readonly Link[];
}

export const BARE: Surroundings = { obstacles: [], ignored: null, bounds: null, links: [] };

export interface Route {
  /** From the start to the goal; every position is canonical if those two are. One point: already there. */
  readonly points: Position[];
  /** The links on the way, in order. Each leads from `points[index]` to the point after it. */
  readonly crossings: { readonly index: number; readonly link: Link }[];
  /** Horizontal length plus penalties, in fine units (`FINE` to a unit). */
  readonly cost: number;
}

/** The links whose ends both pass, in an order that depends on their geometry alone. */
export function usableLinks(links: readonly Link[], canEndAt: (end: Position) => boolean): Link[] {
  return links.filter(({ entry, exit }) => canEndAt(entry) && canEndAt(exit)).sort(compareLinks);
}

function compareLinks(a: Link, b: Link): number {
  return comparePositions(a.entry, b.entry) || comparePositions(a.exit, b.exit) || a.penalty - b.penalty;
}

function comparePositions(a: Position, b: Position): number {
  return a.cell - b.cell || a.x - b.x || a.y - b.y;
}

/** The nodes of a path, and for each the hop that leaves it, or NONE. */
export interface Trail {
  readonly points: Position[];
  readonly hops: number[];
  readonly cost: number;
}

/** A path may start on a link's entry or end on its exit: such a point is listed once. */
export function routeOf({ points, hops, cost }: Trail, links: readonly Link[]): Route {
  const route: Route = { points: [], crossings: [], cost };
  points.forEach((point, i) => {
    if (i === 0 || hops[i - 1] !== NONE || point.x !== points[i - 1].x || point.y !== points[i - 1].y)
      route.points.push(point);
    if (hops[i] !== NONE) route.crossings.push({ index: route.points.length - 1, link: links[hops[i]] });
  });
  return route;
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
