import { type Client, ClientState, Protocol } from "@colyseus/core";
import type { SimEvent } from "../nav/sim/commands.ts";
import { type EventsNotice, NOTICE } from "../protocol/messages.ts";
import type { Hello } from "../protocol/requests.ts";
import { Allowance } from "./allowance.ts";
import type { RoomLimits } from "./limits.ts";
import { metrics } from "./metrics.ts";

/** Events that are kept, after they were sent, for a client whose connection turns out to have been dead. */
const EVENTS_KEPT = 2048;
const BURST_SECONDS = 2;

/** What the ws and uWebSockets.js transports have between them. */
interface Socket {
  readonly bufferedAmount?: number;
  terminate?(): void;
  readonly ws?: { getBufferedAmount(): number; close(): void };
}

function isStateFrame(data: Uint8Array): boolean {
  const code = data[0] & 0x1f;
  return code === Protocol.ROOM_STATE || code === Protocol.ROOM_STATE_PATCH;
}

/** Makes a client's socket safe to write to, however slowly it reads. */
function guardSocket(client: Client, maxBufferedBytes: number, onSent: (bytes: number) => void): void {
  const send = client.raw;
  const socket = client.ref as Socket;
  /** A map or a snapshot may be larger than the limit, so the largest message in the queue is not counted. */
  let largest = 0;
  let dropped = false;
  client.raw = (data, options, callback) => {
    if (dropped) return;
    const waiting = socket.bufferedAmount ?? socket.ws?.getBufferedAmount() ?? 0;
    if (waiting === 0) largest = 0;
    if (waiting > maxBufferedBytes + largest) {
      dropped = true;
      metrics.slowClients.inc();
      // A polite close would wait behind the queue.
      if (socket.terminate) socket.terminate();
      else socket.ws?.close();
      return;
    }
    largest = Math.max(largest, data.length);
    onSent(data.length);
    // A patch for a client with no view is a window on the encoder's buffer, which the next patch overwrites.
    const shared = isStateFrame(data) && data.byteLength !== data.buffer.byteLength;
    send.call(client, shared ? new Uint8Array(data) : data, options, callback);
  };
}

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
  readonly #limits: RoomLimits;
  readonly #onSent: (bytes: number) => void;
  readonly #events: SimEvent[] = [];
  /** The numbers of the first event that is kept, and of the first that is still to be sent. */
  #firstEvent = 0;
  #nextEvent = 0;

  constructor(client: Client, owner: string, ticket: string, limits: RoomLimits, onSent: (bytes: number) => void) {
    this.owner = owner;
    this.ticket = ticket;
    this.orders = new Allowance(limits.ordersPerSecond, limits.ordersPerSecond * BURST_SECONDS);
    this.#limits = limits;
    this.#onSent = onSent;
    this.connect(client);
  }

  get isListening(): boolean {
    return this.hello !== undefined && this.client.state === ClientState.JOINED;
  }

  connect(client: Client): void {
    this.client = client;
    this.hello = undefined;
    this.hasMap = false;
    guardSocket(client, this.#limits.maxBufferedBytes, this.#onSent);
  }

  greet(hello: Hello): void {
    this.hello = hello;
    this.ownChanged = true;
    this.#nextEvent = Math.min(hello.events ?? this.#nextEvent, this.#firstEvent + this.#events.length);
  }

  tell(event: SimEvent): void {
    this.#events.push(event);
  }

  flushEvents(): void {
    const first = Math.max(this.#nextEvent, this.#firstEvent);
    const end = this.#firstEvent + this.#events.length;
    if (first < end && this.isListening && !this.ownChanged) {
      this.client.send(NOTICE.events, [first, this.#events.slice(first - this.#firstEvent)] satisfies EventsNotice);
      this.#nextEvent = end;
    }
    const surplus = this.#events.length - EVENTS_KEPT;
    if (surplus > 0) this.#firstEvent += this.#events.splice(0, surplus).length;
  }
}
