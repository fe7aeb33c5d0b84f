import type { Obstacle } from "../collision/obstacle.ts";
import { firstObstacleOnLine, type Space } from "../collision/space.ts";
import { isLineClearOfWalls } from "../collision/walls.ts";
import type { Ground } from "../ground/ground.ts";
import { CELL, type Corner, findBurier, obstacleCorners, STRIDE, wallCorners, writeCorner, X, Y } from "./corners.ts";
import { closeDeadEnds, findPortals, findZones, type Portals } from "./portals.ts";

/** The corners of one shape on one ground, filed by cell. All other preparation is built on this. */
export interface CornerField {
  /** Its obstacles are the fixed ones. */
  readonly space: Space;
  readonly portals: Portals;
  /** The same, less the ways into dead ends that hold no corner. */
  readonly towardsCorners: Portals;
  readonly count: number;
  readonly table: Int32Array;
  /** Cell c holds the corners from firstCorner[c] up to firstCorner[c + 1]. */
  readonly firstCorner: Int32Array;
  /** For each cell. A zone holds one connected region or several. */
  readonly zones: Int32Array;
  /** Room for the result of one sweep. */
  readonly found: Int32Array;
}

/** `fixed` lists the obstacles of `space` in the order of `compareObstacles`. */
export function buildCornerField(space: Space, fixed: readonly Obstacle[]): CornerField {
  const { ground, shape } = space;
  let corners = wallCorners(ground, shape);
  if (fixed.length > 0) {
    corners = corners
      .concat(fixed.flatMap((obstacle) => obstacleCorners(ground, shape, obstacle)))
      .filter((corner) => findBurier(space, corner) === null);
  }

  const filed = fileCorners(ground, corners);
  const portals = findPortals(ground, shape);
  const towardsCorners = closeDeadEnds(ground, portals, filed.firstCorner);
  return { space, portals, towardsCorners, zones: findZones(ground, portals.across), ...filed };
}

/** Numbers the corners by cell, keeping their order within each. */
export function fileCorners(
  ground: Ground,
  corners: readonly Corner[],
): Pick<CornerField, "count" | "table" | "firstCorner" | "found"> {
  const firstCorner = new Int32Array(ground.cellCount + 1);
  for (const { cell } of corners) firstCorner[cell + 1]++;
  for (let cell = 0; cell < ground.cellCount; cell++) firstCorner[cell + 1] += firstCorner[cell];
  const table = new Int32Array(corners.length * STRIDE);
  const nextCorner = firstCorner.slice();
  for (const corner of corners) writeCorner(table, nextCorner[corner.cell]++, corner);
  return { count: corners.length, table, firstCorner, found: new Int32Array(corners.length) };
}

/** Whether the line between two points is clear of walls and fixed obstacles. */
export function isLineOpen(
  { space }: { readonly space: Space },
  cell0: number,
  x0: number,
  y0: number,
  cell1: number,
  x1: number,
  y1: number,
): boolean {
  return (
    isLineClearOfWalls(space.ground, space.shape, cell0, x0, y0, cell1, x1, y1) &&
    (space.obstacles.length === 0 || firstObstacleOnLine(space, cell0, x0, y0, x1, y1) === null)
  );
}

export function seesCorner(field: CornerField, cell: number, x: number, y: number, corner: number): boolean {
  const { table } = field;
  const at = corner * STRIDE;
  return isLineOpen(field, cell, x, y, table[at + CELL], table[at + X], table[at + Y]);
}
