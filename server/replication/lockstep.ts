import type { Simulation } from "../../nav/sim/simulation.ts";
import { type FrameNotice, NOTICE } from "../../protocol/messages.ts";
import type { Hello } from "../../protocol/requests.ts";
import type { Member } from "../member.ts";
import type { Step } from "../world.ts";
import type { Replicator } from "./replicator.ts";

/** A snapshot costs the tick a few milliseconds, so the room makes at most this many a second, and a client gets one. */
const SNAPSHOTS_PER_SECOND = 4;

/** Sends each tick's commands, a hash once a second, and a snapshot to whoever asks. */
export class LockstepReplicator implements Replicator {
  readonly #simulation: Simulation;
  readonly #tickRate: number;
  readonly #waiting = new Set<Member>();
  /** The greeting under which a member got its snapshot. A reconnection brings another, and so ends being in step. */
  readonly #synced = new WeakMap<Member, Hello | undefined>();
  readonly #servedAt = new WeakMap<Member, number>();
  #snapshotAt = -Infinity;

  constructor(simulation: Simulation, tickRate: number) {
    this.#simulation = simulation;
    this.#tickRate = tickRate;
  }

  requestSnapshot(member: Member): void {
    this.#synced.delete(member);
    this.#waiting.add(member);
  }

  update({ commands }: Step, members: readonly Member[], sendPatch: () => void): void {
    const receivers = members.filter((member) => this.isInStep(member));
    if (receivers.length > 0) {
      const frame = this.#frameOf(commands);
      for (const { client } of receivers) client.send(NOTICE.frame, frame);
    }
    this.#sendSnapshots();
    sendPatch();
  }

  #frameOf(commands: Step["commands"]): FrameNotice {
    const { tick } = this.#simulation;
    if (tick % this.#tickRate === 0) return [tick, commands, this.#simulation.hash()];
    return commands.length > 0 ? [tick, commands] : [tick];
  }

  #sendSnapshots(): void {
    const { tick } = this.#simulation;
    if (tick - this.#snapshotAt < this.#tickRate / SNAPSHOTS_PER_SECOND) return;
    let snapshot: Uint8Array | undefined;
    for (const member of this.#waiting) {
      if (!member.isListening || tick - (this.#servedAt.get(member) ?? -Infinity) < this.#tickRate) continue;
      snapshot ??= this.#simulation.snapshot();
      member.client.sendBytes(NOTICE.snapshot, snapshot);
      this.#snapshotAt = tick;
      this.#servedAt.set(member, tick);
      this.#synced.set(member, member.hello);
      this.#waiting.delete(member);
    }
  }

  isInStep(member: Member): boolean {
    return member.isListening && this.#synced.get(member) === member.hello;
  }

  sees(): boolean {
    return true;
  }

  remove(member: Member): void {
    this.#waiting.delete(member);
  }
}
