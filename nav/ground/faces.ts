import { turn } from "../math/polygon.ts";
import { nextSide, previousSide } from "../math/triangulation.ts";
import { type Faces, WALL } from "./ground.ts";

/** Positive if (x, y) is on the face's own hand of `side`, 0 on its line. */
export function turnFromSide(corners: Int32Array, side: number, x: number, y: number): number {
  const to = 3 * nextSide(side);
  return turn(corners[3 * side], corners[3 * side + 1], corners[to], corners[to + 1], x, y);
}

/** Whether (x, y) is in the face or on its outline. */
export function faceContains({ corners }: Faces, face: number, x: number, y: number): boolean {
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
export function doubleFaceArea({ corners }: Faces, face: number): number {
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
