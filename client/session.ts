import { CloseCode, type Room } from "@colyseus/sdk";
import { NavError } from "../nav/math/nav-error.ts";
import type { SimEvent } from "../nav/sim/commands.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import { type EventsNotice, NOTICE, PROTOCOL_VERSION, REQUEST, type Welcome } from "../protocol/messages.ts";
import type { Order } from "../protocol/requests.ts";
import { Emitter } from "./events.ts";
import type { Replica } from "./replica.ts";
import { request } from "./request.ts";
import { StateReplica } from "./state-replica.ts";

export interface AttachOptions {
  /** Have the server send the paths of the own agents, for `nav.path`. */
  readonly paths?: boolean;
  /** In lockstep mode, the room's map, to save fetching it. */
  readonly map?: NavMap;
}

/** The conversation with the room: greeting, reconnecting, orders and the order of events. */
export class Session {
  readonly room: Room;
  readonly events = new Emitter();
  welcome!: Welcome;
  replica!: Replica;
  own: readonly number[] = [];
  readonly #options: AttachOptions;
  /** The `own` notice ends a greeting: it follows the patch or snapshot that shows those agents. */
  #greeted: { resolve(): void; reject(error: unknown): void } | undefined;
  #eventCount = 0;
  #held: SimEvent[] = [];
  #ordersUnderWay = 0;
  #ended = false;
  #markEnded = () => {};
  readonly #ending = new Promise<void>((resolve) => {
    this.#markEnded = resolve;
  });

  constructor(room: Room, options: AttachOptions) {
    this.room = room;
    this.#options = options;
    // The default refuses to reconnect in the first five seconds.
    room.reconnection.minUptime = 0;
    room.onMessage(NOTICE.own, (ids: number[]) => {
      this.own = ids;
      this.#greeted?.resolve();
    });
    room.onMessage(NOTICE.events, (notice: EventsNotice) => this.#receive(notice));
    room.onDrop(() => this.#greeted?.reject(new NavError("disconnected", "the connection was lost while joining")));
    room.onLeave((code) => this.#end(code));
  }

  /** Resolves once the own agents are visible. */
  async open(): Promise<void> {
    await this.#greet();
    this.room.onDrop(() => {
      if (!this.room.reconnection.isReconnecting) this.events.emit({ type: "dropped" });
    });
    // The SDK reports a reconnection before it has acknowledged it to the server, hence the microtask.
    this.room.onReconnect(() => queueMicrotask(() => this.#greetAgain()));
  }

  async #greet(): Promise<void> {
    const greeted = new Promise<void>((resolve, reject) => {
      this.#greeted = { resolve, reject };
    });
    await Promise.all([greeted, this.#sayHello()]);
  }

  async #sayHello(): Promise<void> {
    const hello = { version: PROTOCOL_VERSION, paths: this.#options.paths ?? false, events: this.#eventCount };
    this.welcome = await request(this.room, REQUEST.hello, hello);
    this.replica ??= await this.#newReplica();
    await this.replica.sync();
  }

  async #newReplica(): Promise<Replica> {
    const onUpdate = () => this.events.emit({ type: "update", tick: this.replica.tick });
    if (this.welcome.mode === "state") return new StateReplica(this.room, this.welcome, onUpdate);
    // Loaded on demand, so that a bundler can keep the simulation out of other games' pages.
    const { LockstepReplica } = await import("./lockstep-replica.ts");
    return new LockstepReplica(this.room, this.#options.map, {
      onUpdate,
      onDiverged: (tick) => this.events.emit({ type: "diverged", tick }),
      onFailure: (error) => this.#fail(error),
    });
  }

  async #greetAgain(): Promise<void> {
    // A reconnection that was under way when the client left.
    if (this.#ended) return void this.room.leave();
    try {
      await this.#greet();
      this.events.emit({ type: "reconnected" });
    } catch (error) {
      if ((error as NavError).code !== "disconnected") this.#fail(error);
    }
  }

  async order<T>(order: Order): Promise<T> {
    this.#ordersUnderWay++;
    try {
      return await request<T>(this.room, REQUEST.order, order);
    } finally {
      this.#ordersUnderWay--;
    }
  }

  /** An event that comes on the heels of an order's answer waits, so that `await move(); on("arrived")` hears it. */
  #receive([first, events]: EventsNotice): void {
    if (first > this.#eventCount) this.events.emit({ type: "missed", count: first - this.#eventCount });
    this.#eventCount = first + events.length;
    const waiting = this.#held.length > 0;
    this.#held.push(...events);
    if (waiting) return;
    if (this.#ordersUnderWay > 0) setTimeout(() => this.#release());
    else this.#release();
  }

  #release(): void {
    for (const event of this.#held.splice(0)) this.events.emit(event);
  }

  async leave(): Promise<void> {
    if (this.#ended) return;
    this.#close();
    if (!this.room.connection.isOpen) this.#end(CloseCode.CONSENTED);
    await this.#ending;
  }

  #close(): void {
    this.room.reconnection.enabled = false;
    if (this.room.connection.isOpen) void this.room.leave();
  }

  #fail(error: unknown): void {
    this.#close();
    this.#end(CloseCode.WITH_ERROR, error);
  }

  #end(code: number, error?: unknown): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#greeted?.reject(error ?? new NavError("disconnected", `the room closed with code ${code}`, { code }));
    this.#release();
    this.events.emit(error === undefined ? { type: "left", code } : { type: "left", code, error });
    this.#markEnded();
  }
}
