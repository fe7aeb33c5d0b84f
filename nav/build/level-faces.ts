import type { Faces } from "../ground/ground.ts";
import { PairTable } from "../math/pair-table.ts";
import { pairSides, type Triangulation, triangleOf } from "../math/triangulation.ts";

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

/** Makes one surface of parts that do not overlap, joined wherever two sides run between the same points. */
export function joinLevelFaces(parts: readonly Faces[]): Faces {
  const together = (layer: keyof Faces): Int32Array => {
    const all = new Int32Array(parts.reduce((sum, part) => sum + part[layer].length, 0));
    let at = 0;
    for (const part of parts) {
      all.set(part[layer], at);
      at += part[layer].length;
    }
    return all;
  };
  const corners = together("corners");
  const sections = together("sections");
  const points = new PairTable(sections.length);
  const origins = new Int32Array(3 * sections.length);
  for (let side = 0; side < origins.length; side++) {
    origins[side] = points.putIfAbsent(corners[3 * side], corners[3 * side + 1], side);
  }
  return { corners, twins: pairSides(origins), sections, surfaces: together("surfaces") };
}
