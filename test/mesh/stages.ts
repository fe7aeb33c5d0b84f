// Meshes for tests of the public calls: seeded ones small enough to try every lattice point, and a few by hand.
import * as assert from "uvu/assert";
import { cellsAt } from "../../nav/ground/locate.ts";
import { buildMeshAroundObstructionBoundaries, buildMeshFromTriangles, NavError, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { quad, soupOf } from "../build/soups.ts";
import { convexHull, cross, sidesOf } from "../oracle/exact.ts";
import { chance, GROUNDS, pick, times } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";

/** Multiplies the number of seeds in the property tests. */
export const SCALE = Number(process.env.NAVSTEP_TEST_SCALE ?? 1);

export const room = (width, height, ...holes) =>
  buildMeshAroundObstructionBoundaries([box(0, 0, width, height), ...holes]);
export const at = (mesh, x, y, z = 0) => mesh.positionNear3DPoint(x, y, z, 0, 100);
export const xy = ({ x, y }) => [x, y];
export const route = (path) => path.points.map(xy);
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const lengthOf = ({ points }) => points.slice(1).reduce((sum, point, i) => sum + distance(points[i], point), 0);

export function refuses(call, code) {
  assert.throws(call, (error) => error instanceof NavError && error.code === code, `${call} should throw ${code}`);
}

export function contextOf(mesh, ...agents) {
  const context = mesh.newContext();
  for (const agent of agents) context.addAgent(agent);
  return context;
}

/** Floors at 0 and 300 over x 0 to 2000, y 0 to 1000, in sections 0 and 1, and at their far end a ramp in section 2. */
export function twoStoreys() {
  const floor = (z) => [quad(0, 0, 2000, 500, z), quad(0, 500, 2000, 1000, z)];
  const ramp = [quad(2000, 0, 3000, 500, 0, 150), quad(2000, 500, 3000, 1000, 300, 150)];
  const landing = [quad(3000, 0, 3500, 500, 150), quad(3000, 500, 3500, 1000, 150)];
  const sections = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2];
  const soup = soupOf(...floor(0), ...floor(300), ...ramp, ...landing);
  return buildMeshFromTriangles(
    { ...soup, sections, surfaces: sections.map((section) => 10 + section) },
    { stepHeight: 0 },
  );
}

function lopsided(random, reach) {
  for (;;) {
    const hull = convexHull(times(random.between(3, 7), () => times(2, () => random.between(-reach, reach))));
    if (hull.length > 2 && sidesOf(hull).every(([a, b]) => cross(a, b, [0, 0]) > 0)) return Shape.polygon(hull.flat());
  }
}

/** A seeded ground, on one floor or several, with a lopsided shape and convex, concave and all-floor obstacles. */
export function stage(seed, unit = 4) {
  const random = new Random(seed);
  const kind = pick(random, ["tiles", "slanted", "storeys"]);
  const { triangles } = GROUNDS[kind](random, unit);
  const shift = chance(random, 25) ? 1_500_000 - 100 * unit : 0;
  const vertices = triangles.flat().flatMap(([x, y, z]) => [x + shift, y - shift, z]);
  const mesh = buildMeshFromTriangles({ vertices, indices: times(vertices.length / 3, (i) => i) });
  const shape = chance(random, 25) ? Shape.square(unit) : lopsided(random, random.between(1, unit));
  const anywhere = () => mesh.generateRandomPosition(random.uint32());
  const context = mesh.newContext();
  const obstacles = times(random.below(7), () => {
    const root = anywhere();
    if (chance(random, 50)) return mesh.placeAgent(lopsided(random, 3 * unit), root);
    const [size, arm, sign] = [random.between(4, 8) * unit, random.between(1, unit), pick(random, [-1, 1])];
    const cup = [0, 0, size, 0, size, size, size - arm, size, size - arm, arm, arm, arm, arm, size, 0, size];
    const points = cup.map((value, i) => sign * value + (i % 2 ? root.y : root.x));
    return chance(random, 70) ? mesh.placeLargeStaticObstacle(points, root) : mesh.placeLargeStatic2DObstacle(points);
  });
  for (const obstacle of obstacles) context.addAgent(obstacle);
  /** Null if many tries find none. */
  const free = (among = context) => {
    for (let tries = 0; tries < 50; tries++) {
      const position = anywhere();
      if (!mesh.testPointCollision(shape, position, among)) return position;
    }
    return null;
  };
  return { random, kind, mesh, shape, context, obstacles, anywhere, free };
}

/** Every position in a rectangle, on every floor, by x and then y. */
export function positionsIn(mesh, { minX, minY, maxX, maxY }, step = 1) {
  const all = [];
  for (let x = minX; x <= maxX; x += step) {
    for (let y = minY; y <= maxY; y += step)
      for (const cell of cellsAt(mesh.core.ground, x, y)) all.push({ x, y, cell });
  }
  return all;
}

/** Walks to the end, checking that each position and what is left of the path stay free. Returns the positions. */
export function walk(agent, path, speed, context = null) {
  const trail = [agent.position];
  const allowed = Math.ceil((lengthOf(path) * 256 + path.points.length) / speed) + 2 * path.getLinks().length;
  while (path.points.length > 1) {
    assert.ok(trail.length <= allowed, "it takes no longer than its length");
    assert.is(agent.advanceAlongPath(path, speed, context).collision, null);
    assert.equal(path.points[0], { ...agent.position });
    trail.push(agent.position);
  }
  return trail;
}
