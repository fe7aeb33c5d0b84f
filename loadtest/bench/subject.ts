// navstep as the benchmark drives it: through its public entry points, built or from source.
import type * as Formats from "../../formats/index.ts";
import type * as Core from "../../nav/index.ts";
import { bitsOf, type Grid, type Query, type Spot } from "./grids.ts";
import type { Pathfinder } from "./pathfinder.ts";

export type Navstep = typeof Core & typeof Formats;

/** Units to a grid's cell, and to a level's metre. */
export const CELL = 1000;
export const METRE = 100;

export async function loadNavstep(fromSource: boolean): Promise<Navstep> {
  const names = fromSource ? ["../../nav/index.ts", "../../formats/index.ts"] : ["navstep", "navstep/formats"];
  return { ...(await import(names[0])), ...(await import(names[1])) };
}

export type AgentSize = "smallest" | "realistic";

/** A realistic agent is 0.6 of a cell or a metre wide, so on a grid it still fits wherever a point does. */
export function shapeOf({ Shape }: Navstep, size: AgentSize, scale = CELL): Core.Shape {
  return size === "smallest" ? Shape.square(1) : Shape.octagon(Math.round(0.3 * scale));
}

export function meshOf(navstep: Navstep, grid: Grid): Core.Mesh {
  const layout = { tilesInX: grid.width, tilesInY: grid.height, tileSize: CELL };
  const mesh = navstep.buildMeshAroundTiledObstructions(bitsOf(grid), layout);
  if (!mesh) throw new Error(`${grid.name} has no ground.`);
  return mesh;
}

export class NavstepPathfinder implements Pathfinder<readonly Core.Position[]> {
  readonly mesh: Core.Mesh;
  readonly shape: Core.Shape;
  readonly #scale: number;
  context: Core.CollisionContext | undefined;

  constructor(mesh: Core.Mesh, shape: Core.Shape, scale = CELL) {
    this.mesh = mesh;
    this.shape = shape;
    this.#scale = scale;
  }

  locate({ x, y, z }: Spot): Core.Position | null {
    const scale = this.#scale;
    return this.mesh.positionNear3DPoint(
      Math.round(x * scale),
      Math.round(y * scale),
      Math.round(z * scale),
      scale,
      scale,
    );
  }

  find({ from, to }: Query): readonly Core.Position[] | null {
    const start = this.locate(from);
    const goal = this.locate(to);
    return (start && goal && this.mesh.findShortestPath(this.shape, start, goal, this.context)?.points) ?? null;
  }

  spotsOf(path: readonly Core.Position[]): { x: number; y: number }[] {
    return path.map(({ x, y }) => ({ x: x / this.#scale, y: y / this.#scale }));
  }
}
