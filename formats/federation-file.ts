// A saved federation is opened without being read whole: the manifest at once, and each tile when it is needed.
// Those have checksums of their own, so a damaged tile harms nothing else.
import { close, closeSync, fstatSync, openSync, statSync } from "node:fs";
import type { Federation } from "../nav/federation/federation.ts";
import { containerKind, damaged, headLength, readLayout } from "../nav/math/container.ts";
import { type LoadMapOptions, warnOfUnusedOptions } from "./map-options.ts";
import { fileError, readRange } from "./read-file.ts";

const KIND = "federation";

/** A smaller file is held in memory, which saves a descriptor. */
const MIN_STREAMED_BYTES = 1024 * 1024;

/** The file stays open for as long as its reader lives, so baking a new one in its place does not disturb a room. */
const openFiles = new FinalizationRegistry<number>((descriptor) => close(descriptor, () => {}));

type Reader = (start: number, length: number) => Uint8Array;

/** Null if the file is not a federation. */
function openReader(path: string): { read: Reader; size: number } | null {
  if (!statSync(path).isFile()) return null;
  const descriptor = openSync(path, "r");
  let isKept = false;
  try {
    if (containerKind(readRange(descriptor, 0, 32)) !== KIND) return null;
    const { size } = fstatSync(descriptor);
    if (size < MIN_STREAMED_BYTES) {
      const bytes = readRange(descriptor, 0, size);
      return { read: (start, length) => bytes.subarray(start, start + length), size };
    }
    const read: Reader = (start, length) => readRange(descriptor, start, length);
    openFiles.register(read, descriptor);
    isKept = true;
    return { read, size };
  } finally {
    if (!isKept) closeSync(descriptor);
  }
}

/** Null if the file is something else. */
export async function openFederationFile(path: string, options: LoadMapOptions): Promise<Federation | null> {
  let file: ReturnType<typeof openReader>;
  try {
    file = openReader(path);
  } catch (error) {
    throw fileError("read", error);
  }
  if (!file) return null;
  warnOfUnusedOptions(options, "nav");
  const { FEDERATION_FORMAT, Federation } = await import("../nav/federation/federation.ts");
  const { read, size } = file;
  const { places } = readLayout(FEDERATION_FORMAT, read(0, headLength(read(0, 40))));
  const manifest = places.get("manifest");
  const pieces = places.get("pieces");
  if (!manifest || !pieces) throw damaged(KIND, "it has no manifest or no tiles");

  const starts = [pieces.start];
  const source = { read: (tile: number) => read(starts[tile], starts[tile + 1] - starts[tile]) };
  const federation = Federation.open(read(manifest.start, manifest.count), source, {
    memoryBudget: options.memoryBudget,
  });
  for (const length of federation.store.manifest.sizes) starts.push(starts[starts.length - 1] + length);
  const expected = starts[starts.length - 1];
  if (size < expected)
    throw damaged(KIND, `it is cut short at ${size} bytes, and its tiles reach to ${expected}`, { size });
  return federation;
}
