import { turn } from "../math/polygon.ts";
import { nextSide, previousSide, triangleOf } from "../math/triangulation.ts";
import { type Faces, WALL } from "./ground.ts";

/** Positive if (x, y) is on the face's own hand of `side`, 0 on its line. */
export function turnFromSide(corners: Int32Array, side: number, x: number, y: number): number {
  const to = 3 * nextSide(side);
  return turn(corners[3 * side], corners[3 * side + 1], corners[to], corners[to + 1], x, y);
}

/** Whether (x, y) is in the face or on its outline. */
export function faceContains({ corners }: Pick<Faces, "corners">, face: number, x: number, y: number): boolean {
  const at = 9 * face;
  const ax = corners[at] - x;
  const ay = corners[at + 1] - y;
  const bx = corners[at + 3] - x;
  const by = corners[at + 4] - y;
  const cx = corners[at + 6] - x;
  const cy = corners[at + 7] - y;
  return ax * by >= ay * bx && bx * cy >= by * cx && cx * ay >= cy * ax;
}

/** Twice the area of a face, seen from above. */
export function doubleFaceArea({ corners }: Pick<Faces, "corners">, face: number): number {
  return turnFromSide(corners, 3 * face, corners[9 * face + 6], corners[9 * face + 7]);
}

/** The next side anticlockwise that leaves the same vertex, or WALL. */
export function nextSpoke(twins: Int32Array, side: number): number {
  return twins[previousSide(side)];
}

/** The wall that leaves the vertex at which `side` starts; for an interior vertex, some side that leaves it. */
export function firstSpoke(twins: Int32Array, side: number): number {
  let spoke = side;
  while (twins[spoke] !== WALL) {
    spoke = nextSide(twins[spoke]);
    if (spoke === side) break;
  }
  return spoke;
}

/** Lists the faces that are joined to `start` and not yet marked in `isSeen`, and marks them. */
export function floodPiece(twins: Int32Array, start: number, isSeen: Uint8Array): number[] {
  const piece = [start];
  isSeen[start] = 1;
  for (const face of piece) {
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      const neighbour = triangleOf(twins[side]);
      if (twins[side] === WALL || isSeen[neighbour] === 1) continue;
      isSeen[neighbour] = 1;
      piece.push(neighbour);
    }
  }
  return piece;
}

/** minX, minY, maxX, maxY of each of the listed faces. */
export function faceBoxes({ corners }: Faces, faces: Int32Array): Int32Array {
  const boxes = new Int32Array(4 * faces.length);
  for (let i = 0; i < faces.length; i++) {
    for (let axis = 0; axis < 2; axis++) {
      const at = 9 * faces[i] + axis;
      boxes[4 * i + axis] = Math.min(corners[at], corners[at + 3], corners[at + 6]);
      boxes[4 * i + axis + 2] = Math.max(corners[at], corners[at + 3], corners[at + 6]);
    }
  }
  return boxes;
}
