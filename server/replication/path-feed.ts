import type { Client } from "@colyseus/core";
import type { Simulation } from "../../nav/sim/simulation.ts";
import { NOTICE, type PathNotice } from "../../protocol/messages.ts";

/** Paths compared in one tick for one client. A client with more agents has them looked at in turn. */
const PATHS_PER_TICK = 16;

function endsWith(whole: readonly number[], tail: readonly number[]): boolean {
  const start = whole.length - tail.length;
  return start >= 0 && tail.every((value, i) => value === whole[start + i]);
}

/** Tells one connection of the paths of its own agents. A path that only got shorter costs one number. */
export class PathFeed {
  readonly #sent = new Map<number, readonly number[]>();
  #due: number[] = [];

  update(client: Client, simulation: Simulation, own: ReadonlySet<number>): void {
    if (this.#due.length === 0) this.#due = [...new Set([...own, ...this.#sent.keys()])];
    for (const id of this.#due.splice(0, PATHS_PER_TICK)) {
      const path = (own.has(id) && simulation.path(id)) || [];
      const sent = this.#sent.get(id) ?? [];
      const isTail = endsWith(sent, path);
      if (isTail && path.length === sent.length) continue;
      client.send(NOTICE.path, [id, isTail ? path.length : path] satisfies PathNotice);
      if (path.length > 0) this.#sent.set(id, path);
      else this.#sent.delete(id);
    }
  }
}
