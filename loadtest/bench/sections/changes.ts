// Adding and moving an obstacle, beside Detour's TileCache; and what the next query pays for the change.
import { type Bench, gridsFor } from "../bench.ts";
import { type Spot, spread } from "../grids.ts";
import { DetourTileCache } from "../peers/tile-cache.ts";
import type { Finding, Result, Row } from "../results.ts";
import { meshOf, NavstepPathfinder, shapeOf } from "../subject.ts";
import { mean, microseconds, percentile, race } from "../timing.ts";
import { fillContext, obstacleSpots } from "./obstacles.ts";

const STANDING = 100;
const CHANGES = 200;

export function obstacleChanges(bench: Bench): Result {
  const rows: Row[] = [];
  const findings: Finding[] = [];
  for (const { grid, queries } of gridsFor(bench, ["Aftershock", "Aurora"])) {
    const mesh = meshOf(bench.navstep, grid);
    const spots = obstacleSpots(grid, queries, STANDING + CHANGES);
    const [standing, added] = [spots.slice(0, STANDING), spots.slice(STANDING)];
    const tileCache = new DetourTileCache(grid, spots.length);
    for (const spot of standing) tileCache.add(spot, 0.5);
    const inCache: ReturnType<DetourTileCache["add"]>[] = [];

    for (const size of bench.sizes) {
      const ours = new NavstepPathfinder(mesh, shapeOf(bench.navstep, size));
      mesh.prepare(ours.shape);
      const at = (spot: Spot) => ours.locate(spot) ?? fail(spot);
      let scene = fillContext(bench, ours, standing);
      let crates = scene.context.getAgents();
      const probe = at(queries[0].from);
      const reset = () => {
        scene = fillContext(bench, ours, standing);
        crates = scene.context.getAgents();
        ours.find(queries[0]);
      };
      const add = (i: number) => scene.context.addAgent(mesh.placeAgent(scene.crate, at(added[i])));
      const move = (i: number) => crates[i % crates.length].moveTo(at(added[i % added.length]));
      // The point test makes the context catch up, so that work which a change puts off is counted with it.
      const settled = (change: (i: number) => void) => ({
        count: added.length,
        beforeRound: reset,
        run(i: number) {
          change(i);
          return mesh.testPointCollision(ours.shape, probe, scene.context);
        },
      });
      const timings = race(
        {
          "navstep, add": settled(add),
          "navstep, move": settled(move),
          "TileCache, add and update": {
            count: added.length,
            beforeRound() {
              for (const obstacle of inCache.splice(0)) tileCache.remove(obstacle);
            },
            run: (i) => inCache.push(tileCache.add(added[i], 0.5)),
          },
        },
        bench,
      );

      // Each query is timed straight after a change in one pass, and as the second one after a change in the other.
      const asked = spread(queries, 400);
      const passes = (lead: number) => {
        reset();
        return asked.map((query, i) => {
          move(i);
          if (lead > 0) ours.find(asked[(i + (asked.length >> 1)) % asked.length]);
          return microseconds(() => ours.find(query));
        });
      };
      const pairs = Array.from({ length: 4 }, () => [passes(0), passes(1)]).slice(1);
      const [first, later] = [0, 1].map((side) => ({
        mean: percentile(
          pairs.map((pair) => mean(pair[side])),
          50,
        ),
        p99: percentile(
          pairs.flatMap((pair) => pair[side]),
          99,
        ),
      }));

      for (const [name, timing] of Object.entries({
        ...timings,
        "first query after a move": first,
        "a later query": later,
      })) {
        rows.push({ map: grid.name, agent: size, case: name, "mean µs": timing.mean, "p99 µs": timing.p99 });
      }
      const about = `${grid.name}, ${size} agent`;
      for (const change of ["add", "move"] as const) {
        const value = timings["TileCache, add and update"].mean / timings[`navstep, ${change}`].mean;
        findings.push({ claim: `${about}, ${change}, times faster than TileCache`, value, atLeast: 10 });
      }
      findings.push({ claim: `${about}, the first query, in later ones`, value: first.mean / later.mean, atMost: 2 });
    }
    tileCache.destroy();
  }
  return { title: `Obstacle changes, with ${STANDING} others standing`, rows, findings };
}

function fail({ x, y }: Spot): never {
  throw new Error(`There is no ground at ${x}, ${y}.`);
}
