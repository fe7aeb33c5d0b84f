// The colour of the ground: the scenery's for each surface type, or else a relief map's.
import type { Faces } from "../../nav/ground/ground.ts";
import type { Palette } from "./patch.ts";

/** By surface type. The first is sand. */
const HUES = [40, 105, 200, 15, 280, 170, 60, 330];
/** Few, so that neighbouring faces merge into one outline. */
const HEIGHT_STEPS = 12;

/** From -1 to 1: how much the face leans towards a light in the upper left. */
function lean({ corners }: Faces, face: number): number {
  const [ax, ay, az, bx, by, bz, cx, cy, cz] = corners.subarray(9 * face, 9 * face + 9);
  const x = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
  const y = (bz - az) * (cx - ax) - (bx - ax) * (cz - az);
  const z = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  return (-x - y) / Math.SQRT2 / Math.hypot(x, y, z);
}

/** Higher is lighter, over the heights of `sample`. */
export function reliefPalette(sample: Faces | undefined): Palette {
  const heights = sample?.corners.filter((_, i) => i % 3 === 2).sort() ?? [0];
  const [lowest, highest] = [heights[0], heights[heights.length - 1]];
  return (faces, face) => {
    const { corners, surfaces } = faces;
    const z = (corners[9 * face + 2] + corners[9 * face + 5] + corners[9 * face + 8]) / 3;
    const share = highest > lowest ? Math.min(1, Math.max(0, (z - lowest) / (highest - lowest))) : 0.8;
    const lightness = 66 + 2 * Math.round(HEIGHT_STEPS * share) + 2 * Math.round(6 * lean(faces, face));
    return `hsl(${HUES[surfaces[face] % HUES.length]} 38% ${Math.min(96, lightness)}%)`;
  };
}

export function surfacePalette(colours: readonly string[]): Palette {
  return ({ surfaces }, face) => colours[surfaces[face] % colours.length];
}
