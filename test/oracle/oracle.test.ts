// The oracle itself, against answers that can be worked out on paper or were published.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readGrid, readOptimalLengths } from "../../loadtest/bench/grids.ts";
import { corpus } from "../support/needs.ts";
import { square } from "./grounds.ts";
import { Oracle } from "./oracle.ts";
import { joinTriangles, locate } from "./surface.ts";

const box = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];
const centred = (half) => box(-half, -half, half, half);
const plan = (rows, z = 0) =>
  rows.flatMap((row, y) => [...row].flatMap((mark, x) => (mark === "." ? square(x, y, 10, () => z) : [])));

function stage(triangles, shape) {
  const ground = joinTriangles(triangles);
  const oracle = new Oracle(ground, shape);
  const at = (x, y, z = 0) => locate(ground, [x, y, z]);
  const cost = (start, goal, context = {}) => oracle.shortestPath(start, goal, { obstacles: [], ...context })?.cost;
  return { oracle, at, cost };
}
const near = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-9, `${actual} is not ${expected}`);

test("a corridor exactly as wide as the shape is open, and one unit narrower is shut", () => {
  const rooms = plan(["..#..", ".....", "..#.."].flatMap((row, y) => (y === 1 ? [row] : [row, row])));
  const exact = stage(rooms, centred(5));
  near(exact.cost(exact.at(10, 10), exact.at(40, 10)), 20 + 2 * Math.hypot(5, 15));
  const wide = stage(rooms, box(-5, -5, 5, 6));
  assert.is(wide.cost(wide.at(10, 10), wide.at(40, 10)), undefined);
});

test("a lopsided shape is kept off each wall by its own reach that way", () => {
  const { oracle, at } = stage(plan(["."]), box(-1, -2, 3, 4));
  const free = (x, y) => !oracle.pointCollides(at(x, y));
  assert.equal(
    [free(1, 2), free(7, 6), free(0, 2), free(1, 1), free(8, 6), free(7, 7)],
    [true, true, false, false, false, false],
  );
});

test("an obstacle is walked round, can be left, and holds no goal", () => {
  const { oracle, at, cost } = stage(plan(["...", "...", "..."]), centred(1));
  const obstacles = [oracle.obstacle(centred(2), at(15, 15))];
  near(cost(at(8, 15), at(22, 15), { obstacles }), 5 + 6 + 5);
  near(cost(at(13, 15), at(22, 15), { obstacles }), 9);
  assert.is(cost(at(22, 15), at(13, 15), { obstacles }), undefined);
  assert.ok(oracle.lineCollides(at(13, 15), at(22, 15), obstacles));
  assert.is(cost(at(8, 15), at(22, 15), { obstacles, bounds: { minX: 0, minY: 13, maxX: 30, maxY: 17 } }), undefined);
  near(cost(at(8, 15), at(22, 15), { obstacles, bounds: { minX: 0, minY: 13, maxX: 30, maxY: 18 } }), 16);
});

test("an obstacle reaches the far side of a wall only round its end", () => {
  const { oracle, at } = stage(plan([".#.", ".#.", ".#.", "..."]), centred(1));
  assert.not(oracle.pointCollides(at(23, 5), [oracle.obstacle(box(-2, -2, 20, 2), at(5, 5))]));
  assert.not(oracle.pointCollides(at(23, 5), [oracle.obstacle(box(-2, -2, 20, 24), at(5, 5))]));
  assert.ok(oracle.pointCollides(at(23, 5), [oracle.obstacle(box(-2, -2, 20, 25), at(5, 5))]));
});

test("a link is one-way, costs its penalty, and needs both ends free", () => {
  const { oracle, at, cost } = stage(plan(["..#.."]), centred(1));
  const links = [{ from: at(15, 5), to: at(35, 5), penalty: 3 }];
  near(cost(at(5, 5), at(45, 5), { links }), 23);
  assert.is(cost(at(45, 5), at(5, 5), { links }), undefined);
  assert.is(cost(at(5, 5), at(45, 5), { links, obstacles: [oracle.obstacle(centred(1), at(35, 5))] }), undefined);
});

test("floors are told apart, and the way overhead takes the ramp", () => {
  const ramp = square(3, 0, 10, (_x, y) => y * 100);
  const { oracle, at, cost } = stage(
    [
      ...plan(["...#", "....", "...."]).map((corners) => corners.map(([x, y]) => [x, y - 30, 0])),
      ...ramp,
      ...plan(["####", "...."], 100),
      ...plan(["."], 100),
      ...square(0, -1, 10, () => 100),
    ],
    centred(1),
  );
  const [below, above] = [at(5, -5), at(5, -5, 100)];
  assert.ok(oracle.lineCollides(below, above));
  assert.not(oracle.pointCollides(below, [oracle.obstacle(centred(4), above)]));
  near(cost(below, above), Math.hypot(26, 4) + 12 + 22 + Math.hypot(4, 16));
});

test("published optimal lengths are matched on a small map", () => {
  const grid = readGrid(corpus("grids", "arena.map"));
  const free = [...grid.blocked.keys()].filter((i) => !grid.blocked[i]);
  const { oracle, at } = stage(
    free.flatMap((i) => square(i % grid.width, Math.floor(i / grid.width), 1000)),
    centred(1),
  );
  for (const { from, to, length } of readOptimalLengths(corpus("grids", "arena.optimal.tsv")).slice(29, 31)) {
    const [start, goal] = [from, to].map(({ x, y }) => at(x * 1000, y * 1000));
    const { cost, places } = oracle.shortestPath(start, goal, { obstacles: [] });
    assert.ok(cost > length * 1000 - 1e-3 && cost < length * 1000 + 3 * places.length, `${cost} against ${length}`);
  }
});

test.run();
