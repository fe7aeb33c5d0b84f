// The points at which the lattice's edges end. A vertex is one fan of patches, so two floors that pass through one
// point have a vertex each. Walls and borders cut a fan into wedges, and a wedge has one height at the vertex.
import { WALL } from "../../ground/ground.ts";
import type { Lattice } from "./lattice.ts";
import * as outline from "./outline.ts";

const { EDGE_STRIDE, EDGE_TWIN, EDGE_FLAGS, EDGE_X, EDGE_Y } = outline;
const { PATCH_AREA } = outline;
const { BORDER, DIRECTION } = outline;

export const NONE = -1;

export class Vertices {
  count = 0;
  wedgeCount = 0;
  /** The vertex and the wedge at the end of each edge. */
  readonly ofEdge: Int32Array;
  readonly wedgeOfEdge: Int32Array;
  /** An edge that ends at each vertex: the wall, if there is one, or else a border, if there is one. */
  readonly arriving: Int32Array;
  /** The wall that leaves each vertex, or NONE. */
  readonly leaving: Int32Array;
  readonly borderCount: Uint8Array;
  /** 0 where the vertex only divides straight lines, and so need not be part of any triangle. */
  readonly isBend: Uint8Array;
  /** 1 where an edge at the vertex leaves its tile, in a partial frame. */
  readonly isOnSeam: Uint8Array;
  /** The largest patch in each wedge. Its plane gives the height, so a ramp never tilts the hall at its foot. */
  readonly wedgePatch: Int32Array;
  /** The plan: where each vertex should go, and whether the wall or border through it needs it. */
  readonly targetX: Int32Array;
  readonly targetY: Int32Array;
  readonly isKept: Uint8Array;

  constructor(lattice: Lattice) {
    const { edges, edgeCount, isDropped } = lattice;
    this.ofEdge = new Int32Array(edgeCount).fill(NONE);
    this.wedgeOfEdge = new Int32Array(edgeCount);
    this.arriving = new Int32Array(edgeCount);
    this.leaving = new Int32Array(edgeCount);
    this.borderCount = new Uint8Array(edgeCount);
    this.isBend = new Uint8Array(edgeCount);
    this.isOnSeam = new Uint8Array(edgeCount);
    this.wedgePatch = new Int32Array(edgeCount);
    this.targetX = new Int32Array(edgeCount);
    this.targetY = new Int32Array(edgeCount);
    this.isKept = new Uint8Array(edgeCount);
    // A fan is walked from where a wedge starts: walls first, then borders, then the rest.
    for (let pass = 0; pass < 3; pass++) {
      for (let edge = 0, at = 0; edge < edgeCount; edge++, at += EDGE_STRIDE) {
        if (this.ofEdge[edge] !== NONE || isDropped[edge]) continue;
        const isStart = pass === 0 ? edges[at + EDGE_TWIN] === WALL : pass === 2 || edges[at + EDGE_FLAGS] & BORDER;
        if (isStart) this.#walkFan(lattice, edge);
      }
    }
  }

  #walkFan({ edges, patches, next, patchOf, leavesTile }: Lattice, first: number): void {
    const vertex = this.count++;
    this.arriving[vertex] = first;
    this.leaving[vertex] = NONE;
    this.targetX[vertex] = edges[first * EDGE_STRIDE + EDGE_X];
    this.targetY[vertex] = edges[first * EDGE_STRIDE + EDGE_Y];
    let wedge = NONE;
    let edge = first;
    do {
      const patch = patchOf[edge];
      if (wedge === NONE) {
        wedge = this.wedgeCount++;
        this.wedgePatch[wedge] = patch;
      } else if (patches[patch + PATCH_AREA] > patches[this.wedgePatch[wedge] + PATCH_AREA]) {
        this.wedgePatch[wedge] = patch;
      }
      this.ofEdge[edge] = vertex;
      this.wedgeOfEdge[edge] = wedge;
      const onward = next[edge];
      const flags = edges[onward * EDGE_STRIDE + EDGE_FLAGS];
      const twin = edges[onward * EDGE_STRIDE + EDGE_TWIN];
      const changes = (flags ^ edges[edge * EDGE_STRIDE + EDGE_FLAGS]) & (DIRECTION | BORDER);
      if (changes !== 0 || (twin === WALL) !== (edges[edge * EDGE_STRIDE + EDGE_TWIN] === WALL))
        this.isBend[vertex] = 1;
      this.isOnSeam[vertex] |= leavesTile[edge] | leavesTile[onward];
      if (twin === WALL) {
        this.leaving[vertex] = onward;
        return;
      }
      if (flags & BORDER) {
        this.borderCount[vertex]++;
        wedge = NONE;
      }
      edge = twin;
    } while (edge !== first);
  }

  /** Whether more than one wall or border meets here, or a border ends. Such a vertex can move, but never go. */
  isJunction(vertex: number): boolean {
    const borders = this.borderCount[vertex];
    return borders !== 0 && (borders !== 2 || this.leaving[vertex] !== NONE);
  }
}
