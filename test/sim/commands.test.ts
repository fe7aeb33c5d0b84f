import { test } from "uvu";
import * as assert from "uvu/assert";
import { Shape, Simulation } from "../../nav/index.ts";
import { AGENT_STATUSES } from "../../nav/sim/commands.ts";
import { box, hallsOutline, room } from "./crowd-run.ts";
import { assertAt, field, move, outcomes, place, run, SHAPES, simulate, spawn, withCode } from "./drive.ts";

const link = { type: "placeLink", id: 1, from: { x: 0, y: 900 }, to: { x: 900, y: 900 } };

test("a bad command is rejected with its cause, changes nothing, and spoils no other", () => {
  const bad = [
    [null, "wrong-type"],
    [7, "wrong-type"],
    [[], "wrong-type"],
    [{}, "unknown-command"],
    [{ type: "constructor", id: 0 }, "unknown-command"],
    [{ type: "stop" }, "not-an-integer"],
    [{ type: "stop", id: -1 }, "out-of-range"],
    [{ type: "stop", id: 2 ** 32 }, "out-of-range"],
    [{ type: "stop", id: 0, now: true }, "unknown-option"],
    [{ type: "despawn", id: 5 }, "unknown-agent"],
    [spawn(0, 500, 500), "duplicate-id"],
    [spawn(1, 0, 0, { shape: "toString" }), "unknown-shape"],
    [spawn(1, 0, 0, { context: "green" }), "unknown-context"],
    [spawn(1, 0, 0, { speed: -1 }), "out-of-range"],
    [spawn(1, 0, 0, { avoid: 1 }), "wrong-type"],
    [spawn(1, 5000, 0), "off-ground"],
    [move(0, 1.5, 0), "not-an-integer"],
    [move(0, Number.NaN, 0), "not-an-integer"],
    [move(0, "1", 0), "not-an-integer"],
    [move(0, 1n, 0), "not-an-integer"],
    [move(0, 2 ** 31, 0), "out-of-range"],
    [{ type: "moveGroup", ids: [0, 9], x: 0, y: 0 }, "unknown-agent"],
    [{ type: "moveGroup", ids: [], x: 0, y: 0 }, "out-of-range"],
    [{ type: "moveGroup", ids: new Array(1e9), x: 0, y: 0 }, "out-of-range"],
    [{ type: "follow", id: 0, target: 0 }, "follows-itself"],
    [{ type: "follow", id: 0, target: 9 }, "unknown-agent"],
    [{ type: "setContext", id: 0, context: "green" }, "unknown-context"],
    [place(0, box(0, 0, 9, 9)), "duplicate-id"],
    [place(1, [0, 0, 9, 9]), "bad-polygon"],
    [place(1, [0, 0, 9, 9, 9, 0, 0, 9]), "bad-polygon"],
    [place(1, "square"), "wrong-type"],
    [place(1, box(0, 0, 9, 9), { set: "\ud800" }), "wrong-type"],
    [place(1, box(5000, 0, 5009, 9), { z: 0 }), "off-ground"],
    [{ type: "removeObstacle", id: 1 }, "unknown-obstacle"],
    [{ ...link, to: { x: 9000, y: 0 } }, "off-ground"],
    [{ ...link, ticks: 0 }, "out-of-range"],
    [{ ...link, from: null }, "wrong-type"],
    [{ type: "removeLink", id: 1 }, "unknown-link"],
  ];
  const [sim, twin] = [simulate(), simulate()];
  for (const each of [sim, twin]) each.step([spawn(0, 0, 0), move(0, 1900, 0), place(0, box(500, -50, 600, 50))]);
  for (const [command, code] of bad) {
    const good = { type: "setSpeed", id: 0, speed: 100 + sim.tick };
    const [event, ...rest] = sim.step([good, command, good]);
    twin.step([good]);
    assert.equal([event.type, event.code, event.index, rest], ["rejected", code, 1, []], `${code}: ${event.reason}`);
    assert.ok(event.reason.length > 10);
    assert.is(sim.hash(), twin.hash(), code);
  }
  const [{ id, command }] = sim.step([move(4, 0, 0)]);
  assert.equal([id, command], [4, "move"]);
});

test("misuse of the calls themselves throws", () => {
  assert.throws(() => new Simulation({}, { shapes: SHAPES }), withCode("wrong-type"));
  assert.throws(() => new Simulation(field()), withCode("wrong-type"));
  assert.throws(() => simulate(field(), { budget: 1 }), withCode("unknown-option"));
  assert.throws(() => simulate(field(), { shapes: { a: 30 } }), withCode("wrong-type"));
  assert.throws(() => simulate(field(), { contexts: { red: "doors" } }), withCode("wrong-type"));
  assert.throws(() => simulate(field(), { workPerTick: 0 }), withCode("out-of-range"));
  assert.throws(() => simulate().step(move(0, 0, 0)), withCode("wrong-type"));
});

test("ids span 32 bits, and agents, obstacles and links count apart", () => {
  const sim = simulate();
  const id = 2 ** 32 - 1;
  const commands = [
    spawn(id, 0, 0),
    spawn(0, 0, 300),
    place(id, box(900, 0, 990, 90)),
    { ...link, id },
    move(id, 100, 0),
  ];
  assert.equal(outcomes(run(sim, 20, commands)), [`arrived ${id}`]);
  const copy = Simulation.restore(field(), sim.snapshot());
  assert.equal([copy.agentIds(), copy.agentCount, copy.agentShape(id)], [[0, id], 2, "man"]);
  assert.equal(copy.obstacles(), [{ id, points: box(900, 0, 990, 90) }]);
  assert.equal(copy.links(), [{ id, from: link.from, to: link.to, ticks: 1, penalty: 0 }]);
  assert.equal(copy.shapes.man.points, SHAPES.man.points);
  assert.equal([copy.agent(1), copy.path(1), copy.obstacle(1)], [undefined, undefined, undefined]);
});

test("a spawn that overlaps a wall is moved clear, unless the shape fits nowhere near", () => {
  const sim = simulate(room(hallsOutline(1000, 40, 1000)));
  const [event] = sim.step([spawn(0, 1490, 0), spawn(1, 0, 0)]);
  assertAt(sim, 0, 1470, 0);
  assert.equal([event.id, event.code], [1, "no-room"]);
});

test("the simulation keeps nothing of its caller's", () => {
  const shape = Shape.square(30);
  const sim = simulate(field(), { shapes: { man: shape } });
  shape.release();
  const points = Int32Array.from(box(500, -50, 600, 50));
  sim.step([spawn(0, 0, 0), place(0, points), link, move(0, 1000, 0)]);
  const hash = sim.hash();
  points.fill(0);
  sim.obstacle(0).points.fill(0);
  sim.links()[0].from.x = 77;
  sim.path(0).fill(0);
  assert.is(sim.hash(), hash);
  assert.equal([sim.obstacle(0).points, sim.links()[0].from.x], [box(500, -50, 600, 50), 0]);
  assert.equal(outcomes(run(sim, 120)), ["arrived 0"]);
});

test("visitChanged reports all that changed, and nobody who rests", () => {
  const sim = simulate();
  const mirror = new Map();
  const script = {
    0: [spawn(0, 0, 0), spawn(1, 0, 500), spawn(2, 900, 900), move(0, 300, 0)],
    5: [{ type: "hold", id: 1 }],
  };
  for (let tick = 0; tick < 40; tick++) {
    sim.step(script[tick]);
    let visits = 0;
    sim.visitChanged((id, x, y, z, precisionX, precisionY, status) => {
      mirror.set(id, { x, y, z, precisionX, precisionY, status: AGENT_STATUSES[status] });
      visits++;
    });
    for (const id of sim.agentIds()) assert.equal(mirror.get(id), sim.agent(id));
    assert.is(visits, tick === 0 ? 3 : tick === 5 ? 2 : tick < 30 ? 1 : 0);
  }
});

test.run();
