import type { NavWarning } from "../nav/math/nav-warning.ts";

export const EXIT_DONE = 0;
/** No path, or a replay that diverged. */
export const EXIT_NO_RESULT = 1;
export const EXIT_BAD_INPUT = 2;

/** One line with no control characters, so that a name from a file cannot steer the terminal. */
function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, " ").replace(/\p{Cc}/gu, "\ufffd");
}

/** A number and its noun: "1 tile", "2 tiles". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function printError(message: string): void {
  process.stderr.write(`navstep: ${oneLine(message).trim()}\n`);
}

export function printWarning({ message }: Pick<NavWarning, "message">): void {
  printError(`warning: ${message}`);
}

export function printLines(lines: readonly string[]): void {
  process.stdout.write(`${lines.map(oneLine).join("\n")}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}
