import { checkOptions, wrongType } from "../math/check.ts";
import { checkShape, Shape } from "../mesh/shape.ts";
import { INDEX_CHOICES, type IndexChoice } from "../search/prepared-shape.ts";
import type { PlacedLink } from "./atlas.ts";
import { GraphBuilder } from "./graph-builder.ts";
import type { Manifest } from "./manifest.ts";
import { statedChecksum, type TileContents, writePiece } from "./tile-piece.ts";
import type { TileSource } from "./tile-store.ts";
import type { Tiling } from "./tiling.ts";

export interface TileStorage extends TileSource {
  /** Called once for each tile that has ground, in order. */
  write(tile: number, piece: Uint8Array): void;
}

export interface LoadOptions {
  /** Bytes of loaded tiles beyond which those that are not in use are evicted. Default 64 MiB. */
  readonly memoryBudget?: number;
}

export interface FederationOptions extends LoadOptions {
  /** The side of a handled region. */
  readonly tileStep: number;
  /** How far a represented region reaches beyond its handled one, on each side. */
  readonly overlap: number;
  /** The shapes whose coarse graphs are made along with the tiles. Any other's is made on first use. */
  readonly shapes?: readonly Shape[];
  /** Takes each piece as soon as it is made, and gives it back on demand. By default pieces are kept in memory. */
  readonly storage?: TileStorage;
  /** What is built for the searches in a tile each time it is loaded. Default "light", and "none" above 1,024 tiles. */
  readonly index?: IndexChoice;
}

/** In a larger world a tile is mostly loaded for a few searches, which do not repay an index. */
const MAX_INDEXED_TILES = 1024;

export function checkFederationOptions(options: FederationOptions, ...more: string[]): void {
  checkOptions("options", options, [...more, "tileStep", "overlap", "shapes", "storage", "index", "memoryBudget"]);
}

export function checkMethods(name: string, object: unknown, needed: readonly string[]): void {
  const methods = (object ?? {}) as Record<string, unknown>;
  for (const method of methods.prefetch === undefined ? needed : [...needed, "prefetch"]) {
    if (typeof methods[method] !== "function") throw wrongType(`${name}.${method}`, methods[method], "a function");
  }
}

function memoryStorage(): TileStorage {
  const pieces = new Map<number, Uint8Array>();
  return { read: (tile) => pieces.get(tile), write: (tile, piece) => void pieces.set(tile, piece) };
}

/** Takes the tiles of a federation in order, stores their pieces, and makes the manifest. */
export class Assembly {
  readonly tiling: Tiling;
  readonly storage: TileStorage;
  nextTile = 0;
  readonly #index: IndexChoice;
  readonly #sizes: Int32Array;
  readonly #checksums: Int32Array;
  readonly #graphs: { shape: Shape; builder: GraphBuilder }[];

  constructor(tiling: Tiling, options: FederationOptions) {
    const {
      shapes = [],
      storage = memoryStorage(),
      index = tiling.count > MAX_INDEXED_TILES ? "none" : "light",
    } = options;
    if (!Array.isArray(shapes)) throw wrongType("shapes", shapes, "an array of shapes");
    if (!INDEX_CHOICES.includes(index)) throw wrongType("index", index, INDEX_CHOICES.join(" or "));
    checkMethods("storage", storage, ["read", "write"]);
    const distinct = new Map(shapes.map((shape) => [checkShape(shape).key, Shape.polygon(shape.points)]));
    this.tiling = tiling;
    this.storage = storage;
    this.#index = index;
    this.#sizes = new Int32Array(tiling.count);
    this.#checksums = new Int32Array(tiling.count);
    this.#graphs = [...distinct.values()].map((shape) => ({ shape, builder: new GraphBuilder(tiling, shape) }));
  }

  /** If it throws, the same tile can be given again. */
  add(contents: TileContents | null): void {
    const tile = this.nextTile;
    const piece = contents && writePiece(contents, this.#index);
    const commits = this.#graphs.map(({ builder }) => builder.stage(contents));
    if (piece !== null) {
      this.#sizes[tile] = piece.length;
      this.#checksums[tile] = statedChecksum(piece);
      this.storage.write(tile, piece);
    } else {
      this.#sizes[tile] = this.#checksums[tile] = 0;
    }
    for (const commit of commits) commit();
    this.nextTile++;
  }

  finish(links: readonly PlacedLink[]): Manifest {
    const graphs = this.#graphs.map(({ shape, builder }) => ({ shape, graph: builder.finish() }));
    return { tiling: this.tiling, sizes: this.#sizes, checksums: this.#checksums, links, graphs };
  }
}
