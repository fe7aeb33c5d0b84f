import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/needs.ts";

const HEAD = `import { suite, test } from "uvu"; import * as assert from "uvu/assert";
import { program } from "${pathToFileURL(join(ROOT, "test/support/needs.ts"))}";\n`;

/** Runs the runner in a project of its own, which has one test file for each source. */
function run(sources, env = {}, parts = []) {
  const project = mkdtempSync(join(tmpdir(), "navstep-guard-"));
  try {
    mkdirSync(join(project, "test"));
    symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"), "junction");
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    for (const [name, source] of Object.entries(sources)) {
      writeFileSync(join(project, "test", `${name}.test.ts`), HEAD + source);
    }
    const { status, stdout } = spawnSync(process.execPath, [join(ROOT, "test/runner/main.ts"), ...parts], {
      cwd: project,
      encoding: "utf8",
      env: { ...process.env, CI: "", NAVSTEP_TEST_GRACE: "0.2", ...env },
    });
    const about = (name) => stdout.split(/^(?=test\/)/m).find((block) => block.startsWith(`test/${name}.test.ts`));
    return { status, stdout, about, closing: stdout.trimEnd().split("\n").at(-1) };
  } finally {
    rmSync(project, { recursive: true });
  }
}

const SKIPPING = `test("runs", () => {}); test("needy", () => program("no-such-program")); test.run();
const other = suite("other"); other.before(() => program("no-such-program")); other("a", () => {}); other.run();`;

test("skips are reported with their reason, and only the matching files run", () => {
  const { status, stdout, closing } = run({ chosen: SKIPPING, other: "throw 1" }, {}, ["chosen"]);
  assert.match(stdout, "skipped: needy (needs no-such-program on PATH)");
  assert.is(closing, "1 passed, 0 failed, 2 skipped");
  assert.is(status, 0);
});

test("under CI a skip is a failure", () => {
  const { status, closing } = run({ chosen: SKIPPING }, { CI: "true" });
  assert.is(closing, "1 passed, 2 failed, 0 skipped");
  assert.is(status, 1);
});

const TRAPS = {
  assertion: ['test("a", () => assert.equal([1], [2])); test.run();', "deeply equal"],
  before: ['test.before(() => { throw new Error("in before"); }); test("a", () => {}); test.run();', "in before"],
  each: ['test.before.each(() => { throw new Error("in each"); }); test("a", () => {}); test.run();', "in each"],
  after: ['test.after(() => { throw new Error("in after"); }); test("a", () => {}); test.run();', "in after"],
  "non-error": ['test("a", () => { throw undefined; }); test.run();', "threw a non-Error: undefined"],
  "no-run": ['test("a", () => {});', "`run()` is missing"],
  only: ['test.only("a", () => {}); test.run();', "`.only` was left in"],
  empty: ["test.run();", "has no tests"],
  loading: ['throw new Error("at the top");', "at the top"],
  exit: ['test("a", () => process.exit(0)); test.run();', "ended early"],
  unsettled: ['test("a", () => new Promise(() => {})); test.run();', "ended early"],
  late: ['test("a", () => void setTimeout(() => { throw new Error("too late"); }, 20)); test.run();', "too late"],
  handle: ['test("a", () => void setInterval(() => {}, 50)); test.run();', "Timeout"],
};

test("each way in which uvu alone would pass or hang is one failure that names its cause", () => {
  const sources = Object.fromEntries(Object.entries(TRAPS).map(([name, [source]]) => [name, source]));
  const { status, about, closing } = run(sources, { NAVSTEP_TEST_GRACE: "1" });
  for (const [name, [, cause]] of Object.entries(TRAPS)) {
    assert.match(about(name), "FAILED", `${name} did not fail`);
    assert.match(about(name), cause, `${name} gave: ${about(name)}`);
  }
  assert.is(closing, `4 passed, ${Object.keys(TRAPS).length} failed, 0 skipped`);
  assert.is(status, 1);
});

test("a test that never yields is timed out", () => {
  const { status, stdout } = run(
    { a: 'test("spins", () => { for (;;); }); test.run();' },
    { NAVSTEP_TEST_TIMEOUT: "1" },
  );
  assert.match(stdout, "timed out after 1 s");
  assert.is(status, 1);
});

test("a run that matches no file fails", () => {
  assert.is(run({}).status, 1);
  assert.match(run({ a: "" }, {}, ["misspelt"]).stdout, "no test file matches");
});

test.run();
