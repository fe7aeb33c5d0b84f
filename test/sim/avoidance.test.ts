// NAVSTEP_CROWDS sets how many seeded variations run.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Federation } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { assertAllArrived, CrowdRun, hallsOutline, room } from "./crowd-run.ts";
import { circle, door, plug } from "./crowd-scenes.ts";
import { assertAt, distance, field, move, outcomes, run, SHAPES, SPEED, simulate, spawn, twoDoors } from "./drive.ts";

const hold = (id) => ({ type: "hold", id });
const corridor = (width = 70) => room(hallsOutline(1000, width, 800));

test("all arrive, whatever the size, shape, speed, angle and count", () => {
  for (let seed = 0; seed < Number(process.env.NAVSTEP_CROWDS ?? 20); seed++) {
    const random = new Random(seed);
    const pick = (...list) => list[random.below(list.length)];
    const radius = pick(5, 12, 30, 50, 400);
    const speed = Math.round(512 * radius * pick(0.04, 0.1, 0.2, 0.4, 1.3));
    const kind = pick("octagon", "square", "lopsided");
    const common = {
      seed,
      radius,
      speed,
      kind,
      angle: pick(0, 90, 45, random.below(360)),
      tiled: pick(true, false, false),
      mixed: pick(true, false, false),
    };
    const [scene, options] = pick(
      [
        door,
        {
          count: pick(5, 12, 20),
          width: pick(1, 1.1, 1.5, 2, 4),
          length: pick(0.2, 2, 8),
          goals: pick("mirrored", "shuffled", "point"),
        },
      ],
      [circle, { count: pick(3, 4, 16, 32) }],
      [plug, { count: pick(1, 3, 9), idle: pick(1, 2, 5), width: pick(1, 1.2, 1.5, 2) }],
    );
    const { run, count } = scene({ ...common, ...options });
    assertAllArrived(run, count, `${scene.name} ${JSON.stringify({ ...common, ...options })}`);
  }
});

test("fast agents keep apart when a push comes round to the one that began it", () => {
  const { run, count } = door({
    radius: 50,
    kind: "lopsided",
    speed: 33_280,
    angle: 45,
    count: 40,
    width: 3,
    length: 0.2,
    goals: "point",
  });
  assertAllArrived(run, count);
});

test("files that meet in a corridor with right-angle bends get past each other", () => {
  for (const [shape, w] of [
    ["man", 41],
    ["crate", 36],
    ["crate", 45],
    ["crate", 50],
  ]) {
    const there = [-500, -w, w - 200, -w, w - 200, 300 - w, 200 - w, 300 - w, 200 - w, -w, 500, -w];
    const back = [500, w, 200 + w, w, 200 + w, 300 + w, -200 - w, 300 + w, -200 - w, w, -500, w];
    const hall = [500, -600, 1600, -600, 1600, 600, 500, 600];
    const crowd = new CrowdRun(room([...there, ...hall, ...back, ...hall.map((value) => -value)]), SHAPES);
    const spots = [-1, 1].flatMap((side) =>
      Array.from({ length: 13 }, (_, i) => [side * (900 + 100 * (i >> 2)), 100 * (i & 3) - 150]),
    );
    crowd.step(spots.flatMap(([x, y], id) => [spawn(id, x, y, { shape, speed: 3000 }), move(id, -x, y)]));
    assertAllArrived(crowd.finish(1500), 26, `${shape} ${w}`);
  }
});

test("agents that do not avoid pass through others, and disturb nobody", () => {
  const sim = simulate();
  const events = run(sim, 100, [
    spawn(0, -500, 0),
    spawn(1, 500, 0, { avoid: false }),
    move(0, 500, 0),
    move(1, -500, 0),
  ]);
  assert.equal(
    events.map(({ tick }) => tick),
    [100, 100],
  );
});

test("agents that walk side by side, or in file, are not disturbed", () => {
  const sim = simulate();
  const spots = [
    [0, 0],
    [0, 70],
    [-80, 0],
    [-80, 70],
  ];
  const events = run(
    sim,
    100,
    spots.flatMap(([x, y], id) => [spawn(id, x, y), move(id, x + 1000, y)]),
  );
  assert.equal(
    events.map(({ tick }) => tick),
    [100, 100, 100, 100],
  );
});

test("a fast agent overtakes a slow one, and jumps through nobody", () => {
  const sim = simulate();
  const events = run(sim, 200, [
    spawn(0, 0, 0),
    spawn(1, 200, 0, { speed: SPEED / 4 }),
    move(0, 1500, 0),
    move(1, 1400, 0),
  ]);
  assert.ok(events[0].id === 0 && events[0].tick < 156);
  const plugged = simulate(corridor());
  const commands = [spawn(0, -700, 0, { speed: 100 * SPEED }), spawn(1, 0, 0), hold(1), move(0, 700, 0)];
  assert.equal(outcomes(run(plugged, 200, commands)), ["blocked 0"]);
  assert.ok(plugged.agent(0).x < 0);
});

test("the higher priority keeps its line through a corridor, whichever has less to go", () => {
  for (const [first, second] of [
    [0, 1],
    [1, 0],
  ]) {
    const sim = simulate(corridor());
    const spawns = [spawn(0, -300, 0, { priority: second }), spawn(1, 300, 0, { priority: first })];
    const events = run(sim, 400, [...spawns, move(0, 700, 0), move(1, -1300, 0)]);
    assert.equal(outcomes(events), [`arrived ${first}`, `arrived ${second}`]);
  }
});

test("an idle agent gives up the very spot that another is sent to, and one that holds does not", () => {
  const sim = simulate();
  assert.equal(outcomes(run(sim, 100, [spawn(0, 0, 0), spawn(1, 500, 0), move(0, 500, 0)])), ["arrived 0"]);
  assertAt(sim, 0, 500, 0);
  assert.equal(outcomes(run(sim, 100, [spawn(2, 0, 0), hold(0), move(2, 500, 0)])), ["arrived 2"]);
  assertAt(sim, 0, 500, 0);
  assert.ok(distance(sim.agent(2), sim.agent(0)) < 80);
});

test("a stuck agent plans round those that hold, and is blocked only when no way is left", () => {
  const guards = (first, y) => [0, 1, 2].flatMap((i) => [spawn(first + i, 0, y + 66 * (i - 1)), hold(first + i)]);
  const sim = simulate(twoDoors());
  assert.equal(outcomes(run(sim, 700, [...guards(1, 0), spawn(0, -500, 10), move(0, 500, 0)])), ["arrived 0"]);
  assert.equal(outcomes(run(sim, 900, [...guards(4, 1900), move(0, -500, 0)])), ["blocked 0"]);
  assertAt(sim, 2, 0, 0);
  assert.is(sim.agent(0).status, "idle");
});

test("an agent gets out of a cup of holders, from any side", () => {
  for (let angle = 0; angle < 6.2; angle += 0.5) {
    const at = (turn, r) => [Math.round(r * Math.cos(angle + turn)), Math.round(r * Math.sin(angle + turn))];
    const cup = Array.from({ length: 11 }, (_, i) => [spawn(i + 1, ...at((i - 5) * 0.3, 300)), hold(i + 1)]).flat();
    assert.equal(
      outcomes(run(simulate(), 600, [...cup, spawn(0, ...at(3, 400)), move(0, ...at(0, 900))])),
      ["arrived 0"],
      `${angle}`,
    );
  }
});

test("agents that are spawned in a heap come apart", () => {
  const sim = simulate();
  const goals = Array.from({ length: 30 }, (_, id) => [(id % 6) * 150 + 600, Math.floor(id / 6) * 150 - 300]);
  const events = run(
    sim,
    600,
    goals.flatMap((goal, id) => [spawn(id, 0, 0), move(id, ...goal)]),
  );
  assert.equal(outcomes(events).sort(), goals.map((_, id) => `arrived ${id}`).sort());
  for (let a = 0; a < 30; a++) for (let b = 0; b < a; b++) assert.ok(distance(sim.agent(a), sim.agent(b)) > 45);
});

test("a large heap gets going at once", () => {
  const ids = Array.from({ length: 150 }, (_, id) => id);
  const events = run(
    simulate(),
    400,
    ids.flatMap((id) => [spawn(id, 0, 0), move(id, 1500, 200 * (id % 3))]),
  );
  assert.equal(outcomes(events).sort(), ids.map((id) => `arrived ${id}`).sort());
});

test("a sliding agent moves idle ones aside and goes round holders", () => {
  const crowd = new CrowdRun(field(), SHAPES);
  crowd.step([spawn(0, 0, 0), spawn(1, 200, 0), spawn(2, 500, 40), hold(2)]);
  for (let i = 0; i < 100; i++) crowd.step([{ type: "slide", id: 0, dx: SPEED, dy: 0 }]);
  assertAt(crowd.sim, 2, 500, 40);
  assert.ok(crowd.sim.agent(0).x > 700 && crowd.worstOverlap <= 0.25);
});

test("a door on a corner of four tiles is no different", () => {
  const mesh = room(hallsOutline(1000, 100, 40));
  const crowd = new CrowdRun(mesh, SHAPES, {}, Federation.fromMesh(mesh, { tileStep: 510, overlap: 100 }));
  const spots = Array.from({ length: 24 }, (_, id) => [
    (id % 2 ? 1 : -1) * (500 + 90 * (id % 3)),
    90 * Math.floor(id / 6) - 130,
  ]);
  crowd.step(spots.flatMap(([x, y], id) => [spawn(id, x, y), move(id, -x, y)]));
  assertAllArrived(crowd.finish(2000), 24);
});

test("a follower keeps up, plans seldom, rests when the other does, and stops when it is gone", () => {
  const sim = simulate(twoDoors());
  let plans = 0;
  run(sim, 1, [spawn(0, -1500, 0, { speed: SPEED / 2 }), spawn(1, -1900, 900), move(0, 1500, 900)]);
  const events = run(sim, 800, [{ type: "follow", id: 1, target: 0, distance: 150 }], () => {
    if (sim.lastWork > 0) plans++;
    if (sim.tick > 200) assert.ok(distance(sim.agent(0), sim.agent(1)) < 220, `tick ${sim.tick}`);
  });
  assert.equal(outcomes(events), ["arrived 0"]);
  assert.ok(plans < 100, `${plans} plans`);
  const resting = sim.agent(1);
  run(sim, 50, [], () => assert.equal([sim.agent(1), sim.lastWork], [resting, 0]));
  assert.ok(resting.status === "following" && distance(resting, sim.agent(0)) > 100);
  assert.equal(outcomes(run(sim, 5, [{ type: "despawn", id: 0 }])), ["unreachable 1"]);
});

test("many followers gather round without jostling the one they follow", () => {
  const crowd = new CrowdRun(field(), SHAPES);
  const ids = Array.from({ length: 25 }, (_, i) => i + 1);
  crowd.step([
    spawn(0, 900, 0),
    ...ids.flatMap((id) => [spawn(id, -90 * (id % 5), 18 * id), { type: "follow", id, target: 0 }]),
  ]);
  crowd.finish(400);
  const places = ids.map((id) => crowd.sim.agent(id));
  crowd.finish(100);
  assert.equal(
    ids.map((id) => crowd.sim.agent(id)),
    places,
  );
  assert.ok(places.every((at) => distance(at, crowd.sim.agent(0)) < 700));
  assert.ok(distance(crowd.sim.agent(0), { x: 900, y: 0 }) < 30);
  assert.equal(crowd.events, []);
});

test.run();
