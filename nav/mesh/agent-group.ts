import type { Obstacle } from "../collision/obstacle.ts";
import { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Agent } from "./agent.ts";
import type { Mesh } from "./mesh.ts";

interface Member {
  readonly agent: Agent;
  /** What stands for the agent in the index, which may be out of date. */
  indexed: Obstacle | null;
}

/** The agents of a context or a set. Their index is brought up to date when a query asks for it. */
export class AgentGroup {
  readonly #mesh: Mesh;
  readonly #holder: string;
  readonly #members = new Map<number, Member>();
  #added: Member[] = [];
  #index = new ObstacleIndex();
  #movesSeen = 0;
  #isLent = false;

  /** `holder` is the kind of object that has the group. */
  constructor(mesh: Mesh, holder: string) {
    this.#mesh = mesh;
    this.#holder = holder;
  }

  get size(): number {
    return this.#members.size;
  }

  has(agent: Agent): boolean {
    return this.#members.has(agent.serial);
  }

  /** In the order in which they were placed. */
  list(): Agent[] {
    return Array.from(this.#members.values(), ({ agent }) => agent).sort((a, b) => a.serial - b.serial);
  }

  add(agent: Agent): void {
    if (this.has(agent)) return;
    const member = { agent, indexed: null };
    this.#members.set(agent.serial, member);
    // Members that come and go between two queries must not pile up.
    if (this.#added.push(member) > 2 * this.size) this.#added = this.#added.filter((other) => this.#isMember(other));
    agent.isObstacle = true;
    agent.hold(this.#holder);
    this.#mesh.core.changes++;
  }

  remove(agent: Agent): void {
    const member = this.#members.get(agent.serial);
    if (member === undefined) return;
    if (member.indexed !== null) this.#indexToChange().remove(member.indexed);
    this.#members.delete(agent.serial);
    this.#mesh.core.changes++;
    agent.letGo(this.#holder);
  }

  clear(): void {
    const agents = this.list();
    this.#members.clear();
    this.#added = [];
    this.#index = new ObstacleIndex();
    this.#mesh.core.changes++;
    for (const agent of agents) agent.letGo(this.#holder);
  }

  /** The index of the members as they stand now. */
  index(): ObstacleIndex {
    const { moves } = this.#mesh.core;
    if (moves.count - this.#movesSeen > this.size || !moves.reachesBackTo(this.#movesSeen)) {
      for (const member of this.#members.values()) this.#update(member);
    } else {
      for (let move = this.#movesSeen; move < moves.count; move++) {
        const member = this.#members.get(moves.serialOf(move));
        if (member !== undefined) this.#update(member);
      }
    }
    this.#movesSeen = moves.count;
    for (let member = this.#added.pop(); member !== undefined; member = this.#added.pop()) {
      if (this.#isMember(member)) this.#update(member);
    }
    return this.#index;
  }

  /** As `index`, but the result never changes: the group's next change goes to a copy. */
  lendIndex(): ObstacleIndex {
    const index = this.index();
    this.#isLent = true;
    return index;
  }

  #isMember(member: Member): boolean {
    return this.#members.get(member.agent.serial) === member;
  }

  #update(member: Member): void {
    const { obstacle } = member.agent;
    if (member.indexed === obstacle) return;
    const index = this.#indexToChange();
    if (member.indexed !== null) index.remove(member.indexed);
    index.add(obstacle);
    member.indexed = obstacle;
  }

  #indexToChange(): ObstacleIndex {
    if (this.#isLent) this.#index = indexOf(this.#index.all());
    this.#isLent = false;
    return this.#index;
  }
}

export function indexOf(obstacles: readonly Obstacle[]): ObstacleIndex {
  const index = new ObstacleIndex();
  for (const obstacle of obstacles) index.add(obstacle);
  return index;
}
