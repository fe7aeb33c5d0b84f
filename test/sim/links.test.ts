import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertAllArrived, box, CrowdRun, room } from "./crowd-run.ts";
import {
  assertAt,
  FAR_DOOR,
  move,
  NEAR_DOOR,
  outcomes,
  place,
  run,
  SHAPES,
  simulate,
  spawn,
  twoDoors,
} from "./drive.ts";

const islands = () => room(box(-2000, -600, -100, 600), box(100, -600, 2000, 600));
const ferry = { type: "placeLink", id: 7, from: { x: -300, y: 0 }, to: { x: 300, y: 0 }, ticks: 25 };
const setOut = [spawn(0, -500, 0), ferry, move(0, 400, 0)];

test("a link takes its ticks, and leads one way", () => {
  const sim = simulate(islands());
  assert.equal(run(sim, 44, setOut), [{ type: "linkReached", id: 0, link: 7, tick: 20 }]);
  assert.is(sim.agent(0).status, "crossing");
  assertAt(sim, 0, -300, 0);
  sim.step();
  assertAt(sim, 0, 300, 0);
  assert.equal(run(sim, 20), [{ type: "arrived", id: 0, tick: 55 }]);
  assert.equal(outcomes(sim.step([move(0, -500, 0)])), ["unreachable 0"]);
});

test("a link that is removed delivers those on it, and turns back those on their way", () => {
  const sim = simulate(islands());
  run(sim, 30, [...setOut, spawn(1, -1500, 300), move(1, 900, 0)]);
  assert.equal(outcomes(run(sim, 100, [{ type: "removeLink", id: 7 }])), ["unreachable 1", "arrived 0"]);
  assertAt(sim, 0, 400, 0);
});

test("orders given during a crossing start from the exit", () => {
  for (const [order, events, y] of [
    [{ type: "stop", id: 0 }, [], 0],
    [move(0, 300, 200), ["arrived 0"], 200],
  ]) {
    const sim = simulate(islands());
    run(sim, 30, setOut);
    assert.equal(outcomes(run(sim, 100, [order])), events);
    assertAt(sim, 0, 300, y);
  }
});

test("a new link is taken by an agent that is already walking", () => {
  const sim = simulate(twoDoors());
  run(sim, 5, [place(0, NEAR_DOOR), spawn(0, -1500, -1500), move(0, 400, 0)]);
  assert.equal(outcomes(run(sim, 260, [ferry])), ["linkReached 0", "arrived 0"]);
});

test("crowds cross both ways by links that share their ends", () => {
  const crowd = new CrowdRun(islands(), SHAPES);
  const links = [
    { ...ferry, ticks: 4 },
    { ...ferry, id: 8, ticks: 4, from: ferry.to, to: ferry.from },
  ];
  const ids = Array.from({ length: 20 }, (_, id) => [id, id % 2 ? 1 : -1, 45 * id - 450]);
  crowd.step([...links, ...ids.flatMap(([id, side, y]) => [spawn(id, 900 * side, y), move(id, -1500 * side, y)])]);
  assertAllArrived(crowd.finish(2000), 20);
  assert.is(crowd.idsOf("linkReached").length, 20);
});

test("a door or a link can be for one team only", () => {
  const sim = simulate(twoDoors(), { contexts: { red: ["blue gate"], blue: ["red gate", "blue ferry"] } });
  const gates = [place(0, NEAR_DOOR, { set: "red gate" }), place(1, FAR_DOOR)];
  const team = [spawn(0, -500, 0, { context: "red" }), spawn(1, -500, 300, { context: "blue" }), spawn(2, -500, 600)];
  const events = run(sim, 120, [...gates, ...team, move(0, 500, 0), move(1, 500, 300), move(2, 500, 600)]);
  assert.equal(outcomes(events), ["unreachable 1", "unreachable 2", "arrived 0"]);
  assert.equal(outcomes(run(sim, 200, [{ ...ferry, set: "blue ferry" }, move(1, 500, 300)])), [
    "linkReached 1",
    "arrived 1",
  ]);

  const orders = [{ type: "removeLink", id: 7 }, { type: "setContext", id: 2, context: "red" }, move(2, 500, 600)];
  assert.equal(run(sim, 10, orders), []);
  assert.equal(outcomes(run(sim, 10, [{ type: "setContext", id: 2, context: "blue" }])), ["unreachable 2"]);
});

test.run();
