import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadMap } from "../../formats/index.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import { replayHeader, replayTick } from "../../nav/sim/replay.ts";
import { Simulation } from "../../nav/sim/simulation.ts";
import { fixturePath, saved, scratchPath } from "../formats/samples.ts";
import { ROOT } from "../support/needs.ts";
import { fails, MAIN, navstep } from "./run.ts";

const ROOM = fixturePath("room.map");
const ACROSS = ["--from", "250,50", "--to", "450,50"];

test("--help lists every command, and --version is the package's", async () => {
  const [help, version, nothing] = await Promise.all([navstep("--help"), navstep("--version"), navstep()]);
  for (const name of ["serve", "path", "bake", "inspect", "replay"])
    assert.match(help.stdout, new RegExp(`^  ${name} `, "m"));
  assert.is(version.stdout.trim(), JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
  assert.equal([help.status, version.status, nothing.status], [0, 0, 2]);
});

test("bad input is one line and status 2", () =>
  Promise.all([
    fails(navstep("pth"), 2, /unknown command 'pth'.*path/),
    fails(navstep("path", ROOM, "--from", "1.5,2", "--to", "1,2"), 2, /--from.*whole map units/),
    fails(navstep("path", ROOM, ...ACROSS, "--radius", "0"), 2, /--radius.*from 1 to 8191/),
    fails(navstep("path", ROOM, ...ACROSS, "--scale", "1e7"), 2, /room\.map: .*scale 100 would work/),
    fails(navstep("inspect", "no\u001b[31m\nfile"), 2, /no\ufffd\[31m file: cannot be read/),
  ]));

test("path prints the shortest way, as text, JSON and a picture", async () => {
  const svg = scratchPath("path.svg");
  const [text, json] = await Promise.all([
    navstep("path", ROOM, ...ACROSS, "--radius", "50", "--shape", "square"),
    navstep(
      "path",
      fixturePath("mirrored.gltf"),
      "--from",
      "-25,5,0",
      "--to",
      "15,8",
      "--scale",
      "10",
      "--json",
      "--svg",
      svg,
    ),
  ]);
  assert.equal(text, {
    status: 0,
    stdout: "length 800, 4 points\n250,50,0\n250,350,0\n450,350,0\n450,50,0\n",
    stderr: "",
  });
  const points = [
    { x: -25, y: 5, z: 0 },
    { x: 15, y: 8, z: 0 },
  ];
  assert.equal(JSON.parse(json.stdout), { found: true, length: 40.112, points, radius: 1, scale: 10 });
  assert.match(json.stderr, /^navstep: warning: skipped lines/);
  assert.match(readFileSync(svg, "utf8"), 'points="-25,5 15,8"');
});

test("no path is status 1, with the reason", async () => {
  const json = navstep("path", ROOM, "--from", "350,50", "--to", "50,50", "--json");
  await fails(navstep("path", ROOM, ...ACROSS, "--radius", "51"), 1, /start 250,50 is too near a wall/);
  const { status, stdout } = await json;
  assert.equal([status, JSON.parse(stdout).found, JSON.parse(stdout).reason], [1, false, "start-off-ground"]);
});

test("a closed pipe is no error", async () => {
  const child = spawn(process.execPath, [MAIN, "path", ROOM, ...ACROSS]);
  child.stdout.destroy();
  const errors = child.stderr.toArray();
  assert.equal([(await once(child, "close"))[0], await errors], [0, []]);
});

/** Ten ticks of one walker. At `faultyTick`, the simulation gets an order that the log does not. */
async function logOf({ faultyTick = 0, includeMap = true } = {}) {
  const sim = new Simulation(await loadMap(ROOM), { shapes: { small: Shape.square(10) } });
  const records = [replayHeader(sim, { includeMap })];
  const first = [
    { type: "spawn", id: 1, shape: "small", x: 250, y: 50, speed: 2560 },
    { type: "move", id: 1, x: 450, y: 50 },
  ];
  for (let tick = 1; tick <= 10; tick++) {
    const commands = tick === 1 ? first : [];
    sim.step(tick === faultyTick ? [{ type: "stop", id: 1 }] : commands);
    records.push(replayTick(commands, sim.hash()));
  }
  return { log: Buffer.concat(records), hash: sim.hash() };
}

test("replay matches a sound log, and names the first tick of one that diverges", async () => {
  const { log, hash } = await logOf();
  const snapshot = scratchPath("end.snapshot");
  const [sound, diverged, cut] = await Promise.all([
    navstep("replay", saved("sound.log", log), "--snapshot", snapshot),
    navstep("replay", saved("faulty.log", (await logOf({ faultyTick: 6 })).log)),
    navstep("replay", saved("cut.log", log.subarray(0, -5)), "--json"),
  ]);
  assert.equal(sound, { status: 0, stdout: "matched from tick 0 to tick 10; hashes checked: 10\n", stderr: "" });
  assert.is(Simulation.restore(await loadMap(ROOM), readFileSync(snapshot)).hash(), hash);
  assert.is(diverged.status, 1);
  assert.match(diverged.stdout, /^diverged at tick 6: /);
  assert.equal([cut.status, JSON.parse(cut.stdout).ticks, JSON.parse(cut.stdout).truncated], [0, 9, true]);
  assert.match(cut.stderr, /warning: the log ends in the middle/);
});

test("replay takes the map of a log that has none", async () => {
  const log = saved("bare.log", (await logOf({ includeMap: false })).log);
  const [, , withMap] = await Promise.all([
    fails(navstep("replay", log), 2, /without its map/),
    fails(navstep("replay", ROOM), 2, /room\.map: .*not a navstep replay log/),
    navstep("replay", log, "--map", ROOM),
  ]);
  assert.is(withMap.status, 0);
});

test.run();
