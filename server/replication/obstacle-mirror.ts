import type { MapSchema, StateView } from "@colyseus/schema";
import RBush from "rbush";
import { expand } from "../../nav/math/bounds.ts";
import { boundsOf } from "../../nav/math/polygon.ts";
import type { Bounds } from "../../nav/math/units.ts";
import type { Command, ObstacleState } from "../../nav/sim/commands.ts";
import type { Simulation } from "../../nav/sim/simulation.ts";
import { NavObstacle } from "../../protocol/state.ts";
import { gapSquared, KEEP_FACTOR } from "./interest.ts";

interface MirroredObstacle extends Bounds {
  readonly fields: NavObstacle;
}

/** The obstacles in one client's view. */
export interface ObstacleSight {
  readonly view: StateView;
  readonly obstacles: Set<NavObstacle>;
  /** The mirror's count of additions at the last look. */
  obstaclesAdded: number;
}

/** Keeps the schema's obstacles equal to the simulation's, and chooses those that a client is sent. */
export class ObstacleMirror {
  readonly #simulation: Simulation;
  readonly #schema: MapSchema<NavObstacle>;
  readonly #radius: number;
  readonly #obstacles = new Map<number, MirroredObstacle>();
  readonly #tree = new RBush<MirroredObstacle>();
  #added = 0;

  constructor(simulation: Simulation, schema: MapSchema<NavObstacle>, radius: number) {
    this.#simulation = simulation;
    this.#schema = schema;
    this.#radius = radius;
    for (const obstacle of simulation.obstacles()) this.#store(obstacle);
  }

  update(commands: readonly Command[], sights: ReadonlyMap<unknown, ObstacleSight>): void {
    const touched = new Set<number>();
    for (const command of commands) {
      if (command.type === "placeObstacle" || command.type === "removeObstacle") touched.add(command.id);
    }
    for (const id of touched) {
      const old = this.#obstacles.get(id);
      const placed = this.#simulation.obstacle(id);
      if (old) this.#tree.remove(old);
      if (placed) this.#store(placed, old?.fields);
      else if (old) {
        this.#obstacles.delete(id);
        this.#schema.delete(String(id));
        for (const sight of sights.values()) sight.obstacles.delete(old.fields);
      }
    }
  }

  /** One that was moved keeps its fields: a view that lacks the new value of a key is not told that the old one went. */
  #store({ id, points, z, set }: ObstacleState, kept?: NavObstacle): void {
    const fields = kept ?? new NavObstacle();
    // Changed in place, since a new array would be in no view.
    while (fields.points.length > points.length) fields.points.pop();
    for (const [i, value] of points.entries()) {
      if (i < fields.points.length) fields.points[i] = value;
      else fields.points.push(value);
    }
    fields.everyFloor = z === undefined;
    fields.z = z ?? 0;
    fields.inSet = set !== undefined;
    fields.set = set ?? "";
    const obstacle = { ...boundsOf(points), fields };
    this.#obstacles.set(id, obstacle);
    this.#tree.insert(obstacle);
    if (kept) return;
    this.#schema.set(String(id), fields);
    this.#added++;
  }

  /** Brings a sight up to date. Returns the work that it took. */
  look(sight: ObstacleSight, anchors: readonly Bounds[]): number {
    if (this.#radius === Infinity && sight.obstaclesAdded === this.#added) return 0;
    sight.obstaclesAdded = this.#added;
    const near = new Set<NavObstacle>();
    for (const anchor of anchors) {
      for (const { minX, minY, maxX, maxY, fields } of this.#tree.search(expand(anchor, this.#radius * KEEP_FACTOR))) {
        const reach = sight.obstacles.has(fields) ? this.#radius * KEEP_FACTOR : this.#radius;
        if (gapSquared(anchor, minX, minY, maxX, maxY) <= reach * reach) near.add(fields);
      }
    }
    for (const fields of sight.obstacles) {
      if (near.has(fields)) continue;
      sight.obstacles.delete(fields);
      sight.view.remove(fields);
    }
    for (const fields of near) {
      if (sight.obstacles.has(fields)) continue;
      sight.obstacles.add(fields);
      sight.view.add(fields);
    }
    return near.size;
  }
}
