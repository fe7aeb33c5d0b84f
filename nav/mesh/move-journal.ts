/** A group that falls further behind than this looks at all its members instead. A power of two. */
const CAPACITY = 1024;

/**
 * The agents of one mesh that moved last, by serial number. Contexts and sets read it to catch up, so an agent needs no
 * reference to the groups that it is in, and moving it costs the same however many there are.
 */
export class MoveJournal {
  #serials: Float64Array | null = null;
  #count = 0;

  /** The number of moves so far. */
  get count(): number {
    return this.#count;
  }

  record(serial: number): void {
    this.#serials ??= new Float64Array(CAPACITY);
    this.#serials[this.#count++ % CAPACITY] = serial;
  }

  /** Whether every move from number `first` on is still known. */
  reachesBackTo(first: number): boolean {
    return this.#count - first <= CAPACITY;
  }

  serialOf(move: number): number {
    return this.#serials?.[move % CAPACITY] ?? -1;
  }
}
