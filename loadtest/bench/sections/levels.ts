// Path queries on baked 3D levels. Neither side's ground is eroded for the smallest agent; Recast's is for the other.
import { Random } from "../../../nav/math/random.ts";
import { asking, type Bench } from "../bench.ts";
import type { Query, Spot } from "../grids.ts";
import { BAKE_OPTIONS, type Level, levelsFor } from "../levels.ts";
import { lengthsOf, quality } from "../pathfinder.ts";
import { Detour } from "../peers/detour.ts";
import { recastLevel } from "../peers/recast.ts";
import type { Finding, Result, Row } from "../results.ts";
import { METRE, NavstepPathfinder, shapeOf } from "../subject.ts";
import { race } from "../timing.ts";

const MOST_TRIES = 200_000;

/** Pairs of points from all over the level, between which both libraries find a path. */
function sharedQueries({ triangles }: Level, ours: NavstepPathfinder, detour: Detour, count: number): Query[] {
  const random = new Random(6);
  const ranges = [0, 1, 2].map((axis) => triangles.vertices.filter((_, i) => i % 3 === axis).sort());
  const spots: Spot[] = [];
  for (let tries = 0; tries < MOST_TRIES && spots.length < 2 * count; tries++) {
    const [x, y, z] = ranges.map((sorted) => random.between(sorted[0], sorted[sorted.length - 1]) / METRE);
    const spot = detour.snap({ x, y, z });
    if (spot && Math.hypot(spot.x - x, spot.y - y) < 0.01) spots.push(spot);
  }
  const queries: Query[] = [];
  for (let tries = 0; tries < MOST_TRIES && queries.length < count; tries++) {
    const query = { from: spots[random.below(spots.length)], to: spots[random.below(spots.length)] };
    if (ours.find(query) && detour.find(query)) queries.push(query);
  }
  return queries;
}

export async function levelQueries(bench: Bench): Promise<Result> {
  const rows: Row[] = [];
  const findings: Finding[] = [];
  for await (const level of levelsFor(bench, ["nav_test", "dungeon"])) {
    const mesh = bench.navstep.bakeGround(level.triangles, BAKE_OPTIONS);
    if (!mesh) throw new Error(`${level.name} has no ground.`);
    for (const size of bench.sizes) {
      const ours = new NavstepPathfinder(mesh, shapeOf(bench.navstep, size, METRE), METRE);
      const agentRadius = size === "smallest" ? 0 : 0.3 * METRE;
      const detour = new Detour(recastLevel(level.triangles, { ...BAKE_OPTIONS, agentRadius }, METRE));
      const queries = sharedQueries(level, ours, detour, bench.queries);
      const timings = race({ navstep: asking(ours, queries), Detour: asking(detour, queries) }, bench);
      const optima = lengthsOf(ours, queries);
      for (const [library, pathfinder] of [["navstep", ours] as const, ["Detour", detour] as const]) {
        const { mean, p99 } = timings[library];
        const { "mean % over": longer, "worst % over": worst } = quality(lengthsOf(pathfinder, queries), optima);
        rows.push({
          map: level.name,
          agent: size,
          library,
          "mean µs": mean,
          "p99 µs": p99,
          "mean % over ours": longer,
          "worst % over ours": worst,
        });
      }
      const value = timings.Detour.mean / timings.navstep.mean;
      findings.push({ claim: `${level.name}, ${size} agent, times faster than Detour`, value, atLeast: 1 });
      detour.destroy();
    }
  }
  return { title: "Static queries on baked levels (each library on its own bake)", rows, findings };
}
