import { type Faces, type Ground, type Position, WALL } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { cellOnFace } from "../ground/overlay.ts";
import { ceilDiv } from "../math/integer.ts";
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
  readonly face: number;
  readonly rise: number;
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
