/** A ticker further behind than this gives the lost ticks up: the game then runs slow, in place of spiralling. */
const MAX_BACKLOG_TICKS = 5;

export interface TickerListener {
  onTick(): void;
  onSkipped(ticks: number): void;
}

/**
 * Calls back at a fixed rate, with no drift. It stands in for the room's `setFixedTimestep`, which stays free for the
 * game and drops a backlog without a word. Between two ticks, even late ones, sockets get their turn.
 */
export class Ticker {
  readonly #period: number;
  readonly #listener: TickerListener;
  #due = performance.now();
  #timer: NodeJS.Timeout | undefined;

  constructor(tickRate: number, listener: TickerListener) {
    this.#period = 1000 / tickRate;
    this.#listener = listener;
    this.#schedule();
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #schedule(): void {
    this.#due += this.#period;
    this.#timer = setTimeout(() => this.#fire(), Math.max(0, Math.ceil(this.#due - performance.now())));
  }

  #fire(): void {
    const backlog = Math.floor((performance.now() - this.#due) / this.#period);
    if (backlog > MAX_BACKLOG_TICKS) {
      this.#due += backlog * this.#period;
      this.#listener.onSkipped(backlog);
    }
    this.#schedule();
    this.#listener.onTick();
  }
}
