import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { logger, matchMaker } from "@colyseus/core";
import express, { type Request, type RequestHandler } from "express";
import { isTileFault } from "../../nav/federation/tile-fault.ts";
import { checkOptions, wrongType } from "../../nav/math/check.ts";
import { NavError } from "../../nav/math/nav-error.ts";
import type { NavMap } from "../../protocol/map-bytes.ts";
import { Allowance } from "../allowance.ts";
import { HTTP_LIMITS, type HttpLimits, readLimits } from "../limits.ts";
import { liveRooms, metrics, metricsPage } from "../metrics.ts";
import type { NavOptions } from "../options.ts";
import { checkMap, shapesFor } from "../stage.ts";
import { Queries } from "./queries.ts";

/** Queries may save up this share of a second's time, which bounds how long a burst of them delays a tick. */
const BURST_SHARE = 1 / 20;

export interface RouteOptions extends Pick<NavOptions, "shapes" | "radius"> {
  /** The map for /path and /closest. Without it, those routes are left out. */
  readonly map?: NavMap;
  /** If given, every route but /health asks for the header `Authorization: Bearer <token>`. */
  readonly token?: string;
  readonly limits?: Partial<HttpLimits>;
}

/** Express middleware, described without Express's types so that users need not install them. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

function requireToken(token: string | undefined): RequestHandler {
  if (token === undefined) return (_request, _response, next) => next();
  // The value is left out of the message, since it is a secret.
  if (typeof token !== "string" || !/^[!-~]+$/.test(token)) {
    throw wrongType("token", typeof token === "string" ? "…" : token, "one or more ASCII characters with no spaces");
  }
  const expected = digest(token);
  return (request, response, next) => {
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? "";
    if (timingSafeEqual(digest(given), expected)) return next();
    response.status(401).set("www-authenticate", "Bearer");
    response.json({ code: "bad-token", error: "this route needs the header Authorization: Bearer TOKEN" });
  };
}

/** Runs queries on the thread of the rooms, so it gives them only a share of its time. */
function queryRoute(route: string, time: Allowance, answer: (parameters: URLSearchParams) => object): RequestHandler {
  const run = ({ url }: Request): [number, object] => {
    if (!time.open) return [429, { code: "rate-limited", error: "queries have used their share of the server's time" }];
    const startedAt = performance.now();
    try {
      return [200, answer(new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?")) : ""))];
    } catch (error) {
      if (!isTileFault(error) && error instanceof NavError) return [400, { code: error.code, error: error.message }];
      logger.error(`navstep: /${route} failed:`, error);
      return [500, { code: "server-fault", error: "the server failed to answer this query" }];
    } finally {
      time.spend((performance.now() - startedAt) * 1000);
    }
  };
  return (request, response) => {
    const [status, body] = run(request);
    metrics.queries.inc({ route, status });
    response.writeHead(status, { "content-type": "application/json", ...(status === 429 && { "retry-after": "1" }) });
    response.end(JSON.stringify(body));
  };
}

/** /health, /metrics, /rooms, /path and /closest, for `app.use` in an Express app. */
export function navRoutes(options: RouteOptions = {}): Middleware {
  checkOptions("navRoutes", options, ["map", "shapes", "radius", "token", "limits"]);
  const limits = readLimits(HTTP_LIMITS, options.limits);
  const guard = requireToken(options.token);
  const router = express.Router();
  router.get("/health", (_request, response) => {
    const stopping = matchMaker.state === matchMaker.MatchMakerState.SHUTTING_DOWN;
    response.status(stopping ? 503 : 200).json({ status: stopping ? "stopping" : "ok" });
  });
  router.get("/metrics", guard, async (_request, response) => {
    const { type, text } = await metricsPage();
    response.set("content-type", type).end(text);
  });
  router.get("/rooms", guard, (_request, response) => {
    const rooms = Array.from(liveRooms, ({ id, name, stats, resumed }) => {
      return { id, name, ...stats, resumed: resumed ? { tick: resumed.tick, hash: resumed.hash } : null };
    });
    response.json(rooms);
  });
  if (options.map !== undefined) {
    const map = checkMap(options.map);
    const queries = new Queries(map, shapesFor(map, options), limits.queryWork);
    const microseconds = limits.queryMillisecondsPerSecond * 1000;
    const time = new Allowance(microseconds, microseconds * BURST_SHARE);
    router.get(
      "/path",
      guard,
      queryRoute("path", time, (parameters) => queries.path(parameters)),
    );
    router.get(
      "/closest",
      guard,
      queryRoute("closest", time, (parameters) => queries.closest(parameters)),
    );
  }
  return router as unknown as Middleware;
}
