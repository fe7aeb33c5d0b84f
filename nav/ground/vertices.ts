import { NavError } from "../math/nav-error.ts";
import { nextSide, previousSide, type Triangulation, triangleOf } from "../math/triangulation.ts";
import { firstSpoke, nextSpoke } from "./faces.ts";
import { type Faces, WALL } from "./ground.ts";

const UNNUMBERED = -1;

/** A copy of the faces, seen from above. A vertex is one fan of faces, so several may lie at one point. */
export interface Fans extends Triangulation {
  /** For each vertex, the side of a face that leaves it: the wall, if it has one. */
  readonly firstSpokes: Int32Array;
  /** Ascending: the vertices that do not shape the ground, being interior or on a straight wall. */
  readonly needless: Int32Array;
}

export function findFans({ corners, twins }: Faces): Fans {
  const origins = new Int32Array(twins.length).fill(UNNUMBERED);
  const spokes = new Int32Array(twins.length);
  const needless = new Int32Array(twins.length);
  let vertexCount = 0;
  let needlessCount = 0;
  for (let side = 0; side < twins.length; side++) {
    if (origins[side] !== UNNUMBERED) continue;
    const first = firstSpoke(twins, side);
    const x = corners[3 * first];
    const y = corners[3 * first + 1];
    const firstX = corners[3 * nextSide(first)] - x;
    const firstY = corners[3 * nextSide(first) + 1] - y;
    // Counts the half turns that the fan completes, by the hand of the first spoke on which each later one lies.
    let halfTurns = 0;
    let hand = 0;
    let spoke = first;
    do {
      origins[spoke] = vertexCount;
      const far = 3 * previousSide(spoke);
      hand = firstX * (corners[far + 1] - y) - firstY * (corners[far] - x);
      if (halfTurns % 2 === 0 ? hand <= 0 : hand >= 0) halfTurns++;
      spoke = nextSpoke(twins, spoke);
    } while (spoke !== WALL && spoke !== first);
    if (spoke === first && halfTurns !== 2) throw overwound(corners, first, halfTurns >> 1);
    if (spoke === first || (halfTurns === 1 && hand === 0)) needless[needlessCount++] = vertexCount;
    spokes[vertexCount++] = first;
  }
  const points = new Int32Array(2 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    points[2 * vertex] = corners[3 * spokes[vertex]];
    points[2 * vertex + 1] = corners[3 * spokes[vertex] + 1];
  }
  return {
    points,
    origins,
    twins: twins.slice(),
    firstSpokes: spokes.slice(0, vertexCount),
    needless: needless.slice(0, needlessCount),
  };
}

function overwound(corners: Int32Array, side: number, turns: number): NavError {
  const [x, y, z] = corners.subarray(3 * side, 3 * side + 3);
  const message = `The faces round (${x}, ${y}, ${z}) go round it ${turns} times with no wall, so they are not ground`;
  return new NavError("bad-ground", message, { x, y, z, face: triangleOf(side), turns });
}
