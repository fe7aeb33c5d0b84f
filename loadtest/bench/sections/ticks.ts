// A tick of walking agents beside Detour's crowd: spread over the map, and jammed together.
import type { Mesh } from "../../../nav/index.ts";
import { type Bench, gridsFor } from "../bench.ts";
import { type Grid, inPairs, mainland, type Query, randomSpots, type Spot } from "../grids.ts";
import { DetourCrowd } from "../peers/detour-crowd.ts";
import { recastGrid } from "../peers/recast.ts";
import type { Finding, Result, Row } from "../results.ts";
import { meshOf } from "../subject.ts";
import { finishPlanning, NavstepCrowd, RADIUS, SPEED, TICKS_PER_SECOND } from "../subject-crowd.ts";
import { mean, microseconds, percentile } from "../timing.ts";

const WARM_UP_TICKS = 40;
const TURNS = 10;
const TICKS_A_TURN = 20;

const apart = (a: Spot, b: Spot) => Math.hypot(a.x - b.x, a.y - b.y);

/** Agents on every cell round the middle of the map, each sent to the cell of the one opposite. */
function jam(grid: Grid, count: number): Query[] {
  const spots = mainland(grid).map((cell) => ({
    x: (cell % grid.width) + 0.5,
    y: Math.floor(cell / grid.width) + 0.5,
    z: 0,
  }));
  const middle = { x: grid.width / 2, y: grid.height / 2, z: 0 };
  const packed = spots.sort((a, b) => apart(a, middle) - apart(b, middle)).slice(0, count);
  packed.sort((a, b) => Math.atan2(a.y - middle.y, a.x - middle.x) - Math.atan2(b.y - middle.y, b.x - middle.x));
  return packed.map((from, i) => ({ from, to: packed[(i + (packed.length >> 1)) % packed.length] }));
}

/** A crowd has a history, so there are no rounds: the two take turns along one run of ticks. */
function measure(bench: Bench, mesh: Mesh, navMesh: ReturnType<typeof recastGrid>, journeys: Query[], avoid: boolean) {
  const ours = new NavstepCrowd(bench.navstep, mesh, journeys, avoid);
  const settings = { radius: RADIUS, speed: SPEED, ticksPerSecond: TICKS_PER_SECOND, avoid };
  const theirs = new DetourCrowd(
    navMesh,
    journeys.map(({ from }) => from),
    settings,
  );
  const sides = [ours, theirs].map((crowd) => ({ crowd, times: [] as number[], walked: 0 }));
  for (const [id, { to }] of journeys.entries()) for (const { crowd } of sides) crowd.move(id, to);
  finishPlanning(ours);
  for (let tick = 0; tick < WARM_UP_TICKS; tick++) for (const { crowd } of sides) crowd.step();

  for (let turn = 0; turn < TURNS; turn++) {
    for (const side of sides) {
      const before = journeys.map((_, id) => side.crowd.position(id));
      for (let tick = 0; tick < TICKS_A_TURN; tick++) side.times.push(microseconds(() => side.crowd.step()) / 1000);
      side.walked += mean(before.map((spot, id) => apart(spot, side.crowd.position(id))));
    }
  }
  theirs.destroy();
  return sides.map(({ crowd, times, walked }) => ({
    library: crowd === ours ? "navstep" : "Detour",
    "mean ms": mean(times),
    "p99 ms": percentile(times, 99),
    "% of full speed": (100 * walked) / (times.length * SPEED),
  }));
}

export function ticks(bench: Bench): Result {
  const rows: Row[] = [];
  const findings: Finding[] = [];
  for (const { grid } of gridsFor(bench, ["Aftershock"])) {
    const mesh = meshOf(bench.navstep, grid);
    const navMesh = recastGrid(grid);
    for (const count of bench.crowds) {
      const spread = inPairs(randomSpots(grid, 2 * count, 7));
      const cases = [
        { name: "not avoiding", journeys: spread, avoid: false, atLeast: 10 },
        { name: "avoiding", journeys: spread, avoid: true, atLeast: 2 },
        { name: "jammed", journeys: jam(grid, count), avoid: true },
      ];
      for (const { name, journeys, avoid, atLeast } of cases) {
        const [ours, theirs] = measure(bench, mesh, navMesh, journeys, avoid);
        for (const side of [ours, theirs]) rows.push({ map: grid.name, agents: journeys.length, case: name, ...side });
        const claim = `${grid.name}, ${journeys.length} agents, ${name}, times faster than Detour's crowd`;
        findings.push({ claim, value: theirs["mean ms"] / ours["mean ms"], atLeast });
      }
    }
    navMesh.destroy();
  }
  return { title: "Ticks", rows, findings };
}
