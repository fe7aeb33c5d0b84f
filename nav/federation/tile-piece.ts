// The piece of a tile is a .nav mesh in the tile's local coordinates.
import type { Ground } from "../ground/ground.ts";
import { encodeMesh, type MeshContents } from "../mesh/nav-file.ts";
import type { IndexChoice } from "../search/prepared-shape.ts";

export type TileContents = Pick<Required<MeshContents>, "ground" | "anchors" | "burnt" | "terrain">;

export function bareTile(ground: Ground): TileContents {
  return { ground, anchors: [], burnt: [], terrain: [] };
}

export function writePiece(contents: TileContents, index: IndexChoice): Uint8Array {
  return encodeMesh({ ...contents, index, links: [], prepared: [] });
}

/** The checksum that a piece carries. Reading the piece verifies it. */
export function statedChecksum(bytes: Uint8Array): number {
  return bytes[8] | (bytes[9] << 8) | (bytes[10] << 16) | (bytes[11] << 24);
}
