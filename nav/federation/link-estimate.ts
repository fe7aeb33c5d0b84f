import { meter } from "../collision/work.ts";
import { span } from "./span.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A link in the direction of a search, in world coordinates and coarse units. */
export interface Jump {
  readonly from: Point;
  readonly to: Point;
  readonly cost: number;
}

/** With more shortcuts than this, asking each at every node costs more than a sharp estimate saves. */
const MAX_SHORTCUTS = 64;

export function between(a: Point, b: Point): number {
  return span(a.x - b.x, a.y - b.y);
}

/** A lower bound on the cost from a point to the target. The straight line is none where a link is cheaper than it. */
export function estimateTowards(target: Point, jumps: readonly Jump[]): (point: Point) => number {
  const shortcuts = jumps.filter(({ from, to, cost }) => cost < between(from, to));
  const onwards = shortcuts.map(({ to, cost }) => cost + between(to, target));
  meter.work += 2 * jumps.length;
  if (shortcuts.length > MAX_SHORTCUTS) {
    const floor = onwards.reduce((least, cost) => Math.min(least, cost));
    return (point) => Math.min(floor, between(point, target));
  }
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
