// Between two edges that bound the inside, what a sweep has passed but not yet triangulated ends in a front: a line of
// vertices from the foot of the left edge to the foot of the right one. Each new vertex cuts off what it can see.
//
//     │      top      │
//     │      ╱ ╲      │      A front is named by a number of the caller's choice.
//     │  __─    ─__   │      It is a linked list of nodes, since a vertex can be in several fronts.
//    left           right
import { turnSign } from "./triangulation.ts";

const NO_NODE = -1;

export class SweepFronts {
  readonly #points: Int32Array;
  readonly #vertex: Int32Array;
  readonly #leftOf: Int32Array;
  readonly #rightOf: Int32Array;
  #nodeCount = 0;
  readonly #leftEnd: Int32Array;
  readonly #rightEnd: Int32Array;
  readonly #top: Int32Array;
  readonly #origins: Int32Array;
  #sideCount = 0;

  constructor(points: Int32Array, frontCount: number) {
    const vertexCount = points.length >> 1;
    this.#points = points;
    this.#vertex = new Int32Array(3 * vertexCount);
    this.#leftOf = new Int32Array(3 * vertexCount);
    this.#rightOf = new Int32Array(3 * vertexCount);
    this.#leftEnd = new Int32Array(frontCount);
    this.#rightEnd = new Int32Array(frontCount);
    this.#top = new Int32Array(frontCount);
    this.#origins = new Int32Array(6 * vertexCount);
  }

  /** The vertices of the triangles cut off so far. */
  triangles(): Int32Array {
    return this.#origins.slice(0, this.#sideCount);
  }

  open(front: number, vertex: number): void {
    this.#leftEnd[front] = this.#rightEnd[front] = this.#top[front] = this.#newNode(vertex, NO_NODE, NO_NODE);
  }

  extendLeft(front: number, vertex: number): void {
    let node = this.#leftEnd[front];
    while (
      this.#rightOf[node] !== NO_NODE &&
      this.#cut(vertex, this.#vertex[node], this.#vertex[this.#rightOf[node]])
    ) {
      node = this.#rightOf[node];
    }
    this.#leftEnd[front] = this.#top[front] = this.#leftOf[node] = this.#newNode(vertex, NO_NODE, node);
  }

  extendRight(front: number, vertex: number): void {
    let node = this.#rightEnd[front];
    while (this.#leftOf[node] !== NO_NODE && this.#cut(this.#vertex[this.#leftOf[node]], this.#vertex[node], vertex)) {
      node = this.#leftOf[node];
    }
    this.#rightEnd[front] = this.#top[front] = this.#rightOf[node] = this.#newNode(vertex, node, NO_NODE);
  }

  /** Parts `front` at a vertex that lies above it. The right-hand part becomes `rightFront`. */
  split(front: number, rightFront: number, vertex: number): void {
    const top = this.#top[front];
    const beyond = this.#rightOf[top];
    const copy = this.#newNode(this.#vertex[top], NO_NODE, beyond);
    if (beyond !== NO_NODE) this.#leftOf[beyond] = copy;
    this.#leftEnd[rightFront] = copy;
    this.#rightEnd[rightFront] = beyond === NO_NODE ? copy : this.#rightEnd[front];
    this.#rightEnd[front] = top;
    this.extendRight(front, vertex);
    this.extendLeft(rightFront, vertex);
  }

  /** Joins `rightFront` on to `front` at the vertex where the gap between them closes. */
  merge(front: number, rightFront: number, vertex: number): void {
    this.extendRight(front, vertex);
    this.extendLeft(rightFront, vertex);
    const beyond = this.#rightOf[this.#leftEnd[rightFront]];
    this.#rightOf[this.#top[front]] = beyond;
    this.#leftOf[beyond] = this.#top[front];
    this.#rightEnd[front] = this.#rightEnd[rightFront];
  }

  #newNode(vertex: number, left: number, right: number): number {
    const node = this.#nodeCount++;
    this.#vertex[node] = vertex;
    this.#leftOf[node] = left;
    this.#rightOf[node] = right;
    return node;
  }

  #cut(a: number, b: number, c: number): boolean {
    if (turnSign(this.#points, a, b, c) <= 0) return false;
    this.#origins[this.#sideCount++] = a;
    this.#origins[this.#sideCount++] = b;
    this.#origins[this.#sideCount++] = c;
    return true;
  }
}
