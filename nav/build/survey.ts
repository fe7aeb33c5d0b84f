// What a person wants to know of ground that they did not make by hand.
import { wallLoops } from "../ground/borders.ts";
import { BoxTree } from "../ground/box-tree.ts";
import { doubleFaceArea, faceBoxes, floodPiece, turnFromSide } from "../ground/faces.ts";
import type { Faces } from "../ground/ground.ts";
import { countUp, sortedOrder } from "../math/sorted-order.ts";
import { triangleOf } from "../math/triangulation.ts";
import { findFacingWalls } from "./mend/facing-walls.ts";

export interface Island {
  readonly faces: readonly number[];
  /** Twice its area, seen from above. */
  readonly doubleArea: number;
}

/** Two walls that lie against each other, or nearly, and are not joined. */
export interface Crack {
  /** x, y, z at each end. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly faces: readonly [number, number];
  /** The `weld` and the `stepHeight` that would close it. */
  readonly gap: number;
  readonly rise: number;
}

/** The connected pieces of ground, the largest first. */
export function findIslands(faces: Faces): Island[] {
  const isSeen = new Uint8Array(faces.sections.length);
  const islands: Island[] = [];
  for (let face = 0; face < isSeen.length; face++) {
    if (isSeen[face] === 1) continue;
    const piece = floodPiece(faces.twins, face, isSeen);
    islands.push({ faces: piece, doubleArea: piece.reduce((sum, each) => sum + doubleFaceArea(faces, each), 0) });
  }
  return islands.sort((a, b) => b.doubleArea - a.doubleArea || a.faces[0] - b.faces[0]);
}

/** Sorts faces into floors, within each of which none overlap. From the lowest face up, each takes the first free one. */
export function findFloors(faces: Faces): { count: number; floorOfFace: Int32Array } {
  const { corners } = faces;
  const all = countUp(faces.sections.length);
  const boxes = faceBoxes(faces, all);
  const tree = new BoxTree(boxes.slice());
  const floorOfFace = new Int32Array(all.length).fill(-1);
  /** For each floor, the last face that was found to overlap it. */
  const barredFor: number[] = [];
  const bar = (face: number, other: number): boolean => {
    if (floorOfFace[other] >= 0 && !liesOutside(corners, face, other) && !liesOutside(corners, other, face)) {
      barredFor[floorOfFace[other]] = face;
    }
    return false;
  };
  for (const face of sortedOrder(
    all.map((each) => corners[9 * each + 2] + corners[9 * each + 5] + corners[9 * each + 8]),
  )) {
    tree.find(boxes[4 * face], boxes[4 * face + 1], boxes[4 * face + 2], boxes[4 * face + 3], face, bar);
    let floor = 0;
    while (barredFor[floor] === face) floor++;
    floorOfFace[face] = floor;
    barredFor[floor] = -1;
  }
  return { count: barredFor.length, floorOfFace };
}

function liesOutside(corners: Int32Array, face: number, other: number): boolean {
  for (let side = 3 * other; side < 3 * other + 3; side++) {
    let at = 9 * face;
    while (at < 9 * face + 9 && turnFromSide(corners, side, corners[at], corners[at + 1]) <= 0) at += 3;
    if (at === 9 * face + 9) return true;
  }
  return false;
}

/** Where walls face each other across at most `width`, and differ in height by at most `stepHeight`. */
export function findCracks(faces: Faces, limits: { readonly width: number; readonly stepHeight: number }): Crack[] {
  const pairs = findFacingWalls(faces, wallLoops(faces).flat(), limits.width, limits.stepHeight);
  return pairs.map(({ wall, otherWall, ends, gap, rise }) => {
    const [from, to] = ends.map(({ corner }) => Array.from(faces.corners.subarray(3 * corner, 3 * corner + 3)));
    return { from, to, faces: [triangleOf(wall), triangleOf(otherWall)], gap, rise };
  });
}
