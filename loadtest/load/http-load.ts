// autocannon against the HTTP routes. It takes any answer for a good one, so every status and body is checked here.
import { isDeepStrictEqual } from "node:util";
import autocannon from "autocannon";
import type { WorldPosition } from "../../nav/federation/world-queries.ts";
import { Shape } from "../../nav/index.ts";
import type { NavMap } from "../../protocol/map-bytes.ts";
import { Queries } from "../../server/http/queries.ts";
import { HTTP_LIMITS } from "../../server/limits.ts";
import { RADIUS } from "./plan.ts";

const CONNECTIONS = 8;
const QUERIES = 100;
/** Each takes a seat for 15 seconds, and there are only so many seats. */
const JOINS_PER_SECOND_OF_TEST = 200;
const MAX_JOINS = 4000;

export interface HttpResult {
  readonly name: string;
  /** Right answers a second. */
  readonly perSecond: number;
  /** Requests turned away with status 429, which protects the ticks and is no fault. */
  readonly shed: number;
  readonly p50: number;
  readonly p99: number;
  readonly faults: string[];
}

export interface Probe {
  readonly path: string;
  /** With a body, it is a POST. */
  readonly body?: string;
  isRight(answer: Record<string, unknown>): boolean;
}

function parsed(body: string): Record<string, unknown> {
  try {
    return JSON.parse(body) ?? {};
  } catch {
    return {};
  }
}

export async function fire(name: string, probes: Probe[], options: autocannon.Options): Promise<HttpResult> {
  const faults = new Set<string>();
  const counts = { right: 0, shed: 0, lastAt: 0 };
  const requests = probes.map(
    ({ path, body, isRight }): autocannon.Request => ({
      path,
      ...(body !== undefined && { method: "POST", body, headers: { "content-type": "application/json" } }),
      onResponse(status, text) {
        counts.lastAt = performance.now();
        if (status === 429) counts.shed++;
        else if (status === 200 && isRight(parsed(text))) counts.right++;
        else faults.add(`${path} gave ${status} ${text.slice(0, 80)}`);
      },
    }),
  );
  const startedAt = performance.now();
  const { errors, latency } = await autocannon({ connections: CONNECTIONS, ...options, requests });
  if (errors > 0) faults.add(`${name}: ${errors} requests failed or timed out`);
  if (counts.right === 0) faults.add(`${name}: no right answer`);
  const perSecond = (1000 * counts.right) / Math.max(1, counts.lastAt - startedAt);
  return { name, perSecond, shed: counts.shed, p50: latency.p50, p99: latency.p99, faults: [...faults] };
}

/** Each answer must be the one that this process works out on its own copy of the map. */
export async function loadQueries(
  url: string,
  map: NavMap,
  spots: WorldPosition[],
  duration: number,
): Promise<HttpResult[]> {
  const local = new Queries(map, { agent: Shape.octagon(RADIUS) }, HTTP_LIMITS.queryWork);
  const results: HttpResult[] = [];
  for (const route of ["path", "closest"] as const) {
    const probes = spots.slice(0, QUERIES).map(({ x, y, z }, i) => {
      const to = spots[QUERIES + i];
      const query =
        route === "path" ? `from=${x},${y},${z}&to=${to.x},${to.y},${to.z}` : `at=${x + 300},${y}&range=400`;
      const expected = local[route](new URLSearchParams(query));
      return { path: `/${route}?${query}`, isRight: (answer: object) => isDeepStrictEqual(answer, expected) };
    });
    results.push(await fire(`/${route}`, probes, { url, duration }));
  }
  return results;
}

export function loadMatchmaking(url: string, seconds: number): Promise<HttpResult> {
  const sessions = new Set<unknown>();
  const isRight = ({ name, roomId, sessionId }: Record<string, unknown>) => {
    const isNew = typeof sessionId === "string" && !sessions.has(sessionId);
    sessions.add(sessionId);
    return isNew && name === "nav" && typeof roomId === "string";
  };
  const amount = Math.min(MAX_JOINS, JOINS_PER_SECOND_OF_TEST * seconds);
  return fire("matchmaking", [{ path: "/matchmake/joinOrCreate/nav", body: "{}", isRight }], { url, amount });
}
