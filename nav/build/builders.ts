import { createGround } from "../ground/create-ground.ts";
import type { Position } from "../ground/ground.ts";
import { readPosition } from "../mesh/arguments.ts";
import { Mesh } from "../mesh/mesh.ts";
import { checkResource } from "../mesh/resource.ts";
import { type BoundaryOptions, boundaryFaces } from "./boundary-faces.ts";
import { connectedFaces } from "./connected-faces.ts";
import { type TiledOptions, tiledFaces } from "./tiled-faces.ts";
import { type GroundTriangles, type TriangleOptions, triangleFaces } from "./triangle-faces.ts";

/**
 * Level ground over the free tiles, or null if all are blocked. `bits` holds one bit a tile, 1 for blocked, low bit
 * first, x before y, rows unpadded. Tiles that touch only at a corner are not joined.
 */
export function buildMeshAroundTiledObstructions(bits: ArrayLike<number>, options: TiledOptions): Mesh | null {
  const faces = tiledFaces(bits, options);
  return faces && Mesh.fromGround(createGround(faces));
}

/** Level ground within loops that nest to any depth: ground, obstruction, island… None may touch or cross. */
export function buildMeshAroundObstructionBoundaries(
  loops: readonly ArrayLike<number>[],
  options?: BoundaryOptions,
): Mesh {
  return Mesh.fromGround(createGround(boundaryFaces(loops, options)));
}

/** Ground from walkable triangles, which may pass over each other. What exporters commonly get wrong is mended. */
export function buildMeshFromTriangles(triangles: GroundTriangles, options?: TriangleOptions): Mesh {
  return Mesh.fromGround(createGround(triangleFaces(triangles, options)));
}

/** A new mesh of the one piece of ground that `root` is on. Positions on `mesh` do not carry over to it. */
export function buildMeshByCopyingConnectedGround(mesh: Mesh, root: Position): Mesh {
  const { ground } = checkResource("mesh", mesh, "Mesh").core;
  return Mesh.fromGround(createGround(connectedFaces(ground, readPosition(ground, "root", root).cell)));
}
