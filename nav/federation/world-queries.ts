// Questions about a bare map in world coordinates, the same for a mesh and a federation.

import { isPointFree } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import { checkInteger, checkOptions } from "../math/check.ts";
import { FINE, fineLength, roundDiv } from "../math/integer.ts";
import { MAX_INT32, MIN_INT32 } from "../math/units.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checkShape, type Shape } from "../mesh/shape.ts";
import { type Place, placeOf } from "./atlas.ts";
import { MAX_SEARCH_RANGE } from "./closest-place.ts";
import type { Federation } from "./federation.ts";
import { type Leg, nextLeg } from "./journey.ts";
import { JourneySearch } from "./journey-search.ts";
import { type Profile, World } from "./world.ts";
import type { WorldSpot } from "./world-links.ts";

export interface WorldPosition {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface WorldPath {
  /** An end is bad if it is off the ground or the shape does not fit there. */
  readonly status: "complete" | "unreachable" | "outOfBudget" | "badStart" | "badGoal";
  /** From the start to the goal; empty unless complete. */
  readonly points: WorldPosition[];
  /** The indices of the points from which a link leads to the next. */
  readonly links: number[];
  /** The horizontal distance walked, in units. Links add nothing. */
  readonly length: number;
}

export function worldPosition(world: World, place: Place): WorldPosition {
  const { tile, x, y } = place;
  return { x: x + world.originX(tile), y: y + world.originY(tile), z: world.heightAt(place) };
}

function readSpot(name: string, spot: WorldSpot): WorldSpot {
  checkOptions(name, spot, ["x", "y", "z"]);
  const read = (axis: "x" | "y" | "z"): number => checkInteger(`${name}.${axis}`, spot[axis], MIN_INT32, MAX_INT32);
  return { x: read("x"), y: read("y"), z: spot.z === undefined ? undefined : read("z") };
}

export function inWorld<Result>(
  map: Mesh | Federation,
  shape: Shape,
  ask: (world: World, profile: Profile) => Result,
): Result {
  const world = new World(map);
  try {
    return ask(world, world.profile(checkShape(shape)));
  } finally {
    world.release();
  }
}

function noPath(status: WorldPath["status"]): WorldPath {
  return { status, points: [], links: [], length: 0 };
}

/** The whole way that an agent would walk. `budget` limits the work, counted as a simulation counts it. */
export function findWorldPath(
  map: Mesh | Federation,
  shape: Shape,
  from: WorldSpot,
  to: WorldSpot,
  budget = Number.MAX_SAFE_INTEGER,
): WorldPath {
  const spots = [readSpot("from", from), readSpot("to", to)];
  checkInteger("budget", budget, 0, Number.MAX_SAFE_INTEGER);
  return inWorld(map, shape, (world, profile) => {
    const [start, goal] = spots.map(({ x, y, z }) => {
      const place = world.locate(x, y, z);
      return place && isPointFree(world.area(place.tile, profile).space, place) ? place : null;
    });
    if (start === null || goal === null) return noPath(start === null ? "badStart" : "badGoal");
    return walkJourney(world, profile, start, goal, budget);
  });
}

/** Plans a journey and joins all its legs. */
export function walkJourney(world: World, profile: Profile, start: Place, goal: Place, budget: number): WorldPath {
  const begunAt = meter.work;
  const search = new JourneySearch(world, profile, start, goal);
  const status = search.run(budget);
  search.abandon();
  if (status === "running") return noPath("outOfBudget");
  const points = [worldPosition(world, start)];
  const links: number[] = [];
  let length = 0;
  for (let leg: Leg | null = search.leg; leg !== null; ) {
    const { tile, points: corners, link, journey }: Leg = leg;
    for (let i = 1; i < corners.length; i++) {
      points.push(worldPosition(world, placeOf(tile, corners[i])));
      length += fineLength(corners[i].x - corners[i - 1].x, corners[i].y - corners[i - 1].y);
    }
    if (journey.length === 0) return { status: "complete", points, links, length: roundDiv(length, FINE) };
    if (link !== null) links.push(points.push(worldPosition(world, link.exit)) - 2);
    if (meter.work - begunAt >= budget) return noPath("outOfBudget");
    world.endTick();
    leg = nextLeg(world, profile, journey, link?.exit ?? placeOf(tile, corners[corners.length - 1]));
  }
  return noPath("unreachable");
}

/** The closest position within `range` on both axes at which the shape fits, also from a point off the ground. */
export function findClosestWorldPosition(
  map: Mesh | Federation,
  shape: Shape,
  point: WorldSpot,
  range: number,
): WorldPosition | null {
  const { x, y, z } = readSpot("point", point);
  checkInteger("range", range, 0, MAX_SEARCH_RANGE);
  return inWorld(map, shape, (world, profile) => {
    const place = world.closestFree(profile, x, y, z, range);
    return place && worldPosition(world, place);
  });
}
