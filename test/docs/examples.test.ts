// Every TypeScript block of the docs is a module that type-checks, runs against the built package, and ends by itself.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildIfStale } from "../support/built.ts";
import { ROOT } from "../support/needs.ts";
import { PAGES, textOf, typeScriptBlocks } from "./pages.ts";

const MOST_MS = 60_000;
const COMPILER = {
  target: "es2022",
  lib: ["es2023", "esnext.disposable", "dom"],
  module: "nodenext",
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

const examples = PAGES.flatMap((page) =>
  typeScriptBlocks(textOf(page)).map(({ line, code }) => ({
    name: `${page}:${line}`,
    folder: `${page}-${line}`.replace(/\W/g, "-"),
    code,
  })),
);
const outer = mkdtempSync(join(tmpdir(), "navstep-docs-"));
const project = join(outer, "project");

async function node(cwd, ...args) {
  try {
    await promisify(execFile)(process.execPath, args, { cwd, timeout: MOST_MS, killSignal: "SIGKILL" });
  } catch ({ killed, stdout, stderr }) {
    throw new Error(`${killed ? "it did not end by itself" : "it failed"}\n${stdout}${stderr}`);
  }
}

test.before(async () => {
  await buildIfStale();
  // The project has navstep installed, and finds all other packages one folder up.
  mkdirSync(join(project, "node_modules"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(outer, "node_modules"), "junction");
  symlinkSync(ROOT, join(project, "node_modules/navstep"), "junction");
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions: COMPILER }));
  for (const { folder, code } of examples) {
    mkdirSync(join(project, folder));
    writeFileSync(join(project, folder, "example.ts"), code);
  }
});

test.after(() => rmSync(outer, { recursive: true }));

test("the examples are found, and type-check", async () => {
  assert.ok(examples.length >= 5);
  await node(project, join(ROOT, "node_modules/typescript/bin/tsc"), "-p", ".");
});

for (const { name, folder } of examples)
  test(`the example at ${name} runs`, () => node(join(project, folder), "example.ts"));

test.run();
