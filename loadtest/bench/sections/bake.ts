// Baking beside Recast at the same voxel size; and loading a prepared .nav beside building what it holds.
import type { Mesh } from "../../../nav/index.ts";
import { type Bench, gridsFor } from "../bench.ts";
import { BAKE_OPTIONS, levelsFor } from "../levels.ts";
import { recastLevel } from "../peers/recast.ts";
import type { Finding, Result, Row } from "../results.ts";
import { CELL, METRE, meshOf, shapeOf } from "../subject.ts";
import { type Contender, race } from "../timing.ts";

const once = (run: () => unknown): Contender => ({ count: 1, run });

export async function baking(bench: Bench): Promise<Result> {
  const { navstep } = bench;
  const rows: Row[] = [];
  const findings: Finding[] = [];

  const measure = (map: string, scale: number, build: () => Mesh | null, baking: Record<string, Contender> = {}) => {
    const shape = shapeOf(navstep, "realistic", scale);
    const prepared = (mesh: Mesh | null) => {
      if (!mesh) throw new Error(`${map} has no ground.`);
      mesh.prepare(shape);
      return mesh;
    };
    const bytes = prepared(build()).save({ shapes: [shape] });
    const loading = {
      "build and prepare": once(() => prepared(build())),
      load: once(() => prepared(navstep.Mesh.load(bytes))),
    };
    const timings = race<string>({ ...baking, ...loading }, bench);
    const times = Object.entries(timings).map(([name, { mean }]) => [`${name} ms`, mean / 1000]);
    rows.push({ map, ...Object.fromEntries(times), ".nav kB": bytes.length / 1000 });
    if (timings.Recast) {
      findings.push({
        claim: `${map}, baking, times Recast's time`,
        value: timings.bake.mean / timings.Recast.mean,
        atMost: 1.5,
      });
    }
    const value = timings["build and prepare"].mean / timings.load.mean;
    findings.push({ claim: `${map}, loading, times faster than building`, value, atLeast: 10 });
  };

  for await (const { name, triangles } of levelsFor(bench, ["nav_test", "dungeon", "undulating"])) {
    const bake = () => navstep.bakeGround(triangles, BAKE_OPTIONS);
    // Our bake has heights, so Recast makes its detail mesh.
    const recast = () => recastLevel(triangles, { ...BAKE_OPTIONS, detailMesh: true }, METRE).destroy();
    measure(name, METRE, bake, { bake: once(bake), Recast: once(recast) });
  }
  for (const { grid } of gridsFor(bench, ["Aftershock"])) measure(grid.name, CELL, () => meshOf(navstep, grid));
  return { title: `Baking at ${BAKE_OPTIONS.voxelSize} cm voxels, and loading`, rows, findings };
}
