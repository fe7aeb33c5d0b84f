// `npm run bench`: navstep beside Recast, Detour and navcat, interleaved in one process.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { type Bench, PEERS, type Section } from "./bench.ts";
import { drawChart } from "./chart.ts";
import { GENERATED_GRIDS, publicFile } from "./grids.ts";
import { GENERATED_LEVEL } from "./levels.ts";
import { formatResult, type Result } from "./results.ts";
import { loadNavstep } from "./subject.ts";

/** Loaded on demand, so that a short run does not pay for every peer. */
const SECTIONS: Record<string, () => Promise<Section>> = {
  static: async () => (await import("./sections/static.ts")).staticQueries,
  levels: async () => (await import("./sections/levels.ts")).levelQueries,
  obstacles: async () => (await import("./sections/obstacles.ts")).amongObstacles,
  changes: async () => (await import("./sections/changes.ts")).obstacleChanges,
  build: async () => (await import("./sections/build.ts")).building,
  memory: async () => (await import("./sections/memory.ts")).memory,
  bake: async () => (await import("./sections/bake.ts")).baking,
  ticks: async () => (await import("./sections/ticks.ts")).ticks,
  allocation: async () => (await import("./sections/allocation.ts")).allocation,
};
const SIZES = ["smallest", "realistic"];

function positive(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) throw new InvalidArgumentError("Give a number above 0.");
  return Number(text);
}

const listOf = (isKnown: (name: string) => unknown) => (text: string) => {
  const names = text === "none" ? [] : text.split(",");
  const unknown = names.find((name) => !isKnown(name));
  if (unknown !== undefined) throw new InvalidArgumentError(`There is no "${unknown}".`);
  return names;
};
const oneOf = (names: readonly string[]) => listOf((name) => names.includes(name));
const isMap = (name: string) =>
  Object.hasOwn(GENERATED_GRIDS, name) ||
  name === GENERATED_LEVEL ||
  publicFile("grids", `${name}.map`) ||
  publicFile("levels", `${name}.obj`);

const options = new Command("npm run bench --")
  .option("--sections <names>", "what to measure", oneOf(Object.keys(SECTIONS)), Object.keys(SECTIONS))
  .option(
    "--maps <names>",
    `grids and levels of the public data, or ${[...Object.keys(GENERATED_GRIDS), GENERATED_LEVEL].join(", ")}`,
    listOf(isMap),
  )
  .option("--sizes <names>", "of our agent", oneOf(SIZES), SIZES)
  .option("--peers <names>", "besides Detour on the exact outline; or none", oneOf(PEERS), [...PEERS])
  .option("--crowds <counts>", "agents in the tick sections", (text) => text.split(",").map(positive), [1000, 5000])
  .option("--queries <count>", "the most queries a map", positive, 1000)
  .option("--seconds <seconds>", "for each comparison, once it has had three rounds", positive, 2)
  .option("--steady", "keep each operation's fastest round: for tuning on a busy machine", false)
  .option("--source", "run the TypeScript sources in place of the built package", false)
  .option("--json", "print JSON in place of Markdown", false)
  .option("--svg <file>", "draw the static queries as a chart")
  .parse()
  .opts<
    Omit<Bench, "navstep" | "fromSource" | "progress"> & {
      sections: string[];
      source: boolean;
      json: boolean;
      svg?: string;
    }
  >();

if (options.svg && !options.sections.includes("static")) throw new Error("--svg draws the section named static.");
if (!options.source) {
  const script = join(import.meta.dirname, "../../scripts/build.ts");
  if (spawnSync(process.execPath, [script, "--if-stale"], { stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
}

const navstep = await loadNavstep(options.source);
const machine = `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`;
const results: Record<string, Result> = {};
if (!options.json) console.log(`${machine}\n`);
for (const name of options.sections) {
  const progress = (text: string) => console.error(`  ${name}: ${text}`);
  const section = await SECTIONS[name]();
  const result = await section({ ...options, navstep, fromSource: options.source, progress });
  if (result.rows.length === 0) continue;
  results[name] = result;
  if (!options.json) console.log(formatResult(result));
}
if (options.json) console.log(JSON.stringify({ machine, results }, null, 2));
if (options.svg) writeFileSync(options.svg, drawChart(results.static?.rows ?? [], machine));
