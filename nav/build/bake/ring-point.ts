// Points are objects, used again and again, because a field is read faster than an entry in one of a dozen arrays.

export const NOT_AN_EAR = Number.MAX_SAFE_INTEGER;
export const UNMEASURED = -1;

/** A corner of a `Ring`, with the side that leaves it and the ear at it. */
export class RingPoint {
  vertex = 0;
  wedge = 0;
  x = 0;
  y = 0;
  /** In parts, from the hub's height. */
  z = 0;
  /** The side to the next point as it now is, and after `commit` as it has become. */
  side = 0;
  /** What lies across that side. */
  outer = 0;
  isBorder = 0;
  /** The places in the ring of its neighbours among the points that are not clipped yet. */
  before = 0;
  after = 0;
  /** Of clipping it. While the drift is UNMEASURED, the cost is the least that it can be. */
  cost = NOT_AN_EAR;
  drift = 0;
  /** Whether its ear is the tip of a sector round the hub. */
  isTip = false;
  /** Whether a new side has taken the place of its own. */
  isCutShort = false;
}

/** Positive if three points turn left, 0 if they are in line. */
export function turnOf(a: RingPoint, b: RingPoint, c: RingPoint): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}
