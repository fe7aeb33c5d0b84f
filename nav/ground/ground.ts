// Ground has two layers over one surface, which may pass over itself.
//
// Faces are the triangles that a builder made. They carry heights, sections and surface types, in any detail.
// Cells are what collision and search walk through: few, flat, strictly convex polygons whose every vertex lies on
// a wall. A line that is free for some shape therefore never passes through a vertex of a cell.
//
//      c ◄──── 1 ──── b        Edges run anticlockwise, so their cell is on their left.
//      │              ▲        Edge e starts at (edgeX[e], edgeY[e]) and ends where edgeNext[e] starts.
//      2     cell     0 │ twin The twin is the same edge seen from the next cell; a wall has none.
//      ▼              │ ▼
//      d ───── 3 ───► a
import type { Bounds } from "../math/units.ts";
import type { BoxGrid } from "./box-grid.ts";

/** In place of a twin: there is no ground across this edge. */
export const WALL = -1;

/** In place of a cell: the point is not on the ground, or cannot be reached. */
export const NO_CELL = -1;

/** A point on the ground. The cell picks the floor; of several cells that meet at the point, the lowest is canonical. */
export interface Position {
  readonly x: number;
  readonly y: number;
  readonly cell: number;
}

/** Anticlockwise triangles, each with some area seen from above. Side 3f + i of face f runs from its corner i to the next. */
export interface Faces {
  /** x, y, z of each corner: nine numbers a face. Neighbours agree on x and y; where z differs there is a step. */
  readonly corners: Int32Array;
  /** For each side, the side across it, or WALL. */
  readonly twins: Int32Array;
  readonly sections: Int32Array;
  readonly surfaces: Int32Array;
}

export interface Cells {
  readonly cellCount: number;
  /** Cell c owns the edges from firstEdge[c] up to firstEdge[c + 1], in order. */
  readonly firstEdge: Int32Array;
  readonly edgeX: Int32Array;
  readonly edgeY: Int32Array;
  readonly edgeNext: Int32Array;
  readonly edgeTwin: Int32Array;
  readonly edgeCell: Int32Array;
  /** For each cell, one face that shares some area with it. This ties the two layers together. */
  readonly cellFace: Int32Array;
}

/** The faces that share some area with one cell. */
export interface CellCover {
  /** Ascending. */
  readonly faces: Int32Array;
  /** The one height of all these faces, if they have one. */
  readonly level: number | null;
  /** Over `faces`, once there has been a search among many. */
  grid: BoxGrid | null;
}

/** Filled in on first use. No result depends on what is here. */
export interface GroundCaches {
  cellGrid: BoxGrid | null;
  covers: (CellCover | undefined)[] | null;
  faceCells: { readonly first: Int32Array; readonly cells: Int32Array } | null;
  /** All 0 between calls. */
  faceMarks: Uint8Array | null;
  relief: "level" | "smooth" | "stepped" | null;
}

/** Immutable once built, but for its caches. */
export interface Ground extends Cells {
  readonly bounds: Bounds;
  readonly faces: Faces;
  readonly caches: GroundCaches;
}

/** The edge that ends where `edge` starts. */
export function previousEdge({ firstEdge, edgeCell }: Cells, edge: number): number {
  const cell = edgeCell[edge];
  return edge === firstEdge[cell] ? firstEdge[cell + 1] - 1 : edge - 1;
}
