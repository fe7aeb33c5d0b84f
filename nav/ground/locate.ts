import { boundsOf, turn } from "../math/polygon.ts";
import type { Bounds } from "../math/units.ts";
import { BoxGrid } from "./box-grid.ts";
import { type Cells, type Ground, previousEdge, WALL } from "./ground.ts";

/** Positive if (x, y) is on the cell's own hand of `edge`, 0 on its line. */
export function turnFromEdge({ edgeX, edgeY, edgeNext }: Cells, edge: number, x: number, y: number): number {
  return turn(edgeX[edge], edgeY[edge], edgeX[edgeNext[edge]], edgeY[edgeNext[edge]], x, y);
}

/** Positive if (x, y) is inside the cell, 0 if it is on its outline, negative if it is outside. */
export function sideOfCell({ firstEdge, edgeX, edgeY }: Cells, cell: number, x: number, y: number): number {
  const end = firstEdge[cell + 1];
  let ax = edgeX[end - 1] - x;
  let ay = edgeY[end - 1] - y;
  let side = 1;
  for (let edge = firstEdge[cell]; edge < end; edge++) {
    const bx = edgeX[edge] - x;
    const by = edgeY[edge] - y;
    const depth = ax * by - ay * bx;
    if (depth < 0) return -1;
    if (depth === 0) side = 0;
    ax = bx;
    ay = by;
  }
  return side;
}

/** Whether (x, y) is in the cell or on its outline. */
export function cellContains(ground: Cells, cell: number, x: number, y: number): boolean {
  return sideOfCell(ground, cell, x, y) >= 0;
}

/** The lowest of the cells that are joined at (x, y), which must be in `cell`. */
export function canonicalCell(ground: Cells, cell: number, x: number, y: number): number {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  for (let edge = firstEdge[cell], end = firstEdge[cell + 1]; edge < end; edge++) {
    if (turnFromEdge(ground, edge, x, y) !== 0) continue;
    if (edgeX[edge] === x && edgeY[edge] === y) return lowestCellAtVertex(ground, edge);
    if (edgeX[edgeNext[edge]] === x && edgeY[edgeNext[edge]] === y) return lowestCellAtVertex(ground, edgeNext[edge]);
    return edgeTwin[edge] === WALL ? cell : Math.min(cell, edgeCell[edgeTwin[edge]]);
  }
  return cell;
}

function lowestCellAtVertex(ground: Cells, leaving: number): number {
  const { edgeNext, edgeTwin, edgeCell } = ground;
  let lowest = edgeCell[leaving];
  for (let edge = leaving; edge !== WALL; edge = edgeTwin[previousEdge(ground, edge)]) {
    lowest = Math.min(lowest, edgeCell[edge]);
  }
  for (let edge = edgeTwin[leaving]; edge !== WALL; edge = edgeTwin[edgeNext[edge]]) {
    lowest = Math.min(lowest, edgeCell[edge]);
  }
  return lowest;
}

/** The canonical cell of each floor at (x, y), ascending. */
export function cellsAt(ground: Ground, x: number, y: number): number[] {
  const search = { ground, cells: NO_CELLS };
  cellGridOf(ground).find(x, y, search, addIfCanonical);
  return search.cells === NO_CELLS ? [] : search.cells;
}

const NO_CELLS: number[] = [];

/** Most points are on one floor, and an array that is made at its size costs a fraction of one that is pushed to. */
function addIfCanonical(search: { ground: Ground; cells: number[] }, cell: number, x: number, y: number): boolean {
  const side = sideOfCell(search.ground, cell, x, y);
  if (side < 0 || (side === 0 && canonicalCell(search.ground, cell, x, y) !== cell)) return false;
  const { cells } = search;
  if (cells.length === 0) search.cells = [cell];
  else if (cells.length === 1) search.cells = [Math.min(cells[0], cell), Math.max(cells[0], cell)];
  else search.cells = [...cells, cell].sort((a, b) => a - b);
  return false;
}

/** The cells, on every floor, that have a point in common with the rectangle, ascending. */
export function cellsInBounds(ground: Ground, bounds: Bounds): number[] {
  const minX = Math.max(bounds.minX, ground.bounds.minX);
  const minY = Math.max(bounds.minY, ground.bounds.minY);
  const maxX = Math.min(bounds.maxX, ground.bounds.maxX);
  const maxY = Math.min(bounds.maxY, ground.bounds.maxY);
  const { firstEdge, edgeX, edgeY, edgeNext } = ground;
  const cells: number[] = [];
  if (minX > maxX || minY > maxY) return cells;
  cellGridOf(ground).tree.find(minX, minY, maxX, maxY, cells, (found, cell) => {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      const innermostX = edgeY[edgeNext[edge]] > edgeY[edge] ? minX : maxX;
      const innermostY = edgeX[edgeNext[edge]] > edgeX[edge] ? maxY : minY;
      if (turnFromEdge(ground, edge, innermostX, innermostY) < 0) return false;
    }
    found.push(cell);
    return false;
  });
  return cells.sort((a, b) => a - b);
}

function cellGridOf(ground: Ground): BoxGrid {
  ground.caches.cellGrid ??= new BoxGrid(cellBoxes(ground));
  return ground.caches.cellGrid;
}

function cellBoxes({ cellCount, firstEdge, edgeX, edgeY }: Cells): Int32Array {
  const boxes = new Int32Array(4 * cellCount);
  for (let cell = 0, at = 0; cell < cellCount; cell++, at += 4) {
    boxes[at] = boxes[at + 2] = edgeX[firstEdge[cell]];
    boxes[at + 1] = boxes[at + 3] = edgeY[firstEdge[cell]];
    for (let edge = firstEdge[cell] + 1; edge < firstEdge[cell + 1]; edge++) {
      boxes[at] = Math.min(boxes[at], edgeX[edge]);
      boxes[at + 1] = Math.min(boxes[at + 1], edgeY[edge]);
      boxes[at + 2] = Math.max(boxes[at + 2], edgeX[edge]);
      boxes[at + 3] = Math.max(boxes[at + 3], edgeY[edge]);
    }
  }
  return boxes;
}

/** The corners of a cell as x, y pairs, anticlockwise. */
export function pointsOfCell({ firstEdge, edgeX, edgeY }: Cells, cell: number): number[] {
  const points: number[] = [];
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) points.push(edgeX[edge], edgeY[edge]);
  return points;
}

export function boundsOfCell(cells: Cells, cell: number): Bounds {
  return boundsOf(pointsOfCell(cells, cell));
}
