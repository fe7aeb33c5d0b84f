// The checks that every request passes before Colyseus or a route sees it. Colyseus itself reads bodies of any size
// and lets every origin in.
import { type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { ServerLimits } from "../limits.ts";

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/;

export interface GateOptions {
  /** The address that the server listens on. */
  readonly host: string;
  readonly origins: readonly string[];
  readonly limits: ServerLimits;
}

type Refusal = readonly [status: number, code: string, message: string];

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

class Gate {
  readonly #options: GateOptions;
  /** Matchmaking requests from each address in the current second. */
  readonly #joins = new Map<string | undefined, number>();
  #second = 0;

  constructor(options: GateOptions) {
    this.#options = options;
  }

  refusalOf(request: IncomingMessage): Refusal | undefined {
    const { headers, url = "" } = request;
    const { maxBodyBytes, joinsPerSecond } = this.#options.limits;
    // Colyseus builds a URL from these, and does not catch what that throws.
    const base = parseUrl(`http://${headers.host}`);
    if (!base || /[@/?#\\]/.test(headers.host ?? "@") || !url.startsWith("/")) {
      return [400, "bad-request", "the request's host or path is malformed"];
    }
    if (!/^https?$/.test(String(headers["x-forwarded-proto"]))) delete headers["x-forwarded-proto"];
    if (headers.origin !== undefined && !this.#allows(headers.origin, base.host)) {
      return [403, "bad-origin", "pages from this origin may not use this server: list it with --origin"];
    }
    if (headers["transfer-encoding"] !== undefined) return [411, "length-required", "a body needs a Content-Length"];
    if (Number(headers["content-length"]) > maxBodyBytes) {
      return [413, "too-large", `a body may have at most ${maxBodyBytes} bytes`];
    }
    // Every POST is matchmaking, however its path is spelt.
    if (request.method === "POST" && this.#countJoin(request.socket.remoteAddress) > joinsPerSecond) {
      return [429, "rate-limited", `more than ${joinsPerSecond} joins a second from this address`];
    }
    return undefined;
  }

  /** The server's own pages, the listed origins and, while it is on loopback, the machine's other pages. */
  #allows(origin: string, ownHost: string): boolean {
    const { origins, host } = this.#options;
    if (origins.includes(origin) || origins.includes("*")) return true;
    const page = parseUrl(origin);
    return page !== undefined && (page.host === ownHost || (LOOPBACK.test(host) && LOOPBACK.test(page.hostname)));
  }

  #countJoin(address: string | undefined): number {
    const second = Math.floor(performance.now() / 1000);
    if (second !== this.#second) this.#joins.clear();
    this.#second = second;
    const count = (this.#joins.get(address) ?? 0) + 1;
    this.#joins.set(address, count);
    return count;
  }
}

/** Puts the checks in front of the listeners that the server has now. */
export function installGate(server: Server, options: GateOptions): void {
  const gate = new Gate(options);
  const intercept = <Reply>(event: string, refuse: (reply: Reply, refusal: Refusal) => void) => {
    const listeners = server.listeners(event);
    server.removeAllListeners(event);
    server.on(event, (request: IncomingMessage, reply: Reply, ...rest: unknown[]) => {
      const refusal = gate.refusalOf(request);
      if (refusal) refuse(reply, refusal);
      else for (const listener of listeners) listener.call(server, request, reply, ...rest);
    });
  };
  intercept<ServerResponse>("request", (response, [status, code, error]) => {
    response.writeHead(status, { "content-type": "application/json", connection: "close" });
    response.end(JSON.stringify({ code, error }));
  });
  intercept<Duplex>("upgrade", (socket, [status]) => {
    socket.on("error", () => {});
    socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
  });
}
