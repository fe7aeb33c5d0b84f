// What a prepared map holds, each measured in a process of its own so that its peak can be read too.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { type Bench, gridsFor } from "../bench.ts";
import { HARD_GRID } from "../grids.ts";
import { countBytes, recastGrid } from "../peers/recast.ts";
import type { Finding, Result, Row } from "../results.ts";

const MOST_SECONDS = 180;

function measure(bench: Bench, map: string, size: string): { seconds: number; held: number; peak: number } {
  const script = join(import.meta.dirname, "../memory-process.ts");
  const flags = ["--expose-gc", script, map, size, String(bench.fromSource)];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: "utf8", timeout: 1000 * MOST_SECONDS }));
}

export function memory(bench: Bench): Result {
  const rows: Row[] = [];
  const findings: Finding[] = [];
  for (const { grid } of gridsFor(bench, ["Aurora", HARD_GRID])) {
    const navMesh = recastGrid(grid);
    for (const size of bench.sizes) {
      const { seconds, held, peak } = measure(bench, grid.name, size);
      const ours = { "build and prepare s": seconds, "held MB": held, "process peak MB": peak };
      rows.push({ map: grid.name, agent: size, ...ours, "Detour's tiles MB": countBytes(navMesh) / 1e6 });
      const about = `${grid.name}, ${size} agent`;
      if (grid.name === "Aurora") findings.push({ claim: `${about}, MB held`, value: held, atMost: 100 });
      if (grid.name !== HARD_GRID) continue;
      findings.push({ claim: `${about}, seconds to prepare`, value: seconds, atMost: 60 });
      findings.push({ claim: `${about}, MB at the process's peak`, value: peak, atMost: 500 });
    }
    navMesh.destroy();
  }
  return { title: "Memory, prepared for one shape and after its queries", rows, findings };
}
