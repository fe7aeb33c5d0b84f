// What a tick allocates while its agents only walk.
import { getHeapStatistics } from "node:v8";
import { type Bench, gridsFor } from "../bench.ts";
import { inPairs, type Query, randomSpots } from "../grids.ts";
import type { Finding, Result, Row } from "../results.ts";
import { meshOf } from "../subject.ts";
import { finishPlanning, NavstepCrowd, SPEED } from "../subject-crowd.ts";
import { mean } from "../timing.ts";

/** Code that is not yet optimised allocates numbers. */
const WARM_UP_TICKS = 150;
const TICKS = 100;

/** The mean growth of the heap over a call. A call in which it shrank had a collection, and is left out. */
function bytesAllocated(operation: () => void): number {
  const growths = Array.from({ length: TICKS }, () => {
    const before = getHeapStatistics().used_heap_size;
    operation();
    return getHeapStatistics().used_heap_size - before;
  });
  return mean(growths.filter((growth) => growth >= 0));
}

export function allocation(bench: Bench): Result {
  const rows: Row[] = [];
  const findings: Finding[] = [];
  const isLong = ({ from, to }: Query) =>
    Math.hypot(from.x - to.x, from.y - to.y) > 2 * SPEED * (WARM_UP_TICKS + TICKS);
  for (const { grid } of gridsFor(bench, ["Aftershock"])) {
    const mesh = meshOf(bench.navstep, grid);
    for (const count of bench.crowds) {
      const journeys = inPairs(randomSpots(grid, 6 * count, 8))
        .filter(isLong)
        .slice(0, count);
      for (const avoid of [false, true]) {
        const crowd = new NavstepCrowd(bench.navstep, mesh, journeys, avoid);
        for (const [id, { to }] of journeys.entries()) crowd.move(id, to);
        finishPlanning(crowd);
        for (let tick = 0; tick < WARM_UP_TICKS; tick++) crowd.step();
        const bytes = bytesAllocated(() => crowd.step()) - bytesAllocated(() => {});
        const each = bytes / journeys.length;
        rows.push({
          map: grid.name,
          agents: journeys.length,
          case: avoid ? "avoiding" : "not avoiding",
          "bytes a tick": bytes,
          "bytes an agent": each,
        });
        // The smallest object is 12 bytes or more. Agents that avoid also replan, so they do not only walk.
        if (!avoid)
          findings.push({
            claim: `${grid.name}, ${journeys.length} agents, bytes an agent a tick`,
            value: each,
            atMost: 1,
          });
      }
    }
  }
  return { title: "Allocation in a tick of walking", rows, findings };
}
