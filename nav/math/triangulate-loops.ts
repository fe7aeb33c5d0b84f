// One sweep checks that loops neither touch nor cross (Shamos and Hoey), finds how they nest, and triangulates what
// lies inside an odd number of them. It is exact for any 32-bit coordinates and takes n log n time.
//
// The sweep line holds chains: stretches of a loop that only rise. Two chains begin at each lowest point of a loop and
// two end at each highest. "Up" is a slanted direction, since rows of points level with the line make long fans of
// slivers that are slow to flip away, and real maps are full of rows along the axes and diagonals.
import { flipToDelaunay } from "./delaunay-flips.ts";
import { LIST_END, SkipList } from "./skip-list.ts";
import { sortedOrder } from "./sorted-order.ts";
import { SweepFronts } from "./sweep-fronts.ts";
import { pairSides, type Triangulation, turnSign } from "./triangulation.ts";

const UP_X = 8;
const UP_Y = 13;

/** Closed loops in one array. An edge is named by the vertex that it leaves. */
export interface Loops {
  /** x, y of each vertex. */
  readonly points: Int32Array;
  /** For each vertex, the next one in its loop, in either winding. */
  readonly next: Int32Array;
}

/** Told of two edges that touch or cross. It must throw. */
export type ContactHandler = (edge: number, otherEdge: number) => never;

/** Packs polygons, in order, into one set of loops. */
export function packLoops(polygons: readonly ArrayLike<number>[]): Loops {
  const points = new Int32Array(polygons.reduce((sum, polygon) => sum + polygon.length, 0));
  const next = new Int32Array(points.length >> 1);
  let first = 0;
  for (const polygon of polygons) {
    const count = polygon.length >> 1;
    points.set(polygon, 2 * first);
    for (let i = 0; i < count; i++) next[first + i] = first + ((i + 1) % count);
    first += count;
  }
  return { points, next };
}

/**
 * The constrained Delaunay triangulation of what lies inside an odd number of loops, on the loops' own vertices.
 * With no `onContact` the loops are trusted, and two convex corners may share a point; they are not joined there.
 */
export function triangulateLoops(loops: Loops, onContact?: ContactHandler): Triangulation {
  const origins = new Sweep(loops, onContact).run();
  const triangulation = { points: loops.points, origins, twins: pairSides(origins) };
  flipToDelaunay(triangulation);
  return triangulation;
}

/** Whether the segments a-b and c-d have a point in common. */
export function segmentsMeet(points: ArrayLike<number>, a: number, b: number, c: number, d: number): boolean {
  for (let axis = 0; axis < 2; axis++) {
    const atA = points[2 * a + axis];
    const atB = points[2 * b + axis];
    const atC = points[2 * c + axis];
    const atD = points[2 * d + axis];
    if (Math.max(atA, atB) < Math.min(atC, atD) || Math.max(atC, atD) < Math.min(atA, atB)) return false;
  }
  return (
    turnSign(points, a, b, c) * turnSign(points, a, b, d) <= 0 &&
    turnSign(points, c, d, a) * turnSign(points, c, d, b) <= 0
  );
}

class Sweep {
  readonly #points: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  readonly #onContact: ContactHandler | undefined;
  readonly #line: SkipList;
  /** Each front is named by the chain on its left. */
  readonly #fronts: SweepFronts;
  /** The ends of the edge at which each chain now crosses the line. */
  readonly #foot: Int32Array;
  readonly #head: Int32Array;
  readonly #hasInsideOnRight: Uint8Array;
  /** For each edge that the line has reached, its chain. */
  readonly #chainOfEdge: Int32Array;
  #chainCount = 0;

  constructor({ points, next }: Loops, onContact: ContactHandler | undefined) {
    const count = next.length;
    this.#points = points;
    this.#next = next;
    this.#previous = new Int32Array(count);
    for (let vertex = 0; vertex < count; vertex++) this.#previous[next[vertex]] = vertex;
    this.#onContact = onContact;
    this.#line = new SkipList(count);
    this.#fronts = new SweepFronts(points, count + 1);
    this.#foot = new Int32Array(count + 1);
    this.#head = new Int32Array(count + 1);
    this.#hasInsideOnRight = new Uint8Array(count + 1);
    this.#chainOfEdge = new Int32Array(count);
  }

  run(): Int32Array {
    const order = this.#verticesUpwards();
    if (this.#onContact) this.#checkVertices(order, this.#onContact);
    for (let i = 0; i < order.length; i++) {
      const vertex = order[i];
      const arriving = this.#chainOfEdge[this.#previous[vertex]];
      const leaving = this.#chainOfEdge[vertex];
      if (arriving === LIST_END && leaving === LIST_END) this.#beginChains(vertex);
      else if (leaving === LIST_END) this.#continueChain(arriving, vertex, this.#next[vertex]);
      else if (arriving === LIST_END) this.#continueChain(leaving, vertex, this.#previous[vertex]);
      else if (this.#line.after(arriving) === leaving) this.#endChains(arriving, leaving, vertex);
      else this.#endChains(leaving, arriving, vertex);
    }
    return this.#fronts.triangles();
  }

  /** Ties go by x. Of two vertices at one point, the one with lower neighbours comes first. */
  #verticesUpwards(): Int32Array {
    const points = this.#points;
    const heights = new Float64Array(this.#next.length);
    const ties = new Float64Array(heights.length);
    for (let v = 0; v < heights.length; v++) heights[v] = UP_X * points[2 * v] + UP_Y * points[2 * v + 1];
    for (let v = 0; v < heights.length; v++) {
      const isLowest = heights[this.#next[v]] >= heights[v] && heights[this.#previous[v]] >= heights[v];
      ties[v] = 2 * points[2 * v] + (isLowest ? 1 : 0);
    }
    return sortedOrder(heights, sortedOrder(ties));
  }

  /** Finds the contacts that comparing neighbours on the line would miss: shared points, and edges that fold back. */
  #checkVertices(order: Int32Array, onContact: ContactHandler): void {
    const points = this.#points;
    for (let i = 0; i < order.length; i++) {
      const v = order[i];
      const x = points[2 * v];
      const y = points[2 * v + 1];
      if (i > 0 && points[2 * order[i - 1]] === x && points[2 * order[i - 1] + 1] === y) onContact(order[i - 1], v);
      const a = this.#previous[v];
      const b = this.#next[v];
      if (turnSign(points, a, v, b) !== 0) continue;
      if ((points[2 * a] - x) * (points[2 * b] - x) + (points[2 * a + 1] - y) * (points[2 * b + 1] - y) > 0) {
        onContact(a, v);
      }
    }
  }

  #beginChains(vertex: number): void {
    const points = this.#points;
    const outer = this.#line.findLast((chain) => {
      const foot = this.#foot[chain];
      const head = this.#head[chain];
      return (turnSign(points, foot, head, vertex) || turnSign(points, foot, head, this.#next[vertex])) < 0;
    });
    const left = ++this.#chainCount;
    const right = ++this.#chainCount;
    const nextIsLeft = turnSign(points, vertex, this.#previous[vertex], this.#next[vertex]) > 0;
    this.#setEdge(nextIsLeft ? left : right, vertex, this.#next[vertex]);
    this.#setEdge(nextIsLeft ? right : left, vertex, this.#previous[vertex]);
    this.#line.insertAfter(outer, left);
    this.#line.insertAfter(left, right);
    this.#checkPair(outer, left);
    this.#checkPair(right, this.#line.after(right));
    if (this.#hasInsideOnRight[outer] === 1) {
      this.#hasInsideOnRight[right] = 1;
      this.#fronts.split(outer, right, vertex);
    } else {
      this.#hasInsideOnRight[left] = 1;
      this.#fronts.open(left, vertex);
    }
  }

  #continueChain(chain: number, vertex: number, head: number): void {
    const before = this.#line.before(chain);
    this.#setEdge(chain, vertex, head);
    this.#checkPair(before, chain);
    this.#checkPair(chain, this.#line.after(chain));
    if (this.#hasInsideOnRight[chain] === 1) this.#fronts.extendLeft(chain, vertex);
    else this.#fronts.extendRight(before, vertex);
  }

  #endChains(left: number, right: number, vertex: number): void {
    const outer = this.#line.before(left);
    this.#line.remove(left);
    this.#line.remove(right);
    this.#checkPair(outer, this.#line.after(outer));
    if (this.#hasInsideOnRight[left] === 1) this.#fronts.extendLeft(left, vertex);
    else this.#fronts.merge(outer, right, vertex);
  }

  #setEdge(chain: number, foot: number, head: number): void {
    this.#foot[chain] = foot;
    this.#head[chain] = head;
    this.#chainOfEdge[this.#edgeOf(chain)] = chain;
  }

  #edgeOf(chain: number): number {
    return this.#next[this.#foot[chain]] === this.#head[chain] ? this.#foot[chain] : this.#head[chain];
  }

  #checkPair(left: number, right: number): void {
    if (!this.#onContact || left === LIST_END || right === LIST_END) return;
    const one = this.#edgeOf(left);
    const other = this.#edgeOf(right);
    const next = this.#next;
    if (next[one] === other || next[other] === one) return;
    if (segmentsMeet(this.#points, one, next[one], other, next[other])) this.#onContact(one, other);
  }
}
