import { meter } from "../collision/work.ts";
import type { Point } from "../math/point.ts";
import { span } from "./span.ts";

/** A link in the direction of a search, in world coordinates and coarse units. */
export interface Jump {
  readonly from: Point;
  readonly to: Point;
  readonly cost: number;
  /** How much less that is than the straight line. */
  readonly saving: number;
}

/** With more shortcuts than this, asking each at every node costs more than a sharp estimate saves. */
const MAX_SHORTCUTS = 64;

export function between(a: Point, b: Point): number {
  return span(a.x - b.x, a.y - b.y);
}

/**
 * A lower bound on the cost from a point to the target. The straight line is none where a link is cheaper than it.
 * In a world full of ladders and jumps, those that each save under `allowance` are credited with that much together.
 */
export function estimateTowards(target: Point, all: readonly Jump[], allowance: number): (point: Point) => number {
  if (all.length <= MAX_SHORTCUTS) return estimateBy(target, all);
  if (all[MAX_SHORTCUTS].saving >= allowance) {
    const floor = all.reduce(
      (least, { to, cost }) => Math.min(least, cost + between(to, target)),
      Number.POSITIVE_INFINITY,
    );
    meter.work += all.length;
    return (point) => Math.min(floor, between(point, target));
  }
  const estimate = estimateBy(
    target,
    all.slice(0, MAX_SHORTCUTS).filter(({ saving }) => saving >= allowance),
  );
  return (point) => Math.max(0, estimate(point) - allowance);
}

function estimateBy(target: Point, shortcuts: readonly Jump[]): (point: Point) => number {
  const onwards = shortcuts.map(({ to, cost }) => cost + between(to, target));
  const waiting = new Set(shortcuts.keys());
  while (waiting.size > 0) {
    const next = [...waiting].reduce((best, i) => (onwards[i] < onwards[best] ? i : best));
    waiting.delete(next);
    for (const i of waiting) {
      const { to, cost } = shortcuts[i];
      onwards[i] = Math.min(onwards[i], cost + between(to, shortcuts[next].from) + onwards[next]);
    }
    meter.work += waiting.size;
  }
  const useful = shortcuts
    .map(({ from }, i) => ({ from, cost: onwards[i] }))
    .filter(({ from, cost }) => cost < between(from, target));
  return (point) => {
    let least = between(point, target);
    for (const { from, cost } of useful) least = Math.min(least, between(point, from) + cost);
    meter.work += useful.length;
    return least;
  };
}
