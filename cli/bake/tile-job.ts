// One ground tile's share of a level, as plain data that can be hashed or sent to a thread.

import type { Triangles } from "../../formats/load-triangles.ts";
import { BLOCK, type Block } from "../../nav/build/bake/blocks.ts";
import { bakeGroundTile } from "../../nav/build/bake/ground-tile.ts";
import type { BakeSettings } from "../../nav/build/bake/options.ts";
import { SourceTiling } from "../../nav/build/bake/source-tiling.ts";
import { countUp } from "../../nav/math/sorted-order.ts";
import type { Bounds } from "../../nav/math/units.ts";

export interface TileJob {
  readonly bounds: Bounds;
  readonly settings: BakeSettings;
  /** Nine numbers a triangle. */
  readonly vertices: Int32Array;
  readonly surfaces: Int32Array;
}

/** Tiles are the baker's own blocks, which stay where they are however the level grows. */
export function tileBounds({ x, y }: Block, voxelSize: number): Bounds {
  const size = BLOCK * voxelSize;
  const minX = Math.floor(x / BLOCK) * size;
  const minY = Math.floor(y / BLOCK) * size;
  return { minX, minY, maxX: minX + size, maxY: minY + size };
}

export function jobFor(block: Block, level: Triangles, settings: BakeSettings): TileJob {
  const { triangles } = block;
  const vertices = new Int32Array(9 * triangles.length);
  for (let corner = 0; corner < 3 * triangles.length; corner++) {
    const vertex = level.indices[3 * triangles[Math.floor(corner / 3)] + (corner % 3)];
    for (let axis = 0; axis < 3; axis++) vertices[3 * corner + axis] = level.vertices[3 * vertex + axis];
  }
  const surfaces = Int32Array.from(triangles, (triangle) => level.surfaces?.[triangle] ?? 0);
  return { bounds: tileBounds(block, settings.voxelSize), settings, vertices, surfaces };
}

export function runJob({ bounds, settings, vertices, surfaces }: TileJob): Uint8Array {
  const { voxelSize } = settings;
  const tiling = SourceTiling.regular(bounds, { tileSize: BLOCK * voxelSize, voxelSize });
  return bakeGroundTile({ vertices, indices: countUp(vertices.length / 3), surfaces }, tiling, 0, settings);
}
