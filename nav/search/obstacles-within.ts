import type { Convex } from "../collision/convex.ts";
import { compareObstacles, type Obstacle } from "../collision/obstacle.ts";
import type { Space } from "../collision/space.ts";
import { isWithin } from "../math/bounds.ts";
import type { Bounds } from "../math/units.ts";
import { type Corner, cornerOfTable, findBurier, obstacleCorners } from "./corners.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import type { Surroundings } from "./route.ts";

/** All that the shape can cover while its origin is within `box`. */
export function reachOf(shape: Convex, box: Bounds): Bounds {
  return {
    minX: box.minX + shape.minX,
    minY: box.minY + shape.minY,
    maxX: box.maxX + shape.maxX,
    maxY: box.maxY + shape.maxY,
  };
}

/** The obstacles that the shape might touch from within `box`, in an order that depends on their geometry alone. */
export function obstaclesWithin({ obstacles, ignored, shape }: Space, box: Bounds): Obstacle[] {
  const reach = reachOf(shape, box);
  let found: Obstacle[] = [];
  for (const index of obstacles) found = found.concat(index.within(reach));
  if (ignored !== null) found = found.filter((obstacle) => !ignored.has(obstacle));
  return found.length < 2 ? found : [...new Set(found)].sort(compareObstacles);
}

/** Those whose grown outlines might touch this one's, itself included. */
export function obstaclesTouching(space: Space, { minX, minY, maxX, maxY }: Obstacle): Obstacle[] {
  const { shape } = space;
  return obstaclesWithin(space, {
    minX: minX - shape.maxX,
    minY: minY - shape.maxY,
    maxX: maxX - shape.minX,
    maxY: maxY - shape.minY,
  });
}

/** Every corner within `box`, of walls and obstacles alike. */
export function cornersWithin(
  prepared: PreparedShape,
  { obstacles, ignored }: Pick<Surroundings, "obstacles" | "ignored">,
  box: Bounds,
): Corner[] {
  const { ground, shape } = prepared.space;
  const { table, count } = prepared.field;
  const space = { ground, shape, obstacles, ignored };
  return Array.from({ length: count }, (_, corner) => cornerOfTable(table, corner))
    .concat(obstaclesWithin(space, box).flatMap((obstacle) => obstacleCorners(ground, shape, obstacle)))
    .filter((corner) => isWithin(box, corner.x, corner.y) && findBurier(space, corner) === null);
}
