import { fileURLToPath } from "node:url";
import { wrongType } from "../nav/math/check.ts";
import { detectFormat, type Source } from "./detect-format.ts";
import { inFile } from "./map-error.ts";
import { type LoadMapOptions, readMapOptions } from "./map-options.ts";
import { readBytes } from "./read-file.ts";

export function readPath(path: unknown): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path !== "string" || path === "") throw wrongType("path", path, "the path of a file");
  return path;
}

/** Checks the options, reads the file and finds its format, then runs `use`. Its errors name the file. */
export function withSource<Result>(
  path: string,
  given: LoadMapOptions,
  use: (source: Source, options: LoadMapOptions) => Promise<Result>,
): Promise<Result> {
  const options = readMapOptions(given);
  return inFile(path, async () => use(detectFormat(await readBytes(path)), options));
}
