// For tests that use dist/. Two test files run at a time, so they take turns to build it.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "./needs.ts";

const LOCK = join(ROOT, "node_modules/.cache/navstep-building");
/** A lock this old was left by a process that was ended. */
const STALE_MS = 120_000;

export async function buildIfStale(): Promise<void> {
  // A recursive mkdir names the folder only if it made it.
  while (mkdirSync(LOCK, { recursive: true }) === undefined) {
    const lockedAt = statSync(LOCK, { throwIfNoEntry: false })?.mtimeMs;
    if (Date.now() - lockedAt > STALE_MS) rmSync(LOCK, { recursive: true, force: true });
    await sleep(100);
  }
  try {
    execFileSync(process.execPath, ["scripts/build.ts", "--if-stale"], { cwd: ROOT, stdio: "inherit" });
  } finally {
    rmSync(LOCK, { recursive: true, force: true });
  }
}
