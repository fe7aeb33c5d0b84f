// The outlines of the free tiles of a bitmap. Where two free tiles touch only at a corner, each outline turns towards
// its own tile, so that they are not joined.
import { floorDiv } from "../math/integer.ts";

// Headings are numbered anticlockwise from +x.
const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];

/** A free tile holds its surface type + 1. */
const BLOCKED = 0;

interface TileGrid {
  /** Row by row, with a blocked margin all round. A point is numbered like the tile whose least corner it is. */
  readonly tiles: Uint8Array | Uint16Array;
  readonly stride: number;
  /** For each heading, the offset to the next tile, and from a point to the tile ahead of it on the left. */
  readonly step: readonly number[];
  readonly aheadLeft: readonly number[];
  /** The tiles whose lower edge is in an outline already. */
  readonly isOutlined: Uint8Array;
}

/** Loops of x, y in tiles, corners only, with the free tiles on their left. */
export function tileOutlines(bits: ArrayLike<number>, tilesInX: number, tilesInY: number): number[][] {
  return surfaceOutlines(bits, tilesInX, tilesInY, null, false).get(0) ?? [];
}

/** The outlines of each surface type. Where two types run side by side, both have the same points. */
export function surfaceOutlines(
  bits: ArrayLike<number>,
  tilesInX: number,
  tilesInY: number,
  surfaces: ArrayLike<number> | null,
  addDiagonals: boolean,
): Map<number, number[][]> {
  const stride = tilesInX + 1;
  const size = stride * (tilesInY + 2) + 1;
  const tiles = surfaces ? new Uint16Array(size) : new Uint8Array(size);
  for (let y = 0, tile = 0; y < tilesInY; y++) {
    const row = (y + 1) * stride + 1;
    for (let x = 0; x < tilesInX; x++, tile++) {
      if ((bits[tile >>> 3] & (1 << (tile & 7))) === 0) tiles[row + x] = surfaces ? surfaces[tile] + 1 : 1;
    }
  }
  const isOutlined = new Uint8Array(size);
  const grid = { tiles, stride, step: [1, stride, -1, -stride], aheadLeft: [0, -1, -1 - stride, -stride], isOutlined };
  const outlines = new Map<number, number[][]>();
  for (let start = stride + 1; start < size - stride; start++) {
    if (tiles[start] === tiles[start - stride] || tiles[start] === BLOCKED || isOutlined[start] === 1) continue;
    const loops = outlines.get(tiles[start] - 1) ?? [];
    outlines.set(tiles[start] - 1, loops);
    const outline = traceOutline(grid, start, addDiagonals);
    loops.push(addDiagonals ? withSlopesJoined(outline) : outline);
  }
  return outlines;
}

function traceOutline(grid: TileGrid, start: number, addDiagonals: boolean): number[] {
  const { tiles, stride, step, aheadLeft, isOutlined } = grid;
  const outline: number[] = [];
  let x = (start % stride) - 1;
  let y = floorDiv(start, stride) - 1;
  let at = start;
  let heading = 0;
  do {
    if (heading === 0) isOutlined[at] = 1;
    x += STEP_X[heading];
    y += STEP_Y[heading];
    at += step[heading];
    const left = (heading + 1) & 3;
    const right = (heading + 3) & 3;
    if (tiles[at + aheadLeft[heading]] !== tiles[start]) {
      if (addDiagonals && isStairCorner(grid, at + aheadLeft[left], heading)) {
        outline.push(x - STEP_X[heading], y - STEP_Y[heading], x + STEP_X[left], y + STEP_Y[left]);
      } else {
        outline.push(x, y);
      }
      heading = left;
    } else if (tiles[at + aheadLeft[right]] === tiles[start]) {
      outline.push(x, y);
      heading = right;
    } else if (tiles[at + aheadLeft[right]] !== tiles[at + aheadLeft[right] - step[heading]]) {
      outline.push(x, y);
    }
  } while (at !== start || heading !== 0);
  return outline;
}

/** Whether a tile is blocked ahead and to the right alone, and one of those two walls is a single tile long. */
function isStairCorner({ tiles, step }: TileGrid, tile: number, heading: number): boolean {
  const ahead = step[heading];
  const right = step[(heading + 3) & 3];
  const isFree = (offset: number): boolean => tiles[tile + offset] !== BLOCKED;
  if (isFree(ahead) || isFree(right) || !isFree(-ahead) || !isFree(-right)) return false;
  return isFree(ahead - right) || isFree(right - ahead);
}

/** Drops repeated points, and those in the middle of a slope. */
function withSlopesJoined(outline: readonly number[]): number[] {
  const without = (
    loop: readonly number[],
    isNeedless: (inX: number, inY: number, outX: number, outY: number) => boolean,
  ): number[] =>
    loop.filter((_, i) => {
      const at = i & ~1;
      const before = (at + loop.length - 2) % loop.length;
      const after = (at + 2) % loop.length;
      return !isNeedless(
        loop[at] - loop[before],
        loop[at + 1] - loop[before + 1],
        loop[after] - loop[at],
        loop[after + 1] - loop[at + 1],
      );
    });
  const distinct = without(outline, (inX, inY) => inX === 0 && inY === 0);
  return without(distinct, (inX, inY, outX, outY) => inX * inY !== 0 && inX === outX && inY === outY);
}
