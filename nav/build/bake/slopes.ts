// Which triangles are flat enough to stand on, and their planes.
//
// Unless the caller vouches for the winding, it plays no part. A flat triangle is a floor if there is headroom above
// it, so the underside of a slab is none: the top of the slab is in the way.
import { ceilDiv, floorDiv, floorMulDiv, truncDiv } from "../../math/integer.ts";
import { UNIT_GRADIENT } from "./layout.ts";
import type { BakeSettings } from "./options.ts";
import type { Elements } from "./source.ts";

/** Heights are held in this many parts to a unit until the faces are written, so that a plane stays a plane. */
export const HEIGHT_PARTS = 256;

const GRADIENT_TO_PARTS = 65_536;

/** The change of height, in parts, over a move along a plane. */
export function rise(gradientX: number, gradientY: number, dx: number, dy: number): number {
  return floorDiv(gradientX * dx + gradientY * dy, GRADIENT_TO_PARTS);
}

/** Rounded towards zero, so that a slope of exactly the limit passes whichever way it faces. */
function gradient(normal: number, normalZ: number): number {
  const size = floorMulDiv(Math.abs(normal), UNIT_GRADIENT, Math.abs(normalZ));
  return normal < 0 === normalZ < 0 ? 0 - size : size;
}

export class Slopes {
  /** 1 within the slope limit. Only these have gradients. */
  readonly isFlat: Uint8Array;
  /** 1 if flat, and not known to face down. */
  readonly isWalkable: Uint8Array;
  readonly gradientX: Int32Array;
  readonly gradientY: Int32Array;
  readonly #corners: Int32Array;

  constructor({ count, corners, windings }: Elements, { maxSlope, winding }: BakeSettings) {
    const downward = { either: null, anticlockwise: -1, clockwise: 1 }[winding];
    this.isFlat = new Uint8Array(count);
    this.isWalkable = new Uint8Array(count);
    this.gradientX = new Int32Array(count);
    this.gradientY = new Int32Array(count);
    this.#corners = corners;
    // Gradients lose eight bits before they are squared, which keeps the squares under 2^47.
    const limit = ceilDiv(maxSlope * GRADIENT_TO_PARTS, 100);
    const roughLimit = ceilDiv(maxSlope, 100) + 1;
    for (let triangle = 0, at = 0; triangle < count; triangle++, at += 9) {
      const ux = corners[at + 3] - corners[at];
      const uy = corners[at + 4] - corners[at + 1];
      const uz = corners[at + 5] - corners[at + 2];
      const vx = corners[at + 6] - corners[at];
      const vy = corners[at + 7] - corners[at + 1];
      const vz = corners[at + 8] - corners[at + 2];
      const normalX = uy * vz - uz * vy;
      const normalY = uz * vx - ux * vz;
      const normalZ = ux * vy - uy * vx;
      if (Math.max(Math.abs(normalX), Math.abs(normalY)) >= roughLimit * Math.abs(normalZ)) continue;
      const gradientX = gradient(normalX, normalZ);
      const gradientY = gradient(normalY, normalZ);
      const x = truncDiv(gradientX, HEIGHT_PARTS);
      const y = truncDiv(gradientY, HEIGHT_PARTS);
      if (x * x + y * y > limit * limit) continue;
      this.isFlat[triangle] = 1;
      this.isWalkable[triangle] = windings[triangle] === downward ? 0 : 1;
      this.gradientX[triangle] = gradientX;
      this.gradientY[triangle] = gradientY;
    }
  }

  /** The height in parts of a walkable triangle's plane at a point of the world. */
  heightAt(triangle: number, x: number, y: number): number {
    const corners = this.#corners;
    const at = 9 * triangle;
    const change = rise(this.gradientX[triangle], this.gradientY[triangle], x - corners[at], y - corners[at + 1]);
    return corners[at + 2] * HEIGHT_PARTS + change;
  }
}
