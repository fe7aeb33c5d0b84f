import type { Federation } from "../federation/federation.ts";
import { journeyWaypoints } from "../federation/journey.ts";
import { World } from "../federation/world.ts";
import { wrongType } from "../math/check.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { Shape } from "../mesh/shape.ts";
import { applyCommands } from "./apply-commands.ts";
import {
  AGENT_STATUSES,
  type AgentState,
  type Command,
  type LinkState,
  type ObstacleState,
  type SimEvent,
} from "./commands.ts";
import { updateFollowers } from "./follow.ts";
import { moveWalkers } from "./movement.ts";
import { planPaths } from "./planner.ts";
import { restoreState } from "./restore.ts";
import { readSettings, type SimulationOptions } from "./settings.ts";
import { hashState, writeSnapshot } from "./snapshot.ts";
import { describeObstacle, State } from "./state.ts";
import { byId, STRIDE, statusOf } from "./walker.ts";

export { AGENT_STATUSES, type AgentState, type AgentStatus, type Command, type SimEvent } from "./commands.ts";
export type { SimulationOptions };

/** `status` is an index into AGENT_STATUSES. */
type AgentVisitor = (
  id: number,
  x: number,
  y: number,
  z: number,
  precisionX: number,
  precisionY: number,
  status: number,
) => void;

/**
 * Agents on a map, moved one tick at a time. The same release, map, options and commands give the same state and events
 * at every tick, on every JavaScript engine. Reading never changes anything.
 */
export class Simulation {
  /** @internal */
  readonly map: Mesh | Federation;
  #state: State;
  #shapes: Readonly<Record<string, Shape>> | undefined;

  constructor(map: Mesh | Federation, options: SimulationOptions) {
    this.#state = new State(new World(map), readSettings(options));
    this.map = map;
  }

  /** A new simulation, from a snapshot that was taken on this map. Throws `wrong-map` for any other. */
  static restore(map: Mesh | Federation, bytes: Uint8Array): Simulation {
    const simulation = new Simulation(map, { shapes: {} });
    simulation.#state = restoreState(map, bytes);
    return simulation;
  }

  /** Runs one tick. The order of the phases is part of the simulation's rules. */
  step(commands: readonly Command[] = []): SimEvent[] {
    if (!Array.isArray(commands)) throw wrongType("commands", commands, "an array");
    const state = this.#state;
    state.events = [];
    state.changedCount = 0;
    applyCommands(state, commands);
    updateFollowers(state);
    planPaths(state);
    moveWalkers(state);
    state.queue.seatNewcomers();
    state.world.endTick();
    state.tick++;
    return state.events;
  }

  /** How many ticks have been run. */
  get tick(): number {
    return this.#state.tick;
  }

  get shapes(): Readonly<Record<string, Shape>> {
    const { bodies } = this.#state.settings;
    this.#shapes ??= Object.freeze(
      Object.fromEntries(bodies.map(({ name, shape }) => [name, Shape.polygon(shape.points)])),
    );
    return this.#shapes;
  }

  get agentCount(): number {
    return this.#state.walkers.size;
  }

  /** How many agents are waiting for a plan. */
  get queueLength(): number {
    return this.#state.queue.length;
  }

  /** The planning work of the last `step`, in the measure of `workPerTick`. */
  get lastWork(): number {
    return this.#state.lastWork;
  }

  agent(id: number): AgentState | undefined {
    const walker = this.#state.walkers.get(id);
    if (walker === undefined) return undefined;
    const { originX, originY, x, y, z, precisionX, precisionY } = walker;
    return { x: originX + x, y: originY + y, z, precisionX, precisionY, status: AGENT_STATUSES[statusOf(walker)] };
  }

  /** Ascending. */
  agentIds(): number[] {
    return this.#state.sortedWalkers().map(({ id }) => id);
  }

  /** The name of the agent's shape. */
  agentShape(id: number): string | undefined {
    return this.#state.walkers.get(id)?.body.name;
  }

  /** The x, y of the waypoints ahead of an agent. Beyond its tile, or a link, they only outline the way. */
  path(id: number): number[] | undefined {
    const walker = this.#state.walkers.get(id);
    if (walker === undefined) return undefined;
    if (walker.isReturning) return [];
    const { route, originX, originY, journey } = walker;
    const points: number[] = [];
    for (let at = route.length - STRIDE; at >= 0; at -= STRIDE)
      points.push(originX + route[at], originY + route[at + 1]);
    return points.concat(journeyWaypoints(this.#state.world, journey));
  }

  obstacle(id: number): ObstacleState | undefined {
    const obstacle = this.#state.world.obstacles.get(id);
    return obstacle && describeObstacle(obstacle);
  }

  /** By id. */
  obstacles(): ObstacleState[] {
    return this.#state.obstacles();
  }

  /** Those that commands have placed, by id. */
  links(): LinkState[] {
    return [...this.#state.links.values()]
      .sort(byId)
      .map((link) => ({ ...link, from: { ...link.from }, to: { ...link.to } }));
  }

  /** A digest of the whole state. */
  hash(): string {
    return hashState(this.#state);
  }

  /** The whole state, with the options and any searches that are under way. */
  snapshot(): Uint8Array {
    return writeSnapshot(this.#state);
  }

  /** Lets go of a federation's tiles now rather than at a garbage collection. The simulation can still be used. */
  release(): void {
    this.#state.world.release();
  }

  /** @internal Visits at least the agents that were spawned or changed in the last step, in no fixed order. */
  visitChanged(visit: AgentVisitor): void {
    const { changed, changedCount } = this.#state;
    for (let i = 0; i < changedCount; i++) {
      const walker = changed[i];
      if (walker.isGone) continue;
      const { id, originX, originY, x, y, z, precisionX, precisionY } = walker;
      visit(id, originX + x, originY + y, z, precisionX, precisionY, statusOf(walker));
    }
  }
}
