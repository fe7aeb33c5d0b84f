// A world of any size that is never held whole: whether a cell is blocked follows from its coordinates.
import { mix32 } from "../../nav/math/random.ts";
import type { Bounds } from "../../nav/math/units.ts";

const noise = (x: number, y: number, seed: number): number => mix32(mix32(x + seed) + y) % 100;

/** Houses of up to 3 by 3 cells between streets, and lakes of 28 by 28 that routes must go round. */
export function isBlocked(x: number, y: number): boolean {
  const isLake = noise(x >> 5, y >> 5, 1) < 15 && (x & 31) >= 4 && (y & 31) >= 4;
  const house = noise(x >> 2, y >> 2, 2);
  return isLake || (house < 45 && (x & 3) > house % 3 && (y & 3) > (house >> 2) % 3);
}

/** The bitmap of the cells that touch a region, as the content of a tile. */
export function bitmapOf({ minX, minY, maxX, maxY }: Bounds, tileSize: number, blocks = isBlocked) {
  const [left, bottom] = [minX, minY].map((min) => Math.floor(min / tileSize));
  const tilesInX = Math.ceil(maxX / tileSize) - left;
  const tilesInY = Math.ceil(maxY / tileSize) - bottom;
  const bits = new Uint8Array(Math.ceil((tilesInX * tilesInY) / 8));
  for (let i = 0; i < tilesInX * tilesInY; i++) {
    if (blocks(left + (i % tilesInX), bottom + Math.floor(i / tilesInX))) bits[i >> 3] |= 1 << (i & 7);
  }
  return { bits, tilesInX, tilesInY, tileSize, originX: left * tileSize, originY: bottom * tileSize };
}
