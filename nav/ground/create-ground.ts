import { type ConvexRings, mergeConvex } from "../math/convex-merge.ts";
import { flipToDelaunay } from "../math/delaunay-flips.ts";
import { NavError } from "../math/nav-error.ts";
import { boundsOf } from "../math/polygon.ts";
import { sortedOrder } from "../math/sorted-order.ts";
import { previousSide, type Triangulation, triangleOf } from "../math/triangulation.ts";
import { nextSpoke, turnFromSide } from "./faces.ts";
import { type Cells, type Faces, type Ground, previousEdge, WALL } from "./ground.ts";
import { removeNeedlessVertices } from "./remove-vertices.ts";
import { findFans } from "./vertices.ts";

export const MAX_CELL_EDGES = 8;

/** Cells are numbered along a Z-order curve through a grid of 2^11 by 2^11 squares. */
const CURVE_BITS = 11;

/** Derives the cells from the faces. It goes by adjacency alone, so the surface may pass over itself. */
export function createGround(faces: Faces): Ground {
  if (faces.twins.length === 0) throw new NavError("no-ground", "A mesh needs at least one face", { count: 0, min: 1 });
  const fans = findFans(faces);
  const triangulation = removeNeedlessVertices(fans);
  flipToDelaunay(triangulation);
  const { cells, edgeVertex } = layOutCells(triangulation, mergeConvex(triangulation, MAX_CELL_EDGES));
  for (let edge = 0; edge < edgeVertex.length; edge++) {
    if (cells.edgeTwin[edge] === WALL) tieCellsToFaces(cells, faces, edge, fans.firstSpokes[edgeVertex[edge]]);
  }
  return assembleGround(faces, cells);
}

/** Puts together a ground from layers that are known to match, such as stored ones. */
export function assembleGround(faces: Faces, cells: Cells): Ground {
  const { cellCount, firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell, cellFace } = cells;
  const bounds = { minX: edgeX[0], minY: edgeY[0], maxX: edgeX[0], maxY: edgeY[0] };
  for (let edge = 1; edge < edgeX.length; edge++) {
    bounds.minX = Math.min(bounds.minX, edgeX[edge]);
    bounds.minY = Math.min(bounds.minY, edgeY[edge]);
    bounds.maxX = Math.max(bounds.maxX, edgeX[edge]);
    bounds.maxY = Math.max(bounds.maxY, edgeY[edge]);
  }
  const caches = { cellGrid: null, covers: null, faceCells: null, faceMarks: null, relief: null };
  return { cellCount, firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell, cellFace, bounds, faces, caches };
}

function layOutCells(triangulation: Triangulation, rings: ConvexRings): { cells: Cells; edgeVertex: Int32Array } {
  const { points, origins, twins } = triangulation;
  const cellCount = rings.firstSides.length;
  const edgeCount = triangleOf(origins.length) + 2 * cellCount;
  const cells = {
    cellCount,
    firstEdge: new Int32Array(cellCount + 1),
    edgeX: new Int32Array(edgeCount),
    edgeY: new Int32Array(edgeCount),
    edgeNext: new Int32Array(edgeCount),
    edgeTwin: new Int32Array(edgeCount),
    edgeCell: new Int32Array(edgeCount),
    cellFace: new Int32Array(cellCount),
  };
  const edgeVertex = new Int32Array(edgeCount);
  const edgeOfSide = new Int32Array(origins.length);
  const order = sortedOrder(placesOnCurve(triangulation, rings));
  let edge = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = rings.firstSides[order[cell]];
    let side = first;
    do {
      edgeOfSide[side] = edge;
      edgeVertex[edge] = origins[side];
      cells.edgeX[edge] = points[2 * origins[side]];
      cells.edgeY[edge] = points[2 * origins[side] + 1];
      cells.edgeTwin[edge] = twins[side];
      cells.edgeCell[edge] = cell;
      cells.edgeNext[edge] = ++edge;
      side = rings.next[side];
    } while (side !== first);
    cells.edgeNext[edge - 1] = cells.firstEdge[cell];
    cells.firstEdge[cell + 1] = edge;
  }
  for (edge = 0; edge < edgeCount; edge++) {
    if (cells.edgeTwin[edge] !== WALL) cells.edgeTwin[edge] = edgeOfSide[cells.edgeTwin[edge]];
  }
  return { cells, edgeVertex };
}

function placesOnCurve({ points, origins }: Triangulation, { firstSides, next }: ConvexRings): Int32Array {
  const { minX, minY, maxX, maxY } = boundsOf(points);
  const shift = Math.max(0, 32 - Math.clz32(2 * Math.max(maxX - minX, maxY - minY)) - CURVE_BITS);
  return firstSides.map((side) => {
    const one = 2 * origins[side];
    const other = 2 * origins[next[next[side]]];
    const column = (points[one] + points[other] - 2 * minX) >> shift;
    const row = (points[one + 1] + points[other + 1] - 2 * minY) >> shift;
    return spreadBits(column) | (spreadBits(row) << 1);
  });
}

/** Moves bit i to bit 2i. */
function spreadBits(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** Turns round one vertex in both layers at once, from the wall that leaves it. */
function tieCellsToFaces(cells: Cells, { corners, twins }: Faces, wallEdge: number, wallSide: number): void {
  let side = wallSide;
  for (let edge = wallEdge; edge !== WALL; edge = cells.edgeTwin[previousEdge(cells, edge)]) {
    const x = cells.edgeX[cells.edgeNext[edge]];
    const y = cells.edgeY[cells.edgeNext[edge]];
    while (turnFromSide(corners, previousSide(side), x, y) <= 0) side = nextSpoke(twins, side);
    cells.cellFace[cells.edgeCell[edge]] = triangleOf(side);
  }
}
