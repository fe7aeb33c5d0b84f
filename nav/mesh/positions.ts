import { positionsInOutline } from "../collision/closest-3d.ts";
import type { BoxQuery } from "../collision/closest-on-face.ts";
import { translate } from "../collision/convex.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { cellsAt } from "../ground/locate.ts";
import { traceLine } from "../ground/trace.ts";
import { isWithin } from "../math/bounds.ts";
import { checkBoolean, checkOptions, wrongType } from "../math/check.ts";
import { checkCoordinate, checkNearCoordinate, checkRange } from "./arguments.ts";
import type { MeshCore } from "./mesh-core.ts";
import type { Shape } from "./shape.ts";

/** Which ground a position may be resolved to. */
export interface GroundFilter {
  /** Only this section. */
  readonly section?: number;
  /** Not the sections that are terrain. */
  readonly skipTerrain?: boolean;
}

export function readBoxQuery(
  core: MeshCore,
  x: number,
  y: number,
  z: number,
  horizontalRange: number,
  verticalRange: number,
  filter: GroundFilter | undefined,
): BoxQuery {
  return {
    x: checkNearCoordinate("x", x),
    y: checkNearCoordinate("y", y),
    z: checkCoordinate("z", z),
    horizontalRange: checkRange("horizontalRange", horizontalRange),
    verticalRange: checkRange("verticalRange", verticalRange),
    takesFace: readFilter(core, filter),
  };
}

function readFilter({ ground, terrain }: MeshCore, filter: GroundFilter | undefined): BoxQuery["takesFace"] {
  if (filter === undefined) return null;
  checkOptions("filter", filter, ["section", "skipTerrain"]);
  const section = filter.section === undefined ? null : checkCoordinate("section", filter.section);
  const skipTerrain = filter.skipTerrain !== undefined && checkBoolean("skipTerrain", filter.skipTerrain);
  const { sections } = ground.faces;
  return (face) => (section === null || sections[face] === section) && !(skipTerrain && terrain.has(sections[face]));
}

/** The highest ground at (x, y) that passes the filter and is not above `ceiling`. */
export function highestPosition(
  core: MeshCore,
  x: number,
  y: number,
  ceiling: number,
  filter: GroundFilter | undefined,
): Position | null {
  const { ground } = core;
  const point = { x: checkCoordinate("x", x), y: checkCoordinate("y", y) };
  const limit = checkCoordinate("z", ceiling);
  const takesFace = readFilter(core, filter);
  let best: { cell: number; z: number } | null = null;
  for (const cell of cellsAt(ground, point.x, point.y)) {
    const z = core.heightAt(cell, point.x, point.y);
    if (z > limit || (best !== null && z <= best.z)) continue;
    if (takesFace?.(faceAt(ground, cell, point.x, point.y)) !== false) best = { cell, z };
  }
  return best && { ...point, cell: best.cell };
}

export function positionInShape(core: MeshCore, section: number, shape: Shape, x: number, y: number): Position | null {
  const origin = { x: checkNearCoordinate("x", x), y: checkNearCoordinate("y", y) };
  const takesFace = readFilter(core, { section: checkCoordinate("section", section) });
  return positionsInOutline(core, translate(shape.convex, origin.x, origin.y), origin, takesFace)[0] ?? null;
}

/** Where a straight line over the ground ends, whatever it collides with. Null if it leaves the ground. */
export function endOfLine({ ground }: MeshCore, from: Position, x: number, y: number): Position | null {
  const end = { x: checkCoordinate("x", x), y: checkCoordinate("y", y) };
  if (!isWithin(ground.bounds, end.x, end.y)) return null;
  const cell = traceLine(ground, from.cell, from.x, from.y, end.x, end.y);
  return cell === NO_CELL ? null : { ...end, cell };
}

export function checkAnchorName(name: string): string {
  if (typeof name !== "string") throw wrongType("name", name, "a string");
  return name;
}
