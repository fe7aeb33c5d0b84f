// The path that `navstep path` prints, or the reason that there is none.
import type { OpenedMap } from "../formats/load-map.ts";
import type { Mesh } from "../nav/mesh/mesh.ts";
import type { Shape } from "../nav/mesh/shape.ts";
import type { Point } from "./arguments.ts";
import { formatPoint, locate } from "./locate.ts";

export interface PathAnswer {
  /** Horizontal, to a thousandth of a unit. Null if there is no path. */
  readonly length: number | null;
  readonly points: readonly Required<Point>[];
  readonly reason?: `${"start" | "goal"}-${"off-ground" | "obstructed"}` | "unreachable";
  readonly message?: string;
}

function found(points: readonly Required<Point>[]): PathAnswer {
  const length = points.slice(1).reduce((sum, { x, y }, i) => sum + Math.hypot(x - points[i].x, y - points[i].y), 0);
  return { length: Number(length.toFixed(3)), points };
}

function failure(reason: PathAnswer["reason"], message: string): PathAnswer {
  return { length: null, points: [], reason, message };
}

function meshPath(mesh: Mesh, shape: Shape, from: Point, to: Point): PathAnswer {
  const ends = [];
  for (const [end, point] of [
    ["start", from],
    ["goal", to],
  ] as const) {
    const position = locate(mesh, point);
    const place = `the ${end} ${formatPoint(point)}`;
    if (!position) {
      const { minX, minY, maxX, maxY } = mesh.core.ground.bounds;
      const extent = `the map runs from ${minX},${minY} to ${maxX},${maxY}, in map units`;
      return failure(`${end}-off-ground`, `${place} is not on the ground (${extent})`);
    }
    ends.push(position);
  }
  const path = mesh.findShortestPath(shape, ends[0], ends[1]);
  if (path) return found(path.points.map((at) => ({ x: at.x, y: at.y, z: mesh.heightAtPosition(at) })));
  return failure("unreachable", "no way that is wide enough joins the start to the goal");
}

export function queryPath(map: OpenedMap["map"], shape: Shape, from: Point, to: Point): PathAnswer {
  return meshPath(map as Mesh, shape, from, to);
}
