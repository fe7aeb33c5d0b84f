import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Federation, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { Trip } from "../federation/worlds.ts";
import { box } from "../support/box.ts";

const shape = Shape.octagon(30);

/** A wall at x = 6000, on a seam, with a near door at y = 1000, on a four-tile corner, and a far one at y = 10,500. */
const mesh = buildMeshAroundObstructionBoundaries([
  [
    0, 0, 5950, 0, 5950, 900, 6050, 900, 6050, 0, 12000, 0, 12000, 12000, 6050, 12000, 6050, 10600, 5950, 10600, 5950,
    12000, 0, 12000,
  ],
  box(5950, 1100, 6050, 10400),
]);
const federation = Federation.fromMesh(mesh, { tileStep: 1000, overlap: 150 });
const [WEST, EAST] = [
  { x: 500, y: 1000 },
  { x: 11500, y: 1000 },
];
const shut = (id, y) => ({ type: "placeObstacle", id, points: box(5980, y - 150, 6020, y + 150), z: 0 });

function setOut(map, ticks, ...commands) {
  const trip = new Trip(map, shape, WEST);
  trip.step(...commands, { type: "move", id: 0, ...EAST });
  for (let tick = 0; tick < ticks; tick++) trip.step();
  return trip;
}

test("the near door shuts while an agent walks to it", () => {
  for (const ticks of [10, 95]) {
    const [whole, tiled] = [mesh, federation].map((map) => setOut(map, ticks));
    for (const trip of [whole, tiled]) assert.is(trip.finish(shut(0, 1000)), "arrived");
    assert.ok(tiled.trail.some(({ y }) => y > 10_400));
    assert.ok(tiled.walked < whole.walked * 1.05, `${tiled.walked} against ${whole.walked}`);
  }
});

test("with both doors shut there is no way, until one opens", () => {
  const trip = setOut(federation, 30);
  assert.is(trip.finish(shut(0, 1000), shut(1, 10_500)), "unreachable");
  assert.is(trip.finish({ type: "removeObstacle", id: 1 }, { type: "move", id: 0, ...EAST }), "arrived");
});

test("an agent on its way to the far door turns back when the near one opens", () => {
  const trip = setOut(federation, 30, shut(0, 1000));
  assert.is(trip.finish({ type: "removeObstacle", id: 0 }), "arrived");
  assert.ok(trip.walked < 13_000);
});

test("200 crates, a wall across 12 tiles and a crate on top of an agent come in one tick, and go", () => {
  const random = new Random(3);
  const crates = Array.from({ length: 200 }, () => [random.between(800, 11000), random.between(1500, 10000)]);
  const outlines = [
    ...crates.map(([x, y]) => box(x, y, x + 120, y + 120)),
    box(2980, -10, 3020, 11700),
    box(400, 900, 1100, 1100),
  ];
  const placing = outlines.map((points, id) => ({ type: "placeObstacle", id, points, ...(id % 2 === 0 && { z: 0 }) }));
  const removing = outlines.map((_, i) => ({ type: "removeObstacle", id: (i * 7) % outlines.length }));
  const [whole, tiled] = [mesh, federation].map((map) => setOut(map, 0, ...placing));
  for (const trip of [whole, tiled]) assert.is(trip.finish(), "arrived");
  assert.ok(tiled.trail.some(({ y }) => y > 11_700));
  assert.ok(tiled.walked < whole.walked * 1.02, `${tiled.walked} against ${whole.walked}`);
  for (const { x, y } of tiled.trail) {
    assert.not(crates.some(([left, low]) => x > left && x < left + 120 && y > low && y < low + 120));
  }

  tiled.step(...removing);
  const fresh = new Trip(federation, shape, EAST);
  tiled.trail.splice(0, tiled.trail.length - 1);
  for (const trip of [tiled, fresh]) assert.is(trip.go({ x: 700, y: 7000 }), "arrived");
  assert.equal(tiled.trail, fresh.trail);
});

test("an agent walks out of an obstacle that covers several tiles", () => {
  const trip = setOut(federation, 0, { type: "placeObstacle", id: 0, points: box(100, 100, 3500, 2500), z: 0 });
  assert.is(trip.finish(), "arrived");
  assert.ok(trip.walked < 11_020);
});

test.run();
