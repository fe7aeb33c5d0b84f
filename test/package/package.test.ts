// The built package, in place. install.ts goes on to install it in an empty project.

import { existsSync, readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { addressOf, cleanUp, start, temporaryFolder, writeGridMap } from "../server/harness.ts";
import { buildIfStale } from "../support/built.ts";
import { ROOT } from "../support/needs.ts";
import { machineEnvironment } from "./machine.ts";

const manifest = JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8"));

test.before(buildIfStale);
test.after.each(cleanUp);

const bundle = (contents, options) =>
  build({
    stdin: { contents, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    metafile: true,
    logLevel: "silent",
    ...options,
  });

test("every entry point has its code and its types, and imports only what the package depends on", async () => {
  const entries = Object.values(manifest.exports).filter((entry) => entry.types);
  for (const { types } of entries) assert.ok(existsSync(`${ROOT}/${types}`), types);
  const files = [...entries.map((entry) => entry.default), `./${manifest.bin.navstep}`];
  const options = { platform: "node", format: "esm", packages: "external" };
  const { metafile } = await bundle(files.map((file) => `import "${file}";`).join("\n"), options);
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports.filter(({ external }) => external));
  const packages = imports
    .map(({ path }) => /^(@[^/]+\/)?[^/]+/.exec(path)[0])
    .filter((name) => !name.startsWith("node:"));
  assert.ok(packages.includes("@colyseus/core"));
  assert.equal(
    packages.filter((name) => !(name in { ...manifest.dependencies, ...manifest.peerDependencies })),
    [],
  );
  assert.match(readFileSync(`${ROOT}/${manifest.bin.navstep}`, "utf8"), /^#!\/usr\/bin\/env node\n/);
});

test("the core bundles for browsers with no Node shims, and runs with no Node globals", async () => {
  const program = `
    import { buildMeshAroundObstructionBoundaries, Shape, Simulation } from "navstep";
    const mesh = buildMeshAroundObstructionBoundaries([[0, 0, 900, 0, 900, 900, 0, 900]]);
    const sim = new Simulation(mesh, { shapes: { s: Shape.square(9) } });
    sim.step([{ type: "spawn", id: 0, shape: "s", x: 50, y: 50, speed: 256 }]);
    report(Simulation.restore(mesh, sim.snapshot()).agent(0).x);`;
  const { outputFiles } = await bundle(program, { platform: "browser", format: "iife" });
  const reports = [];
  runInNewContext(outputFiles[0].text, { report: (value) => reports.push(value) });
  assert.equal(reports, [50]);
});

test("the client bundles for browsers, and loads the simulation only for lockstep", async () => {
  const options = { platform: "browser", format: "esm", splitting: true, outdir: "unused" };
  const { metafile, outputFiles } = await bundle('export * from "navstep/client";', options);
  const { outputs } = metafile;
  const loadedWith = (name) => [
    name,
    ...outputs[name].imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => path),
  ];
  const entry = Object.keys(outputs).find((name) => outputs[name].entryPoint === "<stdin>");
  const textOf = (names) =>
    outputFiles.flatMap(({ path, text }) => (names.some((name) => path.endsWith(name)) ? text : [])).join("");
  const [eager, all] = [textOf(loadedWith(entry)), textOf(Object.keys(outputs))];
  assert.match(eager, "function joinNav(");
  for (const lazy of ["function planPaths(", "function findRoute("]) {
    assert.equal([eager.includes(lazy), all.includes(lazy)], [false, true], lazy);
  }
  assert.not.match(eager, "node_modules/zod/");
});

test("on the machine's own Node, the built server takes a client through a move and a reconnect", async () => {
  const env = machineEnvironment();
  const args = ["serve", writeGridMap(temporaryFolder()), "--port", "0", "--speed", "4000"];
  const url = await addressOf(start("node", [manifest.bin.navstep, ...args], { env }));
  const user = start("node", ["test/package/user.mjs", url], { env, timeout: 60_000 });
  assert.is(await user.exited, 0, user.output);

  const page = await fetch(url);
  assert.match(page.headers.get("content-security-policy"), "default-src 'self'");
  assert.match(await page.text(), "main.js");
  assert.match((await fetch(`${url}/main.js`)).headers.get("content-type"), "javascript");
});

test("the example game type-checks, and a player scores in it", async () => {
  const sources = ["examples/coin-rush/server.ts", "examples/coin-rush/player.ts"];
  const flags =
    "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node --allowImportingTsExtensions";
  const check = start(process.execPath, ["node_modules/typescript/bin/tsc", ...flags.split(" "), ...sources]);
  const url = await addressOf(start(process.execPath, [sources[0], "0"]));
  const player = start(process.execPath, [sources[1], url, "1"], { timeout: 60_000 });
  assert.is(await player.exited, 0, player.output);
  assert.match(player.output, /score: 1\n$/);
  assert.is(await check.exited, 0, check.output);
});

test.run();
