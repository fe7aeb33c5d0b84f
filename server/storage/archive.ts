import type { Room } from "@colyseus/core";
import { NavError } from "../../nav/math/nav-error.ts";
import { Simulation } from "../../nav/sim/simulation.ts";
import type { NavMap } from "../../protocol/map-bytes.ts";
import { metrics } from "../metrics.ts";
import type { SnapshotOptions } from "../options.ts";
import type { World } from "../world.ts";
import { readSavedRoom, type SavedRoom, writeSavedRoom } from "./saved-room.ts";
import { claimSlot, type Slot } from "./slots.ts";
import type { SnapshotStore } from "./stores.ts";

const DEFAULT_SECONDS = 10;

export interface Resumed {
  readonly tick: number;
  /** The simulation's hash as restored, which is the one that it had when it was saved. */
  readonly hash: string;
  /** What `onSave` returned, after a trip through JSON. */
  readonly data: unknown;
}

export type RestoredRoom = SavedRoom & { readonly simulation: Simulation };

/** A snapshot that cannot be used is an error, since a room that started afresh would overwrite it. */
export async function loadRoom(store: SnapshotStore, key: string, map: NavMap): Promise<RestoredRoom | undefined> {
  try {
    const bytes = await store.load(key);
    if (!bytes) return undefined;
    const saved = readSavedRoom(bytes);
    const simulation = Simulation.restore(map, saved.snapshot);
    if (simulation.hash() === saved.hash) return { ...saved, simulation };
    throw new Error(`its hash is ${simulation.hash()}, and was ${saved.hash} when it was saved`);
  } catch (cause) {
    const message = `the saved room "${key}" cannot be resumed (remove it to start afresh): ${(cause as Error).message}`;
    throw new NavError("cannot-resume", message, { key }, { cause });
  }
}

/** One room's place in a store. */
export class Archive {
  resumed: Resumed | undefined;
  readonly #room: Room;
  readonly #options: SnapshotOptions;
  #key = "";
  #slot: Slot | undefined;
  #lastSave: Promise<unknown> = Promise.resolve();
  #savesUnderWay = 0;

  constructor(room: Room, options: SnapshotOptions) {
    this.#room = room;
    this.#options = options;
  }

  /** `onTaken` is called if another process takes the room over. */
  async open(map: NavMap, onTaken: () => void): Promise<RestoredRoom | undefined> {
    const { key, store } = this.#options;
    if (!key) {
      this.#slot = await claimSlot(this.#room.roomName, onTaken);
      this.#room.roomId = this.#slot.id;
    }
    this.#key = key ? key(this.#room) : this.#room.roomId;
    const saved = await loadRoom(store, this.#key, map);
    if (saved)
      this.resumed = { tick: saved.simulation.tick, hash: saved.hash, data: saved.data && JSON.parse(saved.data) };
    return saved;
  }

  /** A store that is slower than the interval gets fewer saves, and no queue. */
  isDue(age: number, tickRate: number): boolean {
    return age % ((this.#options.everySeconds ?? DEFAULT_SECONDS) * tickRate) === 0 && this.#savesUnderWay === 0;
  }

  async save({ simulation, owners, nextId }: World, data: unknown): Promise<void> {
    const present = (ids: number[]) => ids.filter((id) => simulation.agent(id) !== undefined);
    const bytes = writeSavedRoom({
      snapshot: simulation.snapshot(),
      hash: simulation.hash(),
      nextId,
      owners: owners.entries().map(([owner, ids]) => [owner, present(ids)]),
      data: JSON.stringify(data),
    });
    const saving = this.#lastSave.then(() => this.#options.store.save(this.#key, bytes));
    this.#lastSave = saving.catch(() => {});
    this.#savesUnderWay++;
    await saving.finally(() => this.#savesUnderWay--);
    metrics.snapshots.inc();
  }

  async close(handOver: boolean): Promise<void> {
    await this.#lastSave;
    await this.#slot?.release(handOver);
  }
}
