// How a test process tells the runner what happens: one line of JSON an event, on a pipe of its own.
import { writeSync } from "node:fs";

export const REPORT_FD = 3;

export interface Outcome {
  readonly type: "passed" | "failed" | "skipped";
  readonly name: string;
  readonly detail?: string;
}

export type Report = Outcome | { readonly type: "started"; readonly name: string } | { readonly type: "finished" };

/** Synchronous, so that the runner can name a test that then never yields. */
export function report(event: Report): void {
  const bytes = Buffer.from(`${JSON.stringify(event)}\n`);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(REPORT_FD, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    }
  }
}
