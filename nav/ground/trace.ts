import { turn } from "../math/polygon.ts";
import { type Cells, NO_CELL, previousEdge, WALL } from "./ground.ts";
import { canonicalCell, turnFromEdge } from "./locate.ts";

const NO_EDGE = -1;

/**
 * Follows a point in a straight line over the surface from (x0, y0), which must be in `cell`. Returns the canonical
 * cell at (x1, y1), or NO_CELL if the line leaves the ground. It may run along walls and through their vertices.
 */
export function traceLine(ground: Cells, cell: number, x0: number, y0: number, x1: number, y1: number): number {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  // Round a vertex of a full turn or more there are several ways on, and the choice must not depend on `cell`.
  let current = canonicalCell(ground, cell, x0, y0);
  for (let edge = firstEdge[current]; edge < firstEdge[current + 1]; edge++) {
    if (turnFromEdge(ground, edge, x1, y1) >= 0) continue;
    const next = edgeNext[edge];
    const startHand = turn(x0, y0, x1, y1, edgeX[edge], edgeY[edge]);
    const endHand = turn(x0, y0, x1, y1, edgeX[next], edgeY[next]);
    if (startHand > 0 || endHand < 0) continue;
    const throughVertex = startHand === 0 || endHand === 0;
    const entry = throughVertex ? cornerFacing(ground, startHand === 0 ? edge : next, x1, y1) : edgeTwin[edge];
    if (entry === NO_EDGE) return NO_CELL;
    current = edgeCell[entry];
    edge = firstEdge[current] - 1;
  }
  return canonicalCell(ground, current, x1, y1);
}

/** Round the vertex that `leaving` leaves, the first edge whose cell opens towards (x, y): anticlockwise, then clockwise. */
function cornerFacing(ground: Cells, leaving: number, x: number, y: number): number {
  const { edgeNext, edgeTwin } = ground;
  for (let edge = leaving; edge !== WALL; edge = edgeTwin[previousEdge(ground, edge)]) {
    if (opensTowards(ground, edge, x, y)) return edge;
  }
  for (let twin = edgeTwin[leaving]; twin !== WALL; twin = edgeTwin[edgeNext[twin]]) {
    if (opensTowards(ground, edgeNext[twin], x, y)) return edgeNext[twin];
  }
  return NO_EDGE;
}

function opensTowards(ground: Cells, edge: number, x: number, y: number): boolean {
  return turnFromEdge(ground, edge, x, y) >= 0 && turnFromEdge(ground, previousEdge(ground, edge), x, y) >= 0;
}
