import { type Attributes, NavError } from "../nav/math/nav-error.ts";

/** A file that breaks the rules of its format. */
export function badMap(reason: string, attributes: Attributes = {}): NavError {
  return new NavError("bad-map", reason, attributes);
}

export function badLine(line: number, reason: string, attributes: Attributes = {}): NavError {
  return badMap(`line ${line}: ${reason}`, { line, ...attributes });
}

/** Runs a library's decoder, and reports whatever it throws as a fault of the file. */
export function decoding<Result>(subject: string, decode: () => Result): Result {
  try {
    return decode();
  } catch (cause) {
    if (cause instanceof NavError) throw cause;
    const reason = (cause instanceof Error ? cause.message : String(cause)).replace(/\s+/g, " ").slice(0, 200);
    throw new NavError("bad-map", `${subject} cannot be read: ${reason}`, {}, { cause });
  }
}

/** Puts the file's path before the message of any NavError. In `attributes`, the innermost file is the `path`. */
export async function inFile<Result>(path: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof NavError)) throw error;
    throw new NavError(error.code, `${path}: ${error.message}`, { path, ...error.attributes }, { cause: error.cause });
  }
}

const MAX_LISTED = 12;

/** Names from a file, quoted for a message. */
export function listNames(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const listed = all.slice(0, MAX_LISTED).map((name) => JSON.stringify(name.slice(0, 60)));
  if (all.length > MAX_LISTED) listed.push(`and ${all.length - MAX_LISTED} more`);
  return listed.join(", ") || "none";
}

/** Refuses a wanted name that the file lacks, and lists the names that it has. */
export function checkNames(kind: string, wanted: readonly string[] | undefined, found: ReadonlySet<string>): void {
  const name = wanted?.find((candidate) => !found.has(candidate));
  if (name === undefined) return;
  const message = `there is no ${kind} named ${listNames([name])}; the file has ${listNames(found)}`;
  throw new NavError("unknown-name", message, { name, known: [...found] });
}
