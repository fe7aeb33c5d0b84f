// Baking, from level geometry to faces:
//
//   columns → floors → patches      for each block, from the triangles near it alone. A ground tile stores the result.
//   lattice → plan → surface        for the whole: join the tiles, decide where walls run, and edit the triangles to suit.
import type { Faces } from "../../ground/ground.ts";
import { MAX_COORDINATE } from "../../math/units.ts";
import { voxelsCovering } from "./blocks.ts";
import { type Frame, joinPieces, outOfRange, type Piece } from "./lattice.ts";
import { type BakeOptions, type BakeSettings, readBakeOptions } from "./options.ts";
import { outlineRange } from "./patches.ts";
import { planBorders } from "./plan-borders.ts";
import { planWalls } from "./plan-walls.ts";
import { type BakeSource, boundsOfTriples, readSource } from "./source.ts";
import { Straightener } from "./straighten.ts";
import { Surface } from "./surface.ts";
import { Vertices } from "./vertices.ts";

export const WHOLE_WORLD: Frame = { originX: 0, originY: 0, isPartial: false };

export function facesFromPieces(pieces: readonly Piece[], settings: BakeSettings, frame: Frame): Faces | null {
  const lattice = joinPieces(pieces, settings, frame);
  const vertices = new Vertices(lattice);
  planWalls(lattice, vertices, settings);
  planBorders(lattice, vertices, settings.voxelSize);
  const surface = new Surface(lattice, vertices);
  new Straightener(surface, vertices, settings).run();
  const faces = surface.toFaces();
  for (let at = 0; faces && at < faces.corners.length; at += 3) {
    const x = faces.corners[at];
    const y = faces.corners[at + 1];
    if (Math.abs(x) > MAX_COORDINATE || Math.abs(y) > MAX_COORDINATE) throw outOfRange(x, y, frame);
  }
  return faces;
}

/** The faces of `bakeGround`, or null if there is no ground. */
export function bakeFaces(source: BakeSource, options: BakeOptions): Faces | null {
  const settings = readBakeOptions(options);
  const elements = readSource(source, MAX_COORDINATE);
  if (elements.count === 0) return null;
  const range = voxelsCovering(boundsOfTriples(elements.corners), settings.voxelSize);
  return facesFromPieces([{ ...outlineRange(elements, range, settings), range }], settings, WHOLE_WORLD);
}
