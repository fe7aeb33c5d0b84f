// Runs one test file in a process of its own, and turns every odd way that it can end into a failure.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Outcome, REPORT_FD, type Report } from "./report.ts";

const TEST_PROCESS = join(import.meta.dirname, "test-process.ts");
const TIMEOUT_SECONDS = Number(process.env.NAVSTEP_TEST_TIMEOUT ?? 180);
const MOST_OUTPUT = 8000;
const UVU_PROGRESS = /• |^ *\(\d+ \/ \d+\)$|^ {2}(Total|Passed|Skipped|Duration): .*$/gm;

const running = new Set<number>();

/** Each test process leads a group of its own, so that the servers that it started end with it. */
function endGroup(pid: number): void {
  try {
    process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

export function endRunningFiles(): void {
  for (const pid of running) endGroup(pid);
}

export function runFile(file: string): Promise<{ outcomes: Outcome[]; output: string }> {
  const child = spawn(process.execPath, ["--expose-gc", TEST_PROCESS, file], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    detached: true,
  });
  const outcomes: Outcome[] = [];
  let output = "";
  let current = "loading the file";
  let finished = false;
  let timedOut = false;
  running.add(child.pid);

  const timer = setTimeout(() => {
    timedOut = true;
    endGroup(child.pid);
  }, TIMEOUT_SECONDS * 1000);

  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output = (output + text).slice(-MOST_OUTPUT);
    });
  }
  createInterface({ input: child.stdio[REPORT_FD] }).on("line", (line) => {
    const event: Report = JSON.parse(line);
    timer.refresh();
    if (event.type === "started") current = event.name;
    else if (event.type === "finished") finished = true;
    else outcomes.push(event);
  });

  child.on("exit", () => {
    clearTimeout(timer);
    endGroup(child.pid);
    running.delete(child.pid);
    // A process that left the group may hold the pipes open for ever.
    setTimeout(() => {
      for (const stream of child.stdio) stream?.destroy();
    }, 2000).unref();
  });

  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => {
      const fail = (name: string, detail: string) => outcomes.push({ type: "failed", name, detail });
      if (timedOut) fail(current, `timed out after ${TIMEOUT_SECONDS} s`);
      else if (!finished) fail(current, `the process ended early (${signal ?? `status ${code}`})`);
      else if (code !== 0) fail("after the last test", `the process ended with ${signal ?? `status ${code}`}`);
      else if (outcomes.length === 0) fail("the file", "has no tests");
      resolve({ outcomes, output: output.replace(UVU_PROGRESS, "").trim() });
    });
  });
}
