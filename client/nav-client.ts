import type { Room } from "@colyseus/sdk";
import { checkArray, checkInteger, wrongType } from "../nav/math/check.ts";
import type { AgentState, ObstacleState } from "../nav/sim/commands.ts";
import type { Simulation } from "../nav/sim/simulation.ts";
import { MAX_GROUP_SIZE, MAX_OBSTACLE_POINTS } from "../protocol/messages.ts";
import type { NavEvents } from "./events.ts";
import { type DrawnPosition, Interpolator } from "./interpolation.ts";
import type { LockstepReplica } from "./lockstep-replica.ts";
import type { Session } from "./session.ts";

/** World coordinates, in whole units. `z` picks the floor. */
export interface Target {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}

function heightOf(z: number | undefined): { z?: number } {
  return z === undefined ? {} : { z };
}

/** Takes the coordinates alone, so that an agent or a position serves as a target. */
function readTarget(target: Target): Target {
  if (typeof target !== "object" || target === null) throw wrongType("the target", target, "an object with x and y");
  return { x: target.x, y: target.y, ...heightOf(target.z) };
}

/** An overlong list is refused here, since the server would close the connection on an oversized frame. */
function readList(name: string, list: ArrayLike<number>, maxLength: number): number[] {
  checkInteger(`${name}.length`, checkArray(name, list).length, 1, maxLength);
  return Array.from(list);
}

/**
 * One client's side of a room. An order resolves once the server's simulation has taken it, and rejects with a
 * NavError that holds the server's reason.
 */
export class NavClient {
  /** The outline of each shape, by name: flat x, y pairs around the origin. */
  readonly shapes: ReadonlyMap<string, readonly number[]>;
  readonly #session: Session;
  #interpolator: Interpolator | undefined;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
    this.shapes = new Map(session.welcome.shapes.map(({ name, points }) => [name, points]));
  }

  /** The Colyseus room, for the game's own state and messages. */
  get room(): Room {
    return this.#session.room;
  }

  get ownAgents(): readonly number[] {
    const { own, replica } = this.#session;
    return own.filter((id) => replica.has(id));
  }

  /** The tick that the client's copy is from. It stands still while nothing changes. */
  get tick(): number {
    return this.#session.replica.tick;
  }

  get tickRate(): number {
    return this.#session.welcome.tickRate;
  }

  /** Whether the room may allow `placeObstacle` and `removeObstacle`. */
  get editable(): boolean {
    return this.#session.welcome.editable;
  }

  /** A secret. Join with it to get these agents back after a page reload or a server's restart. */
  get ticket(): string {
    return this.#session.welcome.ticket;
  }

  /** In lockstep mode, the local simulation: read it, but do not step it. A resync replaces it. */
  get simulation(): Simulation | undefined {
    return (this.#session.replica as Partial<LockstepReplica>).simulation;
  }

  /** As `sim.agent(id)`, as last replicated. Undefined for an agent out of sight. */
  agent(id: number): AgentState | undefined {
    return this.#session.replica.agent(id);
  }

  /** The agents in sight, in ascending order. */
  agentIds(): number[] {
    return this.#session.replica.agentIds();
  }

  /** The name of the agent's shape. */
  agentShape(id: number): string | undefined {
    return this.#session.replica.shapeOf(id);
  }

  /** The obstacles in sight, in ascending order of id. */
  obstacles(): ObstacleState[] {
    return this.#session.replica.obstacles();
  }

  /** Flat x, y pairs of the waypoints ahead of an own agent. Empty unless the client joined with `paths: true`. */
  path(id: number): readonly number[] {
    return this.#session.replica.path(id);
  }

  /** Where to draw the agent at the time `now`, on the clock of `performance.now()`. It lags by two ticks. */
  interpolate(id: number, now: number = performance.now()): DrawnPosition | undefined {
    if (!this.#interpolator) {
      const interpolator = new Interpolator(this.tickRate);
      const record = () => interpolator.record(this.#session.replica, performance.now());
      this.on("update", record);
      record();
      this.#interpolator = interpolator;
    }
    return this.#interpolator.positionOf(id, now);
  }

  /** Returns a function that removes the listener. */
  on<Type extends keyof NavEvents>(type: Type, listener: (event: NavEvents[Type]) => void): () => void {
    return this.#session.events.on(type, listener);
  }

  async move(id: number, target: Target): Promise<void> {
    await this.#session.order({ type: "move", id, ...readTarget(target) });
  }

  /** Sends up to 512 agents to places around one target. Each reports its own arrival. */
  async moveGroup(ids: ArrayLike<number>, target: Target): Promise<void> {
    await this.#session.order({ type: "moveGroup", ids: readList("ids", ids, MAX_GROUP_SIZE), ...readTarget(target) });
  }

  async stop(id: number): Promise<void> {
    await this.#session.order({ type: "stop", id });
  }

  /** Stops the agent, which then does not make way for others. */
  async hold(id: number): Promise<void> {
    await this.#session.order({ type: "hold", id });
  }

  /** Chases an agent that is in sight. */
  async follow(id: number, target: number, distance?: number): Promise<void> {
    await this.#session.order({ type: "follow", id, target, ...(distance === undefined ? {} : { distance }) });
  }

  /** One step under direct control, in sub-units and at most at the agent's speed, sliding along whatever is in the way. */
  async slide(id: number, dx: number, dy: number): Promise<void> {
    await this.#session.order({ type: "slide", id, dx, dy });
  }

  /** Resolves to the new obstacle's id. */
  async placeObstacle(points: ArrayLike<number>, z?: number): Promise<number> {
    const outline = readList("points", points, 2 * MAX_OBSTACLE_POINTS);
    return this.#session.order({ type: "placeObstacle", points: outline, ...heightOf(z) });
  }

  async removeObstacle(id: number): Promise<void> {
    await this.#session.order({ type: "removeObstacle", id });
  }

  /** Leaves for good. Calling it again does nothing. */
  leave(): Promise<void> {
    return this.#session.leave();
  }
}
