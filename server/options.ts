import type { Client, Room } from "@colyseus/core";
import { checkBoolean, checkFunction, checkInteger, checkOptions, wrongType } from "../nav/math/check.ts";
import { MAX_INT32, MAX_SHAPE_EXTENT } from "../nav/math/units.ts";
import type { SimEvent } from "../nav/sim/commands.ts";
import type { SimulationOptions } from "../nav/sim/simulation.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import type { Mode } from "../protocol/messages.ts";
import type { ObstacleOrder } from "../protocol/requests.ts";
import { ROOM_LIMITS, type RoomLimits, readLimits } from "./limits.ts";
import type { NavPlugin } from "./plugin.ts";
import type { SnapshotStore } from "./storage/stores.ts";

/** What a client sent when it joined. It is the client's word, so check it. */
export type JoinData = Readonly<Record<string, unknown>>;

/** A hook that throws is logged and harms nothing else. If it was asked a question, the answer is no. */
export interface NavHooks {
  /** The simulation exists, and has not been stepped. `nav.resumed` tells whether it came from a snapshot. */
  onStart?(nav: NavPlugin): void | Promise<void>;
  mayJoin?(nav: NavPlugin, client: Client, data: JoinData): boolean | Promise<boolean>;
  /** The owner that this client acts as, such as an account's id. By default, the holder of its ticket. */
  identify?(nav: NavPlugin, client: Client, data: JoinData): string | Promise<string>;
  onJoin?(nav: NavPlugin, client: Client, data: JoinData): void | Promise<void>;
  /** Whether the client may give this agent orders. By default, if it owns it. */
  mayCommand?(nav: NavPlugin, client: Client, id: number): boolean;
  /** Whether the client may place or remove this obstacle. By default, no client may. */
  mayEditObstacles?(nav: NavPlugin, client: Client, order: ObstacleOrder): boolean;
  /** Each event of the simulation, but for the rejection of a client's order, which goes to that client. */
  onEvent?(nav: NavPlugin, event: SimEvent): void;
  /** After each step and its events, before the patch. Commands given here are applied in the next step. */
  onTick?(nav: NavPlugin): void;
  /** Plain data to keep with a snapshot. It comes back as `nav.resumed.data`. */
  onSave?(nav: NavPlugin): unknown;
}

export interface SnapshotOptions {
  readonly store: SnapshotStore;
  /** Default 10. */
  readonly everySeconds?: number;
  /** Where the room's snapshot is kept. By default rooms are numbered, and a new one resumes the first that is free. */
  readonly key?: (room: Room) => string;
}

export interface NavOptions extends NavHooks {
  /** Rooms share it and its preparation. A function is called once, or again if it failed. */
  readonly map: NavMap | (() => NavMap | Promise<NavMap>);
  /** The first is the default for `spawn`. Without it there is one, "agent", an octagon of `radius`. */
  readonly shapes?: SimulationOptions["shapes"];
  /** By default it suits the map's detail. */
  readonly radius?: number;
  /** The default for `spawn`, in sub-units a tick. By default it suits the radius and the map's size. */
  readonly speed?: number;
  /** The simulation's other options, such as its planning budget. */
  readonly simulation?: Omit<SimulationOptions, "shapes">;
  /** Ticks a second. Default 20. */
  readonly tickRate?: number;
  /** "state" (the default) replicates what is near each client; "lockstep" sends every client all commands. */
  readonly mode?: Mode;
  /** How far a client sees from its own agents, in units. By default only `limits.maxVisibleAgents` bounds it. */
  readonly viewRadius?: number;
  /** Agents spawned for a client that joins with none. Default 1. */
  readonly agentsPerClient?: number;
  /** Whether an owner's agents go when its last client has left. Default true. */
  readonly despawnOnLeave?: boolean;
  /** How long agents wait for a client that lost its connection, or its server. Default 30. */
  readonly reconnectSeconds?: number;
  readonly snapshots?: SnapshotOptions;
  /** A folder in which each room writes a replay log. */
  readonly record?: string;
  readonly limits?: Partial<RoomLimits>;
}

type Defaulted = "tickRate" | "mode" | "viewRadius" | "agentsPerClient" | "despawnOnLeave" | "reconnectSeconds";

export type Settings = NavOptions & Required<Pick<NavOptions, Defaulted>> & { readonly limits: RoomLimits };

const HOOKS = [
  ...["onStart", "mayJoin", "identify", "onJoin", "mayCommand"],
  ...["mayEditObstacles", "onEvent", "onTick", "onSave"],
] as readonly (keyof NavHooks)[];

const OPTIONS = [
  ...["map", "shapes", "radius", "speed", "simulation", "tickRate", "mode", "viewRadius", "agentsPerClient"],
  ...["despawnOnLeave", "reconnectSeconds", "snapshots", "record", "limits", ...HOOKS],
];

const MAX_TICK_RATE = 240;
const DAY_SECONDS = 86_400;

function checkSnapshots(snapshots: SnapshotOptions): void {
  checkOptions("snapshots", snapshots, ["store", "everySeconds", "key"]);
  checkFunction("snapshots.store.load", snapshots.store?.load);
  checkFunction("snapshots.store.save", snapshots.store?.save);
  checkInteger("snapshots.everySeconds", snapshots.everySeconds ?? 1, 1, DAY_SECONDS);
  if (snapshots.key !== undefined) checkFunction("snapshots.key", snapshots.key);
}

/** Checks all that can be checked without the map, and fills in the defaults. */
export function readSettings(options: NavOptions): Settings {
  checkOptions("the room's options", options, OPTIONS);
  const { mode = "state", viewRadius = Infinity, radius, speed, record, snapshots } = options;
  const limits = readLimits(ROOM_LIMITS, options.limits);
  if (mode !== "state" && mode !== "lockstep") throw wrongType("mode", mode, '"state" or "lockstep"');
  if (viewRadius !== Infinity) checkInteger("viewRadius", viewRadius, 1, MAX_INT32);
  if (radius !== undefined) checkInteger("radius", radius, 1, MAX_SHAPE_EXTENT);
  if (speed !== undefined) checkInteger("speed", speed, 1, MAX_INT32);
  if (record !== undefined && typeof record !== "string") throw wrongType("record", record, "a folder's path");
  if (snapshots !== undefined) checkSnapshots(snapshots);
  for (const hook of HOOKS) if (options[hook] !== undefined) checkFunction(hook, options[hook]);
  return {
    ...options,
    mode,
    viewRadius,
    limits,
    tickRate: checkInteger("tickRate", options.tickRate ?? 20, 1, MAX_TICK_RATE),
    agentsPerClient: checkInteger("agentsPerClient", options.agentsPerClient ?? 1, 0, limits.maxAgentsPerClient),
    despawnOnLeave: checkBoolean("despawnOnLeave", options.despawnOnLeave ?? true),
    reconnectSeconds: checkInteger("reconnectSeconds", options.reconnectSeconds ?? 30, 0, DAY_SECONDS),
  };
}
