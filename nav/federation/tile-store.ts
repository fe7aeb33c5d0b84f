import { unmetered } from "../collision/work.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { cellContains } from "../ground/locate.ts";
import { damaged } from "../math/container.ts";
import { Mesh } from "../mesh/mesh.ts";
import type { MeshCore, TerrainCallback } from "../mesh/mesh-core.ts";
import { Shape } from "../mesh/shape.ts";
import type { Atlas, Place, PlacedLink } from "./atlas.ts";
import type { CoarseGraph } from "./coarse-graph.ts";
import { GraphBuilder } from "./graph-builder.ts";
import { type Manifest, manifestId, type StoredGraph } from "./manifest.ts";
import { isTileFault, tileError } from "./tile-fault.ts";
import { statedChecksum } from "./tile-piece.ts";
import type { Tiling } from "./tiling.ts";

/** Where the pieces of a federation are kept. */
export interface TileSource {
  /** The piece of a tile that has ground. If it is missing, return nothing or throw; it is asked for again later. */
  read(tile: number): Uint8Array | null | undefined;
  /** Told of a tile that is not loaded, some tiles before an agent needs it, and perhaps several times. */
  prefetch?(tile: number): void;
}

export interface TileStatistics {
  /** Tiles in memory now, and how many of those are in use and so cannot be evicted. */
  readonly loaded: number;
  readonly held: number;
  /** An estimate of what the loaded tiles take. This is what `memoryBudget` limits. */
  readonly bytes: number;
  /** What the coarse graphs take. They are never evicted. */
  readonly graphBytes: number;
  readonly loads: number;
  readonly evictions: number;
}

interface LoadedTile {
  readonly core: MeshCore;
  bytes: number;
  holds: number;
}

/** The objects and lazy indexes of a loaded tile, as a fixed part and a multiple of its piece. */
const TILE_OVERHEAD = 24_576;
const PIECE_FACTOR = 2;

/** Loads tiles on demand, and evicts the least recently used of those that nothing holds. */
export class TileStore implements Atlas {
  readonly tiling: Tiling;
  readonly id: string;
  readonly links: readonly PlacedLink[];
  /** By section, in world coordinates. */
  readonly terrain = new Map<number, TerrainCallback>();
  readonly #manifest: Manifest;
  readonly #source: TileSource;
  readonly #budget: number;
  readonly #shapes = new Map<string, Shape>();
  readonly #graphs = new Map<string, StoredGraph>();
  readonly #linkEnds = new Map<number, Place[]>();
  readonly #loaded = new Map<number, LoadedTile>();
  /** The loaded tiles that nothing holds, least recently used first. */
  readonly #idle = new Map<number, LoadedTile>();
  #bytes = 0;
  #loads = 0;

  constructor(manifest: Manifest, source: TileSource, budget: number) {
    this.tiling = manifest.tiling;
    this.id = manifestId(manifest);
    this.links = manifest.links;
    this.#manifest = manifest;
    this.#source = source;
    this.#budget = budget;
    for (const stored of manifest.graphs) this.#graphs.set(stored.shape.key, stored);
    for (const end of manifest.links.flatMap(({ entry, exit }) => [entry, exit])) {
      if (!this.#linkEnds.get(end.tile)?.push(end)) this.#linkEnds.set(end.tile, [end]);
    }
  }

  /** With every graph that has been made from sound tiles. */
  get manifest(): Manifest {
    return { ...this.#manifest, graphs: [...this.#graphs.values()].filter(({ graph }) => graph.faults.size === 0) };
  }

  get statistics(): TileStatistics {
    for (const [tile, loaded] of this.#loaded) this.#weigh(tile, loaded);
    this.#evict();
    const loaded = this.#loaded.size;
    const graphBytes = [...this.#graphs.values()].reduce((sum, { graph }) => sum + graph.byteSize, 0);
    const loads = this.#loads;
    return { loaded, held: loaded - this.#idle.size, bytes: this.#bytes, graphBytes, loads, evictions: loads - loaded };
  }

  hasGround(tile: number): boolean {
    return this.#manifest.sizes[tile] > 0;
  }

  /** The tile must have ground. Only its length and stated checksum are verified. */
  piece(tile: number): Uint8Array {
    let bytes: unknown;
    try {
      bytes = this.#source.read(tile);
    } catch (error) {
      throw tileError(this.tiling, tile, "missing-tile", "cannot be read", error);
    }
    if (bytes === null || bytes === undefined) throw tileError(this.tiling, tile, "missing-tile", "is missing");
    const piece = bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes;
    if (!(piece instanceof Uint8Array)) {
      throw tileError(this.tiling, tile, "missing-tile", "cannot be read: its source must return bytes, and at once");
    }
    const size = this.#manifest.sizes[tile];
    if (piece.length === size && statedChecksum(piece) === this.#manifest.checksums[tile]) return piece;
    const reason =
      piece.length === size
        ? "it is not the piece that the manifest names"
        : `it has ${piece.length} bytes, not ${size}`;
    throw tileError(this.tiling, tile, "damaged-tile", `is damaged: ${reason}`);
  }

  /** A new mesh of a tile that has ground. */
  open(tile: number): Mesh {
    const piece = this.piece(tile);
    try {
      const mesh = Mesh.load(piece);
      this.#checkPositions(tile, mesh.core.ground);
      for (const [section, heightAt] of this.terrain) {
        mesh.core.terrain.set(section, (x, y) =>
          heightAt(x + this.tiling.originX(tile), y + this.tiling.originY(tile)),
        );
      }
      return mesh;
    } catch (error) {
      throw tileError(this.tiling, tile, "damaged-tile", "cannot be loaded", error);
    }
  }

  core(tile: number): MeshCore | null {
    if (!this.hasGround(tile)) return null;
    let loaded = this.#loaded.get(tile);
    if (loaded === undefined) {
      loaded = { core: unmetered(() => this.open(tile).core), bytes: 0, holds: 0 };
      this.#loads++;
      this.#loaded.set(tile, loaded);
      this.#weigh(tile, loaded);
      this.#evict();
    }
    this.#idle.delete(tile);
    if (loaded.holds === 0) this.#idle.set(tile, loaded);
    return loaded.core;
  }

  hold(tile: number): void {
    (this.#loaded.get(tile) as LoadedTile).holds++;
    this.#idle.delete(tile);
  }

  letGo(tile: number): void {
    const loaded = this.#loaded.get(tile) as LoadedTile;
    if (--loaded.holds === 0) this.#idle.set(tile, loaded);
    this.#weigh(tile, loaded);
    this.#evict();
  }

  expect(tile: number): void {
    try {
      if (!this.#loaded.has(tile) && this.hasGround(tile)) this.#source.prefetch?.(tile);
    } catch {
      // Only a hint has failed, and that must not stop a tick. Reading the tile will report what is wrong.
    }
  }

  intern(shape: Shape): Shape {
    const own = this.#shapes.get(shape.key) ?? Shape.polygon(shape.convex.points);
    this.#shapes.set(shape.key, own);
    return own;
  }

  /** Reads every tile once if the graph is not stored. A tile that cannot be loaded leaves a hole in it. */
  graph(shape: Shape): CoarseGraph {
    const stored = this.#graphs.get(shape.key) ?? unmetered(() => this.#buildGraph(this.intern(shape)));
    this.#graphs.set(shape.key, stored);
    return stored.graph;
  }

  /** As `graph`, but throws where that would leave a hole, and tries again if one was left. */
  prepare(shape: Shape): void {
    if (this.#graphs.get(shape.key)?.graph.faults.size !== 0) this.#graphs.delete(shape.key);
    for (const fault of this.graph(shape).faults.values()) throw fault;
  }

  #buildGraph(shape: Shape): StoredGraph {
    const builder = new GraphBuilder(this.tiling, shape);
    for (let tile = 0; tile < this.tiling.count; tile++) builder.stage(this.#coreOrFault(tile))();
    return { shape, graph: builder.finish() };
  }

  #coreOrFault(tile: number): MeshCore | null | Error {
    try {
      return this.hasGround(tile) ? this.open(tile).core : null;
    } catch (error) {
      if (isTileFault(error)) return error;
      throw error;
    }
  }

  /** What the manifest says of this tile must fit it, or a search could run off its arrays. */
  #checkPositions(tile: number, ground: Ground): void {
    const gates = [...this.#graphs.values()].flatMap(({ graph }) =>
      graph.gatesOf(tile).map((gate) => graph.positionOf(gate, tile)),
    );
    const isOnGround = ({ x, y, cell }: Position): boolean =>
      cell >= 0 && cell < ground.cellCount && cellContains(ground, cell, x, y);
    if (![...gates, ...(this.#linkEnds.get(tile) ?? [])].every(isOnGround)) {
      throw damaged("tile manifest", "it has a gate or a link that is not on this tile's ground");
    }
  }

  /** Preparation is lazy, so a tile grows while it is used. */
  #weigh(tile: number, loaded: LoadedTile): void {
    let bytes = TILE_OVERHEAD + PIECE_FACTOR * this.#manifest.sizes[tile];
    for (const shape of this.#shapes.values()) bytes += loaded.core.preparations.peek(shape)?.byteSize ?? 0;
    this.#bytes += bytes - loaded.bytes;
    loaded.bytes = bytes;
  }

  #evict(): void {
    for (const [tile, { bytes }] of this.#idle) {
      if (this.#bytes <= this.#budget) return;
      this.#bytes -= bytes;
      this.#idle.delete(tile);
      this.#loaded.delete(tile);
    }
  }
}
