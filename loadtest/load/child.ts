// Calls between the load test and its child processes.
import { fork } from "node:child_process";
import { on, once } from "node:events";

type Calls = Record<string, (...args: never[]) => unknown>;

/** In a child: answers the parent's calls, and ends when the parent does. */
export function answerCalls(calls: Calls): void {
  // The error is that of a message sent as the parent hangs up.
  for (const event of ["disconnect", "error"]) process.on(event, () => process.exit());
  process.on("message", async ([name, args]: [string, never[]]) => process.send?.([await calls[name](...args)]));
}

export interface Child<Its extends Calls> {
  /** One call at a time. It rejects if the child ends. */
  call<Name extends keyof Its>(name: Name, ...args: Parameters<Its[Name]>): Promise<Awaited<ReturnType<Its[Name]>>>;
  stop(): Promise<void>;
}

export function startChild<Its extends Calls>(script: string): Child<Its> {
  const child = fork(new URL(script, import.meta.url), { execArgv: [...process.execArgv, "--expose-gc"] });
  const exited = once(child, "exit");
  return {
    async call(name, ...args) {
      const messages = on(child, "message", { close: ["exit"] });
      child.send([name, args]);
      // Libraries that report to a process manager use this channel too.
      for await (const [message] of messages) if (Array.isArray(message)) return message[0];
      throw new Error(`${script} ended with status ${child.exitCode ?? child.signalCode}`);
    },
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}
