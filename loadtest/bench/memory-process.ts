// Prepares one map for one shape, asks its queries, and prints what that took as JSON. Arguments: map, size, from source.
import { existsSync, readFileSync } from "node:fs";
import { openGrid } from "./grids.ts";
import { type AgentSize, loadNavstep, meshOf, NavstepPathfinder, shapeOf } from "./subject.ts";
import { megabytesHeld } from "./timing.ts";

/** On Linux, `maxRSS` starts at the parent's size. */
function peakKibibytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const [map, size, fromSource] = process.argv.slice(2);
const navstep = await loadNavstep(fromSource === "true");
const { grid, queries } = openGrid(map, 1000);
const before = megabytesHeld();
const start = performance.now();
const ours = new NavstepPathfinder(meshOf(navstep, grid), shapeOf(navstep, size as AgentSize));
ours.mesh.prepare(ours.shape);
const seconds = (performance.now() - start) / 1000;
for (const query of queries) ours.find(query);
const held = megabytesHeld() - before;
// Only now, so that the mesh was alive when it was weighed.
ours.mesh.release();
console.log(JSON.stringify({ seconds, held, peak: (peakKibibytes() * 1024) / 1e6 }));
