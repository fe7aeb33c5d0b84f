import { execFile } from "node:child_process";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { ROOT } from "../support/needs.ts";

export const MAIN = join(ROOT, "cli/main.ts");

/** Stripping the sources' types is most of a short run's time, and the cache keeps the result. */
const ENVIRONMENT = { ...process.env, NODE_COMPILE_CACHE: join(ROOT, "node_modules/.cache/cli-tests") };

export function navstep(...words) {
  return new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...words], { timeout: 60_000, env: ENVIRONMENT }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** Asserts the exit status, and that the standard error is one line that matches. */
export async function fails(run, status, pattern) {
  const result = await run;
  assert.is(result.status, status, result.stderr);
  assert.match(result.stderr, /^navstep: .*\n$/);
  assert.match(result.stderr, pattern);
  return result;
}
