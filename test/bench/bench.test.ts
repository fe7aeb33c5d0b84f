// The benchmark's figures are not judged here, only that it measures the right things.
import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawChart } from "../../loadtest/bench/chart.ts";
import { openGrid } from "../../loadtest/bench/grids.ts";
import { lengthsOf, quality } from "../../loadtest/bench/pathfinder.ts";
import { Detour } from "../../loadtest/bench/peers/detour.ts";
import { Navcat } from "../../loadtest/bench/peers/navcat.ts";
import { recastGrid } from "../../loadtest/bench/peers/recast.ts";
import { formatResult } from "../../loadtest/bench/results.ts";
import { meshOf, NavstepPathfinder } from "../../loadtest/bench/subject.ts";
import { percentile, race } from "../../loadtest/bench/timing.ts";
import * as navstep from "../../nav/index.ts";
import { ROOT } from "../support/needs.ts";

test("the peers are given the exact outline: they find every path, and none is shorter than ours", () => {
  const { grid, queries } = openGrid("generated-rooms", 40);
  const optima = lengthsOf(new NavstepPathfinder(meshOf(navstep, grid), navstep.Shape.square(1)), queries);
  for (const peer of [new Detour(recastGrid(grid)), new Navcat(grid)]) {
    const found = quality(lengthsOf(peer, queries), optima);
    assert.equal([found["too short"], found["not found"]], [0, 0]);
    assert.ok(found["mean % over"] < 10);
  }
});

test("a path that Detour leaves unfinished does not count", () => {
  const blocked = new Uint8Array(400).map((_, i) => Number(i % 20 === 10));
  const detour = new Detour(recastGrid({ name: "halves", width: 20, height: 20, blocked }));
  const across = (x) => detour.find({ from: { x: 2.5, y: 2.5, z: 0 }, to: { x, y: 9.5, z: 0 } });
  assert.equal([across(8.5).length, across(15.5)], [2, null]);
});

test("contenders take turns, for a warm-up and at least three rounds", () => {
  let order = "";
  const logging = (name) => ({ count: 2, beforeRound: () => (order += "|"), run: () => (order += name) });
  race({ a: logging("a"), b: logging("b") }, { seconds: 0, steady: false });
  assert.is(order, "|aa|bb".repeat(4));
  assert.is(
    percentile(
      Array.from({ length: 200 }, (_, i) => 200 - i),
      99,
    ),
    198,
  );
});

test("a missed target is said to be missed, and a map's name stays text in the chart", () => {
  const rows = [{ map: "<b>", library: "navstep, smallest", "mean µs": 20, "× Detour": 2 }];
  const findings = [
    { claim: "slow", value: 2, atLeast: 3 },
    { claim: "small", value: 2, atMost: 3 },
  ];
  assert.match(
    formatResult({ title: "", rows, findings }),
    "- slow: 2 (target ≥ 3: MISSED)\n- small: 2 (target ≤ 3: met)",
  );
  assert.match(drawChart(rows, ""), "&#60;b&#62;");
});

test("every section gives figures on generated maps", () => {
  const flags =
    "--source --json --maps generated-rooms,generated-level --sizes realistic --peers none --queries 12 --crowds 10 --seconds 0.001";
  const output = execFileSync(process.execPath, ["--expose-gc", "loadtest/bench/main.ts", ...flags.split(" ")], {
    cwd: ROOT,
    env: { ...process.env, NAVSTEP_CORPUS: "no-such-folder" },
  });
  const { results } = JSON.parse(output);
  assert.equal(Object.keys(results), "static levels obstacles changes build memory bake ticks allocation".split(" "));
  for (const [name, { rows, findings }] of Object.entries(results)) {
    // JSON has null for what is not a finite number.
    assert.not([...rows, ...findings].flatMap(Object.values).includes(null), name);
  }
});

test.run();
