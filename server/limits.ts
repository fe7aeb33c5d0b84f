import { checkInteger, checkOptions } from "../nav/math/check.ts";
import { MAX_INT32 } from "../nav/math/units.ts";

export interface RoomLimits {
  /** Rooms of one name in one process. */
  readonly maxRooms: number;
  /** Clients in a room. A room's own `maxClients` takes precedence. */
  readonly maxClients: number;
  readonly maxAgents: number;
  readonly maxAgentsPerClient: number;
  readonly maxObstacles: number;
  /** Agents that one client is sent: the nearest ones, and always its own. */
  readonly maxVisibleAgents: number;
  /** A client's orders past this rate are refused. It may save up two seconds' worth. */
  readonly ordersPerSecond: number;
  /** A client that sends more messages of any kind is dropped. A room's own `maxMessagesPerSecond` takes precedence. */
  readonly messagesPerSecond: number;
  /** A client with more than this waiting to be sent to it is dropped. */
  readonly maxBufferedBytes: number;
}

export interface HttpLimits {
  /** Search work for one path query, in the steps of the simulation's planning budget. */
  readonly queryWork: number;
  /** Time that queries may take from the rooms. Queries past it get status 429. */
  readonly queryMillisecondsPerSecond: number;
}

export interface ServerLimits {
  /** One WebSocket message from a client. */
  readonly maxMessageBytes: number;
  readonly maxBodyBytes: number;
  /** Open sockets, HTTP and WebSocket together. */
  readonly maxConnections: number;
  /** Matchmaking requests from one address. */
  readonly joinsPerSecond: number;
}

export const ROOM_LIMITS: RoomLimits = {
  maxRooms: 64,
  maxClients: 128,
  maxAgents: 20_000,
  maxAgentsPerClient: 1024,
  maxObstacles: 10_000,
  maxVisibleAgents: 2000,
  ordersPerSecond: 60,
  messagesPerSecond: 300,
  maxBufferedBytes: 1_048_576,
};

export const HTTP_LIMITS: HttpLimits = { queryWork: 400_000, queryMillisecondsPerSecond: 250 };

export const SERVER_LIMITS: ServerLimits = {
  maxMessageBytes: 4096,
  maxBodyBytes: 16_384,
  maxConnections: 10_000,
  joinsPerSecond: 200,
};

/** The defaults, with the given limits in their place. */
export function readLimits<Limits extends object>(defaults: Limits, given: Partial<Limits> = {}): Limits {
  checkOptions("limits", given, Object.keys(defaults));
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const checked = set.map(([name, value]) => [name, checkInteger(`limits.${name}`, value, 1, MAX_INT32)]);
  return { ...defaults, ...Object.fromEntries(checked) };
}

/** The part of `limits` that `defaults` names. */
export function pickLimits<Limits extends object>(defaults: Limits, limits: Limits): Limits {
  return Object.fromEntries(Object.entries(limits).filter(([name]) => name in defaults)) as Limits;
}
