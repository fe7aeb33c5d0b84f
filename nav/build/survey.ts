// What a person wants to know of ground that they did not make by hand.
import TinyQueue from "tinyqueue";
import { wallLoops } from "../ground/borders.ts";
import { BoxTree } from "../ground/box-tree.ts";
import { doubleFaceArea, faceBoxes, floodPiece, turnFromSide } from "../ground/faces.ts";
import { type Faces, WALL } from "../ground/ground.ts";
import { countUp, sortedOrder } from "../math/sorted-order.ts";
import { triangleOf } from "../math/triangulation.ts";
import { findFacingWalls } from "./mend/facing-walls.ts";

const NO_SHEET = -1;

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

/**
 * Sorts faces into floors, within each of which none overlap. A sheet grows from the lowest face that is left for as
 * long as it does not overlap itself, and then takes the first floor that has room for all of it.
 */
export function findFloors(faces: Faces): { count: number; floorOfFace: Int32Array } {
  const { corners, twins } = faces;
  const all = countUp(faces.sections.length);
  const boxes = faceBoxes(faces, all);
  const tree = new BoxTree(boxes.slice());
  const sheetOfFace = new Int32Array(all.length).fill(NO_SHEET);
  const sheetsOverlapping = (face: number): number[] => {
    const sheets: number[] = [];
    tree.find(
      boxes[4 * face],
      boxes[4 * face + 1],
      boxes[4 * face + 2],
      boxes[4 * face + 3],
      sheets,
      (found, other) => {
        if (sheetOfFace[other] === NO_SHEET || liesOutside(corners, face, other) || liesOutside(corners, other, face))
          return false;
        found.push(sheetOfFace[other]);
        return false;
      },
    );
    return sheets;
  };
  const heights = all.map((face) => corners[9 * face + 2] + corners[9 * face + 5] + corners[9 * face + 8]);
  const floorOfSheet: number[] = [];
  for (const seed of sortedOrder(heights)) {
    if (sheetOfFace[seed] !== NO_SHEET) continue;
    const sheet = floorOfSheet.length;
    const takenFloors = new Set<number>();
    const rim = new TinyQueue([seed], (a, b) => heights[a] - heights[b] || a - b);
    for (let face = rim.pop(); face !== undefined; face = rim.pop()) {
      if (sheetOfFace[face] !== NO_SHEET) continue;
      const overlapped = sheetsOverlapping(face);
      if (overlapped.includes(sheet)) continue;
      sheetOfFace[face] = sheet;
      for (const other of overlapped) takenFloors.add(floorOfSheet[other]);
      for (const twin of twins.subarray(3 * face, 3 * face + 3)) {
        if (twin !== WALL && sheetOfFace[triangleOf(twin)] === NO_SHEET) rim.push(triangleOf(twin));
      }
    }
    let floor = 0;
    while (takenFloors.has(floor)) floor++;
    floorOfSheet.push(floor);
  }
  const count = floorOfSheet.reduce((most, floor) => Math.max(most, floor + 1), 0);
  return { count, floorOfFace: sheetOfFace.map((sheet) => floorOfSheet[sheet]) };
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
