import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertAllArrived } from "../sim/crowd-run.ts";
import { circle, door, plug } from "../sim/crowd-scenes.ts";

// In these scenes an agent is 60 wide and walks its width in 10 ticks.

test("two that swap on one exact line each pass on their right, and lose hardly any time", () => {
  for (const angle of [0, 45, 90, 180]) {
    const { run } = circle({ count: 2, angle });
    assertAllArrived(run, 2);
    assert.ok(run.sim.tick <= 104);
    for (const trail of run.trails.values()) {
      const [x0, y0, x1, y1] = [...trail.slice(0, 2), ...trail.slice(-2)];
      const [x, y] = trail.slice(100);
      assert.ok(((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / 600 < -15, `at ${angle}°`);
    }
  }
});

test("eight on a circle swap", () => {
  const { run } = circle({ count: 8 });
  assertAllArrived(run, 8);
  assert.ok(run.sim.tick < 250);
});

test("twenty cross twenty through a door 1.5 agents wide", () => {
  for (const kind of ["octagon", "square"]) {
    const { run } = door({ count: 20, width: 1.5, kind });
    assertAllArrived(run, 40, kind);
    assert.ok(run.sim.tick < 1400);
  }
});

test("an idle agent that plugs a corridor makes way", () => {
  for (const width of [1, 1.2]) {
    const { run } = plug({ width });
    assertAllArrived(run, 1);
    assert.ok(run.sim.tick < 260);
  }
});

test("200 cross 200 through a door four agents wide", () => {
  const { run } = door({ count: 200, width: 4, speed: 3072 });
  assertAllArrived(run, 400);
  assert.ok(run.sim.tick < 2500);
});

test.run();
