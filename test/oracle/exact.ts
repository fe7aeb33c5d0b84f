// Exact geometry for the oracle. It shares nothing with nav/, and prefers being plain to being fast.
// Coordinates stay within ±2^22, so a cross product is exact in a number; products of two of those use BigInt.

export type Point = readonly [x: number, y: number, z?: number];
/** The bottom is above 0. */
type Fraction = { readonly top: number; readonly bottom: number };
/** A stretch of a line from + t × (to - from), as its two values of t. */
export type Stretch = { readonly low: Fraction; readonly high: Fraction };

export const cross = (a: Point, b: Point, c: Point) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const sidesOf = (polygon: readonly Point[]) => polygon.map((a, i) => [a, polygon[(i + 1) % polygon.length]]);

function less(a: Fraction, b: Fraction): boolean {
  const left = a.top * b.bottom;
  const right = b.top * a.bottom;
  if (Math.abs(left) <= Number.MAX_SAFE_INTEGER && Math.abs(right) <= Number.MAX_SAFE_INTEGER) return left < right;
  return BigInt(a.top) * BigInt(b.bottom) < BigInt(b.top) * BigInt(a.bottom);
}

const earlier = (a: Fraction, b: Fraction) => (less(a, b) ? a : b);
const later = (a: Fraction, b: Fraction) => (less(a, b) ? b : a);

/** Anticlockwise, with no straight corners. */
export function convexHull(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const half = (ordered: Point[]) => {
    const chain: Point[] = [];
    for (const point of ordered) {
      while (chain.length > 1 && cross(chain.at(-2), chain.at(-1), point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.toReversed())];
}

/** The shape overlaps a convex obstruction just when its origin is strictly inside this polygon. */
export function grow(obstruction: readonly Point[], shape: readonly Point[]): Point[] {
  return convexHull(obstruction.flatMap(([x, y]) => shape.map(([dx, dy]): Point => [x - dx, y - dy])));
}

/** Narrows a stretch to where the line is left of every side. `strictly` leaves the sides themselves out. */
function clip({ low, high }: Stretch, from: Point, to: Point, polygon: readonly Point[], strictly: boolean) {
  for (let i = 0; i < polygon.length; i++) {
    const next = polygon[(i + 1) % polygon.length];
    const atFrom = cross(polygon[i], next, from);
    const rise = cross(polygon[i], next, to) - atFrom;
    if (rise === 0 && (strictly ? atFrom <= 0 : atFrom < 0)) return null;
    if (rise > 0) low = later(low, { top: -atFrom, bottom: rise });
    if (rise < 0) high = earlier(high, { top: atFrom, bottom: -rise });
    if (strictly ? !less(low, high) : less(high, low)) return null;
  }
  return { low, high };
}

export const WHOLE_LINE: Stretch = { low: { top: 0, bottom: 1 }, high: { top: 1, bottom: 1 } };
const PAST_BOTH_ENDS: Stretch = { low: { top: -1, bottom: 1 }, high: { top: 2, bottom: 1 } };

/** The stretch of the line that is in a convex polygon or on its outline. It may be a single point. */
export function stretchOn(polygon: readonly Point[], from: Point, to: Point): Stretch | null {
  return clip(WHOLE_LINE, from, to, polygon, false);
}

/** The part of a stretch (or single point) that is strictly inside a convex polygon. */
export function partInside(stretch: Stretch, polygon: readonly Point[], from: Point, to: Point): Stretch | null {
  const inside = clip(PAST_BOTH_ENDS, from, to, polygon, true);
  if (!inside || !less(inside.low, stretch.high) || !less(stretch.low, inside.high)) return null;
  return { low: later(stretch.low, inside.low), high: earlier(stretch.high, inside.high) };
}

export const covers = (outer: Stretch, inner: Stretch) => !less(inner.low, outer.low) && !less(outer.high, inner.high);
export const meet = (a: Stretch, b: Stretch) => !less(a.high, b.low) && !less(b.high, a.low);
