// The process that runs one test file, with "uvu" resolved to its guarded form.
import { registerHooks } from "node:module";
import { pathToFileURL } from "node:url";
import { report } from "./report.ts";

/** How long sockets and timers get to wind down after the last test. */
const GRACE_MS = Number(process.env.NAVSTEP_TEST_GRACE ?? 10) * 1000;
const GUARDED = new URL("./guarded-uvu.ts", import.meta.url).href;

// With these set, uvu queues its suites until `exec` is called.
Object.assign(globalThis, { UVU_DEFER: true, UVU_QUEUE: [[null]] });
const { exec, outcomeOf, pending } = await import(GUARDED);
registerHooks({ resolve: (name, context, next) => next(name === "uvu" ? GUARDED : name, context) });

const [file] = process.argv.splice(2);
process.argv[1] = file;
try {
  await import(pathToFileURL(file).href);
  await exec();
  for (const { name } of pending) report({ type: "failed", name, detail: "never ran: `run()` is missing" });
} catch (thrown) {
  report(outcomeOf("loading the file", thrown));
}
report({ type: "finished" });

setTimeout(() => {
  const detail = `still open after the last test: ${process.getActiveResourcesInfo().join(", ")}`;
  report({ type: "failed", name: "open handles", detail });
  process.exit(0);
}, GRACE_MS).unref();
