import { findClosestFree } from "../collision/closest.ts";
import { findAllNear3D, findNear3D } from "../collision/closest-3d.ts";
import { isLineFree, isPointFree } from "../collision/space.ts";
import { findBorders } from "../ground/borders.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { checkFunction, checkOptions } from "../math/check.ts";
import type { WarningHandler } from "../math/nav-warning.ts";
import type { TriangleSoup } from "../math/triangle-soup.ts";
import { type Bounds, MAX_INT32 } from "../math/units.ts";
import type { IndexChoice } from "../search/prepared-shape.ts";
import { Agent } from "./agent.ts";
import {
  checkCoordinate,
  checkList,
  checkOnMesh,
  checkPrecision,
  checkRange,
  intoReceiver,
  type PointXY,
  readPosition,
} from "./arguments.ts";
import { agentsOverlapped, type Collision, endOfFreeLine, firstCollision } from "./collision.ts";
import { CollisionContext } from "./collision-context.ts";
import { type ClosestPositionQuery, type ConnectedRegion, findClosestEx, regionAt } from "./connected-region.ts";
import type { OffMeshLink } from "./link.ts";
import { MeshCore, type TerrainCallback } from "./mesh-core.ts";
import { decodeMesh, encodeMesh, type MeshContents } from "./nav-file.ts";
import { ObstacleSet } from "./obstacle-set.ts";
import type { Path } from "./path.ts";
import {
  type CurveOptions,
  findPathAway,
  findPathToClosest,
  findShortestPath,
  generateCurvedPath,
} from "./planning.ts";
import {
  checkAnchorName,
  endOfLine,
  type GroundFilter,
  highestPosition,
  positionInShape,
  readBoxQuery,
} from "./positions.ts";
import { type OptionalContext, Query } from "./query.ts";
import { randomPosition, randomPositionNear } from "./random-positions.ts";
import { Resource } from "./resource.ts";
import { ResumableSearch } from "./resumable-search.ts";
import { checkShape, type Shape } from "./shape.ts";
import { placePolygon, placeProjection } from "./static-obstacles.ts";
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

  /** Whether `load` could use every preparation in the file. It throws for bytes that `load` would refuse. */
  static isPreparationCompatible(bytes: Uint8Array | ArrayBuffer): boolean {
    const warnings: unknown[] = [];
    decodeMesh(bytes, (warning) => warnings.push(warning));
    return warnings.length === 0;
  }

  /** @internal */
  static fromContents(contents: MeshContents): Mesh {
    const mesh = Mesh.fromGround(contents.ground, contents.index);
    restoreContents(mesh, contents);
    return mesh;
  }

  /** Pays now what the first path query for this shape would pay. It never changes a result. */
  prepare(shape: Shape): void {
    this.#live.prepare(checkShape(shape));
  }

  /** The most that is prepared for a shape. All find shortest paths, but may choose differently among equal ones. */
  get pathIndex(): IndexChoice {
    return this.#live.index;
  }

  set pathIndex(index: IndexChoice) {
    this.#live.setIndex(index);
  }

  /** Null, the default, drops warnings. */
  setWarningHandler(handler: WarningHandler | null): void {
    this.#live.onWarning = handler === null ? null : checkFunction("handler", handler);
  }

  get bounds(): Bounds {
    const { minX, minY, maxX, maxY } = this.#live.ground.bounds;
    return { minX, minY, maxX, maxY };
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

  /** As `positionNear3DPoint`, for each piece of ground that is separate within the box. Closest first. */
  resolvePositionsNear3DPoint(
    x: number,
    y: number,
    z: number,
    horizontalRange: number,
    verticalRange: number,
    filter?: GroundFilter,
    receiver?: Position[],
  ): Position[] {
    const query = readBoxQuery(this.#live, x, y, z, horizontalRange, verticalRange, filter);
    return intoReceiver(findAllNear3D(this.core, query), receiver);
  }

  /** The highest ground at or below the point. */
  positionFor3DPoint(x: number, y: number, z: number, filter?: GroundFilter): Position | null {
    return highestPosition(this.#live, x, y, z, filter);
  }

  /** Where the section passes over itself, the highest. */
  positionInSection(section: number, x: number, y: number): Position | null {
    return highestPosition(this.#live, x, y, MAX_INT32, { section: checkCoordinate("section", section) });
  }

  /** The position of the section that is closest to (x, y) within the shape placed there: a root for an obstacle. */
  positionInSectionInShape(section: number, shape: Shape, x: number, y: number): Position | null {
    return positionInShape(this.#live, section, checkShape(shape), x, y);
  }

  /** Uniform by area, and the same for the same seed. It may be obstructed. */
  generateRandomPosition(seed: number): Position {
    const { ground } = this.#live;
    return randomPosition(ground, seed, null) ?? { x: ground.edgeX[0], y: ground.edgeY[0], cell: 0 };
  }

  /** On the ground that can be reached from `centre` within `range` on each axis. */
  generateRandomPositionLocally(seed: number, centre: Position, range: number): Position {
    return randomPositionNear(this.#live.ground, seed, this.#position("centre", centre), checkRange("range", range));
  }

  generateRandomPositionInSection(seed: number, section: number): Position | null {
    return randomPosition(this.#live.ground, seed, checkCoordinate("section", section));
  }

  /** Names a position, in place of any that had the name. Anchors are saved with the mesh. */
  addAnchor(name: string, position: Position): void {
    this.#live.anchors.set(checkAnchorName(name), Object.freeze(this.#position("position", position)));
  }

  retrieveAnchor(name: string): Position | null {
    return this.#live.anchors.get(checkAnchorName(name)) ?? null;
  }

  removeAnchor(name: string): void {
    this.#live.anchors.delete(checkAnchorName(name));
  }

  getAnchorNames(receiver?: string[]): string[] {
    return intoReceiver([...this.#live.anchors.keys()].sort(), receiver);
  }

  getSectionID(position: Position): number {
    return this.#live.ground.faces.sections[this.#faceAt(position)];
  }

  getSurfaceType(position: Position): number {
    return this.#live.ground.faces.surfaces[this.#faceAt(position)];
  }

  /** The cell in which a straight line over the ground ends, whatever it collides with. Null if it leaves the ground. */
  getCellForEndOfLine(from: Position, x: number, y: number): number | null {
    return endOfLine(this.#live, this.#position("from", from), x, y)?.cell ?? null;
  }

  /** Makes a section terrain, with its heights from `callback`, or from its faces if that is null. */
  setTerrain(section: number, callback: TerrainCallback | null = null): void {
    this.#live.terrain.set(
      checkCoordinate("section", section),
      callback === null ? null : checkFunction("callback", callback),
    );
  }

  clearTerrain(section: number): void {
    this.#live.terrain.delete(checkCoordinate("section", section));
  }

  /** The height of the point to draw, in sub-units. */
  heightWithPrecision(position: Position, precisionX: number, precisionY: number): number {
    const { x, y, cell } = this.#position("position", position);
    return this.core.fineHeightAt(
      cell,
      x,
      y,
      checkPrecision("precisionX", precisionX),
      checkPrecision("precisionY", precisionY),
    );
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

  /** The position at the end of a free line to (x, y), or null if the line is obstructed. */
  testLineCollisionXY(shape: Shape, from: Position, x: number, y: number, context?: OptionalContext): Position | null {
    return endOfFreeLine(this.#query(shape, context), this.#position("from", from), x, y);
  }

  /** The first thing that the shape meets on its way to a point, on whatever floor the line leads to. */
  firstCollision(shape: Shape, from: Position, to: PointXY, context?: OptionalContext): Collision | null {
    return firstCollision(this.#query(shape, context), this.#position("from", from), to);
  }

  /** The context's agents that the shape overlaps there, in the order in which they were placed. */
  getAllAgentsOverlapped(shape: Shape, position: Position, context: OptionalContext, receiver?: Agent[]): Agent[] {
    return intoReceiver(agentsOverlapped(this.#query(shape, context), this.#position("position", position)), receiver);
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

  /** The free position closest to a target, on any ground that can be reached from some roots within a rectangle. */
  findClosestUnobstructedPositionEx(
    shape: Shape,
    query: ClosestPositionQuery,
    context?: OptionalContext,
  ): Position | null {
    return findClosestEx(this.#query(shape, context), query);
  }

  /** The region among walls and burnt obstacles. Null if they obstruct the position. */
  getConnectedRegionFor(shape: Shape, position: Position): ConnectedRegion | null {
    return regionAt(this.#live.prepared(checkShape(shape)), position);
  }

  /** Null if there is no path. A path of one point is already there. */
  findShortestPath(shape: Shape, start: Position, goal: Position, context?: OptionalContext): Path | null {
    return findShortestPath(this.#query(shape, context), start, goal);
  }

  /** To the goal, or else to the reachable position closest to it. Null if the start is in a wall or out of bounds. */
  findPathToClosestReachable(shape: Shape, start: Position, goal: Position, context?: OptionalContext): Path | null {
    return findPathToClosest(this.#query(shape, context), start, goal);
  }

  /** The shortest way to a position at least `distance` from a point, horizontally. Null if there is none. */
  findPathAway(
    shape: Shape,
    start: Position,
    awayFrom: PointXY,
    distance: number,
    context?: OptionalContext,
  ): Path | null {
    return findPathAway(this.#query(shape, context), start, awayFrom, distance);
  }

  /** A new, free path that curves through the corners of what is left of `path`. Null if that is itself obstructed. */
  generateCurvedPath(shape: Shape, path: Path, context?: OptionalContext, options: CurveOptions = {}): Path | null {
    return generateCurvedPath(this.#query(shape, context), path, options);
  }

  /** `findShortestPath`, to be run a slice at a time. */
  startPathSearch(shape: Shape, start: Position, goal: Position, context?: OptionalContext): ResumableSearch {
    return new ResumableSearch(
      this.#query(shape, context),
      this.#position("start", start),
      this.#position("goal", goal),
    );
  }

  /** The position may be obstructed. The agent is an obstacle only in the contexts and sets that it is added to. */
  placeAgent(shape: Shape, position: Position): Agent {
    return new Agent(this, checkShape(shape), this.#position("position", position));
  }

  /** Any simple polygon, in mesh coordinates. It blocks the floor of `root`, which must lie within it. */
  placeLargeStaticObstacle(points: ArrayLike<number>, root: Position): Agent {
    return placePolygon(this, points, this.#position("root", root));
  }

  /** Any simple polygon, in mesh coordinates. It blocks every floor. */
  placeLargeStatic2DObstacle(points: ArrayLike<number>): Agent {
    this.checkLive();
    return placePolygon(this, points, null);
  }

  /**
   * The convex hull of what the faces have between the ground at `rootFrom` and `agentHeight` above it, as a static
   * obstacle on that floor. Null if they have nothing there, or no ground under the hull can be reached.
   */
  placeProjected3DObstruction(triangles: TriangleSoup, rootFrom: Position, agentHeight: number): Agent | null {
    return placeProjection(this, triangles, this.#position("rootFrom", rootFrom), agentHeight);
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

  #faceAt(position: Position): number {
    const { x, y, cell } = this.#position("position", position);
    return faceAt(this.core.ground, cell, x, y);
  }

  #query(shape: Shape, context: OptionalContext): Query {
    this.checkLive();
    return new Query(this, checkShape(shape), context, null);
  }
}
