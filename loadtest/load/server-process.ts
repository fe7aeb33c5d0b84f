// The server under test: one room full of agents that never stop walking.

import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { AgentState } from "../../nav/sim/commands.ts";
import { type NavPlugin, type RoomStats, serveNav } from "../../server/index.ts";
import { answerCalls } from "./child.ts";
import { mapOf, type Plan, RADIUS, SPEED, TICK_RATE } from "./plan.ts";
import { spreadOf } from "./spread.ts";

const SETTLE_SECONDS = 90;
const MIB = 1024 * 1024;
let plan: Plan;
/** The first room. Matchmaking makes more, which stay empty. */
let nav: NavPlugin;
let walking = true;
let tickTimes: number[] = [];
/** The main thread's CPU time so far, in milliseconds, at each tick. */
let threadTimes: number[] = [];
let begun: { stats: RoomStats; at: number; heap: number; cpu: NodeJS.CpuUsage };
let residents: number[] = [];

/** One bot's own agent, and every agent that it sees. */
export interface BotView {
  readonly own: number;
  readonly agents: [number, AgentState | undefined][];
}

function wander(id: number): void {
  nav.command({ type: "move", id, ...nav.randomSpot() });
}

function populate(): void {
  for (let id = 0; id < plan.agents; id++) {
    nav.spawn({ id, avoid: id < plan.avoiding });
    wander(id);
  }
}

function threadMilliseconds(): number {
  // Node 24 has this, but the types are those of Node 20.
  const { user, system } = (process as unknown as { threadCpuUsage(): NodeJS.CpuUsage }).threadCpuUsage();
  return (user + system) / 1000;
}

function liveHeap(): number {
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MIB;
}

function movingCount(): number {
  const { simulation } = nav;
  return simulation.agentIds().filter((id) => id < plan.agents && simulation.agent(id)?.status === "moving").length;
}

async function until(what: string, isDone: () => boolean): Promise<void> {
  for (let waited = 0; !isDone(); waited += 0.25) {
    if (waited > SETTLE_SECONDS) throw new Error(`${what} took over ${SETTLE_SECONDS} s`);
    await sleep(250);
  }
}

/** What is wrong with a bot's view: an agent that differs from the server's, or one nearby that it lacks. */
function faultsIn({ own, agents }: BotView): string[] {
  const { simulation } = nav;
  const seen = new Map(agents);
  const centre = simulation.agent(own);
  if (!centre) return [`the server has no agent ${own}`];
  const ghosts = agents.filter(([id]) => !simulation.agent(id)).map(([id]) => `${own} sees ${id}, which is gone`);
  const others = simulation.agentIds().flatMap((id) => {
    const agent = simulation.agent(id);
    if (seen.has(id)) return isDeepStrictEqual(seen.get(id), agent) ? [] : [`${own} has agent ${id} wrong`];
    const isNear = agent && Math.hypot(agent.x - centre.x, agent.y - centre.y) <= plan.viewRadius;
    return isNear ? [`${own} does not see agent ${id}`] : [];
  });
  return [...ghosts, ...others];
}

const calls = {
  async start(given: Plan): Promise<string> {
    plan = given;
    const server = await serveNav({
      ...{ map: await mapOf(plan), port: 0, viewer: false, radius: RADIUS, speed: SPEED, tickRate: TICK_RATE },
      viewRadius: plan.viewRadius,
      agentsPerClient: 0,
      limits: {
        maxAgents: plan.agents + plan.bots,
        maxClients: plan.bots + 128,
        maxVisibleAgents: plan.agents + plan.bots,
        joinsPerSecond: 1_000_000,
      },
      onStart(room) {
        if (nav) return;
        nav = room;
        populate();
      },
      // A bot's agent passes through the crowd, so that where it must arrive is known exactly.
      onJoin: (room, client) => void room.spawn({ owner: client, avoid: false }),
      onEvent(_room, event) {
        if (event.type === "rejected") throw new Error(event.reason);
        if (walking && event.id < plan.agents) wander(event.id);
      },
      onTick(room) {
        if (room !== nav) return;
        tickTimes.push(room.stats.tickMilliseconds);
        threadTimes.push(threadMilliseconds());
      },
    });
    return server.url;
  },

  /** Waits until the first orders have all been planned. Returns places for the bots and the queries to go to. */
  async warmUp(spots: number) {
    await until("planning the first orders", () => nav.stats.tick > TICK_RATE && nav.stats.queue <= plan.agents / 100);
    return Array.from({ length: spots }, () => nav.randomSpot());
  },

  async begin(): Promise<void> {
    const heap = liveHeap();
    // The ticks that the collection held up are not the server's doing.
    await sleep(500);
    tickTimes = [];
    threadTimes = [];
    residents = [];
    begun = { stats: nav.stats, at: performance.now(), heap, cpu: process.cpuUsage() };
  },

  end() {
    const { stats } = nav;
    const seconds = (performance.now() - begun.at) / 1000;
    const { user, system } = process.cpuUsage(begun.cpu);
    return {
      seconds,
      tick: spreadOf(tickTimes),
      threadPerTick: spreadOf(threadTimes.slice(1).map((time, i) => time - threadTimes[i])),
      overruns: stats.overruns - begun.stats.overruns,
      skippedTicks: stats.skippedTicks - begun.stats.skippedTicks,
      bytes: stats.bytesSent - begun.stats.bytesSent,
      cpuShare: (user + system) / 1e6 / seconds,
      moving: movingCount(),
      queue: stats.queue,
      residents: [...residents, process.memoryUsage.rss() / MIB],
      heap: [begun.heap, liveHeap()],
    };
  },

  /** Brings every agent to rest, so that the bots' copies can be compared with the server's. */
  async freeze(): Promise<void> {
    walking = false;
    for (const id of nav.simulation.agentIds()) nav.command({ type: "hold", id });
    const { tick } = nav.stats;
    await until("coming to rest", () => nav.stats.tick > tick + TICK_RATE);
  },

  check: (views: BotView[]): string[] => views.flatMap(faultsIn),

  async thaw(): Promise<void> {
    walking = true;
    for (let id = 0; id < plan.agents; id++) wander(id);
    await sleep(200);
    await calls.warmUp(0);
  },
};

export type ServerCalls = typeof calls;

setInterval(() => residents.push(process.memoryUsage.rss() / MIB), 1000);
answerCalls(calls);
