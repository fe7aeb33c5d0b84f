// Path queries among scattered obstacles, beside Detour's on the bare map; and goals that obstacles wall in.
import { asking, type Bench, gridsFor } from "../bench.ts";
import { type Grid, type Query, randomSpots, type Spot, spread } from "../grids.ts";
import { Detour } from "../peers/detour.ts";
import { recastGrid } from "../peers/recast.ts";
import type { Finding, Result, Row } from "../results.ts";
import { CELL, meshOf, NavstepPathfinder, shapeOf } from "../subject.ts";
import { type Contender, race } from "../timing.ts";

/** Obstacles, and how many times Detour's time on the bare map a query among them may take. */
const TARGETS = [
  [100, 1],
  [1000, 4],
];
const WALLED_GOALS = 20;
/** The cells of a closed ring, two cells out from its centre. */
const RING = Array.from({ length: 25 }, (_, i) => [(i % 5) - 2, Math.floor(i / 5) - 2]).filter((step) =>
  step.some((cells) => Math.abs(cells) === 2),
);

/** Spots for obstacles that leave the queries' ends free. */
export function obstacleSpots(grid: Grid, queries: readonly Query[], count: number): Spot[] {
  const ends = new Set(queries.flatMap(({ from, to }) => [`${from.x},${from.y}`, `${to.x},${to.y}`]));
  return randomSpots(grid, count + ends.size, 5)
    .filter(({ x, y }) => !ends.has(`${x},${y}`))
    .slice(0, count);
}

/** Gives the pathfinder a new context with a crate one cell wide at each spot that is on the ground. */
export function fillContext(bench: Bench, pathfinder: NavstepPathfinder, spots: readonly Spot[]) {
  const { mesh } = pathfinder;
  const crate = bench.navstep.Shape.square(CELL / 2);
  const context = mesh.newContext();
  for (const { x, y } of spots) {
    const position = mesh.positionNear3DPoint(x * CELL, y * CELL, 0, 0, 0);
    if (position) context.addAgent(mesh.placeAgent(crate, position));
  }
  pathfinder.context = context;
  return { context, crate };
}

export function amongObstacles(bench: Bench): Result {
  const rows: Row[] = [];
  const findings: Finding[] = [];
  for (const { grid, queries } of gridsFor(bench, ["Aftershock", "Aurora"])) {
    const mesh = meshOf(bench.navstep, grid);
    const detour = new Detour(recastGrid(grid));
    const spots = obstacleSpots(grid, queries, 1000);
    const isFar = ({ from, to }: Query) => Math.hypot(from.x - to.x, from.y - to.y) > 5;
    const walled = spread(queries.filter(isFar), WALLED_GOALS);
    const rings = walled.flatMap(({ to }) => RING.map(([x, y]) => ({ x: to.x + x, y: to.y + y, z: 0 })));

    for (const size of bench.sizes) {
      const shape = shapeOf(bench.navstep, size);
      mesh.prepare(shape);
      const ours = new NavstepPathfinder(mesh, shape);
      // Each round has a new context, so nothing that was learnt about the obstacles answers a repeated query.
      const among = (crates: readonly Spot[], asked: readonly Query[]): Contender => ({
        ...asking(ours, asked),
        beforeRound: () => fillContext(bench, ours, crates),
      });
      const contenders: Record<string, Contender> = { "Detour, bare map": asking(detour, queries) };
      for (const [count] of TARGETS) contenders[`${count} obstacles`] = among(spots.slice(0, count), queries);
      contenders["100 obstacles, goal walled in"] = among([...spots.slice(0, 100), ...rings], walled);
      const timings = race(contenders, bench);
      if (walled.some((query) => ours.find(query))) throw new Error("A goal that was walled in has been reached.");

      for (const [name, { mean, p99 }] of Object.entries(timings)) {
        rows.push({ map: grid.name, agent: size, case: name, "mean µs": mean, "p99 µs": p99 });
      }
      const about = `${grid.name}, ${size} agent`;
      for (const [count, atMost] of TARGETS) {
        const value = timings[`${count} obstacles`].mean / timings["Detour, bare map"].mean;
        findings.push({ claim: `${about}, ${count} obstacles, times Detour's time on the bare map`, value, atMost });
      }
      const value = timings["100 obstacles, goal walled in"].mean / timings["100 obstacles"].mean;
      findings.push({ claim: `${about}, a walled-in goal, in queries among 100 obstacles`, value, atMost: 10 });
    }
    detour.destroy();
  }
  return { title: "Queries among obstacles", rows, findings };
}
