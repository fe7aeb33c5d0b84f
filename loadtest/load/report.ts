import { TICK_RATE } from "./plan.ts";
import type { Outcome } from "./run.ts";
import type { Spread } from "./spread.ts";

const HALF_PERIOD_MS = 500 / TICK_RATE;
const FAULTS_SHOWN = 10;

const whole = (value: number) => Math.round(value).toLocaleString("en-US");
const times = ({ p50, p99, max }: Spread) => `p50 ${p50.toFixed(1)}, p99 ${p99.toFixed(1)}, max ${max.toFixed(1)} ms`;

/** All that the bots were sent, over the moving agents that they saw. */
function bytesPerMovingAgent({ plan, room, bots }: Outcome): number {
  return room.bytes / (room.tick.count * plan.bots * bots.movingInSight);
}

function holds({ room, faults }: Outcome): boolean {
  return room.tick.p99 < HALF_PERIOD_MS && room.skippedTicks === 0 && faults.length === 0;
}

export function reportOf(outcome: Outcome): string[] {
  const { plan, room, bots, http, roomUnderQueries, faults } = outcome;
  const quarters = [0, 1, 2, 3, 4].map((n) => whole(room.residents[Math.round((n * (room.residents.length - 1)) / 4)]));
  const rows = [
    ["tick", `${times(room.tick)}; ${room.overruns} overruns, ${room.skippedTicks} skipped`],
    ["CPU time a tick", `${times(room.threadPerTick)}, with all that the thread does between ticks`],
    [
      "throughput",
      `${(room.tick.count / room.seconds).toFixed(1)} ticks a second, ${whole(100 * room.cpuShare)}% of a core`,
    ],
    ["agents", `${whole(room.moving)} walking and ${room.queue} waiting for a path at the end`],
    ["order to motion", `${times(bots.orderToMotion)}; ${bots.orderToMotion.count} orders, ${bots.arrivals} arrivals`],
    [
      "sent",
      `${whole(room.bytes / room.seconds / plan.bots)} bytes a second to a bot, which sees ${whole(bots.movingInSight)} moving agents`,
    ],
    ["", `${bytesPerMovingAgent(outcome).toFixed(1)} bytes a moving agent a tick`],
    ["live heap", `${room.heap.map((size) => size.toFixed(1)).join(" -> ")} MiB`],
    ["resident", `${quarters.join(" -> ")} MiB`],
    ["last state", `${whole(outcome.compared)} agents in the bots' views compared with the server's`],
    ...http.map(({ name, perSecond, p50, p99, shed }) => [
      name,
      `${whole(perSecond)} right answers a second; p50 ${p50}, p99 ${p99} ms; ${whole(shed)} turned away`,
    ]),
    ...(roomUnderQueries
      ? [["tick meanwhile", `${times(roomUnderQueries.tick)}; ${roomUnderQueries.skippedTicks} skipped`]]
      : []),
    ["wrong answers", String(faults.length)],
    ...faults.slice(0, FAULTS_SHOWN).map((fault) => ["", fault]),
    ["holds", `${holds(outcome) ? "yes" : "no"} (p99 under ${HALF_PERIOD_MS} ms, no tick skipped, no wrong answer)`],
  ];
  const title = `${whole(plan.agents)} agents (${whole(plan.avoiding)} avoiding), ${plan.bots} bots, ${plan.seconds} s`;
  return [
    `${title}, ${plan.map ?? "generated town"}`,
    ...rows.map(([name, text]) => `  ${name.padEnd(16)} ${text}`),
    "",
  ];
}

/** How cost grows over several runs. */
export function growthOf(outcomes: readonly Outcome[]): string[] {
  const rows = outcomes.map((outcome) => {
    const { plan, room, bots } = outcome;
    const figures = [
      room.tick.p50,
      room.tick.p99,
      room.threadPerTick.p50,
      room.threadPerTick.p99,
      bytesPerMovingAgent(outcome),
      room.heap[1],
    ];
    return [
      whole(plan.agents),
      whole(bots.movingInSight),
      ...figures.map((n) => n.toFixed(1)),
      holds(outcome) ? "yes" : "no",
    ];
  });
  const head = ["agents", "in sight", "p50 ms", "p99 ms", "CPU p50", "CPU p99", "B/agent", "heap MiB", "holds"];
  return [head, ...rows].map((row) => row.map((cell) => cell.padStart(10)).join(""));
}
