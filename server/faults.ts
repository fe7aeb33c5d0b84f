import { inspect } from "node:util";
import { logger, type Room } from "@colyseus/core";
import { NavError } from "../nav/math/nav-error.ts";
import { metrics } from "./metrics.ts";

/** A hook that throws on every tick must not fill the disk. The metric counts every fault. */
const LOG_INTERVAL_MS = 5000;

/** Keeps the errors of game code, and of storage, from going further than the log. */
export class Faults {
  readonly #room: Room;
  readonly #loggedAt = new Map<string, number>();

  constructor(room: Room) {
    this.#room = room;
  }

  report(source: string, error: unknown): void {
    metrics.faults.inc({ source });
    const now = performance.now();
    if (now - (this.#loggedAt.get(source) ?? -Infinity) < LOG_INTERVAL_MS) return;
    this.#loggedAt.set(source, now);
    logger.error(`navstep: ${source} failed in room ${this.#room.roomId}: ${inspect(error)}`);
  }

  /** Runs a hook whose result nobody waits for. */
  contain(source: string, hook: () => unknown): void {
    try {
      const result = hook();
      if (result instanceof Promise) result.catch((error) => this.report(source, error));
    } catch (error) {
      this.report(source, error);
    }
  }

  /** Asks a hook that must answer at once. Only `true` is a yes. */
  ask(source: string, hook: () => unknown): boolean {
    try {
      const answer = hook();
      if (!(answer instanceof Promise)) return answer === true;
      answer.catch(() => {});
      throw new NavError("async-hook", `${source} must answer at once, not with a promise`);
    } catch (error) {
      throw this.#refusal(source, error);
    }
  }

  async await<T>(source: string, hook: () => T | Promise<T>): Promise<T> {
    try {
      return await hook();
    } catch (error) {
      throw this.#refusal(source, error);
    }
  }

  /** The client learns that a hook failed, but not the game's own message. */
  #refusal(source: string, error: unknown): NavError {
    this.report(source, error);
    return new NavError("hook-failed", `the server's ${source} hook failed`, { hook: source });
  }
}
