// Taking a vertex out leaves a hole, all of which that vertex sees. Such a hole can always be filled by cutting off
// convex corners that do not hold the vertex strictly inside, with no test against the rest of the outline.
// No two neighbours go in one round, so triangles grow evenly and the total work stays near linear.
import { joinSides, nextSide, previousSide, type Triangulation, triangleOf, turnSign } from "../math/triangulation.ts";
import { firstSpoke, nextSpoke } from "./faces.ts";
import { WALL } from "./ground.ts";
import type { Fans } from "./vertices.ts";

const UNUSED = -1;

/** The same surface without its needless vertices. Uses up the arrays of `fans`; vertices keep their numbers. */
export function removeNeedlessVertices(fans: Fans): Triangulation {
  if (fans.needless.length === 0) return fans;
  const hole = new Hole(fans);
  const waiting = fans.needless;
  for (let round = 1, count = waiting.length; count > 0; round++) {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const vertex = waiting[i];
      if (hole.lastRound[vertex] === round) {
        waiting[kept++] = vertex;
      } else {
        hole.open(vertex, round);
        hole.fill(vertex);
      }
    }
    count = kept;
  }
  return withoutUnusedTriangles(fans);
}

class Hole {
  /** For each vertex, the last round in which it lost a neighbour. */
  readonly lastRound: Int32Array;
  readonly #mesh: Triangulation;
  readonly #spokes: Int32Array;
  // The rim, as a ring of corners: the vertex, and what lies across the edge that leaves it.
  readonly #vertex: number[] = [];
  readonly #across: number[] = [];
  readonly #next: number[] = [];
  readonly #previous: number[] = [];
  /** Corners to try, oldest first, and the latest place of each in that queue. */
  readonly #queue: number[] = [];
  readonly #place: number[] = [];
  readonly #freeTriangles: number[] = [];
  #cornerCount = 0;
  #freeCount = 0;

  constructor(fans: Fans) {
    this.#mesh = fans;
    this.#spokes = fans.firstSpokes.slice();
    this.lastRound = new Int32Array(fans.firstSpokes.length);
  }

  open(vertex: number, round: number): void {
    const { origins, twins } = this.#mesh;
    const first = firstSpoke(twins, this.#spokes[vertex]);
    this.#cornerCount = this.#freeCount = 0;
    let spoke = first;
    do {
      const rim = nextSide(spoke);
      const following = nextSpoke(twins, spoke);
      this.#addCorner(origins[rim], twins[rim], round);
      if (following === WALL) this.#addCorner(origins[previousSide(spoke)], WALL, round);
      const triangle = triangleOf(spoke);
      this.#freeTriangles[this.#freeCount++] = triangle;
      origins[3 * triangle] = UNUSED;
      spoke = following;
    } while (spoke !== WALL && spoke !== first);
    this.#next[this.#cornerCount - 1] = 0;
    this.#previous[0] = this.#cornerCount - 1;
  }

  fill(removed: number): void {
    const { points, twins } = this.#mesh;
    const vertex = this.#vertex;
    let queued = this.#cornerCount;
    let survivor = 0;
    for (let at = 0, left = queued; left > 3; at++) {
      const b = this.#queue[at];
      if (this.#place[b] !== at) continue;
      const a = this.#previous[b];
      const c = this.#next[b];
      if (turnSign(points, vertex[a], vertex[b], vertex[c]) <= 0) continue;
      if (turnSign(points, vertex[a], vertex[c], removed) < 0) continue;
      const diagonal = this.#cutOff(a, b, c);
      twins[diagonal] = WALL;
      this.#across[a] = diagonal;
      this.#next[a] = c;
      this.#previous[c] = a;
      this.#place[a] = queued;
      this.#queue[queued++] = a;
      this.#place[c] = queued;
      this.#queue[queued++] = c;
      survivor = a;
      left--;
    }
    const last = this.#next[survivor];
    joinSides(twins, this.#cutOff(this.#previous[survivor], survivor, last), this.#across[last]);
  }

  #addCorner(vertex: number, across: number, round: number): void {
    const corner = this.#cornerCount++;
    this.#vertex[corner] = vertex;
    this.#across[corner] = across;
    this.#next[corner] = corner + 1;
    this.#previous[corner] = corner - 1;
    this.#queue[corner] = this.#place[corner] = corner;
    this.lastRound[vertex] = round;
  }

  /** Makes the triangle of three corners in a row, and returns its side from c to a, which is not joined yet. */
  #cutOff(a: number, b: number, c: number): number {
    const { origins, twins } = this.#mesh;
    const side = 3 * this.#freeTriangles[--this.#freeCount];
    origins[side] = this.#vertex[a];
    origins[side + 1] = this.#vertex[b];
    origins[side + 2] = this.#vertex[c];
    for (let i = side; i < side + 3; i++) this.#spokes[origins[i]] = i;
    joinSides(twins, side, this.#across[a]);
    joinSides(twins, side + 1, this.#across[b]);
    return side + 2;
  }
}

function withoutUnusedTriangles({ points, origins, twins }: Triangulation): Triangulation {
  const newFirstSide = new Int32Array(triangleOf(origins.length));
  let count = 0;
  for (let triangle = 0; triangle < newFirstSide.length; triangle++) {
    newFirstSide[triangle] = origins[3 * triangle] === UNUSED ? UNUSED : 3 * count++;
  }
  const kept = { points, origins: new Int32Array(3 * count), twins: new Int32Array(3 * count) };
  for (let triangle = 0; triangle < newFirstSide.length; triangle++) {
    if (newFirstSide[triangle] === UNUSED) continue;
    for (let i = 0; i < 3; i++) {
      const twin = twins[3 * triangle + i];
      kept.origins[newFirstSide[triangle] + i] = origins[3 * triangle + i];
      kept.twins[newFirstSide[triangle] + i] = twin === WALL ? WALL : newFirstSide[triangleOf(twin)] + (twin % 3);
    }
  }
  return kept;
}
