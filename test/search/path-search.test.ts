import { test } from "uvu";
import * as assert from "uvu/assert";
import { Obstacle } from "../../nav/collision/obstacle.ts";
import { ignoring, isLineFree, obstaclesAt } from "../../nav/collision/space.ts";
import { distanceTable } from "../../nav/search/distance-table.ts";
import { findRoute, PathSearch } from "../../nav/search/path-search.ts";
import { INDEX_CHOICES, PreparedShape } from "../../nav/search/prepared-shape.ts";
import { BARE } from "../../nav/search/route.ts";
import { FAR } from "../../nav/search/taut-tree.ts";
import { among, at, box, gridGround, randomScene, square, unitsOf } from "./scenes.ts";

const SEEDS = Number(process.env.NAVSTEP_SEEDS ?? 60);

function finished(prepared, surroundings, start, goal) {
  const search = new PathSearch(prepared, surroundings, start, goal);
  search.run(Number.MAX_SAFE_INTEGER);
  return search;
}

function assertWalkable(prepared, surroundings, { points, crossings }) {
  const all = prepared.spaceAmong(surroundings);
  const space = ignoring(all, obstaclesAt(all, points[0]));
  for (let i = 1; i < points.length; i++) {
    const link = crossings.find(({ index }) => index === i - 1)?.link;
    if (link) assert.equal([points[i - 1], points[i]], [link.entry, link.exit]);
    else assert.ok(isLineFree(space, points[i - 1], points[i]), `segment ${i} is free`);
  }
}

test("every index finds paths of one length, whether the obstacles are fixed or not", () => {
  let found = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { ground, shape, obstacles, links, free } = randomScene(seed);
    const ways = INDEX_CHOICES.flatMap((index) =>
      [0, 5, 10].map((fixed) => [
        new PreparedShape(ground, shape, obstacles.slice(0, fixed), index),
        among(obstacles.slice(fixed), { links }),
      ]),
    );
    for (let query = 0; query < 12; query++) {
      const [start, goal] = [free(), free()];
      const routes = ways.map(([prepared, surroundings]) => findRoute(prepared, surroundings, start, goal));
      routes.forEach((route, way) => {
        const where = `seed ${seed}, query ${query}, way ${way}`;
        assert.is(route === null, routes[0] === null, where);
        if (route === null) return;
        assert.ok(Math.abs(unitsOf(route) - unitsOf(routes[0])) < 0.05, where);
        assertWalkable(...ways[way], route);
      });
      if (routes[0]?.points.length > 2) found++;
    }
  }
  assert.ok(found > SEEDS, `only ${found} paths had a bend`);
});

test("path and work depend on no cache, slicing or order of insertion", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { ground, shape, obstacles, links, free } = randomScene(seed, { obstacleCount: 25 });
    if (seed % 2 === 0) obstacles.push(...obstacles.map(({ parts, root }) => new Obstacle(parts, root, "a twin")));
    const index = INDEX_CHOICES[seed % 3];
    const warm = new PreparedShape(ground, shape, [], index);
    warm.prepare();
    const shuffled = among(obstacles.toReversed(), { links: links.toReversed() });
    for (let query = 0; query < 4; query++) {
      const [start, goal] = [free(), free()];
      const cold = finished(new PreparedShape(ground, shape, [], index), among(obstacles, { links }), start, goal);
      finished(warm, shuffled, goal, start);
      const sliced = new PathSearch(warm, shuffled, start, goal);
      while (sliced.run(97) === "running") {
        const replayed = new PathSearch(warm, shuffled, start, goal);
        replayed.run(sliced.work);
        assert.equal([replayed.work, replayed.bestSoFar()], [sliced.work, sliced.bestSoFar()]);
        replayed.abandon();
      }
      assert.equal([sliced.status, sliced.work, sliced.route], [cold.status, cold.work, cold.route]);
    }
  }
});

test("a region holds exactly the positions that a path reaches", () => {
  const outcomes = new Set();
  for (let seed = 0; seed < SEEDS; seed++) {
    const { ground, shape, obstacles, free } = randomScene(seed);
    const prepared = new PreparedShape(ground, shape, obstacles);
    for (let query = 0; query < 12; query++) {
      const [start, goal] = [free(), free()];
      const region = prepared.regionAt(start);
      if (region === null) continue;
      assert.ok(region.contains(start));
      assert.is(region.contains(goal), findRoute(prepared, BARE, start, goal) !== null);
      outcomes.add(region.contains(goal));
    }
  }
  assert.is(outcomes.size, 2);
});

test("a table of distances holds the lengths of the paths between its points", () => {
  const bounds = { minX: 30, minY: 20, maxX: 450, maxY: 430 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const { ground, shape, obstacles, free } = randomScene(seed, { obstacleCount: 3 });
    const prepared = new PreparedShape(ground, shape, obstacles, INDEX_CHOICES[seed % 3]);
    const lengthOf = (from, to) => findRoute(prepared, { ...BARE, bounds }, from, to)?.cost ?? FAR;
    const points = Array.from({ length: 12 }, free).filter((point) => lengthOf(point, point) === 0);
    distanceTable(prepared, bounds, points).forEach((lengths, row) => {
      assert.is(lengths.length, row);
      assert.ok(
        lengths.every((length, column) => Math.abs(length - lengthOf(points[row], points[column])) < 100),
        `seed ${seed}`,
      );
    });
  }
});

const pillars = (x, y) => x % 3 === 1 && y % 3 === 1;

test("a goal in another static region fails without a search", () => {
  const ground = gridGround(45, 45, 100, (x, y) => pillars(x, y) || (x === 23 && y !== 23));
  for (const index of INDEX_CHOICES) {
    const prepared = new PreparedShape(ground, square(51), [], index);
    const search = new PathSearch(prepared, BARE, at(ground, 300, 300), at(ground, 4200, 4200));
    assert.is(search.run(1), "unreachable");
  }
});

test("a goal or a start that obstacles wall in costs little, however large the map", () => {
  const ring = [box(210, 210, 390, 220), box(210, 380, 390, 390), box(210, 210, 220, 390), box(380, 210, 390, 390)];
  const [small, large] = [15, 45].map((side) => {
    const ground = gridGround(side, side, 100, pillars);
    const prepared = new PreparedShape(ground, square(10));
    const [inside, outside] = [at(ground, 300, 300), at(ground, 1200, 900)];
    const searches = [
      finished(prepared, among(ring), outside, inside),
      finished(prepared, among(ring), inside, outside),
    ];
    assert.equal(
      searches.map(({ status }) => status),
      ["unreachable", "unreachable"],
    );
    return searches[0].work + searches[1].work;
  });
  assert.ok(large < 9 * small, `work grew from ${small} to ${large} on a map of nine times the area`);
});

test("a row of crates is passed like one wall", () => {
  const ground = gridGround(1, 1, 30_000);
  const prepared = new PreparedShape(ground, square(30));
  const crates = Array.from({ length: 200 }, (_, i) => box(5000 + 100 * i, 10_000, 5100 + 100 * i, 10_100));
  const [start, goal] = [at(ground, 14_000, 9000), at(ground, 14_000, 11_000)];
  const route = findRoute(prepared, among(crates), start, goal);
  assert.is(route.points.length, 4);
  assert.equal(route, findRoute(prepared, among([box(5000, 10_000, 25_000, 10_100)]), start, goal));
});

test("hundreds of fixed obstacles on open ground are not folded in, and still block", () => {
  const ground = gridGround(1, 1, 30_000);
  const crates = Array.from({ length: 400 }, (_, i) => [
    1000 + 1300 * (i % 20),
    1000 + 1300 * Math.floor(i / 20) + 30 * (i % 20),
  ]).map(([x, y]) => box(x, y, x + 700, y + 700));
  const [few, many] = [40, 400].map((count) => new PreparedShape(ground, square(30), crates.slice(0, count)));
  assert.equal([few.folds, many.folds], [true, false]);
  const ends = [at(ground, 500, 600), at(ground, 29_000, 20_000)];
  const route = findRoute(many, BARE, ...ends);
  assert.ok(route.points.length > 2);
  assert.equal(route, findRoute(new PreparedShape(ground, square(30)), among(crates), ...ends));
  assert.is(many.parts.graph, undefined);
});

test("links far from the way cost a search next to nothing", () => {
  const ground = gridGround(45, 45, 100, (x, y) => x === 22 && y < 8);
  const links = Array.from({ length: 200 }, (_, i) => ({
    entry: at(ground, 300 * (1 + (i % 14)), 3000 + 3 * i),
    exit: at(ground, 300 * (1 + (i % 14)), 3300 + 3 * i),
    penalty: 400,
  }));
  const search = new PathSearch(
    new PreparedShape(ground, square(10)),
    { ...BARE, links },
    at(ground, 50, 150),
    at(ground, 3950, 450),
  );
  assert.is(search.run(1), "found");
});

test("a map with too many lines of sight gets no graph, and is still searched exactly", () => {
  const ground = gridGround(400, 400, 100, (x, y) => x % 4 === 1 && y % 4 === 1);
  const prepared = new PreparedShape(ground, square(10));
  const route = findRoute(prepared, BARE, at(ground, 50, 150), at(ground, 39_950, 150));
  assert.is(prepared.graph, null);
  assert.is(Math.round(unitsOf(route)), Math.round(Math.hypot(40, 60) + 39_720 + Math.hypot(140, 60)));
});

test.run();
