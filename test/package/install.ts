// node test/package/install.ts [pack|git]
//
// Installs the package in an empty project, from `npm pack` and from the repository's git URL (its last commit), and
// uses it there on the machine's own Node. It needs the npm registry and a minute or two, so `npm test` leaves it out.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { addressOf, cleanUp, onCleanUp, start, temporaryFolder, writeGridMap } from "../server/harness.ts";
import { ROOT } from "../support/needs.ts";
import { machineEnvironment } from "./machine.ts";

const env = machineEnvironment();
const nodeTypes = `@types/node@${JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8")).devDependencies["@types/node"]}`;

function run(cwd, program, ...args) {
  try {
    return execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe", timeout: 600_000 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const SOURCES = {
  pack(project) {
    run(ROOT, "npm", "pack", "--pack-destination", project);
    return `./${readdirSync(project).find((name) => name.endsWith(".tgz"))}`;
  },
  git: () => `git+${pathToFileURL(ROOT)}`,
};

/** `npx` does not pass a signal on, so the server gets a process group of its own to be ended by. */
async function serveThroughNpx(project, ...args) {
  const server = start("npx", ["--no", "navstep", "serve", ...args, "--port", "0"], {
    cwd: project,
    env,
    detached: true,
  });
  onCleanUp(() => server.child.exitCode ?? process.kill(-server.child.pid, "SIGKILL"));
  return addressOf(server);
}

function runExamples(project) {
  const installed = `${project}/node_modules/navstep`;
  const docs = readdirSync(`${installed}/docs`).filter((name) => name.endsWith(".md"));
  const blocksIn = (page) => [...readFileSync(`${installed}/${page}`, "utf8").matchAll(/^```ts\n(.*?)^```/gms)];
  const ofReadme = blocksIn("README.md");
  assert.ok(ofReadme.length > 0, "the README has no example");
  const blocks = [...ofReadme, ...docs.flatMap((name) => blocksIn(`docs/${name}`))];
  for (const [i, [, code]] of blocks.entries()) writeFileSync(`${project}/example-${i}.ts`, code);
  const compilerOptions = { strict: true, skipLibCheck: true, module: "nodenext", target: "es2022", types: ["node"] };
  writeFileSync(`${project}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  run(project, process.execPath, `${ROOT}/node_modules/typescript/bin/tsc`, "-p", ".");
  for (const i of blocks.keys()) run(project, "node", `example-${i}.js`);
  return blocks.length;
}

async function check(source) {
  const project = temporaryFolder();
  writeFileSync(`${project}/package.json`, JSON.stringify({ name: "a-game", private: true, type: "module" }));
  run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", SOURCES[source](project), nodeTypes);
  assert.match(run(project, "npx", "--no", "--", "navstep", "--help"), /serve.*\n(.*\n)*.*replay/);

  copyFileSync(new URL("user.mjs", import.meta.url), `${project}/user.mjs`);
  const url = await serveThroughNpx(project, writeGridMap(project), "--speed", "4000");
  const report = run(project, "node", "user.mjs", url).trim().split("\n").at(-1);
  const demo = await serveThroughNpx(project);
  for (const path of ["/", "/main.js", "/map"]) assert.is((await fetch(demo + path)).status, 200, path);
  console.log(`${source}: ${report}; the demo is served; ${runExamples(project)} examples type-check and run`);
}

for (const source of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  await check(source).finally(cleanUp);
}
