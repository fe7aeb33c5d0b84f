import type { Member } from "../member.ts";
import type { Step } from "../world.ts";

/** One way to keep clients' copies of the world up to date. */
export interface Replicator {
  /** Takes in a step and sends each member what it is due. It calls `sendPatch`, for the room's state, once. */
  update(step: Step, members: readonly Member[], sendPatch: () => void): void;
  /** The member has reconnected, and Colyseus is about to send it the whole state. */
  prepareFullState?(member: Member): void;
  /** Whether the member has a copy of the world to apply updates to. */
  isInStep(member: Member): boolean;
  sees(member: Member, id: number): boolean;
  remove(member: Member): void;
}
