import { NavError } from "../nav/math/nav-error.ts";

const NONE: ReadonlySet<number> = new Set();

/** Who owns which agent. An owner is a string that outlives connections, and is saved with the room. */
export class Owners {
  /** The owners whose agents have changed since this was last cleared. */
  readonly changed = new Set<string>();
  readonly #ownerOf = new Map<number, string>();
  readonly #agentsOf = new Map<string, Set<number>>();
  readonly #limit: number;

  constructor(limit: number, saved: readonly (readonly [string, readonly number[]])[] = []) {
    this.#limit = limit;
    for (const [owner, ids] of saved) for (const id of ids) this.#add(id, owner);
  }

  ownerOf(id: number): string | undefined {
    return this.#ownerOf.get(id);
  }

  agentsOf(owner: string): ReadonlySet<number> {
    return this.#agentsOf.get(owner) ?? NONE;
  }

  entries(): [string, number[]][] {
    return Array.from(this.#agentsOf, ([owner, ids]) => [owner, [...ids]]);
  }

  checkRoomFor(owner: string): void {
    if (this.agentsOf(owner).size < this.#limit) return;
    const message = `this owner has ${this.#limit} agents already, the most that limits.maxAgentsPerClient allows`;
    throw new NavError("too-many-agents", message, { limit: this.#limit });
  }

  assign(id: number, owner: string): void {
    if (this.ownerOf(id) === owner) return;
    this.checkRoomFor(owner);
    this.release(id);
    this.#add(id, owner);
  }

  release(id: number): void {
    const owner = this.ownerOf(id);
    if (owner === undefined) return;
    const ids = this.#agentsOf.get(owner);
    ids?.delete(id);
    if (ids?.size === 0) this.#agentsOf.delete(owner);
    this.#ownerOf.delete(id);
    this.changed.add(owner);
  }

  #add(id: number, owner: string): void {
    this.#ownerOf.set(id, owner);
    this.#agentsOf.set(owner, (this.#agentsOf.get(owner) ?? new Set<number>()).add(id));
    this.changed.add(owner);
  }
}
