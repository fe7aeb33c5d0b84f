import { setTimeout as sleep } from "node:timers/promises";
import type { BotCalls } from "./bots-process.ts";
import { startChild } from "./child.ts";
import { type HttpResult, loadMatchmaking, loadQueries } from "./http-load.ts";
import { mapOf, type Plan } from "./plan.ts";
import type { ServerCalls } from "./server-process.ts";

const SPOTS = 4000;

export interface Outcome {
  readonly plan: Plan;
  readonly room: ReturnType<ServerCalls["end"]>;
  readonly bots: ReturnType<BotCalls["end"]>;
  /** Agents in all the bots' views, each compared with the server's. */
  readonly compared: number;
  readonly http: readonly HttpResult[];
  readonly roomUnderQueries: ReturnType<ServerCalls["end"]> | undefined;
  readonly faults: readonly string[];
}

/** Starts a server and bots on loopback, measures the room, checks the bots' copies, then loads the HTTP routes. */
export async function runPlan(plan: Plan): Promise<Outcome> {
  const server = startChild<ServerCalls>("./server-process.ts");
  const clients = startChild<BotCalls>("./bots-process.ts");
  try {
    const url = await server.call("start", plan);
    await clients.call("join", url, plan.bots);
    const spots = await server.call("warmUp", SPOTS);

    await server.call("begin");
    await clients.call("begin", spots);
    await sleep(plan.seconds * 1000);
    const bots = await clients.call("end");
    const room = await server.call("end");

    await server.call("freeze");
    const views = await clients.call("views");
    const faults = await server.call("check", views);
    if (bots.orderToMotion.count === 0) faults.push("no order led to any motion");

    const http: HttpResult[] = [];
    let roomUnderQueries: Outcome["roomUnderQueries"];
    if (plan.httpSeconds > 0) {
      const map = await mapOf(plan);
      await server.call("thaw");
      await server.call("begin");
      http.push(...(await loadQueries(url, map, spots, plan.httpSeconds)));
      roomUnderQueries = await server.call("end");
      http.push(await loadMatchmaking(url, plan.httpSeconds));
    }
    faults.push(...(await clients.call("faults")), ...http.flatMap((result) => result.faults));
    const compared = views.reduce((sum, view) => sum + view.agents.length, 0);
    return { plan, room, bots, compared, http, roomUnderQueries, faults };
  } finally {
    await Promise.all([clients.stop(), server.stop()]);
  }
}
