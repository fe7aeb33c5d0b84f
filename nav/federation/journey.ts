// Turns the next few stops of a journey into a leg to walk.
//
// The coarse graph crosses seams at fixed gates, which would make an agent zigzag. So the way is worked out exactly for
// some tiles ahead, its gates are slid along their seams until it is taut, and then the leg is planned once more,
// past the seam, to the last point of that way which the tile still represents.
import type { Position } from "../ground/ground.ts";
import { cellContains } from "../ground/locate.ts";
import { isWithin } from "../math/bounds.ts";
import { floorDiv } from "../math/integer.ts";
import type { Route } from "../search/route.ts";
import { type Place, placeOf } from "./atlas.ts";
import { COARSE, gateSpacing } from "./coarse-graph.ts";
import { Outing, type Task } from "./outing.ts";
import { slideGates } from "./slide-gates.ts";
import { span } from "./span.ts";
import { checkStops, GOAL, isGate, linkIdOf, readStop, readStops, type Stop, writeStops } from "./stops.ts";
import type { Profile, World } from "./world.ts";
import type { WorldLink } from "./world-links.ts";
import { isChosen } from "./world-obstacles.ts";

/** A stretch of a journey within one tile. It ends at the goal, at a link's entry, or where the next tile takes over. */
export interface Leg {
  readonly tile: number;
  /** In local coordinates, from the walker's position. */
  readonly points: Position[];
  /** To be taken at the last point. */
  readonly link: WorldLink | null;
  /** What is left after this leg, as signed 32-bit integers. Empty if the leg ends at the goal. */
  readonly journey: number[];
}

/** How many stops are refined at once. With fewer, ways across open ground bend; more load tiles sooner. */
const STOPS_AHEAD = 4;

/** Sliding a gate can free a bend, which lets the gate slide again. */
const MAX_PULLS = 4;

/** The tiles of this many stops are announced to the tile source. */
const STOPS_EXPECTED = 8;

/** The way through the first few stops: `routes[i]` leads to `stops[i]`. */
interface Way {
  readonly stops: readonly Stop[];
  readonly routes: readonly Route[];
  readonly cost: number;
}

/** The next leg from where the last one ended, or from a link's exit. Null if the way has closed since it was planned. */
export function nextLeg(world: World, profile: Profile, journey: ArrayLike<number>, place: Place): Leg | null {
  const outing = new Outing(world, profile);
  outing.startAt(place);
  return refine(outing, readStops(journey), place).next().value ?? null;
}

/** Whether the next tile can take over at this place already. */
export function canHandOver(world: World, profile: Profile, journey: ArrayLike<number>, place: Place): boolean {
  return journey.length > 0 && isInBounds(world, profile, place, readStop(journey, 0).tile);
}

/** The world x, y of each stop. */
export function journeyWaypoints(world: World, journey: ArrayLike<number>): number[] {
  return readStops(journey).flatMap(({ tile, x, y }) => [x + world.originX(tile), y + world.originY(tile)]);
}

/** Roughly the distance in units that is left after a leg, links included at their length on the map. */
export function journeyLength(world: World, journey: ArrayLike<number>, leg: Pick<Leg, "tile" | "points">): number {
  const { x, y } = leg.points[leg.points.length - 1];
  const points = [x + world.originX(leg.tile), y + world.originY(leg.tile), ...journeyWaypoints(world, journey)];
  let length = 0;
  for (let at = 2; at < points.length; at += 2) {
    length += span(points[at] - points[at - 2], points[at + 1] - points[at - 1]);
  }
  return floorDiv(length, COARSE);
}

export function checkJourney(world: World, journey: ArrayLike<number>): void {
  checkStops(world.tiling, journey);
}

export function* refine(outing: Outing, journey: readonly Stop[], start: Place): Task<Leg | null> {
  const { world, profile } = outing;
  let stops = journey;
  for (let from: Place | null = start; stops.length > 0; ) {
    const { tile } = stops[0];
    from = world.translate(from, tile);
    if (from === null) return null;
    for (const stop of stops.slice(0, STOPS_EXPECTED)) world.atlas.expect(stop.tile);
    const count = countAhead(world, stops);
    const way: Way | null = yield* tautWay(outing, from, stops.slice(0, count));
    if (way === null) return null;
    const { end, passed } = lastPointIn(outing, way, tile);
    const route: Route | null = passed === 0 ? way.routes[0] : yield* outing.route(tile, from, end);
    const last = way.stops[route === null ? 0 : passed];
    const points = [...(route ?? way.routes[0]).points];
    stops = [...way.stops, ...stops.slice(count)].slice(route === null ? 1 : passed + 1);
    if (route !== null && passed > 0 && !isAt(world, end, last)) stops = [last, ...stops];
    else if (!isGate(last)) return endOfWalk(outing, tile, points, last, stops);
    while (points.length > 1 && isInBounds(world, profile, placeOf(tile, points[points.length - 2]), stops[0].tile)) {
      points.pop();
    }
    if (points.length > 1) return { tile, points, link: null, journey: writeStops(stops) };
  }
  return null;
}

function endOfWalk(
  { world, profile }: Outing,
  tile: number,
  points: Position[],
  last: Stop,
  rest: readonly Stop[],
): Leg | null {
  if (last.kind === GOAL) return { tile, points, link: null, journey: [] };
  const link = world.links.get(linkIdOf(last));
  if (link === undefined || !isChosen(profile.sets, link.set) || !isAt(world, link.entry, last)) return null;
  return { tile, points, link, journey: writeStops(rest) };
}

function isAt(world: World, a: Place, b: Place): boolean {
  const isSameX = a.x + world.originX(a.tile) === b.x + world.originX(b.tile);
  if (!isSameX || a.y + world.originY(a.tile) !== b.y + world.originY(b.tile)) return false;
  return world.translate(b, a.tile)?.cell === a.cell;
}

function isInBounds(world: World, profile: Profile, { tile, x, y }: Place, other: number): boolean {
  return isWithin(world.tiling.queryBounds(other, profile.shape), x + world.originX(tile), y + world.originY(tile));
}

/** The exact way through some stops. Routes whose ends have not moved are taken from the `known` way. */
function* follow(outing: Outing, start: Place, stops: readonly Stop[], known: Way | null): Task<Way | null> {
  const routes: Route[] = [];
  for (const [i, stop] of stops.entries()) {
    if (known !== null && stop === known.stops[i] && stops[i - 1] === known.stops[i - 1]) {
      routes.push(known.routes[i]);
      continue;
    }
    const ground = outing.world.core(stop.tile)?.ground;
    const isSound = ground && stop.cell < ground.cellCount && cellContains(ground, stop.cell, stop.x, stop.y);
    const from = isSound ? outing.world.translate(stops[i - 1] ?? start, stop.tile) : null;
    const route = from && (yield* outing.route(stop.tile, from, placeOf(stop.tile, stop)));
    if (route === null) return null;
    routes.push(route);
  }
  return { stops, routes, cost: routes.reduce((sum, { cost }) => sum + cost, 0) };
}

/** The exact way through some stops, of which only the last may be other than a gate, with its gates slid. */
export function* tautWay(outing: Outing, start: Place, given: readonly Stop[]): Task<Way | null> {
  let way = yield* follow(outing, start, given, null);
  for (let pull = 0; way !== null && pull < MAX_PULLS; pull++) {
    const stops = slideGates(outing, way.stops, way.routes);
    const before = way.stops;
    if (stops.every((stop, i) => stop === before[i])) break;
    const next: Way | null = yield* follow(outing, start, stops, way);
    if (next === null || next.cost >= way.cost) break;
    way = next;
  }
  return way;
}

/** How many stops to refine at once: up to the first that is no gate, and two at one corner count as one. */
function countAhead(world: World, stops: readonly Stop[]): number {
  const points = journeyWaypoints(world, writeStops(stops.slice(0, 2 * STOPS_AHEAD)));
  const near = gateSpacing(world.tiling) * COARSE;
  let count = 1;
  for (let left = STOPS_AHEAD - 1; left > 0 && 2 * count < points.length && isGate(stops[count - 1]); count++) {
    const at = 2 * count;
    if (span(points[at] - points[at - 2], points[at + 1] - points[at - 1]) >= near) left--;
  }
  return count;
}

/** The last point up to which a way stays within a tile's bounds, and how many stops come before it. */
function lastPointIn({ world, profile }: Outing, { stops, routes }: Way, tile: number): { end: Place; passed: number } {
  let last: Place = stops[0];
  let passed = 0;
  walk: for (let i = 1; i < stops.length; i++) {
    for (const point of routes[i].points.slice(Math.min(1, routes[i].points.length - 1))) {
      const place = placeOf(stops[i].tile, point);
      if (!isInBounds(world, profile, place, tile)) break walk;
      [last, passed] = [place, i];
    }
  }
  const end = world.translate(last, tile);
  return end === null ? { end: stops[0], passed: 0 } : { end, passed };
}
