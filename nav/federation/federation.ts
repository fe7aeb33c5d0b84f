import { createGround } from "../ground/create-ground.ts";
import type { Faces, Position } from "../ground/ground.ts";
import { isWithin, readBounds } from "../math/bounds.ts";
import { checkInteger, checkOptions, wrongType } from "../math/check.ts";
import { MAX_CONTAINER_BYTES, readContainer, writeContainer } from "../math/container.ts";
import { NavError } from "../math/nav-error.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "../math/units.ts";
import { readPosition } from "../mesh/arguments.ts";
import type { CollisionContext } from "../mesh/collision-context.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checkResource } from "../mesh/resource.ts";
import { checkShape, type Shape } from "../mesh/shape.ts";
import {
  Assembly,
  checkFederationOptions,
  checkMethods,
  type FederationOptions,
  type LoadOptions,
} from "./assembly.ts";
import { placeOf, translate } from "./atlas.ts";
import { BoundaryCutter, longestWall } from "./boundary-cutter.ts";
import { type Manifest, readManifest, writeManifest } from "./manifest.ts";
import { MeshCutter } from "./mesh-cutter.ts";
import { contentFaces, type TileContent } from "./tile-content.ts";
import { tileError } from "./tile-fault.ts";
import { bareTile, type TileContents } from "./tile-piece.ts";
import { type TileSource, type TileStatistics, TileStore } from "./tile-store.ts";
import { Tiling } from "./tiling.ts";

/** The manifest and all pieces in one buffer. */
export const FEDERATION_FORMAT = { kind: "federation", version: 1 };

const DEFAULT_MEMORY_BUDGET = 64 * 1024 * 1024;

export interface BuildOptions extends FederationOptions {
  /** The part of the world to be covered. The first tile starts at its least corner. */
  readonly bounds: Bounds;
}

/** The tile whose content is wanted. */
export interface TileRequest {
  readonly tile: number;
  readonly column: number;
  readonly row: number;
  /** Its represented region, in world coordinates. */
  readonly region: Bounds;
}

function readBudget({ memoryBudget = DEFAULT_MEMORY_BUDGET }: LoadOptions): number {
  if (memoryBudget === Number.POSITIVE_INFINITY) return memoryBudget;
  return checkInteger("memoryBudget", memoryBudget, 0, Number.MAX_SAFE_INTEGER);
}

function tileOf(faces: Faces | null): TileContents | null {
  return faces && bareTile(createGround(faces));
}

/** A world of overlapping tile meshes, each in its own coordinates. It never changes, so many simulations can share one. */
export class Federation {
  /** @internal */
  readonly store: TileStore;

  private constructor(store: TileStore) {
    this.store = store;
  }

  /** @internal */
  static fromManifest(manifest: Manifest, source: TileSource, budget: number): Federation {
    return new Federation(new TileStore(manifest, source, budget));
  }

  /** Cuts a mesh into tiles, with its burnt obstacles, anchors, terrain and enabled links as they stand. */
  static fromMesh(mesh: Mesh, options: FederationOptions): Federation {
    const { core } = checkResource("mesh", mesh, "Mesh");
    checkFederationOptions(options);
    const budget = readBudget(options);
    const tiling = new Tiling(core.ground.bounds, options.tileStep, options.overlap, true);
    const assembly = new Assembly(tiling, options);
    const cutter = new MeshCutter(core, tiling);
    for (let tile = 0; tile < tiling.count; tile++) assembly.add(cutter.contents(tile));
    const federation = Federation.fromManifest(assembly.finish(cutter.links()), assembly.storage, budget);
    for (const [section, callback] of core.terrain)
      if (callback !== null) federation.store.terrain.set(section, callback);
    return federation;
  }

  /** Level ground within loops that nest to any depth, anywhere in signed 32 bits. */
  static fromBoundaries(loops: readonly ArrayLike<number>[], options: FederationOptions): Federation {
    checkFederationOptions(options);
    const budget = readBudget(options);
    const { step, overlap } = new Tiling(
      { minX: 0, minY: 0, maxX: 0, maxY: 0 },
      options.tileStep,
      options.overlap,
      false,
    );
    const cutter = new BoundaryCutter(loops, longestWall(step, overlap));
    if (cutter.bounds === null)
      throw new NavError("no-ground", "loops is empty, so there is no ground", { count: 0, min: 1 });
    const tiling = new Tiling(cutter.bounds, step, overlap, false);
    const assembly = new Assembly(tiling, options);
    for (let tile = 0; tile < tiling.count; tile++) assembly.add(tileOf(cutter.faces(tiling, tile)));
    return Federation.fromManifest(assembly.finish([]), assembly.storage, budget);
  }

  /** Asks for the content of each tile in turn; null is no ground. At most one row of tiles is held at a time. */
  static build(options: BuildOptions, contentOf: (request: TileRequest) => TileContent | null): Federation {
    const builder = new FederationBuilder(options);
    if (typeof contentOf !== "function") throw wrongType("contentOf", contentOf, "a function");
    for (let request = builder.next; request !== null; request = builder.next) builder.add(contentOf(request));
    return builder.finish();
  }

  /** Opens what `saveManifest` gave. No tile is read until it is needed. */
  static open(manifest: Uint8Array | ArrayBuffer, source: TileSource, options: LoadOptions = {}): Federation {
    checkMethods("source", source, ["read"]);
    checkOptions("options", options, ["memoryBudget"]);
    return Federation.fromManifest(readManifest(manifest), source, readBudget(options));
  }

  /** Opens what `save` gave. */
  static load(bytes: Uint8Array | ArrayBuffer, options?: LoadOptions): Federation {
    const file = readContainer(FEDERATION_FORMAT, bytes);
    const starts = file.section("starts", Uint32Array);
    const pieces = file.section("pieces", Uint8Array);
    const read = (tile: number): Uint8Array => pieces.subarray(starts[tile], starts[tile + 1]);
    return Federation.open(file.section("manifest", Uint8Array), { read }, options);
  }

  /** The part of the world that the tiles were laid over. */
  get bounds(): Bounds {
    return { ...this.#tiling.bounds };
  }

  get tileStep(): number {
    return this.#tiling.step;
  }

  get overlap(): number {
    return this.#tiling.overlap;
  }

  get tilesInX(): number {
    return this.#tiling.columns;
  }

  get tilesInY(): number {
    return this.#tiling.rows;
  }

  /** Tiles are numbered from 0, along x first. */
  get tileCount(): number {
    return this.#tiling.count;
  }

  get statistics(): TileStatistics {
    return this.store.statistics;
  }

  /** Makes the shape's coarse graph, which is then saved with the manifest. It never changes a result. */
  prepare(shape: Shape): void {
    this.store.prepare(checkShape(shape));
  }

  /** The tile that handles a world point, or null outside them all. A point on a seam goes to the higher tile. */
  tileForQuery(x: number, y: number): number | null {
    const tile = this.#tiling.tileAt(
      checkInteger("x", x, MIN_INT32, MAX_INT32),
      checkInteger("y", y, MIN_INT32, MAX_INT32),
    );
    return isWithin(this.#tiling.handled(tile), x, y) ? tile : null;
  }

  /** The tiles whose represented regions have a point in common with a rectangle of the world, ascending. */
  getTilesOverlapped(bounds: Bounds): number[] {
    return this.#tiling.tilesNear(readBounds("bounds", bounds), this.overlap);
  }

  /** The world point that is (0, 0) in the tile's local coordinates. */
  getTileCentre(tile: number): { x: number; y: number } {
    return { x: this.#tiling.originX(this.#tile(tile)), y: this.#tiling.originY(tile) };
  }

  getHandledRegionWorld(tile: number): Bounds {
    return this.#tiling.handled(this.#tile(tile));
  }

  getHandledRegionLocal(tile: number): Bounds {
    return this.#tiling.toLocal(tile, this.getHandledRegionWorld(tile));
  }

  getRepresentedRegionWorld(tile: number): Bounds {
    return this.#tiling.represented(this.#tile(tile));
  }

  getRepresentedRegionLocal(tile: number): Bounds {
    return this.#tiling.toLocal(tile, this.getRepresentedRegionWorld(tile));
  }

  /** The represented region brought in by the shape, in local coordinates. Within it, the tile is as the world is. */
  getQueryBounds(tile: number, shape: Shape): Bounds {
    this.#tiling.checkShape(checkShape(shape).convex);
    return this.#tiling.toLocal(this.#tile(tile), this.#tiling.queryBounds(tile, shape.convex));
  }

  /** A new mesh of a tile, which is the caller's to keep or change. Null if the tile has no ground. */
  loadTileMesh(tile: number): Mesh | null {
    return this.store.hasGround(this.#tile(tile)) ? this.store.open(tile) : null;
  }

  /** A context on a tile's mesh whose query bounds keep the shape away from the cut edge. */
  newTileContext(tile: number, mesh: Mesh, shape: Shape): CollisionContext {
    const bounds = this.getQueryBounds(tile, shape);
    const context = checkResource("mesh", mesh, "Mesh").newContext();
    context.setQueryBounds(bounds);
    return context;
  }

  /** The same point and floor on another tile's mesh, or null if it is outside that tile's represented region. */
  translatePosition(fromTile: number, position: Position, toTile: number): Position | null {
    this.#tile(toTile);
    const core = this.store.core(this.#tile(fromTile));
    if (core === null) throw tileError(this.#tiling, fromTile, "off-ground", "has no ground");
    const place = translate(this.store, placeOf(fromTile, readPosition(core.ground, "position", position)), toTile);
    return place && { x: place.x, y: place.y, cell: place.cell };
  }

  /** Everything but the tiles' pieces. */
  saveManifest(): Uint8Array {
    return writeManifest(this.store.manifest);
  }

  /** The piece of a tile, or null if it has no ground. */
  saveTile(tile: number): Uint8Array | null {
    return this.store.hasGround(this.#tile(tile)) ? new Uint8Array(this.store.piece(tile)) : null;
  }

  /** The manifest and all pieces in one buffer, for a world that fits in memory. */
  save(): Uint8Array {
    const { sizes } = this.store.manifest;
    const total = sizes.reduce((sum, size) => sum + size, 0);
    const pieces = new Uint8Array(checkInteger("the size of all tiles", total, 0, MAX_CONTAINER_BYTES));
    const starts = new Uint32Array(this.tileCount + 1);
    for (let tile = 0; tile < this.tileCount; tile++) {
      if (sizes[tile] > 0) pieces.set(this.store.piece(tile), starts[tile]);
      starts[tile + 1] = starts[tile] + sizes[tile];
    }
    return writeContainer(FEDERATION_FORMAT, {}, { manifest: this.saveManifest(), starts, pieces });
  }

  get #tiling(): Tiling {
    return this.store.tiling;
  }

  #tile(tile: number): number {
    return checkInteger("tile", tile, 0, this.tileCount - 1);
  }
}

/** `Federation.build`, a tile at a time, for content that has to be awaited. */
export class FederationBuilder {
  readonly #assembly: Assembly;
  readonly #budget: number;

  constructor(options: BuildOptions) {
    checkFederationOptions(options, "bounds");
    this.#budget = readBudget(options);
    this.#assembly = new Assembly(new Tiling(options.bounds, options.tileStep, options.overlap, false), options);
  }

  get tileCount(): number {
    return this.#assembly.tiling.count;
  }

  /** The tile that `add` takes next, or null when all have been added. */
  get next(): TileRequest | null {
    const { tiling, nextTile: tile } = this.#assembly;
    if (tile === tiling.count) return null;
    return { tile, column: tiling.column(tile), row: tiling.row(tile), region: tiling.represented(tile) };
  }

  add(content: TileContent | null): void {
    const { tiling, nextTile: tile } = this.#assembly;
    checkInteger("the number of tiles added", tile + 1, 1, tiling.count);
    try {
      this.#assembly.add(content === null ? null : tileOf(contentFaces(content, tiling, tile)));
    } catch (error) {
      if (!(error instanceof NavError) || "tile" in error.attributes) throw error;
      throw tileError(tiling, tile, error.code, "cannot be built", error);
    }
  }

  finish(): Federation {
    checkInteger("the number of tiles added", this.#assembly.nextTile, this.tileCount, this.tileCount);
    return Federation.fromManifest(this.#assembly.finish([]), this.#assembly.storage, this.#budget);
  }
}
