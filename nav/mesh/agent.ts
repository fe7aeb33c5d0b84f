import { findClosestFree } from "../collision/closest.ts";
import { type Convex, translate } from "../collision/convex.ts";
import { Obstacle } from "../collision/obstacle.ts";
import { isLineFree, isPointFree } from "../collision/space.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { checkInteger } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import type { Footing } from "../motion/footing.ts";
import { MAX_SLIDE, slide } from "../motion/slide.ts";
import { checkOnMesh, checkRange, intoReceiver, type PointXY, readPosition } from "./arguments.ts";
import { agentsOverlapped, type Collision, collisionOf, endOfFreeLine, firstCollision } from "./collision.ts";
import type { Mesh } from "./mesh.ts";
import { type AdvanceResult, checkDistance, type Path, resultIn } from "./path.ts";
import {
  type CurveOptions,
  findPathAway,
  findPathToClosest,
  findShortestPath,
  generateCurvedPath,
} from "./planning.ts";
import { checkContext, type OptionalContext, Query } from "./query.ts";
import { Resource } from "./resource.ts";
import { ResumableSearch } from "./resumable-search.ts";
import type { Shape } from "./shape.ts";

/**
 * A shape at a position, or a static obstacle. It obstructs the queries whose context holds it, but never its own.
 * A static obstacle has no shape, and can neither move nor query.
 */
export class Agent extends Resource {
  readonly mesh: Mesh;
  readonly shape: Shape | null;
  /** Free for the caller's use, such as the entity that the agent stands for. */
  userData: unknown = null;
  /** @internal */
  readonly serial: number;
  /** @internal Whether any group has ever held it. Until then nobody needs to hear of its moves. */
  isObstacle = false;
  readonly #footing: Footing;
  #position: Position | null = null;
  #obstacle: Obstacle | null;

  /** @internal `outline` is a shape, or the parts of a static obstacle, which with no position blocks every floor. */
  constructor(mesh: Mesh, outline: Shape | Convex[], position: Position | null) {
    super();
    const { x, y, cell } = position ?? { x: 0, y: 0, cell: NO_CELL };
    this.mesh = mesh;
    this.shape = Array.isArray(outline) ? null : outline;
    this.serial = mesh.core.nextSerial++;
    this.#footing = { x, y, cell, precisionX: 0, precisionY: 0 };
    this.#obstacle = Array.isArray(outline) ? new Obstacle(outline, position, this) : null;
    mesh.hold(this.kind);
    this.shape?.hold(this.kind);
  }

  /** A static obstacle's position is its root. One that blocks every floor has none, and throws. */
  get position(): Position {
    this.checkLive();
    const { x, y, cell } = this.#footing;
    if (cell === NO_CELL) throw new NavError("no-position", "An obstacle that blocks every floor has no position");
    this.#position ??= Object.freeze({ x, y, cell });
    return this.#position;
  }

  /** Sub-units from `position` to the point to draw, as the last advance or slide left them. */
  get precisionX(): number {
    this.checkLive();
    return this.#footing.precisionX;
  }

  get precisionY(): number {
    this.checkLive();
    return this.#footing.precisionY;
  }

  /** Puts the agent there, with no collision test. */
  moveTo(position: Position): void {
    this.#movableShape();
    const { x, y, cell } = readPosition(this.mesh.core.ground, "position", position);
    this.standAt({ x, y, cell, precisionX: 0, precisionY: 0 });
  }

  /**
   * Walks `distance` sub-units along a path that starts at the agent's position. It stops at the last free position
   * before anything in the way, and on the entry of a link. A null path does nothing.
   */
  advanceAlongPath(
    path: Path | null,
    distance: number,
    context?: OptionalContext,
    receiver?: Partial<AdvanceResult>,
  ): AdvanceResult {
    this.#movableShape();
    if (path !== null) checkOnMesh(this.mesh, "path", path, "Path");
    const checkedDistance = checkDistance(distance);
    const checkedContext = checkContext(this.mesh, context);
    const result = resultIn(receiver);
    return path === null ? this.#withPrecision(result) : path.advance(this, checkedDistance, checkedContext, result);
  }

  /** Moves by (dx, dy) sub-units, sliding along what is in the way. The result's collision is the first contact. */
  slide(dx: number, dy: number, context?: OptionalContext, receiver?: Partial<AdvanceResult>): AdvanceResult {
    const space = this.#query(context).space();
    const moveX = checkInteger("dx", dx, -MAX_SLIDE, MAX_SLIDE);
    const moveY = checkInteger("dy", dy, -MAX_SLIDE, MAX_SLIDE);
    const result = resultIn(receiver);
    const footing = { ...this.#footing };
    result.collision = collisionOf(slide(space, footing, moveX, moveY));
    this.standAt(footing);
    return this.#withPrecision(result);
  }

  /** True if the agent is obstructed where it stands. */
  testCollision(context?: OptionalContext): boolean {
    return !isPointFree(this.#query(context).space(), this.position);
  }

  testCollisionAt(position: Position, context?: OptionalContext): boolean {
    const query = this.#query(context);
    return !isPointFree(query.space(), query.position("position", position));
  }

  testCollisionTo(to: Position, context?: OptionalContext): boolean {
    const query = this.#query(context);
    return !isLineFree(query.space(), this.position, query.position("to", to));
  }

  /** The position at the end of a free line to (x, y), or null if the line is obstructed. */
  testCollisionToXY(x: number, y: number, context?: OptionalContext): Position | null {
    return endOfFreeLine(this.#query(context), this.position, x, y);
  }

  firstCollisionTo(to: PointXY, context?: OptionalContext): Collision | null {
    return firstCollision(this.#query(context), this.position, to);
  }

  getAllAgentsOverlapped(context: OptionalContext, receiver?: Agent[]): Agent[] {
    return intoReceiver(agentsOverlapped(this.#query(context), this.position), receiver);
  }

  findShortestPathTo(goal: Position, context?: OptionalContext): Path | null {
    return findShortestPath(this.#query(context), this.position, goal);
  }

  findPathToClosestReachable(goal: Position, context?: OptionalContext): Path | null {
    return findPathToClosest(this.#query(context), this.position, goal);
  }

  findPathAway(awayFrom: PointXY, distance: number, context?: OptionalContext): Path | null {
    return findPathAway(this.#query(context), this.position, awayFrom, distance);
  }

  generateCurvedPath(path: Path, context?: OptionalContext, options: CurveOptions = {}): Path | null {
    return generateCurvedPath(this.#query(context), path, options);
  }

  startPathSearch(goal: Position, context?: OptionalContext): ResumableSearch {
    const query = this.#query(context);
    return new ResumableSearch(query, this.position, query.position("goal", goal));
  }

  findClosestUnobstructedPosition(range: number, context?: OptionalContext): Position | null {
    return findClosestFree(this.#query(context).space(), this.position, checkRange("range", range));
  }

  /** @internal The agent as an obstacle where it stands now. */
  get obstacle(): Obstacle {
    const { x, y, cell } = this.#footing;
    this.#obstacle ??= new Obstacle(this.shape ? [translate(this.shape.convex, x, y)] : [], { x, y, cell }, this);
    return this.#obstacle;
  }

  /** @internal */
  isAt({ x, y, cell }: Position): boolean {
    return this.#footing.x === x && this.#footing.y === y && this.#footing.cell === cell;
  }

  /** @internal */
  standAt(to: Footing): void {
    const footing = this.#footing;
    footing.precisionX = to.precisionX;
    footing.precisionY = to.precisionY;
    if (this.isAt(to)) return;
    footing.x = to.x;
    footing.y = to.y;
    footing.cell = to.cell;
    this.#position = this.#obstacle = null;
    if (!this.isObstacle) return;
    const { core } = this.mesh;
    core.moves.record(this.serial);
    core.changes++;
  }

  /** @internal */
  get kind(): string {
    return "Agent";
  }

  /** @internal */
  protected override free(): void {
    this.shape?.letGo(this.kind);
    this.mesh.letGo(this.kind);
  }

  #movableShape(): Shape {
    this.checkLive();
    if (this.shape === null) throw new NavError("static-obstacle", "A static obstacle cannot move or query");
    return this.shape;
  }

  #query(context: OptionalContext): Query {
    return new Query(this.mesh, this.#movableShape(), context, this);
  }

  #withPrecision(result: AdvanceResult): AdvanceResult {
    result.precisionX = this.#footing.precisionX;
    result.precisionY = this.#footing.precisionY;
    return result;
  }
}
