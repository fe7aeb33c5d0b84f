import { describe, wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import type { SimEvent } from "../nav/sim/commands.ts";

type AgentEvent<Type> = SimEvent & { readonly type: Type };

/** What `nav.on` can listen to. The first four are the simulation's events, for the client's own agents. */
export interface NavEvents {
  arrived: AgentEvent<"arrived">;
  unreachable: AgentEvent<"unreachable">;
  blocked: AgentEvent<"blocked">;
  linkReached: AgentEvent<"linkReached">;
  /** The client's copy of the world has changed. */
  update: { readonly type: "update"; readonly tick: number };
  /** The connection is lost, and the client is trying to get it back. */
  dropped: { readonly type: "dropped" };
  reconnected: { readonly type: "reconnected" };
  /** More events happened during a lost connection than the server keeps. */
  missed: { readonly type: "missed"; readonly count: number };
  /** In lockstep mode, the local simulation differed from the server's. A snapshot is on its way. */
  diverged: { readonly type: "diverged"; readonly tick: number };
  /** The end, for whatever reason. `code` is the WebSocket's close code. */
  left: { readonly type: "left"; readonly code: number; readonly error?: unknown };
}

type AnyEvent = NavEvents[keyof NavEvents];
type Listener = (event: never) => void;

export class Emitter {
  readonly #listeners: Record<keyof NavEvents, Set<Listener>> = {
    arrived: new Set(),
    unreachable: new Set(),
    blocked: new Set(),
    linkReached: new Set(),
    update: new Set(),
    dropped: new Set(),
    reconnected: new Set(),
    missed: new Set(),
    diverged: new Set(),
    left: new Set(),
  };

  on(type: keyof NavEvents, listener: Listener): () => void {
    if (!Object.hasOwn(this.#listeners, type)) {
      const known = Object.keys(this.#listeners);
      const message = `there is no event ${describe(type)}; there are ${known.join(", ")}`;
      throw new NavError("unknown-event", message, { type, known });
    }
    if (typeof listener !== "function") throw wrongType("the listener", listener, "a function");
    this.#listeners[type].add(listener);
    return () => void this.#listeners[type].delete(listener);
  }

  /** A listener that throws is reported as uncaught, and the others still run. */
  emit(event: AnyEvent | SimEvent): void {
    for (const listener of Array.from(this.#listeners[event.type as keyof NavEvents] ?? [])) {
      try {
        listener(event as never);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
