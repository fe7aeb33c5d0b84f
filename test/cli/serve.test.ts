import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  cleanUp,
  join,
  placeOf,
  runCli,
  serveCli,
  temporaryFolder,
  until,
  walk,
  writeGridMap,
} from "../server/harness.ts";
import { corpus } from "../support/needs.ts";

test.after.each(cleanUp);

test("on Aftershock one client crosses the map, and both see it arrive", async () => {
  const path = corpus("grids", "Aftershock.map");
  const rows = readFileSync(corpus("grids", "Aftershock.optimal.tsv"), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split("\t").map(Number));
  const { url } = await serveCli(path, "--speed", "40000");
  const [walker, watcher] = [await join(url), await join(url)];
  const [id] = walker.ownAgents;
  const from = walker.agent(id);
  const away = ({ x, y }) => Math.hypot(x - from.x, y - from.y);
  const goals = rows
    .filter((row) => row[4] > 300)
    .map((row) => ({ x: Math.floor(row[2]) * 100 + 50, y: Math.floor(row[3]) * 100 + 50 }));
  const goal = goals.reduce((best, each) => (away(each) > away(best) ? each : best));
  assert.ok(away(goal) > 25_000);
  await walk(walker, goal);
  await until(() => watcher.agent(id).status === "idle");
  assert.equal([placeOf(walker.agent(id)), watcher.agent(id)], [goal, walker.agent(id)]);
});

test("a signal saves the room, and a restart resumes it", async () => {
  const folder = temporaryFolder();
  const flags = [
    writeGridMap(folder),
    "--radius",
    "20",
    "--speed",
    "4000",
    "--snapshots",
    `${folder}/saves`,
    "--record",
    `${folder}/logs`,
  ];
  const first = await serveCli(...flags);
  const nav = await join(first.url);
  assert.is(Math.max(...nav.shapes.get("agent")), 20);
  await walk(nav, { x: 1050, y: 650 });
  first.child.kill("SIGTERM");
  assert.is(await first.exited, 0);

  const replay = runCli("replay", `${folder}/logs/${readdirSync(`${folder}/logs`)[0]}`);
  const second = await serveCli(...flags, "--lockstep");
  const back = await join(second.url, { ticket: nav.ticket });
  assert.equal(placeOf(back.simulation.agent(back.ownAgents[0])), { x: 1050, y: 650 });
  assert.is(await replay.exited, 0, replay.output);
});

test("bad input exits with 2 and one line that names it", async () => {
  const folder = temporaryFolder();
  const map = writeGridMap(folder);
  writeFileSync(`${folder}/cut.map`, readFileSync(map).subarray(0, 60));
  const cases = [
    [[`${folder}/cut.map`], /cut\.map/],
    [[map, "--port", "70000"], /--port/],
    [[map, "--radius", "900"], /fits nowhere/],
    [[map, "--limit", "maxCats=9"], /"maxCats".*maxClients/],
  ];
  const runs = cases.map(([args]) => runCli("serve", "--port", "0", ...args));
  for (const [i, run] of runs.entries()) {
    assert.is(await run.exited, 2, run.output);
    assert.match(run.output.split("\n")[0], cases[i][1]);
    assert.not.match(run.output, /\n\s+at /);
  }
});

test.run();
