import { type Client, ClientState } from "@colyseus/core";
import type { SimEvent } from "../nav/sim/commands.ts";
import { type EventsNotice, NOTICE } from "../protocol/messages.ts";
import type { Hello } from "../protocol/requests.ts";
import { Allowance } from "./allowance.ts";
import type { RoomLimits } from "./limits.ts";
import { guardSocket, type SocketRules } from "./socket-guard.ts";

/** Events that are kept, after they were sent, for a client whose connection turns out to have been dead. */
const EVENTS_KEPT = 2048;
const BURST_SECONDS = 2;

/** One seat in a room, through all its connections. */
export class Member {
  client!: Client;
  readonly owner: string;
  readonly ticket: string;
  readonly orders: Allowance;
  /** The greeting on this connection. Nothing is sent before it, since the client would not be listening. */
  hello: Hello | undefined;
  /** Whether the client is due the list of its agents. */
  ownChanged = true;
  hasMap = false;
  /** A place that the client sees, besides the surroundings of its agents. */
  focus: { readonly x: number; readonly y: number } | undefined;
  /** Set while the tick's patch is being sent. */
  patchTail: (() => Uint8Array) | undefined;
  readonly #events: SimEvent[] = [];
  /** The numbers of the first event that is kept, and of the first that is still to be sent. */
  #firstEvent = 0;
  #nextEvent = 0;
  /** Events wait for the end of the greeting, when the client can see what they are about. */
  #knowsOwn = false;

  constructor(owner: string, ticket: string, limits: RoomLimits) {
    this.owner = owner;
    this.ticket = ticket;
    this.orders = new Allowance(limits.ordersPerSecond, limits.ordersPerSecond * BURST_SECONDS);
  }

  get isListening(): boolean {
    return this.hello !== undefined && this.client.state === ClientState.JOINED;
  }

  connect(client: Client, rules: SocketRules): void {
    this.client = client;
    this.hello = undefined;
    this.hasMap = false;
    guardSocket(client, rules, () => this.patchTail?.());
  }

  greet(hello: Hello): void {
    this.hello = hello;
    this.ownChanged = true;
    this.#knowsOwn = false;
    this.#nextEvent = Math.min(hello.events ?? this.#nextEvent, this.#firstEvent + this.#events.length);
  }

  tellOwn(ids: readonly number[]): void {
    this.client.send(NOTICE.own, ids);
    this.#knowsOwn = true;
  }

  tell(event: SimEvent): void {
    this.#events.push(event);
  }

  flushEvents(): void {
    const first = Math.max(this.#nextEvent, this.#firstEvent);
    const end = this.#firstEvent + this.#events.length;
    if (first < end && this.isListening && this.#knowsOwn) {
      this.client.send(NOTICE.events, [first, this.#events.slice(first - this.#firstEvent)] satisfies EventsNotice);
      this.#nextEvent = end;
    }
    const surplus = this.#events.length - EVENTS_KEPT;
    if (surplus > 0) this.#firstEvent += this.#events.splice(0, surplus).length;
  }
}
