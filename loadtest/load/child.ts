// Calls between the load test and its child processes.
import { fork } from "node:child_process";
import { once } from "node:events";

type Calls = Record<string, (...args: never[]) => unknown>;

/** In a child: answers the parent's calls, and ends when the parent does. */
export function answerCalls(calls: Calls): void {
  process.on("disconnect", () => process.exit());
  process.on("message", async ([name, args]: [string, never[]]) => process.send?.([await calls[name](...args)]));
}

export interface Child<Its extends Calls> {
  /** One call at a time. It rejects if the child ends. */
  call<Name extends keyof Its>(name: Name, ...args: Parameters<Its[Name]>): Promise<Awaited<ReturnType<Its[Name]>>>;
  stop(): Promise<void>;
}

export function startChild<Its extends Calls>(script: string): Child<Its> {
  const child = fork(new URL(script, import.meta.url), { execArgv: ["--expose-gc"] });
  const exited = once(child, "exit");
  return {
    async call(name, ...args) {
      child.send([name, args]);
      const failed = exited.then(([code]) => Promise.reject(new Error(`${script} ended with status ${code}`)));
      const [[result]] = await Promise.race([once(child, "message"), failed]);
      return result;
    },
    async stop() {
      child.kill();
      await exited;
    },
  };
}
