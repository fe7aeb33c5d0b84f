import type { Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { checkInteger, wrongType } from "../math/check.ts";
import { FINE, fineLength, roundDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { RouteWalk } from "../motion/route-walk.ts";
import { contactAhead } from "../motion/walker.ts";
import type { Route } from "../search/route.ts";
import type { Agent } from "./agent.ts";
import { intoReceiver } from "./arguments.ts";
import { type Collision, collisionOf } from "./collision.ts";
import type { CollisionContext } from "./collision-context.ts";
import type { OffMeshLink } from "./link.ts";
import type { Mesh } from "./mesh.ts";
import { checkContext, isLinkOpen, type OptionalContext, Query } from "./query.ts";
import { Resource } from "./resource.ts";
import type { Shape } from "./shape.ts";

export interface AdvanceResult {
  /** Sub-units from the integer position to the point to draw. */
  precisionX: number;
  precisionY: number;
  collision: Collision | null;
  /** The link on whose entry the advance stopped. The next advance lands on its exit. */
  link: OffMeshLink | null;
  /** True if `link` was disabled or removed before it was reached: it is not crossed until it opens. */
  linkClosed: boolean;
}

/** The link leads from `points[index]` to the point after it. */
export interface PathLink {
  readonly index: number;
  readonly link: OffMeshLink;
}

/** The space of the last advance, and all that it was made from. */
interface Setting {
  readonly space: Space;
  readonly context: CollisionContext | null;
  readonly agent: Agent | null;
  changes: number;
}

/** A route for one shape. Advancing uses it up. It counts as no reference to its mesh, so it need not be released. */
export class Path extends Resource {
  readonly mesh: Mesh;
  /** @internal */
  readonly shape: Shape;
  readonly #route: Route;
  #points: readonly Position[] | null;
  #walk: RouteWalk | null = null;
  #setting: Setting | null = null;
  #isInLink = false;

  /** @internal */
  constructor(mesh: Mesh, shape: Shape, route: Route) {
    super();
    this.mesh = mesh;
    this.shape = shape;
    this.#route = route;
    this.#points = route.points;
  }

  /** What is left to walk, from the present position. One point: arrived. */
  get points(): readonly Position[] {
    this.checkLive();
    this.#points ??= this.#walking().pointsLeft();
    return this.#points;
  }

  /** The whole path's cost as planned, to the nearest unit: its length plus penalties and extra costs. */
  get cost(): number {
    this.checkLive();
    return roundDiv(this.#route.cost, FINE);
  }

  /** The horizontal length that is left to walk, to the nearest unit. Links count for nothing. */
  getLength(): number {
    const { points } = this;
    const entries = new Set(this.getLinks().map(({ index }) => index));
    let length = 0;
    for (let i = 1; i < points.length; i++) {
      if (!entries.has(i - 1)) length += fineLength(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y);
    }
    return roundDiv(length, FINE);
  }

  /** The links that are left to cross, in order. */
  getLinks(receiver?: PathLink[]): PathLink[] {
    this.checkLive();
    const { passed, crossed } = this.#walk ?? { passed: 0, crossed: 0 };
    const ahead = this.#route.crossings.slice(crossed);
    const links = ahead.map(({ index, link }) => ({ index: index - passed, link: link as OffMeshLink }));
    return intoReceiver(links, receiver);
  }

  /** As `Agent.advanceAlongPath`, with no agent: `points[0]` is the position, and the shape is the one planned for. */
  advanceAlong(distance: number, context?: OptionalContext, receiver?: Partial<AdvanceResult>): AdvanceResult {
    this.checkLive();
    return this.advance(null, checkDistance(distance), checkContext(this.mesh, context), resultIn(receiver));
  }

  /** @internal Moves the agent too, if there is one. */
  advance(agent: Agent | null, distance: number, context: CollisionContext | null, result: AdvanceResult) {
    const walk = this.#walking();
    const { walker } = walk;
    if (agent !== null && !agent.isAt(walker)) throw notAtStart(agent.position, walker);
    const setting = this.#settingFor(agent, context);
    if (this.#isInLink) {
      walk.cross();
      this.#isInLink = false;
    } else {
      const status = walk.advance(setting.space, distance);
      if (status === "blocked") result.collision = collisionOf(contactAhead(setting.space, walker));
      if (status === "link") {
        result.link = walk.linkAhead as OffMeshLink;
        this.#isInLink = isLinkOpen(result.link, context);
        result.linkClosed = !this.#isInLink;
      }
    }
    this.#points = null;
    result.precisionX = walker.precisionX;
    result.precisionY = walker.precisionY;
    agent?.standAt(walker);
    // An agent's own move changes nothing for itself.
    setting.changes = this.mesh.core.changes;
    return result;
  }

  /** @internal What is left, as a route of its own. */
  routeLeft(): Route {
    return { points: [...this.points], crossings: this.getLinks(), cost: this.#route.cost };
  }

  /** @internal */
  get kind(): string {
    return "Path";
  }

  /** @internal */
  protected override free(): void {
    this.#setting = null;
  }

  #walking(): RouteWalk {
    this.#walk ??= new RouteWalk(this.#route);
    return this.#walk;
  }

  #settingFor(agent: Agent | null, context: CollisionContext | null): Setting {
    const { changes } = this.mesh.core;
    const last = this.#setting;
    if (last?.changes === changes && last.context === context && last.agent === agent) return last;
    const space = new Query(this.mesh, agent?.shape ?? this.shape, context, agent).space();
    this.#walking().clearance.forget();
    this.#setting = { space, context, agent, changes };
    return this.#setting;
  }
}

export function checkDistance(distance: number): number {
  return checkInteger("distance", distance, 0, Number.MAX_SAFE_INTEGER);
}

/** A blank result, in the receiver if there is one. */
export function resultIn(receiver: Partial<AdvanceResult> | undefined): AdvanceResult {
  if (receiver === undefined) return { precisionX: 0, precisionY: 0, collision: null, link: null, linkClosed: false };
  if (typeof receiver !== "object" || receiver === null) throw wrongType("receiver", receiver, "an object");
  receiver.precisionX = receiver.precisionY = 0;
  receiver.collision = receiver.link = null;
  receiver.linkClosed = false;
  return receiver as AdvanceResult;
}

function notAtStart(position: Position, { x, y, cell }: Position): NavError {
  const where = `(${position.x}, ${position.y}) of cell ${position.cell}`;
  const message = `The agent is at ${where}, but the path goes on from (${x}, ${y}) of cell ${cell}`;
  return new NavError("not-on-path", message, { position, start: { x, y, cell } });
}
