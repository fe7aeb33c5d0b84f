// Who plans next. There are two lanes, each with at most one search under way. Every plan first gets a small allowance
// in the quick lane, which is enough for nearly all. One that needs more starts again in the slow lane, with a greater
// allowance each time, so hopeless searches wait behind one another and not in front of ordinary ones.
//
// Within a lane the earliest `due` goes first. Work that a walker has used puts off its next due tick by as long as its
// fair share of the budget takes to pay for it, so nobody gains by being ordered about more often.
import TinyQueue from "tinyqueue";
import type { JourneySearch } from "../federation/journey-search.ts";
import type { Walker } from "./walker.ts";

export interface Entry {
  readonly walker: Walker;
  readonly due: number;
  readonly ticket: number;
}

export class Lane {
  /** Entries that are no longer their walker's are void. */
  readonly waiting = new TinyQueue<Entry>(
    [],
    (a, b) => a.due - b.due || a.ticket - b.ticket || a.walker.id - b.walker.id,
  );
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
  /** Walkers that hold a ticket. */
  length = 0;

  laneOf(walker: Walker): Lane {
    return walker.attempts === 0 ? this.quick : this.slow;
  }

  /** A walker that is waiting already keeps its place. */
  join(walker: Walker, tick: number): void {
    if (walker.ticket !== 0) return;
    walker.ticket = tick + 1;
    walker.due = Math.max(walker.due, tick);
    this.enter(walker);
  }

  /** Lists a walker that has its ticket. */
  enter(walker: Walker): void {
    this.length++;
    walker.entry = { walker, due: walker.due, ticket: walker.ticket };
    this.laneOf(walker).waiting.push(walker.entry);
  }

  leave(walker: Walker): void {
    if (walker.ticket === 0) return;
    if (walker.isSearching) this.laneOf(walker).end();
    walker.ticket = 0;
    walker.entry = null;
    this.length--;
  }
}
