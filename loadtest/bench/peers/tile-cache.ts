// Detour's TileCache over a grid, at one voxel a cell and the wrapper's default tile size.
import type * as rc from "recast-navigation";
import { generateTileCache } from "recast-navigation/generators";
import type { Grid, Spot } from "../grids.ts";
import { toDetour } from "./detour.ts";
import { gridSoup } from "./recast.ts";

export class DetourTileCache {
  readonly #cache: rc.TileCache;
  readonly #navMesh: rc.NavMesh;

  constructor(grid: Grid, maxObstacles: number) {
    const { positions, indices } = gridSoup(grid);
    const result = generateTileCache(positions, indices, {
      cs: 1,
      ch: 0.25,
      walkableRadius: 0,
      maxObstacles,
      bounds: [
        [0, -0.25, 0],
        [grid.width, 1, grid.height],
      ],
    });
    if (!result.success) throw new Error(`TileCache failed on ${grid.name}: ${result.error}`);
    this.#cache = result.tileCache;
    this.#navMesh = result.navMesh;
  }

  /** Adds a square obstacle and rebuilds the tiles under it. */
  add(centre: Spot, halfWidth: number): rc.Obstacle {
    const result = this.#cache.addBoxObstacle(toDetour(centre), { x: halfWidth, y: 1, z: halfWidth }, 0);
    if (!result.success) throw new Error("TileCache refused an obstacle.");
    this.#update();
    return result.obstacle;
  }

  remove(obstacle: rc.Obstacle): void {
    this.#cache.removeObstacle(obstacle);
    this.#update();
  }

  destroy(): void {
    this.#cache.destroy();
    this.#navMesh.destroy();
  }

  #update(): void {
    for (let upToDate = false; !upToDate; ) upToDate = this.#cache.update(this.#navMesh).upToDate;
  }
}
