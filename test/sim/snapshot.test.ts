import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  checkReplay,
  diffSnapshots,
  Federation,
  Mesh,
  NavError,
  replayHeader,
  replayTick,
  Simulation,
} from "../../nav/index.ts";
import { readContainer, writeContainer } from "../../nav/math/container.ts";
import { Random } from "../../nav/math/random.ts";
import { fieldsOf, LISTS, openSnapshot, SNAPSHOT_FORMAT } from "../../nav/sim/snapshot.ts";
import { VarintReader, VarintWriter } from "../../nav/sim/varints.ts";
import { FIRST_STATE_FIELD, Walker } from "../../nav/sim/walker.ts";
import { CHAOS_OPTIONS, chaos, mirroredMap } from "./chaos.ts";
import { box } from "./crowd-run.ts";
import { assertAt, field, move, outcomes, place, run, simulate, spawn, twoDoors, withCode } from "./drive.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const LOG = { kind: "replay log", version: 1 };

/** A log of 60 busy ticks, as its pieces. */
function record(map, options, hashEvery = 1) {
  const sim = new Simulation(map, { ...CHAOS_OPTIONS, workPerTick: 2000 });
  const next = chaos(4, 20);
  for (let i = 0; i < 10; i++) sim.step(next());
  const pieces = [replayHeader(sim, options)];
  while (sim.tick < 70) {
    const commands = [
      ...next(),
      ...(sim.tick === 20 ? [() => {}, { type: "move", id: 1n }, place(90, Int32Array.from(box(0, 0, 9, 9)))] : []),
    ];
    sim.step(commands);
    pieces.push(replayTick(commands, sim.tick % hashEvery === 0 ? sim.hash() : undefined));
  }
  return { sim, pieces };
}

test("varints keep every size and sign", () => {
  const values = [
    0,
    ...Array.from({ length: 52 }, (_, bits) => [2 ** bits, 2 ** bits - 1, -(2 ** bits), -1 - 2 ** bits]).flat(),
  ];
  const writer = new VarintWriter();
  writer.writeList(values);
  const bytes = writer.finish();
  assert.equal(new VarintReader(bytes).readList(), values);
  assert.throws(() => new VarintReader(bytes.subarray(0, -1)).readList(), withCode("bad-number"));
});

test("an agent's state is numbers and then its lists, so the hash can miss nothing", () => {
  const walker = new Walker(null, null);
  const names = Object.keys(walker);
  assert.equal(names.slice(names.indexOf(FIRST_STATE_FIELD)), [...fieldsOf(walker), ...LISTS]);
  assert.ok(fieldsOf(walker).every((name) => Number.isInteger(walker[name])));
});

test("the hash sees what positions do not show, and not the order of unrelated commands", () => {
  const base = [spawn(0, 0, 0), spawn(1, 500, 0), place(0, box(900, 0, 990, 90)), place(1, box(900, 200, 990, 290))];
  const hashOf = (commands, options) => {
    const sim = simulate(field(), options);
    sim.step(commands);
    return sim.hash();
  };
  const extras = [
    { type: "setSpeed", id: 0, speed: 1 },
    { type: "hold", id: 0 },
    { type: "slide", id: 0, dx: 1, dy: 0 },
    { type: "follow", id: 0, target: 1, distance: 900 },
    { type: "follow", id: 0, target: 1, distance: 901 },
    { type: "placeLink", id: 0, from: { x: 0, y: 0 }, to: { x: 9, y: 9 } },
    { type: "placeLink", id: 0, from: { x: 0, y: 0 }, to: { x: 9, y: 9 }, ticks: 2 },
    place(2, box(0, 900, 9, 909)),
    place(2, box(0, 900, 9, 909), { set: "a" }),
  ];
  const hashes = [hashOf(base), hashOf(base, { workPerTick: 9 }), ...extras.map((extra) => hashOf([...base, extra]))];
  assert.is(new Set(hashes).size, hashes.length);
  assert.is(hashOf([...base].reverse()), hashes[0]);
  assert.match(hashes[0], /^[0-9a-f]{16}$/);
});

test("a snapshot is refused on another map, or damaged, and fits its own map saved and loaded", () => {
  const sim = simulate(twoDoors());
  run(sim, 5, [spawn(0, -500, 500), move(0, 500, 500)]);
  const bytes = sim.snapshot();
  assert.throws(() => Simulation.restore(field(), bytes), withCode("wrong-map"));
  assert.throws(
    () => Simulation.restore(Federation.fromMesh(twoDoors(), { tileStep: 900, overlap: 90 }), bytes),
    withCode("wrong-map"),
  );
  assert.throws(() => Simulation.restore(twoDoors(), bytes.subarray(0, -8)), withCode("damaged-file"));
  assert.throws(() => Simulation.restore(twoDoors(), twoDoors().save()), withCode("wrong-kind"));
  assert.equal(Simulation.restore(Mesh.load(twoDoors().save()), bytes).snapshot(), bytes);
});

test("a snapshot with a valid checksum and any one number changed is refused, or runs", () => {
  const map = mirroredMap();
  const { container, agents } = openSnapshot(record(map).sim.snapshot());
  const random = new Random(1);
  const fields = [...container.meta.fields, ...LISTS];
  const counts = { refused: 0, ran: 0 };
  for (let trial = 0; trial < 600; trial++) {
    const forged = structuredClone(agents);
    const [agent, field] = [forged[random.below(forged.length)], fields[trial % fields.length]];
    const value = [-1, 0, 1, 2, 4, 700, -70_000, 2 ** 31 - 1, 2 ** 40][random.below(9)];
    if (LISTS.includes(field)) agent[field][random.below(agent[field].length + 1)] = value;
    else agent[field] = value;
    const writer = new VarintWriter();
    for (const each of forged) {
      writer.writeAll(
        container.meta.fields.map((name) => each[name]),
        container.meta.fields.length,
      );
      for (const list of LISTS) writer.writeList(each[list]);
    }
    const bytes = writeContainer(SNAPSHOT_FORMAT, container.meta, {
      ...Object.fromEntries(container.sections),
      agents: writer.finish(),
    });
    let sim = null;
    try {
      sim = Simulation.restore(map, bytes);
    } catch (error) {
      assert.ok(error instanceof NavError && error.code === "damaged-file", `${field} = ${value}: ${error.stack}`);
      counts.refused++;
      continue;
    }
    assert.not.throws(() => run(sim, 8), `${field} = ${value}`);
    counts.ran++;
  }
  assert.ok(counts.refused > 100 && counts.ran > 100);
});

test("a diff names the agents and fields that differ", () => {
  const [a, b] = [simulate(), simulate()];
  a.step([spawn(0, 0, 0), spawn(1, 500, 0), spawn(2, 900, 0), place(5, box(0, 900, 9, 909))]);
  b.step([spawn(0, 0, 0), spawn(1, 501, 0, { speed: 7 }), place(5, box(0, 900, 9, 909), { set: "doors" })]);
  assert.equal(diffSnapshots(a.snapshot(), a.snapshot()), []);
  b.step();
  assert.equal(diffSnapshots(a.snapshot(), b.snapshot()), [
    { kind: "simulation", id: null, field: "tick", a: 1, b: 2 },
    { kind: "agent", id: 1, field: "speed", a: 2560, b: 7 },
    { kind: "agent", id: 1, field: "x", a: 500, b: 501 },
    { kind: "agent", id: 2, field: "exists", a: true, b: false },
    { kind: "obstacle", id: 5, field: "set", a: undefined, b: "doors" },
  ]);
});

test("a log replays, on a mesh or a federation, with the map inside or beside it", () => {
  for (const map of [mirroredMap(), Federation.fromMesh(mirroredMap(), { tileStep: 2000, overlap: 200 })]) {
    const { sim, pieces } = record(map);
    const { simulation, ...result } = checkReplay(Buffer.concat(pieces));
    assert.equal(result, {
      status: "matched",
      firstTick: 10,
      ticks: 60,
      hashesChecked: 60,
      divergence: null,
      rules: 1,
      sameRules: true,
      truncated: false,
    });
    assert.is(simulation.hash(), sim.hash());
  }
  const bare = Buffer.concat(record(mirroredMap(), { includeMap: false }).pieces);
  assert.throws(() => checkReplay(bare), withCode("no-map"));
  assert.is(checkReplay(bare, mirroredMap()).status, "matched");
});

test("a log names the first tick that differs, survives a crash, and reports damage", () => {
  const { pieces } = record(mirroredMap(), {}, 10);
  const altered = pieces.with(24, replayTick([place(91, box(0, 0, 9, 9))]));
  const { status, divergence } = checkReplay(Buffer.concat(altered));
  assert.equal([status, divergence.lastMatchedTick, divergence.tick], ["diverged", 30, 40]);
  const whole = Buffer.concat(pieces);
  const { ticks, truncated } = checkReplay(whole.subarray(0, -3));
  assert.equal([ticks, truncated], [59, true]);
  for (const at of [3, 20, 100, pieces[0].length + 2, pieces[0].length + 13]) {
    assert.throws(
      () => checkReplay(whole.with(at, whole[at] ^ 64)),
      (error) => error instanceof NavError,
    );
  }
  assert.throws(() => checkReplay(whole.subarray(0, 100)), withCode("damaged-file"));
});

test("a log made under other rules opens, and says so", () => {
  const { pieces } = record(mirroredMap());
  const header = writeContainer(LOG, { rules: 0 }, Object.fromEntries(readContainer(LOG, pieces[0]).sections));
  const { rules, sameRules, ticks } = checkReplay(Buffer.concat(pieces.with(0, header)));
  assert.equal([rules, sameRules, ticks], [0, false, 60]);
});

test("a snapshot and a log of version 1 still open", () => {
  const sim = Simulation.restore(Mesh.load(fixture("map-1.nav")), fixture("snapshot-1.bin"));
  assert.equal([sim.tick, sim.agentIds(), sim.obstacles().length, sim.links().length], [5, [0, 1], 1, 1]);
  assert.equal(outcomes(run(sim, 300)).sort(), ["arrived 0", "arrived 1", "linkReached 1"]);
  assertAt(sim, 0, 500, 500);
  const { firstTick, ticks, sameRules, status, simulation } = checkReplay(fixture("replay-1.log"));
  if (sameRules) assert.equal([firstTick, ticks, status, simulation.agentCount], [5, 20, "matched", 1]);
  else assert.is(firstTick, 5);
});

test.run();
