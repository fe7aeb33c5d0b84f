/** A token bucket: something that may be spent at a steady rate, and saved up to a point. */
export class Allowance {
  readonly #perMillisecond: number;
  readonly #most: number;
  #left: number;
  #countedAt = performance.now();

  constructor(perSecond: number, most: number) {
    this.#perMillisecond = perSecond / 1000;
    this.#most = most;
    this.#left = most;
  }

  /** Whether anything is left. A cost may overdraw it, so that no cost is too large ever to be paid. */
  get open(): boolean {
    const now = performance.now();
    this.#left = Math.min(this.#most, this.#left + (now - this.#countedAt) * this.#perMillisecond);
    this.#countedAt = now;
    return this.#left >= 1;
  }

  spend(cost: number): void {
    this.#left -= cost;
  }
}
