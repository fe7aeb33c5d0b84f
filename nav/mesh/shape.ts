import { Convex, sideOfConvex } from "../collision/convex.ts";
import { checkInteger } from "../math/check.ts";
import { ceilSqrt } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { readPolygon, turn } from "../math/polygon.ts";
import { MAX_SHAPE_EXTENT } from "../math/units.ts";
import { checkResource, Resource } from "./resource.ts";

/** Every collision test takes time in proportion to this. */
const MAX_SHAPE_CORNERS = 256;

/** A convex polygon around its origin, which never rotates. One shape serves any number of meshes. */
export class Shape extends Resource {
  /** @internal */
  readonly convex: Convex;
  /** @internal The same for equal shapes. */
  readonly key: string;

  private constructor(convex: Convex) {
    super();
    this.convex = convex;
    this.key = keyOf(convex);
  }

  static square(halfWidth: number): Shape {
    const r = checkInteger("halfWidth", halfWidth, 1, MAX_SHAPE_EXTENT);
    return new Shape(new Convex([-r, -r, r, -r, r, r, -r, r]));
  }

  /** The smallest octagon on the lattice that holds the circle, with its flats at `radius` on both axes. */
  static octagon(radius: number): Shape {
    const r = checkInteger("radius", radius, 1, MAX_SHAPE_EXTENT);
    const s = ceilSqrt(2 * r * r) - r;
    return new Shape(new Convex([-s, -r, s, -r, r, -s, r, s, s, r, -s, r, -r, s, -r, -s]));
  }

  /** The polygon must be convex, with the origin strictly inside. */
  static polygon(points: ArrayLike<number>): Shape {
    const outline = readPolygon("points", points, MAX_SHAPE_EXTENT);
    checkConvex(outline);
    const convex = new Convex(outline);
    const count = convex.points.length >> 1;
    if (count > MAX_SHAPE_CORNERS) {
      const message = `A shape may have ${MAX_SHAPE_CORNERS} corners, but this one has ${count}`;
      throw new NavError("bad-shape", message, { name: "points", count, max: MAX_SHAPE_CORNERS });
    }
    if (sideOfConvex(convex, 0, 0) <= 0) {
      throw new NavError("bad-shape", "A shape must have its origin strictly inside", { name: "points", x: 0, y: 0 });
    }
    return new Shape(convex);
  }

  /** A copy of the corners, anticlockwise from the least (x, y). */
  get points(): Int32Array {
    this.checkLive();
    return this.convex.points.slice();
  }

  /** @internal */
  get kind(): string {
    return "Shape";
  }
}

export function keyOf({ points }: Convex): string {
  return points.join();
}

export function checkShape(shape: Shape): Shape {
  return checkResource("shape", shape, "Shape");
}

/** A convex outline turns one way only, never doubles back, and has one least point: a star has several. */
function checkConvex(outline: Int32Array): void {
  const { length } = outline;
  let way = 0;
  let leastPoints = 0;
  for (let at = 0; at < length; at += 2) {
    const [x, y] = outline.subarray(at);
    const [lastX, lastY] = outline.subarray((at + length - 2) % length);
    const [nextX, nextY] = outline.subarray((at + 2) % length);
    const bend = Math.sign(turn(lastX, lastY, x, y, nextX, nextY));
    const comesDown = (lastX - x || lastY - y) > 0;
    const goesUp = (nextX - x || nextY - y) > 0;
    if (comesDown && goesUp) leastPoints++;
    way ||= bend;
    if (bend === 0 ? comesDown === goesUp : bend !== way || leastPoints > 1) {
      const message = `A shape must be convex, but this one is not at (${x}, ${y})`;
      throw new NavError("bad-shape", message, { name: "points", x, y });
    }
  }
}
