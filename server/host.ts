import { CloseCode, logger, matchMaker, type Room } from "@colyseus/core";
import type { SimEvent } from "../nav/sim/commands.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import type { Welcome } from "../protocol/messages.ts";
import { Faults } from "./faults.ts";
import { type MeasuredRoom, metrics, type RoomStats } from "./metrics.ts";
import type { Settings } from "./options.ts";
import type { NavPlugin } from "./plugin.ts";
import { LockstepReplicator } from "./replication/lockstep.ts";
import type { Replicator } from "./replication/replicator.ts";
import { StateReplicator } from "./replication/state.ts";
import { navStateOf } from "./room-setup.ts";
import { Roster } from "./roster.ts";
import type { SocketRules } from "./socket-guard.ts";
import type { Archive, Resumed } from "./storage/archive.ts";
import { Recorder } from "./storage/recorder.ts";
import { Ticker } from "./ticker.ts";
import type { Step, World } from "./world.ts";

export interface HostParts {
  readonly nav: NavPlugin;
  readonly room: Room;
  readonly settings: Settings;
  readonly map: NavMap;
  readonly world: World;
  readonly archive: Archive | undefined;
}

/** Runs one room's world: the tick, and its end. */
export class Host implements MeasuredRoom {
  readonly nav: NavPlugin;
  readonly settings: Settings;
  readonly map: NavMap;
  readonly world: World;
  readonly faults: Faults;
  readonly roster = new Roster(this);
  readonly shapes: Welcome["shapes"];
  readonly #room: Room;
  readonly #archive: Archive | undefined;
  readonly #ticker: Ticker;
  readonly #firstTick: number;
  /** The owners in the snapshot that the room resumed from. */
  readonly #awaited: readonly string[];
  readonly #counts = { tickMilliseconds: 0, overruns: 0, skippedTicks: 0, bytesSent: 0 };
  #bytesReported = 0;
  #replicator: Replicator | undefined;
  #recorder: Recorder | undefined;
  /** The state is half stepped or out of date, and must not replace a good snapshot. */
  #broken = false;

  constructor({ nav, room, settings, map, world, archive }: HostParts) {
    this.nav = nav;
    this.settings = settings;
    this.map = map;
    this.world = world;
    this.faults = new Faults(room);
    this.shapes = Object.entries(world.simulation.shapes).map(([name, { points }]) => ({ name, points: [...points] }));
    this.#room = room;
    this.#archive = archive;
    this.#firstTick = world.simulation.tick;
    this.#awaited = world.owners.entries().map(([owner]) => owner);
    this.#ticker = new Ticker(settings.tickRate, {
      onTick: () => this.#runTick(),
      onSkipped: (ticks) => {
        this.#counts.skippedTicks += ticks;
        metrics.skippedTicks.inc(ticks);
      },
    });
  }

  get id(): string {
    return this.#room.roomId;
  }

  get name(): string {
    return this.#room.roomName;
  }

  get resumed(): Resumed | undefined {
    return this.#archive?.resumed;
  }

  get isShuttingDown(): boolean {
    return matchMaker.state === matchMaker.MatchMakerState.SHUTTING_DOWN;
  }

  get stats(): RoomStats {
    const { simulation, obstacleCount } = this.world;
    const { tick, queueLength: queue, agentCount: agents } = simulation;
    return { ...this.#counts, tick, queue, agents, obstacles: obstacleCount, clients: this.roster.members.length };
  }

  /** Made on first use, since a game may set its state in an `onCreate` that runs after the plugin's. */
  get replicator(): Replicator {
    const { world, settings } = this;
    this.#replicator ??=
      settings.mode === "lockstep"
        ? new LockstepReplicator(world.simulation, settings.tickRate)
        : new StateReplicator(world, navStateOf(this.#room), settings);
    return this.#replicator;
  }

  get socketRules(): SocketRules {
    return {
      maxBufferedBytes: this.settings.limits.maxBufferedBytes,
      joinSeconds: this.#room.seatReservationTimeout,
      onSent: (bytes) => {
        this.#counts.bytesSent += bytes;
      },
      onFault: (error) => this.faults.report("message", error),
    };
  }

  #runTick(): void {
    // Until the matchmaker has the room, the game's own `onCreate` may still be running.
    if (matchMaker.getLocalRoomById(this.id) !== this.#room) return;
    const startedAt = performance.now();
    try {
      this.#tick();
    } catch (error) {
      this.abort("tick", error);
    }
    this.#measure(performance.now() - startedAt);
  }

  /** Closes the room without saving it. */
  abort(source: string, error: unknown): void {
    this.#broken = true;
    this.#ticker.stop();
    this.faults.report(source, error);
    this.faults.contain(source, () => this.#room.disconnect(CloseCode.WITH_ERROR));
  }

  #tick(): void {
    const { replicator } = this;
    const step = this.#step();
    this.#routeEvents(step.events);
    this.#publish(replicator, step);
    this.#doChores(this.world.simulation.tick - this.#firstTick);
  }

  #step(): Step {
    const { record } = this.settings;
    if (record !== undefined) this.#recorder ??= new Recorder(record, this.id, this.world.simulation, this.faults);
    const step = this.world.step();
    this.#recorder?.write(step.commands);
    return step;
  }

  #routeEvents(events: readonly SimEvent[]): void {
    const { settings, faults, nav, roster, world } = this;
    for (const event of events) {
      const owner = event.type === "rejected" ? undefined : world.owners.ownerOf(event.id);
      if (owner !== undefined) for (const member of roster.membersOf(owner)) member.tell(event);
    }
    for (const event of events) {
      if (settings.onEvent) faults.contain("onEvent", () => settings.onEvent?.(nav, event));
      else if (event.type === "rejected") faults.report("command", event.reason);
    }
    faults.contain("onTick", () => settings.onTick?.(nav));
  }

  #publish(replicator: Replicator, step: Step): void {
    const { owners, simulation } = this.world;
    const { members } = this.roster;
    for (const owner of owners.changed) for (const member of this.roster.membersOf(owner)) member.ownChanged = true;
    owners.changed.clear();
    replicator.update(step, members, () => this.#room.broadcastPatch());
    for (const member of members) {
      if (!member.ownChanged || !replicator.isInStep(member)) continue;
      const own = [...owners.agentsOf(member.owner)];
      // An agent that a hook has just asked for appears with the next step.
      const present = own.filter((id) => simulation.agent(id) !== undefined);
      member.tellOwn(present);
      member.ownChanged = present.length < own.length;
    }
    // The answers to this tick's orders go out from promises, and events must come after them.
    setImmediate(() => {
      for (const member of members) member.flushEvents();
    });
  }

  #doChores(age: number): void {
    const { tickRate, reconnectSeconds } = this.settings;
    if (age === reconnectSeconds * tickRate + 1) for (const owner of this.#awaited) this.roster.despawnIfAbsent(owner);
    if (this.#archive?.isDue(age, tickRate)) this.faults.contain("snapshot", () => this.save());
  }

  #measure(milliseconds: number): void {
    const counts = this.#counts;
    counts.tickMilliseconds = milliseconds;
    metrics.tickSeconds.observe(milliseconds / 1000);
    metrics.bytesSent.inc(counts.bytesSent - this.#bytesReported);
    this.#bytesReported = counts.bytesSent;
    if (milliseconds <= 1000 / this.settings.tickRate) return;
    metrics.overruns.inc();
    // Logged at the 10th, the 100th and so on.
    if (/^10+$/.test(String(++counts.overruns))) {
      logger.warn(`navstep: ${counts.overruns} ticks of room ${this.id} have taken longer than their period`);
    }
  }

  async save(): Promise<void> {
    if (!this.#broken) await this.#archive?.save(this.world, this.settings.onSave?.(this.nav));
  }

  async close(): Promise<void> {
    this.#ticker.stop();
    if (this.#archive && !this.#broken && this.world.simulation.tick > this.#firstTick) {
      try {
        if (this.world.queued.length > 0) this.#step();
        await this.save();
      } catch (error) {
        this.faults.report("snapshot", error);
      }
    }
    await this.#recorder?.close();
    this.world.simulation.release();
  }
}
