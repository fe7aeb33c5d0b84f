// Prepares one map for one shape, asks its queries, and prints what that took as JSON. Arguments: map, size, from source.
import { openGrid } from "./grids.ts";
import { type AgentSize, loadNavstep, meshOf, NavstepPathfinder, shapeOf } from "./subject.ts";
import { megabytesHeld } from "./timing.ts";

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
console.log(JSON.stringify({ seconds, held, peak: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
