/** A point as seen from above. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export function squaredDistance(a: Point, b: Point): number {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}
