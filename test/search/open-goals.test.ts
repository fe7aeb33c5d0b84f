// Paths with no fixed goal, against a search to every point of the lattice.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isPointFree } from "../../nav/collision/space.ts";
import { meter } from "../../nav/collision/work.ts";
import { findRoute } from "../../nav/search/path-search.ts";
import { PreparedShape } from "../../nav/search/prepared-shape.ts";
import { findRouteAway } from "../../nav/search/route-away.ts";
import { findRouteToClosest } from "../../nav/search/route-to-closest.ts";
import { among, at, box, gridGround, randomScene, square, unitsOf } from "./scenes.ts";

const SEEDS = Number(process.env.NAVSTEP_SEEDS ?? 25);
const TOLERANCE = 4;
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function* scenes() {
  for (let seed = 0; seed < SEEDS; seed++) {
    const scene = randomScene(seed, { tiles: 6, step: 3, obstacleCount: 4 });
    const { ground, shape, obstacles, links, free } = scene;
    const bounds = seed % 4 === 0 ? { minX: 5, minY: 9, maxX: 60, maxY: 66 } : null;
    const prepared = new PreparedShape(ground, shape);
    const surroundings = among(obstacles, { links: links.slice(0, 2), bounds });
    const start = free();
    if (!findRoute(prepared, surroundings, start, start)) continue;
    const routes = Array.from({ length: 73 * 73 }, (_, i) => at(ground, i % 73, Math.floor(i / 73)))
      .filter((goal) => goal.cell !== undefined && isPointFree(prepared.space, goal))
      .flatMap((goal) => findRoute(prepared, surroundings, start, goal) ?? []);
    yield { ...scene, seed, prepared, surroundings, start, routes };
  }
}

test("the closest reachable point, and the nearest way out of a circle", () => {
  const seen = { cutOff: 0, away: 0, trapped: 0 };
  for (const { seed, random, free, prepared, surroundings, start, routes } of scenes()) {
    for (let query = 0; query < 8; query++) {
      const goal = free();
      const least = Math.min(...routes.map(({ points }) => apart(points.at(-1), goal)));
      const closest = findRouteToClosest(prepared, surroundings, start, goal);
      const gap = apart(closest.points.at(-1), goal);
      assert.ok(
        gap >= least && gap <= (least && least + TOLERANCE),
        `seed ${seed}: ${gap} from the goal, not ${least}`,
      );
      if (least > 0) seen.cutOff++;

      const centre = query % 2 ? start : { x: start.x + random.between(-9, 9), y: start.y + random.between(-9, 9) };
      const distance = random.between(1, 60);
      const outside = routes.filter(({ points }) => apart(points.at(-1), centre) >= distance);
      const away = findRouteAway(prepared, surroundings, start, centre, distance);
      assert.is(away === null, outside.length === 0, `seed ${seed}, query ${query}`);
      seen[away ? "away" : "trapped"]++;
      if (away === null) continue;
      assert.ok(apart(away.points.at(-1), centre) >= distance);
      const shortest = Math.min(...outside.map(unitsOf));
      assert.ok(unitsOf(away) <= shortest + TOLERANCE, `seed ${seed}: walks ${unitsOf(away)}, not ${shortest}`);
    }
  }
  assert.ok(
    Object.values(seen).every((count) => count > 5),
    JSON.stringify(seen),
  );
});

test("behind a shut gate, the closest point costs a few failed searches and not one for each spot tried", () => {
  const ground = gridGround(49, 49, 100, (x, y) => (x % 3 === 1 && y % 3 === 1) || (x === 24 && y !== 24));
  const prepared = new PreparedShape(ground, square(10));
  const query = [prepared, among([box(2400, 2350, 2500, 2550)]), at(ground, 300, 300), at(ground, 4500, 1200)];
  const workOf = (find) => {
    const before = meter.work;
    return { route: find(...query), work: meter.work - before };
  };
  const [failed, closest] = [workOf(findRoute), workOf(findRouteToClosest)];
  assert.equal([failed.route, closest.route.points.at(-1)], [null, at(ground, 2390, 1200)]);
  assert.ok(closest.work < 30 * failed.work, `${closest.work} against ${failed.work}`);
});

test.run();
