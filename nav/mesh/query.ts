import type { Obstacle } from "../collision/obstacle.ts";
import type { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { BARE, type Surroundings } from "../search/route.ts";
import type { Agent } from "./agent.ts";
import type { AgentGroup } from "./agent-group.ts";
import { checkOnMesh, readPosition } from "./arguments.ts";
import type { CollisionContext } from "./collision-context.ts";
import type { OffMeshLink } from "./link.ts";
import type { Mesh } from "./mesh.ts";
import type { ObstacleSet } from "./obstacle-set.ts";
import type { Plan } from "./planning.ts";
import type { Shape } from "./shape.ts";

/** Every query takes its own context, or none. */
export type OptionalContext = CollisionContext | null | undefined;

/** Who asks, and among what: turns the public objects into what collision and search take. */
export class Query {
  readonly mesh: Mesh;
  readonly shape: Shape;
  readonly context: CollisionContext | null;
  /** The agent that asks, which never blocks itself. */
  readonly self: Agent | null;

  constructor(mesh: Mesh, shape: Shape, context: OptionalContext, self: Agent | null) {
    this.mesh = mesh;
    this.shape = shape;
    this.context = checkContext(mesh, context);
    this.self = self;
  }

  position(name: string, position: Position): Position {
    return readPosition(this.mesh.core.ground, name, position);
  }

  /** For collision tests. It holds until the next change to any obstacle. */
  space(): Space {
    const { core } = this.mesh;
    const obstacles = [...core.burntIndexes, ...this.#indexes(null, false)];
    return { ground: core.ground, shape: core.convexOf(this.shape), obstacles, ignored: this.#ignored() };
  }

  /** For searches. If `lasting`, later changes do not show in it. */
  plan(lasting = false): Plan {
    const folded = this.#foldedSet();
    return {
      prepared: folded?.prepared(this.shape) ?? this.mesh.core.prepared(this.shape),
      surroundings: this.#surroundings(folded, lasting),
      costs: this.context?.costs.forSearch(lasting) ?? null,
    };
  }

  #surroundings(folded: ObstacleSet | null, lasting: boolean): Surroundings {
    const { context } = this;
    const { links } = this.mesh.core;
    if (context === null) return links.size === 0 ? BARE : { ...BARE, links: links.enabled() };
    return {
      obstacles: this.#indexes(folded, lasting),
      ignored: this.#ignored(),
      bounds: context.bounds,
      links:
        links.size + context.links.size === 0
          ? BARE.links
          : [...links.list(), ...context.links.list()].filter((link) => isLinkOpen(link, context)),
    };
  }

  /** The oldest preprocessed set, unless a member must count as absent, which a corner graph cannot do. */
  #foldedSet(): ObstacleSet | null {
    if (this.context === null) return null;
    for (const set of this.context.sets) {
      if (set.isPreprocessed && set.group.size > 0 && !this.#absent().some((agent) => set.group.has(agent))) return set;
    }
    return null;
  }

  #indexes(except: ObstacleSet | null, lasting: boolean): ObstacleIndex[] {
    if (this.context === null) return [];
    const indexes = [...this.context.costs.impassable];
    const include = (group: AgentGroup): void => {
      if (group.size > 0) indexes.push(lasting ? group.lendIndex() : group.index());
    };
    include(this.context.group);
    for (const set of this.context.sets) if (set !== except) include(set.group);
    return indexes;
  }

  #absent(): Agent[] {
    const absent = [...(this.context?.ignored ?? [])];
    if (this.self !== null) absent.push(this.self);
    return absent;
  }

  #ignored(): Space["ignored"] {
    const { context, self } = this;
    if (context === null) return null;
    if (context.ignored.size === 0) return self === null ? null : { has: ({ owner }: Obstacle) => owner === self };
    const absent = new Set<unknown>(this.#absent());
    return { has: ({ owner }: Obstacle) => absent.has(owner) };
  }
}

export function checkContext(mesh: Mesh, context: OptionalContext): CollisionContext | null {
  return context === undefined || context === null ? null : checkOnMesh(mesh, "context", context, "CollisionContext");
}

export function isLinkOpen(link: OffMeshLink, context: CollisionContext | null): boolean {
  return link.enabled && !link.isRemoved && context?.closedLinks.has(link) !== true;
}
