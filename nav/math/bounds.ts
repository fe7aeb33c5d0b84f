import { checkInteger, checkOptions } from "./check.ts";
import type { Point } from "./point.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "./units.ts";

/** A checked copy of a caller's rectangle. */
export function readBounds(name: string, bounds: Bounds): Bounds {
  checkOptions(name, bounds, ["minX", "minY", "maxX", "maxY"]);
  const minX = checkInteger(`${name}.minX`, bounds.minX, MIN_INT32, MAX_INT32);
  const minY = checkInteger(`${name}.minY`, bounds.minY, MIN_INT32, MAX_INT32);
  const maxX = checkInteger(`${name}.maxX`, bounds.maxX, minX, MAX_INT32);
  const maxY = checkInteger(`${name}.maxY`, bounds.maxY, minY, MAX_INT32);
  return { minX, minY, maxX, maxY };
}

export function squareAround({ x, y }: Point, reach: number): Bounds {
  return { minX: x - reach, minY: y - reach, maxX: x + reach, maxY: y + reach };
}

export function expand({ minX, minY, maxX, maxY }: Bounds, by: number): Bounds {
  return { minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by };
}

export function shift({ minX, minY, maxX, maxY }: Bounds, dx: number, dy: number): Bounds {
  return { minX: minX + dx, minY: minY + dy, maxX: maxX + dx, maxY: maxY + dy };
}

/** If the two do not meet, a minimum of the result lies above its maximum. */
export function intersection(a: Bounds, b: Bounds): Bounds {
  const minX = Math.max(a.minX, b.minX);
  const minY = Math.max(a.minY, b.minY);
  return { minX, minY, maxX: Math.min(a.maxX, b.maxX), maxY: Math.min(a.maxY, b.maxY) };
}

/** Touching counts. */
export function boundsMeet(a: Bounds, b: Bounds): boolean {
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minY <= b.maxY && b.minY <= a.maxY;
}

/** Touching does not count. */
export function boundsOverlap(a: Bounds, b: Bounds): boolean {
  return a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY;
}

/** The edges count, and null stands for the whole plane. */
export function isWithin(bounds: Bounds | null, x: number, y: number): boolean {
  return bounds === null || (x >= bounds.minX && x <= bounds.maxX && y >= bounds.minY && y <= bounds.maxY);
}
