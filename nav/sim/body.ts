// Agents meet walls with their true shapes, and one another with the smallest octagon round each that has its sides
// along the axes and the diagonals. That is the shape itself for squares and octagons, and never less than it.
import { ceilSqrt, floorDiv, truncDiv } from "../math/integer.ts";
import { turn } from "../math/polygon.ts";
import { SUBUNITS } from "../math/units.ts";
import { Shape } from "../mesh/shape.ts";

/** What the simulation knows about one named shape. Lengths are in sub-units. */
export class Body {
  readonly name: string;
  readonly shape: Shape;
  readonly minX: number;
  readonly maxX: number;
  readonly minY: number;
  readonly maxY: number;
  /** The ranges of x + y and of x - y. */
  readonly minSum: number;
  readonly maxSum: number;
  readonly minDifference: number;
  readonly maxDifference: number;
  /** How far the shape reaches from its origin along either axis. */
  readonly reach: number;
  /** The longer side of its box. */
  readonly span: number;
  /** The most that a crowd may press into it: an eighth of its width, or less where rounding would pass a quarter. */
  readonly squeeze: number;

  /** Keeps a copy of the shape, which its owner is then free to release. */
  constructor(name: string, points: Int32Array) {
    this.name = name;
    this.shape = Shape.polygon(points);
    [this.minX, this.maxX] = rangeAlong(points, 1, 0);
    [this.minY, this.maxY] = rangeAlong(points, 0, 1);
    [this.minSum, this.maxSum] = rangeAlong(points, 1, 1);
    [this.minDifference, this.maxDifference] = rangeAlong(points, 1, -1);
    this.reach = Math.max(-this.minX, this.maxX, -this.minY, this.maxY);
    this.span = Math.max(this.maxX - this.minX, this.maxY - this.minY);
    const width = leastWidth(points);
    this.squeeze = Math.max(0, Math.min(width >> 3, (width >> 2) - 2 * SUBUNITS));
  }
}

function rangeAlong(points: Int32Array, x: number, y: number): [number, number] {
  const values: number[] = [];
  for (let i = 0; i < points.length; i += 2) values.push((points[i] * x + points[i + 1] * y) * SUBUNITS);
  return [Math.min(...values), Math.max(...values)];
}

function leastWidth(points: Int32Array): number {
  const widths: number[] = [];
  for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
    let depth = 0;
    for (let k = 0; k < points.length; k += 2) {
      depth = Math.max(depth, turn(points[last], points[last + 1], points[i], points[i + 1], points[k], points[k + 1]));
    }
    const dx = points[i] - points[last];
    const dy = points[i + 1] - points[last + 1];
    widths.push(floorDiv(depth * SUBUNITS, ceilSqrt(dx * dx + dy * dy)));
  }
  return Math.min(...widths);
}

/** The room between `a` and a `b` that stands (dx, dy) from it. Below 0 it is the depth of their overlap. */
export function gapBetween(a: Body, b: Body, dx: number, dy: number): number {
  const sum = dx + dy;
  const difference = dx - dy;
  const diagonal = Math.max(
    sum + b.minSum - a.maxSum,
    a.minSum - b.maxSum - sum,
    difference + b.minDifference - a.maxDifference,
    a.minDifference - b.maxDifference - difference,
  );
  return Math.max(
    dx + b.minX - a.maxX,
    a.minX - b.maxX - dx,
    dy + b.minY - a.maxY,
    a.minY - b.maxY - dy,
    truncDiv(diagonal * 181, 256),
  );
}

/** How far the body reaches along (x, y), times the length of that vector. */
export function reachAlong(body: Body, x: number, y: number): number {
  const side = Math.abs(x) - Math.abs(y);
  const diagonal = x > 0 ? (y > 0 ? body.maxSum : body.maxDifference) : y > 0 ? -body.minDifference : -body.minSum;
  if (side > 0) return side * (x > 0 ? body.maxX : -body.minX) + Math.abs(y) * diagonal;
  return Math.abs(x) * diagonal - side * (y > 0 ? body.maxY : -body.minY);
}
