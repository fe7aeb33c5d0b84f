// The process's figures, for Prometheus. Rooms are summed, since a label for each would grow without bound.
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { NavMap } from "../protocol/map-bytes.ts";
import { tileFigures } from "./map-facts.ts";

export interface RoomStats {
  readonly tick: number;
  /** The last tick, from its commands to its last patch handed to a socket. */
  readonly tickMilliseconds: number;
  /** Ticks that took longer than their period. */
  readonly overruns: number;
  /** Ticks given up after a stall. */
  readonly skippedTicks: number;
  /** Agents that wait for a path. */
  readonly queue: number;
  readonly agents: number;
  readonly obstacles: number;
  readonly clients: number;
  readonly bytesSent: number;
}

export interface MeasuredRoom {
  readonly id: string;
  readonly name: string;
  readonly map: NavMap;
  readonly stats: RoomStats;
  readonly resumed: { readonly tick: number; readonly hash: string } | undefined;
}

/** The rooms that run in this process. */
export const liveRooms = new Set<MeasuredRoom>();

const registry = new Registry();
const registers = [registry];

function counter<Label extends string>(name: string, help: string, ...labelNames: Label[]): Counter<Label> {
  return new Counter({ name: `navstep_${name}_total`, help, labelNames, registers });
}

function gauge(name: string, help: string, values: () => number[]): void {
  const sum: Gauge = new Gauge({
    name: `navstep_${name}`,
    help,
    registers,
    collect: () => sum.set(values().reduce((total, value) => total + value, 0)),
  });
}

const ofRooms = (figure: keyof RoomStats) => () => Array.from(liveRooms, (room) => room.stats[figure]);
const ofMaps = (figure: keyof ReturnType<typeof tileFigures>) => () =>
  Array.from(new Set(Array.from(liveRooms, (room) => room.map)), (map) => tileFigures(map)[figure]);

gauge("rooms", "Rooms that run.", () => [liveRooms.size]);
gauge("clients", "Clients, with those that may yet reconnect.", ofRooms("clients"));
gauge("agents", "Agents.", ofRooms("agents"));
gauge("obstacles", "Obstacles.", ofRooms("obstacles"));
gauge("planning_queue", "Agents that wait for a path.", ofRooms("queue"));
gauge("tiles", "Tiles of the maps in use. A mesh is one tile.", ofMaps("tiles"));
gauge("tiles_loaded", "Tiles in memory.", ofMaps("loaded"));
gauge("tile_bytes", "Memory of the loaded tiles, as the memory budget counts it.", ofMaps("bytes"));
gauge("tile_loads", "Tiles loaded so far by the maps in use.", ofMaps("loads"));
gauge("tile_evictions", "Tiles evicted so far by the maps in use.", ofMaps("evictions"));

export const metrics = {
  tickSeconds: new Histogram({
    name: "navstep_tick_seconds",
    help: "Time of a tick, encoding included.",
    buckets: [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.015, 0.02, 0.025, 0.035, 0.05, 0.1, 0.25, 1],
    registers,
  }),
  overruns: counter("tick_overruns", "Ticks that took longer than their period."),
  skippedTicks: counter("ticks_skipped", "Ticks given up after a stall."),
  bytesSent: counter("sent_bytes", "Bytes sent to clients."),
  orders: counter("orders", "Clients' orders that were taken."),
  refusals: counter("refusals", "Clients' requests that were refused.", "code"),
  slowClients: counter("slow_clients", "Clients dropped for not reading."),
  faults: counter("faults", "Errors in hooks, storage or the simulation.", "source"),
  snapshots: counter("snapshots", "Snapshots saved."),
  queries: counter("queries", "HTTP queries.", "route", "status"),
};

let hasProcessMetrics = false;

export async function metricsPage(): Promise<{ type: string; text: string }> {
  // Not before the first scrape, since they keep observers running.
  if (!hasProcessMetrics) collectDefaultMetrics({ register: registry });
  hasProcessMetrics = true;
  return { type: registry.contentType, text: await registry.metrics() };
}
