import type { Room } from "@colyseus/sdk";
import { NavError } from "../nav/math/nav-error.ts";
import type { AgentState, ObstacleState } from "../nav/sim/commands.ts";
import { Simulation } from "../nav/sim/simulation.ts";
import { mapFromBytes, type NavMap } from "../protocol/map-bytes.ts";
import { type FrameNotice, NOTICE, REQUEST } from "../protocol/messages.ts";
import type { Replica } from "./replica.ts";
import { request } from "./request.ts";

const MAP_TIMEOUT_MS = 120_000;

export interface LockstepListener {
  onUpdate(): void;
  onDiverged(tick: number): void;
  /** The snapshot cannot be used here, so there is no way to go on. */
  onFailure(error: unknown): void;
}

/** Runs the server's simulation again from a snapshot and each tick's commands. */
export class LockstepReplica implements Replica {
  readonly #room: Room;
  readonly #listener: LockstepListener;
  #map: NavMap | undefined;
  #simulation: Simulation | undefined;
  /** False from a divergence or a reconnection until the next snapshot. Frames are ignored meanwhile. */
  #inStep = false;

  constructor(room: Room, map: NavMap | undefined, listener: LockstepListener) {
    this.#room = room;
    this.#map = map;
    this.#listener = listener;
    room.onMessage(NOTICE.snapshot, (bytes: Uint8Array) => this.#restore(bytes));
    room.onMessage(NOTICE.frame, (frame: FrameNotice) => this.#step(frame));
  }

  get simulation(): Simulation {
    if (!this.#simulation) throw new NavError("not-synced", "the server's snapshot has not come yet");
    return this.#simulation;
  }

  get tick(): number {
    return this.simulation.tick;
  }

  async sync(): Promise<void> {
    this.#inStep = false;
    this.#map ??= mapFromBytes(await request(this.#room, REQUEST.map, undefined, MAP_TIMEOUT_MS));
    await request(this.#room, REQUEST.sync);
  }

  #restore(bytes: Uint8Array): void {
    if (!this.#map) return;
    try {
      this.#simulation?.release();
      this.#simulation = Simulation.restore(this.#map, bytes);
    } catch (error) {
      this.#listener.onFailure(error);
      return;
    }
    this.#inStep = true;
    this.#listener.onUpdate();
  }

  #step([tick, commands, hash]: FrameNotice): void {
    if (!this.#inStep) return;
    const { simulation } = this;
    simulation.step(commands);
    if (simulation.tick === tick && (hash === undefined || hash === simulation.hash())) {
      this.#listener.onUpdate();
      return;
    }
    this.sync().catch((error: NavError) => {
      // After a lost connection, the reconnection syncs again.
      if (error.code !== "disconnected") this.#listener.onFailure(error);
    });
    this.#listener.onDiverged(tick);
  }

  has(id: number): boolean {
    return this.agent(id) !== undefined;
  }

  agent(id: number): AgentState | undefined {
    return this.simulation.agent(id);
  }

  agentIds(): number[] {
    return this.simulation.agentIds();
  }

  shapeOf(id: number): string | undefined {
    return this.simulation.agentShape(id);
  }

  obstacles(): ObstacleState[] {
    return this.simulation.obstacles();
  }

  path(id: number): readonly number[] {
    return this.simulation.path(id) ?? [];
  }
}
