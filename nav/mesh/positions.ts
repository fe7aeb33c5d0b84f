import type { BoxQuery } from "../collision/closest-3d.ts";
import { checkBoolean, checkOptions } from "../math/check.ts";
import { checkCoordinate, checkNearCoordinate, checkRange } from "./arguments.ts";
import type { MeshCore } from "./mesh-core.ts";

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
