// Heights are those of the faces' planes, rounded to the nearest integer, halves up. On a step, the top counts.
import { roundDiv } from "../math/integer.ts";
import { nextSide, previousSide, triangleOf } from "../math/triangulation.ts";
import { SUBUNITS } from "../math/units.ts";
import { BoxGrid } from "./box-grid.ts";
import { NO_ITEM } from "./box-tree.ts";
import { faceBoxes, faceContains, firstSpoke, nextSpoke, turnFromSide } from "./faces.ts";
import { type Faces, type Ground, type GroundCaches, WALL } from "./ground.ts";
import { sideOfCell } from "./locate.ts";
import { coverOf } from "./overlay.ts";

const MAX_FACES_TO_SCAN = 12;

/** Two terms of this size, doubled and added to an area, stay under 2^53. */
const MAX_EXACT_TERM = 2e15;

/** The face at (x, y), which must be in `cell`. Of several that are joined there, the highest, then the first. */
export function faceAt(ground: Ground, cell: number, x: number, y: number): number {
  const { faces } = ground;
  const { corners, twins } = faces;
  const face = anyFaceAt(ground, cell, x, y);
  for (let side = 3 * face; side < 3 * face + 3; side++) {
    if (turnFromSide(corners, side, x, y) !== 0) continue;
    const next = nextSide(side);
    if (corners[3 * side] === x && corners[3 * side + 1] === y) return topFaceAtVertex(faces, side);
    if (corners[3 * next] === x && corners[3 * next + 1] === y) return topFaceAtVertex(faces, next);
    if (twins[side] === WALL) break;
    const other = triangleOf(twins[side]);
    const rise = heightOnFace(faces, other, x, y) - heightOnFace(faces, face, x, y);
    return rise > 0 || (rise === 0 && other < face) ? other : face;
  }
  return face;
}

/** The height at (x, y), which must be in `cell`. */
export function heightAt(ground: Ground, cell: number, x: number, y: number): number {
  const relief = reliefOf(ground);
  if (relief === "level") return ground.faces.corners[2];
  const { level } = coverOf(ground, cell);
  if (relief === "smooth") return level ?? heightOnFace(ground.faces, anyFaceAt(ground, cell, x, y), x, y);
  // On a cell's outline, the face across a step may be the higher.
  if (level !== null && sideOfCell(ground, cell, x, y) > 0) return level;
  return heightOnFace(ground.faces, faceAt(ground, cell, x, y), x, y);
}

/**
 * The height in sub-units at a point that lies the given sub-units away from (x, y), which must be in `cell`.
 * Beyond a wall, the last face's plane is carried on, but never above or below that face.
 */
export function fineHeightAt(
  ground: Ground,
  cell: number,
  x: number,
  y: number,
  precisionX: number,
  precisionY: number,
): number {
  const { faces } = ground;
  if (reliefOf(ground) === "level") return faces.corners[2] * SUBUNITS;
  const face = faceTowards(faces, faceAt(ground, cell, x, y), x, y, precisionX, precisionY);
  const height = planeHeight(faces.corners, face, x * SUBUNITS + precisionX, y * SUBUNITS + precisionY, SUBUNITS);
  const a = faces.corners[9 * face + 2];
  const b = faces.corners[9 * face + 5];
  const c = faces.corners[9 * face + 8];
  return Math.max(Math.min(a, b, c) * SUBUNITS, Math.min(Math.max(a, b, c) * SUBUNITS, height));
}

/** The height of a face's plane at (x, y). */
export function heightOnFace(faces: Pick<Faces, "corners">, face: number, x: number, y: number): number {
  return planeHeight(faces.corners, face, x, y, 1);
}

/** The point and the result are in units of 1 / `scale`. Weights stay under 2^53; only their products may not. */
function planeHeight(corners: Int32Array, face: number, x: number, y: number, scale: number): number {
  const at = 9 * face;
  const base = corners[at + 2] * scale;
  const riseB = corners[at + 5] - corners[at + 2];
  const riseC = corners[at + 8] - corners[at + 2];
  if (riseB === 0 && riseC === 0) return base;
  const bx = corners[at + 3] - corners[at];
  const by = corners[at + 4] - corners[at + 1];
  const cx = corners[at + 6] - corners[at];
  const cy = corners[at + 7] - corners[at + 1];
  const px = x - corners[at] * scale;
  const py = y - corners[at + 1] * scale;
  const area = bx * cy - by * cx;
  const weightB = px * cy - py * cx;
  const weightC = bx * py - by * px;
  if (Math.abs(weightB * riseB) <= MAX_EXACT_TERM && Math.abs(weightC * riseC) <= MAX_EXACT_TERM) {
    return base + roundDiv(weightB * riseB + weightC * riseC, area);
  }
  const dividend = 2n * (BigInt(weightB) * BigInt(riseB) + BigInt(weightC) * BigInt(riseC)) + BigInt(area);
  const divisor = BigInt(2 * area);
  return base + Number(dividend / divisor - (dividend % divisor < 0n ? 1n : 0n));
}

function anyFaceAt(ground: Ground, cell: number, x: number, y: number): number {
  const cover = coverOf(ground, cell);
  const { faces } = cover;
  if (faces.length > MAX_FACES_TO_SCAN) {
    cover.grid ??= new BoxGrid(faceBoxes(ground.faces, faces), faces);
    const face = cover.grid.find(x, y, ground.faces, faceContains);
    return face === NO_ITEM ? faces[0] : face;
  }
  for (let i = faces.length - 1; i > 0; i--) if (faceContains(ground.faces, faces[i], x, y)) return faces[i];
  return faces[0];
}

function topFaceAtVertex({ corners, twins }: Faces, side: number): number {
  const first = firstSpoke(twins, side);
  let top = first;
  for (let spoke = nextSpoke(twins, first); spoke !== WALL && spoke !== first; spoke = nextSpoke(twins, spoke)) {
    const rise = corners[3 * spoke + 2] - corners[3 * top + 2];
    if (rise > 0 || (rise === 0 && spoke < top)) top = spoke;
  }
  return triangleOf(top);
}

/** Walks from (x, y) in `start` along (dx, dy) sub-units, and returns the face at the end or at the wall in the way. */
function faceTowards(faces: Faces, start: number, x: number, y: number, dx: number, dy: number): number {
  const { corners, twins } = faces;
  let face = start;
  for (let side = 3 * face; side < 3 * face + 3; side++) {
    const next = nextSide(side);
    const startHand = dx * (corners[3 * side + 1] - y) - dy * (corners[3 * side] - x);
    const endHand = dx * (corners[3 * next + 1] - y) - dy * (corners[3 * next] - x);
    if (startHand > 0 || endHand < 0) continue;
    if (turnFromSide(corners, side, x, y) * SUBUNITS >= endHand - startHand) continue;
    const isAtVertex = startHand === 0 || endHand === 0;
    const entry = isAtVertex ? spokeBefore(faces, startHand === 0 ? side : next, dx, dy) : twins[side];
    if (entry === WALL) break;
    face = triangleOf(entry);
    side = 3 * face - 1;
  }
  return face;
}

/** Round the vertex at which `side` starts, the side whose face opens in the direction (dx, dy), or WALL. */
function spokeBefore({ corners, twins }: Faces, side: number, dx: number, dy: number): number {
  const x = corners[3 * side] + dx;
  const y = corners[3 * side + 1] + dy;
  const first = firstSpoke(twins, side);
  let spoke = first;
  do {
    if (turnFromSide(corners, spoke, x, y) >= 0 && turnFromSide(corners, previousSide(spoke), x, y) >= 0) return spoke;
    spoke = nextSpoke(twins, spoke);
  } while (spoke !== WALL && spoke !== first);
  return WALL;
}

function reliefOf(ground: Ground): GroundCaches["relief"] {
  ground.caches.relief ??= findRelief(ground.faces);
  return ground.caches.relief;
}

function findRelief({ corners, twins }: Faces): GroundCaches["relief"] {
  let isLevel = true;
  for (let side = 0; side < twins.length; side++) {
    const z = corners[3 * side + 2];
    if (twins[side] !== WALL && corners[3 * nextSide(twins[side]) + 2] !== z) return "stepped";
    isLevel &&= z === corners[2];
  }
  return isLevel ? "level" : "smooth";
}
