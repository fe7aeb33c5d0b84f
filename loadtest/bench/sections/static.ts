// Path queries on bare grid maps.
import { asking, type Bench, gridsFor } from "../bench.ts";
import { type Grid, PUBLIC_GRIDS, type Query, spread } from "../grids.ts";
import { lengthsOf, type Pathfinder, quality } from "../pathfinder.ts";
import { Detour } from "../peers/detour.ts";
import { Navcat } from "../peers/navcat.ts";
import { DEFAULT_SIMPLIFICATION, recastGrid } from "../peers/recast.ts";
import type { Finding, Result } from "../results.ts";
import { meshOf, NavstepPathfinder, shapeOf } from "../subject.ts";
import { geometricMean, race } from "../timing.ts";

/** navcat takes many milliseconds a query on the large maps, so it gets an even sample. */
const NAVCAT_QUERIES = 50;

function measure(bench: Bench, grid: Grid, queries: readonly Query[]) {
  const mesh = meshOf(bench.navstep, grid);
  const pathfinders: Record<string, Pathfinder> = {};
  for (const size of bench.sizes) {
    const shape = shapeOf(bench.navstep, size);
    mesh.prepare(shape);
    pathfinders[`navstep, ${size}`] = new NavstepPathfinder(mesh, shape);
  }
  pathfinders.Detour = new Detour(recastGrid(grid));
  if (bench.peers.includes("simplified"))
    pathfinders["Detour, simplified"] = new Detour(recastGrid(grid, DEFAULT_SIMPLIFICATION));
  if (bench.peers.includes("navcat")) pathfinders.navcat = new Navcat(grid);

  const sample = <T>(name: string, items: readonly T[]) => (name === "navcat" ? spread(items, NAVCAT_QUERIES) : items);
  const entries = Object.entries(pathfinders);
  const timings = race(
    Object.fromEntries(entries.map(([name, each]) => [name, asking(each, sample(name, queries))])),
    bench,
  );
  // A generated map has no published optima, so the smallest agent's paths stand in.
  const optima = queries.every(({ length }) => length !== undefined)
    ? queries.map(({ length }) => length ?? null)
    : lengthsOf(new NavstepPathfinder(mesh, shapeOf(bench.navstep, "smallest")), queries);

  return entries.map(([name, pathfinder]) => {
    const lengths = lengthsOf(pathfinder, sample(name, queries));
    if (pathfinder instanceof Detour) pathfinder.destroy();
    const { mean, p99 } = timings[name];
    const speed = { "mean µs": mean, "p99 µs": p99, "× Detour": timings.Detour.mean / mean };
    return { map: grid.name, library: name, ...speed, ...quality(lengths, sample(name, optima)) };
  });
}

export function staticQueries(bench: Bench): Result {
  const rows: ReturnType<typeof measure> = [];
  for (const { grid, queries } of gridsFor(bench, PUBLIC_GRIDS)) rows.push(...measure(bench, grid, queries));
  const meansOf = (name: string) => rows.filter(({ library }) => library === name).map((row) => row["mean µs"]);

  const findings = bench.sizes.flatMap((size): Finding[] => {
    const ours = meansOf(`navstep, ${size}`);
    const ratiosTo = (peer: string) => meansOf(peer).map((mean, map) => mean / ours[map]);
    const over = (peer: string) => ({
      claim: `${size} agent, times faster than ${peer} (geometric mean)`,
      value: geometricMean(ratiosTo(peer)),
    });
    return [
      { ...over("Detour"), atLeast: 3 },
      {
        claim: `${size} agent, times faster than Detour on our worst map`,
        value: Math.min(...ratiosTo("Detour")),
        atLeast: 1,
      },
      ...["Detour, simplified", "navcat"].filter((peer) => meansOf(peer).length > 0).map(over),
    ];
  });
  return { title: "Static queries on grids (lengths against the optimum for a point)", rows, findings };
}
