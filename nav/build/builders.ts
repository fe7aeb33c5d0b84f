import { Obstacle } from "../collision/obstacle.ts";
import { createGround } from "../ground/create-ground.ts";
import type { Position } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { cellOnFace } from "../ground/overlay.ts";
import { readPosition } from "../mesh/arguments.ts";
import { Mesh } from "../mesh/mesh.ts";
import { checkResource } from "../mesh/resource.ts";
import { type BoundaryOptions, boundaryFaces } from "./boundary-faces.ts";
import { connectedFaces } from "./connected-faces.ts";
import { type TiledOptions, tiledFaces } from "./tiled-faces.ts";
import { type GroundTriangles, navmeshFaces, type TriangleOptions } from "./triangle-faces.ts";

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
  return Mesh.fromGround(createGround(navmeshFaces(triangles, options)));
}

/**
 * A new mesh of the one piece of ground that `root` is on, with the anchors, links and burnt obstacles that are on it.
 * Positions on `mesh` do not carry over to it.
 */
export function buildMeshByCopyingConnectedGround(mesh: Mesh, root: Position): Mesh {
  const { ground, index, anchors, links, terrain, burnt } = checkResource("mesh", mesh, "Mesh").core;
  const { faces, oldFaces } = connectedFaces(ground, readPosition(ground, "root", root).cell);
  const copy = Mesh.fromGround(createGround(faces), index);
  const newFaces = new Map(Array.from(oldFaces, (oldFace, face) => [oldFace, face]));
  const onCopy = ({ x, y, cell }: Position): Position | null => {
    const face = newFaces.get(faceAt(ground, cell, x, y));
    return face === undefined ? null : { x, y, cell: cellOnFace(copy.core.ground, face, x, y) };
  };
  for (const [section, callback] of terrain) copy.core.terrain.set(section, callback);
  for (const [name, anchor] of anchors) {
    const position = onCopy(anchor);
    if (position) copy.core.anchors.set(name, Object.freeze(position));
  }
  for (const link of links.list()) {
    const [entry, exit] = [link.entry, link.exit].map(onCopy);
    if (entry && exit) copy.addLink(entry, exit, link.penalty).enabled = link.enabled;
  }
  copy.core.burn(
    burnt.flatMap((obstacle) => {
      const position = obstacle.root && onCopy(obstacle.root);
      return obstacle.root && !position ? [] : [new Obstacle(obstacle.parts, position, null)];
    }),
  );
  return copy;
}
