// NAVSTEP_CROWDS sets how many seeded variations run.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Federation, Shape, Simulation } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { assertAllArrived, box, CrowdRun, hallsOutline, room } from "./crowd-run.ts";
import { assertAt, distance, field, move, outcomes, place, run, SHAPES, simulate, spawn } from "./drive.ts";

const corridor = () => room(hallsOutline(1000, 70, 800));
const agentsOf = (sim) => sim.agentIds().map((id) => sim.agent(id));

/** Agent 0 arrives in the middle of a narrow corridor, and agent 1 then drives it out. */
function driveOut(sim, more = []) {
  run(sim, 20, [spawn(0, -100, 0), move(0, 0, 0), spawn(1, -800, 0)]);
  sim.step([...more, move(1, 1200, 0)]);
  while (sim.agent(0).x < 400 && sim.tick < 300) sim.step();
  assert.ok(sim.agent(0).x >= 400);
  return sim;
}

function assertAtRest(sim, label) {
  const before = agentsOf(sim);
  const check = () => assert.equal([agentsOf(sim), sim.lastWork], [before, 0], label);
  assert.equal(run(sim, 150, [], check), [], label);
}

test("an idle agent steps to the wall of a corridor that two fit in, and is passed", () => {
  for (const kind of ["octagon", "square"]) {
    for (const speed of [512, 1280, 4608]) {
      for (const [width, y] of [124, 132, 156].flatMap((width) => [0, -18, 18].map((y) => [width, y]))) {
        const label = `${kind} ${speed} ${width} ${y}`;
        const crowd = new CrowdRun(room(box(0, -width / 2, 1200, width / 2)), { man: Shape[kind](30) });
        crowd.step([spawn(0, 60, 0, { speed }), spawn(1, 600, y, { speed }), move(0, 1140, 0)]);
        assertAllArrived(crowd.finish((1.2 * 1080 * 256) / speed), 1, label);
        assertAt(crowd.sim, 0, 1140, 0);
        assert.ok(crowd.sim.agent(1).x < 720, label);
      }
    }
  }
});

test("an agent that has made way goes back to its goal, idle and in silence", () => {
  const sim = driveOut(simulate(corridor()));
  const events = run(sim, 200, [], () => assert.equal([sim.agent(0).status, sim.path(0)], ["idle", []]));
  assert.equal(outcomes(events), ["arrived 1"]);
  assertAt(sim, 0, 0, 0);
  assertAtRest(sim);
});

test("it goes back however often it is asked to make way", () => {
  const sim = simulate(corridor());
  run(sim, 20, [spawn(0, -100, 0), move(0, 0, 0), spawn(1, -1200, 0)]);
  for (let trip = 0; trip < 10; trip++) {
    assert.equal(outcomes(run(sim, 400, [move(1, trip % 2 ? -1200 : 1200, 0)])), ["arrived 1"]);
    assertAt(sim, 0, 0, 0);
  }
});

test("it stays away after a stop, or once the way back is shut", () => {
  const stopped = driveOut(simulate(corridor()), [{ type: "stop", id: 0 }]);
  const shutOut = driveOut(simulate(corridor()));
  const link = { type: "placeLink", id: 0, from: { x: 600, y: 400 }, to: { x: -600, y: 400 } };
  assert.equal(outcomes(run(stopped, 300)), ["arrived 1"]);
  assert.equal(outcomes(run(shutOut, 300, [place(0, box(100, -50, 120, 50)), link])), ["arrived 1"]);
  for (const sim of [stopped, shutOut]) {
    assert.ok(sim.agent(0).x >= 400);
    assertAtRest(sim);
  }
});

test("a move to the same goal, given on the way back, is reported", () => {
  const sim = driveOut(simulate(corridor()));
  while (sim.agent(0).x > 300 && sim.tick < 500) sim.step();
  assert.ok(outcomes(run(sim, 100, [move(0, 0, 0)])).includes("arrived 0"));
});

test("of two whose goals overlap, the later keeps its own, and both come to rest", () => {
  const sim = simulate(field());
  run(sim, 20, [spawn(0, -100, 0), move(0, 0, 0), spawn(1, -500, 0)]);
  assert.equal(outcomes(run(sim, 150, [move(1, 10, 0)])), ["arrived 1"]);
  assertAt(sim, 1, 10, 0);
  assert.ok(distance(sim.agent(0), { x: 0, y: 0 }) < 90);
  assertAtRest(sim);
});

test("a crowd whose goals all overlap does not fight over them", () => {
  const crowd = new CrowdRun(field(), SHAPES);
  const goals = Array.from({ length: 49 }, (_, i) => [50 * (i % 7) - 150, 50 * Math.floor(i / 7) - 150]);
  crowd.step(goals.flatMap(([x, y], id) => [spawn(id, 2 * x, 2 * y), move(id, x, y)]));
  assertAllArrived(crowd.finish(3000), 49);
  assertAtRest(crowd.sim);
});

test("a copy that is restored in every tick goes back in the same way", () => {
  const map = corridor();
  const sim = driveOut(simulate(map));
  let copy = sim;
  for (let i = 0; i < 200; i++) {
    copy = Simulation.restore(map, copy.snapshot());
    assert.equal([copy.step(), copy.hash()], [sim.step(), sim.hash()]);
  }
  assertAt(copy, 0, 0, 0);
});

test("crowds that cross in a door end on their own goals, and rest", () => {
  for (let seed = 0; seed < Number(process.env.NAVSTEP_CROWDS ?? 6); seed++) {
    const random = new Random(seed);
    const mesh = room(hallsOutline(1200, random.between(90, 180), 60));
    const map = seed % 2 ? Federation.fromMesh(mesh, { tileStep: 500, overlap: 120 }) : mesh;
    const crowd = new CrowdRun(mesh, SHAPES, {}, map);
    const more = { shape: seed % 3 ? "man" : "crate", speed: random.between(2560, 7680) };
    const spots = [-1, 1].flatMap((side) =>
      Array.from({ length: 20 }, (_, i) => [side * (300 + 90 * (i & 3)), 90 * (i >> 2) - 180]),
    );
    crowd.step(spots.flatMap(([x, y], id) => [spawn(id, x, y, more), move(id, -x, y)]));
    crowd.finish(2000);
    for (let i = 0; i < 400; i++) crowd.step();
    assertAllArrived(crowd, 40, `seed ${seed}`);
    const away = spots.filter(([x, y], id) => distance(crowd.sim.agent(id), { x: -x, y }) > 0);
    assert.equal(away, [], `seed ${seed}`);
    assertAtRest(crowd.sim, `seed ${seed}`);
  }
});

test.run();
