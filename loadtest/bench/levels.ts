// The 3D levels that are measured: Recast's own samples where the public data is found, or a generated one.
import { loadTriangles } from "../../formats/load-triangles.ts";
import { Random } from "../../nav/math/random.ts";
import type { Bench } from "./bench.ts";
import { publicFile } from "./grids.ts";
import { METRE } from "./subject.ts";

export interface Level {
  readonly name: string;
  /** z up, in centimetres. */
  readonly triangles: { readonly vertices: Int32Array; readonly indices: Int32Array };
}

export const GENERATED_LEVEL = "generated-level";

/** The settings of Recast's demo. */
export const BAKE_OPTIONS = { agentHeight: 200, stepHeight: 90, maxSlope: 100, voxelSize: 30 };

/** Rolling ground 60 m across, with towers too steep to climb. */
function generateLevel(): Level["triangles"] {
  const side = 61;
  const random = new Random(4);
  const vertices: number[] = [];
  const indices: number[] = [];
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [at % side, Math.floor(at / side)];
    const tower = random.below(100) < 3 ? 4 : 0;
    vertices.push(x * METRE, y * METRE, Math.round(METRE * (Math.sin(x / 5) + Math.cos(y / 7) + tower)));
    if (x > 0 && y > 0) indices.push(at - side - 1, at - side, at, at - side - 1, at, at - 1);
  }
  return { vertices: Int32Array.from(vertices), indices: Int32Array.from(indices) };
}

export async function* levelsFor(bench: Bench, usual: readonly string[]): AsyncGenerator<Level> {
  const pathOf = (name: string) => publicFile("levels", `${name}.obj`);
  for (const name of bench.maps ?? (usual.every(pathOf) ? usual : [GENERATED_LEVEL])) {
    const path = pathOf(name);
    const loaded = path ? await loadTriangles(path, { scale: METRE }) : name === GENERATED_LEVEL && generateLevel();
    if (!loaded) continue;
    bench.progress(name);
    yield { name, triangles: { vertices: loaded.vertices, indices: loaded.indices } };
  }
}
