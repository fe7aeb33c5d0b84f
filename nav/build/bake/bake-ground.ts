import { createGround } from "../../ground/create-ground.ts";
import { Mesh } from "../../mesh/mesh.ts";
import { bakeFaces } from "./bake-faces.ts";
import { facesFromGroundTiles } from "./ground-tile.ts";
import type { BakeOptions } from "./options.ts";
import type { BakeSource } from "./source.ts";

/** The ground on which an agent can stand in some level geometry, or null if there is none. It is not eroded. */
export function bakeGround(source: BakeSource, options: BakeOptions): Mesh | null {
  const faces = bakeFaces(source, options);
  return faces && Mesh.fromGround(createGround(faces));
}

/** One mesh from the results of `bakeGroundTile`, in any order, or null if they hold no ground. */
export function buildMeshFromGroundTiles(tiles: Iterable<Uint8Array>): Mesh | null {
  const faces = facesFromGroundTiles(tiles);
  return faces && Mesh.fromGround(createGround(faces));
}
