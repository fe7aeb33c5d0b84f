// A tile keeps whole faces. A slanted wall meets a cut between integer points, so clipping would have to move it.
import { turnFromSide } from "../ground/faces.ts";
import { type Faces, WALL } from "../ground/ground.ts";
import { boundsMeet } from "../math/bounds.ts";
import { nextSide, triangleOf } from "../math/triangulation.ts";
import type { Bounds } from "../math/units.ts";

export function faceBounds(corners: Int32Array, face: number): Bounds {
  const [ax, ay, , bx, by, , cx, cy] = corners.subarray(9 * face, 9 * face + 9);
  return {
    minX: Math.min(ax, bx, cx),
    minY: Math.min(ay, by, cy),
    maxX: Math.max(ax, bx, cx),
    maxY: Math.max(ay, by, cy),
  };
}

/** Whether a face has a point in common with a rectangle. */
export function faceMeets(corners: Int32Array, face: number, bounds: Bounds): boolean {
  if (!boundsMeet(faceBounds(corners, face), bounds)) return false;
  for (let side = 3 * face; side < 3 * face + 3; side++) {
    const to = 3 * nextSide(side);
    const innermostX = corners[to + 1] > corners[3 * side + 1] ? bounds.minX : bounds.maxX;
    const innermostY = corners[to] > corners[3 * side] ? bounds.maxY : bounds.minY;
    if (turnFromSide(corners, side, innermostX, innermostY) < 0) return false;
  }
  return true;
}

export function facesMeeting({ corners, sections }: Faces, bounds: Bounds): number[] {
  return [...sections.keys()].filter((face) => faceMeets(corners, face, bounds));
}

/** A copy of some faces, moved by (dx, dy), with walls where the others were. Null if there are none. */
export function copyFaces(faces: Faces, kept: readonly number[], dx: number, dy: number): Faces | null {
  if (kept.length === 0) return null;
  const copyOf = new Map(kept.map((face, copy) => [face, copy]));
  const corners = new Int32Array(9 * kept.length);
  const twins = new Int32Array(3 * kept.length);
  for (let side = 0; side < twins.length; side++) {
    const source = 3 * kept[triangleOf(side)] + (side % 3);
    corners[3 * side] = faces.corners[3 * source] + dx;
    corners[3 * side + 1] = faces.corners[3 * source + 1] + dy;
    corners[3 * side + 2] = faces.corners[3 * source + 2];
    const twin = faces.twins[source];
    const neighbour = twin === WALL ? undefined : copyOf.get(triangleOf(twin));
    twins[side] = neighbour === undefined ? WALL : 3 * neighbour + (twin % 3);
  }
  const sections = Int32Array.from(kept, (face) => faces.sections[face]);
  return { corners, twins, sections, surfaces: Int32Array.from(kept, (face) => faces.surfaces[face]) };
}
