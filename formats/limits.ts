import { NavError } from "../nav/math/nav-error.ts";

const MIB = 1024 * 1024;

/** All the data that one glTF file may refer to or unpack to. */
export const MAX_UNPACKED_BYTES = 1024 * MIB;

/** OBJ, Moving AI and Polyanya files. An engine's longest string has twice as many characters. */
export const MAX_TEXT_BYTES = 256 * MIB;

/** JSON and XML, whose parsed trees take many times the size of the text. */
export const MAX_DOCUMENT_BYTES = 128 * MIB;

/** Cells of a grid, pixels of an image, tiles of all the layers of a Tiled map. */
export const MAX_GRID_CELLS = 8192 * 8192;

/** Triangles of a 3D file after instancing; also its vertices. */
export const MAX_TRIANGLES = 20_000_000;

/** Corners of one face. Triangulating a concave face can take time quadratic in this. */
export const MAX_FACE_CORNERS = 10_000;

/** Points of all the polygons of a Tiled map or a file of rings. */
export const MAX_POLYGON_POINTS = 2_000_000;

/** Levels of elements, or of groups of layers, within each other. */
export const MAX_NESTING = 64;

export function checkLimit(name: string, count: number, max: number): void {
  if (count > max) throw new NavError("too-large", `too many ${name}: ${count}, over ${max}`, { name, count, max });
}
