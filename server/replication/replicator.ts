import type { Member } from "../member.ts";
import type { Step } from "../world.ts";

/** One way to keep clients' copies of the world up to date. */
export interface Replicator {
  /** Takes in a step, and prepares or sends what each listening member is due. The room's patch follows it. */
  update(step: Step, members: readonly Member[]): void;
  /** Whether the member has a copy of the world to apply updates to. */
  isInStep(member: Member): boolean;
  sees(member: Member, id: number): boolean;
  remove(member: Member): void;
}
