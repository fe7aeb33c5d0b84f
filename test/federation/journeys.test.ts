import { test } from "uvu";
import * as assert from "uvu/assert";
import { bitmapOf } from "../../loadtest/federation/generated-world.ts";
import { JourneySearch } from "../../nav/federation/journey-search.ts";
import { drawWorldPosition } from "../../nav/federation/random-spots.ts";
import { World } from "../../nav/federation/world.ts";
import {
  buildMeshAroundObstructionBoundaries,
  buildMeshAroundTiledObstructions,
  buildMeshFromTriangles,
  Federation,
  findClosestWorldPosition,
  findWorldPath,
  Shape,
} from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { quad, soupOf } from "../build/soups.ts";
import { GROUNDS } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";
import { refusal } from "../support/refusal.ts";
import { compareTiled, travel } from "./compare-tiled.ts";

const shape = Shape.octagon(30);
const TILES = { tileStep: 1000, overlap: 120, shapes: [shape] };
const { bits, ...townOptions } = bitmapOf({ minX: 0, minY: 0, maxX: 6400, maxY: 6400 }, 100);
const town = buildMeshAroundTiledObstructions(bits, townOptions);
const savedTown = Federation.fromMesh(town, TILES).save();

/** Of each kind. A long run sets some hundreds. */
const SCENES = Number(process.env.NAVSTEP_TILED_SCENES ?? 8);

for (const kind of Object.keys(GROUNDS)) {
  test(`seeded ${kind} scenes have the same ways tiled as untiled`, () => {
    const results = Array.from({ length: SCENES }, (_, seed) => compareTiled(kind, seed));
    assert.equal(
      results.flatMap(({ faults }) => faults),
      [],
    );
    const excess = results.flatMap((result) => result.excess);
    assert.ok(excess.length > 3 * SCENES && excess.reduce((sum, one) => sum + one) < 0.01 * excess.length);
  });
}

function walledTown(memoryBudget) {
  const world = new World(Federation.load(savedTown, { memoryBudget }));
  world.obstacles.add({ id: 0, points: box(2950, -10, 3050, 5000) });
  world.obstacles.add({ id: 1, points: box(3000, 4780, 5500, 4900), z: 0 });
  const search = () => new JourneySearch(world, world.profile(shape), world.locate(50, 50), world.locate(6050, 50));
  return { world, search };
}

test("a search goes the same way however it is sliced, and whatever is loaded", () => {
  const whole = walledTown(1e9).search();
  assert.is(whole.run(1e9), "found");
  const { world, search } = walledTown(0);
  const sliced = search();
  for (let slice = 0; sliced.run(1 + ((slice * 997) % 3000)) === "running"; slice++) {
    world.release();
    if (slice % 20 > 0) continue;
    const replayed = search();
    assert.equal([replayed.run(sliced.work), replayed.work], ["running", sliced.work]);
    replayed.abandon();
  }
  assert.equal([sliced.work, sliced.leg], [whole.work, whole.leg]);
});

test("a search depends only on the obstacles in tiles that it has looked into", () => {
  const { world, search } = walledTown(1e9);
  const running = search();
  running.run(500);
  const [near, far] = [100, 5600].map((y, i) =>
    world.obstacles.describe({ id: 2 + i, points: box(500, y, 520, y + 20) }),
  );
  assert.equal([running.dependsOn(near), running.dependsOn(far)], [true, false]);
});

test("hopeless orders in a wide world end early and load few tiles", () => {
  const continents = [
    box(0, 0, 14_900, 30_000),
    box(15_100, 0, 30_000, 30_000),
    box(5300, 5300, 5700, 5700),
    box(5400, 5400, 5600, 5600),
  ];
  const federation = Federation.fromBoundaries(continents, TILES);
  const world = new World(federation);
  const ring = [
    box(9000, 9000, 11_000, 9050),
    box(9000, 11_000, 11_050, 11_050),
    box(9000, 9000, 9050, 11_000),
    box(11_000, 9000, 11_050, 11_000),
  ];
  for (const [id, points] of ring.entries()) world.obstacles.add({ id, points });
  for (const [x, y] of [
    [29_500, 29_500],
    [5500, 5500],
    [10_400, 10_400],
  ]) {
    const search = new JourneySearch(world, world.profile(shape), world.locate(500, 500), world.locate(x, y));
    assert.is(search.run(150_000), "unreachable");
  }
  assert.ok(federation.statistics.loads < 30);
  assert.is(findWorldPath(federation, shape, { x: 500, y: 500 }, { x: 14_000, y: 29_000 }, 100).status, "outOfBudget");
});

test("a search pays only for the links that it meets, and still finds a far teleporter", () => {
  const world = new World(Federation.fromBoundaries([box(0, 0, 30_000, 30_000)], TILES));
  const plan = () => travel(world, world.profile(shape), { x: 2500, y: 500 }, { x: 12_500, y: 500 });
  const works = [0, 450].map((first) => {
    for (let id = first; id < first + 450; id++) {
      const [x, y] = [(id % 30) * 1000 + 400, Math.floor(id / 30) * 1000 + 400];
      world.links.add({ id, entry: { x, y }, exit: { x, y: y + 50 }, penalty: 0 });
    }
    return plan().work;
  });
  assert.is(works[1], works[0]);
  world.links.add({ id: 900, entry: { x: 500, y: 500 }, exit: { x: 12_500, y: 3500 }, penalty: 0 });
  assert.ok(plan().cost < 5020);
});

test("the closest free place is the untiled map's, also beyond the overlap", () => {
  const random = new Random(4);
  const worlds = [new World(town), new World(Federation.load(savedTown))];
  for (const world of worlds) world.obstacles.add({ id: 0, points: [500, 700, 3900, 600, 2000, 3800] });
  let moved = 0;
  for (let query = 0; query < 150; query++) {
    const [x, y] = [random.between(-500, 6900), random.between(-500, 6900)];
    const [whole, tiled] = worlds.map((world) => {
      const place = world.closestFree(world.profile(shape), x, y, undefined, 1500);
      return place && [place.x + world.originX(place.tile), place.y + world.originY(place.tile)];
    });
    assert.equal(tiled, whole, `${x}, ${y}`);
    if (Math.hypot(whole[0] - x, whole[1] - y) > 120) moved++;
  }
  assert.ok(moved > 25);
});

test("the closest free place keeps to its floor, and leaves a ledge that has no room", () => {
  const mesh = buildMeshFromTriangles(
    soupOf(quad(0, 0, 5000, 3000), quad(0, 0, 5000, 2000, 300), quad(980, 2500, 1020, 2540, 300)),
  );
  for (const map of [mesh, Federation.fromMesh(mesh, TILES)]) {
    const world = new World(map);
    world.obstacles.add({ id: 0, points: box(-10, -10, 3500, 2010), z: 300 });
    const place = world.closestFree(world.profile(shape), 1500, 900, 300, 4000);
    assert.equal([place.x + world.originX(place.tile), world.heightAt(place)], [3530, 300]);
    assert.equal(findClosestWorldPosition(map, shape, { x: 1000, y: 2520 }, 500), { x: 1000, y: 2520, z: 0 });
    assert.is(findClosestWorldPosition(map, shape, { x: 9000, y: 0 }, 500), null);
    refusal(() => world.obstacles.add({ id: 1, points: box(7000, 0, 7100, 100), z: 0 }), "off-ground");
    refusal(() => world.obstacles.add({ id: 1, points: box(0, 0, 7_000_000, 100) }), "out-of-range");
    assert.is(world.obstacles.size, 1);
  }
});

test("drawn positions lie in the largest part of the ground", () => {
  const federation = Federation.fromMesh(
    buildMeshAroundObstructionBoundaries([box(0, 0, 1400, 3000), box(1600, 0, 6000, 3000)]),
    TILES,
  );
  const random = new Random(1);
  const drawn = Array.from({ length: 60 }, () => drawWorldPosition(federation, shape, random));
  assert.ok(drawn.every(({ x, y }) => x >= 1630 && x <= 5970 && y >= 30 && y <= 2970));
  assert.ok(new Set(drawn.map(({ x, y }) => federation.tileForQuery(x, y))).size > 10);
});

test.run();
