// Our simulation behind the same calls as `DetourCrowd`, in cells.
import type { Command, Mesh, Simulation } from "../../nav/index.ts";
import type { Query, Spot } from "./grids.ts";
import { CELL, type Navstep, shapeOf } from "./subject.ts";

export const TICKS_PER_SECOND = 20;
/** In cells a tick, and in cells. */
export const SPEED = 0.15;
export const RADIUS = 0.3;

const unitsOf = ({ x, y }: Spot) => ({ x: x * CELL, y: y * CELL });

export class NavstepCrowd {
  readonly #simulation: Simulation;
  #commands: Command[];

  constructor(navstep: Navstep, mesh: Mesh, journeys: readonly Query[], avoid: boolean) {
    this.#simulation = new navstep.Simulation(mesh, { shapes: { walker: shapeOf(navstep, "realistic") } });
    const speed = SPEED * CELL * navstep.SUBUNITS;
    this.#commands = journeys.map(({ from }, id) => ({
      type: "spawn",
      id,
      shape: "walker",
      ...unitsOf(from),
      speed,
      avoid,
    }));
  }

  move(id: number, goal: Spot): void {
    this.#commands.push({ type: "move", id, ...unitsOf(goal) });
  }

  step(): void {
    for (const event of this.#simulation.step(this.#commands)) {
      if (event.type === "rejected") throw new Error(event.reason);
    }
    if (this.#commands.length > 0) this.#commands = [];
  }

  position(id: number): Spot {
    const { x = Number.NaN, y = Number.NaN } = this.#simulation.agent(id) ?? {};
    return { x: x / CELL, y: y / CELL, z: 0 };
  }

  get isPlanning(): boolean {
    return this.#commands.length > 0 || this.#simulation.queueLength > 0;
  }
}

/** Steps until every order has its path, so that the ticks that follow are for walking. */
export function finishPlanning(crowd: NavstepCrowd): void {
  for (let tick = 0; tick < 500 && crowd.isPlanning; tick++) crowd.step();
}
