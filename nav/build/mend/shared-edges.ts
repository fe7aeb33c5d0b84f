import { doubleFaceArea, floodPiece } from "../../ground/faces.ts";
import { WALL } from "../../ground/ground.ts";
import { heightOnFace } from "../../ground/height.ts";
import { joinSides, nextSide, previousSide, triangleOf } from "../../math/triangulation.ts";
import { Draft, type Tolerances } from "./draft.ts";
import type { IndexedFaces } from "./indexed-faces.ts";
import { chooseWindings } from "./orient.ts";
import type { MendReport } from "./report.ts";

/** Winds the faces, and joins them where they share two vertices. */
export function joinSharedEdges(faces: IndexedFaces, tolerances: Tolerances, report: MendReport): Draft {
  const { vertices, origins, sameEdge } = faces;
  const windings = chooseWindings(faces, tolerances.weld, report);
  // Reversing a face swaps its first two corners, which turns its first side round and swaps the other two.
  const startOf = (side: number): number => origins[windings[triangleOf(side)] > 0 ? side : nextSide(side)];
  const placeOf = (side: number): number =>
    windings[triangleOf(side)] > 0 ? side : side - (side % 3) + ((3 - (side % 3)) % 3);
  const corners = new Int32Array(3 * origins.length);
  for (let side = 0; side < origins.length; side++) {
    const from = 3 * startOf(side);
    const to = 3 * placeOf(side);
    for (let axis = 0; axis < 3; axis++) corners[to + axis] = vertices[from + axis];
  }

  const draft = new Draft(corners, faces.sources.slice(), tolerances, report);
  const isSeen = new Uint8Array(origins.length);
  const covered = new Set<number>();
  for (let first = 0; first < origins.length; first++) {
    let forwards = WALL;
    let backwards = WALL;
    for (let side = first; isSeen[side] === 0; side = sameEdge[side]) {
      isSeen[side] = 1;
      if (startOf(side) === startOf(first)) forwards = upperSide(draft, forwards, placeOf(side), covered);
      else backwards = upperSide(draft, backwards, placeOf(side), covered);
    }
    if (backwards !== WALL) joinSides(draft.twins, forwards, backwards);
  }
  dropCoveredPieces(draft, covered);
  for (const side of covered) {
    if (!draft.isDropped(triangleOf(side)) && doubleFaceArea(draft, triangleOf(side)) > 0)
      draft.note("non-manifold-edges", side);
  }
  return draft;
}

/** Of two sides in one place, the one whose face is on top: there is no headroom beneath it. The other is `covered`. */
function upperSide(draft: Draft, best: number, side: number, covered: Set<number>): number {
  if (best === WALL) return side;
  const order = compareSlopes(draft, side, best) || best - side;
  covered.add(order > 0 ? best : side);
  return order > 0 ? side : best;
}

/** Which face rises more steeply from the side that they share. One with no area ranks below any other. */
function compareSlopes(draft: Draft, side: number, other: number): number {
  const area = doubleFaceArea(draft, triangleOf(side));
  const otherArea = doubleFaceArea(draft, triangleOf(other));
  if (area <= 0 || otherArea <= 0) return Math.sign(area) - Math.sign(otherArea);
  const apex = 3 * previousSide(side);
  const [x, y, z] = draft.corners.subarray(apex, apex + 3);
  const rise = z - heightOnFace(draft, triangleOf(other), x, y);
  return Math.abs(rise) > 1 ? rise : 0;
}

/** Drops each piece whose walls are all covered: a second copy of some ground, or a floor sealed under a mound. */
function dropCoveredPieces(draft: Draft, covered: Set<number>): void {
  const isSeen = new Uint8Array(draft.faceCount);
  for (const start of covered) {
    if (isSeen[triangleOf(start)] === 1) continue;
    const piece = floodPiece(draft.twins, triangleOf(start), isSeen);
    const isOpen = (side: number): boolean => draft.twins[side] === WALL && !covered.has(side);
    if (piece.some((face) => isOpen(3 * face) || isOpen(3 * face + 1) || isOpen(3 * face + 2))) continue;
    for (const face of piece) {
      draft.note(doubleFaceArea(draft, face) === 0 ? "empty-faces" : "doubled-faces", 3 * face);
      draft.drop(face);
    }
  }
}
