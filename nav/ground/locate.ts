import { turn } from "../math/polygon.ts";
import type { Bounds } from "../math/units.ts";
import { BoxGrid } from "./box-grid.ts";
import { type Cells, type Ground, previousEdge, WALL } from "./ground.ts";

/** Positive if (x, y) is on the cell's own hand of `edge`, 0 on its line. */
export function turnFromEdge({ edgeX, edgeY, edgeNext }: Cells, edge: number, x: number, y: number): number {
  return turn(edgeX[edge], edgeY[edge], edgeX[edgeNext[edge]], edgeY[edgeNext[edge]], x, y);
}

/** Whether (x, y) is in the cell or on its outline. */
export function cellContains(ground: Cells, cell: number, x: number, y: number): boolean {
  for (let edge = ground.firstEdge[cell], end = ground.firstEdge[cell + 1]; edge < end; edge++) {
    if (turnFromEdge(ground, edge, x, y) < 0) return false;
  }
  return true;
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
  const cells: number[] = [];
  cellGridOf(ground).find(x, y, cells, (found, cell) => {
    if (cellContains(ground, cell, x, y) && canonicalCell(ground, cell, x, y) === cell) found.push(cell);
    return false;
  });
  return cells.length > 1 ? cells.sort((a, b) => a - b) : cells;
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
