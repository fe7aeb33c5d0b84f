// The messages between a room and its clients. docs/protocol.md gives their order.
import type { Command, SimEvent } from "../nav/sim/commands.ts";

export const PROTOCOL_VERSION = 1;

export const DEFAULT_ROOM_NAME = "nav";

/** The join option that carries a ticket from an earlier welcome. */
export const TICKET_OPTION = "navTicket";

/** Client to server. Each is a request, which is answered or rejected with a Refusal. */
export const REQUEST = { hello: "nav:hello", order: "nav:order", map: "nav:map", sync: "nav:sync" } as const;

/** Server to client. */
export const NOTICE = {
  own: "nav:own",
  events: "nav:events",
  path: "nav:path",
  snapshot: "nav:snapshot",
  frame: "nav:frame",
} as const;

/** With these, the largest order fits the 4 KB frame that Colyseus accepts by default. */
export const MAX_GROUP_SIZE = 512;
export const MAX_OBSTACLE_POINTS = 256;

export type Mode = "state" | "lockstep";

export interface Refusal {
  readonly code: string;
  readonly message: string;
}

export interface Welcome {
  readonly mode: Mode;
  readonly tickRate: number;
  readonly shapes: readonly { readonly name: string; readonly points: readonly number[] }[];
  readonly statuses: readonly string[];
  /** Whether the room has a hook that may let clients place and remove obstacles. */
  readonly editable: boolean;
  /** A secret. Whoever joins with it owns this client's agents. */
  readonly ticket: string;
}

/** The events from number `first` on. A client's events are numbered from 0, across reconnections. */
export type EventsNotice = readonly [first: number, events: readonly SimEvent[]];

/** The waypoints ahead of an own agent: all of them, or how many numbers of the last list are left. */
export type PathNotice = readonly [id: number, points: readonly number[] | number];

/** One lockstep tick: its number after the step, its accepted commands, and now and then the hash after it. */
export type FrameNotice = readonly [tick: number, commands?: readonly Command[], hash?: string];
