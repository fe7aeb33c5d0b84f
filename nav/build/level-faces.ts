import type { Faces } from "../ground/ground.ts";
import { type Triangulation, triangleOf } from "../math/triangulation.ts";

/** A triangulation as faces at height 0, with section 0 and surface type 0. */
export function levelFaces({ points, origins, twins }: Triangulation): Faces {
  const corners = new Int32Array(3 * origins.length);
  for (let side = 0; side < origins.length; side++) {
    corners[3 * side] = points[2 * origins[side]];
    corners[3 * side + 1] = points[2 * origins[side] + 1];
  }
  const faceCount = triangleOf(origins.length);
  return { corners, twins, sections: new Int32Array(faceCount), surfaces: new Int32Array(faceCount) };
}
