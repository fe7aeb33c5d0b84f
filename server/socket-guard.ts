import { type Client, Protocol } from "@colyseus/core";
import { metrics } from "./metrics.ts";

/** The bits of a frame's first byte that give its kind. */
const KIND_MASK = 0x1f;

/** What the ws and uWebSockets.js transports have between them. */
interface Socket {
  readonly bufferedAmount?: number;
  terminate?(): void;
  readonly ws?: { getBufferedAmount(): number; close(): void };
}

export interface SocketListener {
  onSent(bytes: number): void;
  /** More changes, to go at the end of the patch that is being sent. */
  patchTail(): Uint8Array | undefined;
}

function frameToSend(data: Uint8Array, listener: SocketListener): Uint8Array {
  const kind = data[0] & KIND_MASK;
  if (kind !== Protocol.ROOM_STATE && kind !== Protocol.ROOM_STATE_PATCH) return data;
  const tail = kind === Protocol.ROOM_STATE_PATCH ? listener.patchTail() : undefined;
  // Always a copy: for a client with no view, `data` is a window on the encoder's buffer, which the next patch overwrites.
  return Buffer.concat(tail ? [data, tail] : [data]);
}

/** Makes a client's socket safe to write to, however slowly it reads. A reconnection brings a new client to guard. */
export function guardSocket(client: Client, maxBufferedBytes: number, listener: SocketListener): void {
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
    const frame = frameToSend(data, listener);
    largest = Math.max(largest, frame.length);
    listener.onSent(frame.length);
    send.call(client, frame, options, callback);
  };
}
