import { isPointFree } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import { NO_CELL } from "../ground/ground.ts";
import { traceLine } from "../ground/trace.ts";
import { intersection, isWithin } from "../math/bounds.ts";
import type { Route } from "../search/route.ts";
import type { Place } from "./atlas.ts";
import { GATE_HIGH, GATE_LOW, GATE_SIZE, seamsOf, tileBefore } from "./coarse-graph.ts";
import { type Axis, along } from "./crossings.ts";
import type { Outing } from "./outing.ts";
import { isGate, type Stop } from "./stops.ts";
import { type Knot, straighten } from "./straighten.ts";
import { unlessTileFault } from "./tile-fault.ts";

const WORK_PER_KNOT = 20;

/** The stops of a way, with its gates where they would make it taut. One that does not move is the same object. */
export function slideGates(outing: Outing, stops: readonly Stop[], routes: readonly Route[]): Stop[] {
  const slid = pulledTaut(outing, stops, routes);
  for (let i = 0; i + 2 < stops.length; i++) {
    const isRoundCorner = stops[i].kind + stops[i + 1].kind === 1 && routes[i + 1].points.length <= 2;
    const pair = isRoundCorner ? unlessTileFault(() => otherSideOfCorner(outing, slid, i)) : null;
    if (pair !== null) return pulledTaut(outing, [...stops.slice(0, i), ...pair, ...stops.slice(i + 2)], routes, stops);
  }
  return slid;
}

/** The routes lie in the tiles of `routed`. */
function pulledTaut(outing: Outing, stops: readonly Stop[], routes: readonly Route[], routed = stops): Stop[] {
  const { world } = outing;
  const knots: Knot[] = [];
  const gates = stops.map(({ tile, x, y, kind, low, high }, i) => {
    for (const bend of routes[i].points.slice(i === 0 ? 0 : 1, Math.max(1, routes[i].points.length - 1))) {
      knots.push({ x: bend.x + world.originX(routed[i].tile), y: bend.y + world.originY(routed[i].tile), slide: null });
    }
    const origin = kind === 0 ? world.originY(tile) : world.originX(tile);
    const slide = isGate(stops[i]) ? { axis: kind as Axis, low: origin + low, high: origin + high } : null;
    const gate = { x: x + world.originX(tile), y: y + world.originY(tile), slide };
    knots.push(gate);
    return gate;
  });
  straighten(knots);
  meter.work += WORK_PER_KNOT * knots.length;
  return stops.map((stop, i) => {
    const x = gates[i].x - world.originX(stop.tile);
    const y = gates[i].y - world.originY(stop.tile);
    if (x === stop.x && y === stop.y) return stop;
    const space = outing.space(stop.tile);
    const cell = traceLine(space.ground, stop.cell, stop.x, stop.y, x, y);
    return cell !== NO_CELL && isPointFree(space, { x, y, cell }) ? { ...stop, x, y, cell } : stop;
  });
}

//   B │ D      A way from A to D by B with a gate that has slid past the corner would be straighter by C.
//   ──┼──      Both gates then start afresh from the corner.
//   A │ C
function otherSideOfCorner(outing: Outing, stops: readonly Stop[], first: number): Stop[] | null {
  const { world } = outing;
  const gate = stops[first];
  const [a, b, d] = [gate.tile, stops[first + 1].tile, stops[first + 2].tile];
  const c = a + d - b;
  const hasPassed = ({ tile, x, y }: Stop): boolean => !isWithin(world.area(tile, outing.profile).handled, x, y);
  if (!hasPassed(gate) && !hasPassed(stops[first + 1])) return null;
  const { tiling } = world;
  const { minX: x, minY: y } = tiling.toLocal(a, intersection(tiling.handled(a), tiling.handled(d)));
  const cell = traceLine(world.area(a, outing.profile).ground, gate.cell, gate.x, gate.y, x, y);
  const inC = cell === NO_CELL ? null : world.translate({ tile: a, x, y, cell }, c);
  const one = inC && gateAt(outing, { tile: a, x, y, cell }, c);
  const other = inC && gateAt(outing, inC, d);
  return one && other && [one, other];
}

/** A gate towards the next tile at a place on their seam, if the coarse graph has a free stretch there. */
function gateAt({ world, profile }: Outing, place: Place, next: number): Stop | null {
  const { graph } = profile;
  const { tiling } = world;
  const { tile, x, y, cell } = place;
  const seam = seamsOf(tiling, tile).find((one) => one >> 1 === next || tileBefore(tiling, one) === next);
  if (graph === null || seam === undefined) return null;
  const kind = (seam & 1) as Axis;
  const origin = kind === 0 ? world.originY(tile) : world.originX(tile);
  for (let gate = graph.firstGate[seam]; gate < graph.firstGate[seam + 1]; gate++) {
    const low = graph.gates[GATE_SIZE * gate + GATE_LOW] - origin;
    const high = graph.gates[GATE_SIZE * gate + GATE_HIGH] - origin;
    if (along(kind, place) < low || along(kind, place) > high) continue;
    const from = graph.positionOf(gate, tile);
    const { ground } = world.area(tile, profile);
    if (traceLine(ground, from.cell, from.x, from.y, x, y) === cell) return { ...place, kind, low, high };
  }
  return null;
}
