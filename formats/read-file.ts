import { fstatSync, readSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { describe } from "../nav/math/check.ts";
import { MAX_CONTAINER_BYTES } from "../nav/math/container.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { checkLimit } from "./limits.ts";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of its path is not a folder",
  EROFS: "the disk is read-only",
};

/** The NavError for what the file system threw. */
export function fileError(action: "read" | "written", cause: unknown): NavError {
  if (cause instanceof NavError) return cause;
  const { code = "", message } = cause as NodeJS.ErrnoException;
  const kind = action === "written" ? "unwritable-file" : code === "ENOENT" ? "missing-file" : "unreadable-file";
  return new NavError(kind, `cannot be ${action}: ${REASONS[code] ?? message}`, { reason: code }, { cause });
}

/** A whole regular file. Pipes and devices are refused, since they may never end. */
export async function readBytes(path: string, maxBytes = MAX_CONTAINER_BYTES): Promise<Uint8Array> {
  try {
    const facts = await stat(path);
    if (!facts.isFile()) {
      throw new NavError(
        "unreadable-file",
        `is ${facts.isDirectory() ? "a folder" : "a pipe or a device"}, not a file`,
      );
    }
    checkLimit("bytes", facts.size, maxBytes);
    return await readFile(path);
  } catch (error) {
    throw fileError("read", error);
  }
}

/** Up to `length` bytes of an open file: fewer where it ends. */
export function readRange(descriptor: number, start: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, fstatSync(descriptor).size - start)));
  let filled = 0;
  for (let count = -1; count !== 0 && filled < bytes.length; filled += count) {
    count = readSync(descriptor, bytes, filled, bytes.length - filled, start + filled);
  }
  return bytes.subarray(0, filled);
}

/** A scheme of two letters or more (one letter is a drive), or a network share. */
const REMOTE = /^([a-z][a-z0-9+.-]+:|\/\/)/i;

/**
 * The path of a file that the file at `from` refers to. A name that differs only in case or in Unicode form is
 * accepted, since it was the same name on the author's Windows or macOS.
 */
export async function resolveReference(from: string, reference: string): Promise<string> {
  const written = reference.trim().replaceAll("\\", "/");
  if (REMOTE.test(written)) {
    const message = `it refers to ${describe(reference)}, and URLs are never fetched: save that file beside it`;
    throw new NavError("remote-reference", message, { reference });
  }
  const path = isAbsolute(written) ? written : join(dirname(from), written);
  const fold = (name: string): string => name.normalize().toLowerCase();
  const names = await readdir(dirname(path)).catch((): string[] => []);
  const alike = names.filter((name) => fold(name) === fold(basename(path)));
  return alike.length === 1 ? join(dirname(path), alike[0]) : path;
}
