// Baked ground tiles on disk, each named by a hash of all that it was made from. A name can therefore never be stale,
// and a bake that was interrupted carries on where it stopped.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readGroundTile } from "../../nav/build/bake/tile-file.ts";
import type { TileJob } from "./tile-job.ts";

const TILE_NAME = /^[0-9a-f]{40}\.navtile$/;

export class TileCache {
  readonly #folder: string;
  readonly #release: string;
  readonly #warn: (message: string) => void;
  readonly #used = new Set<string>();
  #hasFailed = false;

  /** Another release may bake otherwise, so it shares no tile with this one. */
  constructor(folder: string, release: string, warn: (message: string) => void) {
    this.#folder = folder;
    this.#release = release;
    this.#warn = warn;
  }

  nameOf({ bounds, settings, vertices, surfaces }: TileJob): string {
    const hash = createHash("sha256").update(JSON.stringify([this.#release, bounds, settings]));
    const name = `${hash.update(vertices).update(surfaces).digest("hex").slice(0, 40)}.navtile`;
    this.#used.add(name);
    return name;
  }

  /** Null if the tile is absent or damaged: either way it is baked again. */
  async read(name: string): Promise<Uint8Array | null> {
    try {
      const bytes = await readFile(join(this.#folder, name));
      readGroundTile(bytes);
      return bytes;
    } catch {
      return null;
    }
  }

  write(name: string, tile: Uint8Array): Promise<void> {
    return this.#attempt(async () => {
      await mkdir(this.#folder, { recursive: true });
      await writeFile(join(this.#folder, name), tile);
    });
  }

  /** Deletes the tiles that this bake had no use for, and no other file. */
  prune(): Promise<void> {
    return this.#attempt(async () => {
      for (const name of await readdir(this.#folder)) {
        if (TILE_NAME.test(name) && !this.#used.has(name)) await rm(join(this.#folder, name), { force: true });
      }
    });
  }

  /** The bake does not need its cache, so a fault here is only a warning. */
  async #attempt(change: () => Promise<void>): Promise<void> {
    if (this.#hasFailed) return;
    await change().catch((error: NodeJS.ErrnoException) => {
      if (!this.#hasFailed)
        this.#warn(`tiles cannot be kept in ${this.#folder} (${error.code}); choose another --cache`);
      this.#hasFailed = true;
    });
  }
}
