import type { AgentState } from "../nav/sim/commands.ts";

export interface ObstacleOutline {
  readonly id: number;
  /** Flat x, y pairs in world coordinates. */
  readonly points: readonly number[];
  /** Without a height, it blocks every floor. */
  readonly z?: number;
  readonly set?: string;
}

/** A client's copy of the world: the replicated state, or a simulation of its own. */
export interface Replica {
  readonly tick: number;
  /** Catches up with the server after joining or reconnecting. */
  sync(): Promise<void>;
  has(id: number): boolean;
  agent(id: number): AgentState | undefined;
  agentIds(): number[];
  shapeOf(id: number): string | undefined;
  obstacles(): ObstacleOutline[];
  /** Flat x, y pairs of the waypoints ahead. */
  path(id: number): readonly number[];
}
