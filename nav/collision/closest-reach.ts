import { type Ground, WALL } from "../ground/ground.ts";
import { cellsInBounds, pointsOfCell, turnFromEdge } from "../ground/locate.ts";
import type { Bounds } from "../math/units.ts";
import { Convex } from "./convex.ts";
import { cellOverlapsConvex } from "./flood.ts";
import { meter } from "./work.ts";

/** Whether an edge leads to another cell, and has a point in the rectangle. */
export function isPortalWithin(ground: Ground, edge: number, { minX, minY, maxX, maxY }: Bounds): boolean {
  const { edgeX, edgeY, edgeNext, edgeTwin } = ground;
  const next = edgeNext[edge];
  if (edgeTwin[edge] === WALL) return false;
  if (Math.max(edgeX[edge], edgeX[next]) < minX || Math.min(edgeX[edge], edgeX[next]) > maxX) return false;
  if (Math.max(edgeY[edge], edgeY[next]) < minY || Math.min(edgeY[edge], edgeY[next]) > maxY) return false;
  const rises = edgeY[next] > edgeY[edge] === edgeX[next] > edgeX[edge];
  const one = turnFromEdge(ground, edge, minX, rises ? maxY : minY);
  const other = turnFromEdge(ground, edge, maxX, rises ? minY : maxY);
  return Math.min(one, other) <= 0 && Math.max(one, other) >= 0;
}

/** The cells that can be reached from some cells within a rectangle, found only as far as questions need. */
export class Reach {
  readonly cells: Set<number>;
  readonly #ground: Ground;
  readonly #bounds: Bounds;
  /** A set's iterator also yields what is added later. */
  readonly #waiting: Iterator<number>;

  constructor(ground: Ground, bounds: Bounds, seeds: Iterable<number>) {
    this.cells = new Set(seeds);
    this.#ground = ground;
    this.#bounds = bounds;
    this.#waiting = this.cells.values();
  }

  /** Adds the neighbours of one more cell, and returns that cell. Null when all is found. */
  grow(): number | null {
    const { done, value: cell } = this.#waiting.next();
    if (done) return null;
    const ground = this.#ground;
    for (let edge = ground.firstEdge[cell]; edge < ground.firstEdge[cell + 1]; edge++) {
      if (isPortalWithin(ground, edge, this.#bounds)) this.cells.add(ground.edgeCell[ground.edgeTwin[edge]]);
    }
    meter.work += 4;
    return cell;
  }

  /** Grows both in step until they meet or one is complete, so the smaller of two islands bounds the work. */
  meets(other: Reach): boolean {
    for (let cell = other.grow(); cell !== null; cell = other.grow()) {
      if (this.cells.has(cell)) return true;
      const own = this.grow();
      if (own === null) return [...other.cells].some((theirs) => this.cells.has(theirs));
      if (other.cells.has(own)) return true;
    }
    return false;
  }
}

/** Whether a cell lies over or under one of `cells`. */
export function overlapsAny(ground: Ground, cell: number, cells: ReadonlySet<number>): boolean {
  const outline = new Convex(pointsOfCell(ground, cell));
  return cellsInBounds(ground, outline).some((other) => cells.has(other) && cellOverlapsConvex(ground, other, outline));
}
