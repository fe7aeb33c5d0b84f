const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that redraws itself on a terminal, and nothing anywhere else. */
export class Progress {
  readonly #terminal: Terminal;
  #line = "";

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** Without a total, only the stage is named. */
  show(stage: string, done = 0, total = 0): void {
    if (total === 0) {
      this.#draw(`${stage}…`);
      return;
    }
    const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
    this.#draw(`${stage} [${bar}] ${Math.floor((100 * done) / total)}% of ${total} tiles`);
  }

  clear(): void {
    this.#draw("");
  }

  #draw(text: string): void {
    // A line that wrapped could not be cleared.
    const line = text.slice(0, (this.#terminal.columns || 80) - 1);
    if (!this.#terminal.isTTY || process.env.TERM === "dumb" || line === this.#line) return;
    this.#line = line;
    this.#terminal.write(CLEAR_LINE + line);
  }
}
