import type { Faces } from "../ground/ground.ts";
import { checkArray, checkBoolean, checkInteger, checkOptions } from "../math/check.ts";
import { ceilDiv, floorDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { readLabels } from "../math/triangle-soup.ts";
import { packLoops, triangulateLoops } from "../math/triangulate-loops.ts";
import { MAX_COORDINATE } from "../math/units.ts";
import { joinLevelFaces, levelFaces } from "./level-faces.ts";
import { surfaceOutlines } from "./tile-outlines.ts";

const MAX_TILES = 268_435_456;
const MAX_TILE_SURFACE = 65_534;

export interface TiledOptions {
  readonly tilesInX: number;
  readonly tilesInY: number;
  /** Units along the side of a tile. */
  readonly tileSize: number;
  /** Where the least corner of the first tile lies. Default 0. */
  readonly originX?: number;
  readonly originY?: number;
  /** Turns staircases of tiles into slopes. Default false. */
  readonly addDiagonals?: boolean;
  /** The surface type of each tile, in the order of the bits. Default 0. */
  readonly surfaces?: ArrayLike<number>;
}

/** The faces of the free tiles, or null if there are none. Checks its arguments. */
export function tiledFaces(bits: ArrayLike<number>, options: TiledOptions): Faces | null {
  const { tilesInX, tilesInY, tileSize, originX, originY, addDiagonals } = readTiledOptions(options);
  checkBits(bits, tilesInX, tilesInY);
  const surfaces =
    options.surfaces === undefined
      ? null
      : readLabels("surfaces", options.surfaces, tilesInX * tilesInY, MAX_TILE_SURFACE);
  const parts = Array.from(surfaceOutlines(bits, tilesInX, tilesInY, surfaces, addDiagonals), ([surface, outlines]) => {
    const triangulation = triangulateLoops(packLoops(outlines));
    const points = triangulation.points.map((tiles, i) => (i % 2 === 0 ? originX : originY) + tiles * tileSize);
    const faces = levelFaces({ ...triangulation, points });
    faces.surfaces.fill(surface);
    return faces;
  });
  return parts.length > 1 ? joinLevelFaces(parts) : (parts[0] ?? null);
}

function readTiledOptions(options: TiledOptions): Required<Omit<TiledOptions, "surfaces">> {
  checkOptions("options", options, [
    "tilesInX",
    "tilesInY",
    "tileSize",
    "originX",
    "originY",
    "addDiagonals",
    "surfaces",
  ]);
  const { originX = 0, originY = 0, addDiagonals = false } = options;
  const read = {
    tilesInX: checkInteger("tilesInX", options.tilesInX, 1, 2 * MAX_COORDINATE),
    tilesInY: checkInteger("tilesInY", options.tilesInY, 1, 2 * MAX_COORDINATE),
    tileSize: checkInteger("tileSize", options.tileSize, 1, 2 * MAX_COORDINATE),
    originX: checkInteger("originX", originX, -MAX_COORDINATE, MAX_COORDINATE),
    originY: checkInteger("originY", originY, -MAX_COORDINATE, MAX_COORDINATE),
    addDiagonals: checkBoolean("addDiagonals", addDiagonals),
  };
  checkInteger("tilesInX * tilesInY", read.tilesInX * read.tilesInY, 1, MAX_TILES);
  const max = Math.min(
    floorDiv(MAX_COORDINATE - read.originX, read.tilesInX),
    floorDiv(MAX_COORDINATE - read.originY, read.tilesInY),
  );
  if (read.tileSize > max) {
    const remedy = max > 0 ? `from this origin, tileSize can be at most ${max}` : "move the origin";
    const message = `With tileSize ${read.tileSize} the tiles reach past ${MAX_COORDINATE}; ${remedy}`;
    throw new NavError("out-of-range", message, { name: "tileSize", value: read.tileSize, min: 1, max });
  }
  return read;
}

function checkBits(bits: unknown, tilesInX: number, tilesInY: number): void {
  const bytes = checkArray("bits", bits);
  const { length } = bytes;
  const expected = ceilDiv(tilesInX * tilesInY, 8);
  if (length !== expected) {
    const message = `bits has ${length} bytes, but ${tilesInX} by ${tilesInY} tiles take ${expected}`;
    throw new NavError("wrong-length", message, { name: "bits", length, expected });
  }
  if (bytes instanceof Uint8Array) return;
  for (let i = 0; i < length; i++) checkInteger(`bits[${i}]`, bytes[i], 0, 255);
}
