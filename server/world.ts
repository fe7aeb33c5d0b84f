import { wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_UINT32 } from "../nav/math/units.ts";
import type { Command, SimEvent } from "../nav/sim/commands.ts";
import type { Simulation } from "../nav/sim/simulation.ts";
import type { RoomLimits } from "./limits.ts";
import type { Owners } from "./owners.ts";

/** Ids that the room chooses start here, out of the way of those that a game chooses. */
const FIRST_CHOSEN_ID = 1_000_000;

/** Told, after the step, why the simulation rejected a command, or nothing if it took it. */
export type Answer = (refusal?: NavError) => void;

export interface Step {
  /** The commands that the simulation took. A rejected one changes nothing, so these alone repeat the step. */
  readonly commands: readonly Command[];
  readonly events: readonly SimEvent[];
}

/** A copy that the caller cannot change before the step, and that travels to lockstep clients as it is. */
function plainCopy(command: Command): Command {
  if (typeof command !== "object" || command === null) throw wrongType("a command", command, "an object");
  const copy: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(command)) {
    const isList = Array.isArray(value) || ArrayBuffer.isView(value);
    if (isList) copy[name] = Array.from(value as ArrayLike<number>);
    else if (typeof value === "object" && value !== null) copy[name] = { ...value };
    else if (value !== undefined) copy[name] = value;
  }
  return copy as unknown as Command;
}

/** A simulation, the commands that wait for its next step, and its agents' owners. It knows no clients. */
export class World {
  readonly simulation: Simulation;
  readonly owners: Owners;
  nextId: number;
  readonly #limits: RoomLimits;
  #queue: Command[] = [];
  #answers = new Map<number, Answer>();
  readonly #spawning = new Set<number>();
  readonly #placing = new Set<number>();
  readonly #obstacles: Set<number>;

  constructor(simulation: Simulation, owners: Owners, limits: RoomLimits, nextId: number = FIRST_CHOSEN_ID) {
    this.simulation = simulation;
    this.owners = owners;
    this.nextId = nextId;
    this.#limits = limits;
    this.#obstacles = new Set(simulation.obstacles().map(({ id }) => id));
  }

  /** The commands for the next step. Until that step, the list only grows. */
  get queued(): readonly Command[] {
    return this.#queue;
  }

  get obstacleCount(): number {
    return this.#obstacles.size;
  }

  /** Whether the agent exists or is about to. */
  hasAgent(id: number): boolean {
    return this.#spawning.has(id) || this.simulation.agent(id) !== undefined;
  }

  /** An id that no agent and no obstacle has. */
  chooseId(): number {
    for (;;) {
      const id = this.nextId;
      this.nextId = id === MAX_UINT32 ? FIRST_CHOSEN_ID : id + 1;
      if (!this.hasAgent(id) && !this.#obstacles.has(id) && !this.#placing.has(id)) return id;
    }
  }

  enqueue(given: Command, answer?: Answer): void {
    const command = plainCopy(given);
    if (command.type === "spawn") {
      this.#checkRoom("agents", "maxAgents", this.simulation.agentCount + this.#spawning.size);
      this.#spawning.add(command.id);
    } else if (command.type === "placeObstacle") {
      this.#checkRoom("obstacles", "maxObstacles", this.#obstacles.size + this.#placing.size);
      this.#placing.add(command.id);
    }
    if (answer) this.#answers.set(this.#queue.length, answer);
    this.#queue.push(command);
  }

  #checkRoom(things: string, name: keyof RoomLimits, count: number): void {
    const limit = this.#limits[name];
    if (count < limit) return;
    const message = `the room has ${limit} ${things} already, the most that limits.${name} allows`;
    throw new NavError(`too-many-${things}`, message, { limit });
  }

  step(): Step {
    const queue = this.#queue;
    const answers = this.#answers;
    this.#queue = [];
    this.#answers = new Map();
    const rejected = new Set<number>();
    const events = this.simulation.step(queue).filter((event) => {
      if (event.type !== "rejected") return true;
      rejected.add(event.index);
      answers.get(event.index)?.(new NavError(event.code, event.reason));
      return !answers.delete(event.index);
    });
    for (const answer of answers.values()) answer();
    const commands = rejected.size === 0 ? queue : queue.filter((_, index) => !rejected.has(index));
    this.#keepBooks(commands);
    return { commands, events };
  }

  #keepBooks(commands: readonly Command[]): void {
    const doubtful = [...this.#spawning];
    this.#spawning.clear();
    this.#placing.clear();
    for (const command of commands) {
      if (command.type === "despawn") doubtful.push(command.id);
      else if (command.type === "placeObstacle") this.#obstacles.add(command.id);
      else if (command.type === "removeObstacle") this.#obstacles.delete(command.id);
    }
    for (const id of doubtful) if (!this.hasAgent(id)) this.owners.release(id);
  }
}
