// From a point in space to a position on the ground.
//
// Each floor offers its point that is closest horizontally, so a point just above a slope keeps its x and y. Between floors,
// the distance in three dimensions decides.
import { BoxTree } from "../ground/box-tree.ts";
import { type Faces, type Ground, type Position, WALL } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { cellsAt } from "../ground/locate.ts";
import { cellOnFace } from "../ground/overlay.ts";
import { traceLine } from "../ground/trace.ts";
import { ceilDiv, compareProducts } from "../math/integer.ts";
import { nextSide, triangleOf } from "../math/triangulation.ts";
import { type Bounds, MAX_UINT32 } from "../math/units.ts";
import { boundsAround, intersection } from "./closest.ts";
import type { Origin } from "./closest-holes.ts";
import type { Convex } from "./convex.ts";
import {
  closestPoint,
  comparePoints,
  cutOut,
  type LatticePoint,
  type Patch,
  pushLeftOf,
  tighten,
} from "./lattice-patch.ts";

/** A ground with the heights that count on it. */
export interface Relief {
  readonly ground: Ground;
  heightAt(cell: number, x: number, y: number): number;
  /** Whether heights on this face may differ from its plane. */
  leavesPlane(face: number): boolean;
}

/** x and y are within ±MAX_OBSTACLE_COORDINATE. */
export interface BoxQuery {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly horizontalRange: number;
  readonly verticalRange: number;
  /** Null takes every face. */
  readonly takesFace: ((face: number) => boolean) | null;
}

/** x, y and `square` are horizontal, and relative to the query's point. */
interface Offer extends LatticePoint {
  readonly position: Position;
  readonly face: number;
  readonly rise: number;
}

/** Planes are scaled down to this, to keep the products of two under 2^53. */
const MAX_COEFFICIENT = 1 << 25;
const FIRST_RANGE = 16;

const faceTrees = new WeakMap<Ground, BoxTree>();

/** The closest position within the box. */
export function findNear3D(relief: Relief, query: BoxQuery): Position | null {
  const { ground } = relief;
  const { x, y, z, horizontalRange, takesFace } = query;
  for (const cell of takesFace === null ? cellsAt(ground, x, y) : []) {
    if (relief.heightAt(cell, x, y) === z) return { x, y, cell };
  }
  for (let range = Math.min(FIRST_RANGE, horizontalRange); ; range = Math.min(4 * range, horizontalRange)) {
    const best = bestOffer(ground, offersWithin(relief, query, boundsAround(query, range)));
    const isSure = best !== null && best.square + best.rise * best.rise <= range * range;
    if (isSure || range === horizontalRange) return best?.position ?? null;
  }
}

/** The best position of each piece of ground that is separate within the box, closest first. */
export function findAllNear3D(relief: Relief, query: BoxQuery): Position[] {
  const { ground } = relief;
  const { twins } = ground.faces;
  const offers = new Map(
    offersWithin(relief, query, boundsAround(query, query.horizontalRange)).map((offer) => [offer.face, offer]),
  );
  const seen = new Set<number>();
  const best: Offer[] = [];
  for (const seed of offers.keys()) {
    if (seen.has(seed)) continue;
    seen.add(seed);
    const piece = [seed];
    for (const face of piece) {
      for (let side = 3 * face; side < 3 * face + 3; side++) {
        const other = twins[side] === WALL ? face : triangleOf(twins[side]);
        if (seen.has(other) || query.takesFace?.(other) === false) continue;
        if (!sideMeetsBox(relief, side, query) || !sideMeetsBox(relief, twins[side], query)) continue;
        seen.add(other);
        piece.push(other);
      }
    }
    const offer = bestOffer(
      ground,
      piece.flatMap((face) => offers.get(face) ?? []),
    );
    if (offer !== null) best.push(offer);
  }
  return best.sort(compareInSpace).map(({ position }) => position);
}

/** Of each face, the position in the outline that is closest to `origin` horizontally. Closest first. */
export function positionsInOutline(
  relief: Relief,
  outline: Convex,
  { x, y }: Origin,
  takesFace: BoxQuery["takesFace"],
): Position[] {
  const { points } = outline;
  const planes: number[] = [];
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    pushLeftOf(planes, points[last] - x, points[last + 1] - y, points[at] - x, points[at + 1] - y, false);
  }
  const query = { x, y, z: 0, horizontalRange: MAX_UINT32, verticalRange: MAX_UINT32, takesFace };
  return offersWithin(relief, query, outline, planes)
    .sort(compareFromAbove)
    .map(({ position }) => position);
}

/** The faces whose boxes meet the rectangle, in no fixed order. */
function facesNear(ground: Ground, bounds: Bounds): number[] {
  const { minX, minY, maxX, maxY } = intersection(bounds, ground.bounds);
  const faces: number[] = [];
  if (minX <= maxX && minY <= maxY)
    faceTreeOf(ground).find(minX, minY, maxX, maxY, faces, (all, face) => all.push(face) < 0);
  return faces;
}

function faceTreeOf(ground: Ground): BoxTree {
  let tree = faceTrees.get(ground);
  if (tree === undefined) {
    const { corners, twins } = ground.faces;
    const boxes = Int32Array.from({ length: 4 * triangleOf(twins.length) }, (_, i) => {
      const at = 9 * (i >> 2) + (i & 1);
      return (i & 2 ? Math.max : Math.min)(corners[at], corners[at + 3], corners[at + 6]);
    });
    tree = new BoxTree(boxes);
    faceTrees.set(ground, tree);
  }
  return tree;
}

/** An offer is passed over if a straight line on the ground leads from it to one that is closer horizontally. */
function bestOffer(ground: Ground, offers: Offer[]): Offer | null {
  const leaders: Position[] = [];
  let best: Offer | null = null;
  for (const offer of offers.sort(compareFromAbove)) {
    if (best !== null && offer.square > best.square + best.rise * best.rise) break;
    const { x, y, cell } = offer.position;
    if (leaders.some((leader) => traceLine(ground, cell, x, y, leader.x, leader.y) === leader.cell)) continue;
    leaders.push(offer.position);
    if (best === null || compareInSpace(offer, best) < 0) best = offer;
  }
  return best;
}

function compareInSpace(a: Offer, b: Offer): number {
  const order = a.square + a.rise * a.rise - (b.square + b.rise * b.rise);
  return order || compareFromAbove(a, b);
}

function compareFromAbove(a: Offer, b: Offer): number {
  return comparePoints(a, b) || a.position.cell - b.position.cell;
}

function offersWithin(relief: Relief, query: BoxQuery, box: Bounds, limits: readonly number[] = []): Offer[] {
  const bounds = intersection(box, relief.ground.bounds);
  return facesNear(relief.ground, bounds).flatMap((face) => offerOfFace(relief, query, bounds, limits, face) ?? []);
}

/** A point on a side or a vertex belongs to just one face, the one that gives it its height. */
function offerOfFace(
  relief: Relief,
  query: BoxQuery,
  bounds: Bounds,
  limits: readonly number[],
  face: number,
): Offer | null {
  const { ground } = relief;
  const planes = query.takesFace?.(face) === false ? null : planesOfFace(relief, query, face);
  if (planes === null) return null;
  for (const value of limits) planes.push(value);
  const { minX, minY, maxX, maxY } = bounds;
  const measured: { patch: Patch; point: LatticePoint }[] = [];
  let fresh: Patch[] = [
    { minX: minX - query.x, minY: minY - query.y, maxX: maxX - query.x, maxY: maxY - query.y, planes },
  ];
  for (;;) {
    for (const patch of fresh.map(tighten)) {
      const point = patch && closestPoint(patch);
      if (patch !== null && point !== null) measured.push({ patch, point });
    }
    const next = measured.sort((a, b) => comparePoints(b.point, a.point)).pop();
    if (next === undefined) return null;
    const { patch, point } = next;
    const x = (query.x + point.x) | 0;
    const y = (query.y + point.y) | 0;
    const cell = cellOnFace(ground, face, x, y);
    if (faceAt(ground, cell, x, y) === face) {
      const rise = relief.heightAt(cell, x, y) - query.z;
      return Math.abs(rise) <= query.verticalRange ? { ...point, position: { x, y, cell }, face, rise } : null;
    }
    const ways = [1, 0, point.x + 1, -1, 0, 1 - point.x, 0, 1, point.y + 1, 0, -1, 1 - point.y];
    fresh = cutOut(patch, ways).map((piece) => piece.patch);
  }
}

/** The part of a face that is within the vertical range, about the query's point. Null if there is plainly none. */
function planesOfFace(relief: Relief, query: BoxQuery, face: number): number[] | null {
  const { faces } = relief.ground;
  const [ax, ay, az, bx, by, bz, cx, cy, cz] = faces.corners.subarray(9 * face, 9 * face + 9);
  const { x, y, z, verticalRange } = query;
  const planes: number[] = [];
  if (!relief.leavesPlane(face)) {
    const low = z - verticalRange;
    const high = z + verticalRange;
    if (Math.max(az, bz, cz) < low || Math.min(az, bz, cz) > high) return null;
    // Twice the area times the height is slopeX x + slopeY y + base. Heights are rounded halves up.
    const area = BigInt((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
    const slopeX = 2n * (BigInt(bz - az) * BigInt(cy - ay) - BigInt(cz - az) * BigInt(by - ay));
    const slopeY = 2n * (BigInt(cz - az) * BigInt(bx - ax) - BigInt(bz - az) * BigInt(cx - ax));
    const base = 2n * area * BigInt(az) + slopeX * BigInt(x - ax) + slopeY * BigInt(y - ay);
    const reach =
      Math.max(Math.abs(ax - x), Math.abs(bx - x), Math.abs(cx - x)) +
      Math.max(Math.abs(ay - y), Math.abs(by - y), Math.abs(cy - y));
    if (Math.min(az, bz, cz) < low)
      planes.push(...scaledPlane(slopeX, slopeY, area * BigInt(2 * low - 1) - base, reach));
    if (Math.max(az, bz, cz) > high) {
      planes.push(...scaledPlane(-slopeX, -slopeY, base + 1n - area * BigInt(2 * high + 1), reach));
    }
  }
  pushLeftOf(planes, ax - x, ay - y, bx - x, by - y, belongsToTwin(faces, 3 * face));
  pushLeftOf(planes, bx - x, by - y, cx - x, cy - y, belongsToTwin(faces, 3 * face + 1));
  pushLeftOf(planes, cx - x, cy - y, ax - x, ay - y, belongsToTwin(faces, 3 * face + 2));
  return planes;
}

/** A plane with small coefficients that holds no point, up to |x| + |y| = reach, that the given one does not. */
function scaledPlane(a: bigint, b: bigint, c: bigint, reach: number): number[] {
  const scale = BigInt(ceilDiv(Math.max(Math.abs(Number(a)), Math.abs(Number(b))), MAX_COEFFICIENT));
  if (scale <= 1n) return [Number(a), Number(b), Number(c)];
  return [Number(a / scale), Number(b / scale), Number(c / scale) + 1 + reach];
}

function belongsToTwin({ corners, twins }: Faces, side: number): boolean {
  const twin = twins[side];
  if (twin === WALL) return false;
  const stepAtStart = corners[3 * nextSide(twin) + 2] - corners[3 * side + 2];
  const stepAtEnd = corners[3 * twin + 2] - corners[3 * nextSide(side) + 2];
  return Math.min(stepAtStart, stepAtEnd) >= (twin < side ? 0 : 1);
}

/** Clips the side to the box, one axis after another. */
function sideMeetsBox(relief: Relief, side: number, query: BoxQuery): boolean {
  const { corners } = relief.ground.faces;
  const centre = [query.x, query.y, query.z];
  let enter = [0, 1];
  let leave = [1, 1];
  for (let axis = 0; axis < (relief.leavesPlane(triangleOf(side)) ? 2 : 3); axis++) {
    const range = axis < 2 ? query.horizontalRange : query.verticalRange;
    const span = corners[3 * nextSide(side) + axis] - corners[3 * side + axis];
    const middle = (centre[axis] - corners[3 * side + axis]) * (span < 0 ? -1 : 1);
    if (span === 0 && Math.abs(middle) > range) return false;
    if (span === 0) continue;
    if (compareProducts(middle - range, enter[1], enter[0], Math.abs(span)) > 0)
      enter = [middle - range, Math.abs(span)];
    if (compareProducts(middle + range, leave[1], leave[0], Math.abs(span)) < 0)
      leave = [middle + range, Math.abs(span)];
  }
  return compareProducts(enter[0], leave[1], leave[0], enter[1]) <= 0;
}
