// A rally is the avoiding walkers that were sent to one point, or on one group move. They cannot all stand on the
// point, so they gather round it. Those that are there stay members until their next order, so that latecomers know
// to stop beside them.
import type { State } from "./state.ts";
import { MOVING, NONE, type Walker } from "./walker.ts";

export class Rally {
  readonly key: string;
  members = 0;
  walking = 0;
  /** The sum of the squared spans of those that have stopped, in square units. */
  settledArea = 0;
  /** For this tick only: the earliest order among the members that are closing in. */
  busyTick = NONE;
  earliestOrder = 0;

  constructor(key: string) {
    this.key = key;
  }
}

export function joinRally(state: State, walker: Walker): void {
  const { group, targetX, targetY, targetZ } = walker;
  if (group > 0) state.groups.set(group, (state.groups.get(group) ?? new Set<Walker>()).add(walker));
  if (!walker.avoids || group === NONE) return;
  const key = group > 0 ? `${group}` : `${targetX},${targetY},${targetZ}`;
  const rally = state.rallies.get(key) ?? new Rally(key);
  state.rallies.set(key, rally);
  walker.rally = rally;
  recountRally(walker, 1);
}

export function leaveRally(state: State, walker: Walker): void {
  recountRally(walker, -1);
  if (walker.rally?.members === 0) state.rallies.delete(walker.rally.key);
  const members = state.groups.get(walker.group);
  if (members?.delete(walker) && members.size === 0) state.groups.delete(walker.group);
  walker.rally = null;
  walker.group = NONE;
}

/** Takes the walker out of its rally's counts (-1) or puts it in (1). */
export function recountRally(walker: Walker, sign: number): void {
  const { rally } = walker;
  if (rally === null) return;
  const span = walker.body.span >> 8;
  rally.members += sign;
  if (walker.mode === MOVING) rally.walking += sign;
  else rally.settledArea += sign * span * span;
}
