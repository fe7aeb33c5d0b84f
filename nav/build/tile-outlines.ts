// The outlines of the free tiles of a bitmap. Where two free tiles touch only at a corner, each outline turns towards
// its own tile, so that they are not joined.
import { floorDiv } from "../math/integer.ts";

const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];

const FREE = 1;
/** A free tile whose lower edge is in an outline already. */
const OUTLINED = 2;

/** Loops of x, y in tiles, corners only, with the free tiles on their left. */
export function tileOutlines(bits: ArrayLike<number>, tilesInX: number, tilesInY: number): number[][] {
  // One byte a tile, with a blocked margin all round.
  const stride = tilesInX + 1;
  const tiles = new Uint8Array(stride * (tilesInY + 2) + 1);
  for (let y = 0, bit = 0; y < tilesInY; y++) {
    const row = (y + 1) * stride + 1;
    for (let x = 0; x < tilesInX; x++, bit++) tiles[row + x] = ~(bits[bit >>> 3] >> (bit & 7)) & FREE;
  }
  // For each heading, the offset from a point's own tile (up and to its right) to the tile ahead on the left.
  const aheadLeft = [0, -1, -1 - stride, -stride];
  const outlines: number[][] = [];
  for (let start = stride + 1; start < tiles.length - stride; start++) {
    if (tiles[start] !== FREE || tiles[start - stride] !== 0) continue;
    const outline: number[] = [];
    let x = (start % stride) - 1;
    let y = floorDiv(start, stride) - 1;
    let at = start;
    let heading = 0;
    do {
      if (heading === 0) tiles[at] = OUTLINED;
      x += STEP_X[heading];
      y += STEP_Y[heading];
      at += STEP_X[heading] + STEP_Y[heading] * stride;
      const right = (heading + 3) & 3;
      if (tiles[at + aheadLeft[heading]] === 0) heading = (heading + 1) & 3;
      else if (tiles[at + aheadLeft[right]] !== 0) heading = right;
      else continue;
      outline.push(x, y);
    } while (at !== start || heading !== 0);
    outlines.push(outline);
  }
  return outlines;
}
