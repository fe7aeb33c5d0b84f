import type { Obstacle } from "../collision/obstacle.ts";
import type { ObstacleIndex } from "../collision/obstacle-index.ts";
import { checkInteger } from "../math/check.ts";
import { type Costs, MAX_EXTRA_COST, surfaceObstacles } from "../search/costs.ts";
import type { Agent } from "./agent.ts";
import { AgentGroup } from "./agent-group.ts";
import { checkCoordinate } from "./arguments.ts";
import type { Mesh } from "./mesh.ts";

/** An extra cost in percent of the length walked, or no way through at all. */
export type SurfaceCost = number | "impassable";

/** The soft obstacles and surface costs of one context. */
export class ContextCosts {
  /** The faces of the impassable surface types, as obstacles. */
  impassable: readonly ObstacleIndex[] = [];
  readonly #mesh: Mesh;
  readonly #soft: AgentGroup;
  readonly #softCosts = new Map<unknown, number>();
  readonly #surfaces = new Map<number, SurfaceCost>();

  constructor(mesh: Mesh, holder: string) {
    this.#mesh = mesh;
    this.#soft = new AgentGroup(mesh, holder);
  }

  addSoft(agent: Agent, extraCost: number): void {
    this.#softCosts.set(agent, checkInteger("extraCost", extraCost, 0, MAX_EXTRA_COST));
    this.#soft.add(agent);
  }

  removeSoft(agent: Agent): void {
    this.#softCosts.delete(agent);
    this.#soft.remove(agent);
  }

  surfaceCost(surfaceType: number): SurfaceCost {
    return this.#surfaces.get(checkCoordinate("surfaceType", surfaceType)) ?? 0;
  }

  setSurfaceCost(surfaceType: number, cost: SurfaceCost): void {
    const type = checkCoordinate("surfaceType", surfaceType);
    if (cost !== "impassable" && checkInteger("cost", cost, 0, MAX_EXTRA_COST) === 0) this.#surfaces.delete(type);
    else this.#surfaces.set(type, cost);
    const { core } = this.#mesh;
    const closed = this.#sortedSurfaces().filter(([, value]) => value === "impassable");
    this.impassable = closed.map(([closedType]) => surfaceObstacles(core.ground, closedType));
    core.changes++;
  }

  /** Null if nothing costs extra. If `lasting`, later changes do not show in it. */
  forSearch(lasting: boolean): Costs | null {
    if (this.#soft.size === 0 && this.#surfaces.size === this.impassable.length) return null;
    const softCosts = lasting ? new Map(this.#softCosts) : this.#softCosts;
    return {
      softObstacles: [lasting ? this.#soft.lendIndex() : this.#soft.index()],
      extraCostOf: ({ owner }: Obstacle) => softCosts.get(owner) ?? 0,
      surfaces: new Map(
        this.#sortedSurfaces().flatMap(([type, cost]) => (cost === "impassable" ? [] : [[type, cost]])),
      ),
    };
  }

  clear(): void {
    this.#softCosts.clear();
    this.#soft.clear();
  }

  #sortedSurfaces(): [number, SurfaceCost][] {
    return [...this.#surfaces].sort(([a], [b]) => a - b);
  }
}
