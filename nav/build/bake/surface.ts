// The lattice as triangles that can be edited. Side 3f + i of face f runs from its corner i to the next, as in `Faces`.
import { type Faces, WALL } from "../../ground/ground.ts";
import { clamp, roundDiv } from "../../math/integer.ts";
import { MAX_COORDINATE } from "../../math/units.ts";
import type { Lattice } from "./lattice.ts";
import * as outline from "./outline.ts";
import { HEIGHT_PARTS, rise } from "./slopes.ts";
import { NONE, type Vertices } from "./vertices.ts";

const { EDGE_STRIDE, EDGE_X, EDGE_Y, EDGE_TWIN, EDGE_FLAGS } = outline;
const { PATCH_HEIGHT, PATCH_GRADIENT_X, PATCH_GRADIENT_Y, PATCH_SECTION, PATCH_SURFACE } = outline;
const { BORDER } = outline;

export class Surface {
  readonly x: Int32Array;
  readonly y: Int32Array;
  /** A side that starts at each vertex, or NONE for a vertex that is not in the surface. */
  readonly sideAt: Int32Array;
  /** In parts. */
  readonly wedgeHeight: Int32Array;
  /** The vertex and the wedge at the start of each side. The vertex is NONE in a face that has gone. */
  readonly vertexOf: Int32Array;
  readonly wedgeOf: Int32Array;
  readonly twins: Int32Array;
  readonly isBorder: Uint8Array;
  /** A bound, in parts, on how far edits have moved each face up or down. It is kept at each of the face's sides. */
  readonly drift: Int32Array;
  readonly #lattice: Lattice;
  readonly #vertices: Vertices;
  /** The least corner of each patch, at the place of its record. */
  readonly #patchCorners: Int32Array;
  #sideCount = 0;

  constructor(lattice: Lattice, vertices: Vertices) {
    const { edges, patches, edgeCount, next, patchOf, isDropped } = lattice;
    const { count, ofEdge, arriving, isBend, isKept } = vertices;
    this.#lattice = lattice;
    this.#vertices = vertices;
    this.#patchCorners = new Int32Array(patches.length);
    let sides = 0;
    for (let edge = 0; edge < edgeCount; edge++) {
      if (isDropped[edge]) continue;
      if (isBend[ofEdge[edge]] || isKept[ofEdge[edge]]) sides += 3;
      if (next[edge] > edge) continue;
      sides -= 6;
      this.#patchCorners[patchOf[edge]] = edges[edge * EDGE_STRIDE + EDGE_X];
      this.#patchCorners[patchOf[edge] + 1] = edges[edge * EDGE_STRIDE + EDGE_Y];
    }
    this.x = new Int32Array(count);
    this.y = new Int32Array(count);
    for (let vertex = 0; vertex < count; vertex++) {
      this.x[vertex] = edges[arriving[vertex] * EDGE_STRIDE + EDGE_X];
      this.y[vertex] = edges[arriving[vertex] * EDGE_STRIDE + EDGE_Y];
    }
    this.sideAt = new Int32Array(count).fill(NONE);
    this.wedgeHeight = new Int32Array(vertices.wedgeCount);
    this.vertexOf = new Int32Array(sides);
    this.wedgeOf = new Int32Array(sides);
    this.twins = new Int32Array(sides).fill(WALL);
    this.isBorder = new Uint8Array(sides);
    this.drift = new Int32Array(sides);
    this.#triangulate();
  }

  /** The height in parts that a wedge would have if its vertex stood at x, y. */
  heightOfWedge(wedge: number, x: number, y: number): number {
    const { patches } = this.#lattice;
    const patch = this.#vertices.wedgePatch[wedge];
    const dx = x - this.#patchCorners[patch];
    const dy = y - this.#patchCorners[patch + 1];
    return (
      patches[patch + PATCH_HEIGHT] + rise(patches[patch + PATCH_GRADIENT_X], patches[patch + PATCH_GRADIENT_Y], dx, dy)
    );
  }

  /** Where a vertex stood on the lattice. */
  homeOf(vertex: number): [number, number] {
    const at = this.#vertices.arriving[vertex] * EDGE_STRIDE;
    return [this.#lattice.edges[at + EDGE_X], this.#lattice.edges[at + EDGE_Y]];
  }

  sectionOf(side: number): number {
    return this.#lattice.patches[this.#vertices.wedgePatch[this.wedgeOf[side]] + PATCH_SECTION];
  }

  /** Whether a side is a wall or a border, and so may not be flipped away. */
  isFixed(side: number): boolean {
    return this.twins[side] === WALL || this.isBorder[side] === 1;
  }

  link(side: number, twin: number, isBorder: number): void {
    this.twins[side] = twin;
    this.isBorder[side] = isBorder;
    if (twin === WALL) return;
    this.twins[twin] = side;
    this.isBorder[twin] = isBorder;
  }

  setCorner(side: number, vertex: number, wedge: number): void {
    this.vertexOf[side] = vertex;
    this.wedgeOf[side] = wedge;
    this.sideAt[vertex] = side;
  }

  /** Zips each patch together from its least corner to its greatest, between the two ways round it. */
  #triangulate(): void {
    const { edges, edgeCount, next, isDropped } = this.#lattice;
    const { ofEdge, wedgeOfEdge, isBend, isKept } = this.#vertices;
    const sideEndingWith = new Int32Array(edgeCount).fill(NONE);
    // The edges that end at the patch's vertices. The last, and so also the first, is its least corner.
    const ring = [0];
    const reach = (at: number): number => this.x[ofEdge[ring[at]]] + this.y[ofEdge[ring[at]]];
    const addFace = (a: number, b: number, c: number): number => {
      const face = this.#sideCount;
      this.setCorner(face, ofEdge[ring[a]], wedgeOfEdge[ring[a]]);
      this.setCorner(face + 1, ofEdge[ring[b]], wedgeOfEdge[ring[b]]);
      this.setCorner(face + 2, ofEdge[ring[c]], wedgeOfEdge[ring[c]]);
      this.#sideCount += 3;
      return face;
    };
    const linkOutward = (side: number, from: number): void => {
      const at = next[ring[from]] * EDGE_STRIDE;
      const across = edges[at + EDGE_TWIN];
      sideEndingWith[ring[from + 1]] = side;
      if (across === WALL || sideEndingWith[across] === NONE) return;
      this.link(side, sideEndingWith[across], edges[at + EDGE_FLAGS] & BORDER ? 1 : 0);
    };
    for (let edge = 0, end = 0; edge < edgeCount; edge++) {
      if (isDropped[edge]) continue;
      const vertex = ofEdge[edge];
      if (!isBend[vertex] && !isKept[vertex]) continue;
      ring[++end] = edge;
      this.wedgeHeight[wedgeOfEdge[edge]] = this.heightOfWedge(wedgeOfEdge[edge], this.x[vertex], this.y[vertex]);
      if (next[edge] > edge) continue;
      ring[0] = edge;
      let right = 1;
      let left = end - 1;
      let face = addFace(0, right, left);
      linkOutward(face, 0);
      linkOutward(face + 2, left);
      for (let open = face + 1; left - right > 1; ) {
        const goesRight = reach(right + 1) <= reach(left - 1);
        face = addFace(left, right, goesRight ? right + 1 : left - 1);
        this.link(face, open, 0);
        if (goesRight) linkOutward(face + 1, right++);
        else linkOutward(face + 2, --left);
        open = goesRight ? face + 2 : face + 1;
        if (left - right === 1) linkOutward(open, right);
      }
      end = 0;
    }
  }

  /** The faces that are left, or null if there are none. */
  toFaces(): Faces | null {
    const { vertexOf, wedgeOf } = this;
    const renumbered = new Int32Array(vertexOf.length);
    let count = 0;
    for (let face = 0; face < vertexOf.length; face += 3) if (vertexOf[face] !== NONE) renumbered[face] = count++;
    if (count === 0) return null;
    const corners = new Int32Array(9 * count);
    const twins = new Int32Array(3 * count);
    const sections = new Int32Array(count);
    const surfaces = new Int32Array(count);
    for (let face = 0; face < vertexOf.length; face += 3) {
      if (vertexOf[face] === NONE) continue;
      const number = renumbered[face];
      sections[number] = this.sectionOf(face);
      surfaces[number] = this.#lattice.patches[this.#vertices.wedgePatch[wedgeOf[face]] + PATCH_SURFACE];
      for (let i = 0, at = 9 * number; i < 3; i++, at += 3) {
        const twin = this.twins[face + i];
        const z = roundDiv(this.wedgeHeight[wedgeOf[face + i]], HEIGHT_PARTS);
        twins[3 * number + i] = twin === WALL ? WALL : 3 * renumbered[twin - (twin % 3)] + (twin % 3);
        corners[at] = this.x[vertexOf[face + i]];
        corners[at + 1] = this.y[vertexOf[face + i]];
        corners[at + 2] = clamp(z, -MAX_COORDINATE, MAX_COORDINATE);
      }
    }
    return { corners, twins, sections, surfaces };
  }
}
