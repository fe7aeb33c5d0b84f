import { type Ground, NO_CELL, type Position, WALL } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { boundsOfCell, cellsAt, cellsInBounds, turnFromEdge } from "../ground/locate.ts";
import { facesOfCell } from "../ground/overlay.ts";
import { expand, squareAround } from "../math/bounds.ts";
import type { BoxQuery, Relief } from "./closest-on-face.ts";
import { overlapsAny, Reach } from "./closest-reach.ts";

/** What is known of each cell, once it has been needed. No result depends on it. */
interface Survey {
  /** The least and greatest height of each cell, or 1 and 0. */
  readonly heights: Int32Array;
  readonly rivals: (Rivals | null | undefined)[];
}

/** The cells, other than its neighbours, that may be within NEAR of a point that is within NEAR above or below a cell. */
interface Rivals {
  /** Cell, minX, minY, maxX, maxY. */
  readonly rows: Int32Array;
  /** Whether none lies over or under it. */
  readonly isAlone: boolean;
}

const NEAR = 100;
/** A cell with more has none listed. */
const MAX_RIVALS = 64;
const ROW = 5;

const surveys = new WeakMap<Ground, Survey>();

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

  const survey = surveyOf(ground);
  const rivals = gap <= NEAR && relief.followsFaces ? rivalsOf(ground, survey, cell) : null;
  if (rivals?.isAlone && roomIn(ground, cell, x, y, -range) > 0) return { x, y, cell };
  let own: Reach | null = null;
  for (const other of rivals
    ? rivalsWithin(ground, rivals, x, y, range)
    : cellsInBounds(ground, squareAround(query, range))) {
    if (other === cell || (relief.followsFaces && leastRise(ground, other, z, z) >= gap)) continue;
    if (isNeighbour(ground, cell, other)) continue;
    own ??= new Reach(ground, squareAround(query, range), [cell]);
    while (!own.cells.has(other)) if (own.grow() === null) return null;
  }
  return { x, y, cell };
}

function surveyOf(ground: Ground): Survey {
  let survey = surveys.get(ground);
  if (survey === undefined) {
    const heights = new Int32Array(2 * ground.cellCount).map((_, i) => 1 - (i & 1));
    survey = { heights, rivals: new Array(ground.cellCount).fill(undefined) };
    surveys.set(ground, survey);
  }
  return survey;
}

function rivalsOf(ground: Ground, { rivals, heights }: Survey, cell: number): Rivals | null {
  const known = rivals[cell];
  if (known !== undefined) return known;
  measureHeights(ground, heights, cell);
  const others = cellsInBounds(ground, expand(boundsOfCell(ground, cell), NEAR))
    .filter((other) => other !== cell && !isNeighbour(ground, cell, other))
    .filter((other) => leastRise(ground, other, heights[2 * cell], heights[2 * cell + 1]) < 2 * NEAR);
  const rowOf = (other: number): number[] => {
    const box = boundsOfCell(ground, other);
    return [other, box.minX, box.minY, box.maxX, box.maxY];
  };
  rivals[cell] =
    others.length > MAX_RIVALS
      ? null
      : { rows: Int32Array.from(others.flatMap(rowOf)), isAlone: !overlapsAny(ground, cell, new Set(others)) };
  return rivals[cell];
}

/** Those that have a point in the square. */
function rivalsWithin(ground: Ground, { rows }: Rivals, x: number, y: number, range: number): number[] {
  const cells: number[] = [];
  for (let at = 0; at < rows.length; at += ROW) {
    if (rows[at + 1] > x + range || rows[at + 3] < x - range || rows[at + 2] > y + range || rows[at + 4] < y - range)
      continue;
    if (roomIn(ground, rows[at], x, y, range) >= 0) cells.push(rows[at]);
  }
  return cells;
}

/** As `sideOfConvex`, for a cell whose edges are pushed out by a square of half-width `growth`, or in if it is negative. */
function roomIn(ground: Ground, cell: number, x: number, y: number, growth: number): number {
  const { firstEdge, edgeX, edgeY, edgeNext } = ground;
  let side = 1;
  for (let edge = firstEdge[cell]; side >= 0 && edge < firstEdge[cell + 1]; edge++) {
    const span = Math.abs(edgeX[edgeNext[edge]] - edgeX[edge]) + Math.abs(edgeY[edgeNext[edge]] - edgeY[edge]);
    const room = turnFromEdge(ground, edge, x, y) + span * growth;
    if (room <= 0) side = room < 0 ? -1 : 0;
  }
  return side;
}

function isNeighbour({ firstEdge, edgeTwin, edgeCell }: Ground, cell: number, other: number): boolean {
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    if (edgeTwin[edge] !== WALL && edgeCell[edgeTwin[edge]] === other) return true;
  }
  return false;
}

/** No point of the cell is nearer in height to the band from `low` to `high`. */
export function leastRise(ground: Ground, cell: number, low: number, high: number): number {
  const { heights } = surveyOf(ground);
  measureHeights(ground, heights, cell);
  return Math.max(0, heights[2 * cell] - high, low - heights[2 * cell + 1]);
}

function measureHeights(ground: Ground, heights: Int32Array, cell: number): void {
  if (heights[2 * cell] <= heights[2 * cell + 1]) return;
  const { corners } = ground.faces;
  const faces = facesOfCell(ground, cell);
  heights.fill(corners[9 * faces[0] + 2], 2 * cell, 2 * cell + 2);
  for (const face of faces) {
    for (let at = 9 * face + 2; at < 9 * face + 9; at += 3) {
      heights[2 * cell] = Math.min(heights[2 * cell], corners[at]);
      heights[2 * cell + 1] = Math.max(heights[2 * cell + 1], corners[at]);
    }
  }
}
