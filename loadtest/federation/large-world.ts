// Builds a world 20,000,000 units across tile by tile, then sends 1,000 agents through it under a tight and a generous
// memory budget. Each part runs in a process of its own: node loadtest/federation/large-world.ts [TICKS]
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Federation, findWorldPath, Shape, Simulation, SUBUNITS } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { bitmapOf, isBlocked } from "./generated-world.ts";

const HALF = 10_000_000;
const TILE_STEP = 200_000;
const CELL = 10_000;
const AGENTS = 1000;
const SPEED = 4000 * SUBUNITS;
const MB = 1024 * 1024;
const shape = Shape.octagon(500);

const megabytes = (bytes: number) => Math.round(bytes / MB);
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const peakMegabytes = () => megabytes(process.resourceUsage().maxRSS * 1024);

function storageIn(folder: string) {
  return {
    read: (tile: number) => readFileSync(join(folder, `${tile}.nav`)),
    write: (tile: number, piece: Uint8Array) => writeFileSync(join(folder, `${tile}.nav`), piece),
  };
}

function build(folder: string) {
  const bounds = { minX: -HALF, minY: -HALF, maxX: HALF, maxY: HALF };
  const options = { bounds, tileStep: TILE_STEP, overlap: TILE_STEP / 10, shapes: [shape], storage: storageIn(folder) };
  const federation = Federation.build(options, ({ region }) => bitmapOf(region, CELL));
  const manifest = federation.saveManifest();
  writeFileSync(join(folder, "manifest"), manifest);
  return { tiles: federation.tileCount, manifestMB: megabytes(manifest.length), cpuSeconds: cpuSeconds() };
}

/** On a street within `reach` cells of a point. */
function spotNear(random: Random, { x, y }: { x: number; y: number }, reach: number) {
  for (;;) {
    const [column, row] = [x, y].map((at) => (Math.floor(at / CELL) + random.between(-reach, reach)) & ~3);
    const isInside = Math.max(Math.abs(column), Math.abs(row)) < HALF / CELL;
    if (isInside && !isBlocked(column, row)) return { x: (column + 0.5) * CELL, y: (row + 0.5) * CELL };
  }
}

function travel(folder: string, memoryBudget: number, ticks: number) {
  const federation = Federation.open(readFileSync(join(folder, "manifest")), storageIn(folder), { memoryBudget });
  const sim = new Simulation(federation, { shapes: { walker: shape } });
  const random = new Random(1);
  const centre = { x: 0, y: 0 };
  // One order in ten leads anywhere in the world, and the others up to ten tiles away.
  const order = (id: number) => {
    const target =
      random.below(10) === 0 ? spotNear(random, centre, HALF / CELL) : spotNear(random, sim.agent(id) ?? centre, 200);
    return { type: "move", id, ...target } as const;
  };
  const ids = [...Array(AGENTS).keys()];
  sim.step(
    ids.map((id) => ({ type: "spawn", id, shape: "walker", speed: SPEED, ...spotNear(random, centre, HALF / CELL) })),
  );
  const events: Record<string, number> = {};
  const hashes: string[] = [];
  const times: number[] = [];
  let mostLoaded = 0;
  for (let commands = ids.map(order); sim.tick <= ticks; ) {
    const before = cpuSeconds();
    const happened = sim.step(commands);
    times.push(1000 * (cpuSeconds() - before));
    for (const { type } of happened) events[type] = (events[type] ?? 0) + 1;
    commands = happened.map(({ id }) => order(id ?? 0));
    if (sim.tick % 20 > 0) continue;
    hashes.push(sim.hash());
    mostLoaded = Math.max(mostLoaded, federation.statistics.loaded);
  }
  const moving = ids.filter((id) => sim.agent(id)?.status === "moving").length;
  const { loads, bytes } = federation.statistics;
  const [median, p99] = [0.5, 0.99].map((share) => +times.sort((a, b) => a - b)[Math.floor(share * ticks)].toFixed(1));
  const { status, length } = findWorldPath(
    federation,
    shape,
    { x: 5000 - HALF, y: 5000 - HALF },
    spotNear(random, { x: HALF, y: HALF }, 40),
  );
  return {
    events,
    moving,
    mostLoaded,
    loads,
    tileMB: megabytes(bytes),
    tickMs: { median, p99 },
    diagonal: { status, length },
    hashes,
  };
}

/** Orders an agent across the whole world into a yard of obstacles. */
function despair(folder: string) {
  const federation = Federation.open(readFileSync(join(folder, "manifest")), storageIn(folder));
  const sim = new Simulation(federation, { shapes: { walker: shape } });
  const { x, y } = spotNear(new Random(2), { x: 0.9 * HALF, y: 0.9 * HALF }, 40);
  const corners = [-1, -1, 1, -1, 1, 1, -1, 1, -1, -1];
  const cornerAt = (i: number, reach: number) => [x + corners[2 * i] * reach, y + corners[2 * i + 1] * reach];
  const fence = [0, 1, 2, 3].map((id) => {
    const points = [
      ...cornerAt(id, 150_000),
      ...cornerAt(id + 1, 150_000),
      ...cornerAt(id + 1, 151_000),
      ...cornerAt(id, 151_000),
    ];
    return { type: "placeObstacle", id, points } as const;
  });
  sim.step([...fence, { type: "spawn", id: 0, shape: "walker", speed: SPEED, x: 5000 - HALF, y: 5000 - HALF }]);
  let events = sim.step([{ type: "move", id: 0, x, y }]);
  let mostWork = sim.lastWork;
  for (; events.length === 0 && sim.tick < 2000; mostWork = Math.max(mostWork, sim.lastWork)) events = sim.step();
  return { end: events[0]?.type, ticks: sim.tick - 1, mostWork, loads: federation.statistics.loads };
}

function inChild(...words: (string | number)[]) {
  const output = execFileSync(process.execPath, [import.meta.filename, ...words.map(String)], { timeout: 900_000 });
  const { hashes, ...figures } = JSON.parse(output.toString());
  console.log(words[0], words[2] === undefined ? "" : `under ${words[2]} MB`, JSON.stringify(figures));
  return { hashes, ...figures };
}

const [role = "1000", folder, budget, ticks] = process.argv.slice(2);
if (["build", "travel", "despair"].includes(role)) {
  const figures =
    role === "travel"
      ? travel(folder, Number(budget) * MB, Number(ticks))
      : (role === "build" ? build : despair)(folder);
  console.log(JSON.stringify({ ...figures, peakMB: peakMegabytes() }));
} else {
  const temporary = mkdtempSync(join(tmpdir(), "navstep-world-"));
  try {
    const built = inChild("build", temporary);
    const runs = [0, 96].map((megabytes) => inChild("travel", temporary, megabytes, role));
    const hopeless = inChild("despair", temporary);
    const checks = {
      "a hopeless order ends, and loads few tiles": hopeless.end === "unreachable" && hopeless.loads < 100,
      "every process stays under 512 MB": [built, ...runs].every(({ peakMB }) => peakMB < 512),
      "the hashes are the same": `${runs[0].hashes}` === `${runs[1].hashes}` && runs[0].hashes.length > 0,
      "the tight budget loads more": runs[0].loads > runs[1].loads,
      "every order that ended arrived": runs.every(({ events }) => `${Object.keys(events)}` === "arrived"),
    };
    for (const [check, holds] of Object.entries(checks)) console.log(holds ? "ok  " : "FAIL", check);
    process.exitCode = Object.values(checks).every(Boolean) ? 0 : 1;
  } finally {
    rmSync(temporary, { recursive: true });
  }
}
