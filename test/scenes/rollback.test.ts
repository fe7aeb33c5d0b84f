import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffSnapshots, Federation, findWorldPath, Simulation } from "../../nav/index.ts";
import { openSnapshot } from "../../nav/sim/snapshot.ts";
import { CHAOS_OPTIONS, chaos, mirroredMap } from "../sim/chaos.ts";

const isMidSearch = (bytes) => openSnapshot(bytes).container.meta.lanes.some(({ work }) => work > 0);

/** Runs two copies in turns, and lets `meddle` replace or disturb the second before each tick. */
function compare(makeMap, { seed, agents, ticks, workPerTick }, meddle) {
  const otherMap = makeMap();
  const original = new Simulation(makeMap(), { ...CHAOS_OPTIONS, workPerTick });
  let copy = new Simulation(otherMap, { ...CHAOS_OPTIONS, workPerTick });
  const next = chaos(seed, agents);
  const seen = new Set();
  for (let tick = 0; tick < ticks; tick++) {
    const commands = next();
    copy = meddle(copy, otherMap, tick);
    const events = original.step(commands);
    assert.equal(copy.step(commands), events, `tick ${tick}`);
    if (copy.hash() !== original.hash()) assert.equal(diffSnapshots(original.snapshot(), copy.snapshot()), ["none"]);
    for (const { type } of events) seen.add(type);
  }
  return [...seen].sort();
}

test("100 agents keep one hash for 2,000 ticks, through queries, stalls, rollbacks and restores mid-search", () => {
  let restoredMidSearch = 0;
  const seen = compare(mirroredMap, { seed: 1, agents: 100, ticks: 2000, workPerTick: 1500 }, (sim, map, tick) => {
    if (tick % 5 === 0) {
      findWorldPath(map, sim.shapes.odd, { x: -1900, y: tick % 1400 }, { x: 1900, y: 0 });
      for (const id of sim.agentIds()) sim.path(id);
    }
    if (tick % 500 === 250) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
    if (tick % 23 !== 0) return sim;
    const bytes = sim.snapshot();
    if (isMidSearch(bytes)) restoredMidSearch++;
    // A future that is then taken back.
    const other = chaos(tick, 100);
    for (let i = 0; i < 2; i++) sim.step(other());
    return Simulation.restore(map, bytes);
  });
  assert.equal(seen, ["arrived", "blocked", "linkReached", "rejected", "unreachable"]);
  assert.ok(restoredMidSearch >= 3, `${restoredMidSearch} restored mid-search`);
});

const tiled = () => Federation.fromMesh(mirroredMap(), { tileStep: 1000, overlap: 200, memoryBudget: 1 });

for (const [name, makeMap, workPerTick] of [
  ["mesh", mirroredMap, 800],
  ["federation", tiled, 8000],
]) {
  test(`on a ${name}, a copy that is restored on every tick stays identical`, () => {
    let midSearch = 0;
    compare(makeMap, { seed: 2, agents: 30, ticks: name === "mesh" ? 600 : 150, workPerTick }, (sim, map) => {
      const bytes = sim.snapshot();
      if (isMidSearch(bytes)) midSearch++;
      sim.release();
      return Simulation.restore(map, bytes);
    });
    assert.ok(midSearch > 10, `${midSearch} restored mid-search`);
  });
}

test.run();
