// What a caller gives for one tile, in world coordinates, turned into that tile's faces.
import { facesFromGroundTiles } from "../build/bake/ground-tile.ts";
import { type TiledOptions, tiledFaces } from "../build/tiled-faces.ts";
import { triangleFaces } from "../build/triangle-faces.ts";
import type { Faces } from "../ground/ground.ts";
import { boundsMeet, shift } from "../math/bounds.ts";
import { checkArray, checkInteger, checkOptions, wrongType } from "../math/check.ts";
import { ceilDiv, clamp, floorDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { boundsOf, readPolygon } from "../math/polygon.ts";
import { countUp } from "../math/sorted-order.ts";
import { MAX_COORDINATE, MAX_INT32, MAX_UINT32, MIN_INT32 } from "../math/units.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checkResource } from "../mesh/resource.ts";
import { BoundaryCutter, longestWall } from "./boundary-cutter.ts";
import { copyFaces, facesMeeting } from "./cut-faces.ts";
import type { Tiling } from "./tiling.ts";

/** A copy of a reusable piece of content. It is turned about its own origin, which is then put at (x, y, z). */
export interface PlacedChunk {
  /** A mesh is ground, joined to whatever it abuts. Loops count as more of the tile's loops. */
  readonly chunk: Mesh | readonly ArrayLike<number>[];
  readonly x: number;
  readonly y: number;
  /** For a mesh. Default 0. */
  readonly z?: number;
  /** Anticlockwise (x right, y up), from 0 to 3. Default 0. */
  readonly quarterTurns?: number;
}

/** All that touches a tile's represented region, in world coordinates. More changes nothing. */
export type TileContent =
  | ({ readonly bits: ArrayLike<number> } & TiledOptions)
  | { readonly loops?: readonly ArrayLike<number>[]; readonly chunks?: readonly PlacedChunk[] }
  | { readonly groundTiles: Iterable<Uint8Array> };

/** Cells kept round the represented region of a bitmap, so that no slope in it depends on where the bitmap was cut. */
const BITMAP_MARGIN = 4;

/** In the tile's local coordinates; null if it has no ground. */
export function contentFaces(content: TileContent, tiling: Tiling, tile: number): Faces | null {
  if (typeof content !== "object") throw wrongType("the content", content, "an object or null");
  if ("bits" in content) return trimmed(bitmapFaces(content, tiling, tile), tiling, tile);
  if ("groundTiles" in content) {
    checkOptions("the content", content, ["groundTiles"]);
    const origin = { originX: tiling.originX(tile), originY: tiling.originY(tile) };
    return trimmed(facesFromGroundTiles(content.groundTiles, origin), tiling, tile);
  }
  checkOptions("the content", content, ["loops", "chunks", "bits", "groundTiles"]);
  const { loops = [], chunks = [] } = content;
  if (!Array.isArray(loops)) throw wrongType("loops", loops, "an array of polygons");
  if (!Array.isArray(chunks)) throw wrongType("chunks", chunks, "an array");
  const placed = chunks.map(readChunk);
  const allLoops = [...loops, ...placed.flatMap(chunkLoops)];
  const level = new BoundaryCutter(allLoops, longestWall(tiling.step, tiling.overlap)).faces(tiling, tile);
  const pieces = placed.flatMap((chunk) => chunkFaces(chunk, tiling, tile) ?? []);
  return pieces.length === 0 ? level : joined(level === null ? pieces : [level, ...pieces]);
}

function trimmed(faces: Faces | null, tiling: Tiling, tile: number): Faces | null {
  return faces && copyFaces(faces, facesMeeting(faces, tiling.toLocal(tile, tiling.represented(tile))), 0, 0);
}

function bitmapFaces(content: { bits: ArrayLike<number> } & TiledOptions, tiling: Tiling, tile: number): Faces | null {
  const { bits, ...options } = content;
  const width = checkInteger("tilesInX", options.tilesInX, 1, MAX_UINT32);
  const height = checkInteger("tilesInY", options.tilesInY, 1, MAX_UINT32);
  const tileSize = checkInteger("tileSize", options.tileSize, 1, MAX_COORDINATE);
  const left = checkInteger("originX", options.originX ?? 0, MIN_INT32, MAX_INT32 - width * tileSize);
  const bottom = checkInteger("originY", options.originY ?? 0, MIN_INT32, MAX_INT32 - height * tileSize);
  checkLength("bits", bits, ceilDiv(width * height, 8));
  if (options.surfaces !== undefined) checkLength("surfaces", options.surfaces, width * height);
  const { minX, minY, maxX, maxY } = shift(tiling.represented(tile), -left, -bottom);
  const margin = options.addDiagonals ? BITMAP_MARGIN : 0;
  const firstX = clamp(floorDiv(minX, tileSize) - margin, 0, width);
  const firstY = clamp(floorDiv(minY, tileSize) - margin, 0, height);
  const tilesInX = clamp(ceilDiv(maxX, tileSize) + margin, 0, width) - firstX;
  const tilesInY = clamp(ceilDiv(maxY, tileSize) + margin, 0, height) - firstY;
  if (tilesInX === 0 || tilesInY === 0) return null;
  const cropped = new Uint8Array(ceilDiv(tilesInX * tilesInY, 8));
  const surfaces: number[] = [];
  for (let y = 0, to = 0; y < tilesInY; y++) {
    for (let x = 0, from = (firstY + y) * width + firstX; x < tilesInX; x++, from++, to++) {
      const byte = checkInteger("a byte of bits", bits[floorDiv(from, 8)], 0, 255);
      cropped[to >>> 3] |= ((byte >> (from % 8)) & 1) << (to & 7);
      if (options.surfaces !== undefined) surfaces.push(options.surfaces[from]);
    }
  }
  const originX = left + firstX * tileSize - tiling.originX(tile);
  const originY = bottom + firstY * tileSize - tiling.originY(tile);
  return tiledFaces(cropped, {
    ...options,
    tilesInX,
    tilesInY,
    originX,
    originY,
    surfaces: options.surfaces && surfaces,
  });
}

function checkLength(name: string, array: unknown, expected: number): void {
  const { length } = checkArray(name, array);
  if (length === expected) return;
  const message = `${name} has ${length} numbers, but tilesInX and tilesInY call for ${expected}`;
  throw new NavError("wrong-length", message, { name, length, expected });
}

function readChunk(placed: PlacedChunk, i: number): Required<PlacedChunk> {
  const name = `chunks[${i}]`;
  checkOptions(name, placed, ["chunk", "x", "y", "z", "quarterTurns"]);
  const { chunk, x, y, z = 0, quarterTurns = 0 } = placed;
  const isLoops = Array.isArray(chunk);
  return {
    chunk: isLoops ? chunk : checkResource(`${name}.chunk`, chunk as Mesh, "Mesh"),
    x: checkInteger(`${name}.x`, x, MIN_INT32, MAX_INT32),
    y: checkInteger(`${name}.y`, y, MIN_INT32, MAX_INT32),
    z: checkInteger(`${name}.z`, z, isLoops ? 0 : -MAX_COORDINATE, isLoops ? 0 : MAX_COORDINATE),
    quarterTurns: checkInteger(`${name}.quarterTurns`, quarterTurns, 0, 3),
  };
}

/** Turns and moves, in place, points that are `stride` numbers apart. */
function transform(points: number[] | Int32Array, stride: number, quarterTurns: number, dx: number, dy: number): void {
  for (let at = 0; at < points.length; at += stride) {
    let x = points[at];
    let y = points[at + 1];
    for (let turn = 0; turn < quarterTurns; turn++) [x, y] = [0 - y, x];
    points[at] = x + dx;
    points[at + 1] = y + dy;
  }
}

function chunkLoops({ chunk, x, y, quarterTurns }: Required<PlacedChunk>, i: number): number[][] {
  if ("core" in chunk) return [];
  return chunk.map((loop, k) => {
    const points = Array.from(readPolygon(`chunks[${i}], loop ${k}`, loop, MAX_INT32));
    transform(points, 2, quarterTurns, x, y);
    return points;
  });
}

function chunkFaces(
  { chunk, x, y, z, quarterTurns }: Required<PlacedChunk>,
  tiling: Tiling,
  tile: number,
): Faces | null {
  if (!("core" in chunk)) return null;
  const { faces, bounds } = chunk.core.ground;
  const { minX, minY, maxX, maxY } = shift(tiling.represented(tile), -x, -y);
  const corners = [minX, minY, maxX, maxY];
  transform(corners, 2, (4 - quarterTurns) % 4, 0, 0);
  const seen = boundsOf(corners);
  const copy = boundsMeet(seen, bounds) ? copyFaces(faces, facesMeeting(faces, seen), 0, 0) : null;
  if (copy === null) return null;
  transform(copy.corners, 3, quarterTurns, x - tiling.originX(tile), y - tiling.originY(tile));
  for (let at = 2; at < copy.corners.length; at += 3) copy.corners[at] += z;
  return copy;
}

function joined(pieces: readonly Faces[]): Faces {
  const [vertices, sections, surfaces] = (["corners", "sections", "surfaces"] as const).map((layer) =>
    pieces.flatMap((piece) => [...piece[layer]]),
  );
  return triangleFaces({ vertices, indices: countUp(3 * sections.length), sections, surfaces });
}
