import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MANIFEST_FORMAT } from "../../nav/federation/manifest.ts";
import {
  buildMeshAroundObstructionBoundaries,
  Federation,
  findWorldPath,
  NavError,
  Shape,
  Simulation,
} from "../../nav/index.ts";
import { readContainer, writeContainer } from "../../nav/math/container.ts";
import { Random } from "../../nav/math/random.ts";
import { box } from "../support/box.ts";
import { refusal } from "../support/refusal.ts";
import { Trip } from "./worlds.ts";

const shape = Shape.octagon(30);
const mesh = buildMeshAroundObstructionBoundaries([box(0, 0, 12_000, 3000), box(2500, 1200, 9500, 1800)]);
const TILES = { tileStep: 1000, overlap: 100 };
const built = Federation.fromMesh(mesh, { ...TILES, shapes: [shape] });
const manifest = built.saveManifest();
const sound = (tile) => built.saveTile(tile);

test("a federation saved by the first version still opens", () => {
  const federation = Federation.load(readFileSync(new URL("fixtures/federation-1.nav", import.meta.url)));
  const { length, links } = findWorldPath(federation, shape, { x: 100, y: 500 }, { x: 1900, y: 500 });
  assert.equal([federation.tileCount, length, links], [2, 1815, []]);
  assert.is(findWorldPath(federation, shape, { x: 1900, y: 500 }, { x: 100, y: 500 }).length, 200);
});

test("a graph made later is the one that building makes, and does not rename the map", () => {
  const bare = Federation.fromMesh(mesh, TILES);
  const snapshot = new Simulation(Federation.load(built.save()), { shapes: { shape } }).snapshot();
  assert.is(Simulation.restore(bare, snapshot).tick, 0);
  assert.equal(bare.save(), built.save());
  refusal(() => Simulation.restore(Federation.fromMesh(mesh, { ...TILES, overlap: 101 }), snapshot), "wrong-map");
});

test("tiles are announced, then loaded on demand, and evicted unless in use", () => {
  const log = [];
  const source = {
    read: (tile) => log.push(`read ${tile}`) && sound(tile),
    prefetch: (tile) => log.push(`soon ${tile}`),
  };
  const federation = Federation.open(manifest, source, { memoryBudget: 0 });
  assert.equal(log, []);
  const trip = new Trip(federation, shape, { x: 500, y: 500 }, 10);
  trip.step({ type: "move", id: 0, x: 11_500, y: 500 });
  while (trip.trail.at(-1).x < 4500) trip.step();
  assert.ok(log.includes("read 7") && log.includes("soon 11") && !log.includes("read 30"));
  const { loads, loaded, held } = federation.statistics;
  assert.equal([loaded, held], [1, 1]);
  for (let tick = 0; tick < 20; tick++) trip.step();
  assert.is(federation.statistics.loads, loads);
  assert.is(trip.finish(), "arrived");
  for (let tick = 0; tick < 3; tick++) trip.step();
  assert.equal([federation.statistics.loaded, federation.statistics.bytes], [0, 0]);
});

test("two simulations share tiles but no obstacles, and hash alike under any budget", () => {
  const hashes = [0, 60_000, Number.POSITIVE_INFINITY].map((memoryBudget, run) => {
    const federation = Federation.open(manifest, { read: sound }, { memoryBudget });
    const [trip, other] = [0, 1].map(() => new Trip(federation, shape, { x: 500, y: 500 }, 120));
    trip.step(
      { type: "placeObstacle", id: 0, points: box(5900, -10, 6100, 1300), z: 0 },
      { type: "move", id: 0, x: 11_500, y: 500 },
    );
    other.step({ type: "move", id: 0, x: 11_500, y: 500 });
    const trace = Array.from({ length: 120 }, () => {
      if (run > 0) other.step();
      trip.step();
      return [trip.sim.hash(), trip.sim.lastWork];
    });
    assert.ok(trip.trail.some(({ y }) => y > 1800) && other.trail.every(({ y }) => y < 600));
    const { bytes, loaded, held } = federation.statistics;
    assert.ok(bytes <= memoryBudget || loaded === held);
    return `${trace}`;
  });
  assert.is(new Set(hashes).size, 1);
});

const FAULTS = {
  absent: [() => undefined, "missing-tile"],
  unreadable: [() => readFileSync(new URL("fixtures/none", import.meta.url)), "missing-tile"],
  awaited: [async () => sound(6), "missing-tile"],
  truncated: [() => sound(6).subarray(0, 100), "damaged-tile"],
  flipped: [() => sound(6).map((byte, i, all) => (i === all.length - 20 ? byte ^ 1 : byte)), "damaged-tile"],
  swapped: [() => sound(7), "damaged-tile"],
};

for (const [name, [faulty, code]] of Object.entries(FAULTS)) {
  test(`a tile that is ${name} names itself, harms only those who need it, and can be mended`, () => {
    let read = faulty;
    const federation = Federation.open(manifest, { read: (tile) => (tile === 6 ? read() : sound(tile)) });
    assert.equal(refusal(() => federation.loadTileMesh(6), code).attributes.tile, 6);
    const trip = new Trip(federation, shape, { x: 500, y: 2500 }, 200);
    const needy = [
      { type: "spawn", id: 1, shape: "shape", x: 500, y: 500, speed: 51_200 },
      { type: "move", id: 1, x: 11_500, y: 500 },
    ];
    assert.is(trip.finish(...needy, { type: "move", id: 0, x: 11_500, y: 2500 }), "arrived");
    const [failure, ...more] = trip.events.filter(({ id }) => id === 1);
    assert.equal([failure.type, failure.code, more], ["unreachable", code, []]);
    assert.match(failure.reason, /^tile 6 \(column 6, row 0\)/);
    assert.match(trip.sim.step([{ ...needy[0], id: 2, x: 6500 }])[0].reason, /tile 6/);
    read = () => sound(6);
    assert.is(trip.go({ x: 6500, y: 500 }), "arrived");
  });
}

test("an obstacle reaches a tile that was missing when it was placed", () => {
  let lost = 18;
  const federation = Federation.open(manifest, { read: (tile) => (tile === lost ? null : sound(tile)) });
  const trip = new Trip(federation, shape, { x: 4500, y: 500 }, 200);
  trip.step({ type: "placeObstacle", id: 0, points: box(4700, 100, 6800, 1190), z: 0 });
  assert.is(trip.go({ x: 4600, y: 900 }), "arrived");
  lost = -1;
  assert.is(trip.go({ x: 6700, y: 1150 }), "arrived");
  assert.equal(trip.trail.at(-1), { x: 6830, y: 1150, z: 0 });
});

test("a graph that is made while a tile is missing leads round it, and blames it where it cannot", () => {
  const bare = Federation.fromMesh(mesh, TILES).saveManifest();
  const without = (...lost) => Federation.open(bare, { read: (tile) => (lost.includes(tile) ? null : sound(tile)) });
  const cross = (federation) => findWorldPath(federation, shape, { x: 500, y: 500 }, { x: 11_500, y: 500 });
  assert.ok(cross(without(6)).length > 11_000);
  assert.is(refusal(() => cross(without(6, 18, 30)), "missing-tile").attributes.column, 6);
  const holed = without(6);
  refusal(() => holed.prepare(shape), "missing-tile");
  assert.equal(holed.saveManifest(), bare);
});

test("a manifest with wrong numbers under a right checksum gives a result or a NavError", () => {
  refusal(() => Federation.open(manifest.subarray(0, 500), { read: sound }), "damaged-file");
  const random = new Random(1);
  let refused = 0;
  for (let round = 0; round < 150; round++) {
    const { meta, sections } = readContainer(MANIFEST_FORMAT, manifest);
    const filled = [...sections.values()].filter(({ length }) => length > 0);
    const section = filled[random.below(filled.length)];
    section[random.below(section.length)] = [-2, -1, 0, 1, 77, 5000, 2 ** 31 - 1][random.below(7)];
    try {
      const federation = Federation.open(writeContainer(MANIFEST_FORMAT, meta, Object.fromEntries(sections)), {
        read: sound,
      });
      findWorldPath(federation, shape, { x: 500, y: 500 }, { x: 11_500, y: 2500 });
    } catch (error) {
      if (!(error instanceof NavError)) throw error;
      refused++;
    }
  }
  assert.ok(refused > 30);
});

test.run();
