// The tiles of a layer or a chunk: a JSON array, CSV, or base64 that may be compressed with zlib, gzip or Zstandard.
import { unzipSync } from "node:zlib";
import { Decompress } from "fzstd";
import { describe } from "../../nav/math/check.ts";
import { MAX_UINT32 } from "../../nav/math/units.ts";
import { badMap, decoding } from "../map-error.ts";

/** The largest window that the Zstandard library itself reads by default. */
const MAX_ZSTD_WINDOW = 128 * 1024 * 1024;

/** What fzstd would allocate for the frame, on its header's word alone. */
function zstdWindow(frame: Buffer): number {
  const descriptor = frame.readUInt8(4);
  const isSingleSegment = (descriptor & 32) !== 0;
  if (!isSingleSegment) return 2 ** (10 + (frame.readUInt8(5) >> 3));
  const at = 5 + [0, 1, 2, 4][descriptor & 3];
  return descriptor >> 6 === 3 ? Number(frame.readBigUInt64LE(at)) : frame.readUIntLE(at, 1 << (descriptor >> 6));
}

function unzstd(frame: Buffer, length: number): Buffer {
  if (zstdWindow(frame) > Math.max(length, MAX_ZSTD_WINDOW)) throw new Error("its Zstandard window is too large");
  const parts: Uint8Array[] = [];
  let total = 0;
  new Decompress((part) => {
    total += part.length;
    if (total > length) throw new Error(`it unpacks to over ${length} bytes`);
    parts.push(part.slice());
  }).push(frame, true);
  return Buffer.concat(parts);
}

function unpack(text: string, compression: string, length: number): Buffer {
  if (/[^\w+/=\s-]/.test(text)) throw new Error("it is not base64");
  const bytes = Buffer.from(text, "base64");
  if (compression === "") return bytes;
  if (compression === "zstd") return unzstd(bytes, length);
  if (compression === "zlib" || compression === "gzip") return unzipSync(bytes, { maxOutputLength: length + 1 });
  throw new Error(`the compression ${describe(compression)} is unknown`);
}

export interface Encoding {
  readonly name: string;
  readonly encoding: string;
  readonly compression: string;
}

/** Exactly `count` global tile ids, with their flip flags. */
export function decodeTiles(layer: Encoding, data: string | readonly unknown[], count: number): Uint32Array {
  const subject = `layer ${describe(layer.name)}`;
  const checkCount = (found: number): void => {
    if (found !== count) throw badMap(`${subject} has ${found} tiles, not ${count}`, { layer: layer.name, count });
  };
  if (typeof data === "string" && layer.encoding === "base64") {
    const bytes = decoding(subject, () => unpack(data, layer.compression, 4 * count));
    checkCount(bytes.length / 4);
    return new Uint32Array(count).map((_, i) => bytes.readUInt32LE(4 * i));
  }
  const listed = typeof data === "string" ? (data.match(/[^\s,]+/g) ?? []) : data;
  checkCount(listed.length);
  return new Uint32Array(count).map((_, i) => {
    const gid = typeof data === "string" ? Number(listed[i]) : listed[i];
    if (typeof gid === "number" && Number.isInteger(gid) && gid >= 0 && gid <= MAX_UINT32) return gid;
    throw badMap(`${subject}: ${describe(listed[i])} is not a tile`, { layer: layer.name, index: i });
  });
}
