import { turn } from "../math/polygon.ts";
import { type Cells, NO_CELL, previousEdge, WALL } from "./ground.ts";
import { canonicalCell, turnFromEdge } from "./locate.ts";

const NO_EDGE = -1;

/**
 * Follows a point in a straight line over the surface from (x0, y0), which must be in `cell`. Returns the canonical
 * cell at (x1, y1), or NO_CELL if the line leaves the ground. It may run along walls and through their vertices.
 * A vertex of a full turn or more, such as the end of a slit, can be passed on either hand: both ways are tried.
 */
export function traceLine(ground: Cells, cell: number, x0: number, y0: number, x1: number, y1: number): number {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  let edge = firstEdge[cell];
  while (edge < firstEdge[cell + 1] && (edgeX[edge] !== x0 || edgeY[edge] !== y0)) edge++;
  if (edge === firstEdge[cell + 1]) return follow(ground, canonicalCell(ground, cell, x0, y0), x0, y0, x1, y1);
  // From a vertex, each cell that opens towards the end is tried, starting at the wall so that `cell` plays no part.
  while (edgeTwin[edge] !== WALL) edge = edgeNext[edgeTwin[edge]];
  for (; edge !== WALL; edge = edgeTwin[previousEdge(ground, edge)]) {
    const end = opensTowards(ground, edge, x1, y1) ? follow(ground, edgeCell[edge], x0, y0, x1, y1) : NO_CELL;
    if (end !== NO_CELL) return end;
  }
  return NO_CELL;
}

function follow(ground: Cells, cell: number, x0: number, y0: number, x1: number, y1: number): number {
  const { edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  let forks: { readonly seen: Set<number>; readonly untried: number[] } | null = null;
  let current = cell;
  for (;;) {
    const exit = exitEdge(ground, current, x0, y0, x1, y1);
    if (exit === NO_EDGE) return canonicalCell(ground, current, x1, y1);
    let entry = edgeTwin[exit];
    const vertex = turn(x0, y0, x1, y1, edgeX[exit], edgeY[exit]) === 0 ? exit : edgeNext[exit];
    if (turn(x0, y0, x1, y1, edgeX[vertex], edgeY[vertex]) === 0) {
      entry = openingAnticlockwise(ground, vertex, x1, y1);
      const other = openingClockwise(ground, vertex, x1, y1);
      if (entry === NO_EDGE) {
        entry = other;
      } else if (other !== NO_EDGE) {
        forks ??= { seen: new Set(), untried: [] };
        if (forks.seen.has(entry)) entry = NO_EDGE;
        else forks.untried.push(other);
        forks.seen.add(entry);
      }
    }
    if (entry === NO_EDGE) entry = forks?.untried.pop() ?? NO_EDGE;
    if (entry === NO_EDGE) return NO_CELL;
    current = edgeCell[entry];
  }
}

/** The edge through which the line leaves a cell that it touches, or NO_EDGE if it ends there. */
function exitEdge(ground: Cells, cell: number, x0: number, y0: number, x1: number, y1: number): number {
  const { firstEdge, edgeX, edgeY, edgeNext } = ground;
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    if (turn(x0, y0, x1, y1, edgeX[edge], edgeY[edge]) > 0) continue;
    if (turn(x0, y0, x1, y1, edgeX[edgeNext[edge]], edgeY[edgeNext[edge]]) < 0) continue;
    if (turnFromEdge(ground, edge, x1, y1) < 0) return edge;
  }
  return NO_EDGE;
}

/** Turning round the vertex that `leaving` leaves, the first edge whose cell opens towards (x, y). */
function openingAnticlockwise(ground: Cells, leaving: number, x: number, y: number): number {
  for (let edge = leaving; edge !== WALL; edge = ground.edgeTwin[previousEdge(ground, edge)]) {
    if (opensTowards(ground, edge, x, y)) return edge;
  }
  return NO_EDGE;
}

function openingClockwise(ground: Cells, leaving: number, x: number, y: number): number {
  const { edgeNext, edgeTwin } = ground;
  for (let twin = edgeTwin[leaving]; twin !== WALL; twin = edgeTwin[edgeNext[twin]]) {
    if (opensTowards(ground, edgeNext[twin], x, y)) return edgeNext[twin];
  }
  return NO_EDGE;
}

function opensTowards(ground: Cells, edge: number, x: number, y: number): boolean {
  return turnFromEdge(ground, edge, x, y) >= 0 && turnFromEdge(ground, previousEdge(ground, edge), x, y) >= 0;
}
