import { triangleFaces } from "../nav/build/triangle-faces.ts";
import { type Faces, WALL } from "../nav/ground/ground.ts";
import { ABSENT, PairTable } from "../nav/math/pair-table.ts";
import { nextSide } from "../nav/math/triangulation.ts";
import type { ScaledFaces } from "./flat-maps.ts";
import { type LoadMapOptions, warnerFor } from "./map-options.ts";
import { addFace, type Model } from "./model.ts";
import type { PolyanyaMesh } from "./polyanya.ts";
import { chooseScale, collapseOf, DEFAULT_SCALE, reachOf, scaledPoints } from "./scale.ts";

/** The edges between two walkable polygons of which one, or both, calls the other a wall: pairs of vertices. */
function thinWalls({ polygons }: PolyanyaMesh): [number, number][] {
  const owners = new PairTable(2 * polygons.length);
  const walls: [number, number][] = [];
  polygons.forEach(({ isWalkable, corners, neighbours }, polygon) => {
    if (!isWalkable) return;
    corners.forEach((a, i) => {
      const b = corners[(i + 1) % corners.length];
      const other = owners.put(Math.min(a, b), Math.max(a, b), polygon);
      if (other === ABSENT || (neighbours.includes(other) && polygons[other].neighbours.includes(polygon))) return;
      walls.push([a, b]);
    });
  });
  return walls;
}

/** The navmesh builder joins all faces that meet, so walls of no thickness are put back afterwards. */
function cutAlong({ corners, twins }: Faces, vertices: Int32Array, walls: readonly [number, number][]): void {
  if (walls.length === 0) return;
  const keyOf = (xyz: Int32Array, a: number, b: number): string =>
    `${xyz[3 * a]},${xyz[3 * a + 1]} ${xyz[3 * b]},${xyz[3 * b + 1]}`;
  const keys = new Set(walls.flatMap(([a, b]) => [keyOf(vertices, a, b), keyOf(vertices, b, a)]));
  for (let side = 0; side < twins.length; side++)
    if (keys.has(keyOf(corners, side, nextSide(side)))) twins[side] = WALL;
}

export function polyanyaFaces(mesh: PolyanyaMesh, options: LoadMapOptions): ScaledFaces {
  const { points } = mesh;
  const walkable = mesh.polygons.filter(({ isWalkable }) => isWalkable);
  const outlines = walkable.map(({ corners }) => corners.flatMap((at) => [points[2 * at], points[2 * at + 1]]));
  const needs = {
    reach: reachOf(outlines.flat()),
    usual: DEFAULT_SCALE,
    collapses: collapseOf((visit) => outlines.forEach(visit)),
  };
  const scale = chooseScale(options.scale, needs, warnerFor(options));
  if (walkable.length === 0) return { faces: null, scale };

  // A vertex that no walkable polygon uses may lie out of range, so it stays at the origin.
  const model: Model = { vertices: new Array((3 * points.length) / 2).fill(0), indices: [] };
  for (const { corners } of walkable) {
    for (const at of corners) model.vertices.splice(3 * at, 2, points[2 * at], points[2 * at + 1]);
    addFace(model, corners);
  }
  const vertices = scaledPoints(model.vertices, scale);
  const faces = triangleFaces({ vertices, indices: model.indices }, { onWarning: options.onWarning });
  cutAlong(faces, vertices, thinWalls(mesh));
  return { faces, scale };
}
