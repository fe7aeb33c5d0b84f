// Only vertices on open edges are welded, the nearest pairs first, and never two of one knot: a group that edges shorter
// than the weld tie together already. So a tolerance closes cracks but does not crush fine detail.
// Vertices that are a step apart are brought into line and keep their heights.

import { DisjointSets } from "../../math/disjoint-sets.ts";
import { floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { ABSENT, PairTable } from "../../math/pair-table.ts";
import { mix32 } from "../../math/random.ts";
import { sortedOrder } from "../../math/sorted-order.ts";
import { nextSide, triangleOf } from "../../math/triangulation.ts";
import type { Tolerances } from "./draft.ts";
import { type IndexedFaces, signedArea } from "./indexed-faces.ts";
import type { MendReport } from "./report.ts";

// A weld that puts more vertices than this within reach of each other is no tolerance, and would take quadratic time.
const COMPARISONS_FOR_ANY_SIZE = 1_000_000;
const COMPARISONS_PER_VERTEX = 100;

/** Vertices that will become one, seen from above. */
interface Cluster {
  readonly members: number[];
  readonly knots: Set<number>;
  /** minX, minY, maxX, maxY. */
  readonly box: number[];
}

/** Moves vertices in place, none by more than twice the weld. Returns whether any moved. */
export function weldVertices(faces: IndexedFaces, tolerances: Tolerances, report: MendReport): boolean {
  const { vertices } = faces;
  const open = openVertices(faces);
  const knots = findKnots(faces, tolerances.weld);
  const pairs = nearPairs(vertices, [...open.keys()], tolerances);
  const clusters = new Map<number, Cluster>();
  for (const vertex of new Set(pairs)) {
    const [x, y] = vertices.subarray(3 * vertex);
    clusters.set(vertex, { members: [vertex], knots: new Set([knots.find(vertex)]), box: [x, y, x, y] });
  }
  const distances = Float64Array.from({ length: pairs.length >> 1 }, (_, i) => {
    const [dx, dy] = [0, 1].map((axis) => vertices[3 * pairs[2 * i] + axis] - vertices[3 * pairs[2 * i + 1] + axis]);
    return dx * dx + dy * dy;
  });
  for (const pair of sortedOrder(distances)) {
    const one = clusters.get(pairs[2 * pair]);
    const other = clusters.get(pairs[2 * pair + 1]);
    if (one && other && one !== other) mergeIfAllowed(clusters, one, other, 2 * tolerances.weld);
  }

  let hasMoved = false;
  for (const { members } of new Set(clusters.values())) {
    const anchor = members.reduce((a, b) => Math.min(a, b));
    members.sort((a, b) => vertices[3 * a + 2] - vertices[3 * b + 2] || a - b);
    let z = vertices[3 * members[0] + 2];
    for (const vertex of members) {
      if (vertices[3 * vertex + 2] - z > tolerances.weld) z = vertices[3 * vertex + 2];
      const target = [vertices[3 * anchor], vertices[3 * anchor + 1], z];
      if (target.every((value, axis) => value === vertices[3 * vertex + axis])) continue;
      report.note("welded-vertices", vertices, vertex, open.get(vertex) ?? 0);
      vertices.set(target, 3 * vertex);
      hasMoved = true;
    }
  }
  return hasMoved;
}

/** The ends of the edges that have one face with any area, each with the caller's number for such a face. */
function openVertices(faces: IndexedFaces): Map<number, number> {
  const { origins, sameEdge, sources } = faces;
  const open = new Map<number, number>();
  for (let side = 0; side < origins.length; side++) {
    if (signedArea(faces, triangleOf(side)) === 0) continue;
    let other = sameEdge[side];
    while (signedArea(faces, triangleOf(other)) === 0) other = sameEdge[other];
    const face = sources[triangleOf(side)];
    if (other === side) open.set(origins[side], face).set(origins[nextSide(side)], face);
  }
  return open;
}

function findKnots({ vertices, origins }: IndexedFaces, weld: number): DisjointSets {
  const knots = new DisjointSets(floorDiv(vertices.length, 3));
  for (let side = 0; side < origins.length; side++) {
    const from = origins[side];
    const to = origins[nextSide(side)];
    const length = distanceFromAbove(vertices, from, to);
    if (length > 0 && length <= weld) knots.join(from, to);
  }
  return knots;
}

function distanceFromAbove(vertices: Int32Array, a: number, b: number): number {
  return Math.max(Math.abs(vertices[3 * a] - vertices[3 * b]), Math.abs(vertices[3 * a + 1] - vertices[3 * b + 1]));
}

function nearPairs(vertices: Int32Array, candidates: readonly number[], { weld, step }: Tolerances): number[] {
  // A bucket is as wide as a vertex's whole reach, so that reach overlaps at most two along each axis.
  const column = (x: number): number => floorDiv(x, 2 * weld + 1);
  const layer = (z: number): number => floorDiv(z, 2 * step + 1);
  const latestInBucket = new PairTable(candidates.length);
  const earlierInBucket = new Int32Array(floorDiv(vertices.length, 3));
  const pairs: number[] = [];
  let budget = COMPARISONS_FOR_ANY_SIZE + COMPARISONS_PER_VERTEX * candidates.length;
  for (const vertex of candidates) {
    const [x, y, z] = vertices.subarray(3 * vertex, 3 * vertex + 3);
    for (let i = column(x - weld); i <= column(x + weld); i++) {
      for (let j = column(y - weld); j <= column(y + weld); j++) {
        for (let k = layer(z - step); k <= layer(z + step); k++) {
          for (let other = latestInBucket.get(i, j ^ mix32(k)); other !== ABSENT; other = earlierInBucket[other]) {
            if (--budget < 0) throw weldTooLarge(weld, x, y, z);
            const apart = distanceFromAbove(vertices, vertex, other);
            if (apart <= weld && Math.abs(vertices[3 * other + 2] - z) <= step) pairs.push(other, vertex);
          }
        }
      }
    }
    earlierInBucket[vertex] = latestInBucket.put(column(x), column(y) ^ mix32(layer(z)), vertex);
  }
  return pairs;
}

function weldTooLarge(weld: number, x: number, y: number, z: number): NavError {
  const message = `weld is ${weld}, which takes in whole groups of faces, as at (${x}, ${y}, ${z}); use a smaller one`;
  return new NavError("weld-too-large", message, { name: "weld", value: weld, x, y, z });
}

function mergeIfAllowed(clusters: Map<number, Cluster>, one: Cluster, other: Cluster, maxExtent: number): void {
  const [small, large] = one.members.length < other.members.length ? [one, other] : [other, one];
  const box = one.box.map((value, i) => (i < 2 ? Math.min(value, other.box[i]) : Math.max(value, other.box[i])));
  if (box[2] - box[0] > maxExtent || box[3] - box[1] > maxExtent) return;
  if ([...small.knots].some((knot) => large.knots.has(knot))) return;
  large.box.splice(0, 4, ...box);
  for (const knot of small.knots) large.knots.add(knot);
  for (const vertex of small.members) {
    large.members.push(vertex);
    clusters.set(vertex, large);
  }
}
