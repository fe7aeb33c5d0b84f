import { mkdir, open, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { matchMaker } from "@colyseus/core";
import { wrongType } from "../../nav/math/check.ts";

/** Where rooms keep their snapshots. Saves to one key never overlap. */
export interface SnapshotStore {
  /** Resolves to nothing when the key has never been saved. */
  load(key: string): Promise<Uint8Array | undefined>;
  /** A save that fails part way must leave the bytes of the one before. */
  save(key: string, bytes: Uint8Array): Promise<void>;
}

/** One file a room, `KEY.room`, in a folder that is made when it is needed. */
export function fileStore(folder: string): SnapshotStore {
  if (typeof folder !== "string") throw wrongType("the folder", folder, "a path");
  const pathOf = (key: string) => join(folder, `${encodeURIComponent(key)}.room`);
  return {
    load: (key) =>
      readFile(pathOf(key)).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== "ENOENT") throw error;
        return undefined;
      }),
    async save(key, bytes) {
      await mkdir(folder, { recursive: true });
      const partial = `${pathOf(key)}.partial`;
      const file = await open(partial, "w");
      try {
        await file.writeFile(bytes);
        await file.sync();
      } finally {
        await file.close();
      }
      await rename(partial, pathOf(key));
    },
  };
}

/** The server's Colyseus presence: Redis if it has that, and otherwise the process's memory. */
export function presenceStore(prefix: string = "navstep:snapshot:"): SnapshotStore {
  return {
    async load(key) {
      const text = await matchMaker.presence.get(prefix + key);
      return typeof text === "string" ? Buffer.from(text, "base64") : undefined;
    },
    async save(key, bytes) {
      await matchMaker.presence.set(prefix + key, Buffer.from(bytes).toString("base64"));
    },
  };
}
