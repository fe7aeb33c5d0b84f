// Voxels lie on one lattice through the world's origin, and are worked on in square blocks. Only the blocks that some
// triangle touches exist, so empty space costs nothing.

import { doubleFaceArea } from "../../ground/faces.ts";
import { ceilDiv, ceilSqrt, floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "../../math/units.ts";
import { greatestOfCorners, leastOfCorners } from "./extremes.ts";
import { MAX_VOXEL_SIZE } from "./options.ts";
import type { Elements } from "./source.ts";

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
export function checkWorkload(
  { count, corners }: Elements,
  range: VoxelRange,
  voxelSize: number,
  max = MAX_VOXELS,
): void {
  let area = 0;
  let length = 0;
  for (let triangle = 0, at = 0; triangle < count; triangle++, at += 9) {
    const minX = Math.max(range.x * voxelSize, leastOfCorners(corners, at));
    const width = Math.min(range.endX * voxelSize, greatestOfCorners(corners, at)) - minX;
    const depth = Math.min(range.endY * voxelSize, corners[at + 7]) - Math.max(range.y * voxelSize, corners[at + 1]);
    if (width < 0 || depth < 0) continue;
    area += Math.min(floorDiv(Math.abs(doubleFaceArea({ corners }, triangle)), 2), width * depth);
    length += width + depth;
  }
  const voxelsAt = (size: number): number => ceilDiv(area, size * size) + ceilDiv(length, size);
  const voxels = voxelsAt(voxelSize);
  if (voxels <= max) return;
  let workable = Math.max(voxelSize, ceilSqrt(ceilDiv(area, max)));
  while (workable <= MAX_VOXEL_SIZE && voxelsAt(workable) > max) workable++;
  const isPossible = workable <= MAX_VOXEL_SIZE;
  const advice = `${isPossible ? `use a voxelSize of ${workable} or more, or ` : ""}bake it in tiles, as a federation`;
  const message = `at a voxelSize of ${voxelSize} the source covers about ${voxels} voxels, over ${max}: ${advice}`;
  const attributes = { voxels, max, voxelSize, workableVoxelSize: isPossible ? workable : null };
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

function squareAt(column: number, row: number): VoxelRange {
  return { x: column * BLOCK, y: row * BLOCK, endX: (column + 1) * BLOCK, endY: (row + 1) * BLOCK };
}

/** The block less the voxels that are out of the range, or that none of its triangles can reach. */
function trimmed(block: Block, range: VoxelRange, corners: Int32Array, voxelSize: number): Block {
  let [minX, minY, maxX, maxY] = [MAX_INT32, MAX_INT32, MIN_INT32, MIN_INT32];
  for (const triangle of block.triangles) {
    const at = 9 * triangle;
    minX = Math.min(minX, leastOfCorners(corners, at));
    maxX = Math.max(maxX, greatestOfCorners(corners, at));
    minY = Math.min(minY, corners[at + 1]);
    maxY = Math.max(maxY, corners[at + 7]);
  }
  const used = voxelsCovering({ minX, minY, maxX, maxY }, voxelSize);
  return {
    x: Math.max(block.x, range.x, used.x),
    y: Math.max(block.y, range.y, used.y),
    endX: Math.min(block.endX, range.endX, used.endX),
    endY: Math.min(block.endY, range.endY, used.endY),
    triangles: block.triangles,
  };
}

/**
 * The blocks of a range that hold anything, row by row, each with the triangles that reach it or its margin.
 * Blocks start at multiples of their size, so a bake in tiles that do the same gives the very same mesh.
 */
export function findBlocks({ count, corners }: Elements, range: VoxelRange, voxelSize: number): Block[] {
  const size = BLOCK * voxelSize;
  const reach = MARGIN * voxelSize + 1;
  const [firstColumn, endColumn] = [floorDiv(range.x, BLOCK), ceilDiv(range.endX, BLOCK)];
  const [firstRow, endRow] = [floorDiv(range.y, BLOCK), ceilDiv(range.endY, BLOCK)];
  const blocks = new Map<number, Block>();
  const enter = (triangle: number, row: number, minX: number, maxX: number): void => {
    const end = Math.min(endColumn, floorDiv(maxX + reach, size) + 1);
    for (let column = Math.max(firstColumn, floorDiv(minX - reach, size)); column < end; column++) {
      const key = (row - firstRow) * (endColumn - firstColumn) + column - firstColumn;
      const block = blocks.get(key) ?? { ...squareAt(column, row), triangles: [] };
      if (block.triangles.push(triangle) === 1) blocks.set(key, block);
    }
  };
  for (let triangle = 0, at = 0; triangle < count; triangle++, at += 9) {
    const minX = leastOfCorners(corners, at);
    const maxX = greatestOfCorners(corners, at);
    const end = Math.min(endRow, floorDiv(corners[at + 7] + reach, size) + 1);
    for (let row = Math.max(firstRow, floorDiv(corners[at + 1] - reach, size)); row < end; row++) {
      if (maxX - minX < size) enter(triangle, row, minX, maxX);
      else enter(triangle, row, ...spanBetween(corners, at, row * size - reach, (row + 1) * size + reach));
    }
  }
  return [...blocks.values()]
    .sort((a, b) => a.y - b.y || a.x - b.x)
    .map((block) => trimmed(block, range, corners, voxelSize))
    .filter(({ x, y, endX, endY }) => x < endX && y < endY);
}
