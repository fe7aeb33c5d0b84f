import { Client, type Room } from "@colyseus/sdk";
import { checkOptions, wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { DEFAULT_ROOM_NAME, TICKET_OPTION } from "../protocol/messages.ts";
import { NavClient } from "./nav-client.ts";
import { type AttachOptions, Session } from "./session.ts";

const ATTACH_OPTIONS = ["paths", "map"];
/** All that `fetch` says when nothing answers, in Node, Chromium, Firefox and Safari. */
const UNANSWERED = /^(fetch failed|Failed to fetch|NetworkError|Load failed)/;

export interface JoinOptions extends AttachOptions {
  /** The name under which the server defined the room. Default "nav". */
  readonly roomName?: string;
  /** Join this very room, in place of any that has a seat. */
  readonly roomId?: string;
  /** The `ticket` of an earlier client, whose agents this one takes over. */
  readonly ticket?: string;
  /** Colyseus's auth token, for the room's `onAuth`. */
  readonly token?: string;
  /** Colyseus's join options, for the server's hooks. */
  readonly data?: Readonly<Record<string, unknown>>;
}

/** Joins a room at `url` (ws, wss, http or https). Resolves once the client's own agents are visible. */
export async function joinNav(url: string, options: JoinOptions = {}): Promise<NavClient> {
  checkOptions("joinNav", options, [...ATTACH_OPTIONS, "roomName", "roomId", "ticket", "token", "data"]);
  const { roomName = DEFAULT_ROOM_NAME, roomId, ticket, token, data, ...attachOptions } = options;
  if (typeof url !== "string" || !/^((ws|http)s?:\/)?\//i.test(url)) {
    throw wrongType("the url", url, "like ws://127.0.0.1:2567");
  }
  let room: Room;
  try {
    const client = new Client(url);
    if (token !== undefined) client.auth.token = token;
    const joinOptions = { ...data, [TICKET_OPTION]: ticket };
    room = await (roomId === undefined
      ? client.joinOrCreate(roomName, joinOptions)
      : client.joinById(roomId, joinOptions));
  } catch (cause) {
    const { message, code } = cause as Error & { code?: unknown };
    const reason = UNANSWERED.test(message) ? `no server answered (${message})` : message;
    throw new NavError("join-failed", `could not join ${url}: ${reason}`, { url, status: code }, { cause });
  }
  try {
    return await attachNav(room, attachOptions);
  } catch (error) {
    room.reconnection.enabled = false;
    room.reconnection.maxRetries = 0;
    if (room.connection.isOpen) void room.leave();
    throw error;
  }
}

/** For a game that joins its room itself. Resolves once the client's own agents are visible. */
export async function attachNav(room: Room, options: AttachOptions = {}): Promise<NavClient> {
  checkOptions("attachNav", options, ATTACH_OPTIONS);
  const session = new Session(room, options);
  await session.open();
  return new NavClient(session);
}
