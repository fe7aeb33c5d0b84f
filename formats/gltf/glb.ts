import { parseJson } from "../json.ts";
import { badMap } from "../map-error.ts";
import { decodeText } from "../text.ts";

const HEADER_BYTES = 12;

/** Splits a binary glTF file into its JSON and its buffer. */
export function splitGlb(bytes: Uint8Array): { document: unknown; binaryChunk: Uint8Array | undefined } {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < HEADER_BYTES || file.readUInt32LE(8) > file.length) {
    throw badMap(`the file is cut short at ${file.length} bytes`, { length: file.length });
  }
  const version = file.readUInt32LE(4);
  if (version !== 2) throw badMap(`only glTF 2 can be read, and this is version ${version}`, { version });
  const chunks = new Map<string, Uint8Array>();
  for (let at = HEADER_BYTES; at + 8 <= file.readUInt32LE(8) && chunks.size < 2; ) {
    const end = at + 8 + file.readUInt32LE(at);
    if (end > file.length) throw badMap(`the chunk at byte ${at} runs past the end of the file`);
    chunks.set(file.toString("latin1", at + 4, at + 8), file.subarray(at + 8, end));
    at = end;
  }
  const json = chunks.get("JSON");
  if (!json) throw badMap("the file has no JSON chunk");
  return { document: parseJson(decodeText(json)), binaryChunk: chunks.get("BIN\0") };
}
