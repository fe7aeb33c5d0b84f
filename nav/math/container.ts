// The envelope of everything that is stored: meshes, federation tiles, snapshots and replay logs. Little-endian.
//
//    0  signature, 8 bytes         Like PNG's, it shows a transfer that changed line ends or dropped the high bit.
//    8  checksum                   Of every byte from 12 on.
//   12  length of the whole
//   16  kind, 16 ASCII bytes
//   32  version of that kind
//   36  length of the header
//   40  header                     MessagePack: [meta, [[name, type, element count]…]]
//       sections                   Each starts at a multiple of 8, so that a typed array can view it in place.
import { describe, wrongType } from "./check.ts";
import { checksum } from "./checksum.ts";
import { ceilDiv } from "./integer.ts";
import { type Attributes, NavError } from "./nav-error.ts";
import { packPlain, unpackPlain } from "./plain-data.ts";

const SIGNATURE = [0x89, 0x4e, 0x41, 0x56, 0x0d, 0x0a, 0x1a, 0x0a];
const CHECKSUM_WORD = 2;
const LENGTH_WORD = 3;
const KIND_START = 16;
const KIND_END = 32;
const VERSION_WORD = 8;
const HEADER_LENGTH_WORD = 9;
const HEADER_START = 40;

export const MAX_CONTAINER_BYTES = 2_000_000_000;
const MAX_HEADER_BYTES = 64 * 1024 * 1024;

/** A section's type is stored as its place in this list, so add only at the end. */
const TYPES = [Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float64Array] as const;

export type SectionType = (typeof TYPES)[number];
export type Section = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float64Array;

export interface ContainerFormat {
  /** Up to 16 ASCII characters that read well in a message, such as "mesh" or "replay log". */
  readonly kind: string;
  /** The version that is written. Every version from 1 up to it is opened. */
  readonly version: number;
}

/** The error for stored bytes that make no sense: "the mesh is damaged: `reason`". */
export function damaged(kind: string, reason: string, attributes: Attributes = {}, cause?: unknown): NavError {
  const options = cause === undefined ? undefined : { cause };
  return new NavError("damaged-file", `the ${kind} is damaged: ${reason}`, { kind, ...attributes }, options);
}

/** An opened container. Its sections view a private copy of the bytes; their values are still to be validated. */
export class Container {
  readonly kind: string;
  readonly version: number;
  readonly checksum: number;
  /** Plain data, of any shape. */
  readonly meta: Readonly<Record<string, unknown>>;
  readonly sections: ReadonlyMap<string, Section>;

  constructor(kind: string, version: number, sum: number, meta: object, sections: ReadonlyMap<string, Section>) {
    this.kind = kind;
    this.version = version;
    this.checksum = sum;
    this.meta = meta as Record<string, unknown>;
    this.sections = sections;
  }

  /** The section of that name, which must be of that type and, if one is given, that length. */
  section<Type extends SectionType>(name: string, type: Type, length?: number): Type["prototype"] {
    const section = this.sections.get(name);
    if (!(section instanceof type)) throw damaged(this.kind, `it has no ${type.name} named ${name}`, { name });
    if (length !== undefined && section.length !== length) {
      const facts = { name, length: section.length, expected: length };
      throw damaged(this.kind, `${name} holds ${section.length} numbers, not ${length}`, facts);
    }
    return section;
  }

  /** Runs a reader of the contents, and reports any check that fails in it (such as `checkInteger`) as damage. */
  validate<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof NavError) || error.code === "damaged-file") throw error;
      throw damaged(this.kind, error.message, error.attributes, error);
    }
  }
}

function padded(length: number): number {
  return ceilDiv(length, 8) * 8;
}

function checkSize(name: string, size: number, max: number): void {
  if (size > max) throw new NavError("too-large", `${name} takes ${size} bytes, over ${max}`, { name, size, max });
}

function checkByteOrder(): void {
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) {
    throw new NavError("unsupported", "saving and loading need a little-endian machine");
  }
}

function wordAt(bytes: Uint8Array, word: number): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(4 * word, true);
}

function checksumOf(buffer: ArrayBuffer): number {
  return checksum(new Int32Array(buffer, 4 * LENGTH_WORD));
}

/** Equal contents give equal bytes. `meta` is plain data: keep users' names out of its keys, and bulk in sections. */
export function writeContainer(
  format: ContainerFormat,
  meta: object,
  sections: Readonly<Record<string, Section>> = {},
): Uint8Array {
  checkByteOrder();
  const names = Object.keys(sections).sort();
  const table = names.map((name) => {
    const type = TYPES.findIndex((candidate) => sections[name] instanceof candidate);
    if (type < 0) throw wrongType(`section ${name}`, sections[name], "a typed array");
    return [name, type, sections[name].length];
  });
  const header = packPlain([meta, table], MAX_HEADER_BYTES);
  checkSize(`the header of the ${format.kind}`, header.length, MAX_HEADER_BYTES);
  let at = padded(HEADER_START + header.length);
  const length = names.reduce((sum, name) => sum + padded(sections[name].byteLength), at);
  checkSize(`the ${format.kind}`, length, MAX_CONTAINER_BYTES);

  const bytes = new Uint8Array(length);
  const words = new Uint32Array(bytes.buffer);
  bytes.set(SIGNATURE);
  for (let i = 0; i < format.kind.length; i++) bytes[KIND_START + i] = format.kind.charCodeAt(i);
  words[LENGTH_WORD] = length;
  words[VERSION_WORD] = format.version;
  words[HEADER_LENGTH_WORD] = header.length;
  bytes.set(header, HEADER_START);
  for (const name of names) {
    const { buffer, byteOffset, byteLength } = sections[name];
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += padded(byteLength);
  }
  words[CHECKSUM_WORD] = checksumOf(bytes.buffer);
  return bytes;
}

/** Whether the bytes begin as a container does, even a truncated or garbled one. */
export function looksLikeContainer(bytes: Uint8Array): boolean {
  return SIGNATURE.slice(0, 4).every((byte, i) => bytes[i] === byte);
}

/** The kind that the bytes claim to be, from the first 32 of them, or null. Nothing is verified. */
export function containerKind(bytes: Uint8Array): string | null {
  if (bytes.length < KIND_END || SIGNATURE.some((byte, i) => bytes[i] !== byte)) return null;
  return String.fromCharCode(...bytes.subarray(KIND_START, KIND_END).filter((byte) => byte !== 0));
}

/** A verified, aligned copy, so that the caller may reuse its own buffer. */
function verifiedCopy(kind: string, source: unknown): Uint8Array<ArrayBuffer> {
  const given = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
  if (!(given instanceof Uint8Array)) throw wrongType(`the bytes of the ${kind}`, source, "a Uint8Array");
  const { length } = given;
  checkSize(`the ${kind}`, length, MAX_CONTAINER_BYTES);
  if (!looksLikeContainer(given)) {
    throw new NavError("unknown-format", `these ${length} bytes are not a navstep ${kind}`, { kind, length });
  }
  if (length < HEADER_START) throw damaged(kind, `it is cut short at ${length} bytes`, { length });
  if (containerKind(given) === null) throw damaged(kind, "its first bytes have changed, as when it is copied as text");
  const bytes = new Uint8Array(given);
  const expected = wordAt(bytes, LENGTH_WORD);
  if (length !== expected || length % 8 !== 0) {
    const fault = length < expected ? "is cut short at" : "runs on to";
    throw damaged(kind, `it ${fault} ${length} bytes, and should have ${expected}`, { length, expected });
  }
  if (wordAt(bytes, CHECKSUM_WORD) !== checksumOf(bytes.buffer)) throw damaged(kind, "its checksum does not match");
  return bytes;
}

function readHeader(kind: string, bytes: Uint8Array, length: number): [object, unknown[]] {
  if (length > MAX_HEADER_BYTES || HEADER_START + length > bytes.length) throw damaged(kind, "its header is too long");
  let header: unknown;
  try {
    header = unpackPlain(bytes.subarray(HEADER_START, HEADER_START + length));
  } catch (error) {
    throw damaged(kind, "its header cannot be read", {}, error);
  }
  if (!Array.isArray(header) || typeof header[0] !== "object" || header[0] === null || !Array.isArray(header[1])) {
    throw damaged(kind, "its header has no list of sections");
  }
  return [header[0], header[1]];
}

/** Where a section lies in its container. */
export interface SectionPlace {
  readonly type: SectionType;
  readonly start: number;
  readonly count: number;
}

/** How many bytes `readLayout` needs, from the first 40 of a container. */
export function headLength(start: Uint8Array): number {
  if (start.length < HEADER_START) return HEADER_START;
  return HEADER_START + Math.min(wordAt(start, HEADER_LENGTH_WORD), MAX_HEADER_BYTES);
}

/** The header alone, with no checksum, for reading sections from a file one by one. */
export function readLayout(
  format: ContainerFormat,
  head: Uint8Array,
): { meta: object; places: Map<string, SectionPlace> } {
  const { kind } = format;
  if (head.length < HEADER_START) throw damaged(kind, `it is cut short at ${head.length} bytes`);
  const found = containerKind(head);
  if (found !== kind) {
    throw new NavError("wrong-kind", `this is a navstep ${describe(found)}, not a ${kind}`, { kind, found });
  }
  const version = wordAt(head, VERSION_WORD);
  if (version === 0) throw damaged(kind, "its version is 0");
  if (version > format.version) {
    const message = `the ${kind} has version ${version}, and this release reads up to ${format.version}: update navstep`;
    throw new NavError("newer-version", message, { kind, version, max: format.version });
  }
  const [meta, table] = readHeader(kind, head, wordAt(head, HEADER_LENGTH_WORD));
  const places = new Map<string, SectionPlace>();
  let start = padded(headLength(head));
  for (const entry of table) {
    const [name, typeIndex, count] = Array.isArray(entry) ? entry : [];
    const type = Number.isInteger(typeIndex) ? TYPES[typeIndex] : undefined;
    if (!type || typeof name !== "string" || places.has(name) || !Number.isSafeInteger(count) || count < 0) {
      throw damaged(kind, `section ${describe(name)} is not described properly`, { name });
    }
    places.set(name, { type, start, count });
    start += padded(count * type.BYTES_PER_ELEMENT);
  }
  if (start !== wordAt(head, LENGTH_WORD)) throw damaged(kind, "its sections do not fill it");
  return { meta, places };
}

/** Opens a container. Throws `unknown-format`, `wrong-kind`, `newer-version`, `too-large` or `damaged-file`. */
export function readContainer(format: ContainerFormat, source: Uint8Array | ArrayBuffer): Container {
  checkByteOrder();
  const bytes = verifiedCopy(format.kind, source);
  const { meta, places } = readLayout(format, bytes);
  const sections = new Map<string, Section>();
  for (const [name, { type, start, count }] of places) sections.set(name, new type(bytes.buffer, start, count));
  return new Container(format.kind, wordAt(bytes, VERSION_WORD), wordAt(bytes, CHECKSUM_WORD), meta, sections);
}
