import { expand, readBounds } from "../../math/bounds.ts";
import { checkInteger, checkOptions, wrongType } from "../../math/check.ts";
import { ceilDiv, floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { type Bounds, MAX_COORDINATE } from "../../math/units.ts";
import { MARGIN, type VoxelRange } from "./blocks.ts";
import { MAX_VOXEL_SIZE } from "./options.ts";

export interface SourceTilingOptions {
  readonly tileSize: number;
  /** The one that the tiles will be baked with. */
  readonly voxelSize: number;
}

const MAX_SOURCE_TILES = 16_777_216;

function readTilingOptions(options: SourceTilingOptions): SourceTilingOptions {
  checkOptions("the tiling options", options, ["tileSize", "voxelSize"]);
  const voxelSize = checkInteger("voxelSize", options.voxelSize, 1, MAX_VOXEL_SIZE);
  return { voxelSize, tileSize: checkInteger("tileSize", options.tileSize, voxelSize, MAX_COORDINATE) };
}

/** A grid of square tiles over level geometry, for baking each alone. Tiles are numbered along x first. */
export class SourceTiling {
  readonly originX: number;
  readonly originY: number;
  readonly tileSize: number;
  readonly voxelSize: number;
  readonly tilesInX: number;
  readonly tilesInY: number;
  readonly tileCount: number;

  private constructor({ minX, minY, maxX, maxY }: Bounds, tileSize: number, voxelSize: number) {
    this.originX = minX;
    this.originY = minY;
    this.tileSize = tileSize;
    this.voxelSize = voxelSize;
    this.tilesInX = Math.max(1, ceilDiv(maxX - minX, tileSize));
    this.tilesInY = Math.max(1, ceilDiv(maxY - minY, tileSize));
    this.tileCount = this.tilesInX * this.tilesInY;
    if (this.tileCount > MAX_SOURCE_TILES) {
      const workableTileSize = ceilDiv(Math.max(maxX - minX, maxY - minY), 4096);
      const message = `a tileSize of ${tileSize} makes ${this.tileCount} tiles, over ${MAX_SOURCE_TILES}: use ${workableTileSize} or more`;
      throw new NavError("too-large", message, { tileCount: this.tileCount, max: MAX_SOURCE_TILES, workableTileSize });
    }
    Object.freeze(this);
  }

  /** Tiles of exactly `tileSize`, from the least corner of `bounds`. */
  static regular(bounds: Bounds, options: SourceTilingOptions): SourceTiling {
    const { tileSize, voxelSize } = readTilingOptions(options);
    return new SourceTiling(readBounds("bounds", bounds), tileSize, voxelSize);
  }

  /** Tiles of whole voxels: `tileSize` is rounded up, and the first tile starts on the voxel lattice. */
  static roundedUp(bounds: Bounds, options: SourceTilingOptions): SourceTiling {
    const { tileSize, voxelSize } = readTilingOptions(options);
    const { minX, minY, maxX, maxY } = readBounds("bounds", bounds);
    const aligned = {
      minX: floorDiv(minX, voxelSize) * voxelSize,
      minY: floorDiv(minY, voxelSize) * voxelSize,
      maxX,
      maxY,
    };
    return new SourceTiling(aligned, ceilDiv(tileSize, voxelSize) * voxelSize, voxelSize);
  }

  /** The part of the world whose ground a tile holds, to the nearest voxel. */
  range(tile: number): Bounds {
    checkInteger("tile", tile, 0, this.tileCount - 1);
    const minX = this.originX + (tile % this.tilesInX) * this.tileSize;
    const minY = this.originY + floorDiv(tile, this.tilesInX) * this.tileSize;
    return { minX, minY, maxX: minX + this.tileSize, maxY: minY + this.tileSize };
  }

  /** A tile must be baked from every element that overlaps or touches this. Others change nothing. */
  filterRange(tile: number): Bounds {
    return expand(this.range(tile), filterReach(this));
  }
}

/** A voxel more than a block's margin, since a tile need not start on the lattice, and a unit for rounding. */
function filterReach({ voxelSize }: SourceTiling): number {
  return (MARGIN + 1) * voxelSize + 1;
}

export function checkTiling(tiling: unknown): void {
  if (!(tiling instanceof SourceTiling)) throw wrongType("tiling", tiling, "a SourceTiling");
}

/** The voxels that a tile owns. One that lies across a boundary goes to the later tile, if there is one. */
export function voxelsOfTile(tiling: SourceTiling, tile: number): VoxelRange {
  const { minX, minY, maxX, maxY } = tiling.range(tile);
  const { voxelSize, tilesInX, tileCount } = tiling;
  return {
    x: floorDiv(minX, voxelSize),
    y: floorDiv(minY, voxelSize),
    endX: (tile + 1) % tilesInX === 0 ? ceilDiv(maxX, voxelSize) : floorDiv(maxX, voxelSize),
    endY: tile + tilesInX >= tileCount ? ceilDiv(maxY, voxelSize) : floorDiv(maxY, voxelSize),
  };
}

/** The tiles, in rising order, from which the ground inside a rectangle of the world is made. */
export function getGroundTilesOverlapped(tiling: SourceTiling, bounds: Bounds): number[] {
  checkTiling(tiling);
  const { minX, minY, maxX, maxY } = readBounds("bounds", bounds);
  const { originX, originY, tileSize, tilesInX, tilesInY } = tiling;
  const reach = filterReach(tiling);
  const firstColumn = Math.max(0, floorDiv(minX - reach - originX, tileSize));
  const lastColumn = Math.min(tilesInX - 1, floorDiv(maxX + reach - originX, tileSize));
  const lastRow = Math.min(tilesInY - 1, floorDiv(maxY + reach - originY, tileSize));
  const tiles: number[] = [];
  for (let row = Math.max(0, floorDiv(minY - reach - originY, tileSize)); row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) tiles.push(row * tilesInX + column);
  }
  return tiles;
}
