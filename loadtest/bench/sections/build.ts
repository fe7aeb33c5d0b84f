// From a grid in memory to the first answered query, beside Recast's build of the exact outline.
import { type Bench, gridsFor } from "../bench.ts";
import { PUBLIC_GRIDS, type Query } from "../grids.ts";
import type { Pathfinder } from "../pathfinder.ts";
import { Detour } from "../peers/detour.ts";
import { layoutFor } from "../peers/layout.ts";
import { recastGrid } from "../peers/recast.ts";
import type { Result, Row } from "../results.ts";
import { meshOf, NavstepPathfinder, shapeOf } from "../subject.ts";
import { type Contender, geometricMean, race } from "../timing.ts";

function firstAnswer(build: () => Pathfinder, query: Query): Contender {
  return {
    count: 1,
    run() {
      const pathfinder = build();
      if (!pathfinder.find(query)) throw new Error("The first query found no path.");
      if (pathfinder instanceof Detour) pathfinder.destroy();
    },
  };
}

export function building(bench: Bench): Result {
  const rows: Row[] = [];
  for (const { grid, queries } of gridsFor(bench, PUBLIC_GRIDS)) {
    // The longest, since a short one may be a straight line that needs no preparation.
    const query = queries[queries.length - 1];
    layoutFor(grid);
    const contenders: Record<string, Contender> = { Recast: firstAnswer(() => new Detour(recastGrid(grid)), query) };
    for (const size of bench.sizes) {
      const build = () => new NavstepPathfinder(meshOf(bench.navstep, grid), shapeOf(bench.navstep, size));
      contenders[size] = firstAnswer(build, query);
    }
    const timings = Object.entries(race(contenders, bench, false));
    rows.push({
      map: grid.name,
      ...Object.fromEntries(timings.map(([name, { mean }]) => [`${name} ms`, mean / 1000])),
    });
  }
  const findings = bench.sizes.map((size) => ({
    claim: `${size} agent, times Recast's time (geometric mean)`,
    value: geometricMean(rows.map((row) => Number(row[`${size} ms`]) / Number(row["Recast ms"]))),
    atMost: 1,
  }));
  return { title: "From a grid to the first answer", rows, findings };
}
