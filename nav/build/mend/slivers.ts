// Leaving out a face that rounding has flattened or folded over would cut the surface, so each is dissolved instead.
// A needle, with two corners at one point, is zipped shut. A cap gives its middle corner to the face across its
// longest side, which is split there; if that folds a half over in its turn, the mending carries on from it.
import { doubleFaceArea } from "../../ground/faces.ts";
import { WALL } from "../../ground/ground.ts";
import { flipTwins } from "../../math/delaunay-flips.ts";
import { joinSides, nextSide, previousSide, triangleOf } from "../../math/triangulation.ts";
import { type Draft, longestSide, roundingError, squaredLength, verticalThickness } from "./draft.ts";

/** Mending can go round in circles where faces are badly tangled, so it stops after this many moves for each. */
const MOVES_PER_FAULT = 200;

/** Afterwards every face has some area. */
export function dissolveSlivers(draft: Draft): void {
  const isFaulty = (face: number): boolean => !draft.isDropped(face) && doubleFaceArea(draft, face) <= 0;
  const faults: number[] = [];
  for (let face = 0; face < draft.faceCount; face++) {
    if (!isFaulty(face)) continue;
    const thickness = verticalThickness(draft.corners, face);
    draft.note(thickness > roundingError(draft.tolerances) ? "vertical-faces" : "mended-slivers", 3 * face);
    if (thickness > Math.max(2, draft.tolerances.step)) draft.drop(face);
    else faults.push(face);
  }
  for (const fault of faults) {
    const pending = [fault];
    for (let moves = 0; pending.length > 0; moves++) {
      const face = pending[pending.length - 1];
      if (!isFaulty(face)) {
        pending.pop();
      } else if (moves < MOVES_PER_FAULT) {
        moveTowardsMending(draft, face, pending);
      } else {
        draft.note("tangled-faces", 3 * face);
        draft.drop(face);
      }
    }
  }
}

function moveTowardsMending(draft: Draft, face: number, pending: number[]): void {
  const { corners, twins } = draft;
  const point = [3 * face, 3 * face + 1, 3 * face + 2].find((side) => squaredLength(corners, side) === 0);
  if (point !== undefined) {
    zipShut(draft, point);
    return;
  }
  const base = longestSide(corners, face);
  if (twins[base] === WALL) {
    draft.drop(face);
    return;
  }
  const neighbour = triangleOf(twins[base]);
  const isLongerThere = squaredLength(corners, longestSide(corners, neighbour)) > squaredLength(corners, base);
  pending.push(neighbour);
  if (!isLongerThere || doubleFaceArea(draft, neighbour) > 0) splitNeighbour(draft, base);
}

function zipShut(draft: Draft, point: number): void {
  const one = draft.twins[nextSide(point)];
  const other = draft.twins[previousSide(point)];
  const face = triangleOf(point);
  draft.drop(face);
  if ([one, other].every((side) => side !== WALL && triangleOf(side) !== face)) joinSides(draft.twins, one, other);
}

/** Replaces the cap on `base` and the face across it by the two halves of that face. */
function splitNeighbour(draft: Draft, base: number): void {
  const { corners, twins, sources } = draft;
  const twin = twins[base];
  const [x, y, z] = corners.subarray(3 * previousSide(base));
  const middle = [x, y, draft.heightToMeet(twin, x, y, z)];
  corners.copyWithin(3 * base, 3 * previousSide(twin), 3 * previousSide(twin) + 3);
  corners.copyWithin(3 * nextSide(base), 3 * twin, 3 * twin + 3);
  corners.set(middle, 3 * previousSide(base));
  corners.set(middle, 3 * twin);
  flipTwins(twins, base);
  sources[triangleOf(base)] = sources[triangleOf(twin)];
}
