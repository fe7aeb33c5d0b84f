import type { Position } from "../ground/ground.ts";
import { checkBoolean, checkInteger, wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_PENALTY } from "../search/route.ts";
import { readPosition } from "./arguments.ts";
import type { Mesh } from "./mesh.ts";

/** A one-way connection off the ground, such as a ladder, a jump or a teleporter. */
export class OffMeshLink {
  readonly entry: Position;
  readonly exit: Position;
  /** The whole cost of crossing, in units. The distance between the ends plays no part. */
  readonly penalty: number;
  /** @internal */
  isRemoved = false;
  #enabled = true;

  /** @internal */
  constructor(entry: Position, exit: Position, penalty: number) {
    this.entry = Object.freeze(entry);
    this.exit = Object.freeze(exit);
    this.penalty = penalty;
  }

  /** A disabled link is not planned, and stops a path that has not yet entered it. */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    this.#enabled = checkBoolean("enabled", enabled);
  }
}

/** The links of a mesh or of a context. */
export class LinkList {
  readonly #links = new Set<OffMeshLink>();

  get size(): number {
    return this.#links.size;
  }

  has(link: OffMeshLink): boolean {
    return this.#links.has(link);
  }

  /** In the order in which they were added. */
  list(): OffMeshLink[] {
    return [...this.#links];
  }

  enabled(): OffMeshLink[] {
    return this.list().filter((link) => link.enabled);
  }

  add({ core }: Mesh, entry: Position, exit: Position, penalty: number): OffMeshLink {
    const link = new OffMeshLink(
      readPosition(core.ground, "entry", entry),
      readPosition(core.ground, "exit", exit),
      checkInteger("penalty", penalty, 0, MAX_PENALTY),
    );
    this.#links.add(link);
    return link;
  }

  remove(link: OffMeshLink): void {
    if (!this.#links.delete(checkLink(link))) throw unknownLink();
    link.isRemoved = true;
  }
}

export function checkLink(link: OffMeshLink): OffMeshLink {
  if (!(link instanceof OffMeshLink)) throw wrongType("link", link, "an OffMeshLink");
  return link;
}

export function unknownLink(): NavError {
  return new NavError("unknown-link", "The link was not added here, or has been removed", { name: "link" });
}
