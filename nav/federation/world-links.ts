import { checkInteger } from "../math/check.ts";
import { MAX_INT32 } from "../math/units.ts";
import type { Place, PlacedLink } from "./atlas.ts";
import { isChosen, type SetChoice } from "./world-obstacles.ts";

/** Without `z`, a point means the highest ground there; with it, the ground nearest to that height. */
export interface WorldSpot {
  readonly x: number;
  readonly y: number;
  readonly z?: number | undefined;
}

export interface LinkSpec {
  readonly id: number;
  readonly entry: WorldSpot;
  readonly exit: WorldSpot;
  readonly penalty: number;
  readonly set?: string | undefined;
}

export interface WorldLink extends PlacedLink {
  /** The links stored with the map count down from -1. */
  readonly id: number;
  readonly set: string | undefined;
}

export class WorldLinks {
  readonly #byId = new Map<number, WorldLink>();
  readonly #chosen = new Map<SetChoice, readonly WorldLink[]>();
  readonly #resolve: (name: string, spot: WorldSpot) => Place;

  constructor(stored: readonly PlacedLink[], resolve: (name: string, spot: WorldSpot) => Place) {
    this.#resolve = resolve;
    for (const [i, link] of stored.entries()) this.#byId.set(-1 - i, { ...link, id: -1 - i, set: undefined });
  }

  has(id: number): boolean {
    return this.#byId.has(id);
  }

  get(id: number): WorldLink | undefined {
    return this.#byId.get(id);
  }

  /** By id. */
  all(): readonly WorldLink[] {
    return this.chosen(null);
  }

  /** By id. Choices are told apart by identity. */
  chosen(sets: SetChoice): readonly WorldLink[] {
    let links = this.#chosen.get(sets);
    if (links === undefined) {
      links = [...this.#byId.values()].filter(({ set }) => isChosen(sets, set)).sort((a, b) => a.id - b.id);
      this.#chosen.set(sets, links);
    }
    return links;
  }

  /** The id must be free. */
  add({ id, entry, exit, penalty, set }: LinkSpec): WorldLink {
    const cost = checkInteger("penalty", penalty, 0, MAX_INT32);
    const link = { id, entry: this.#resolve("entry", entry), exit: this.#resolve("exit", exit), penalty: cost, set };
    this.#byId.set(id, link);
    this.#chosen.clear();
    return link;
  }

  remove(id: number): WorldLink | undefined {
    const link = this.#byId.get(id);
    if (this.#byId.delete(id)) this.#chosen.clear();
    return link;
  }
}
