// What a test needs from outside the repository. Each call returns the path, or skips the test with the reason.
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");

/** Thrown to skip a test. The runner reports the reason, and counts a failure under CI. */
export class Skip extends Error {
  name = "Skip";
}

/** A file or folder of the public data. */
export function corpus(...parts) {
  const path = resolve(ROOT, process.env.NAVSTEP_CORPUS ?? "../shared/data", ...parts);
  if (!existsSync(path)) throw new Skip(`needs the public data (${join(...parts, ".")}): set NAVSTEP_CORPUS`);
  return path;
}

/** A program on PATH, under the first of its names that is there. */
export function program(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Skip(`needs ${names[0]} on PATH`);
  return path;
}
