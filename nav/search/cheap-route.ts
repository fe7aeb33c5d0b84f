// Paths among extra costs. They are free, and never dearer than the shortest path, but are not proven cheapest.
//
// The shortest path sets a price to beat, and so an ellipse to search. A* runs over the corners in it and over points
// along the borders of the dear areas. The result is then pulled straight, and its bends slide to where they cost least.
import { isPointFree, type Space } from "../collision/space.ts";
import { isLineClearOfWalls } from "../collision/walls.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { traceLine } from "../ground/trace.ts";
import { isWithin, squareAround } from "../math/bounds.ts";
import { Heap } from "../math/heap.ts";
import { ceilDiv, FINE, fineLength } from "../math/integer.ts";
import { MAX_COORDINATE } from "../math/units.ts";
import { Blockers } from "./blockers.ts";
import { fileCorners } from "./corner-field.ts";
import { type Corner, freeCorner } from "./corners.ts";
import { borderPoints } from "./cost-waypoints.ts";
import { type CostLayer, type Costs, costOfLine, layersOf } from "./costs.ts";
import { cornersWithin } from "./obstacles-within.ts";
import { findRoute } from "./path-search.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { type Link, type Route, routeOf, type Surroundings, usableLinks } from "./route.ts";
import { NONE } from "./search-tree.ts";
import { sweepCorners } from "./sweep.ts";
import { FAR } from "./taut-tree.ts";

/** Of the border points that a node sees, it tries the nearest few in each of sixteen directions. */
const NEAREST_A_SECTOR = 3;
const POLISH_PASSES = 3;
const COMPASS = [1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1];

/** A cheap path, or null if there is no path at all. Its cost includes the extra costs. */
export function findCheapRoute(
  prepared: PreparedShape,
  surroundings: Surroundings,
  costs: Costs,
  start: Position,
  goal: Position,
): Route | null {
  const shortest = findRoute(prepared, surroundings, start, goal);
  if (shortest === null) return null;
  const all = prepared.spaceAmong(surroundings);
  const terrain = new Terrain(new Blockers(all, start), surroundings, layersOf(all, costs));
  const cost = terrain.costOfRoute(shortest);
  if (cost === shortest.cost) return shortest;
  const links = usableLinks(
    surroundings.links,
    (end) => isWithin(surroundings.bounds, end.x, end.y) && isPointFree(all, end),
  );
  return terrain.polish(searchWaypoints(prepared, terrain, links, start, goal, cost) ?? shortest);
}

class Terrain {
  readonly space: Space;
  readonly surroundings: Surroundings;
  readonly layers: readonly CostLayer[];
  readonly #blockers: Blockers;

  constructor(blockers: Blockers, surroundings: Surroundings, layers: readonly CostLayer[]) {
    this.#blockers = blockers;
    this.space = blockers.solid;
    this.surroundings = surroundings;
    this.layers = layers;
  }

  /** FAR if the line is obstructed. */
  costOfLine(from: Position, to: Position): number {
    const isOpen =
      isWithin(this.surroundings.bounds, to.x, to.y) &&
      isLineClearOfWalls(this.space.ground, this.space.shape, from.cell, from.x, from.y, to.cell, to.x, to.y) &&
      this.#blockers.onLine(from.cell, from.x, from.y, to.x, to.y) === null;
    return isOpen ? costOfLine(this.layers, from, to) : FAR;
  }

  costOfRoute({ points, crossings }: Omit<Route, "cost">): number {
    let cost = 0;
    for (let i = 1; i < points.length; i++) {
      const crossing = crossings.find(({ index }) => index === i - 1);
      cost += crossing ? crossing.link.penalty * FINE : costOfLine(this.layers, points[i - 1], points[i]);
    }
    return cost;
  }

  polish(route: Route): Route {
    const points: Position[] = [];
    const crossings: Route["crossings"] = [];
    let first = 0;
    for (const { index, link } of [...route.crossings, { index: route.points.length - 1, link: null }]) {
      points.push(...this.#polishWalk(route.points.slice(first, index + 1)));
      if (link !== null) crossings.push({ index: points.length - 1, link });
      first = index + 1;
    }
    return { points, crossings, cost: this.costOfRoute({ points, crossings }) };
  }

  #polishWalk(points: Position[]): Position[] {
    for (let pass = 0; pass <= POLISH_PASSES; pass++) {
      for (let i = 1; i + 1 < points.length; i++) {
        const [before, bend, after] = points.slice(i - 1, i + 2);
        if (this.costOfLine(before, after) <= this.#costBy(before, bend, after)) points.splice(i--, 1);
        else if (pass < POLISH_PASSES) points[i] = this.#slide(before, bend, after);
      }
    }
    return points;
  }

  #costBy(before: Position, bend: Position, after: Position): number {
    const there = this.costOfLine(before, bend);
    return there < FAR ? there + this.costOfLine(bend, after) : FAR;
  }

  #slide(before: Position, bend: Position, after: Position): Position {
    let best = bend;
    let least = this.#costBy(before, bend, after);
    for (let step = ceilDiv(fineLength(after.x - before.x, after.y - before.y), 8 * FINE); step > 0; step >>= 1) {
      for (let k = 0; k < COMPASS.length; k += 2) {
        const x = best.x + step * COMPASS[k];
        const y = best.y + step * COMPASS[k + 1];
        const cell = traceLine(this.space.ground, best.cell, best.x, best.y, x, y);
        const cost = cell === NO_CELL ? FAR : this.#costBy(before, { x, y, cell }, after);
        if (cost < least) [best, least] = [{ x, y, cell }, cost];
      }
    }
    return best;
  }
}

/** Null if it finds nothing cheaper than `limit`. */
function searchWaypoints(
  prepared: PreparedShape,
  terrain: Terrain,
  links: readonly Link[],
  start: Position,
  goal: Position,
  limit: number,
): Route | null {
  const distance = (a: Position, x: number, y: number): number => fineLength(x - a.x, y - a.y);
  const byLinkFrom = links.reduce(
    (least, { entry, penalty }) => Math.min(least, distance(start, entry.x, entry.y) + penalty * FINE),
    FAR,
  );
  const byLinkTo = links.reduce(
    (least, { exit, penalty }) => Math.min(least, distance(goal, exit.x, exit.y) + penalty * FINE),
    FAR,
  );
  const estimate = (x: number, y: number): number => Math.min(distance(goal, x, y), byLinkTo);
  const isWanted = (x: number, y: number): boolean =>
    Math.min(distance(start, x, y), byLinkFrom) + estimate(x, y) < limit;
  const reach = links.length > 0 ? 2 * MAX_COORDINATE : ceilDiv(limit, FINE);
  const box = squareAround(start, reach);

  const { space, layers } = terrain;
  const [source, target] = [freeCorner(start), freeCorner(goal)];
  const ends = links.flatMap(({ entry, exit }) => [freeCorner(entry), freeCorner(exit)]);
  const borders = new Set(borderPoints(space, layers, box, isWanted));
  const corners = cornersWithin(prepared, { obstacles: terrain.surroundings.obstacles, ignored: space.ignored }, box);
  const nodes = [source, target, ...ends, ...corners.filter(({ x, y }) => isWanted(x, y)), ...borders].sort(
    (a, b) => a.cell - b.cell,
  );
  const field = { ...prepared.field, ...fileCorners(space.ground, nodes), towardsCorners: prepared.field.portals };
  const exits = new Map(links.map((_, link) => [ends[2 * link], { link, node: nodes.indexOf(ends[2 * link + 1]) }]));

  const costs = new Float64Array(nodes.length).fill(FAR);
  const parents = new Int32Array(nodes.length).fill(NONE);
  const arrivedBy = new Int32Array(nodes.length).fill(NONE);
  const heap = new Heap();
  const offer = (node: number, parent: number, cost: number, link: number): void => {
    const total = cost + estimate(nodes[node].x, nodes[node].y);
    if (cost >= costs[node] || total >= limit) return;
    [costs[node], parents[node], arrivedBy[node]] = [cost, parent, link];
    heap.push(total, node);
  };
  const walk = (from: number, to: number): void => {
    const { x, y } = nodes[to];
    const least = costs[from] + distance(nodes[from], x, y);
    if (least < costs[to] && least + estimate(x, y) < limit)
      offer(to, from, costs[from] + terrain.costOfLine(nodes[from], nodes[to]), NONE);
  };

  offer(nodes.indexOf(source), NONE, 0, NONE);
  while (heap.size > 0) {
    const node = heap.pop();
    const here = nodes[node];
    if (heap.key > costs[node] + estimate(here.x, here.y)) continue;
    if (here === target) {
      const points: Position[] = [];
      const hops: number[] = [];
      for (let at = node, hop = NONE; at !== NONE; hop = arrivedBy[at], at = parents[at]) {
        points.push({ x: nodes[at].x, y: nodes[at].y, cell: nodes[at].cell });
        hops.push(hop);
      }
      return routeOf({ points: points.reverse(), hops: hops.reverse(), cost: costs[node] }, links);
    }
    const exit = exits.get(here);
    if (exit) offer(exit.node, node, costs[node] + links[exit.link].penalty * FINE, exit.link);
    const count = sweepCorners(field, here.cell, here.x, here.y, field.found, true);
    const seen = Array.from(field.found.subarray(0, count), (slot) => slot >> 1);
    for (const other of thinOut(here, seen, nodes, borders)) {
      if (parents[node] !== NONE && arrivedBy[node] === NONE) walk(parents[node], other);
      walk(node, other);
    }
  }
  return null;
}

/** Keeps all the corners, and the nearest border points in each direction. */
function thinOut(here: Position, seen: number[], nodes: readonly Corner[], borders: ReadonlySet<Corner>): number[] {
  const kept: number[] = [];
  const sectors: { node: number; square: number }[][] = Array.from({ length: 16 }, () => []);
  for (const node of seen) {
    if (!borders.has(nodes[node])) {
      kept.push(node);
      continue;
    }
    const dx = nodes[node].x - here.x;
    const dy = nodes[node].y - here.y;
    const [spanX, spanY] = [Math.abs(dx), Math.abs(dy)];
    const slope = Number(2 * spanY > spanX) + Number(spanY > spanX) + Number(spanY > 2 * spanX);
    const nearest = sectors[4 * slope + 2 * Number(dx < 0) + Number(dy < 0)];
    const square = dx * dx + dy * dy;
    let at = nearest.length;
    while (at > 0 && nearest[at - 1].square > square) at--;
    if (at < NEAREST_A_SECTOR) nearest.splice(at, 0, { node, square });
    if (nearest.length > NEAREST_A_SECTOR) nearest.pop();
  }
  return kept.concat(sectors.flat().map(({ node }) => node));
}
