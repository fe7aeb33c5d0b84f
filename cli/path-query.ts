// The path that `navstep path` prints, or the reason that there is none.
import type { Place, Profile, World } from "../nav/federation/world.ts";
import { walkJourney, worldPosition } from "../nav/federation/world-queries.ts";
import { MIN_INT32 } from "../nav/math/units.ts";
import type { Shape } from "../nav/mesh/shape.ts";
import type { Point } from "./arguments.ts";
import { boundsOfWorld, fitsAt, formatPoint } from "./places.ts";

/** How far to look for a free point to suggest. */
const HINT_RANGE = 1000;

export interface PathPoint extends Required<Point> {
  /** A link leads here from the point before. */
  readonly byLink?: true;
}

export interface PathAnswer {
  /** Horizontal, to a thousandth of a unit, with links left out. Null if there is no path. */
  readonly length: number | null;
  readonly points: readonly PathPoint[];
  readonly reason?: `${"start" | "goal"}-${"off-ground" | "obstructed"}` | "unreachable";
  readonly message?: string;
}

function failure(reason: PathAnswer["reason"], message: string): PathAnswer {
  return { length: null, points: [], reason, message };
}

function badEnd(world: World, profile: Profile, end: "start" | "goal", point: Point, place: Place | null): PathAnswer {
  const closest = world.closestFree(profile, point.x, point.y, point.z, HINT_RANGE);
  const { minX, minY, maxX, maxY } = boundsOfWorld(world);
  const hint = closest
    ? `the closest free point is ${formatPoint(worldPosition(world, closest))}`
    : `in map units, the map runs from ${minX},${minY} to ${maxX},${maxY}`;
  const fault = place ? "is too near a wall or an obstacle for this radius" : "is not on the ground";
  return failure(`${end}-${place ? "obstructed" : "off-ground"}`, `the ${end} ${formatPoint(point)} ${fault}; ${hint}`);
}

export function queryPath(world: World, shape: Shape, from: Point, to: Point): PathAnswer {
  const profile = world.profile(shape);
  const [start, goal] = [from, to].map(({ x, y, z }) => world.locate(x, y, z));
  if (!start) return badEnd(world, profile, "start", from, start);
  if (!goal) return badEnd(world, profile, "goal", to, goal);
  const way = walkJourney(world, profile, start, goal, Number.MAX_SAFE_INTEGER);
  if (way.status === "complete") {
    const points = way.points.map(
      (point, i): PathPoint => (way.links.includes(i - 1) ? { ...point, byLink: true } : point),
    );
    const steps = points
      .slice(1)
      .map(({ x, y, byLink }, i) => (byLink ? 0 : Math.hypot(x - points[i].x, y - points[i].y)));
    return { length: Number(steps.reduce((sum, step) => sum + step, 0).toFixed(3)), points };
  }
  // With a tile missing, there may be a way that could not be seen.
  for (const fault of profile.graph?.faults.values() ?? []) throw fault;
  if (!fitsAt(world, profile, start)) return badEnd(world, profile, "start", from, start);
  if (!fitsAt(world, profile, goal)) return badEnd(world, profile, "goal", to, goal);
  const ends = [start, goal].map((place) => formatPoint(worldPosition(world, place)));
  const hasLowerFloor = ({ x, y, z }: Point, place: Place): boolean =>
    z === undefined && world.locate(x, y, MIN_INT32)?.cell !== place.cell;
  const hint =
    hasLowerFloor(from, start) || hasLowerFloor(to, goal) ? "; give z to pick a floor below the top one" : "";
  return failure("unreachable", `no way that is wide enough leads from ${ends[0]} to ${ends[1]}${hint}`);
}
