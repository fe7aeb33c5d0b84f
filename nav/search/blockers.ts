import { firstContact } from "../collision/contact.ts";
import type { Obstacle } from "../collision/obstacle.ts";
import { ObstacleIndex } from "../collision/obstacle-index.ts";
import { firstObstacleOnLine, ignoring, obstaclesAt, type Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";

/**
 * The obstacles as a path from one start meets them. Those that cover the start are ignored until the shape is clear of
 * them. Nothing can be entered, so one that overlaps the beginning of a line has done so all along: a line can be judged
 * without knowing the path before it.
 */
export class Blockers {
  /** Without the covering obstacles. */
  readonly solid: Space;
  readonly covering: readonly Obstacle[];
  readonly #cover: Space | null = null;

  constructor(space: Space, start: Position) {
    this.covering = obstaclesAt(space, start);
    this.solid = ignoring(space, this.covering);
    if (this.covering.length === 0) return;
    const index = new ObstacleIndex();
    for (const obstacle of this.covering) index.add(obstacle);
    this.#cover = { ground: space.ground, shape: space.shape, obstacles: [index], ignored: null };
  }

  /** An obstacle in the way of a line that is clear of walls, walked in this direction. */
  onLine(cell: number, x0: number, y0: number, x1: number, y1: number): Obstacle | null {
    return firstObstacleOnLine(this.solid, cell, x0, y0, x1, y1) ?? this.enteredAgain(cell, x0, y0, x1, y1);
  }

  /** The same, of the covering obstacles alone. */
  enteredAgain(cell: number, x0: number, y0: number, x1: number, y1: number): Obstacle | null {
    return this.#cover && (firstContact(this.#cover, cell, x0, y0, x1, y1, "leave")?.obstacle ?? null);
  }
}
