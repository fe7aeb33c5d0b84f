import { tileOutlines } from "../../nav/build/tile-outlines.ts";
import { tiledFaces } from "../../nav/build/tiled-faces.ts";
import { clamp } from "../../nav/math/integer.ts";
import { convexHull } from "../../nav/math/polygon.ts";
import { MAX_COORDINATE } from "../../nav/math/units.ts";
import type { ScaledFaces } from "../flat-maps.ts";
import { type LoadMapOptions, warnerFor } from "../map-options.ts";
import type { Region } from "../overlay.ts";
import { chooseScale, reachOf, scaledPoints } from "../scale.ts";
import { collisionOf, type TiledCollision } from "./collision.ts";
import type { Outline } from "./outlines.ts";
import { readTiled } from "./read-tiled.ts";

/** Game code on a Tiled map counts in its pixels. */
const USUAL_SCALE = 1;

/** A polyline blocks one unit to either side, and beyond each end. */
function fenceRegions(points: Int32Array): Region[] {
  const inRange = (value: number): number => clamp(value, -MAX_COORDINATE, MAX_COORDINATE);
  const squareAt = (at: number): number[] => [-1, -1, 1, -1, 1, 1, -1, 1].map((step, i) => points[at + (i & 1)] + step);
  return Array.from({ length: Math.max(0, points.length / 2 - 1) }, (_, i) => [
    convexHull([...squareAt(2 * i), ...squareAt(2 * i + 2)].map(inRange)),
  ]);
}

function regionsOf(outlines: readonly Outline[], scale: number): Region[] {
  return outlines.flatMap(({ points, isOpen }) =>
    isOpen ? fenceRegions(scaledPoints(points, scale)) : [[scaledPoints(points, scale)]],
  );
}

/** The outlines of the cells whose bits are 0. */
function cellRegion(bits: Uint8Array, collision: TiledCollision, scale: number): Region {
  const { firstX, firstY, cellWidth, cellHeight, blocked } = collision;
  const inPixels = (value: number, i: number): number =>
    i % 2 === 0 ? (firstX + value) * cellWidth : (firstY + value) * cellHeight;
  const loops = tileOutlines(bits, blocked.cells.width, blocked.cells.height);
  return loops.map((loop) => scaledPoints(loop.map(inPixels), scale));
}

/** `source` is the text of a TMX file, or a parsed JSON one. */
export async function tiledMapFaces(path: string, source: unknown, options: LoadMapOptions): Promise<ScaledFaces> {
  const warn = warnerFor(options);
  const collision = collisionOf(await readTiled(path, source), options);
  const { firstX, firstY, cellWidth, cellHeight, ground, blocked } = collision;
  const { width, height } = blocked.cells;
  if (!ground && blocked.outlines.length === 0 && blocked.cells.bits.every((byte) => byte === 0)) {
    warn("nothing-blocks", "nothing in the map blocks, so all of it is ground");
  }
  const groundOutlines = ground?.outlines.filter(({ isOpen }) => !isOpen) ?? [];
  const outlines = [...groundOutlines, ...blocked.outlines];
  const edges = [firstX * cellWidth, (firstX + width) * cellWidth, firstY * cellHeight, (firstY + height) * cellHeight];
  const reach = reachOf(edges.concat(outlines.flatMap(({ points }) => points)));
  const collapses = (scale: number): boolean => Math.min(cellWidth, cellHeight) * scale < 1;
  const scale = chooseScale(options.scale, { reach, usual: USUAL_SCALE, collapses }, warn);

  const { addDiagonals = false } = options;
  const closedCells = blocked.cells.bits.map((byte, at) => (ground ? byte | ~ground.cells.bits[at] : byte));
  const tileSize = cellWidth * scale;
  if (outlines.length === 0 && cellWidth === cellHeight && Number.isInteger(tileSize)) {
    const origin = { originX: firstX * tileSize, originY: firstY * tileSize };
    const faces = tiledFaces(closedCells, { tilesInX: width, tilesInY: height, tileSize, ...origin, addDiagonals });
    return { faces, scale };
  }
  if (addDiagonals) {
    const message = "addDiagonals has no effect on a map with shapes, or with tiles that are not whole squares";
    warn("unused-option", message, { option: "addDiagonals", format: "tiled" });
  }
  const { overlayFaces } = await import("../overlay.ts");
  const groundRegions = [cellRegion(closedCells, collision, scale), ...regionsOf(groundOutlines, scale)];
  const otherCells = blocked.cells.bits.map((byte) => ~byte);
  const blockedCells = groundOutlines.length > 0 ? [cellRegion(otherCells, collision, scale)] : [];
  return { faces: overlayFaces(groundRegions, [...blockedCells, ...regionsOf(blocked.outlines, scale)]), scale };
}
