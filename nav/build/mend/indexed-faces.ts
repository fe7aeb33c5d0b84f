import { floorDiv } from "../../math/integer.ts";
import { PairTable } from "../../math/pair-table.ts";
import { turn } from "../../math/polygon.ts";
import { nextSide } from "../../math/triangulation.ts";
import { roundingError, type Tolerances, verticalThickness } from "./draft.ts";
import type { MendReport } from "./report.ts";

/** Triangles over shared vertices, before they are joined. */
export interface IndexedFaces {
  /** x, y, z of each vertex. */
  readonly vertices: Int32Array;
  /** For each side, the vertex that it starts at. */
  readonly origins: Int32Array;
  /** For each face, the caller's number for it. */
  readonly sources: Int32Array;
  /** For each side, the next of the ring of sides between the same two vertices, in either direction. */
  readonly sameEdge: Int32Array;
}

/** Twice the area of a face as seen from above: negative if it is wound clockwise. */
export function signedArea({ vertices, origins }: Pick<IndexedFaces, "vertices" | "origins">, face: number): number {
  const a = 3 * origins[3 * face];
  const b = 3 * origins[3 * face + 1];
  const c = 3 * origins[3 * face + 2];
  return turn(vertices[a], vertices[a + 1], vertices[b], vertices[b + 1], vertices[c], vertices[c + 1]);
}

/** Makes one vertex of all those at one point, and leaves out the faces that are then empty, vertical or doubled. */
export function indexFaces(
  soup: Omit<IndexedFaces, "sameEdge">,
  tolerances: Tolerances,
  report: MendReport,
): IndexedFaces {
  const { vertices } = soup;
  const firstAtPoint = firstVertexAtEachPoint(vertices);
  const origins = new Int32Array(soup.origins.length);
  const sources = new Int32Array(soup.sources.length);
  const sameEdge = new Int32Array(origins.length);
  const edges = new PairTable(origins.length >> 1);
  const triangles = new PairTable(sources.length);
  let count = 0;
  for (let face = 0; face < soup.sources.length; face++) {
    const first = 3 * count;
    for (let i = 0; i < 3; i++) origins[first + i] = firstAtPoint[soup.origins[3 * face + i]];
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    if (a === b || b === c || c === a) {
      report.note("empty-faces", vertices, a, soup.sources[face]);
      continue;
    }
    if (signedArea(soup, face) === 0) {
      const corners = Int32Array.from(
        [a, b, c].flatMap((vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)]),
      );
      if (verticalThickness(corners, 0) > roundingError(tolerances)) {
        report.note("vertical-faces", vertices, a, soup.sources[face]);
        continue;
      }
    }
    // A triangle is known by its greatest vertex and the first side ever seen between the other two.
    const greatest = Math.max(a, b, c);
    const least = Math.min(a, b, c);
    const base = edges.putIfAbsent(
      least,
      a + b + c - least - greatest,
      first + (greatest === c ? 0 : greatest === a ? 1 : 2),
    );
    const original = triangles.putIfAbsent(base, greatest, count);
    if (original !== count) {
      report.note("doubled-faces", vertices, a, soup.sources[face], sources[original]);
      continue;
    }
    for (let side = first; side < first + 3; side++) {
      const to = origins[nextSide(side)];
      const head = edges.putIfAbsent(Math.min(origins[side], to), Math.max(origins[side], to), side);
      sameEdge[side] = sameEdge[head];
      sameEdge[head] = side;
    }
    sources[count++] = soup.sources[face];
  }
  const sides = 3 * count;
  return {
    vertices,
    origins: origins.subarray(0, sides),
    sources: sources.subarray(0, count),
    sameEdge: sameEdge.subarray(0, sides),
  };
}

function firstVertexAtEachPoint(vertices: Int32Array): Int32Array {
  const first = new Int32Array(floorDiv(vertices.length, 3));
  const columns = new PairTable(first.length);
  const others = new PairTable(0);
  for (let vertex = 0; vertex < first.length; vertex++) {
    const z = vertices[3 * vertex + 2];
    const column = columns.putIfAbsent(vertices[3 * vertex], vertices[3 * vertex + 1], vertex);
    first[vertex] = vertices[3 * column + 2] === z ? column : others.putIfAbsent(column, z, vertex);
  }
  return first;
}
