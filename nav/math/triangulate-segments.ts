// A triangulation of a rectangle in which given segments are edges. The points are strung into one rising chain, the two
// polygons on either side of it are triangulated, and each segment is then forced in by flips.
import { flipToDelaunay, flipTwins } from "./delaunay-flips.ts";
import { boundsOf } from "./polygon.ts";
import { packLoops, triangulateLoops } from "./triangulate-loops.ts";
import { nextSide, pairSides, previousSide, type Triangulation, turnSign } from "./triangulation.ts";

/**
 * The points must be distinct, and keep their numbers; four more are added, just outside their box. Segments, given as
 * pairs of points, may meet other segments and points at their ends alone.
 */
export function triangulateSegments(
  coordinates: readonly number[],
  segments: readonly (readonly [number, number])[],
): Triangulation {
  const count = coordinates.length >> 1;
  const { minX, minY, maxX, maxY } = boundsOf(coordinates);
  const frame = [minX - 1, minY - 1, maxX + 1, minY - 1, maxX + 1, maxY + 1, minX - 1, maxY + 1];
  const points = Int32Array.from([...coordinates, ...frame]);
  const chain = Array.from({ length: count }, (_, vertex) => vertex);
  chain.sort((a, b) => points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1]);
  const halves = [count + 1, count + 3].flatMap((corner) => {
    const ring = [count, ...chain, count + 2, corner];
    const half = triangulateLoops(packLoops([ring.flatMap((v) => [points[2 * v], points[2 * v + 1]])]));
    return Array.from(half.origins, (vertex) => ring[vertex]);
  });
  const origins = Int32Array.from(halves);
  const triangulation = { points, origins, twins: pairSides(origins) };
  flipToDelaunay(triangulation);
  const editor = new EdgeForcer(triangulation);
  for (const [from, to] of segments) editor.force(from, to);
  return triangulation;
}

class EdgeForcer {
  readonly #triangulation: Triangulation;
  /** For each vertex, some side that leaves it. */
  readonly #spokes: Int32Array;

  constructor(triangulation: Triangulation) {
    this.#triangulation = triangulation;
    this.#spokes = new Int32Array(triangulation.points.length >> 1);
    for (const [side, vertex] of triangulation.origins.entries()) this.#spokes[vertex] = side;
  }

  force(from: number, to: number): void {
    const { points, origins, twins } = this.#triangulation;
    // An edge that cannot be flipped yet goes to the back of the queue. Some edge in it always can.
    const crossing = this.#edgesAcross(from, to);
    for (const [a, b] of crossing) {
      const side = this.#sideBetween(a, b);
      const twin = twins[side];
      const c = origins[previousSide(side)];
      const d = origins[previousSide(twin)];
      if (turnSign(points, c, d, a) * turnSign(points, c, d, b) >= 0) {
        crossing.push([a, b]);
        continue;
      }
      origins[side] = d;
      origins[twin] = c;
      flipTwins(twins, side);
      for (const moved of [side, twin].flatMap((one) => [one, nextSide(one)])) this.#spokes[origins[moved]] = moved;
      if (turnSign(points, from, to, c) * turnSign(points, from, to, d) < 0) crossing.push([c, d]);
    }
  }

  #edgesAcross(from: number, to: number): [number, number][] {
    const { points, origins, twins } = this.#triangulation;
    const hand = (side: number): number => turnSign(points, from, to, origins[side]);
    let spoke = this.#spokes[from];
    for (; hand(nextSide(spoke)) >= 0 || hand(previousSide(spoke)) <= 0; spoke = twins[previousSide(spoke)]) {
      if (origins[nextSide(spoke)] === to) return [];
    }
    const edges: [number, number][] = [];
    for (let side = nextSide(spoke); ; ) {
      edges.push([origins[side], origins[nextSide(side)]]);
      const far = previousSide(twins[side]);
      if (origins[far] === to) return edges;
      side = hand(far) > 0 ? nextSide(twins[side]) : far;
    }
  }

  /** A point of the frame cannot be turned round, so the rare edge between two of those is found by a scan. */
  #sideBetween(a: number, b: number): number {
    const { origins, twins } = this.#triangulation;
    if (Math.min(a, b) >= this.#spokes.length - 4) {
      return origins.findIndex((origin, side) => origin === a && origins[nextSide(side)] === b);
    }
    let side = this.#spokes[Math.min(a, b)];
    while (origins[nextSide(side)] !== Math.max(a, b)) side = twins[previousSide(side)];
    return a < b ? side : twins[side];
  }
}
