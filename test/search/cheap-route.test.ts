import { test } from "uvu";
import * as assert from "uvu/assert";
import { triangleFaces } from "../../nav/build/triangle-faces.ts";
import { ignoring, isLineFree, obstaclesAt } from "../../nav/collision/space.ts";
import { createGround } from "../../nav/ground/create-ground.ts";
import { FINE } from "../../nav/math/integer.ts";
import { findCheapRoute } from "../../nav/search/cheap-route.ts";
import { costOfLine, layersOf, surfaceObstacles } from "../../nav/search/costs.ts";
import { findRoute } from "../../nav/search/path-search.ts";
import { PreparedShape } from "../../nav/search/prepared-shape.ts";
import { BARE } from "../../nav/search/route.ts";
import { among, at, box, gridGround, indexOf, randomScene, square, unitsOf } from "./scenes.ts";

const soft = (obstacles, surfaces = []) => ({
  softObstacles: [indexOf(obstacles)],
  extraCostOf: ({ owner }) => owner ?? 150,
  surfaces: new Map(surfaces),
});

/** 20 × 20 squares of 500 units. */
function painted(surfaceAt) {
  const vertices = Array.from({ length: 21 * 21 }, (_, i) => [500 * (i % 21), 500 * Math.floor(i / 21), 0]).flat();
  const [indices, surfaces] = [[], []];
  for (let i = 0; i < 400; i++) {
    const [x, y] = [i % 20, Math.floor(i / 20)];
    const first = 21 * y + x;
    indices.push(first, first + 1, first + 22, first, first + 22, first + 21);
    surfaces.push(surfaceAt(x, y), surfaceAt(x, y));
  }
  return createGround(triangleFaces({ vertices, indices, surfaces }));
}

const near = (actual, expected, share) =>
  assert.ok(Math.abs(actual / expected - 1) <= share, `${actual} is not within ${share} of ${expected}`);

test("a line pays the highest cost that applies to each stretch", () => {
  const ground = gridGround(1, 1, 2000);
  const { space } = new PreparedShape(ground, square(10));
  const layers = layersOf(space, soft([box(110, 0, 490, 900, 100), box(310, 0, 690, 900, 300)]));
  assert.is(costOfLine(layers, at(ground, 50, 500), at(ground, 1050, 500)) / FINE, 1000 + 200 + 3 * 400);
  assert.is(costOfLine(layers, at(ground, 50, 910), at(ground, 1050, 910)) / FINE, 1000);
});

test("a dear patch is skirted and a cheap one is crossed", () => {
  const ground = gridGround(1, 1, 10_000);
  const prepared = new PreparedShape(ground, square(10));
  const [start, goal] = [at(ground, 1000, 5000), at(ground, 9000, 5000)];
  const patch = (extraCost) => box(4000, 3000, 6000, 8000, extraCost);
  const skirting = findCheapRoute(prepared, BARE, soft([patch(500)]), start, goal);
  near(unitsOf(skirting), unitsOf(findRoute(prepared, among([patch(0)]), start, goal)), 0.0005);
  assert.equal(findCheapRoute(prepared, BARE, soft([patch(10)]), start, goal).points, [start, goal]);
});

test("a band of mud is crossed as Snell's law says", () => {
  const ground = painted((x) => Number(x >= 8 && x < 12));
  const route = findCheapRoute(
    new PreparedShape(ground, square(10)),
    BARE,
    soft([], [[1, 200]]),
    at(ground, 1000, 1000),
    at(ground, 9000, 9000),
  );
  const costs = Array.from({ length: 4000 }, (_, rise) => 3 * Math.hypot(2000, rise) + Math.hypot(6000, 8000 - rise));
  near(unitsOf(route), Math.min(...costs), 0.003);
});

test("a river is crossed at the ford, and only there if it is impassable", () => {
  const ground = painted((x, y) => Number(x >= 8 && x < 12 && y !== 15));
  const prepared = new PreparedShape(ground, square(50));
  const [start, goal] = [at(ground, 1000, 1000), at(ground, 9000, 1000)];
  near(
    unitsOf(findCheapRoute(prepared, BARE, soft([], [[1, 900]]), start, goal)),
    2000 + 2 * Math.hypot(3000, 6500),
    0.002,
  );
  const dry = findRoute(prepared, { ...BARE, obstacles: [surfaceObstacles(ground, 1)] }, start, goal);
  assert.equal(
    dry.points.map(({ x, y }) => [x, y]),
    [
      [1000, 1000],
      [3950, 7550],
      [6050, 7550],
      [9000, 1000],
    ],
  );
});

test("on seeded scenes the path is free, and costs no more than ignoring or avoiding all that is soft", () => {
  let improved = 0;
  for (let seed = 0; seed < 40; seed++) {
    const { ground, shape, obstacles, links, free } = randomScene(seed, { obstacleCount: 16 });
    const prepared = new PreparedShape(ground, shape);
    const surroundings = among(obstacles.slice(0, 4), { links: links.slice(0, 2) });
    const costs = soft(obstacles.slice(4));
    const all = prepared.spaceAmong(surroundings);
    const walks = ({ points, crossings }) =>
      points.slice(1).flatMap((to, i) => (crossings.some(({ index }) => index === i) ? [] : [[points[i], to]]));
    const price = (route) =>
      walks(route).reduce((sum, line) => sum + costOfLine(layersOf(all, costs), ...line), 0) +
      route.crossings.reduce((sum, { link }) => sum + link.penalty * FINE, 0);
    for (let query = 0; query < 5; query++) {
      const [start, goal] = [free(), free()];
      const cheap = findCheapRoute(prepared, surroundings, costs, start, goal);
      const shortest = findRoute(prepared, surroundings, start, goal);
      assert.is(cheap === null, shortest === null);
      if (cheap === null) continue;
      assert.equal([cheap.points[0], cheap.points.at(-1), cheap.cost], [start, goal, price(cheap)]);
      for (const line of walks(cheap)) assert.ok(isLineFree(ignoring(all, obstaclesAt(all, start)), ...line));
      assert.ok(cheap.cost <= price(shortest));
      const avoiding = findRoute(prepared, among(obstacles, { links: surroundings.links }), start, goal);
      if (avoiding) assert.ok(cheap.cost <= 1.02 * price(avoiding), `seed ${seed}: ${cheap.cost / price(avoiding)}`);
      if (cheap.cost < price(shortest)) improved++;
    }
  }
  assert.ok(improved > 20, `only ${improved} paths improved on the shortest`);
});

test.run();
