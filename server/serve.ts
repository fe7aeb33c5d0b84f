import { once } from "node:events";
import { createServer, type Server as HttpServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { Server } from "@colyseus/core";
import { WebSocketTransport } from "@colyseus/ws-transport";
import { checkArray, checkBoolean, checkInteger, wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { DEFAULT_ROOM_NAME } from "../protocol/messages.ts";
import { installGate } from "./http/gate.ts";
import { navRoutes } from "./http/routes.ts";
import { viewerRoutes } from "./http/viewer.ts";
import {
  HTTP_LIMITS,
  type HttpLimits,
  pickLimits,
  ROOM_LIMITS,
  type RoomLimits,
  readLimits,
  SERVER_LIMITS,
  type ServerLimits,
} from "./limits.ts";
import { mainlandOf } from "./mainland.ts";
import { NavRoom } from "./nav-room.ts";
import { type NavOptions, readSettings } from "./options.ts";
import { connectRedis, keepSweeping } from "./redis.ts";
import { openStage } from "./stage.ts";
import { loadRoom } from "./storage/archive.ts";
import { slotId } from "./storage/slots.ts";

const DEFAULT_PORT = 2567;
const REQUEST_TIMEOUT_MS = 10_000;

let isServing = false;

export interface ServeOptions extends NavOptions {
  /** Default 2567. With 0, the system picks a free one. */
  readonly port?: number;
  /** Default 127.0.0.1, which other machines cannot reach. */
  readonly host?: string;
  /** Origins of other sites whose pages may connect, or "*". */
  readonly origins?: readonly string[];
  /** A bearer token that the metrics and query routes ask for. */
  readonly token?: string;
  /** Whether to serve the viewer page, and the map for it. Default true. */
  readonly viewer?: boolean;
  /** A redis:// URL. Processes that share it share their rooms. */
  readonly redis?: string;
  /** With Redis, the `host:port` at which clients reach this very process. By default, the one it listens on. */
  readonly publicAddress?: string;
  readonly limits?: Partial<RoomLimits & HttpLimits & ServerLimits>;
}

export interface NavServer {
  /** Such as http://127.0.0.1:2567. It is the viewer's address, and `joinNav` takes it too. */
  readonly url: string;
  readonly port: number;
  /** Saves and closes every room, and stops listening. */
  close(): Promise<void>;
}

async function bind(http: HttpServer, port: number, host: string): Promise<number> {
  try {
    await once(http.listen(port, host), "listening");
    return (http.address() as AddressInfo).port;
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use; choose another with --port" : message;
    throw new NavError(
      "cannot-listen",
      `cannot listen on port ${port} of ${host}: ${reason}`,
      { host, port },
      { cause },
    );
  }
}

function checkPublicAddress({ publicAddress, redis, host }: ServeOptions): void {
  if (publicAddress === undefined) {
    if (redis === undefined || (host !== "0.0.0.0" && host !== "::")) return;
    throw new NavError("no-public-address", `clients cannot be sent to ${host}: give this process's --public-address`);
  }
  if (redis === undefined) throw new NavError("conflicting-options", "a public address is only of use with Redis");
  if (typeof publicAddress !== "string" || publicAddress.includes("://") || !URL.canParse(`ws://${publicAddress}`)) {
    throw wrongType("the public address", publicAddress, "like game.example:2567");
  }
}

function readOrigins(origins: readonly string[]): string[] {
  checkArray("origins", origins);
  return origins.map((origin) => {
    if (origin === "*") return origin;
    if (URL.canParse(origin) && new URL(origin).origin !== "null") return new URL(origin).origin;
    throw wrongType("an origin", origin, "like https://game.example");
  });
}

/**
 * A whole server: NavRoom as "nav", the HTTP routes and the viewer, behind limits fit for the internet. Colyseus's
 * matchmaker is global, so a process runs one at a time. Signals are left to the caller.
 */
export async function serveNav(options: ServeOptions): Promise<NavServer> {
  const { port = DEFAULT_PORT, host = "127.0.0.1", origins = [], token, viewer = true, redis, ...rest } = options;
  const { publicAddress, ...roomOptions } = rest;
  checkInteger("port", port, 0, 65_535);
  checkBoolean("viewer", viewer);
  checkPublicAddress(options);
  if (typeof host !== "string" || host === "") throw wrongType("host", host, "an address");
  const limits = readLimits({ ...ROOM_LIMITS, ...HTTP_LIMITS, ...SERVER_LIMITS }, options.limits);
  const gate = { host, origins: readOrigins(origins), limits };
  const room = { ...roomOptions, limits: pickLimits(ROOM_LIMITS, limits) };

  // Whatever is wrong with the map or the options shows now, and not when the first client comes.
  const settings = readSettings(room);
  const stage = await openStage(settings);
  const { map, shapes } = stage;
  stage.newSimulation();
  if (settings.agentsPerClient > 0) mainlandOf(map, shapes[stage.shapeName]);
  const routes = navRoutes({ map, shapes, token, limits: pickLimits(HTTP_LIMITS, limits) });

  const http = createServer({ requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: REQUEST_TIMEOUT_MS });
  http.maxConnections = limits.maxConnections;
  // Bound once here to learn the port, and to fail: Colyseus's `listen` never settles if it is taken.
  const boundPort = await bind(http, port, host);
  await once(http.close(), "close");
  if (isServing) throw new NavError("already-serving", "this process runs a server already: close that one first");
  const address = `${isIPv6(host) ? `[${host}]` : host}:${boundPort}`;

  const server = new Server({
    ...(redis === undefined ? {} : { ...(await connectRedis(redis)), publicAddress: publicAddress ?? address }),
    transport: new WebSocketTransport({ server: http, maxPayload: limits.maxMessageBytes }),
    gracefullyShutdown: false,
    greet: false,
    express: (app) => {
      app.disable("x-powered-by").use(routes);
      if (viewer) app.use(viewerRoutes(map));
      // Colyseus answers at / itself unless the app has a route there.
      app.get("/", (_request, response) => void response.sendStatus(404));
    },
  });
  server.define(DEFAULT_ROOM_NAME, NavRoom, room);
  const { snapshots } = settings;
  try {
    const failed = once(http, "error").then(([error]) => Promise.reject(error));
    await Promise.race([server.listen(boundPort, host, undefined, () => installGate(http, gate)), failed]);
    if (snapshots && !snapshots.key) await loadRoom(snapshots.store, slotId(DEFAULT_ROOM_NAME, 0), map);
  } catch (error) {
    await server.gracefullyShutdown(false);
    throw error;
  }
  isServing = true;
  const stopSweeping = redis === undefined ? undefined : keepSweeping(DEFAULT_ROOM_NAME);
  const close = async () => {
    stopSweeping?.();
    await server.gracefullyShutdown(false);
    http.closeAllConnections();
    isServing = false;
  };
  let closing: Promise<void> | undefined;
  return { url: `http://${address}`, port: boundPort, close: () => (closing ??= close()) };
}
