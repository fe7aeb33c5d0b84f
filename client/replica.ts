import type { AgentState, ObstacleState } from "../nav/sim/commands.ts";

/** A client's copy of the world: the replicated state, or a simulation of its own. */
export interface Replica {
  readonly tick: number;
  /** Catches up with the server after joining or reconnecting. */
  sync(): Promise<void>;
  has(id: number): boolean;
  agent(id: number): AgentState | undefined;
  agentIds(): number[];
  shapeOf(id: number): string | undefined;
  obstacles(): ObstacleState[];
  /** Flat x, y pairs of the waypoints ahead. */
  path(id: number): readonly number[];
}
