import type { MapSchema, StateView } from "@colyseus/schema";
import RBush from "rbush";
import { boundsOf } from "../../nav/math/polygon.ts";
import type { Bounds } from "../../nav/math/units.ts";
import type { Command } from "../../nav/sim/commands.ts";
import type { Simulation } from "../../nav/sim/simulation.ts";
import { NavObstacle } from "../../protocol/state.ts";
import { gapSquared, grown, KEEP_FACTOR } from "./interest.ts";

export interface MirroredObstacle extends Bounds {
  readonly fields: NavObstacle;
}

/** The obstacles in one client's view. */
export interface ObstacleSight {
  readonly view: StateView;
  readonly obstacles: Set<MirroredObstacle>;
}

/** Keeps the schema's obstacles equal to the simulation's, and chooses those that a client is sent. */
export class ObstacleMirror {
  readonly #simulation: Simulation;
  readonly #schema: MapSchema<NavObstacle>;
  readonly #radius: number;
  readonly #obstacles = new Map<number, MirroredObstacle>();
  readonly #tree = new RBush<MirroredObstacle>();

  constructor(simulation: Simulation, schema: MapSchema<NavObstacle>, radius: number) {
    this.#simulation = simulation;
    this.#schema = schema;
    this.#radius = radius;
    for (const { id } of simulation.obstacles()) this.#add(id);
  }

  /** An obstacle that was moved is replaced, and every view that had it gets the new one in the same patch. */
  update(commands: readonly Command[], sights: readonly ObstacleSight[]): void {
    const touched = new Set<number>();
    for (const command of commands) {
      if (command.type === "placeObstacle" || command.type === "removeObstacle") touched.add(command.id);
    }
    for (const id of touched) {
      const old = this.#remove(id);
      const fresh = this.#add(id);
      for (const sight of sights) if (old && sight.obstacles.delete(old) && fresh) show(sight, fresh);
    }
  }

  #remove(id: number): MirroredObstacle | undefined {
    const obstacle = this.#obstacles.get(id);
    if (!obstacle) return undefined;
    this.#obstacles.delete(id);
    this.#tree.remove(obstacle);
    this.#schema.delete(String(id));
    return obstacle;
  }

  #add(id: number): MirroredObstacle | undefined {
    const placed = this.#simulation.obstacle(id);
    if (!placed) return undefined;
    const fields = new NavObstacle({ points: placed.points, z: placed.z, set: placed.set });
    const obstacle = { ...boundsOf(placed.points), fields };
    this.#obstacles.set(id, obstacle);
    this.#tree.insert(obstacle);
    this.#schema.set(String(id), fields);
    return obstacle;
  }

  /** Brings a sight up to date. Returns the work that it took. */
  look(sight: ObstacleSight, anchors: readonly Bounds[]): number {
    const near = new Set<MirroredObstacle>();
    for (const anchor of anchors) {
      for (const obstacle of this.#tree.search(grown(anchor, this.#radius * KEEP_FACTOR))) {
        const reach = sight.obstacles.has(obstacle) ? this.#radius * KEEP_FACTOR : this.#radius;
        const { minX, minY, maxX, maxY } = obstacle;
        if (gapSquared(anchor, minX, minY, maxX, maxY) <= reach * reach) near.add(obstacle);
      }
    }
    for (const obstacle of sight.obstacles) {
      if (near.has(obstacle)) continue;
      sight.obstacles.delete(obstacle);
      sight.view.remove(obstacle.fields);
    }
    for (const obstacle of near) if (!sight.obstacles.has(obstacle)) show(sight, obstacle);
    return near.size;
  }
}

function show(sight: ObstacleSight, obstacle: MirroredObstacle): void {
  sight.obstacles.add(obstacle);
  sight.view.add(obstacle.fields);
}
