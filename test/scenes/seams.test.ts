import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  buildMeshAroundObstructionBoundaries,
  buildMeshFromTriangles,
  Federation,
  findWorldPath,
  Shape,
  Simulation,
} from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";
import { assertSameWays, Trip } from "../federation/worlds.ts";
import { box } from "../support/box.ts";

const shape = Shape.square(30);
const TILES = { tileStep: 1000, overlap: 150 };
const field = (...holes) => buildMeshAroundObstructionBoundaries([box(0, 0, 4000, 4000), ...holes]);
const onBoth = (mesh) => [mesh, Federation.fromMesh(mesh, TILES)];

test("a box with its edges on seams, and a pillar on a four-tile corner", () => {
  const mesh = field(box(1000, 500, 2000, 1000), box(2900, 2900, 3100, 3100), box(1030, 2000, 1970, 2970));
  assert.ok(assertSameWays(mesh, Federation.fromMesh(mesh, TILES), shape, { count: 150 }) > 90);
  const past = onBoth(mesh).map((map) => findWorldPath(map, shape, { x: 2700, y: 2710 }, { x: 3300, y: 3300 }));
  assert.is(past[1].length, past[0].length);
});

test("a door along a seam passes an exact fit and no more", () => {
  for (const [width, status] of [
    [59, "unreachable"],
    [60, "complete"],
    [61, "complete"],
  ]) {
    for (const left of [1000 - width, 970, 1000]) {
      const halls = [quad(0, 0, 4000, 500), quad(0, 3500, 4000, 4000), quad(left, 500, left + width, 3500)];
      for (const map of onBoth(buildMeshFromTriangles(soupOf(...halls)))) {
        assert.is(
          findWorldPath(map, shape, { x: 3500, y: 200 }, { x: 200, y: 3800 }).status,
          status,
          `${width} at ${left}`,
        );
      }
    }
  }
});

test("a door of obstacles on a seam, which no stored gate stands in", () => {
  for (const [width, end] of [
    [59, "unreachable"],
    [60, "arrived"],
  ]) {
    for (const map of onBoth(field())) {
      const trip = new Trip(map, shape, { x: 500, y: 500 });
      trip.step(
        { type: "placeObstacle", id: 0, points: box(1990, -10, 2010, 1313) },
        { type: "placeObstacle", id: 1, points: box(1990, 1313 + width, 2010, 4010), z: 0 },
      );
      assert.is(trip.go({ x: 3500, y: 500 }), end);
    }
  }
});

test("a slanted exact fit that meets the seam between integer points", () => {
  // The walls rise 3 in 7, and the square needs 600 / 7 between them; the seam at x = 1000 is met at y = 845 5/7.
  for (const [shift, status] of [
    [0, "complete"],
    [1, "unreachable"],
  ]) {
    const lower = [750, 700 + shift, 1450, 1000 + shift];
    const upper = [1390, 1060, 690, 760];
    const outline = [0, 0, 750, 0, ...lower, 1450, 0, 3000, 0, 3000, 2000, 1390, 2000, ...upper, 690, 2000, 0, 2000];
    for (const map of onBoth(buildMeshAroundObstructionBoundaries([outline]))) {
      const trip = new Trip(map, shape, { x: 200, y: 200 }, 7);
      assert.is(findWorldPath(map, shape, { x: 200, y: 200 }, { x: 2800, y: 1800 }).status, status);
      assert.is(trip.go({ x: 2800, y: 1800 }), status === "complete" ? "arrived" : "unreachable");
    }
  }
});

/** A floor, and above it a ramp that rises from its far end and back across three seams to a platform. */
function rampOverFloor() {
  const floor = [quad(0, 0, 4000, 1000), quad(4000, 0, 4500, 1000), quad(4000, 1000, 4500, 1400)];
  const under = quad(0, 1000, 3000, 1400);
  return buildMeshFromTriangles(
    soupOf(...floor, under, quad(500, 1100, 4000, 1400, 700, 0), quad(0, 600, 500, 1400, 700)),
  );
}

test("a ramp that crosses seams above a floor is not joined to it", () => {
  const mesh = rampOverFloor();
  const federation = Federation.fromMesh(mesh, TILES);
  assert.ok(assertSameWays(mesh, federation, shape, { count: 150, heights: [0, 700] }) > 80);
  const trip = new Trip(federation, shape, { x: 2000, y: 1250, z: 0 });
  assert.is(trip.go({ x: 2000, y: 1250, z: 400 }), "arrived");
  assert.is(trip.trail.at(-1).z, 400);
  assert.ok(trip.walked > 4000);
  assert.ok(trip.trail.every(({ z }, i) => i === 0 || Math.abs(z - trip.trail[i - 1].z) <= 11));
});

test("an obstacle on a seam blocks its own floor in both tiles, and not the other", () => {
  const federation = Federation.fromMesh(rampOverFloor(), TILES);
  const barrier = { type: "placeObstacle", id: 0, points: box(1200, 1050, 2800, 1450) };
  for (const [z, end] of [
    [0, "arrived"],
    [400, "unreachable"],
  ]) {
    const trip = new Trip(federation, shape, { x: 3500, y: 1250, z: 100 });
    assert.is(trip.finish({ ...barrier, z }, { type: "move", id: 0, x: 200, y: 1250, z: 700 }), end);
  }
});

test("tiles loaded in every order, and reloaded, give the same walk", () => {
  const mesh = buildMeshAroundObstructionBoundaries([box(0, 0, 2000, 2000), box(900, 900, 1100, 1100)]);
  const saved = Federation.fromMesh(mesh, TILES).save();
  const orders = (tiles) =>
    tiles.length === 0
      ? [[]]
      : tiles.flatMap((one) => orders(tiles.filter((other) => other !== one)).map((rest) => [one, ...rest]));
  const walks = new Set();
  for (const [i, order] of orders([0, 1, 2, 3]).entries()) {
    const federation = Federation.load(saved, { memoryBudget: i % 2 === 0 ? 0 : 1e9 });
    for (const tile of order) federation.store.core(tile);
    const trip = new Trip(federation, shape, { x: 100, y: 120 }, 90);
    trip.step({ type: "placeObstacle", id: 0, points: box(400, 950, 950, 1050), z: 0 });
    assert.equal([trip.go({ x: 1900, y: 1900 }), trip.go({ x: 100, y: 120 })], ["arrived", "arrived"]);
    assert.is(federation.statistics.evictions > 0, i % 2 === 0);
    walks.add(JSON.stringify([trip.trail, trip.sim.hash()]));
  }
  assert.is(walks.size, 1);
});

test("a way over open ground has no kink at a four-tile corner", () => {
  const federation = Federation.fromMesh(field(), { tileStep: 1000, overlap: 40 });
  for (let miss = -300; miss <= 300; miss += 50) {
    const [from, to] = [
      { x: 600, y: 800 + miss },
      { x: 2900, y: 1950 + miss },
    ];
    assert.is(findWorldPath(federation, shape, from, to).length, Math.round(Math.hypot(2300, 1150)), `${miss}`);
  }
});

test("an agent changes tile with no jump, pause or lost precision", () => {
  for (const avoid of [false, true]) {
    const trip = new Trip(
      Federation.fromMesh(field(), { tileStep: 400, overlap: 50 }),
      shape,
      { x: 100, y: 170 },
      7.3,
      avoid,
    );
    assert.is(trip.go({ x: 3900, y: 2950 }), "arrived");
    for (const stride of trip.strides.slice(0, -1)) assert.ok(Math.abs(stride - 7.3) < 0.03, `a stride of ${stride}`);
    assert.ok(trip.walked < Math.hypot(3800, 2780) * 1.001);
  }
});

test("a crowd passes a door on a four-tile corner, alike if it is restored on every tick", () => {
  const halls = buildMeshAroundObstructionBoundaries([
    [
      0, 0, 950, 0, 950, 880, 1050, 880, 1050, 0, 2000, 0, 2000, 2000, 1050, 2000, 1050, 1120, 950, 1120, 950, 2000, 0,
      2000,
    ],
  ]);
  const saved = Federation.fromMesh(halls, { tileStep: 500, overlap: 80 }).save();
  const sim = new Simulation(Federation.load(saved), { shapes: { shape }, workPerTick: 3000 });
  const other = Federation.load(saved, { memoryBudget: 40_000 });
  let copy = Simulation.restore(other, sim.snapshot());
  let commands = Array.from({ length: 12 }, (_, id) => {
    const [x, y] = [id % 2 === 0 ? 400 : 1600, 400 + 100 * id];
    return [
      { type: "spawn", id, shape: "shape", x, y, speed: 3000 },
      { type: "move", id, x: 2000 - x, y },
    ];
  }).flat();
  const ends = [];
  for (; ends.length < 12 && sim.tick < 2000; commands = []) {
    ends.push(...sim.step(commands).map(({ type }) => type));
    copy.step(commands);
    assert.is(copy.hash(), sim.hash());
    const snapshot = copy.snapshot();
    copy.release();
    copy = Simulation.restore(other, snapshot);
  }
  assert.equal(ends, Array(12).fill("arrived"));
});

test.run();
