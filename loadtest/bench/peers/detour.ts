// Detour's path query at its fastest from JavaScript: the raw calls, with every buffer reused and no limit in the way.
// The wrapper's `computePath` allocates on each call, and reports a path that was cut short as a success.
import * as rc from "recast-navigation";
import type { Query, Spot } from "../grids.ts";
import type { Pathfinder } from "../pathfinder.ts";
import { countPolygons } from "./recast.ts";

const MOST_NODES = 65_535;
const MOST_STEPS = 16_384;

export const toDetour = ({ x, y, z }: Spot): rc.Vector3 => ({ x, y: z, z: y });

export class Detour implements Pathfinder<Spot[]> {
  readonly #navMesh: rc.NavMesh;
  readonly #query: rc.NavMeshQuery;
  readonly #reach: number[];
  readonly #polygon = new rc.Raw.UnsignedIntRef();
  readonly #nearest = new rc.Raw.Vec3();
  readonly #isOver = new rc.Raw.BoolRef();
  readonly #count = new rc.Raw.IntRef();
  readonly #corridor = new rc.UnsignedIntArray();
  readonly #points = new rc.FloatArray();
  readonly #flags = new rc.UnsignedCharArray();
  readonly #entered = new rc.UnsignedIntArray();

  /** Takes over the mesh. An end is looked for within `reach` of the query's. */
  constructor(navMesh: rc.NavMesh, reach = 1) {
    this.#navMesh = navMesh;
    this.#reach = [reach, reach, reach];
    // The node table is cleared for each query, so it is no larger than the mesh can fill.
    this.#query = new rc.NavMeshQuery(navMesh, { maxNodes: Math.min(MOST_NODES, 2 * countPolygons(navMesh) + 64) });
    this.#points.resize(3 * MOST_STEPS);
    for (const array of [this.#flags, this.#entered]) array.resize(MOST_STEPS);
  }

  /** The closest point of Detour's ground, if there is one within reach. */
  snap({ x, y, z }: Spot): Spot | null {
    return this.#locate([x, z, y]) ? { x: this.#nearest.x, y: this.#nearest.z, z: this.#nearest.y } : null;
  }

  find({ from, to }: Pick<Query, "from" | "to">): Spot[] | null {
    const { raw, defaultFilter } = this.#query;
    const start = [from.x, from.z, from.y];
    const goal = [to.x, to.z, to.y];
    const first = this.#locate(start);
    const last = this.#locate(goal);
    if (!first || !last) return null;
    const corridor = this.#corridor.raw;
    raw.findPath(first, last, start, goal, defaultFilter.raw, corridor, MOST_STEPS);
    if (corridor.size === 0 || corridor.get(corridor.size - 1) !== last) return null;
    raw.findStraightPath(
      start,
      goal,
      corridor,
      this.#points.raw,
      this.#flags.raw,
      this.#entered.raw,
      this.#count,
      MOST_STEPS,
      0,
    );
    const points = this.#points.getHeapView();
    const path: Spot[] = [];
    for (let i = 0, end = 3 * this.#count.value; i < end; i += 3)
      path.push({ x: points[i], y: points[i + 2], z: points[i + 1] });
    return path;
  }

  spotsOf(path: Spot[]): Spot[] {
    return path;
  }

  destroy(): void {
    for (const part of [this.#corridor, this.#points, this.#flags, this.#entered, this.#query, this.#navMesh])
      part.destroy();
    for (const part of [this.#polygon, this.#nearest, this.#isOver, this.#count]) rc.Raw.destroy(part);
  }

  #locate(point: number[]): number {
    const { raw, defaultFilter } = this.#query;
    raw.findNearestPoly(point, this.#reach, defaultFilter.raw, this.#polygon, this.#nearest, this.#isOver);
    return this.#polygon.value;
  }
}
