import { once } from "node:events";
import { connect } from "node:net";
import { logger, matchMaker, type ServerOptions } from "@colyseus/core";
import { NavError } from "../nav/math/nav-error.ts";
import { resumeLostRooms } from "./storage/slots.ts";

const DEFAULT_PORT = 6379;
const TIMEOUT_MS = 5000;
const SWEEP_MS = 1000;

/** The Redis client retries for ever, which suits an outage but would hide a mistyped address. */
async function checkReachable(host: string, port: number): Promise<void> {
  const socket = connect(port, host);
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(TIMEOUT_MS) });
  } catch (cause) {
    const message = `cannot reach Redis at ${host}:${port}: ${(cause as NodeJS.ErrnoException).code}`;
    throw new NavError("no-redis", message, { host, port }, { cause });
  } finally {
    socket.destroy();
  }
}

/** Colyseus goes by counts that lag by a second, and so puts a burst of new rooms all in one process. */
async function leastBusyProcess(): Promise<string> {
  const [processes, rooms] = await Promise.all([matchMaker.stats.fetchAll(), matchMaker.query({})]);
  const roomsOf = (id: string) => rooms.filter(({ processId }) => processId === id).length;
  const ids = processes.map(({ processId }) => processId);
  return ids.reduce((best, id) => (roomsOf(id) < roomsOf(best) ? id : best), matchMaker.processId);
}

/** Colyseus's presence and driver. Messages never quote the URL, which may hold a password. */
export async function connectRedis(url: string): Promise<ServerOptions> {
  if (!URL.canParse(url) || !/^rediss?:\/\/./.test(url)) {
    throw new NavError("bad-redis-url", "the Redis URL must be like redis://127.0.0.1:6379");
  }
  const { hostname, port } = new URL(url);
  await checkReachable(hostname.replace(/^\[|\]$/g, ""), Number(port || DEFAULT_PORT));
  const [{ RedisPresence }, { RedisDriver }] = await Promise.all([
    import("@colyseus/redis-presence"),
    import("@colyseus/redis-driver"),
  ]);
  const presence = new RedisPresence(url);
  try {
    await presence.exists("navstep:ping");
  } catch (cause) {
    presence.shutdown();
    throw new NavError("no-redis", `Redis refused the connection: ${(cause as Error).message}`, {}, { cause });
  }
  return { presence, driver: new RedisDriver(url), selectProcessIdToCreateRoom: leastBusyProcess };
}

async function sweep(roomName: string): Promise<void> {
  await matchMaker.restoreMissingRoomCaches();
  await matchMaker.healthCheckAllProcesses();
  await resumeLostRooms(roomName);
}

/**
 * Keeps the shared list of rooms true, until the returned function is called: lists this process's rooms again if Redis
 * lost them, clears away those of dead processes, and resumes those that were saved.
 */
export function keepSweeping(roomName: string): () => void {
  let sweeping = false;
  const timer = setInterval(async () => {
    if (sweeping) return;
    sweeping = true;
    await sweep(roomName).catch((error) => logger.warn(`navstep: ${error.message}`));
    sweeping = false;
  }, SWEEP_MS);
  return () => clearInterval(timer);
}
