// A journey is a list of stops. The way to each stop lies within that stop's tile, and the next begins where it ends.
import { checkInteger } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_INT32, MIN_INT32 } from "../math/units.ts";
import type { Place } from "./atlas.ts";
import type { Tiling } from "./tiling.ts";

/** A gate's kind is the axis of its seam, 0 or 1. These are stored, so add only at the end. */
export const GOAL = 2;
export const LINK = 3;
const STORED_LINK = 4;

export interface Stop extends Place {
  readonly kind: number;
  /** How far a gate may slide along its seam, in local coordinates. For a link, both are the low 32 bits of its id. */
  readonly low: number;
  readonly high: number;
}

const STOP_SIZE = 7;

export function isGate({ kind }: Stop): boolean {
  return kind < GOAL;
}

export function isLink({ kind }: Stop): boolean {
  return kind > GOAL;
}

export function goalStop({ tile, x, y, cell }: Place): Stop {
  return { tile, x, y, cell, kind: GOAL, low: 0, high: 0 };
}

export function linkStop({ tile, x, y, cell }: Place, id: number): Stop {
  return { tile, x, y, cell, kind: id < 0 ? STORED_LINK : LINK, low: id | 0, high: id | 0 };
}

export function linkIdOf({ kind, low }: Stop): number {
  return kind === LINK ? low >>> 0 : low;
}

export function writeStops(stops: readonly Stop[]): number[] {
  return stops.flatMap(({ tile, x, y, cell, kind, low, high }) => [tile, x, y, cell, kind, low, high]);
}

export function readStops(journey: ArrayLike<number>): Stop[] {
  const stops: Stop[] = [];
  for (let at = 0; at < journey.length; at += STOP_SIZE) stops.push(readStop(journey, at));
  return stops;
}

export function readStop(journey: ArrayLike<number>, at: number): Stop {
  const [kind, low, high] = [journey[at + 4], journey[at + 5], journey[at + 6]];
  return { tile: journey[at], x: journey[at + 1], y: journey[at + 2], cell: journey[at + 3], kind, low, high };
}

/** Refuses what no search can have written. Cells are checked when their tiles are reached. */
export function checkStops(tiling: Tiling, journey: ArrayLike<number>): void {
  const { length } = journey;
  if (length % STOP_SIZE !== 0)
    throw new NavError("wrong-length", `a journey cannot have ${length} numbers`, { length });
  readStops(journey).forEach((stop, i, stops) => {
    checkInteger("a stop's tile", stop.tile, 0, tiling.count - 1);
    const { minX, minY, maxX, maxY } = tiling.toLocal(stop.tile, tiling.represented(stop.tile));
    checkInteger("a stop's x", stop.x, minX, maxX);
    checkInteger("a stop's y", stop.y, minY, maxY);
    checkInteger("a stop's cell", stop.cell, 0, MAX_INT32);
    const isLast = i === stops.length - 1;
    checkInteger("a stop's kind", stop.kind, isLast ? GOAL : 0, isLast ? GOAL : STORED_LINK);
    const [min, max] = stop.kind === 0 ? [minY, maxY] : stop.kind === 1 ? [minX, maxX] : [MIN_INT32, MAX_INT32];
    checkInteger("a stop's range", stop.high, checkInteger("a stop's range", stop.low, min, max), max);
  });
}
