import type { MapSchema, StateView } from "@colyseus/schema";
import { expand } from "../../nav/math/bounds.ts";
import type { Bounds } from "../../nav/math/units.ts";
import { AGENT_STATUSES, type Command } from "../../nav/sim/commands.ts";
import type { Simulation } from "../../nav/sim/simulation.ts";
import { NavAgent } from "../../protocol/state.ts";
import { AgentTable } from "./agent-table.ts";
import { gapSquared, KEEP_FACTOR, PointGrid } from "./interest.ts";

/** The agents in one client's view, as rows of the table. */
export interface AgentSight {
  readonly view: StateView;
  readonly agents: Set<number>;
}

/** Keeps the replicated agents equal to the simulation's, and chooses those that a client is sent. */
export class AgentMirror {
  /** Whether anything that a client sees has changed in this tick. */
  changed = false;
  readonly table = new AgentTable();
  readonly #simulation: Simulation;
  readonly #schema: MapSchema<NavAgent>;
  readonly #shapeNames: readonly string[];
  readonly #radius: number;
  readonly #limit: number;
  readonly #grid: PointGrid;
  #gridIsStale = true;
  /** For each row, its squared distance in the look that is under way, or Infinity if that has not found it. */
  #ranks = new Float64Array(0);

  constructor(simulation: Simulation, schema: MapSchema<NavAgent>, radius: number, limit: number) {
    this.#simulation = simulation;
    this.#schema = schema;
    this.#shapeNames = Object.keys(simulation.shapes);
    this.#radius = radius;
    this.#limit = limit;
    this.#grid = new PointGrid(radius);
    for (const id of simulation.agentIds()) {
      const agent = simulation.agent(id);
      if (!agent) continue;
      const { x, y, z, precisionX, precisionY, status } = agent;
      this.table.store(id, x, y, z, precisionX, precisionY, AGENT_STATUSES.indexOf(status));
    }
  }

  update(commands: readonly Command[], sights: ReadonlyMap<unknown, AgentSight>): void {
    this.changed = false;
    this.table.clearChanges();
    for (const command of commands) if (command.type === "despawn") this.#despawn(command.id, sights);
    this.#simulation.visitChanged(this.table.store);
    this.changed ||= this.table.hasChanges;
    this.#gridIsStale = true;
  }

  #despawn(id: number, sights: ReadonlyMap<unknown, AgentSight>): void {
    const row = this.table.rowOf(id);
    if (row === undefined) return;
    const object = this.table.objectOf(row);
    // One that was spawned again keeps its object: a view that lacks a key's new value is not told that the old one went.
    if (this.#simulation.agent(id)) {
      if (object) object.shape = this.#shapeOf(id);
      return;
    }
    this.table.remove(row);
    if (!object) return;
    this.#schema.delete(String(id));
    for (const sight of sights.values()) if (sight.agents.delete(row)) this.changed = true;
  }

  #shapeOf(id: number): number {
    return this.#shapeNames.indexOf(this.#simulation.agentShape(id) ?? "");
  }

  /** Brings a sight up to date: the own rows, and the nearest to the anchors. Returns the work that it took. */
  look(sight: AgentSight, own: readonly number[], anchors: readonly Bounds[]): number {
    const hasAll = this.#radius === Infinity && sight.agents.size === this.table.size;
    if (hasAll && sight.agents.size <= this.#limit) return 0;
    const found = this.#rankNear(own, anchors);
    const ranks = this.#ranks;
    for (const row of sight.agents) ranks[row] /= KEEP_FACTOR * KEEP_FACTOR;
    const cutoff = this.#cutoffOf(found);
    for (const row of sight.agents) if (ranks[row] > cutoff) this.#hide(sight, row);
    for (const row of own) this.#show(sight, row);
    for (const row of found) {
      if (ranks[row] <= cutoff && sight.agents.size < this.#limit) this.#show(sight, row);
      ranks[row] = Infinity;
    }
    return found.length;
  }

  /** Ranks the rows that could stay in sight, and lists them. */
  #rankNear(own: readonly number[], anchors: readonly Bounds[]): number[] {
    const { table } = this;
    if (this.#gridIsStale) this.#grid.fill(table);
    this.#gridIsStale = false;
    if (this.#ranks.length < table.end) this.#ranks = new Float64Array(2 * table.end).fill(Infinity);
    const ranks = this.#ranks;
    const reach = this.#radius * KEEP_FACTOR;
    const found = [...own];
    for (const row of own) ranks[row] = -1;
    for (const anchor of anchors) {
      this.#grid.visit(expand(anchor, reach), (row, x, y) => {
        const rank = gapSquared(anchor, x, y, x, y);
        if (rank > reach * reach || ranks[row] <= rank) return;
        if (ranks[row] === Infinity) found.push(row);
        ranks[row] = rank;
      });
    }
    return found;
  }

  /** The greatest rank that is in sight. */
  #cutoffOf(found: readonly number[]): number {
    const edge = Math.min(this.#radius * this.#radius, Number.MAX_VALUE);
    if (found.length <= this.#limit) return edge;
    const ranks = new Float64Array(found.length);
    for (let i = 0; i < found.length; i++) ranks[i] = this.#ranks[found[i]];
    return Math.min(edge, Math.max(0, ranks.sort()[this.#limit - 1]));
  }

  #show(sight: AgentSight, row: number): void {
    if (sight.agents.has(row)) return;
    const object = this.table.objectOf(row) ?? this.#newObject(row);
    sight.agents.add(row);
    this.table.addWatchers(row, 1);
    this.table.refresh(row);
    sight.view.add(object);
    this.changed = true;
  }

  /** Not before an agent is first seen. */
  #newObject(row: number): NavAgent {
    const id = this.table.idOf(row);
    const object = new NavAgent();
    object.shape = this.#shapeOf(id);
    this.#schema.set(String(id), object);
    this.table.attach(row, object);
    return object;
  }

  #hide(sight: AgentSight, row: number): void {
    const object = this.table.objectOf(row);
    sight.agents.delete(row);
    this.table.addWatchers(row, -1);
    if (object) sight.view.remove(object);
  }

  /** For a view that is thrown away. */
  forget(sight: AgentSight): void {
    for (const row of sight.agents) this.table.addWatchers(row, -1);
  }
}
