// Voxels lie on one lattice through the world's origin, and are worked on in square blocks. Only the blocks that some
// triangle touches exist, so empty space costs nothing.

import { doubleFaceArea } from "../../ground/faces.ts";
import { ceilDiv, ceilSqrt, floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "../../math/units.ts";
import { MAX_VOXEL_SIZE } from "./options.ts";
import { boundsOfTriples, type Elements } from "./source.ts";

/** Voxels along the side of a block. */
export const BLOCK = 128;

/** How many voxels beyond its own a block looks at. What it finds for its own must depend on nothing farther off. */
export const MARGIN = 3;

/** The most voxels that the triangles of one call may cover, counted once for each triangle. */
export const MAX_VOXELS = 100_000_000;

/** The voxels from (x, y) up to, and without, (endX, endY). */
export interface VoxelRange {
  readonly x: number;
  readonly y: number;
  readonly endX: number;
  readonly endY: number;
}

export interface Block extends VoxelRange {
  /** In rising order. */
  readonly triangles: number[];
}

export function voxelsCovering({ minX, minY, maxX, maxY }: Bounds, voxelSize: number): VoxelRange {
  const x = floorDiv(minX, voxelSize);
  const y = floorDiv(minY, voxelSize);
  return { x, y, endX: ceilDiv(maxX, voxelSize), endY: ceilDiv(maxY, voxelSize) };
}

/** Refuses a bake that would take too long, before any of it is done, and names a voxel size that would do. */
export function checkWorkload({ count, corners }: Elements, range: VoxelRange, voxelSize: number): void {
  let area = 0;
  let length = 0;
  for (let triangle = 0, at = 0; triangle < count; triangle++, at += 9) {
    const { minX, minY, maxX, maxY } = boundsOfTriples(corners, at, at + 9);
    const width = Math.min(maxX, range.endX * voxelSize) - Math.max(minX, range.x * voxelSize);
    const depth = Math.min(maxY, range.endY * voxelSize) - Math.max(minY, range.y * voxelSize);
    if (width < 0 || depth < 0) continue;
    area += Math.min(floorDiv(Math.abs(doubleFaceArea({ corners }, triangle)), 2), width * depth);
    length += width + depth;
  }
  const voxelsAt = (size: number): number => ceilDiv(area, size * size) + ceilDiv(length, size);
  const voxels = voxelsAt(voxelSize);
  if (voxels <= MAX_VOXELS) return;
  let workable = Math.max(voxelSize, ceilSqrt(ceilDiv(area, MAX_VOXELS)));
  while (workable <= MAX_VOXEL_SIZE && voxelsAt(workable) > MAX_VOXELS) workable++;
  const isPossible = workable <= MAX_VOXEL_SIZE;
  const advice = `${isPossible ? `use a voxelSize of ${workable} or more, or ` : ""}bake it in smaller tiles`;
  const message = `at a voxelSize of ${voxelSize} the source covers about ${voxels} voxels, over ${MAX_VOXELS}: ${advice}`;
  const attributes = { voxels, max: MAX_VOXELS, voxelSize, workableVoxelSize: isPossible ? workable : null };
  throw new NavError("too-large", message, attributes);
}

/** The least and greatest x of a triangle between two lines of y that it reaches, give or take a unit. */
function spanBetween(corners: Int32Array, at: number, fromY: number, toY: number): [number, number] {
  let min = Number.MAX_SAFE_INTEGER;
  let max = Number.MIN_SAFE_INTEGER;
  for (let side = 0; side < 3; side++) {
    const a = at + (side === 2 ? 3 : 0);
    const b = at + (side === 0 ? 3 : 6);
    const depth = corners[b + 1] - corners[a + 1];
    if (corners[a + 1] > toY || corners[b + 1] < fromY) continue;
    const width = corners[b] - corners[a];
    const first = corners[a] + (fromY > corners[a + 1] ? floorDiv((fromY - corners[a + 1]) * width, depth) : 0);
    const last = corners[a] + (toY < corners[b + 1] ? floorDiv((toY - corners[a + 1]) * width, depth) : width);
    min = Math.min(min, first, last);
    max = Math.max(max, first, last);
  }
  return [min, max];
}

/**
 * Calls `visit` for each square of a grid that the triangle at `at` comes within `reach` of. Square (0, 0) starts at
 * the world's origin plus `offset`, and only the squares in `squares` count.
 */
export function visitSquares(
  corners: Int32Array,
  at: number,
  grid: { readonly offsetX: number; readonly offsetY: number; readonly size: number; readonly squares: VoxelRange },
  reach: number,
  visit: (column: number, row: number) => void,
): void {
  const { offsetX, offsetY, size, squares } = grid;
  const firstRow = Math.max(squares.y, floorDiv(corners[at + 1] - offsetY - reach, size));
  const lastRow = Math.min(squares.endY - 1, floorDiv(corners[at + 7] - offsetY + reach, size));
  for (let row = firstRow; row <= lastRow; row++) {
    const [min, max] = spanBetween(corners, at, offsetY + row * size - reach, offsetY + (row + 1) * size + reach);
    const lastColumn = Math.min(squares.endX - 1, floorDiv(max - offsetX + reach, size));
    for (let column = Math.max(squares.x, floorDiv(min - offsetX - reach, size)); column <= lastColumn; column++) {
      visit(column, row);
    }
  }
}

/** The block less the voxels that none of its triangles can reach. */
function trimmed(block: Block, corners: Int32Array, voxelSize: number): Block {
  let [minX, minY, maxX, maxY] = [MAX_INT32, MAX_INT32, MIN_INT32, MIN_INT32];
  for (const triangle of block.triangles) {
    const at = 9 * triangle;
    minX = Math.min(minX, corners[at], corners[at + 3], corners[at + 6]);
    maxX = Math.max(maxX, corners[at], corners[at + 3], corners[at + 6]);
    minY = Math.min(minY, corners[at + 1]);
    maxY = Math.max(maxY, corners[at + 7]);
  }
  const used = voxelsCovering({ minX, minY, maxX, maxY }, voxelSize);
  return {
    x: Math.max(block.x, used.x),
    y: Math.max(block.y, used.y),
    endX: Math.min(block.endX, used.endX),
    endY: Math.min(block.endY, used.endY),
    triangles: block.triangles,
  };
}

/** The blocks of a range that hold anything, row by row, each with the triangles that reach it or its margin. */
export function findBlocks({ count, corners }: Elements, range: VoxelRange, voxelSize: number): Block[] {
  const across = ceilDiv(range.endX - range.x, BLOCK);
  const squares = { x: 0, y: 0, endX: across, endY: ceilDiv(range.endY - range.y, BLOCK) };
  const grid = { offsetX: range.x * voxelSize, offsetY: range.y * voxelSize, size: BLOCK * voxelSize, squares };
  const blocks = new Map<number, Block>();
  let triangle = 0;
  const enter = (column: number, row: number): void => {
    const block = blocks.get(row * across + column);
    if (block) {
      block.triangles.push(triangle);
      return;
    }
    const x = range.x + column * BLOCK;
    const y = range.y + row * BLOCK;
    const endX = Math.min(range.endX, x + BLOCK);
    blocks.set(row * across + column, { x, y, endX, endY: Math.min(range.endY, y + BLOCK), triangles: [triangle] });
  };
  for (; triangle < count; triangle++) visitSquares(corners, 9 * triangle, grid, MARGIN * voxelSize + 1, enter);
  return [...blocks.values()]
    .sort((a, b) => a.y - b.y || a.x - b.x)
    .map((block) => trimmed(block, corners, voxelSize))
    .filter(({ x, y, endX, endY }) => x < endX && y < endY);
}
