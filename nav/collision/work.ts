/**
 * Counts work, in steps that each cost about as much as visiting one cell. Only the difference between two readings
 * means anything. Whatever fills a cache puts the reading back, so that cold and warm runs count alike.
 */
export const meter = { work: 0 };

/** Runs `fill` off the meter. */
export function unmetered<T>(fill: () => T): T {
  const { work } = meter;
  const result = fill();
  meter.work = work;
  return result;
}
