import type { Position } from "../ground/ground.ts";
import { readBounds } from "../math/bounds.ts";
import { checkBoolean } from "../math/check.ts";
import type { Bounds } from "../math/units.ts";
import type { Agent } from "./agent.ts";
import { AgentGroup } from "./agent-group.ts";
import { checkOnMesh, intoReceiver } from "./arguments.ts";
import { ContextCosts, type SurfaceCost } from "./context-costs.ts";
import { checkLink, LinkList, type OffMeshLink, unknownLink } from "./link.ts";
import type { Mesh } from "./mesh.ts";
import type { ObstacleSet } from "./obstacle-set.ts";
import { Resource } from "./resource.ts";

/** All that one query respects besides the mesh: obstacles, bounds, links and costs. Changes count from the next query. */
export class CollisionContext extends Resource {
  readonly mesh: Mesh;
  /** @internal */
  readonly group: AgentGroup;
  /** @internal Oldest first. */
  sets: readonly ObstacleSet[] = [];
  /** @internal */
  readonly ignored = new Set<Agent>();
  /** @internal */
  readonly links = new LinkList();
  /** @internal */
  readonly closedLinks = new WeakSet<OffMeshLink>();
  /** @internal */
  bounds: Bounds | null = null;
  /** @internal */
  readonly costs: ContextCosts;

  /** @internal */
  constructor(mesh: Mesh) {
    super();
    this.mesh = mesh;
    this.group = new AgentGroup(mesh, this.kind);
    this.costs = new ContextCosts(mesh, this.kind);
    mesh.hold(this.kind);
  }

  /** Adding an agent again changes nothing. */
  addAgent(agent: Agent): void {
    this.group.add(this.#checkAgent(agent));
  }

  /** Undoes `addAgent`, if it was called. An agent in one of the context's sets stays an obstacle. */
  removeAgent(agent: Agent): void {
    this.group.remove(this.#checkAgent(agent));
  }

  /** Whether the agent is in the context, directly or through a set. */
  includes(agent: Agent): boolean {
    return this.group.has(this.#checkAgent(agent)) || this.sets.some(({ group }) => group.has(agent));
  }

  /** The agents that were added directly, in the order in which they were placed. */
  getAgents(receiver?: Agent[]): Agent[] {
    this.checkLive();
    return intoReceiver(this.group.list(), receiver);
  }

  addObstacleSet(set: ObstacleSet): void {
    if (this.sets.includes(this.#checkSet(set))) return;
    this.sets = [...this.sets, set].sort((a, b) => a.serial - b.serial);
    this.mesh.core.changes++;
    set.hold(this.kind);
  }

  removeObstacleSet(set: ObstacleSet): void {
    if (!this.sets.includes(this.#checkSet(set))) return;
    this.sets = this.sets.filter((other) => other !== set);
    this.mesh.core.changes++;
    set.letGo(this.kind);
  }

  getObstacleSets(receiver?: ObstacleSet[]): ObstacleSet[] {
    this.checkLive();
    return intoReceiver([...this.sets], receiver);
  }

  /** The agent counts as absent from this context, however it came to be in it, until it is restored. */
  temporarilyIgnoreAgent(agent: Agent): void {
    if (this.ignored.has(this.#checkAgent(agent))) return;
    this.ignored.add(agent);
    this.mesh.core.changes++;
    agent.hold(this.kind);
  }

  restoreTemporarilyIgnoredAgent(agent: Agent): void {
    if (!this.ignored.delete(this.#checkAgent(agent))) return;
    this.mesh.core.changes++;
    agent.letGo(this.kind);
  }

  /** Keeps the origin of every planned path within a rectangle, edges included. Null lifts the limit. */
  setQueryBounds(bounds: Bounds | null): void {
    this.checkLive();
    this.bounds = bounds === null ? null : Object.freeze(readBounds("bounds", bounds));
  }

  getQueryBounds(): Bounds | null {
    this.checkLive();
    return this.bounds;
  }

  /** Adds a link that only paths planned with this context can take. `penalty` is its whole cost, in units. */
  addLink(entry: Position, exit: Position, penalty: number): OffMeshLink {
    this.checkLive();
    return this.links.add(this.mesh, entry, exit, penalty);
  }

  removeLink(link: OffMeshLink): void {
    this.checkLive();
    this.links.remove(link);
  }

  getLinks(receiver?: OffMeshLink[]): OffMeshLink[] {
    this.checkLive();
    return intoReceiver(this.links.list(), receiver);
  }

  /** Closes or reopens a link for this context alone. A link whose own `enabled` is false stays closed. */
  setLinkEnabled(link: OffMeshLink, enabled: boolean): void {
    this.checkLive();
    if (!this.links.has(checkLink(link)) && !this.mesh.core.links.has(link)) throw unknownLink();
    if (checkBoolean("enabled", enabled)) this.closedLinks.delete(link);
    else this.closedLinks.add(link);
  }

  /** Paths pay `extraCost` percent of their length while the shape overlaps the agent. It blocks nothing by this. */
  addSoftObstacle(agent: Agent, extraCost: number): void {
    this.costs.addSoft(this.#checkAgent(agent), extraCost);
  }

  removeSoftObstacle(agent: Agent): void {
    this.costs.removeSoft(this.#checkAgent(agent));
  }

  /** Paths pay `cost` percent extra for their length on faces of this type. An impassable one is an obstacle. */
  setSurfaceCost(surfaceType: number, cost: SurfaceCost): void {
    this.checkLive();
    this.costs.setSurfaceCost(surfaceType, cost);
  }

  getSurfaceCost(surfaceType: number): SurfaceCost {
    this.checkLive();
    return this.costs.surfaceCost(surfaceType);
  }

  /** @internal */
  get kind(): string {
    return "CollisionContext";
  }

  /** @internal */
  protected override free(): void {
    this.group.clear();
    this.costs.clear();
    for (const held of [...this.sets, ...this.ignored]) held.letGo(this.kind);
    this.sets = [];
    this.ignored.clear();
    this.mesh.letGo(this.kind);
  }

  #checkAgent(agent: Agent): Agent {
    this.checkLive();
    return checkOnMesh(this.mesh, "agent", agent, "Agent");
  }

  #checkSet(set: ObstacleSet): ObstacleSet {
    this.checkLive();
    return checkOnMesh(this.mesh, "set", set, "ObstacleSet");
  }
}
