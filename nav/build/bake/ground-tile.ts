// Baking tile by tile, and joining the tiles into faces.
import type { Faces } from "../../ground/ground.ts";
import { wrongType } from "../../math/check.ts";
import { NavError } from "../../math/nav-error.ts";
import { MAX_INT32 } from "../../math/units.ts";
import { facesFromPieces, WHOLE_WORLD } from "./bake-faces.ts";
import { type BakeOptions, type BakeSettings, readBakeOptions } from "./options.ts";
import { outlineRange } from "./patches.ts";
import { type BakeSource, readSource } from "./source.ts";
import { checkTiling, type SourceTiling, voxelsOfTile } from "./source-tiling.ts";
import { type GroundTile, readGroundTile, writeGroundTile } from "./tile-file.ts";

/**
 * Bakes one tile, as bytes that can be stored or sent. The source is in world coordinates, and must hold every
 * element that overlaps the tile's filter range; others change nothing.
 */
export function bakeGroundTile(
  source: BakeSource,
  tiling: SourceTiling,
  tile: number,
  options: BakeOptions,
): Uint8Array {
  const settings = readBakeOptions(options);
  checkTiling(tiling);
  if (tiling.voxelSize !== settings.voxelSize) {
    const message = `voxelSize is ${settings.voxelSize}, but the tiling was made for ${tiling.voxelSize}`;
    throw new NavError("tiles-disagree", message, {
      name: "voxelSize",
      value: settings.voxelSize,
      expected: tiling.voxelSize,
    });
  }
  const range = voxelsOfTile(tiling, tile);
  return writeGroundTile({ ...outlineRange(readSource(source, MAX_INT32), range, settings), range, settings });
}

function checkAlike(tiles: readonly GroundTile[]): void {
  const [{ settings: expected }] = tiles;
  for (const { settings } of tiles) {
    for (const name of Object.keys(expected) as (keyof BakeSettings)[]) {
      if (String(settings[name]) === String(expected[name])) continue;
      const message = `one ground tile was baked with ${name} ${expected[name]}, and another with ${settings[name]}`;
      throw new NavError("tiles-disagree", message, { name, value: settings[name], expected: expected[name] });
    }
  }
}

/** Tiles of one tiling stand in rows, so in this order any overlap shows between neighbours. */
function checkApart(sorted: readonly GroundTile[]): void {
  for (let i = 1; i < sorted.length; i++) {
    const [{ range: before }, { range, settings }] = [sorted[i - 1], sorted[i]];
    if (range.y >= before.endY || (range.y === before.y && range.endY === before.endY && range.x >= before.endX))
      continue;
    const place = { x: range.x * settings.voxelSize, y: range.y * settings.voxelSize };
    const message = `the ground tile at ${place.x}, ${place.y} is given twice, or belongs to another tiling`;
    throw new NavError("tiles-disagree", message, place);
  }
}

/**
 * Joins ground tiles, given in any order. Where a tile is absent, the ground ends in a wall.
 *
 * With an origin, the result is one part of a larger world, moved so that the origin is 0, 0. Its walls then keep a
 * vertex at each seam, so that all the parts that share a ground tile have the same walls in it.
 */
export function facesFromGroundTiles(
  tiles: Iterable<Uint8Array>,
  origin?: { readonly originX: number; readonly originY: number },
): Faces | null {
  if (typeof tiles !== "object" || tiles === null || ArrayBuffer.isView(tiles) || !(Symbol.iterator in tiles)) {
    throw wrongType("tiles", tiles, "an array of ground tiles");
  }
  const pieces = Array.from(tiles, readGroundTile).sort((a, b) => a.range.y - b.range.y || a.range.x - b.range.x);
  if (pieces.length === 0) return null;
  checkAlike(pieces);
  checkApart(pieces);
  return facesFromPieces(pieces, pieces[0].settings, origin ? { ...origin, isPartial: true } : WHOLE_WORLD);
}
