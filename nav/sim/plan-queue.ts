// Who plans next. There are two lanes, each with at most one search under way.
//
// Every plan first gets a small allowance in the quick lane, which is enough for nearly all. Work that a walker has used
// puts off its next turn there by as long as its fair share of the budget takes to pay for it, so nobody gains by being
// ordered about more often. So does each walker that already waits there for the same destination.
//
// A plan that needs more starts again in the slow lane. That goes in rounds, and in each round serves one walker for
// each destination, so a host of hopeless searches for one place holds up others no more than a single one would.
import TinyQueue from "tinyqueue";
import type { JourneySearch } from "../federation/journey-search.ts";
import { mix32 } from "../math/random.ts";
import { byId, type Walker } from "./walker.ts";

export interface Entry {
  readonly walker: Walker;
  /** A tick in the quick lane, a round in the slow one. */
  readonly turn: number;
  readonly ticket: number;
}

/** Nothing puts off a turn in the quick lane by more ticks than this. */
export const MAX_DELAY = 400;

/** Targets in one square, about this many bits wider than the walker, are one destination. */
const DESTINATION_BITS = 4;

export class Lane {
  /** Entries that are no longer their walker's are void. */
  readonly waiting = new TinyQueue<Entry>(
    [],
    (a, b) => a.turn - b.turn || a.ticket - b.ticket || a.walker.id - b.walker.id,
  );
  readonly byDestination = new Map<number, Set<Walker>>();
  walker: Walker | null = null;
  search: JourneySearch | null = null;
  /** Work done beyond earlier budgets, which later ones repay. */
  debt = 0;

  /** The walker whose turn is next. */
  peek(): Walker | null {
    for (let entry = this.waiting.peek(); entry !== undefined; entry = this.waiting.peek()) {
      if (entry.walker.entry === entry) return entry.walker;
      this.waiting.pop();
    }
    return null;
  }

  begin(walker: Walker, search: JourneySearch): void {
    walker.isSearching = 1;
    this.walker = walker;
    this.search = search;
  }

  end(): void {
    if (this.walker !== null) this.walker.isSearching = 0;
    this.search?.abandon();
    this.walker = null;
    this.search = null;
  }
}

export class PlanQueue {
  readonly quick = new Lane();
  readonly slow = new Lane();
  /** The slow lane's. */
  round = 0;
  /** Walkers that have been given a turn. */
  length = 0;
  readonly #newcomers: Walker[] = [];

  laneOf(walker: Walker): Lane {
    return walker.attempts === 0 ? this.quick : this.slow;
  }

  /** A walker that is waiting already keeps its place. */
  join(walker: Walker, tick: number): void {
    if (walker.ticket !== 0) return;
    walker.ticket = tick + 1;
    walker.due = Math.max(walker.due, tick);
    this.#newcomers.push(walker);
  }

  /** Gives turns to those that have joined. They are taken by id, so the order in which they joined plays no part. */
  seatNewcomers(): void {
    if (this.#newcomers.length === 0) return;
    for (const walker of this.#newcomers.splice(0).sort(byId)) {
      if (walker.ticket === 0 || walker.entry !== null) continue;
      walker.destination = destinationOf(walker);
      const ahead = this.laneOf(walker).byDestination.get(walker.destination)?.size ?? 0;
      walker.turn = walker.attempts === 0 ? walker.due + Math.min(ahead, MAX_DELAY) : this.round + 1 + ahead;
      this.enter(walker);
    }
  }

  /** Lists a walker that has its ticket. */
  enter(walker: Walker): void {
    const { waiting, byDestination } = this.laneOf(walker);
    const { turn, ticket, destination } = walker;
    this.length++;
    walker.entry = { walker, turn, ticket };
    waiting.push(walker.entry);
    byDestination.set(destination, (byDestination.get(destination) ?? new Set<Walker>()).add(walker));
  }

  leave(walker: Walker): void {
    if (walker.ticket === 0) return;
    const lane = this.laneOf(walker);
    if (walker.isSearching) lane.end();
    walker.ticket = 0;
    if (walker.entry === null) return;
    walker.entry = null;
    this.length--;
    const alike = lane.byDestination.get(walker.destination);
    if (alike?.delete(walker) && alike.size === 0) lane.byDestination.delete(walker.destination);
  }
}

/** Two squares may share a number, which only makes them share their turns. */
function destinationOf({ targetX, targetY, body }: Walker): number {
  const shift = 32 - Math.clz32(body.span >> 8) + DESTINATION_BITS;
  return mix32((targetX >> shift) ^ mix32(targetY >> shift)) >>> 12;
}
