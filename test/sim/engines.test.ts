// To commit new hashes: node test/sim/write-engine-hashes.ts
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { getQuickJS } from "quickjs-emscripten";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { launchChromium } from "../support/chromium.ts";
import { program } from "../support/needs.ts";
import { engineHashes } from "./engine-scenes.ts";

const COMMITTED = JSON.parse(readFileSync(new URL("fixtures/engine-hashes.json", import.meta.url), "utf8"));

/** A script that leaves the hashes, as JSON, in `result`. */
const [{ text: SCRIPT }] = buildSync({
  stdin: {
    contents: 'import { engineHashes } from "./engine-scenes.ts"; globalThis.result = JSON.stringify(engineHashes());',
    resolveDir: import.meta.dirname,
  },
  bundle: true,
  write: false,
  platform: "browser",
}).outputFiles;

test("the scenes do what they are for", () => {
  assert.ok(Object.values(COMMITTED).every(({ arrivals }) => arrivals > 0));
  assert.ok(COMMITTED.boundaries.crossings > 0 && COMMITTED.federation.crossings > 0);
});

test("Node reproduces the committed hashes", () => {
  assert.equal(engineHashes(), COMMITTED);
});

test("QuickJS does", async () => {
  assert.equal(JSON.parse((await getQuickJS()).evalCode(`${SCRIPT};result`)), COMMITTED);
});

test("Bun does", () => {
  const input = `${SCRIPT};console.log(result)`;
  const env = { ...process.env, DO_NOT_TRACK: "1" };
  assert.equal(
    JSON.parse(execFileSync(program("bun"), ["--no-install", "-"], { input, env, encoding: "utf8" })),
    COMMITTED,
  );
});

test("Chromium does", async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    assert.equal(JSON.parse(await page.evaluate(`${SCRIPT};result`)), COMMITTED);
  } finally {
    await browser.close();
  }
});

test.run();
