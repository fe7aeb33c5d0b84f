// SDK clients that send their agent somewhere, check that it gets there, and send it on.
import { setTimeout as sleep } from "node:timers/promises";
import { joinNav, type NavClient, type Target } from "../../client/index.ts";
import { Random } from "../../nav/math/random.ts";
import { answerCalls } from "./child.ts";
import type { BotView } from "./server-process.ts";
import { spreadOf } from "./spread.ts";

/** A bot goes to the nearest of this many random places, so that it gives orders often. */
const CHOICES = 200;
const SAMPLE_MS = 1000;

const random = new Random(2);
const bots: NavClient[] = [];
const faults: string[] = [];
let running = false;
let arrivals = 0;
const latencies: number[] = [];
const movingInSight: number[] = [];

function pickTarget(from: Target, spots: readonly Target[]): Target {
  const distance = ({ x, y }: Target) => Math.hypot(x - from.x, y - from.y) || Infinity;
  const choices = Array.from({ length: CHOICES }, () => spots[random.below(spots.length)]);
  return choices.reduce((best, spot) => (distance(spot) < distance(best) ? spot : best));
}

function drive(bot: NavClient, spots: readonly Target[]): void {
  const [id] = bot.ownAgents;
  const place = () => bot.agent(id) ?? { x: Number.NaN, y: Number.NaN };
  let order: { from: Target; to: Target; sentAt: number | undefined } | undefined;
  const send = () => {
    order = running ? { from: place(), to: pickTarget(place(), spots), sentAt: performance.now() } : undefined;
    if (order) bot.move(id, order.to).catch((error) => faults.push(`${id}'s order was refused: ${error.message}`));
  };
  bot.on("update", () => {
    if (order?.sentAt === undefined || (place().x === order.from.x && place().y === order.from.y)) return;
    latencies.push(performance.now() - order.sentAt);
    order.sentAt = undefined;
  });
  bot.on("arrived", () => {
    if (!order) faults.push(`${id} arrived with no order`);
    else if (place().x !== order.to.x || place().y !== order.to.y) faults.push(`${id} arrived at the wrong place`);
    order = undefined;
    arrivals++;
    // A pause, so that orders come at any point of a tick.
    setTimeout(send, random.below(200));
  });
  for (const type of ["unreachable", "blocked", "missed", "dropped", "left"] as const) {
    bot.on(type, () => faults.push(`${id} got the event ${type}`));
  }
  setTimeout(send, random.below(1000));
}

/** Counts the moving agents in one bot's sight after another, so that counting does not come in bursts. */
async function sampleSights(): Promise<void> {
  for (let turn = 0; running; turn++) {
    const bot = bots[turn % bots.length];
    movingInSight.push(bot.agentIds().filter((id) => bot.agent(id)?.status === "moving").length);
    await sleep(SAMPLE_MS / bots.length);
  }
}

const calls = {
  async join(url: string, count: number): Promise<void> {
    bots.push(await joinNav(url));
    const { roomId } = bots[0].room;
    while (bots.length < count) {
      const batch = Array.from({ length: Math.min(10, count - bots.length) }, () => joinNav(url, { roomId }));
      bots.push(...(await Promise.all(batch)));
    }
  },

  begin(spots: Target[]): void {
    running = true;
    for (const bot of bots) drive(bot, spots);
    void sampleSights();
  },

  end() {
    running = false;
    return { arrivals, orderToMotion: spreadOf(latencies), movingInSight: spreadOf(movingInSight).mean };
  },

  views(): BotView[] {
    return bots.map((bot) => ({ own: bot.ownAgents[0], agents: bot.agentIds().map((id) => [id, bot.agent(id)]) }));
  },

  faults: () => faults,
};

export type BotCalls = typeof calls;

answerCalls(calls);
