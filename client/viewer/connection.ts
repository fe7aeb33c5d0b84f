// Fetches the map from the server that served the page, and joins its room.
import { Client } from "@colyseus/sdk";
import { mapFromBytes, type NavMap } from "../../protocol/map-bytes.ts";
import { DEFAULT_ROOM_NAME, TICKET_OPTION } from "../../protocol/messages.ts";
import { SCENERY, type Scenery } from "../../protocol/scenery.ts";
import { attachNav } from "../join.ts";
import type { NavClient } from "../nav-client.ts";

const TICKET_KEY = "navstep ticket";

/** A browser may refuse storage, and then a reload gets a new agent. */
function storage(): Storage | undefined {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}

export async function fetchMap(): Promise<NavMap> {
  const response = await fetch("map");
  if (!response.ok) throw new Error(`The server did not send its map (status ${response.status}).`);
  return mapFromBytes(new Uint8Array(await response.arrayBuffer()));
}

/** Scenery comes with the join or not at all. */
export async function join(map: NavMap): Promise<{ nav: NavClient; scenery: Scenery | undefined }> {
  const client = new Client(new URL(".", location.href).href.replace(/\/$/, ""));
  const ticket = storage()?.getItem(TICKET_KEY) ?? undefined;
  const room = await client.joinOrCreate(DEFAULT_ROOM_NAME, { [SCENERY]: true, [TICKET_OPTION]: ticket });
  let scenery: Scenery | undefined;
  room.onMessage(SCENERY, (message: Scenery) => {
    scenery = message;
  });
  const nav = await attachNav(room, { paths: true, map });
  storage()?.setItem(TICKET_KEY, nav.ticket);
  return { nav, scenery };
}
