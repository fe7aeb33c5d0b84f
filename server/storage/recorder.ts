import { createWriteStream, mkdirSync, type WriteStream } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import type { Command } from "../../nav/sim/commands.ts";
import { replayHeader, replayTick } from "../../nav/sim/replay.ts";
import type { Simulation } from "../../nav/sim/simulation.ts";
import type { Faults } from "../faults.ts";

/** After this many bytes of ticks a log is closed, and the next begins with a snapshot of its own. */
const MAX_LOG_BYTES = 64 * 1024 * 1024;

/** Writes replay logs, `ROOM-TIME-TICK.navlog`. A disk that fails or cannot keep up ends the recording, not the room. */
export class Recorder {
  readonly #prefix: string;
  readonly #simulation: Simulation;
  readonly #faults: Faults;
  #file: WriteStream | undefined;
  #finishing: WriteStream | undefined;
  #bytes = 0;

  /** Make it between two steps. */
  constructor(folder: string, roomId: string, simulation: Simulation, faults: Faults) {
    this.#prefix = join(folder, `${encodeURIComponent(roomId)}-${new Date().toISOString().replace(/[-:.]/g, "")}`);
    this.#simulation = simulation;
    this.#faults = faults;
    faults.contain("record", () => {
      mkdirSync(folder, { recursive: true });
      this.#begin();
    });
  }

  #begin(): void {
    const header = replayHeader(this.#simulation);
    const file = createWriteStream(`${this.#prefix}-${this.#simulation.tick}.navlog`, { flags: "wx" });
    file.on("error", (error) => {
      this.#file = undefined;
      this.#faults.report("record", error);
    });
    file.write(header);
    this.#file = file;
    this.#bytes = 0;
  }

  /** Call it after each step. Every tick has its hash, so that a replay can name the first one that differs. */
  write(commands: readonly Command[]): void {
    const file = this.#file;
    if (!file) return;
    // Cleared meanwhile, so that a failure ends the log in place of leaving a gap in it.
    this.#file = undefined;
    this.#faults.contain("record", () => {
      const bytes = replayTick(commands, this.#simulation.hash());
      file.write(bytes);
      this.#bytes += bytes.length;
      if (this.#bytes < MAX_LOG_BYTES) this.#file = file;
      else if (this.#finishing?.closed === false) throw new Error("the disk is a whole log behind");
      else this.#begin();
    });
    if (this.#file !== file) this.#finishing = file.end();
  }

  async close(): Promise<void> {
    const files = [this.#finishing, this.#file?.end()];
    this.#file = undefined;
    await Promise.allSettled(files.map((file) => file && finished(file)));
  }
}
