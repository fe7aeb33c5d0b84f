import type { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Position } from "../ground/ground.ts";
import { NavError } from "../math/nav-error.ts";
import type { PreparedShape } from "../search/prepared-shape.ts";
import type { Agent } from "./agent.ts";
import { AgentGroup } from "./agent-group.ts";
import { checkOnMesh, intoReceiver } from "./arguments.ts";
import { type ConnectedRegion, regionAt } from "./connected-region.ts";
import type { Mesh } from "./mesh.ts";
import { Preparations } from "./preparations.ts";
import { Resource } from "./resource.ts";
import { checkShape, type Shape } from "./shape.ts";

interface Fold {
  readonly preparations: Preparations;
  /** What it was made from. */
  readonly base: Preparations;
  readonly index: ObstacleIndex;
  readonly version: number;
}

/** A group of agents that any number of contexts can hold. */
export class ObstacleSet extends Resource {
  readonly mesh: Mesh;
  /** Whether its obstacles are folded into the corner graph, which every change to them then discards. */
  readonly isPreprocessed: boolean;
  /** @internal */
  readonly serial: number;
  /** @internal */
  readonly group: AgentGroup;
  #fold: Fold | null = null;

  /** @internal */
  constructor(mesh: Mesh, isPreprocessed: boolean) {
    super();
    this.mesh = mesh;
    this.isPreprocessed = isPreprocessed;
    this.serial = mesh.core.nextSerial++;
    this.group = new AgentGroup(mesh, this.kind);
    mesh.hold(this.kind);
  }

  /** Adding a member again changes nothing. */
  addAgent(agent: Agent): void {
    this.group.add(this.#checkAgent(agent));
  }

  /** Removing an agent that is not a member changes nothing. */
  removeAgent(agent: Agent): void {
    this.group.remove(this.#checkAgent(agent));
  }

  includes(agent: Agent): boolean {
    return this.group.has(this.#checkAgent(agent));
  }

  /** In the order in which they were placed. */
  getAgents(receiver?: Agent[]): Agent[] {
    this.checkLive();
    return intoReceiver(this.group.list(), receiver);
  }

  clear(): void {
    this.checkLive();
    this.group.clear();
  }

  /** Pays now what the first query with this set would pay. It never changes a result. */
  prepare(shape: Shape): void {
    this.checkLive();
    checkShape(shape);
    (this.isPreprocessed ? this.prepared(shape) : this.mesh.core.prepared(shape)).prepare();
  }

  /** The region among walls, burnt obstacles and this preprocessed set. Null if they obstruct the position. */
  getConnectedRegionFor(shape: Shape, position: Position): ConnectedRegion | null {
    this.checkLive();
    if (!this.isPreprocessed) throw new NavError("not-preprocessed", "Only a preprocessed set has connected regions");
    return regionAt(this.prepared(checkShape(shape)), position);
  }

  /** @internal The shape's preparation with the burnt obstacles and the members fixed in it. */
  prepared(shape: Shape): PreparedShape {
    const { core } = this.mesh;
    const { burnt, preparations: base } = core;
    const index = this.group.index();
    if (index.size === 0) return core.prepared(shape);
    if (this.#fold?.index !== index || this.#fold.version !== index.version || this.#fold.base !== base) {
      const fixed = [...burnt, ...this.group.list().map((agent) => agent.obstacle)];
      const preparations = new Preparations(core.ground, fixed, core.index);
      this.#fold = { preparations, base, index, version: index.version };
    }
    return this.#fold.preparations.get(shape, core.prepared(shape).space.shape);
  }

  /** @internal */
  get kind(): string {
    return "ObstacleSet";
  }

  /** @internal */
  protected override free(): void {
    this.#fold = null;
    this.group.clear();
    this.mesh.letGo(this.kind);
  }

  #checkAgent(agent: Agent): Agent {
    this.checkLive();
    return checkOnMesh(this.mesh, "agent", agent, "Agent");
  }
}
