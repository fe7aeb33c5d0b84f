// Gets the ground tiles of a level: from the cache if it can, and else by baking them, here or in threads.
import { availableParallelism } from "node:os";
import type { Triangles } from "../../formats/load-triangles.ts";
import type { Block } from "../../nav/build/bake/blocks.ts";
import type { BakeSettings } from "../../nav/build/bake/options.ts";
import type { TileCache } from "./tile-cache.ts";
import { jobFor, runJob, type TileJob } from "./tile-job.ts";
import { TileThread } from "./tile-thread.ts";

/** A thread takes about as long to start and warm up as this many tiles take to bake. */
const TILES_FOR_A_THREAD = 24;

export function usualWorkers(tileCount: number): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(tileCount / TILES_FOR_A_THREAD)));
}

export class TileBaker {
  baked = 0;
  reused = 0;
  readonly #level: Triangles;
  readonly #settings: BakeSettings;
  readonly #cache: TileCache | null;
  readonly #workers: number;
  /** By lane. A thread starts when its lane first has a tile to bake. */
  readonly #threads = new Map<number, TileThread>();

  constructor(level: Triangles, settings: BakeSettings, cache: TileCache | null, workers: number) {
    this.#level = level;
    this.#settings = settings;
    this.#cache = cache;
    this.#workers = workers;
  }

  /** Calls `onTile` for each block, in no fixed order. After a fault, the lanes finish the tile in hand and stop. */
  async bake(blocks: readonly Block[], onTile: (block: Block, tile: Uint8Array) => void): Promise<void> {
    let next = 0;
    const runLane = async (lane: number): Promise<void> => {
      try {
        while (next < blocks.length) {
          const block = blocks[next++];
          onTile(block, await this.#obtain(jobFor(block, this.#level, this.#settings), lane));
        }
      } finally {
        next = blocks.length;
      }
    };
    const lanes = await Promise.allSettled(Array.from({ length: this.#workers }, (_, lane) => runLane(lane)));
    for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#threads.values()].map((thread) => thread.stop()));
  }

  async #obtain(job: TileJob, lane: number): Promise<Uint8Array> {
    const name = this.#cache?.nameOf(job) ?? "";
    const kept = await this.#cache?.read(name);
    if (kept) {
      this.reused++;
      return kept;
    }
    const tile = this.#workers === 1 ? runJob(job) : await this.#threadOf(lane).run(job);
    this.baked++;
    await this.#cache?.write(name, tile);
    return tile;
  }

  #threadOf(lane: number): TileThread {
    const thread = this.#threads.get(lane) ?? new TileThread();
    this.#threads.set(lane, thread);
    return thread;
  }
}
