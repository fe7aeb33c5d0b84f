import { randomInt } from "node:crypto";
import type { WorldPosition } from "../nav/federation/world-queries.ts";
import { boundsOf } from "../nav/math/polygon.ts";
import { Random } from "../nav/math/random.ts";
import { type Bounds, MAX_UINT32 } from "../nav/math/units.ts";
import type { Command } from "../nav/sim/commands.ts";
import type { Simulation } from "../nav/sim/simulation.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import { mainlandOf } from "./mainland.ts";
import { radiusOf } from "./map-facts.ts";
import { shapeNamed } from "./stage.ts";

/** After this many spots that are all taken, an agent is put on the last: it can walk out of whatever is there. */
const TRIES = 64;

/** What stands on the ground in one tick, roughly: floors are not told apart, and outlines count as their boxes. */
class Occupancy {
  readonly tick: number;
  readonly #cellSize: number;
  readonly #cells = new Set<string>();
  readonly #obstacles: Bounds[];
  #commandsSeen = 0;

  constructor(simulation: Simulation) {
    this.tick = simulation.tick;
    this.#cellSize = 2 * Math.max(...Object.values(simulation.shapes).map(radiusOf));
    this.#obstacles = simulation.obstacles().map(({ points }) => boundsOf(points));
    for (const id of simulation.agentIds()) {
      const agent = simulation.agent(id);
      if (agent) this.#cells.add(this.#key(agent.x, agent.y));
    }
  }

  #key(x: number, y: number): string {
    return `${Math.floor(x / this.#cellSize)} ${Math.floor(y / this.#cellSize)}`;
  }

  /** Adds what is about to be there. The commands have not been checked yet. */
  takeIn(queued: readonly Command[]): void {
    for (const command of queued.slice(this.#commandsSeen)) {
      if (command.type === "spawn") this.#cells.add(this.#key(command.x, command.y));
      if (command.type === "placeObstacle" && Array.isArray(command.points))
        this.#obstacles.push(boundsOf(command.points));
    }
    this.#commandsSeen = queued.length;
  }

  isFree({ x, y }: WorldPosition, radius: number): boolean {
    const steps = [-this.#cellSize, 0, this.#cellSize];
    if (steps.some((dx) => steps.some((dy) => this.#cells.has(this.#key(x + dx, y + dy))))) return false;
    const clears = (box: Bounds) => Math.max(box.minX - x, x - box.maxX, box.minY - y, y - box.maxY) >= radius;
    return this.#obstacles.every(clears);
  }
}

/** Chooses where agents appear. The choice goes into the spawn command, so it need not be reproducible. */
export class Spawner {
  readonly #map: NavMap;
  readonly #simulation: Simulation;
  readonly #random = new Random(randomInt(MAX_UINT32));
  #occupancy: Occupancy | undefined;

  constructor(map: NavMap, simulation: Simulation) {
    this.#map = map;
    this.#simulation = simulation;
  }

  /** A spot clear of the walls. */
  any(shapeName: string): WorldPosition {
    return mainlandOf(this.#map, shapeNamed(this.#simulation.shapes, shapeName))(this.#random);
  }

  /** A spot that is also clear of agents and obstacles, those of the queued commands too. */
  take(shapeName: string, queued: readonly Command[]): WorldPosition {
    const radius = radiusOf(shapeNamed(this.#simulation.shapes, shapeName));
    if (this.#occupancy?.tick !== this.#simulation.tick) this.#occupancy = new Occupancy(this.#simulation);
    this.#occupancy.takeIn(queued);
    let spot = this.any(shapeName);
    for (let tries = 1; tries < TRIES && !this.#occupancy.isFree(spot, radius); tries++) spot = this.any(shapeName);
    return spot;
  }
}
