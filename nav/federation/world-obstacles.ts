import RBush from "rbush";
import { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Bounds } from "../math/units.ts";
import type { Place, TileReader } from "./atlas.ts";
import { type ObstacleSpec, WorldObstacle } from "./world-obstacle.ts";

/** The named sets that count for a walker, sorted; null for all. What is in no set always counts. */
export type SetChoice = readonly string[] | null;

export function isChosen(sets: SetChoice, set: string | undefined): boolean {
  return set === undefined || sets === null || sets.includes(set);
}

/** The obstacles of one world. They are filed by tile only while that tile is in use. */
export class WorldObstacles {
  readonly #tiles: TileReader;
  readonly #byId = new Map<number, WorldObstacle>();
  readonly #tree = new RBush<WorldObstacle>();
  readonly #indexes = new Map<number, Map<SetChoice, ObstacleIndex>>();

  constructor(tiles: TileReader) {
    this.#tiles = tiles;
  }

  get size(): number {
    return this.#byId.size;
  }

  has(id: number): boolean {
    return this.#byId.has(id);
  }

  get(id: number): WorldObstacle | undefined {
    return this.#byId.get(id);
  }

  /** By id. */
  all(): WorldObstacle[] {
    return [...this.#byId.values()].sort((a, b) => a.id - b.id);
  }

  /** Those whose boxes meet a rectangle of the world, in no fixed order. */
  within(bounds: Bounds): WorldObstacle[] {
    return this.#tree.search(bounds);
  }

  /** An obstacle that is not added to the world. */
  describe(spec: ObstacleSpec, root?: Place): WorldObstacle {
    return new WorldObstacle(this.#tiles, spec, root);
  }

  /** The id must be free. */
  add(spec: ObstacleSpec, root?: Place): WorldObstacle {
    const obstacle = this.describe(spec, root);
    this.#byId.set(obstacle.id, obstacle);
    this.#tree.insert(obstacle);
    for (const [tile, index] of this.#indexesFor(obstacle)) index.add(obstacle.inTile(tile));
    return obstacle;
  }

  remove(id: number): WorldObstacle | undefined {
    const obstacle = this.#byId.get(id);
    if (obstacle === undefined) return undefined;
    this.#byId.delete(id);
    this.#tree.remove(obstacle);
    for (const [tile, index] of this.#indexesFor(obstacle)) index.remove(obstacle.inTile(tile));
    return obstacle;
  }

  /** Those that reach a tile, in no fixed order. */
  reaching(tile: number, sets: SetChoice): WorldObstacle[] {
    if (this.size === 0) return [];
    const near = this.within(this.#tiles.tiling.represented(tile));
    return near.filter((obstacle) => isChosen(sets, obstacle.set) && obstacle.reaches(tile));
  }

  /** Kept up to date until `forget(tile)`. Choices are told apart by identity. */
  indexIn(tile: number, sets: SetChoice): ObstacleIndex {
    const indexes = this.#indexes.get(tile) ?? new Map<SetChoice, ObstacleIndex>();
    this.#indexes.set(tile, indexes);
    let index = indexes.get(sets);
    if (index === undefined) {
      index = new ObstacleIndex();
      for (const obstacle of this.reaching(tile, sets)) index.add(obstacle.inTile(tile));
      indexes.set(sets, index);
    }
    return index;
  }

  forget(tile: number): void {
    this.#indexes.delete(tile);
  }

  *#indexesFor(obstacle: WorldObstacle): Generator<[number, ObstacleIndex]> {
    for (const tile of obstacle.reachedTiles()) {
      for (const [sets, index] of this.#indexes.get(tile) ?? []) if (isChosen(sets, obstacle.set)) yield [tile, index];
    }
  }
}
