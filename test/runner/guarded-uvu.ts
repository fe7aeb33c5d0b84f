// What `import "uvu"` gives a test file under the runner: uvu, with every test and hook reporting its own outcome.
// On its own, uvu exits 0 when a hook throws, a test throws a non-Error, `run()` is missing or `.only` is left in.
import { inspect, stripVTControlCharacters } from "node:util";
import * as uvu from "uvu";
import { type Outcome, report } from "./report.ts";

const MOST_DETAIL = 6000;

/** Tests that were declared and have no outcome yet. */
export const pending = new Set<{ name: string }>();

export function outcomeOf(name: string, thrown: unknown): Outcome {
  if (!(thrown instanceof Error)) return { type: "failed", name, detail: `threw a non-Error: ${inspect(thrown)}` };
  if (thrown.name === "Skip") return { type: "skipped", name, detail: thrown.message };
  const frames = (thrown.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  const ownFrames = frames.filter((line) => !/node:internal|node_modules\/uvu|guarded-uvu/.test(line));
  const difference = stripVTControlCharacters(thrown.details || "").slice(0, MOST_DETAIL);
  const cause = thrown.cause === undefined ? "" : `caused by ${inspect(thrown.cause)}`;
  const parts = [`${thrown.name}: ${thrown.message}`, difference, ...ownFrames, cause];
  return { type: "failed", name, detail: parts.filter(Boolean).join("\n") };
}

export function suite(title = "", state = {}) {
  const inner = uvu.suite(title, state);
  const titled = (name: string) => (title ? `${title}: ${name}` : name);
  // What a `before` hook threw is the outcome of each test that it was to set up.
  let suiteFault: Outcome | null = null;
  let testFault: Outcome | null = null;

  const attempt = async (name: string, handler, context): Promise<Outcome | null> => {
    report({ type: "started", name });
    try {
      await handler(context);
      return null;
    } catch (thrown) {
      return outcomeOf(name, thrown);
    }
  };

  const test = (name: string, handler) => {
    const entry = { name: titled(name) };
    pending.add(entry);
    inner(name, async (context) => {
      const fault = suiteFault ?? testFault ?? (await attempt(entry.name, handler, context));
      testFault = null;
      pending.delete(entry);
      report(fault ? { ...fault, name: entry.name } : { type: "passed", name: entry.name });
    });
  };
  const cleanUp = (name: string, handler) => async (context) => {
    const fault = await attempt(titled(name), handler, context);
    if (fault && suiteFault?.type !== "skipped") report(fault);
  };

  test.before = (handler) =>
    inner.before(async (context) => {
      suiteFault ??= await attempt(titled("before hook"), handler, context);
    });
  test.before.each = (handler) =>
    inner.before.each(async (context) => {
      testFault ??= suiteFault ?? (await attempt(titled("before.each hook"), handler, context));
    });
  test.after = (handler) => inner.after(cleanUp("after hook", handler));
  test.after.each = (handler) => inner.after.each(cleanUp("after.each hook", handler));
  test.only = (name: string, handler) => {
    report({ type: "failed", name: titled(name), detail: "`.only` was left in" });
    test(name, handler);
  };
  test.skip = (name = "") => report({ type: "skipped", name: titled(name), detail: "marked with `.skip`" });
  test.run = () => {
    inner.after(() => {
      suiteFault = null;
    });
    inner.run();
  };
  return test;
}

export const test = suite();
export const exec = uvu.exec;
