import { findClosestFree } from "../collision/closest.ts";
import { findNear3D } from "../collision/closest-3d.ts";
import { isLineFree, isPointFree } from "../collision/space.ts";
import { findBorders } from "../ground/borders.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { checkOptions } from "../math/check.ts";
import type { WarningHandler } from "../math/nav-warning.ts";
import type { IndexChoice } from "../search/prepared-shape.ts";
import { Agent } from "./agent.ts";
import { checkFunction, checkList, checkOnMesh, checkRange, intoReceiver, readPosition } from "./arguments.ts";
import { CollisionContext } from "./collision-context.ts";
import type { OffMeshLink } from "./link.ts";
import { MeshCore } from "./mesh-core.ts";
import { decodeMesh, encodeMesh, type MeshContents } from "./nav-file.ts";
import { ObstacleSet } from "./obstacle-set.ts";
import type { Path } from "./path.ts";
import { findShortestPath } from "./planning.ts";
import { type GroundFilter, readBoxQuery } from "./positions.ts";
import { type OptionalContext, Query } from "./query.ts";
import { Resource } from "./resource.ts";
import { checkShape, type Shape } from "./shape.ts";
import { contentsOf, restoreContents } from "./stored-mesh.ts";

export interface SaveOptions {
  /** The shapes whose preparation is stored. By default, those passed to `prepare` and those that were loaded. */
  readonly shapes?: readonly Shape[];
}

export interface LoadOptions {
  readonly onWarning?: WarningHandler;
}

/** A ground, and every query on it. One mesh serves all shapes. */
export class Mesh extends Resource {
  #core: MeshCore | null;

  private constructor(core: MeshCore) {
    super();
    this.#core = core;
  }

  /** @internal */
  static fromGround(ground: Ground, index: IndexChoice = "fastest"): Mesh {
    return new Mesh(new MeshCore(ground, index));
  }

  /** Opens what `save` wrote. A preparation that this release cannot use is left out, with a warning. */
  static load(bytes: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Mesh {
    checkOptions("options", options, ["onWarning"]);
    const onWarning = options.onWarning === undefined ? undefined : checkFunction("onWarning", options.onWarning);
    return Mesh.fromContents(decodeMesh(bytes, onWarning));
  }

  /** @internal */
  static fromContents(contents: MeshContents): Mesh {
    const mesh = Mesh.fromGround(contents.ground, contents.index);
    restoreContents(mesh, contents);
    return mesh;
  }

  /** Pays now what the first path query for this shape would pay. It never changes a result. */
  prepare(shape: Shape): void {
    const prepared = this.#live.prepared(checkShape(shape));
    prepared.prepare();
    this.core.preparations.adopt(prepared);
  }

  /** Frees what was prepared for a shape. The next path query prepares it again. */
  releasePreparation(shape: Shape): void {
    this.#live.preparations.delete(checkShape(shape));
  }

  /** The bytes of a .nav file: the ground, burnt obstacles, links, anchors, and the preparation for some shapes. */
  save(options: SaveOptions = {}): Uint8Array {
    const core = this.#live;
    checkOptions("options", options, ["shapes"]);
    const shapes = options.shapes === undefined ? undefined : checkList("shapes", options.shapes).map(checkShape);
    return encodeMesh(contentsOf(core, core.preparations.list(shapes)));
  }

  /** The closest position within a box around the point. Ground straight above or below keeps the point's x and y. */
  positionNear3DPoint(
    x: number,
    y: number,
    z: number,
    horizontalRange: number,
    verticalRange: number,
    filter?: GroundFilter,
  ): Position | null {
    return findNear3D(this.#live, readBoxQuery(this.core, x, y, z, horizontalRange, verticalRange, filter));
  }

  heightAtPosition(position: Position): number {
    const { x, y, cell } = this.#position("position", position);
    return this.core.heightAt(cell, x, y);
  }

  /** Closed loops of x, y, z triples, with the ground on their left (x right, y up). */
  findBorders(receiver?: Int32Array[]): Int32Array[] {
    return intoReceiver(findBorders(this.#live.ground), receiver);
  }

  /** True if the shape is obstructed there. */
  testPointCollision(shape: Shape, position: Position, context?: OptionalContext): boolean {
    return !isPointFree(this.#query(shape, context).space(), this.#position("position", position));
  }

  /** True if the shape is obstructed anywhere on the line, or the line arrives on another floor. */
  testLineCollision(shape: Shape, from: Position, to: Position, context?: OptionalContext): boolean {
    return !isLineFree(this.#query(shape, context).space(), this.#position("from", from), this.#position("to", to));
  }

  /** The closest free position on this floor, within `range` on each axis and reachable over the ground within that. */
  findClosestUnobstructedPosition(
    shape: Shape,
    position: Position,
    range: number,
    context?: OptionalContext,
  ): Position | null {
    const space = this.#query(shape, context).space();
    return findClosestFree(space, this.#position("position", position), checkRange("range", range));
  }

  /** Null if there is no path. A path of one point is already there. */
  findShortestPath(shape: Shape, start: Position, goal: Position, context?: OptionalContext): Path | null {
    return findShortestPath(this.#query(shape, context), start, goal);
  }

  /** The position may be obstructed. The agent is an obstacle only in the contexts and sets that it is added to. */
  placeAgent(shape: Shape, position: Position): Agent {
    return new Agent(this, checkShape(shape), this.#position("position", position));
  }

  newContext(): CollisionContext {
    this.checkLive();
    return new CollisionContext(this);
  }

  newObstacleSet(): ObstacleSet {
    this.checkLive();
    return new ObstacleSet(this, false);
  }

  /** A set for long-lived obstacles: they cost a path query no more than walls do, but a change means preparing anew. */
  newPreprocessedObstacleSet(): ObstacleSet {
    this.checkLive();
    return new ObstacleSet(this, true);
  }

  /** Makes the context's obstacles, as they stand, part of the mesh for good. What was prepared before is dropped. */
  burnContextIntoMesh(context: CollisionContext): void {
    const core = this.#live;
    const { group, sets, ignored } = checkOnMesh(this, "context", context, "CollisionContext");
    const agents = [group, ...sets.map((set) => set.group)].flatMap((members) => members.list());
    core.burn(agents.filter((agent) => !ignored.has(agent)).map((agent) => agent.obstacle));
  }

  /** Adds a one-way link that every path may take. `penalty` is its whole cost, in units. */
  addLink(entry: Position, exit: Position, penalty: number): OffMeshLink {
    return this.#live.links.add(this, entry, exit, penalty);
  }

  removeLink(link: OffMeshLink): void {
    this.#live.links.remove(link);
  }

  getLinks(receiver?: OffMeshLink[]): OffMeshLink[] {
    return intoReceiver(this.#live.links.list(), receiver);
  }

  /** @internal It stays for as long as anything holds the mesh, released or not. */
  get core(): MeshCore {
    if (this.#core === null) throw this.releasedError();
    return this.#core;
  }

  /** @internal */
  get kind(): string {
    return "Mesh";
  }

  /** @internal */
  protected override free(): void {
    this.#core = null;
  }

  get #live(): MeshCore {
    this.checkLive();
    return this.core;
  }

  #position(name: string, position: Position): Position {
    return readPosition(this.#live.ground, name, position);
  }

  #query(shape: Shape, context: OptionalContext): Query {
    this.checkLive();
    return new Query(this, checkShape(shape), context, null);
  }
}
