import type { MapSchema, StateView } from "@colyseus/schema";
import type { Bounds } from "../../nav/math/units.ts";
import { AGENT_STATUSES, type Command } from "../../nav/sim/commands.ts";
import type { Simulation } from "../../nav/sim/simulation.ts";
import { NavAgent } from "../../protocol/state.ts";
import { AgentPatches, AgentSlot } from "./agent-patches.ts";
import { gapSquared, grown, KEEP_FACTOR, PointGrid } from "./interest.ts";

export class MirroredAgent {
  readonly id: number;
  x = 0;
  y = 0;
  z = 0;
  precisionX = 0;
  precisionY = 0;
  status = 0;
  /** Made when the agent is first seen, and written only while it is: what nobody sees costs no encoding. */
  slot: AgentSlot | undefined = undefined;
  watchers = 0;
  /** Scratch for `look`: the last look that found this agent, and its squared distance there. */
  look = 0;
  rank = 0.5;

  constructor(id: number) {
    this.id = id;
  }
}

/** The agents in one client's view. */
export interface AgentSight {
  readonly view: StateView;
  readonly agents: Set<MirroredAgent>;
}

/** Keeps the schema's agents equal to the simulation's, and chooses those that a client is sent. */
export class AgentMirror {
  /** Whether anything that a client sees has changed in this tick. */
  changed = false;
  readonly patches = new AgentPatches();
  readonly #simulation: Simulation;
  readonly #schema: MapSchema<NavAgent>;
  readonly #shapeNames: readonly string[];
  readonly #radius: number;
  readonly #limit: number;
  readonly #agents = new Map<number, MirroredAgent>();
  readonly #grid: PointGrid<MirroredAgent>;
  #gridIsStale = true;
  #looks = 0;

  constructor(
    simulation: Simulation,
    schema: MapSchema<NavAgent>,
    shapeNames: string[],
    radius: number,
    limit: number,
  ) {
    this.#simulation = simulation;
    this.#schema = schema;
    this.#shapeNames = shapeNames;
    this.#radius = radius;
    this.#limit = limit;
    this.#grid = new PointGrid(radius);
    for (const id of simulation.agentIds()) {
      const agent = simulation.agent(id);
      if (!agent) continue;
      this.#store(
        id,
        agent.x,
        agent.y,
        agent.z,
        agent.precisionX,
        agent.precisionY,
        AGENT_STATUSES.indexOf(agent.status),
      );
    }
  }

  get(id: number): MirroredAgent | undefined {
    return this.#agents.get(id);
  }

  update(commands: readonly Command[], sights: ReadonlyMap<unknown, AgentSight>): void {
    this.changed = false;
    this.patches.clear();
    for (const command of commands) if (command.type === "despawn") this.#despawn(command.id, sights);
    this.#simulation.visitChanged(this.#store);
    this.changed ||= !this.patches.isEmpty;
    this.#gridIsStale = true;
  }

  #despawn(id: number, sights: ReadonlyMap<unknown, AgentSight>): void {
    const agent = this.#agents.get(id);
    if (!agent) return;
    // One that was spawned again keeps its fields: a view that lacks the new value of a key is not told that the old one went.
    if (this.#simulation.agent(id)) {
      if (agent.slot) agent.slot.fields.shape = this.#shapeOf(id);
      return;
    }
    this.#agents.delete(id);
    if (agent.slot) this.#schema.delete(String(id));
    if (agent.watchers === 0) return;
    this.changed = true;
    for (const sight of sights.values()) sight.agents.delete(agent);
  }

  #shapeOf(id: number): number {
    return this.#shapeNames.indexOf(this.#simulation.agentShape(id) ?? "");
  }

  readonly #store = (id: number, x: number, y: number, z: number, fineX: number, fineY: number, status: number) => {
    let agent = this.#agents.get(id);
    if (!agent) {
      agent = new MirroredAgent(id);
      this.#agents.set(id, agent);
    }
    const moved = x !== agent.x || y !== agent.y || fineX !== agent.precisionX || fineY !== agent.precisionY;
    if (!moved && z === agent.z && status === agent.status) return;
    agent.x = x;
    agent.y = y;
    agent.z = z;
    agent.precisionX = fineX;
    agent.precisionY = fineY;
    agent.status = status;
    if (agent.watchers > 0 && agent.slot) this.patches.write(agent.slot, agent, status);
  };

  #newSlot(id: number): AgentSlot {
    const fields = new NavAgent();
    fields.shape = this.#shapeOf(id);
    this.#schema.set(String(id), fields);
    return new AgentSlot(fields);
  }

  /** Brings a sight up to date: the own agents, and the nearest to the anchors. Returns the work that it took. */
  look(sight: AgentSight, own: readonly MirroredAgent[], anchors: readonly Bounds[]): number {
    const hasAll = this.#radius === Infinity && sight.agents.size === this.#agents.size;
    if (hasAll && sight.agents.size <= this.#limit) return 0;
    if (this.#gridIsStale) this.#grid.fill(this.#agents.values(), this.#agents.size);
    this.#gridIsStale = false;
    const look = ++this.#looks;
    const reach = this.#radius * KEEP_FACTOR;
    const found = [...own];
    for (const agent of own) {
      agent.look = look;
      agent.rank = -1;
    }
    let work = 0;
    for (const anchor of anchors) {
      work += this.#grid.visit(grown(anchor, reach), (agent) => {
        const rank = gapSquared(anchor, agent.x, agent.y, agent.x, agent.y);
        if (rank > reach * reach || (agent.look === look && agent.rank <= rank)) return;
        if (agent.look !== look) found.push(agent);
        agent.look = look;
        agent.rank = rank;
      });
    }
    for (const agent of sight.agents) if (agent.look === look) agent.rank /= KEEP_FACTOR * KEEP_FACTOR;
    const cutoff = this.#cutoffOf(found);
    for (const agent of sight.agents) if (agent.look !== look || agent.rank > cutoff) this.#hide(sight, agent);
    for (const agent of own) this.#show(sight, agent);
    for (const agent of found) if (agent.rank <= cutoff && sight.agents.size < this.#limit) this.#show(sight, agent);
    return work;
  }

  #cutoffOf(found: readonly MirroredAgent[]): number {
    const edge = this.#radius * this.#radius;
    if (found.length <= this.#limit) return edge;
    const ranks = new Float64Array(found.length);
    for (let i = 0; i < found.length; i++) ranks[i] = found[i].rank;
    return Math.min(edge, Math.max(0, ranks.sort()[this.#limit - 1]));
  }

  #show(sight: AgentSight, agent: MirroredAgent): void {
    if (sight.agents.has(agent)) return;
    sight.agents.add(agent);
    agent.slot ??= this.#newSlot(agent.id);
    if (agent.watchers++ === 0) this.patches.store(agent.slot, agent, agent.status);
    sight.view.add(agent.slot.fields);
    this.changed = true;
  }

  #hide(sight: AgentSight, agent: MirroredAgent): void {
    sight.agents.delete(agent);
    agent.watchers--;
    if (agent.slot) sight.view.remove(agent.slot.fields);
  }

  /** For a view that is thrown away. */
  forget(sight: AgentSight): void {
    for (const agent of sight.agents) agent.watchers--;
  }
}
