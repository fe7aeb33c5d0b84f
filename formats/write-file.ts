import { randomUUID } from "node:crypto";
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { inFile } from "./map-error.ts";
import { fileError } from "./read-file.ts";

type Contents = string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

async function replace(path: string, contents: Contents): Promise<void> {
  const old = await stat(path).catch(() => null);
  // Renaming over a pipe or a device, such as the standard output, would replace it with a file.
  if (old && !old.isFile()) return writeFile(path, contents);
  const target = old ? await realpath(path) : path;
  const temporary = join(dirname(target), `.navstep-${randomUUID()}.tmp`);
  const file = await open(temporary, "wx");
  try {
    try {
      if (old) await file.chmod(old.mode);
      await writeFile(file, contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Writes beside the file and then renames, so that an interrupted write leaves the old file whole. */
export function writeFileWhole(path: string, contents: Contents): Promise<void> {
  return inFile(path, () =>
    replace(path, contents).catch((error) => {
      throw error instanceof Error && "syscall" in error ? fileError("written", error) : error;
    }),
  );
}
