// The one place where bytes become text, however an editor or a shell saved them.
import { describe } from "../nav/math/check.ts";
import { checkLimit, MAX_TEXT_BYTES } from "./limits.ts";
import { badLine, decoding } from "./map-error.ts";

function isUtf32(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  return start === "fffe0000" || start === "0000feff";
}

function decodeUtf32(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, bytes[0] !== 0));
  return text;
}

/** The encoding that the bytes mark or declare. Every format starts in ASCII, so a zero byte there means UTF-16. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return "utf-16be";
  const start = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(start)?.[1];
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}

function decodeCharacters(bytes: Uint8Array): string {
  if (isUtf32(bytes)) return decodeUtf32(bytes);
  const encoding = markedEncoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Only names and comments can be outside ASCII, so a wrong code page moves no ground.
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb;
    return new TextDecoder(hasMark ? "utf-8" : "windows-1252").decode(bytes);
  }
}

/** The text with "\n" for every line end, less byte-order marks and the end-of-file marks of old tools. */
export function decodeText(bytes: Uint8Array): string {
  checkLimit("bytes of text", bytes.length, MAX_TEXT_BYTES);
  const text = decoding("the text", () => decodeCharacters(bytes));
  let end = text.length;
  while (end > 0 && "\0\x1a".includes(text[end - 1])) end--;
  return text
    .slice(0, end)
    .replaceAll("\ufeff", "")
    .replace(/\r\r\n|\r\n?/g, "\n");
}

/** Each line with its number, one at a time. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  for (let at = 0, number = 1; at < text.length; number++) {
    const found = text.indexOf("\n", at);
    const end = found < 0 ? text.length : found;
    yield [text.slice(at, end), number];
    at = end + 1;
  }
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A finite decimal number. `Number` alone would take "", "0x10" and "Infinity". */
export function parseNumber(word: string | undefined, line: number): number {
  const value = word !== undefined && DECIMAL.test(word) ? Number(word) : Number.NaN;
  if (Number.isFinite(value)) return value;
  if (word === undefined) throw badLine(line, "a number is missing");
  const hint = /^[+-]?\d+,\d/.test(word) ? "; export with decimal points, not commas" : "";
  throw badLine(line, `${describe(word)} is not a number${hint}`, { value: word });
}
