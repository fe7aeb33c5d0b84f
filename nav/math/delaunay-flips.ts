import { joinSides, NO_TWIN, nextSide, previousSide, type Triangulation } from "./triangulation.ts";

/** Above the relative rounding error of the in-circle determinant, which Shewchuk bounds by 1.2e-15. */
const ROUNDING_MARGIN = 2e-15;

// Flipping can take quadratic time, and only improves shapes, so it stops after this many flips.
const FLIPS_FOR_ANY_SIZE = 8_000_000;
const FLIPS_PER_SIDE = 16;

/**
 * Flips inner edges, in place, until the triangulation is constrained Delaunay. It looks at neighbours alone, so the
 * surface may pass over itself. An edge is flipped only when rounding cannot have decided it.
 */
export function flipToDelaunay({ points, origins, twins }: Triangulation): void {
  const pending = new Int32Array(origins.length);
  const isPending = new Uint8Array(origins.length);
  let count = 0;
  const revisit = (side: number): void => {
    if (isPending[side] === 1 || twins[side] === NO_TWIN) return;
    isPending[side] = 1;
    pending[count++] = side;
  };
  for (let side = origins.length - 1; side >= 0; side--) if (twins[side] > side) revisit(side);

  for (let budget = FLIPS_FOR_ANY_SIZE + FLIPS_PER_SIDE * origins.length; count > 0 && budget > 0; ) {
    const side = pending[--count];
    isPending[side] = 0;
    const twin = twins[side];
    if (twin === NO_TWIN) continue;
    const before = previousSide(side);
    const twinBefore = previousSide(twin);
    if (!isSurelyInCircle(points, origins[side], origins[twin], origins[before], origins[twinBefore])) continue;
    origins[side] = origins[twinBefore];
    origins[twin] = origins[before];
    flipTwins(twins, side);
    budget--;
    revisit(side);
    revisit(twin);
    revisit(nextSide(side));
    revisit(nextSide(twin));
  }
}

/** Rejoins two triangles whose diagonal, at `side`, is swapped. The sides before it and its twin become the new one. */
export function flipTwins(twins: Int32Array, side: number): void {
  const twin = twins[side];
  const before = previousSide(side);
  const twinBefore = previousSide(twin);
  joinSides(twins, side, twins[twinBefore]);
  joinSides(twins, twin, twins[before]);
  joinSides(twins, before, twinBefore);
}

/** Whether d lies inside the circle through the anticlockwise a, b, c. */
function isSurelyInCircle(points: Int32Array, a: number, b: number, c: number, d: number): boolean {
  const x = points[2 * d];
  const y = points[2 * d + 1];
  const ax = points[2 * a] - x;
  const ay = points[2 * a + 1] - y;
  const bx = points[2 * b] - x;
  const by = points[2 * b + 1] - y;
  const cx = points[2 * c] - x;
  const cy = points[2 * c + 1] - y;
  const liftA = ax * ax + ay * ay;
  const liftB = bx * bx + by * by;
  const liftC = cx * cx + cy * cy;
  const determinant = liftA * (bx * cy - cx * by) + liftB * (cx * ay - ax * cy) + liftC * (ax * by - bx * ay);
  if (determinant <= 0) return false;
  const magnitude =
    liftA * (Math.abs(bx * cy) + Math.abs(cx * by)) +
    liftB * (Math.abs(cx * ay) + Math.abs(ax * cy)) +
    liftC * (Math.abs(ax * by) + Math.abs(bx * ay));
  return determinant > ROUNDING_MARGIN * magnitude;
}
