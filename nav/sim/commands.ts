// What goes into a simulation and what comes out. All of it is plain data, in world coordinates.

/**
 * A point means the ground nearest to the height `z`. Without one, the target of a move takes the agent's own height,
 * and any other point means the highest ground there.
 */
export interface WorldPoint {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}

export interface SpawnCommand extends WorldPoint {
  readonly type: "spawn";
  readonly id: number;
  /** A name from the simulation's `shapes`. */
  readonly shape: string;
  /** Sub-units a tick. */
  readonly speed: number;
  /** Default true. An agent that does not avoid passes through other agents, and they through it. */
  readonly avoid?: boolean;
  /** From 0 (the default) to 255. Lower priorities give way to higher ones. */
  readonly priority?: number;
  /** A name from the simulation's `contexts`. Without one, every obstacle and link counts. */
  readonly context?: string;
}

export interface PlaceObstacleCommand {
  readonly type: "placeObstacle";
  readonly id: number;
  /** Any simple polygon. */
  readonly points: ArrayLike<number>;
  /** Picks the floor. Without it the obstacle blocks every floor. */
  readonly z?: number;
  readonly set?: string;
}

export interface PlaceLinkCommand {
  readonly type: "placeLink";
  readonly id: number;
  readonly from: WorldPoint;
  readonly to: WorldPoint;
  /** How long a crossing takes. Default 1. */
  readonly ticks?: number;
  /** What a crossing costs a planner, in units. Default 0. */
  readonly penalty?: number;
  readonly set?: string;
}

export type Command =
  | SpawnCommand
  | ({ readonly type: "move"; readonly id: number } & WorldPoint)
  | ({ readonly type: "moveGroup"; readonly ids: ArrayLike<number> } & WorldPoint)
  | { readonly type: "follow"; readonly id: number; readonly target: number; readonly distance?: number }
  | { readonly type: "slide"; readonly id: number; readonly dx: number; readonly dy: number }
  | { readonly type: "stop"; readonly id: number }
  | { readonly type: "hold"; readonly id: number }
  | { readonly type: "setSpeed"; readonly id: number; readonly speed: number }
  | { readonly type: "setContext"; readonly id: number; readonly context?: string }
  | { readonly type: "despawn"; readonly id: number }
  | PlaceObstacleCommand
  | { readonly type: "removeObstacle"; readonly id: number }
  | PlaceLinkCommand
  | { readonly type: "removeLink"; readonly id: number };

export interface RejectedEvent {
  readonly type: "rejected";
  /** The command's id, or null if it has no valid one. */
  readonly id: number | null;
  /** The command's place in the array given to `step`. */
  readonly index: number;
  /** The command's type, or null if it has no known one. */
  readonly command: Command["type"] | null;
  /** Stable between releases. */
  readonly code: string;
  readonly reason: string;
}

export type SimEvent =
  | { readonly type: "arrived"; readonly id: number }
  /** `code` and `reason` are there when a tile of the map could not be loaded. */
  | { readonly type: "unreachable" | "blocked"; readonly id: number; readonly code?: string; readonly reason?: string }
  | { readonly type: "linkReached"; readonly id: number; readonly link: number }
  | RejectedEvent;

/** Stored and sent as the place in this list, so add only at the end. */
export const AGENT_STATUSES = ["idle", "planning", "moving", "crossing", "following", "holding"] as const;

export type AgentStatus = (typeof AGENT_STATUSES)[number];

export interface AgentState {
  x: number;
  y: number;
  z: number;
  /** `x + precisionX / SUBUNITS` is the position to draw. */
  precisionX: number;
  precisionY: number;
  status: AgentStatus;
}

export interface ObstacleState {
  id: number;
  points: number[];
  z?: number;
  set?: string;
}

export interface LinkState {
  id: number;
  from: WorldPoint;
  to: WorldPoint;
  ticks: number;
  penalty: number;
  set?: string;
}
