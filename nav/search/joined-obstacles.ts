import { compareObstacles, type Obstacle } from "../collision/obstacle.ts";

/** The obstacles that a search has run into. Those that are alike count as one, or their order would show in the work. */
export class JoinedObstacles {
  /** Those whose corners are still to be added. */
  readonly waiting: Obstacle[] = [];
  readonly #byLeastX = new Map<number, Obstacle[]>();

  has(obstacle: Obstacle): boolean {
    for (const other of this.#byLeastX.get(obstacle.minX) ?? []) {
      if (other.minY === obstacle.minY && compareObstacles(other, obstacle) === 0) return true;
    }
    return false;
  }

  add(obstacle: Obstacle): void {
    if (this.has(obstacle)) return;
    const others = this.#byLeastX.get(obstacle.minX);
    if (others === undefined) this.#byLeastX.set(obstacle.minX, [obstacle]);
    else others.push(obstacle);
    this.waiting.push(obstacle);
  }
}
