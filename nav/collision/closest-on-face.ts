import { type Faces, type Ground, type Position, WALL } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { cellOnFace } from "../ground/overlay.ts";
import { ceilDiv, truncDiv } from "../math/integer.ts";
import { nextSide } from "../math/triangulation.ts";
import type { Bounds } from "../math/units.ts";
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
  /** Whether every height is that of a face. */
  readonly followsFaces: boolean;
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
export interface Offer extends LatticePoint {
  readonly position: Position;
  readonly rise: number;
}

export interface FaceOffer extends Offer {
  readonly face: number;
}

/** Planes are scaled down to this, to keep the products of two under 2^53. */
const MAX_COEFFICIENT = 1 << 25;

/**
 * The horizontally closest position of a face that is in the bounds, the vertical range and the half-planes `limits`.
 * A point on a side or a vertex belongs to just one face, the one that gives it its height.
 */
export function offerOfFace(
  relief: Relief,
  query: BoxQuery,
  bounds: Bounds,
  limits: readonly number[],
  face: number,
): FaceOffer | null {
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
  const { corners } = faces;
  const { x, y, z, verticalRange } = query;
  const planes: number[] = [];
  if (!relief.leavesPlane(face)) {
    const lowest = Math.min(corners[9 * face + 2], corners[9 * face + 5], corners[9 * face + 8]);
    const highest = Math.max(corners[9 * face + 2], corners[9 * face + 5], corners[9 * face + 8]);
    if (highest < z - verticalRange || lowest > z + verticalRange) return null;
    if (lowest < z - verticalRange) pushHeightLimit(planes, faces, face, query, z - verticalRange, 1);
    if (highest > z + verticalRange) pushHeightLimit(planes, faces, face, query, z + verticalRange, -1);
  }
  for (let side = 3 * face; side < 3 * face + 3; side++) {
    const from = 3 * side;
    const to = 3 * nextSide(side);
    pushLeftOf(
      planes,
      corners[from] - x,
      corners[from + 1] - y,
      corners[to] - x,
      corners[to + 1] - y,
      belongsToTwin(faces, side),
    );
  }
  return planes;
}

/**
 * Appends the half-plane in which a face that crosses the height `limit` is, once rounded halves up, not below it (sign 1)
 * or not above it (sign -1). One with large coefficients is scaled down, and gives up a few units to stay on the safe side.
 */
function pushHeightLimit(
  planes: number[],
  { corners }: Faces,
  face: number,
  { x, y }: BoxQuery,
  limit: number,
  sign: number,
): void {
  const at = 9 * face;
  const bx = corners[at + 3] - corners[at];
  const by = corners[at + 4] - corners[at + 1];
  const bz = corners[at + 5] - corners[at + 2];
  const cx = corners[at + 6] - corners[at];
  const cy = corners[at + 7] - corners[at + 1];
  const cz = corners[at + 8] - corners[at + 2];
  const a = 2 * sign * (bz * cy - cz * by);
  const b = 2 * sign * (cz * bx - bz * cx);
  const toX = corners[at] - x;
  const toY = corners[at + 1] - y;
  const c = a * toX + b * toY + (bx * cy - by * cx) * (2 * sign * (limit - corners[at + 2]) - 1) + Number(sign < 0);
  const scale = ceilDiv(Math.max(Math.abs(a), Math.abs(b)), MAX_COEFFICIENT);
  if (scale <= 1) planes.push(a, b, c);
  else {
    const reach = Math.abs(toX) + Math.abs(toY) + Math.max(Math.abs(bx) + Math.abs(by), Math.abs(cx) + Math.abs(cy));
    planes.push(truncDiv(a, scale), truncDiv(b, scale), ceilDiv(c, scale) + 1 + reach);
  }
}

function belongsToTwin({ corners, twins }: Faces, side: number): boolean {
  const twin = twins[side];
  if (twin === WALL) return false;
  const stepAtStart = corners[3 * nextSide(twin) + 2] - corners[3 * side + 2];
  const stepAtEnd = corners[3 * twin + 2] - corners[3 * nextSide(side) + 2];
  return Math.min(stepAtStart, stepAtEnd) >= (twin < side ? 0 : 1);
}
