// Grids and polygon rings, scaled and turned into faces.
import { boundaryFaces } from "../nav/build/boundary-faces.ts";
import { tiledFaces } from "../nav/build/tiled-faces.ts";
import type { Faces } from "../nav/ground/ground.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_COORDINATE } from "../nav/math/units.ts";
import type { Grid } from "./grid.ts";
import { type LoadMapOptions, warnerFor } from "./map-options.ts";
import { chooseScale, collapseOf, DEFAULT_SCALE, reachOf, scaledPoints } from "./scale.ts";

export interface ScaledFaces {
  /** Null if all is blocked. */
  readonly faces: Faces | null;
  readonly scale: number;
}

export function gridFaces({ bits, width, height }: Grid, options: LoadMapOptions): ScaledFaces {
  const needs = { reach: Math.max(width, height), usual: DEFAULT_SCALE, collapses: (scale: number) => scale < 1 };
  const scale = chooseScale(options.scale, needs, warnerFor(options));
  if (!Number.isInteger(scale)) {
    const suggested = Math.floor(scale);
    const message = `a cell must be a whole number of units, not ${scale}; scale ${suggested} would work`;
    throw new NavError("not-an-integer", message, { name: "scale", value: scale, suggested });
  }
  const { addDiagonals = false } = options;
  return { faces: tiledFaces(bits, { tilesInX: width, tilesInY: height, tileSize: scale, addDiagonals }), scale };
}

function facesOrRefusal(rings: readonly number[][], scale: number): Faces | NavError {
  try {
    return boundaryFaces(rings.map((ring) => scaledPoints(ring, scale)));
  } catch (error) {
    if (error instanceof NavError) return error;
    throw error;
  }
}

export async function ringFaces(rings: readonly number[][], options: LoadMapOptions): Promise<ScaledFaces> {
  const warn = warnerFor(options);
  const reach = reachOf(rings.flat());
  const collapses = collapseOf((visit) => rings.forEach(visit));
  const scale = chooseScale(options.scale, { reach, usual: DEFAULT_SCALE, collapses }, warn);
  const result = facesOrRefusal(rings, scale);
  if (!(result instanceof NavError)) return { faces: result, scale };
  if (options.mend) {
    const { overlayFaces } = await import("./overlay.ts");
    warn("mended-rings", `mended the rings, of which ${result.message}`, result.attributes);
    return { faces: overlayFaces([rings.map((ring) => scaledPoints(ring, scale))], []), scale };
  }
  // The fault may be rounding's, and not the file's.
  for (const finer of [10 * scale, 100 * scale, 1000 * scale, Math.floor(MAX_COORDINATE / reach)]) {
    const faces = finer > scale && finer * reach <= MAX_COORDINATE ? facesOrRefusal(rings, finer) : result;
    if (faces instanceof NavError) continue;
    const fault = `at scale ${scale}, once rounded, ${result.message}`;
    if (options.scale !== undefined) {
      const attributes = { ...result.attributes, scale, suggested: finer };
      throw new NavError("scale-too-small", `${fault}; scale ${finer} would work`, attributes);
    }
    warn("scale-changed", `${fault}, so scale ${finer} is used`, { scale: finer });
    return { faces, scale: finer };
  }
  const advice = "--mend (mend: true) accepts such rings";
  throw new NavError(result.code, `at scale ${scale}, ${result.message}; ${advice}`, { ...result.attributes, scale });
}
