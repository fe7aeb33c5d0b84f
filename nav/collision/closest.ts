// The closest free lattice point.
//
// Each cell starts as one convex patch. The patch whose closest lattice point is closest of all is looked at next: if that
// point is obstructed, what obstructs it is cut out of the patch, and the convex pieces go back into the queue. So the
// first free point is the answer, and only obstructions that are in its way are ever touched.
//
// Cells join as the search spreads over the ground from the roots. Ground that is near in a straight line but reached only
// by a longer way round, such as the far side of a wall, is searched afterwards for anything closer.
import TinyQueue from "tinyqueue";
import type { Ground, Position } from "../ground/ground.ts";
import { canonicalCell, cellsInBounds } from "../ground/locate.ts";
import { intersection, squareAround } from "../math/bounds.ts";
import { floorSqrt } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { freeHole, type Origin, obstructedHole } from "./closest-holes.ts";
import { isPortalWithin, overlapsAny, Reach } from "./closest-reach.ts";
import {
  closestPoint,
  comparePoints,
  cutOut,
  type LatticePoint,
  leastSquareOfSegment,
  type Patch,
  pushLeftOf,
  tighten,
} from "./lattice-patch.ts";
import { isPointFree, type Space } from "./space.ts";

export interface ClosestQuery {
  /** Only ground that can be reached from one of these, within `bounds`, counts. They must lie within it. */
  readonly roots: readonly Position[];
  /** Within ±MAX_OBSTACLE_COORDINATE. */
  readonly target: Origin;
  readonly bounds: Bounds;
  /** Passes over floors that lie above or below the ground nearest to the roots, though a longer way may lead there. */
  readonly staysOnFloor?: boolean;
  /** It must answer alike for any two positions that a free straight line joins. */
  readonly permits?: (position: Position) => boolean;
}

/** A cell to open, a patch to measure, or a measured patch with its closest point. */
interface Task {
  readonly least: number;
  readonly cell: number;
  readonly patch: Patch | null;
  readonly point: LatticePoint | null;
  readonly serial: number;
}

interface Found extends LatticePoint {
  readonly cell: number;
}

/** The closest free position on this floor within `range` on each axis. Ties go to the lower x, then the lower y. */
export function findClosestFree(space: Space, position: Position, range: number): Position | null {
  if (isPointFree(space, position)) return position;
  const bounds = squareAround(position, range);
  return findClosestFreeTo(space, { roots: [position], target: position, bounds, staysOnFloor: true });
}

export function findClosestFreeTo(space: Space, query: ClosestQuery): Position | null {
  const { ground } = space;
  const { roots, target } = query;
  const search = new ClosestSearch(space, { ...query, bounds: intersection(query.bounds, ground.bounds) });
  const near = search.spreadFrom(roots.map(({ cell }) => cell));
  if (near === null) return null;
  const best = search.improveOn(near);
  const x = (target.x + best.x) | 0;
  const y = (target.y + best.y) | 0;
  return { x, y, cell: canonicalCell(ground, best.cell, x, y) };
}

class ClosestSearch {
  readonly #space: Space;
  readonly #query: ClosestQuery;
  readonly #opened = new Set<number>();
  #tasks = new TinyQueue<Task>([], compareTasks);
  #serial = 0;

  constructor(space: Space, query: ClosestQuery) {
    this.#space = space;
    this.#query = query;
  }

  spreadFrom(cells: readonly number[]): Found | null {
    for (const cell of cells) this.#push(0, cell, null, null);
    for (let task = this.#tasks.pop(); task !== undefined; task = this.#tasks.pop()) {
      if (task.patch === null) this.#open(task);
      else if (this.#refine(task, task.patch) && task.point !== null) return { ...task.point, cell: task.cell };
    }
    return null;
  }

  /** Searches the cells that `spreadFrom` did not come to, but that are as near as what it found. */
  improveOn(best: Found): Found {
    const { ground } = this.#space;
    const { target, bounds, staysOnFloor } = this.#query;
    const around = intersection(bounds, squareAround(target, floorSqrt(best.square)));
    const others = new Set(cellsInBounds(ground, around).filter((cell) => !this.#opened.has(cell)));
    this.#tasks = new TinyQueue<Task>([], compareTasks);
    for (const cell of others) this.#push(0, cell, patchOfCell(ground, cell, around, target), null);

    let reach: Reach | null = null;
    for (let task = this.#tasks.pop(); task !== undefined && task.least <= best.square; task = this.#tasks.pop()) {
      const { cell, patch, point } = task;
      if (patch === null || !others.has(cell) || !this.#refine(task, patch) || point === null) continue;
      if (comparePoints(point, best) >= 0) break;
      const piece = this.#pieceOf(cell, others);
      const isOtherFloor = staysOnFloor && piece.some((member) => overlapsAny(ground, member, this.#opened));
      reach ??= new Reach(ground, bounds, this.#opened);
      if (!isOtherFloor && reach.meets(new Reach(ground, bounds, piece))) return { ...point, cell };
      for (const member of piece) others.delete(member);
    }
    return best;
  }

  #open({ cell }: Task): void {
    if (this.#opened.has(cell)) return;
    this.#opened.add(cell);
    const { ground } = this.#space;
    const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
    const { target, bounds } = this.#query;
    const { x, y } = target;
    this.#push(0, cell, patchOfCell(ground, cell, bounds, target), null);
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      if (!isPortalWithin(ground, edge, bounds) || this.#opened.has(edgeCell[edgeTwin[edge]])) continue;
      const next = edgeNext[edge];
      const square = leastSquareOfSegment(edgeX[edge] - x, edgeY[edge] - y, edgeX[next] - x, edgeY[next] - y);
      this.#push(square, edgeCell[edgeTwin[edge]], null, null);
    }
  }

  /** Takes a patch one step further. True if its point turns out to be an answer. */
  #refine({ cell, point, least }: Task, patch: Patch): boolean {
    if (point === null) {
      const tight = tighten(patch);
      const closest = tight && closestPoint(tight);
      if (closest !== null) this.#push(closest.square, cell, tight, closest);
      return false;
    }
    const { target, permits } = this.#query;
    const position = { x: (target.x + point.x) | 0, y: (target.y + point.y) | 0, cell };
    let ways = obstructedHole(this.#space, position, target);
    if (ways === null && permits?.(position) === false) ways = freeHole(this.#space, position, target);
    if (ways === null) return true;
    for (const piece of cutOut(patch, ways)) this.#push(Math.max(least, piece.least), cell, piece.patch, null);
    return false;
  }

  /** The members of `cells` that are joined to `seed` through members. */
  #pieceOf(seed: number, cells: ReadonlySet<number>): number[] {
    const { ground } = this.#space;
    const piece = new Set([seed]);
    for (const cell of piece) {
      for (let edge = ground.firstEdge[cell]; edge < ground.firstEdge[cell + 1]; edge++) {
        if (!isPortalWithin(ground, edge, this.#query.bounds)) continue;
        const neighbour = ground.edgeCell[ground.edgeTwin[edge]];
        if (cells.has(neighbour)) piece.add(neighbour);
      }
    }
    return [...piece];
  }

  #push(least: number, cell: number, patch: Patch | null, point: LatticePoint | null): void {
    this.#tasks.push({ least, cell, patch, point, serial: this.#serial++ });
  }
}

/** A point waits for all that might still yield one as close. */
function compareTasks(a: Task, b: Task): number {
  if (a.point !== null && b.point !== null) return comparePoints(a.point, b.point) || a.cell - b.cell;
  return a.least - b.least || Number(a.point !== null) - Number(b.point !== null) || a.serial - b.serial;
}

export function patchOfCell(
  { firstEdge, edgeX, edgeY, edgeNext }: Ground,
  cell: number,
  bounds: Bounds,
  origin: Origin,
): Patch {
  const { x, y } = origin;
  const planes: number[] = [];
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    pushLeftOf(planes, edgeX[edge] - x, edgeY[edge] - y, edgeX[edgeNext[edge]] - x, edgeY[edgeNext[edge]] - y, false);
  }
  return { minX: bounds.minX - x, minY: bounds.minY - y, maxX: bounds.maxX - x, maxY: bounds.maxY - y, planes };
}
