// Detour's crowd, in the units of its mesh.
import * as rc from "recast-navigation";
import type { Spot } from "../grids.ts";
import { toDetour } from "./detour.ts";

/** Detour's update flags. */
const ANTICIPATE_TURNS = 1;
const AVOID_OBSTACLES = 2;
const SEPARATE = 4;
/** The state of an agent's move request once it has its whole path. */
const TARGET_VALID = 2;

export interface CrowdSettings {
  readonly radius: number;
  /** Distance a tick. */
  readonly speed: number;
  readonly ticksPerSecond: number;
  /** Off, Detour still finds neighbours and pushes overlapping agents apart: that cannot be turned off. */
  readonly avoid: boolean;
}

export class DetourCrowd {
  readonly #crowd: rc.Crowd;
  readonly #agents: rc.CrowdAgent[];
  readonly #seconds: number;

  constructor(navMesh: rc.NavMesh, starts: readonly Spot[], { radius, speed, ticksPerSecond, avoid }: CrowdSettings) {
    this.#crowd = new rc.Crowd(navMesh, { maxAgents: starts.length, maxAgentRadius: radius });
    this.#seconds = 1 / ticksPerSecond;
    // The wrapper's defaults, in proportion to the radius.
    const parameters = {
      radius,
      height: 2 * radius,
      maxSpeed: speed * ticksPerSecond,
      maxAcceleration: 4 * speed * ticksPerSecond,
      collisionQueryRange: 5 * radius,
      updateFlags: avoid ? ANTICIPATE_TURNS | AVOID_OBSTACLES | SEPARATE : 0,
    };
    this.#agents = starts.map((start) => this.#crowd.addAgent(toDetour(start), parameters));
  }

  move(agent: number, goal: Spot): boolean {
    return this.#agents[agent].requestMoveTarget(toDetour(goal));
  }

  step(): void {
    this.#crowd.update(this.#seconds);
  }

  position(agent: number): Spot {
    const { x, y, z } = this.#agents[agent].position();
    return { x, y: z, z: y };
  }

  /** Detour plans 100 search steps a tick for the whole crowd. Until its turn, an agent walks a short guess. */
  countPlanned(): number {
    return this.#agents.filter(({ raw }) => raw.targetState === TARGET_VALID).length;
  }

  destroy(): void {
    this.#crowd.destroy();
  }
}
