// What a Colyseus room needs changed before it is safe to run a simulation in.
import { type Client, CloseCode, type Room } from "@colyseus/core";
import { Encoder } from "@colyseus/schema";
import { WebSocket } from "ws";
import { NavError } from "../nav/math/nav-error.ts";
import { NavRoomState, NavState } from "../protocol/state.ts";
import type { RoomLimits } from "./limits.ts";
import type { Settings } from "./options.ts";

const AGENT_BYTES = 64;
const OBSTACLE_BYTES = 96;

/** Colyseus closes a stale connection with WITH_ERROR when its client asks to reconnect. */
const MAY_RECONNECT: ReadonlySet<number | undefined> = new Set([
  CloseCode.GOING_AWAY,
  CloseCode.NO_STATUS_RECEIVED,
  CloseCode.ABNORMAL_CLOSURE,
  CloseCode.MAY_TRY_RECONNECT,
  CloseCode.WITH_ERROR,
]);

/**
 * A first state that overflows the encoder's buffer comes out wrong when views are in use. The size is global, and is
 * read when a room's state is set. Pages that are never written cost no memory.
 */
export function sizeEncoder({ maxVisibleAgents, maxObstacles }: RoomLimits): void {
  Encoder.BUFFER_SIZE = Math.max(Encoder.BUFFER_SIZE, maxVisibleAgents * AGENT_BYTES + maxObstacles * OBSTACLE_BYTES);
}

/** Colyseus's own timer for this outlives the room, and keeps the process from ending. */
function holdSeat(room: Room, client: Client, seconds: number): void {
  const reconnection = room.allowReconnection(client, "manual");
  // A client that never finished joining gets a plain rejected promise, so the timer is cleared before it can fire.
  const timer = setTimeout(() => reconnection.reject(false), seconds * 1000);
  const clear = () => clearTimeout(timer);
  reconnection.then(clear, clear);
}

/** The timers of seats that were reserved and never taken outlive the room too. */
export function clearSeatTimers(room: Room): void {
  const { _reservedSeatTimeouts: timers = {} } = room as unknown as Record<string, Record<string, NodeJS.Timeout>>;
  for (const timer of Object.values(timers)) clearTimeout(timer);
}

export function setUpRoom(room: Room, settings: Settings, onReconnect: (client: Client) => void): void {
  const { limits, tickRate, reconnectSeconds } = settings;
  // Colyseus reads the global when a client reconnects, and Node 20 has none.
  globalThis.WebSocket ??= WebSocket as unknown as typeof globalThis.WebSocket;
  if (room.maxClients === Infinity) room.maxClients = limits.maxClients;
  if (room.maxMessagesPerSecond === Infinity) room.maxMessagesPerSecond = limits.messagesPerSecond;

  // The plugin sends one patch a tick. With no timestep set, `patchRate = null` would start a timer that takes the
  // elapsed time away from one that the game sets later. The game's timestep replaces this one.
  room.setTimestep(() => {}, 1000 / tickRate);
  room.patchRate = null;

  room.onDrop ??= (client, code) => {
    if (reconnectSeconds > 0 && MAY_RECONNECT.has(code)) holdSeat(room, client, reconnectSeconds);
  };
  // Plugins have no hook for this.
  const gameOnReconnect = room.onReconnect;
  room.onReconnect = (client) => {
    onReconnect(client);
    return gameOnReconnect?.call(room, client);
  };
}

/** The `nav` field of the room's state. A room with no state is given one. */
export function navStateOf(room: Room): NavState {
  room.state ??= new NavRoomState();
  const { nav } = room.state as { nav?: unknown };
  if (nav instanceof NavState) return nav;
  throw new NavError("no-nav-state", `the state of room "${room.roomName}" needs the field nav: t.ref(NavState)`);
}
