// Level ground from polygons that may overlap, touch and cross: what is in some ground region and in no blocked one.
// All their edges are snap rounded and triangulated together. A walk from the outside then keeps count of the
// regions that it is in.
import { createRequire } from "node:module";
import Delaunator from "delaunator";
import { levelFaces } from "../nav/build/level-faces.ts";
import { type Segment, snapRound } from "../nav/build/snap-round.ts";
import type { Faces } from "../nav/ground/ground.ts";
import { ABSENT, PairTable } from "../nav/math/pair-table.ts";
import { boundsOf } from "../nav/math/polygon.ts";
import { nextSide, pairSides, triangleOf, turnSign } from "../nav/math/triangulation.ts";

// Its published types are its sources, which do not compile under this project's settings.
const Constrainautor: new (mesh: Delaunator<Float64Array>, edges: readonly [number, number][]) => unknown =
  createRequire(import.meta.url)("@kninnug/constrainautor");

/** What lies inside an odd number of these loops. */
export type Region = readonly ArrayLike<number>[];

/** In a map with many edges, the longest is cut into one piece for this many of them. */
const EDGES_PER_CUT = 200;
const MAX_CUTS = 64;

/**
 * Cuts a long edge along an axis, such as the map's border. Otherwise its ends would be joined to every vertex
 * beside it, and Constrainautor takes quadratic time round such a vertex.
 */
function cut(segment: Segment, maxLength: number): Segment[] {
  const [ax, ay, bx, by] = segment;
  const count = ax === bx || ay === by ? Math.ceil(lengthOf(segment) / maxLength) : 1;
  const at = (i: number) =>
    [ax + Math.round(((bx - ax) * i) / count), ay + Math.round(((by - ay) * i) / count)] as const;
  return Array.from({ length: count }, (_, i) => [...at(i), ...at(i + 1)]);
}

function lengthOf([ax, ay, bx, by]: Segment): number {
  return Math.abs(bx - ax) + Math.abs(by - ay);
}

function edgesOf(loop: ArrayLike<number>): Segment[] {
  const { length } = loop;
  return Array.from({ length: length / 2 }, (_, i) => [
    loop[2 * i],
    loop[2 * i + 1],
    loop[(2 * i + 2) % length],
    loop[(2 * i + 3) % length],
  ]);
}

/** Edges between vertices, each with the regions that it bounds. */
class Borders {
  readonly points: number[];
  readonly edges: [number, number][] = [];
  readonly #regions: number[][] = [];
  readonly #numbers = new PairTable(0);

  constructor(regions: readonly Region[]) {
    const edges = regions.flatMap((loops, region) => loops.flatMap(edgesOf).map((edge) => ({ edge, region })));
    const longest = edges.reduce((most, { edge }) => Math.max(most, lengthOf(edge)), 1);
    const maxLength = Math.ceil(longest / Math.min(MAX_CUTS, Math.ceil(edges.length / EDGES_PER_CUT)));
    const pieces = edges.flatMap(({ edge, region }) => cut(edge, maxLength).map((piece) => ({ piece, region })));
    const { points, chains } = snapRound(pieces.map(({ piece }) => piece));
    this.points = points;
    chains.forEach((chain, segment) => {
      for (let i = 1; i < chain.length; i++) this.#add(chain[i - 1], chain[i], pieces[segment].region);
    });
  }

  #add(a: number, b: number, region: number): void {
    const edge = this.#numbers.get(Math.min(a, b), Math.max(a, b));
    if (edge !== ABSENT) {
      this.#regions[edge].push(region);
      return;
    }
    this.#numbers.put(Math.min(a, b), Math.max(a, b), this.edges.length);
    this.edges.push([a, b]);
    this.#regions.push([region]);
  }

  regionsAlong(a: number, b: number): readonly number[] {
    return this.#regions[this.#numbers.get(Math.min(a, b), Math.max(a, b))] ?? [];
  }
}

/** Within a frame, so that the first side with no twin is outside every region. */
function triangulate({ points, edges }: Borders): Delaunator<Float64Array> {
  const { minX, minY, maxX, maxY } = boundsOf(points);
  const margin = 1 + Math.max(maxX - minX, maxY - minY);
  const [left, bottom, right, top] = [minX - margin, minY - margin, maxX + margin, maxY + margin];
  const mesh = new Delaunator(Float64Array.from([...points, left, bottom, right, bottom, right, top, left, top]));
  new Constrainautor(mesh, edges);
  return mesh;
}

/** Null if no ground is left. */
export function overlayFaces(ground: readonly Region[], blocked: readonly Region[]): Faces | null {
  const borders = new Borders([...ground, ...blocked]);
  if (borders.edges.length === 0) return null;
  const { triangles, halfedges } = triangulate(borders);
  const points = Int32Array.from(borders.points);
  const isInRegion = new Uint8Array(ground.length + blocked.length);
  const depth = { ground: 0, blocked: 0 };
  const cross = (side: number): void => {
    for (const region of borders.regionsAlong(triangles[side], triangles[nextSide(side)])) {
      isInRegion[region] ^= 1;
      depth[region < ground.length ? "ground" : "blocked"] += isInRegion[region] ? 1 : -1;
    }
  };

  const origins: number[] = [];
  const isSeen = new Uint8Array(triangleOf(triangles.length));
  // A side is a triangle to enter by it; its complement is the way back out.
  const walk = [halfedges.indexOf(-1)];
  for (let side = walk.pop(); side !== undefined; side = walk.pop()) {
    if (side < 0) cross(~side);
    if (side < 0 || isSeen[triangleOf(side)]) continue;
    isSeen[triangleOf(side)] = 1;
    cross(side);
    const sides = [side, nextSide(side), nextSide(nextSide(side))];
    const [a, b, c] = sides.map((each) => triangles[each]);
    if (depth.ground > 0 && depth.blocked === 0)
      origins.push(...(turnSign(points, a, b, c) > 0 ? [a, b, c] : [a, c, b]));
    walk.push(~side, ...sides.map((each) => halfedges[each]).filter((twin) => twin >= 0));
  }
  if (origins.length === 0) return null;
  const sides = Int32Array.from(origins);
  return levelFaces({ points, origins: sides, twins: pairSides(sides) });
}
