import { checkLimit, MAX_GRID_CELLS } from "./limits.ts";

/** One bit a cell, 1 for blocked, in the layout that the tile builder takes. */
export class Grid {
  readonly width: number;
  readonly height: number;
  readonly bits: Uint8Array;

  constructor(width: number, height: number) {
    checkLimit("cells", width * height, MAX_GRID_CELLS);
    this.width = width;
    this.height = height;
    this.bits = new Uint8Array(Math.ceil((width * height) / 8));
  }

  set(x: number, y: number): void {
    const cell = y * this.width + x;
    this.bits[cell >> 3] |= 1 << (cell & 7);
  }

  contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  /** False outside the grid. */
  has(x: number, y: number): boolean {
    const cell = y * this.width + x;
    return this.contains(x, y) && (this.bits[cell >> 3] & (1 << (cell & 7))) !== 0;
  }
}
