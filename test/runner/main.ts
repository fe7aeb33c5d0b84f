// `npm test [-- part-of-path…]`: runs each test/**/*.test.ts below the working folder, two files at a time.
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Outcome } from "./report.ts";
import { endRunningFiles, runFile } from "./run-file.ts";

const FILES_AT_A_TIME = 2;
const skipsFail = !["", "0", "false"].includes(process.env.CI ?? "");
const totals = { passed: 0, failed: 0, skipped: 0 };

const indent = (text: string) => text.replace(/^/gm, "      ");

function count(outcome: Outcome): void {
  const type = outcome.type === "skipped" && skipsFail ? "failed" : outcome.type;
  totals[type]++;
  if (type === "skipped") console.log(`  skipped: ${outcome.name} (${outcome.detail})`);
  if (type === "failed") {
    const detail = outcome.type === "skipped" ? `CI allows no skips: ${outcome.detail}` : outcome.detail;
    console.log(`  FAILED: ${outcome.name}\n${indent(detail)}`);
  }
}

async function runQueue(queue: string[]): Promise<void> {
  for (let file = queue.shift(); file; file = queue.shift()) {
    const start = performance.now();
    const { outcomes, output } = await runFile(resolve(file));
    const passed = outcomes.filter(({ type }) => type === "passed").length;
    const failedBefore = totals.failed;
    console.log(`${file}  ${passed}/${outcomes.length}  ${((performance.now() - start) / 1000).toFixed(1)} s`);
    outcomes.forEach(count);
    if (totals.failed > failedBefore && output) console.log(`  output:\n${indent(output)}`);
  }
}

process.on("exit", endRunningFiles);
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

const parts = process.argv.slice(2);
const files = readdirSync("test", { recursive: true })
  .filter((path) => path.endsWith(".test.ts"))
  .map((path) => join("test", path).replaceAll("\\", "/"))
  .sort();
for (const part of parts.length > 0 ? parts : [".test.ts"]) {
  if (!files.some((file) => file.includes(part))) count({ type: "failed", name: part, detail: "no test file matches" });
}
const queue = files.filter((file) => parts.length === 0 || parts.some((part) => file.includes(part)));
await Promise.all(Array.from({ length: FILES_AT_A_TIME }, () => runQueue(queue)));

console.log(`\n${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 ? 1 : 0;
