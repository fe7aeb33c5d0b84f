// A black and white picture: a light pixel is ground, a dark one is blocked.
import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { Grid } from "./grid.ts";
import { badMap, decoding } from "./map-error.ts";
import type { Warn } from "./map-options.ts";

const HEADER_END = 33;
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** Pixels between a quarter and three quarters bright are grey. More than this share of them earns a warning. */
const MAX_GREY_SHARE = 0.1;

/**
 * The file up to the end of its last chunk, once its pixels are known to unpack to about the size that the header
 * promises. pngjs does not bound interlaced data, and reads missing rows from uninitialised memory.
 */
function checkedImage(file: Buffer, grid: Grid): Buffer {
  const parts: Buffer[] = [];
  let at = 8;
  for (let type = ""; type !== "IEND"; ) {
    const end = at + 12 > file.length ? Number.POSITIVE_INFINITY : at + 12 + file.readUInt32BE(at);
    if (end > file.length) throw badMap("the image is cut short");
    type = file.toString("latin1", at + 4, at + 8);
    if (type === "IHDR" && at > 8) throw badMap("the image has two headers");
    if (type === "IDAT") parts.push(file.subarray(at + 8, end - 4));
    at = end;
  }
  const least = grid.height * (1 + Math.ceil((grid.width * file[24] * (CHANNELS[file[25]] ?? 1)) / 8));
  const { length } = inflateSync(Buffer.concat(parts), { maxOutputLength: least + 4 * grid.height + 16 });
  if (length < least) throw badMap("the image has fewer pixels than its header says");
  return file.subarray(0, at);
}

/** Transparent pixels count as white, as on paper. With `invert`, dark is ground. */
export function readPng(bytes: Uint8Array, invert: boolean, warn: Warn): Grid {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < HEADER_END || file.toString("latin1", 12, 16) !== "IHDR") throw badMap("the image has no header");
  const grid = new Grid(file.readUInt32BE(16), file.readUInt32BE(20));
  if (grid.bits.length === 0) throw badMap("the image has no pixels");
  const { data } = decoding("the image", () => PNG.sync.read(checkedImage(file, grid)));
  let greys = 0;
  for (let y = 0, at = 0; y < grid.height; y++) {
    for (let x = 0; x < grid.width; x++, at += 4) {
      const luma = (299 * data[at] + 587 * data[at + 1] + 114 * data[at + 2]) / 1000;
      const darkness = ((255 - luma) * data[at + 3]) / 255;
      if (darkness > 127.5 !== invert) grid.set(x, y);
      if (darkness > 64 && darkness < 192) greys++;
    }
  }
  if (greys > MAX_GREY_SHARE * grid.width * grid.height) {
    const message = `${greys} pixels are neither near black nor near white; they were split at half brightness`;
    warn("grey-pixels", message, { count: greys });
  }
  return grid;
}
