import { turnFromSide } from "../../ground/faces.ts";
import { WALL } from "../../ground/ground.ts";
import { ceilDiv, clamp, roundDiv } from "../../math/integer.ts";
import { joinSides, nextSide, previousSide, triangleOf } from "../../math/triangulation.ts";
import type { MendCode, MendReport } from "./report.ts";

export interface Tolerances {
  /** How far apart, along each axis, two points may be and still count as one. */
  readonly weld: number;
  /** The greatest difference in height across an edge that is joined. */
  readonly step: number;
}

/** How far rounding and welding together can shift one vertex against another. */
export function roundingError({ weld }: Tolerances): number {
  return 2 * weld + 2;
}

const DROPPED = -1;

/** Beside a wall shorter than this, a gap of under a unit is more likely fine detail than rounding. */
const MIN_ROUNDED_SPAN = 16;

/** Faces laid out as in `Faces`, while they are being mended: some may be dropped, flat or folded over. */
export class Draft {
  corners: Int32Array;
  twins: Int32Array;
  /** For each face, the caller's number for the face that it came from. */
  sources: Int32Array;
  faceCount: number;
  /** The sources of the faces whose walls were bent to meet a junction. */
  readonly bentSources = new Set<number>();
  readonly tolerances: Tolerances;
  readonly report: MendReport;

  constructor(corners: Int32Array, sources: Int32Array, tolerances: Tolerances, report: MendReport) {
    this.corners = corners;
    this.twins = new Int32Array(3 * sources.length).fill(WALL);
    this.sources = sources;
    this.faceCount = sources.length;
    this.tolerances = tolerances;
    this.report = report;
  }

  isDropped(face: number): boolean {
    return this.sources[face] === DROPPED;
  }

  walls(): number[] {
    const walls: number[] = [];
    for (let side = 0; side < 3 * this.faceCount; side++) {
      if (this.twins[side] === WALL && !this.isDropped(triangleOf(side))) walls.push(side);
    }
    return walls;
  }

  /** Reports a fault at the start of `side`. */
  note(code: MendCode, side: number, ...otherSides: number[]): void {
    this.report.note(code, this.corners, side, ...[side, ...otherSides].map((each) => this.sources[triangleOf(each)]));
  }

  unjoin(side: number): void {
    if (this.twins[side] !== WALL) this.twins[this.twins[side]] = WALL;
    this.twins[side] = WALL;
  }

  drop(face: number): void {
    for (let side = 3 * face; side < 3 * face + 3; side++) this.unjoin(side);
    this.sources[face] = DROPPED;
  }

  /**
   * The height that the face of `side` should have at a neighbour's corner that lies about on that side: the corner's
   * own, unless that would bend the face by more than rounding explains.
   */
  heightToMeet(side: number, x: number, y: number, z: number): number {
    const own = heightAlong(this.corners, side, x, y);
    return Math.abs(own - z) <= this.tolerances.weld + 1 ? z : own;
  }

  /** Splits a wall, and its face, at a point. `wall` keeps the first part; returns the second. */
  splitWall(wall: number, x: number, y: number, z: number): number {
    const height = this.heightToMeet(wall, x, y, z);
    const added = 3 * this.#addFace(this.sources[triangleOf(wall)]);
    const { corners, twins } = this;
    const next = nextSide(wall);
    if (turnFromSide(corners, wall, x, y) !== 0) this.bentSources.add(this.sources[triangleOf(wall)]);
    corners.set([x, y, height], 3 * added);
    corners.copyWithin(3 * (added + 1), 3 * next, 3 * next + 3);
    corners.copyWithin(3 * (added + 2), 3 * previousSide(wall), 3 * previousSide(wall) + 3);
    corners.set([x, y, height], 3 * next);
    twins[added] = WALL;
    joinSides(twins, added + 1, twins[next]);
    joinSides(twins, added + 2, next);
    return added;
  }

  /** Splits a face in three at a point inside it. Returns the two new faces. */
  splitFace(face: number, x: number, y: number, z: number): number[] {
    const added = [this.#addFace(this.sources[face]), this.#addFace(this.sources[face])];
    const { corners, twins } = this;
    for (const [i, part] of added.entries()) {
      const side = 3 * face + 1 + i;
      corners.copyWithin(9 * part, 3 * side, 3 * side + 3);
      corners.copyWithin(9 * part + 3, 3 * nextSide(side), 3 * nextSide(side) + 3);
      joinSides(twins, 3 * part, twins[side]);
    }
    const parts = [face, ...added];
    for (const [i, part] of parts.entries()) {
      corners.set([x, y, z], 9 * part + 6);
      joinSides(twins, 3 * part + 1, 3 * parts[(i + 1) % 3] + 2);
    }
    return added;
  }

  /** Closes the gaps that dropped faces left in the arrays, and trims them. */
  compact(): void {
    const { corners, twins, sources } = this;
    let count = 0;
    for (let face = 0; face < this.faceCount; face++) {
      if (this.isDropped(face)) continue;
      if (count < face) {
        corners.copyWithin(9 * count, 9 * face, 9 * face + 9);
        for (let i = 0; i < 3; i++) joinSides(twins, 3 * count + i, twins[3 * face + i]);
        sources[count] = sources[face];
      }
      count++;
    }
    this.faceCount = count;
    if (count < sources.length) this.#resize(count);
  }

  #addFace(source: number): number {
    if (this.faceCount === this.sources.length) this.#resize(this.faceCount + (this.faceCount >> 1) + 1);
    this.sources[this.faceCount] = source;
    return this.faceCount++;
  }

  #resize(capacity: number): void {
    const resized = (values: Int32Array, perFace: number): Int32Array => {
      const copy = new Int32Array(perFace * capacity);
      copy.set(values.subarray(0, perFace * this.faceCount));
      return copy;
    };
    this.corners = resized(this.corners, 9);
    this.twins = resized(this.twins, 3);
    this.sources = resized(this.sources, 1);
  }
}

/** How far (x, y) lies along a side, times the side's length: 0 at its start, its squared length at its end. */
export function progressAlong(corners: Int32Array, side: number, x: number, y: number): number {
  const from = 3 * side;
  const to = 3 * nextSide(side);
  return (
    (x - corners[from]) * (corners[to] - corners[from]) +
    (y - corners[from + 1]) * (corners[to + 1] - corners[from + 1])
  );
}

export function squaredLength(corners: Int32Array, side: number): number {
  return progressAlong(corners, side, corners[3 * nextSide(side)], corners[3 * nextSide(side) + 1]);
}

export function longestSide(corners: Int32Array, face: number): number {
  let longest = 3 * face;
  for (let side = longest + 1; side < 3 * face + 3; side++) {
    if (squaredLength(corners, side) > squaredLength(corners, longest)) longest = side;
  }
  return longest;
}

/** The height of a side level with (x, y), judged along the side's longer axis and kept within its ends. */
export function heightAlong(corners: Int32Array, side: number, x: number, y: number): number {
  const from = 3 * side;
  const to = 3 * nextSide(side);
  const dx = corners[to] - corners[from];
  const dy = corners[to + 1] - corners[from + 1];
  const span = Math.max(Math.abs(dx), Math.abs(dy), 1);
  const gone = Math.abs(dx) === span ? (x - corners[from]) * Math.sign(dx) : (y - corners[from + 1]) * Math.sign(dy);
  return corners[from + 2] + roundDiv((corners[to + 2] - corners[from + 2]) * clamp(gone, 0, span), span);
}

/**
 * The weld that it takes to bring (x, y) on to the line of a side, which must have some length. Less than a unit along
 * each axis is put down to rounding, and takes none.
 */
export function gapTo(corners: Int32Array, side: number, x: number, y: number): number {
  const from = 3 * side;
  const to = 3 * nextSide(side);
  const span = Math.abs(corners[to] - corners[from]) + Math.abs(corners[to + 1] - corners[from + 1]);
  const offset = Math.abs(turnFromSide(corners, side, x, y));
  return offset < span && span >= MIN_ROUNDED_SPAN ? 0 : ceilDiv(offset, span);
}

/** The greater of the differences in height at the two ends of sides that run opposite ways between two points. */
export function riseBetween(corners: Int32Array, side: number, other: number): number {
  return Math.max(
    Math.abs(corners[3 * side + 2] - corners[3 * nextSide(other) + 2]),
    Math.abs(corners[3 * other + 2] - corners[3 * nextSide(side) + 2]),
  );
}

/** How far a thin face's middle corner lies above or below its longest side. */
export function verticalThickness(corners: Int32Array, face: number): number {
  const base = longestSide(corners, face);
  const [x, y, z] = corners.subarray(3 * previousSide(base));
  return Math.abs(z - heightAlong(corners, base, x, y));
}
