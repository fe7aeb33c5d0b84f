import { BoxTree } from "../../ground/box-tree.ts";
import { turnFromSide } from "../../ground/faces.ts";
import { type Faces, WALL } from "../../ground/ground.ts";
import { ABSENT, PairTable } from "../../math/pair-table.ts";
import { nextSide, triangleOf } from "../../math/triangulation.ts";
import { gapTo, heightAlong, progressAlong, squaredLength } from "./draft.ts";

/** Ground that is thinner than a crack has few faces across it. */
const MAX_FACES_ACROSS = 32;

type Surface = Pick<Faces, "corners" | "twins">;

/** Two walls that run opposite ways side by side, as seen from above. */
export interface FacingWalls {
  readonly wall: number;
  readonly otherWall: number;
  /** The corners at the two ends of the stretch that they share, each with the wall that it lies beside. */
  readonly ends: readonly { readonly corner: number; readonly beside: number }[];
  /** The weld and the step height that it would take to join them. */
  readonly gap: number;
  readonly rise: number;
}

/** All pairs of the walls with a gap of at most `width` and a rise of at most `height`, in order. */
export function findFacingWalls(
  surface: Surface,
  walls: readonly number[],
  width: number,
  height: number,
): FacingWalls[] {
  const { corners } = surface;
  // Of two such walls, one has an end beside the other.
  const ends = new Int32Array(4 * walls.length);
  for (const [i, wall] of walls.entries()) {
    for (let axis = 0; axis < 2; axis++) {
      ends[4 * i + axis] = corners[3 * wall + axis];
      ends[4 * i + axis + 2] = corners[3 * nextSide(wall) + axis];
    }
  }
  const tree = BoxTree.ofPoints(ends);
  const tried = new PairTable(0);
  const found: FacingWalls[] = [];
  for (let i = 0, at = 0; i < walls.length; i++, at += 4) {
    for (const end of tree.nearSegment(ends[at], ends[at + 1], ends[at + 2], ends[at + 3], Math.max(1, width))) {
      const wall = Math.min(walls[i], walls[end >> 1]);
      const other = Math.max(walls[i], walls[end >> 1]);
      if (!runsBackAlong(corners, wall, other) || !runsBackAlong(corners, other, wall)) continue;
      const pair = tried.put(wall, other, 0) === ABSENT ? measure(surface, wall, other, width) : null;
      if (pair && pair.rise <= height) found.push(pair);
    }
  }
  return found.sort((a, b) => a.wall - b.wall || a.otherWall - b.otherWall);
}

function reach(corners: Int32Array, side: number, corner: number): number {
  return progressAlong(corners, side, corners[3 * corner], corners[3 * corner + 1]);
}

/** Whether `other`, projected on to `side`, covers some of it backwards. */
function runsBackAlong(corners: Int32Array, side: number, other: number): boolean {
  return (
    Math.min(reach(corners, side, other), squaredLength(corners, side)) >
    Math.max(reach(corners, side, nextSide(other)), 0)
  );
}

function measure(surface: Surface, wall: number, otherWall: number, width: number): FacingWalls | null {
  const { corners } = surface;
  // At each end, the stretch stops where the first of the two walls does.
  const ends = [
    reach(corners, wall, nextSide(otherWall)) > 0
      ? { corner: nextSide(otherWall), beside: wall }
      : { corner: wall, beside: otherWall },
    reach(corners, otherWall, nextSide(wall)) > 0
      ? { corner: nextSide(wall), beside: otherWall }
      : { corner: otherWall, beside: wall },
  ];
  let gap = 0;
  let rise = 0;
  for (const { corner, beside } of ends) {
    const [x, y, z] = corners.subarray(3 * corner, 3 * corner + 3);
    gap = Math.max(gap, gapTo(corners, beside, x, y));
    if (gap > width || boundThinStrip(surface, beside, wall + otherWall - beside, corner)) return null;
    rise = Math.max(rise, Math.abs(z - heightAlong(corners, beside, x, y)));
  }
  return { wall, otherWall, ends, gap, rise };
}

/** Whether the very ground behind `wall` reaches `otherWall` by its `corner`: then they are the sides of a thin strip. */
function boundThinStrip({ corners, twins }: Surface, wall: number, otherWall: number, corner: number): boolean {
  const farEnd = corner === otherWall ? nextSide(otherWall) : otherWall;
  const handOf = (side: number): number =>
    turnFromSide(corners, side, corners[3 * corner], corners[3 * corner + 1]) ||
    turnFromSide(corners, side, corners[3 * farEnd], corners[3 * farEnd + 1]);
  if (handOf(wall) <= 0) return false;
  const faces = [triangleOf(wall)];
  for (let i = 0; i < faces.length && i < MAX_FACES_ACROSS; i++) {
    if (faces[i] === triangleOf(otherWall)) return true;
    for (let side = 3 * faces[i]; side < 3 * faces[i] + 3; side++) {
      if (twins[side] !== WALL && handOf(side) < 0) faces.push(triangleOf(twins[side]));
    }
  }
  return false;
}
