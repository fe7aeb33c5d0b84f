// Which faces lie under which cells. Both layers are flooded together, so floors are never confused.
import { nextSide, triangleOf } from "../math/triangulation.ts";
import { faceContains, turnFromSide } from "./faces.ts";
import { type CellCover, type Ground, NO_CELL, WALL } from "./ground.ts";
import { canonicalCell, cellContains, turnFromEdge } from "./locate.ts";

/** The faces that share some area with a cell, ascending. Do not change the array. */
export function facesOfCell(ground: Ground, cell: number): Int32Array {
  return coverOf(ground, cell).faces;
}

/** The cells that share some area with a face, ascending. Do not change the array. */
export function cellsOfFace(ground: Ground, face: number): Int32Array {
  ground.caches.faceCells ??= invertCovers(ground);
  const { first, cells } = ground.caches.faceCells;
  return cells.subarray(first[face], first[face + 1]);
}

/** The canonical cell at (x, y) on a face, or NO_CELL if the point is not in that face. */
export function cellOnFace(ground: Ground, face: number, x: number, y: number): number {
  if (!faceContains(ground.faces, face, x, y)) return NO_CELL;
  for (const cell of cellsOfFace(ground, face)) {
    if (cellContains(ground, cell, x, y)) return canonicalCell(ground, cell, x, y);
  }
  return NO_CELL;
}

export function coverOf(ground: Ground, cell: number): CellCover {
  ground.caches.covers ??= new Array<CellCover | undefined>(ground.cellCount).fill(undefined);
  const { covers } = ground.caches;
  covers[cell] ??= findCover(ground, cell);
  return covers[cell];
}

function findCover(ground: Ground, cell: number): CellCover {
  const { corners } = ground.faces;
  const faces = Int32Array.from(floodFaces(ground, cell)).sort();
  const z = corners[9 * faces[0] + 2];
  const isLevel = faces.every((f) => corners[9 * f + 2] === z && corners[9 * f + 5] === z && corners[9 * f + 8] === z);
  return { faces, level: isLevel ? z : null, grid: null };
}

function floodFaces(ground: Ground, cell: number): number[] {
  const { twins } = ground.faces;
  ground.caches.faceMarks ??= new Uint8Array(triangleOf(twins.length));
  const isFound = ground.caches.faceMarks;
  const found = [ground.cellFace[cell]];
  isFound[found[0]] = 1;
  for (let i = 0; i < found.length; i++) {
    for (let side = 3 * found[i]; side < 3 * found[i] + 3; side++) {
      if (twins[side] === WALL) continue;
      const neighbour = triangleOf(twins[side]);
      if (isFound[neighbour] === 1 || !sideEntersCell(ground, side, cell)) continue;
      isFound[neighbour] = 1;
      found.push(neighbour);
    }
  }
  for (const face of found) isFound[face] = 0;
  return found;
}

/** Whether a face's side passes through the inside of a cell, seen from above. */
function sideEntersCell(ground: Ground, side: number, cell: number): boolean {
  const { corners } = ground.faces;
  const from = 3 * side;
  const to = 3 * nextSide(side);
  let hasLeft = false;
  let hasRight = false;
  for (let edge = ground.firstEdge[cell]; edge < ground.firstEdge[cell + 1]; edge++) {
    const startsOutside = turnFromEdge(ground, edge, corners[from], corners[from + 1]) <= 0;
    if (startsOutside && turnFromEdge(ground, edge, corners[to], corners[to + 1]) <= 0) return false;
    const hand = turnFromSide(corners, side, ground.edgeX[edge], ground.edgeY[edge]);
    hasLeft ||= hand > 0;
    hasRight ||= hand < 0;
  }
  return hasLeft && hasRight;
}

function invertCovers(ground: Ground): { first: Int32Array; cells: Int32Array } {
  const faceCount = triangleOf(ground.faces.twins.length);
  const covers = Array.from({ length: ground.cellCount }, (_, cell) => floodFaces(ground, cell));
  const first = new Int32Array(faceCount + 1);
  for (const faces of covers) for (const face of faces) first[face]++;
  for (let face = 1; face <= faceCount; face++) first[face] += first[face - 1];
  const cells = new Int32Array(first[faceCount]);
  for (let cell = covers.length - 1; cell >= 0; cell--) for (const face of covers[cell]) cells[--first[face]] = cell;
  return { first, cells };
}
