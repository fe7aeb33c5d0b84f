import { test } from "uvu";
import * as assert from "uvu/assert";
import { Simulation } from "../../nav/index.ts";
import { CHAOS_OPTIONS, mirroredMap } from "../sim/chaos.ts";
import { assertAllArrived } from "../sim/crowd-run.ts";
import { rally } from "../sim/crowd-scenes.ts";
import { assertAt, distance, field, move, outcomes, run, simulate, spawn } from "../sim/drive.ts";

for (const where of ["open", "corner", "bridge"]) {
  test(`${where}: all cross, come to rest, report once and never move again`, () => {
    for (const options of [2, 50].flatMap((count) => [false, true].map((group) => ({ count, group, where })))) {
      const label = JSON.stringify(options);
      const { run, count, target, bridgeEnd } = rally(options);
      for (let i = 0; i < 100; i++) run.step();
      assertAllArrived(run, count, label);
      assert.equal([...run.restless], [], label);
      const agents = run.sim.agentIds().map((id) => run.sim.agent(id));
      assert.ok(
        agents.every(({ x }) => where !== "bridge" || x > bridgeEnd),
        label,
      );
      const radius = 60 * (1 + Math.sqrt(count) * (where === "open" ? 0.8 : 1.5));
      assert.ok(
        agents.every((agent) => distance(agent, target) < radius),
        label,
      );
    }
  });
}

test("agents from every side gather round one point", () => {
  const sim = simulate();
  const ring = Array.from({ length: 50 }, (_, id) => [
    id,
    Math.round(900 * Math.cos(id / 8)),
    Math.round(900 * Math.sin(id / 8)),
  ]);
  const events = run(
    sim,
    400,
    ring.flatMap(([id, x, y]) => [spawn(id, x, y), move(id, 0, 0)]),
  );
  assert.equal(outcomes(events).sort(), ring.map(([id]) => `arrived ${id}`).sort());
  assert.ok(ring.every(([id]) => distance(sim.agent(id), { x: 0, y: 0 }) < 400));
});

test("in a stream to one point, each reports without waiting for those behind", () => {
  const sim = simulate();
  for (let tick = 0, gone = []; tick < 300; tick++) {
    const entering = tick % 10 === 0 ? [spawn(tick, -1000, 0), move(tick, 0, 0)] : [];
    const events = sim.step([...gone.map(({ id }) => ({ type: "despawn", id })), ...entering]);
    assert.equal(outcomes(events), tick >= 99 && tick % 10 === 9 ? [`arrived ${tick - 99}`] : []);
    gone = events;
  }
});

test("a group that does not avoid still spreads out, and a group of one takes the target itself", () => {
  const sim = simulate(field());
  const ids = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const events = run(sim, 300, [
    ...ids.map((id) => spawn(id, -900, 0, { avoid: false })),
    { type: "moveGroup", ids, x: 1990, y: 0 },
  ]);
  assert.is(events.length + run(sim, 50).length, 9);
  for (const a of ids) for (const b of ids.slice(0, a)) assert.ok(distance(sim.agent(a), sim.agent(b)) >= 60);
  run(sim, 300, [{ type: "moveGroup", ids: [4, 4], x: 7, y: 9 }]);
  assertAt(sim, 4, 7, 9);
});

test("a group shares its planning", () => {
  const mesh = mirroredMap();
  const ids = Array.from({ length: 49 }, (_, id) => id);
  const [together, apart] = [
    [{ type: "moveGroup", ids, x: 1700, y: -1100 }],
    ids.map((id) => move(id, 1700, -1100)),
  ].map((orders) => {
    const sim = new Simulation(mesh, { ...CHAOS_OPTIONS, workPerTick: 1 });
    sim.step(ids.map((id) => spawn(id, -1900 + 50 * (id % 7), -1400 + 50 * Math.floor(id / 7), { shape: "small" })));
    for (sim.step(orders); sim.queueLength > 0; ) sim.step();
    return sim.tick;
  });
  assert.ok(4 * together < apart, `${together} ticks, against ${apart}`);
});

test.run();
