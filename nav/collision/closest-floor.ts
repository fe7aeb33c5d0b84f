import { type Ground, NO_CELL, type Position, WALL } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { cellsAt, cellsInBounds } from "../ground/locate.ts";
import { facesOfCell } from "../ground/overlay.ts";
import { boundsAround } from "./closest.ts";
import type { BoxQuery, Relief } from "./closest-on-face.ts";
import { Reach } from "./closest-reach.ts";

/** The least and greatest height of each cell, or 1 and 0 until they are needed. */
const heightRanges = new WeakMap<Ground, Int32Array>();

/**
 * The usual answer to a box query, found cheaply: the nearest ground straight above or below the point. Null if there is
 * none within the vertical range, or if ground that is not joined to it nearby may be closer.
 */
export function findPlainlyClosest(relief: Relief, query: BoxQuery): Position | null {
  const { ground } = relief;
  const { x, y, z, takesFace } = query;
  let cell = NO_CELL;
  let gap = query.verticalRange + 1;
  for (const floor of cellsAt(ground, x, y)) {
    const own = Math.abs(relief.heightAt(floor, x, y) - z);
    if (own >= gap || takesFace?.(faceAt(ground, floor, x, y)) === false) continue;
    cell = floor;
    gap = own;
  }
  if (cell === NO_CELL) return null;

  const range = Math.min(gap - 1, query.horizontalRange);
  if (range <= 0 || (relief.followsFaces && ground.caches.relief === "level")) return { x, y, cell };
  const bounds = boundsAround(query, range);
  let own: Reach | null = null;
  for (const other of cellsInBounds(ground, bounds)) {
    if (other === cell || (relief.followsFaces && leastRise(ground, other, z) >= gap)) continue;
    if (isNeighbour(ground, cell, other)) continue;
    own ??= new Reach(ground, bounds, [cell]);
    while (!own.cells.has(other)) if (own.grow() === null) return null;
  }
  return { x, y, cell };
}

function isNeighbour({ firstEdge, edgeTwin, edgeCell }: Ground, cell: number, other: number): boolean {
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    if (edgeTwin[edge] !== WALL && edgeCell[edgeTwin[edge]] === other) return true;
  }
  return false;
}

/** No point of the cell is nearer in height to z. */
function leastRise(ground: Ground, cell: number, z: number): number {
  let ranges = heightRanges.get(ground);
  if (ranges === undefined) {
    ranges = new Int32Array(2 * ground.cellCount).map((_, i) => 1 - (i & 1));
    heightRanges.set(ground, ranges);
  }
  if (ranges[2 * cell] > ranges[2 * cell + 1]) {
    const { corners } = ground.faces;
    const faces = facesOfCell(ground, cell);
    ranges.fill(corners[9 * faces[0] + 2], 2 * cell, 2 * cell + 2);
    for (const face of faces) {
      for (let at = 9 * face + 2; at < 9 * face + 9; at += 3) {
        ranges[2 * cell] = Math.min(ranges[2 * cell], corners[at]);
        ranges[2 * cell + 1] = Math.max(ranges[2 * cell + 1], corners[at]);
      }
    }
  }
  return Math.max(ranges[2 * cell] - z, z - ranges[2 * cell + 1]);
}
