import { test } from "uvu";
import * as assert from "uvu/assert";
import { Random } from "../../nav/math/random.ts";
import { box } from "../sim/crowd-run.ts";
import { assertAt, FAR_DOOR, move, NEAR_DOOR, outcomes, place, run, simulate, spawn, twoDoors } from "../sim/drive.ts";

const remove = (id) => ({ type: "removeObstacle", id });
const setOut = [spawn(0, -800, 0), move(0, 800, 0)];

test("the near door shuts, and the walker goes by the far one", () => {
  const sim = simulate(twoDoors());
  run(sim, 40, setOut);
  let highest = 0;
  const events = run(sim, 500, [place(0, NEAR_DOOR)], () => {
    const { x, y } = sim.agent(0);
    assert.not(Math.abs(x) < 50 && y < 1780);
    highest = Math.max(highest, y);
  });
  assert.equal([outcomes(events), highest], [["arrived 0"], 1830]);
  assertAt(sim, 0, 800, 0);
});

test("both doors shut, and the move is unreachable; one that shuts and opens within a tick changes nothing", () => {
  const [sim, twin] = [simulate(twoDoors()), simulate(twoDoors())];
  run(sim, 40, setOut);
  run(twin, 41, setOut);
  sim.step([place(0, NEAR_DOOR), remove(0)]);
  assert.is(sim.hash(), twin.hash());
  assert.equal(outcomes(run(sim, 50, [place(0, NEAR_DOOR), place(1, FAR_DOOR)])), ["unreachable 0"]);
});

test("the near door opens, and the walker turns back to it", () => {
  const sim = simulate(twoDoors());
  run(sim, 30, [place(0, NEAR_DOOR), ...setOut]);
  assert.equal(outcomes(run(sim, 160, [remove(0)])), ["arrived 0"]);
});

test("a change wakes only those that it affects", () => {
  const sim = simulate(twoDoors());
  run(sim, 30, [place(9, box(1500, -1900, 1600, -1800)), spawn(0, -800, 900), move(0, 800, 0), spawn(1, -900, -900)]);
  run(sim, 30, [place(0, FAR_DOOR), place(1, box(-950, -950, -850, -850)), remove(9)], () =>
    assert.is(sim.lastWork, 0),
  );
  sim.step([place(2, box(300, -200, 350, 200))]);
  assert.ok(sim.lastWork > 0);
});

test("200 crates, a long wall and a crate on an agent come in one tick and go in another order", () => {
  const random = new Random(5);
  const sim = simulate(twoDoors());
  const answers = () =>
    Array.from({ length: 12 }, (_, i) => {
      sim.step([spawn(9, -1900, 300 * i - 1700, { avoid: false }), move(9, 1900, 1500 - 290 * i)]);
      const path = sim.path(9);
      sim.step([{ type: "despawn", id: 9 }]);
      return path;
    });
  const before = answers();
  run(sim, 10, [...setOut, spawn(1, -1000, -1500)]);
  const crates = Array.from({ length: 200 }, (_, id) => {
    const [x, y] = [(id % 2 ? 1 : -1) * random.between(150, 1800), random.between(-1200, 1900)];
    return place(id, box(x, y, x + 20, y + 20));
  });
  const clutter = [...crates, place(200, box(400, -1900, 410, 1900)), place(201, box(-1100, -1600, -900, -1400))];
  assert.equal(outcomes(run(sim, 900, [...clutter, move(1, -1000, -1900)])), ["arrived 1", "arrived 0"]);
  assertAt(sim, 1, -1000, -1900);
  assert.not.equal(answers(), before);
  assert.equal(sim.step(clutter.map((_, i) => remove((i * 37) % 202))), []);
  assert.equal(answers(), before);
});

test.run();
