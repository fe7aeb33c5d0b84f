import { floodPiece } from "../ground/faces.ts";
import { type Faces, type Ground, WALL } from "../ground/ground.ts";
import { triangleOf } from "../math/triangulation.ts";

/** A copy of the faces that a point could reach from `cell`, in their old order, and the old number of each. */
export function connectedFaces({ faces, cellFace }: Ground, cell: number): { faces: Faces; oldFaces: Int32Array } {
  const kept = Int32Array.from(floodPiece(faces.twins, cellFace[cell], new Uint8Array(faces.sections.length))).sort();
  const newFace = new Int32Array(faces.sections.length);
  for (const [i, face] of kept.entries()) newFace[face] = i;
  const corners = new Int32Array(9 * kept.length);
  const twins = new Int32Array(3 * kept.length);
  for (const [i, face] of kept.entries()) {
    corners.set(faces.corners.subarray(9 * face, 9 * face + 9), 9 * i);
    for (let corner = 0; corner < 3; corner++) {
      const twin = faces.twins[3 * face + corner];
      twins[3 * i + corner] = twin === WALL ? WALL : 3 * newFace[triangleOf(twin)] + (twin % 3);
    }
  }
  const sections = kept.map((face) => faces.sections[face]);
  const surfaces = kept.map((face) => faces.surfaces[face]);
  return { faces: { corners, twins, sections, surfaces }, oldFaces: kept };
}
