// Keeps one client's socket from costing the process memory, or its life.
import { type Client, ClientState, CloseCode, Protocol } from "@colyseus/core";
import { metrics } from "./metrics.ts";

/** The bits of a frame's first byte that give its kind. */
const KIND_MASK = 0x1f;
/** WebSocket's limit on the reason for closing. */
const MAX_REASON_BYTES = 123;

/** What the ws and uWebSockets.js transports have between them. */
interface Socket {
  readonly bufferedAmount?: number;
  terminate?(): void;
  readonly ws?: { getBufferedAmount(): number; close(): void };
}

export interface SocketRules {
  readonly maxBufferedBytes: number;
  /** How long a client may take to acknowledge its join. Until it does, Colyseus keeps every message for it. */
  readonly joinSeconds: number;
  onSent(bytes: number): void;
  onFault(error: unknown): void;
}

/** Watches what waits to be sent. */
class Backlog {
  /** A map or a snapshot may be larger than the limit, so the largest message in the queue is not counted. */
  largest = 0;
  readonly #socket: Socket;
  readonly #limit: number;
  #dropped = false;

  constructor(socket: Socket, limit: number) {
    this.#socket = socket;
    this.#limit = limit;
  }

  /** Drops the client if it is too far behind. Returns whether it is still there. */
  check(): boolean {
    if (this.#dropped) return false;
    const waiting = this.#socket.bufferedAmount ?? this.#socket.ws?.getBufferedAmount() ?? 0;
    if (waiting === 0) this.largest = 0;
    if (waiting > this.#limit + this.largest) this.drop();
    return !this.#dropped;
  }

  /** A polite close would wait behind the queue. */
  drop(): void {
    this.#dropped = true;
    metrics.slowClients.inc();
    if (this.#socket.terminate) this.#socket.terminate();
    else this.#socket.ws?.close();
  }
}

function frameToSend(data: Uint8Array, patchTail: () => Uint8Array | undefined): Uint8Array {
  const kind = data[0] & KIND_MASK;
  if (kind !== Protocol.ROOM_STATE && kind !== Protocol.ROOM_STATE_PATCH) return data;
  const tail = kind === Protocol.ROOM_STATE_PATCH ? patchTail() : undefined;
  // Always a copy: for a client with no view, `data` is a window on the encoder's buffer, which the next patch overwrites.
  return Buffer.concat(tail ? [data, tail] : [data]);
}

function guardReceiving(client: Client, backlog: Backlog, rules: SocketRules): void {
  const { ref, leave } = client;
  const { emit } = ref;
  ref.emit = (event: string, ...details: unknown[]) => {
    // The socket answers pings by itself, into the same queue.
    if (event === "ping") backlog.check();
    try {
      return emit.call(ref, event, ...details);
    } catch (error) {
      rules.onFault(error);
      client.leave(CloseCode.WITH_ERROR);
      return true;
    }
  };
  // Colyseus quotes a message's unknown type in the reason, and the socket throws if that makes it too long.
  client.leave = (code, reason) => {
    leave.call(client, code, Buffer.byteLength(reason ?? "") > MAX_REASON_BYTES ? undefined : reason);
  };
  const deadline = setTimeout(() => client.state === ClientState.JOINING && backlog.drop(), rules.joinSeconds * 1000);
  ref.once("close", () => clearTimeout(deadline));
  deadline.unref();
}

/** `patchTail` gives more changes for the end of a patch. A reconnection brings a new client to guard. */
export function guardSocket(client: Client, rules: SocketRules, patchTail: () => Uint8Array | undefined): void {
  const backlog = new Backlog(client.ref as Socket, rules.maxBufferedBytes);
  const send = client.raw;
  client.raw = (data, options, callback) => {
    if (!backlog.check()) return;
    const frame = frameToSend(data, patchTail);
    backlog.largest = Math.max(backlog.largest, frame.length);
    rules.onSent(frame.length);
    send.call(client, frame, options, callback);
  };
  guardReceiving(client, backlog, rules);
}
