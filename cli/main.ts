#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { NavError } from "../nav/math/nav-error.ts";
import { registerBake } from "./bake.ts";
import { registerInspect } from "./inspect.ts";
import { EXIT_BAD_INPUT, EXIT_DONE, printError } from "./messages.ts";
import { registerPath } from "./path.ts";
import { registerReplay } from "./replay.ts";
import { registerServe } from "./serve.ts";

const EXAMPLES = `
Examples:
  navstep serve                             run the demo town
  navstep inspect level.glb --bake --svg level.svg
  navstep bake level.glb -o level.nav
  navstep path arena.map --from 150,350 --to 4050,4050 --radius 30

A map is a .nav, OBJ, glTF, Tiled, Moving AI .map, Polyanya .mesh or PNG file,
or JSON with polygon rings or Unity's triangulation.

Exit status: 0 done, 1 no path or a replay that diverged, 2 bad input.`;

/** The manifest is one folder up from the source, and two from the build. */
function packageVersion(): string {
  const beside = new URL("../package.json", import.meta.url);
  const manifest = existsSync(beside) ? beside : new URL("../../package.json", import.meta.url);
  return JSON.parse(readFileSync(manifest, "utf8")).version;
}

function createProgram(): Command {
  const program = new Command("navstep")
    .description("Exact, deterministic navigation for multiplayer games.")
    .version(packageVersion())
    .exitOverride()
    .configureOutput({ outputError: (message) => printError(message.replace(/^error: /, "")) })
    .addHelpText("after", EXAMPLES);
  registerServe(program);
  registerPath(program);
  registerBake(program);
  registerInspect(program);
  registerReplay(program);
  return program;
}

function exitStatusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_DONE : EXIT_BAD_INPUT;
  if (error instanceof NavError) printError(error.message);
  else printError(`unexpected ${error} (set NAVSTEP_DEBUG=1 to see where)`);
  if (process.env.NAVSTEP_DEBUG) console.error(error);
  return EXIT_BAD_INPUT;
}

// A reader that has had enough, such as `head`, closes the pipe. The work and its exit status stand.
process.stderr.on("error", () => {});
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  printError(`the output cannot be written: ${error.message}`);
  process.exit(EXIT_BAD_INPUT);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitStatusFor(error);
}
