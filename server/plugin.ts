import { type Client, ErrorCode, matchMaker, RoomPlugin, ServerError } from "@colyseus/core";
import type { WorldPosition } from "../nav/federation/world-queries.ts";
import { checkInteger, checkOptions, describe, wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_INT32, MIN_INT32 } from "../nav/math/units.ts";
import type { Command, PlaceObstacleCommand, SpawnCommand } from "../nav/sim/commands.ts";
import type { Simulation } from "../nav/sim/simulation.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import { hookIntoFirstRoom } from "./first-room.ts";
import { Host } from "./host.ts";
import { ROOM_LIMITS } from "./limits.ts";
import { liveRooms, type RoomStats } from "./metrics.ts";
import { type NavOptions, readSettings, type Settings } from "./options.ts";
import { Owners } from "./owners.ts";
import { requestHandlers } from "./requests.ts";
import { clearSeatTimers, navStateOf, setUpRoom, sizeEncoder } from "./room-setup.ts";
import { Spawner } from "./spawner.ts";
import { openStage, type Stage } from "./stage.ts";
import { Archive, type Resumed } from "./storage/archive.ts";
import { World } from "./world.ts";

/** The fields of a spawn command, each with a default, and an owner. Without x and y, a free spot is chosen. */
export type SpawnOptions = Partial<Omit<SpawnCommand, "type">> & { readonly owner?: Client | string };

/** Rooms of each name in this process, with those that are still starting. */
const roomCounts = new Map<string, number>();

/** The ground of a room that was defined with no map. */
async function loadTown(): Promise<NavMap> {
  const { buildTown } = await import("./demo/town.ts");
  return buildTown().mesh;
}

/** Colyseus takes an error's code for an HTTP status, or a number to encode. */
function forColyseus(error: unknown, status: number): unknown {
  return error instanceof NavError
    ? new ServerError(status, `${error.code}: ${error.message}`, { cause: error })
    : error;
}

/**
 * Navigation for a Colyseus room, as `this.plugins.nav`. Commands wait for the next tick, so what they do shows in
 * `simulation` only after it.
 */
export class NavPlugin extends RoomPlugin {
  override readonly pluginName = "nav" as const;
  protected override messages = requestHandlers(() => this.#running.host);
  readonly #given: Settings | undefined;
  #parts: { readonly host: Host; readonly stage: Stage; readonly spawner: Spawner } | undefined;
  #archive: Archive | undefined;
  // Colyseus calls a plugin's hooks twice in a room whose class and superclass have both been used.
  #phase: "new" | "counted" | "disposed" = "new";
  readonly #joining = new WeakSet<Client>();

  /** Without options, it takes those of `server.define(name, Room, options)`. A client's are never used. */
  constructor(options?: NavOptions) {
    super();
    this.#given = options === undefined ? undefined : readSettings(options);
    sizeEncoder(this.#given?.limits ?? ROOM_LIMITS);
    hookIntoFirstRoom(this);
  }

  get #running(): { readonly host: Host; readonly stage: Stage; readonly spawner: Spawner } {
    if (!this.#parts) throw new NavError("not-started", "the plugin can be used from the room's onCreate on");
    return this.#parts;
  }

  /** To read from. Do not step it: give commands through the plugin. */
  get simulation(): Simulation {
    return this.#running.host.world.simulation;
  }

  /** The snapshot that this room started from, if any. */
  get resumed(): Resumed | undefined {
    return this.#running.host.resumed;
  }

  get stats(): RoomStats {
    return this.#running.host.stats;
  }

  /** Queues any command of the simulation. If it is rejected, `onEvent` hears why. Keep your own ids under 1,000,000. */
  command(command: Command): void {
    this.#running.host.world.enqueue(command);
  }

  /** Queues a spawn, and returns the agent's id. */
  spawn(options: SpawnOptions = {}): number {
    if (typeof options !== "object" || options === null) throw wrongType("spawn's options", options, "an object");
    const { host, stage, spawner } = this.#running;
    const { world } = host;
    const { owner: holder, id = world.chooseId(), shape = stage.shapeName, speed = stage.speed, ...rest } = options;
    const owner = holder === undefined ? undefined : this.#ownerFor(holder);
    if (owner !== undefined) world.owners.checkRoomFor(owner);
    if (world.hasAgent(id)) throw new NavError("duplicate-id", `there is an agent ${id} already`, { id });
    const spot = rest.x === undefined && rest.y === undefined ? spawner.take(shape, world.queued) : {};
    world.enqueue({ type: "spawn", id, shape, speed, ...rest, ...spot } as SpawnCommand);
    if (owner !== undefined) world.owners.assign(id, owner);
    return id;
  }

  /** Queues an obstacle, and returns its id. */
  placeObstacle(points: ArrayLike<number>, options: Pick<PlaceObstacleCommand, "z" | "set"> = {}): number {
    checkOptions("placeObstacle", options, ["z", "set"]);
    const id = this.#running.host.world.chooseId();
    this.command({ type: "placeObstacle", id, points, ...options });
    return id;
  }

  /** A random place where the shape clears the walls, in the largest connected part of the ground. */
  randomSpot(shape: string = this.#running.stage.shapeName): WorldPosition {
    return this.#running.spawner.any(shape);
  }

  /** The owner of an agent, or the owner that a client acts as. */
  ownerOf(agentOrClient: number | Client): string | undefined {
    if (typeof agentOrClient !== "number") return this.#ownerFor(agentOrClient);
    return this.#running.host.world.owners.ownerOf(agentOrClient);
  }

  agentsOf(owner: Client | string): number[] {
    return [...this.#running.host.world.owners.agentsOf(this.#ownerFor(owner))];
  }

  setOwner(id: number, owner: Client | string | null): void {
    const { world } = this.#running.host;
    if (!world.hasAgent(id)) throw new NavError("unknown-agent", `there is no agent ${describe(id)}`, { id });
    if (owner === null) world.owners.release(id);
    else world.owners.assign(id, this.#ownerFor(owner));
  }

  /** Lets a client see around a place too, as a spectator or a free camera needs. */
  setFocus(client: Client, place: { readonly x: number; readonly y: number } | null): void {
    const read = (name: "x" | "y") => checkInteger(`place.${name}`, place?.[name], MIN_INT32, MAX_INT32);
    this.#running.host.roster.memberOf(client).focus = place === null ? undefined : { x: read("x"), y: read("y") };
  }

  /** Saves a snapshot now. Commands that are still queued are not in it. */
  async save(): Promise<void> {
    if (!this.#archive) throw new NavError("no-store", "saving needs the option `snapshots`");
    await this.#running.host.save();
  }

  #ownerFor(holder: Client | string): string {
    return typeof holder === "string" ? holder : this.#running.host.roster.memberOf(holder).owner;
  }

  protected override async onCreate(): Promise<void> {
    if (this.#phase !== "new") return;
    try {
      // The argument of this hook has the creating client's JSON mixed in.
      const defined = matchMaker.getHandler(this.room.roomName).options;
      await this.#start(this.#given ?? readSettings({ map: loadTown, ...defined }));
    } catch (error) {
      throw forColyseus(error, ErrorCode.MATCHMAKE_UNHANDLED);
    }
  }

  async #start(settings: Settings): Promise<void> {
    const { room } = this;
    const { limits, snapshots } = settings;
    this.#countIn(limits.maxRooms);
    sizeEncoder(limits);
    if (room.state && settings.mode === "state") navStateOf(room);
    const stage = await openStage(settings);
    this.#archive = snapshots && new Archive(room, snapshots);
    const saved = await this.#archive?.open(stage.map, () =>
      this.#parts?.host.abort("lease", "another process has taken this room over"),
    );
    const owners = new Owners(limits.maxAgentsPerClient, saved?.owners);
    const world = new World(saved?.simulation ?? stage.newSimulation(), owners, limits, saved?.nextId);
    const host = new Host({ nav: this, room, settings, map: stage.map, world, archive: this.#archive });
    this.#parts = { host, stage, spawner: new Spawner(stage.map, world.simulation) };
    liveRooms.add(host);
    setUpRoom(room, settings, (client) => host.roster.reconnect(client));
    await host.faults.await("onStart", () => settings.onStart?.(this));
  }

  #countIn(limit: number): void {
    const { roomName } = this.room;
    const count = roomCounts.get(roomName) ?? 0;
    if (count >= limit) {
      throw new NavError("too-many-rooms", `${limit} rooms are open, the most that limits.maxRooms allows`, { limit });
    }
    roomCounts.set(roomName, count + 1);
    this.#phase = "counted";
  }

  protected override async onJoin(client: Client, options?: unknown): Promise<void> {
    if (this.#joining.has(client)) return;
    this.#joining.add(client);
    try {
      const { host } = this.#running;
      // The state must exist before the handshake that describes it.
      void host.replicator;
      await host.roster.admit(client, options);
    } catch (error) {
      const refused = error instanceof NavError && error.code === "not-allowed";
      throw forColyseus(error, refused ? ErrorCode.AUTH_FAILED : ErrorCode.APPLICATION_ERROR);
    }
  }

  protected override onLeave(client: Client): void {
    this.#parts?.host.roster.dismiss(client);
  }

  protected override async onDispose(): Promise<void> {
    if (this.#phase !== "counted") return;
    this.#phase = "disposed";
    const { roomName } = this.room;
    roomCounts.set(roomName, (roomCounts.get(roomName) ?? 1) - 1);
    clearSeatTimers(this.room);
    const host = this.#parts?.host;
    if (host) liveRooms.delete(host);
    await host?.close();
    await this.#archive?.close(host?.isShuttingDown ?? false);
  }
}
