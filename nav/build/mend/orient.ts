// A face is wound anticlockwise as seen from above, unless it is so thin that rounding may have folded it over.
// Then it is wound to agree with its neighbours, even if that leaves it with no area or less.
import { triangleOf } from "../../math/triangulation.ts";
import { type IndexedFaces, signedArea } from "./indexed-faces.ts";
import type { MendReport } from "./report.ts";

/** For each face, 1 to keep its winding or -1 to reverse it. */
export function chooseWindings(faces: IndexedFaces, weld: number, report: MendReport): Int8Array {
  const { vertices, origins, sources, sameEdge } = faces;
  const areas = new Float64Array(sources.length);
  const windings = new Int8Array(sources.length);
  const slivers: number[] = [];
  for (let face = 0; face < sources.length; face++) {
    const a = 3 * origins[3 * face];
    const b = 3 * origins[3 * face + 1];
    const c = 3 * origins[3 * face + 2];
    areas[face] = signedArea(faces, face);
    const girth = extent(vertices, a, b, c) + extent(vertices, a + 1, b + 1, c + 1);
    if (Math.abs(areas[face]) > (2 * weld + 1) * girth) windings[face] = Math.sign(areas[face]);
    else slivers.push(face);
  }

  const onlyOther = (side: number): number => (sameEdge[sameEdge[side]] === side ? sameEdge[side] : side);
  const agreeingWinding = (side: number, other: number): number =>
    windings[triangleOf(other)] * (origins[side] === origins[other] ? -1 : 1);
  const spreadFrom = (wound: number[]): number[] => {
    for (const face of wound) {
      for (let side = 3 * face; side < 3 * face + 3; side++) {
        const other = onlyOther(side);
        if (windings[triangleOf(other)] !== 0) continue;
        windings[triangleOf(other)] = agreeingWinding(other, side);
        wound.push(triangleOf(other));
      }
    }
    return wound;
  };
  const besideSlivers = slivers.flatMap((face) => [0, 1, 2].map((i) => triangleOf(onlyOther(3 * face + i))));
  spreadFrom(besideSlivers.filter((face) => windings[face] !== 0));
  for (const seed of slivers) {
    if (windings[seed] !== 0) continue;
    windings[seed] = 1;
    const piece = spreadFrom([seed]);
    if (piece.reduce((sum, face) => sum + windings[face] * areas[face], 0) >= 0) continue;
    for (const face of piece) windings[face] *= -1;
  }

  const usual = windings.reduce((sum, winding) => sum + winding, 0) >= 0 ? 1 : -1;
  for (let face = 0; face < sources.length; face++) {
    if (windings[face] !== usual && areas[face] !== 0)
      report.note("flipped-faces", vertices, origins[3 * face], sources[face]);
  }
  return windings;
}

function extent(values: Int32Array, a: number, b: number, c: number): number {
  return Math.max(values[a], values[b], values[c]) - Math.min(values[a], values[b], values[c]);
}
