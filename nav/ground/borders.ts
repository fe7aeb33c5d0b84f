import { nextSide } from "../math/triangulation.ts";
import { firstSpoke } from "./faces.ts";
import { type Faces, type Ground, WALL } from "./ground.ts";

/**
 * The walls as closed loops of x, y, z triples, with the ground on their left. A step in a wall is two points, one
 * above the other. Points that a straight, evenly sloping wall runs through are left out.
 */
export function findBorders({ faces }: Pick<Ground, "faces">): Int32Array[] {
  return wallLoops(faces).map((sides) => withoutStraightRuns(pointsAlong(faces, sides)));
}

/** The sides of faces that are walls, loop by loop and in order. */
export function wallLoops({ twins }: Pick<Faces, "twins">): number[][] {
  const isListed = new Uint8Array(twins.length);
  const loops: number[][] = [];
  for (let first = 0; first < twins.length; first++) {
    if (twins[first] !== WALL || isListed[first] === 1) continue;
    const sides: number[] = [];
    for (let side = first; isListed[side] === 0; side = firstSpoke(twins, nextSide(side))) {
      isListed[side] = 1;
      sides.push(side);
    }
    loops.push(sides);
  }
  return loops;
}

function pointsAlong({ corners }: Faces, sides: readonly number[]): number[] {
  const points: number[] = [];
  let arrival = 3 * nextSide(sides[sides.length - 1]);
  for (const side of sides) {
    const at = 3 * side;
    if (corners[arrival + 2] !== corners[at + 2]) points.push(corners[at], corners[at + 1], corners[arrival + 2]);
    points.push(corners[at], corners[at + 1], corners[at + 2]);
    arrival = 3 * nextSide(side);
  }
  return points;
}

function withoutStraightRuns(points: readonly number[]): Int32Array {
  const kept: number[] = [];
  for (let at = 0; at < points.length; at += 3) {
    const before = (at + points.length - 3) % points.length;
    const after = (at + 3) % points.length;
    const ax = points[at] - points[before];
    const ay = points[at + 1] - points[before + 1];
    const az = points[at + 2] - points[before + 2];
    const bx = points[after] - points[at];
    const by = points[after + 1] - points[at + 1];
    const bz = points[after + 2] - points[at + 2];
    const isStraight = ax * by === ay * bx && ax * bz === az * bx && ay * bz === az * by && ax * bx + ay * by > 0;
    if (!isStraight) kept.push(points[at], points[at + 1], points[at + 2]);
  }
  return Int32Array.from(kept);
}
