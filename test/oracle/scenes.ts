// Seeded scenes, as plain data that can be shrunk and saved as JSON.
import { Random } from "../../nav/math/random.ts";
import { convexHull, cross, type Point, sidesOf } from "./exact.ts";
import { chance, GROUNDS, type Ground, pick, times } from "./grounds.ts";
import { type Context, Oracle } from "./oracle.ts";
import { heightAt, joinTriangles, locate, placesAt } from "./surface.ts";

/** One state of a collision context, and the queries made in it. A scene changes one context from round to round. */
export interface Round {
  readonly obstacles: readonly {
    /** The same in a later round if the obstacle stays or moves. */
    id: number;
    outline: Point[];
    origin: Point;
    heldBy: "context" | "set" | "preprocessed";
    /** A static obstacle that has no root. */
    everyFloor: boolean;
  }[];
  readonly links: readonly { from: Point; to: Point; penalty: number }[];
  readonly bounds: Context["bounds"];
  readonly queries: readonly { start: Point; goal: Point }[];
}

export interface Scene {
  readonly ground: Ground;
  readonly shape: readonly Point[];
  /** Added to every x and y that navstep is given. */
  readonly offset: Point;
  /** Large maps get the lighter ones. */
  readonly index: "fastest" | "light" | "none";
  readonly rounds: readonly Round[];
}

/** Shrinking has made a scene that means nothing, such as one with a start off the ground. */
export class BadScene extends Error {}

const RANGE = 1_500_000;
const ROUNDS = 3;
const PAIRS_A_ROUND = 4;
export const QUERIES_A_SCENE = ROUNDS * PAIRS_A_ROUND * 2;

/** A convex outline with the origin strictly inside. Most are lopsided: a symmetric one hides a missing reflection. */
function outline(random: Random, reach: number, unit: number): Point[] {
  const out = () => random.between(1, reach) * unit;
  const any = () => random.between(-reach, reach) * unit;
  if (chance(random, 40)) {
    const [xs, ys] = times(2, () => [-out(), out()]);
    return convexHull(xs.flatMap((x) => ys.map((y): Point => [x, y])));
  }
  for (;;) {
    const hull = convexHull(times(random.between(3, 7), (): Point => [any(), any()]));
    if (hull.length > 2 && sidesOf(hull).every(([a, b]) => cross(a, b, [0, 0]) > 0)) return hull;
  }
}

export function extentOf(points: readonly Point[]) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { minX: Math.min(...xs), minY: Math.min(...ys), maxX: Math.max(...xs), maxY: Math.max(...ys) };
}

export function generateScene(kind: keyof typeof GROUNDS, seed: number): Scene {
  const random = new Random(seed);
  const unit = kind === "vast" ? 1 : pick(random, [1, 10, 100, 1000]);
  const ground = GROUNDS[kind](random, unit);
  const isCluttered = chance(random, 15);
  const [shapeReach, obstacleReach] =
    kind === "vast" ? [8191, 8191] : isCluttered ? [1, 2] : [pick(random, [1, 1, 2, 2, 3]), 5];
  // A small shape beside the lattice leaves many ways open; one on the lattice fits its gaps exactly.
  const shape = outline(random, shapeReach, unit > 1 && chance(random, 25) ? unit / 10 : unit);
  const triangles = joinTriangles(ground.triangles);
  const oracle = new Oracle(triangles, shape);
  const { minX, minY, maxX, maxY } = extentOf(ground.triangles.flat());

  const anywhere = (): Point =>
    [minX, minY].map((min, axis) => min + unit * random.between(0, ([maxX, maxY][axis] - min) / unit));
  /** Mostly clear of the walls when `clear`. `choose` is tried first, and gives way to anywhere on the ground. */
  const onGround = (clear: boolean, choose = anywhere): Point => {
    for (let attempt = 0; ; attempt++) {
      const [x, y] = attempt < 10 ? choose() : attempt < 500 ? anywhere() : pick(random, ground.triangles.flat());
      const places = placesAt(triangles, [x, y]);
      if (places.length === 0) continue;
      const point: Point = [x, y, Math.round(heightAt(pick(random, places)))];
      const place = locate(triangles, point);
      if (place && (!clear || attempt > 60 || !oracle.pointCollides(place))) return point;
    }
  };
  /** Where the shape touches one of the points with one of its own corners. */
  const touching = (points: readonly Point[]) => (): Point => {
    const [[x, y], [dx, dy]] = [pick(random, points), pick(random, shape)];
    return [x - dx, y - dy];
  };

  let obstacles: Round["obstacles"] = [];
  const rounds = times(ROUNDS, (index): Round => {
    const added = times(index === 0 ? 0 : pick(random, isCluttered ? [12, 24] : [1, 2, 4, 8]), (i) => ({
      id: 100 * index + i,
      everyFloor: chance(random, 10),
      outline: outline(random, kind === "vast" ? obstacleReach : random.between(1, obstacleReach), unit),
      // On vast ground an obstacle only matters beside a wall's corner, where paths turn.
      origin: onGround(false, kind === "vast" ? touching(ground.triangles.flat()) : anywhere),
      heldBy: pick(random, ["context", "context", "set", "preprocessed"] as const),
    }));
    const kept = obstacles.filter(() => chance(random, 70));
    const moved = kept.map((each) =>
      each.everyFloor || chance(random, 70) ? each : { ...each, origin: onGround(false) },
    );
    obstacles = [...moved, ...added];
    const corners = obstacles.flatMap(({ outline, origin }) =>
      outline.map(([x, y]): Point => [origin[0] + x, origin[1] + y]),
    );
    const end = () => {
      const ways = [
        anywhere,
        anywhere,
        touching(ground.triangles.flat()),
        corners.length ? touching(corners) : anywhere,
      ];
      return onGround(chance(random, 95), pick(random, ways));
    };
    const links = times(chance(random, 30) ? random.between(1, 4) : 0, () => ({
      from: end(),
      to: end(),
      penalty: pick(random, [0, 1, ground.size, 3 * ground.size]),
    }));
    const pairs = times(PAIRS_A_ROUND, () => [end(), end()]);
    const bounds = chance(random, 20) ? extentOf([...pairs.slice(1).flat(), anywhere()]) : null;
    const queries = pairs.flatMap(([a, b]) => [
      { start: a, goal: b },
      { start: b, goal: a },
    ]);
    return { obstacles, links, bounds, queries };
  });

  const shift = (min: number, max: number) => pick(random, [RANGE - max, -RANGE - min]);
  const offset: Point = kind === "vast" || chance(random, 40) ? [shift(minX, maxX), shift(minY, maxY)] : [0, 0];
  return { ground, shape, offset, index: pick(random, ["fastest", "fastest", "light", "none"]), rounds };
}
