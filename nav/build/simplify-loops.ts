// Douglas and Peucker's method, with one more condition: a stretch is replaced by a straight edge only if no other
// vertex lies in its convex hull. The new edge then meets no other, and nothing changes sides.
import { BoxTree } from "../ground/box-tree.ts";
import { ceilDiv } from "../math/integer.ts";
import { boundsOf, convexHull, turn } from "../math/polygon.ts";
import { packLoops } from "../math/triangulate-loops.ts";

/** Lopsided splits would take quadratic time, so stretches nested deeper than this are halved instead. */
const MAX_FREE_DEPTH = 32;

const CORNER_SEARCH = 3;

/** Far above the relative rounding error of a few products. */
const ROUNDING_MARGIN = 1e-9;

/** A distance of numerator / denominator units. */
export interface Threshold {
  readonly numerator: number;
  readonly denominator: number;
}

/**
 * Removes vertices from loops that neither touch nor cross, so that they still do not and nest as before.
 * No removed vertex ends up farther than the threshold from the edge that replaces it.
 */
export function simplifyLoops(polygons: readonly Int32Array[], threshold: Threshold): Int32Array[] {
  const { points } = packLoops(polygons);
  const all = { points, tree: BoxTree.ofPoints(points), isRemoved: new Uint8Array(points.length >> 1) };
  let first = 0;
  return polygons.map((polygon) => {
    const simplified = new LoopSimplifier(all, first, polygon.length >> 1, threshold).run();
    first += polygon.length >> 1;
    return simplified;
  });
}

interface AllVertices {
  readonly points: Int32Array;
  readonly tree: BoxTree;
  readonly isRemoved: Uint8Array;
}

/** Places along the loop count on past its end, so a stretch always runs from a lower place to a higher. */
class LoopSimplifier {
  readonly #all: AllVertices;
  readonly #first: number;
  readonly #count: number;
  readonly #threshold: Threshold;

  constructor(all: AllVertices, first: number, count: number, threshold: Threshold) {
    this.#all = all;
    this.#first = first;
    this.#count = count;
    this.#threshold = threshold;
  }

  run(): Int32Array {
    const count = this.#count;
    const [a, b, c] = this.#anchors();
    const places: number[] = [];
    this.#simplify(a, b, 0, places);
    this.#simplify(b, c, 0, places);
    this.#simplify(c, a + count, 0, places);
    // A vertex that was kept early on may have become needless since.
    const kept: number[] = [];
    for (const [i, place] of places.entries()) {
      const before = kept.at(-1) ?? places[places.length - 1] - count;
      const after = places[i + 1] ?? kept[0] + count;
      const isShort = after - before <= MAX_FREE_DEPTH * (after - place);
      if (kept.length + places.length - i <= 3 || !isShort || !this.#straighten(before, after)) kept.push(place);
    }
    return Int32Array.from(kept.flatMap((place) => [this.#x(place), this.#y(place)]));
  }

  /** Three places, in order, that are far apart and not in line. */
  #anchors(): number[] {
    let least = 0;
    for (let place = 1; place < this.#count; place++) {
      if ((this.#x(place) - this.#x(least) || this.#y(place) - this.#y(least)) < 0) least = place;
    }
    const end = least + this.#count;
    const far = this.#best(least, end, (place) => this.#squaredDistance(least, place));
    const aside = this.#best(least, end, (place) => Math.abs(this.#turn(least, far, place)));
    const corner = aside < far ? this.#cornerNear(least, aside, far) : this.#cornerNear(far, aside, end);
    const third = this.#turn(least, far, corner) === 0 ? aside : corner;
    return [least, Math.min(far, third), Math.max(far, third)];
  }

  /** Adds the places to keep, from `from` up to but not including `to`. */
  #simplify(from: number, to: number, depth: number, kept: number[]): void {
    if (to - from < 2 || this.#straighten(from, to)) {
      kept.push(from);
      return;
    }
    const offset = (place: number): number => product(this.#offsetFactors(from, to, place));
    const split = depth < MAX_FREE_DEPTH ? this.#cornerNear(from, this.#best(from, to, offset), to) : (from + to) >> 1;
    this.#simplify(from, split, depth + 1, kept);
    this.#simplify(split, to, depth + 1, kept);
  }

  /** Removes everything between two places, if that is allowed. */
  #straighten(from: number, to: number): boolean {
    if (!this.#isStraight(from, to)) return false;
    const stretch = [this.#x(from), this.#y(from), this.#x(to), this.#y(to)];
    for (let place = from + 1; place < to; place++) stretch.push(this.#x(place), this.#y(place));
    const { points, tree, isRemoved } = this.#all;
    const { minX, minY, maxX, maxY } = boundsOf(stretch);
    const isInStretch = (vertex: number): boolean => {
      const place = vertex - this.#first;
      return place >= 0 && place < this.#count && (place - from + 2 * this.#count) % this.#count <= to - from;
    };
    const hull = convexHull(stretch);
    const intrudes = (vertex: number): boolean => {
      const x = points[2 * vertex];
      const y = points[2 * vertex + 1];
      const isInBounds = x >= minX && x <= maxX && y >= minY && y <= maxY;
      return isInBounds && isRemoved[vertex] === 0 && !isInStretch(vertex) && hullContains(hull, x, y);
    };
    const margin = Math.min(ceilDiv(this.#threshold.numerator, this.#threshold.denominator), maxX - minX + maxY - minY);
    if (tree.nearSegment(stretch[0], stretch[1], stretch[2], stretch[3], margin).some(intrudes)) return false;
    for (let place = from + 1; place < to; place++) isRemoved[this.#vertex(place)] = 1;
    return true;
  }

  /** On a noisy wall the farthest vertex is often just beside the true corner, from which the wall looks straight. */
  #cornerNear(from: number, split: number, to: number): number {
    const straightened = (place: number): number =>
      (this.#isStraight(from, place) ? place - from : 0) + (this.#isStraight(place, to) ? to - place : 0);
    const found = this.#best(Math.max(from, split - CORNER_SEARCH), Math.min(to, split + CORNER_SEARCH), straightened);
    return straightened(found) > straightened(split) + 2 * CORNER_SEARCH ? found : split;
  }

  #isStraight(from: number, to: number): boolean {
    for (let place = from + 1; place < to; place++) if (!this.#isNear(from, to, place)) return false;
    return true;
  }

  #isNear(from: number, to: number, place: number): boolean {
    const { numerator, denominator } = this.#threshold;
    const offset = [...this.#offsetFactors(from, to, place), denominator, denominator];
    const limit = [this.#squaredDistance(from, to), numerator, numerator];
    const excess = product(offset) - product(limit);
    if (Math.abs(excess) > ROUNDING_MARGIN * product(limit)) return excess < 0;
    const exact = (factors: number[]): bigint => factors.reduce((all, factor) => all * BigInt(factor), 1n);
    return exact(offset) <= exact(limit);
  }

  /** Their product is the squared distance from `place` to the edge, times the edge's squared length. */
  #offsetFactors(from: number, to: number, place: number): number[] {
    const length = this.#squaredDistance(from, to);
    const toStart = this.#squaredDistance(from, place);
    const toEnd = this.#squaredDistance(to, place);
    if (Math.abs(toStart - toEnd) > length) return [Math.min(toStart, toEnd), length];
    const height = this.#turn(from, to, place);
    return [height, height];
  }

  /** The place strictly between two others with the highest score; of equals, the nearest to halfway. */
  #best(from: number, to: number, score: (place: number) => number): number {
    let best = from;
    let highest = -1;
    for (let place = from + 1; place < to; place++) {
      const value = score(place);
      const isMoreCentral = Math.abs(2 * place - from - to) < Math.abs(2 * best - from - to);
      if (value < highest || (value === highest && !isMoreCentral)) continue;
      best = place;
      highest = value;
    }
    return best;
  }

  #vertex(place: number): number {
    return this.#first + ((place + this.#count) % this.#count);
  }

  #x(place: number): number {
    return this.#all.points[2 * this.#vertex(place)];
  }

  #y(place: number): number {
    return this.#all.points[2 * this.#vertex(place) + 1];
  }

  #squaredDistance(a: number, b: number): number {
    const dx = this.#x(b) - this.#x(a);
    const dy = this.#y(b) - this.#y(a);
    return dx * dx + dy * dy;
  }

  #turn(a: number, b: number, c: number): number {
    return turn(this.#x(a), this.#y(a), this.#x(b), this.#y(b), this.#x(c), this.#y(c));
  }
}

function product(factors: readonly number[]): number {
  return factors.reduce((all, factor) => all * factor, 1);
}

/** For a point within the hull's bounds. */
function hullContains(hull: Int32Array, x: number, y: number): boolean {
  for (let at = 0, before = hull.length - 2; at < hull.length; before = at, at += 2) {
    if (turn(hull[before], hull[before + 1], hull[at], hull[at + 1], x, y) < 0) return false;
  }
  return true;
}
