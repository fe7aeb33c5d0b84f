import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Federation, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { quad, soupOf } from "../build/soups.ts";
import { CHAOS_OPTIONS, mirroredMap } from "./chaos.ts";
import { box, CrowdRun, room } from "./crowd-run.ts";
import { assertAt, distance, field, move, outcomes, place, run, SPEED, simulate, spawn } from "./drive.ts";

test("a lone agent walks the shortest path at exactly its speed, avoiding or not", () => {
  const mesh = mirroredMap();
  const random = new Random(3);
  for (let trial = 0; trial < 60; trial++) {
    const [name, shape] = Object.entries(CHAOS_OPTIONS.shapes)[trial % 3];
    const [start, goal] = [-1, 1].map((side) => {
      const spot = mesh.positionNear3DPoint(side * random.between(100, 1900), random.between(-1400, 1400), 0, 500, 1);
      return mesh.findClosestUnobstructedPosition(shape, spot, 500);
    });
    const { points } = mesh.findShortestPath(shape, start, goal);
    const speed = [700, 2561, 9999, 400_000][trial % 4];
    const crowd = new CrowdRun(mesh, CHAOS_OPTIONS.shapes);
    crowd.step([spawn(0, start.x, start.y, { shape: name, speed, avoid: trial % 5 > 0 }), move(0, goal.x, goal.y)]);
    for (let walked = speed / 256; crowd.events.length === 0; walked += speed / 256) {
      let [at, left] = [1, walked];
      for (; at < points.length - 1 && left > distance(points[at - 1], points[at]); at++)
        left -= distance(points[at - 1], points[at]);
      const share = left / distance(points[at - 1], points[at]);
      const ideal = (axis) => points[at - 1][axis] + share * (points[at][axis] - points[at - 1][axis]);
      const { x, y, precisionX, precisionY } = crowd.sim.agent(0);
      assert.ok(
        Math.hypot(x + precisionX / 256 - ideal("x"), y + precisionY / 256 - ideal("y")) < 0.05,
        `trial ${trial}`,
      );
      assert.ok(Math.abs(precisionX) <= 256 && Math.abs(precisionY) <= 256);
      crowd.step();
    }
    assert.equal(outcomes(crowd.events), ["arrived 0"]);
    assertAt(crowd.sim, 0, goal.x, goal.y);
  }
});

test("one sub-unit a tick still gets there, on a slant, with no drift", () => {
  const sim = simulate();
  assert.equal(run(sim, 1400, [spawn(0, 0, 0, { speed: 1 }), move(0, 3, 4)]), [{ type: "arrived", id: 0, tick: 1280 }]);
  assertAt(sim, 0, 3, 4);
});

test("the longest walk that a mesh allows is exact", () => {
  const sim = simulate(room(box(-1_500_000, -1_500_000, 1_500_000, 1_500_000)));
  const commands = [spawn(0, -1_050_000, -1_400_000, { speed: 256 * 35_000 }), move(0, 1_050_000, 1_400_000)];
  run(sim, 50, commands);
  assertAt(sim, 0, 0, 0);
  assert.equal(run(sim, 60), [{ type: "arrived", id: 0, tick: 100 }]);
});

test("a slanted corridor with no room to spare is walked", () => {
  const diamond = Shape.polygon([-30, 0, 0, -30, 30, 0, 0, 30]);
  const mesh = room([
    -400, -400, 0, -400, 0, -30, 1000, 970, 1400, 970, 1400, 1400, 1000, 1400, 1000, 1030, 0, 30, -400, 30,
  ]);
  const crowd = new CrowdRun(mesh, { man: diamond });
  crowd.step([spawn(0, -200, -200, { speed: 777 }), move(0, 1200, 1200)]);
  assert.equal(outcomes(crowd.finish(900).events), ["arrived 0"]);
});

test("a line that grazes corners on both sides does not hold the integer position back", () => {
  const sim = simulate(field(box(-600, 30, -30, 400), box(330, -400, 900, 71)));
  const events = run(sim, 400, [spawn(0, -1500, -505, { shape: "crate" }), move(0, 1500, 505)], () => {
    const { precisionX, precisionY } = sim.agent(0);
    assert.ok(Math.abs(precisionX) <= 256 && Math.abs(precisionY) <= 256, `tick ${sim.tick}`);
  });
  assert.equal(outcomes(events), ["arrived 0"]);
});

test("a move ends exactly once, and not at all when it is overridden", () => {
  const sim = simulate(field(box(1000, 1000, 1500, 1500), box(1100, 1100, 1400, 1400)));
  const ids = [0, 1, 2, 3, 4, 5];
  sim.step(ids.flatMap((id) => [spawn(id, 0, -200 * id), move(id, 500, -200 * id)]));
  const overrides = [
    { type: "stop", id: 1 },
    { type: "despawn", id: 2 },
    move(3, 1250, 1250),
    move(4, 10, -800),
    move(5, 500, -1000),
  ];
  const events = run(sim, 200, overrides);
  assert.equal(outcomes(events), ["unreachable 3", "arrived 4", "arrived 0", "arrived 5"]);
  assert.equal(
    events.map(({ tick }) => tick),
    [2, 2, 50, 50],
  );
  for (const id of [1, 3]) assertAt(sim, id, 10, 0 - 200 * id);
  assert.is(sim.agent(2), undefined);
});

test("an obstructed target becomes the closest free one, however deep it lies", () => {
  for (const [target, end] of [
    [
      [1990, 0],
      [1970, 0],
    ],
    [
      [90_000, 40],
      [1970, 40],
    ],
    [
      [0, 700],
      [0, 470],
    ],
    [
      [-700, 10],
      [-570, 10],
    ],
  ]) {
    const sim = simulate(field(box(-900, 500, 900, 1500)));
    const events = run(sim, 300, [spawn(0, 0, 0), place(0, box(-1500, -400, -600, 400)), move(0, ...target)]);
    assert.equal(outcomes(events), ["arrived 0"]);
    assertAt(sim, 0, ...end);
  }
  assert.equal(outcomes(simulate().step([spawn(0, 0, 0), move(0, 2e9, 0)])), ["unreachable 0"]);
});

test("speed can change on the way, and a move at no speed ends as blocked", () => {
  const sim = simulate();
  run(sim, 10, [spawn(0, 0, 0), move(0, 1000, 0)]);
  run(sim, 10, [{ type: "setSpeed", id: 0, speed: 2 * SPEED }]);
  assertAt(sim, 0, 300, 0);
  assert.equal(outcomes(run(sim, 200, [{ type: "setSpeed", id: 0, speed: 0 }])), ["blocked 0"]);
  assertAt(sim, 0, 300, 0);
});

test("an agent inside a hooked obstacle leaves it, and does not go through the rest", () => {
  const sim = simulate();
  const hook = [-50, -300, 350, -300, 350, 300, 250, 300, 250, -200, 50, -200, 50, 300, -50, 300];
  const events = run(sim, 300, [spawn(0, 0, 0), place(0, hook), move(0, 600, 0)], () => {
    const { x, y } = sim.agent(0);
    assert.not(x > 235 && x < 365 && Math.abs(y) < 200, `at ${x}, ${y}`);
  });
  assert.equal(outcomes(events), ["arrived 0"]);
});

test("a slide runs along walls, is cut to the speed, and counts once a tick", () => {
  const sim = simulate();
  const slide = (dx, dy) => ({ type: "slide", id: 0, dx, dy });
  assert.equal(sim.step([spawn(0, 1970, 0), move(0, 0, 0), slide(0, 99_999), slide(3 * SPEED, 4 * SPEED)]), []);
  assertAt(sim, 0, 1970, 8);
  for (let i = 0; i < 256; i++) sim.step([slide(-1, 0)]);
  assert.equal(run(sim, 5), []);
  assertAt(sim, 0, 1969, 8);
});

test("a long slide crosses tiles", () => {
  const sim = simulate(Federation.fromMesh(field(), { tileStep: 500, overlap: 60 }));
  sim.step([spawn(0, -1600, 0, { speed: 256 * 800 })]);
  for (let i = 0; i < 4; i++) sim.step([{ type: "slide", id: 0, dx: 256 * 800, dy: 0 }]);
  assertAt(sim, 0, 1600, 0);
});

test("nothing on one floor blocks, pushes or counts as arrival on another", () => {
  const floors = [
    quad(0, 0, 1000, 400),
    quad(0, 400, 1000, 800),
    quad(0, 0, 1000, 400, 300),
    quad(0, 400, 1000, 800, 300),
  ];
  const landing = [quad(2000, 0, 2400, 400, 150), quad(2000, 400, 2400, 800, 150)];
  const mesh = buildMeshFromTriangles(
    soupOf(...floors, ...landing, quad(1000, 0, 2000, 400, 0, 150), quad(1000, 400, 2000, 800, 300, 150)),
    { stepHeight: 0 },
  );
  for (const map of [mesh, Federation.fromMesh(mesh, { tileStep: 500, overlap: 100 })]) {
    const sim = simulate(map);
    const upstairs = [
      spawn(1, 500, 200, { z: 300 }),
      spawn(2, 700, 200, { z: 300 }),
      place(0, box(280, 0, 320, 300), { z: 300 }),
    ];
    assert.equal(run(sim, 80, [spawn(0, 100, 200, { z: 0 }), ...upstairs, move(0, 900, 200, { z: 0 })]), [
      { type: "arrived", id: 0, tick: 80 },
    ]);
    assertAt(sim, 1, 500, 200);
    assertAt(sim, 2, 700, 200);
    const heights = [];
    const events = run(sim, 400, [move(0, 900, 200, { z: 300 })], () => heights.push(sim.agent(0).z));
    assert.equal(outcomes(events), ["arrived 0"]);
    assert.ok(
      events[0].tick > 300 && heights.every((z, i) => i === 0 || (z >= heights[i - 1] && z - heights[i - 1] < 4)),
    );
    assert.is(sim.agent(0).z, 300);
  }
});

test.run();
