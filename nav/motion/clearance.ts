// A proof, made once for a free line, that lattice points beside it need no collision test.
//
// Every grown wall and obstacle near the line is convex and does not cross it, so some straight line parts the two.
// The clearance keeps those few half-planes. Their intersection is convex and free, and it holds the walker and the end
// of the line. So from any point in it that is within MARGIN of the line, both can be reached in a free straight line.
import { Convex } from "../collision/convex.ts";
import { grownEdge } from "../collision/grown-edge.ts";
import type { Obstacle } from "../collision/obstacle.ts";
import type { Space } from "../collision/space.ts";
import { WALL } from "../ground/ground.ts";

/** A walker's lattice points are within one unit of its ideal line, which is within one of the line surveyed. */
const MARGIN = 2;

const paddedShapes = new WeakMap<Convex, Convex>();
const near: (Obstacle | undefined)[] = [];
/** The cells that the survey under way has reached, both listed and marked. */
const flood = { cells: [] as number[], count: 0, marks: new Uint8Array(0) };

/** A cache: no result depends on it, provided that `forget` is called whenever an obstacle is added or the space differs. */
export class Clearance {
  /** Whether the surveyed line is known to be free. */
  isKnown = false;
  /** Triples a, b, c that each stand for a x + b y ≥ c. */
  readonly #planes: number[] = [];
  #length = 0;

  forget(): void {
    this.isKnown = false;
  }

  /** Whether (x, y), which must be within MARGIN of the surveyed line, is known to need no test. */
  admits(x: number, y: number): boolean {
    const planes = this.#planes;
    for (let at = 0; at < this.#length; at += 3) if (planes[at] * x + planes[at + 1] * y < planes[at + 2]) return false;
    return this.isKnown;
  }

  /** Tries to prove the line free. It may fail for a free line where floors pass close by one another. */
  survey(space: Space, cell: number, x0: number, y0: number, x1: number, y1: number): void {
    this.#length = 0;
    this.isKnown = this.#partFromWalls(space, cell, x0, y0, x1, y1) && this.#partFromObstacles(space, x0, y0, x1, y1);
    while (flood.count > 0) flood.marks[flood.cells[--flood.count]] = 0;
  }

  /** Floods a rectangle that lies along the line and holds all that the padded shape sweeps. */
  #partFromWalls({ ground, shape }: Space, start: number, x0: number, y0: number, x1: number, y1: number): boolean {
    const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
    const { points } = paddedShape(shape);
    const dx = x1 - x0;
    const dy = y1 - y0;
    let left = 0;
    let right = 0;
    let back = 0;
    let front = 0;
    for (let at = 0; at < points.length; at += 2) {
      left = Math.max(left, dx * points[at + 1] - dy * points[at]);
      right = Math.min(right, dx * points[at + 1] - dy * points[at]);
      back = Math.min(back, dx * points[at] + dy * points[at + 1]);
      front = Math.max(front, dx * points[at] + dy * points[at + 1]);
    }
    front += dx * dx + dy * dy;

    if (flood.marks.length < ground.cellCount) flood.marks = new Uint8Array(ground.cellCount);
    const { cells, marks } = flood;
    cells[flood.count++] = start;
    marks[start] = 1;
    for (let done = 0; done < flood.count; done++) {
      for (let edge = firstEdge[cells[done]]; edge < firstEdge[cells[done] + 1]; edge++) {
        const twin = edgeTwin[edge];
        if (twin !== WALL && marks[edgeCell[twin]] === 1) continue;
        const ax = edgeX[edge] - x0;
        const ay = edgeY[edge] - y0;
        const bx = edgeX[edgeNext[edge]] - x0;
        const by = edgeY[edgeNext[edge]] - y0;
        const sideA = dx * ay - dy * ax;
        const sideB = dx * by - dy * bx;
        if ((sideA > left && sideB > left) || (sideA < right && sideB < right)) continue;
        const alongA = dx * ax + dy * ay;
        const alongB = dx * bx + dy * by;
        if ((alongA > front && alongB > front) || (alongA < back && alongB < back)) continue;
        if (twin === WALL) {
          if (!this.#partFrom(grownEdge(ground, shape, edge), x0, y0, x1, y1)) return false;
        } else if (!liesBeyond(points, bx - ax, by - ay, ax, ay, dx, dy)) {
          cells[flood.count++] = edgeCell[twin];
          marks[edgeCell[twin]] = 1;
        }
      }
    }
    return true;
  }

  #partFromObstacles({ ground, shape, obstacles, ignored }: Space, x0: number, y0: number, x1: number, y1: number) {
    let count = 0;
    for (const index of obstacles) {
      count = index.collectNearLine(paddedShape(shape), x0, y0, x1, y1, near as Obstacle[], count);
    }
    let isParted = true;
    for (let i = 0; i < count; i++) {
      const obstacle = near[i] as Obstacle;
      near[i] = undefined;
      if (!isParted || ignored?.has(obstacle)) continue;
      for (const { outline, cells } of obstacle.grownBy(ground, shape)) {
        if (cells === null || isAnyFlooded(cells)) isParted &&= this.#partFrom(outline, x0, y0, x1, y1);
      }
    }
    return isParted;
  }

  /** Keeps the half-plane that parts the outline from the line with the most room, unless the room is ample. */
  #partFrom({ points }: Convex, x0: number, y0: number, x1: number, y1: number): boolean {
    let leftmost = (x1 - x0) * (points[1] - y0) - (y1 - y0) * (points[0] - x0);
    let rightmost = leftmost;
    for (let at = 2; at < points.length; at += 2) {
      const side = (x1 - x0) * (points[at + 1] - y0) - (y1 - y0) * (points[at] - x0);
      leftmost = Math.max(leftmost, side);
      rightmost = Math.min(rightmost, side);
    }
    // Rooms are summed over both ends, and scaled by |a| + |b|.
    const gap = Math.max(rightmost, -leftmost);
    let bestA = rightmost >= 0 ? y1 - y0 : y0 - y1;
    let bestB = rightmost >= 0 ? x0 - x1 : x1 - x0;
    let bestC = bestA * x0 + bestB * y0 - gap;
    let bestScale = Math.abs(bestA) + Math.abs(bestB);
    let bestRoom = 2 * gap;
    if (gap >= MARGIN * bestScale) return true;

    for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
      const a = points[at + 1] - points[last + 1];
      const b = points[last] - points[at];
      const c = a * points[at] + b * points[at + 1];
      const room0 = a * x0 + b * y0 - c;
      const room1 = a * x1 + b * y1 - c;
      if (room0 < 0 || room1 < 0) continue;
      const scale = Math.abs(a) + Math.abs(b);
      if (Math.min(room0, room1) >= MARGIN * scale) return true;
      if ((room0 + room1) * bestScale <= bestRoom * scale) continue;
      bestA = a;
      bestB = b;
      bestC = c;
      bestScale = scale;
      bestRoom = room0 + room1;
    }
    if (bestRoom >= 0) this.#keep(bestA, bestB, bestC);
    return bestRoom >= 0;
  }

  #keep(a: number, b: number, c: number): void {
    const planes = this.#planes;
    let at = 0;
    while (at < this.#length && (planes[at] !== a || planes[at + 1] !== b)) at += 3;
    if (at < this.#length) planes[at + 2] = Math.max(planes[at + 2], c);
    else {
      planes[this.#length++] = a;
      planes[this.#length++] = b;
      planes[this.#length++] = c;
    }
  }
}

/** Whether the padded shape, moving from (0, 0) to (dx, dy), stays on one side of the line through (ax, ay) along (ex, ey). */
function liesBeyond(points: Int32Array, ex: number, ey: number, ax: number, ay: number, dx: number, dy: number) {
  const depth0 = ey * ax - ex * ay;
  const depth1 = depth0 + ex * dy - ey * dx;
  if (depth0 <= 0 || depth1 <= 0) return false;
  const depth = Math.min(depth0, depth1);
  for (let at = 0; at < points.length; at += 2) if (depth + ex * points[at + 1] - ey * points[at] <= 0) return false;
  return true;
}

function isAnyFlooded(cells: ReadonlySet<number>): boolean {
  for (let i = 0; i < flood.count; i++) if (cells.has(flood.cells[i])) return true;
  return false;
}

function paddedShape(shape: Convex): Convex {
  let padded = paddedShapes.get(shape);
  if (padded === undefined) {
    const sums: number[] = [];
    for (let at = 0; at < shape.points.length; at += 2) {
      const [x, y] = shape.points.subarray(at);
      sums.push(x - MARGIN, y - MARGIN, x + MARGIN, y - MARGIN, x + MARGIN, y + MARGIN, x - MARGIN, y + MARGIN);
    }
    padded = new Convex(sums);
    paddedShapes.set(shape, padded);
  }
  return padded;
}
