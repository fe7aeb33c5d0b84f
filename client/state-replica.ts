import type { Room } from "@colyseus/sdk";
import type { AgentState, AgentStatus, ObstacleState } from "../nav/sim/commands.ts";
import { NOTICE, type PathNotice, type Welcome } from "../protocol/messages.ts";
import { readPose } from "../protocol/pose.ts";
import type { NavState } from "../protocol/state.ts";
import type { Replica } from "./replica.ts";

/** Reads the part of the schema state that the server shows this client. */
export class StateReplica implements Replica {
  readonly #room: Room;
  readonly #welcome: Welcome;
  readonly #paths = new Map<number, readonly number[]>();

  constructor(room: Room, welcome: Welcome, onUpdate: () => void) {
    this.#room = room;
    this.#welcome = welcome;
    room.onStateChange(onUpdate);
    room.onMessage(NOTICE.path, ([id, points]: PathNotice) => {
      if (points === 0) this.#paths.delete(id);
      else this.#paths.set(id, typeof points === "number" ? this.path(id).slice(-points) : points);
    });
  }

  /** The maps do not exist on a client until it has seen something in them. */
  get #state(): Partial<NavState> {
    return this.#room.state?.nav ?? {};
  }

  get tick(): number {
    return this.#state.tick ?? 0;
  }

  async sync(): Promise<void> {
    this.#paths.clear();
  }

  has(id: number): boolean {
    return this.#state.agents?.has(String(id)) ?? false;
  }

  agent(id: number): AgentState | undefined {
    const fields = this.#state.agents?.get(String(id));
    return fields && { ...readPose(fields), status: this.#welcome.statuses[fields.status] as AgentStatus };
  }

  agentIds(): number[] {
    return Array.from(this.#state.agents?.keys() ?? [], Number).sort((a, b) => a - b);
  }

  shapeOf(id: number): string | undefined {
    const fields = this.#state.agents?.get(String(id));
    return fields && this.#welcome.shapes[fields.shape].name;
  }

  obstacles(): ObstacleState[] {
    const outlines = Array.from(
      this.#state.obstacles?.entries() ?? [],
      ([id, { points, everyFloor, z, inSet, set }]) => ({
        id: Number(id),
        points: Array.from(points),
        ...(everyFloor ? {} : { z }),
        ...(inSet ? { set } : {}),
      }),
    );
    return outlines.sort((a, b) => a.id - b.id);
  }

  path(id: number): readonly number[] {
    return this.#paths.get(id) ?? [];
  }
}
