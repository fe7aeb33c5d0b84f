// Writes the fixtures of the present format versions. Those of a released version must never be written again.
import { writeFileSync } from "node:fs";
import { replayHeader, replayTick } from "../../nav/index.ts";
import { SNAPSHOT_FORMAT } from "../../nav/sim/snapshot.ts";
import { box } from "./crowd-run.ts";
import { move, place, run, simulate, spawn, twoDoors } from "./drive.ts";

const write = (name, ending, bytes) =>
  writeFileSync(new URL(`fixtures/${name}-${SNAPSHOT_FORMAT.version}.${ending}`, import.meta.url), bytes);

const map = twoDoors();
const sim = simulate(map, { contexts: { red: ["doors"] } });
run(sim, 5, [
  spawn(0, -500, 500, { context: "red" }),
  spawn(1, -900, -1500),
  place(0, box(100, 200, 200, 300), { set: "doors", z: 0 }),
  { type: "placeLink", id: 0, from: { x: -300, y: -1500 }, to: { x: 300, y: -1500 }, ticks: 3 },
  move(0, 500, 500),
  move(1, 900, -1500),
]);
write("map", "nav", map.save({ shapes: [] }));
write("snapshot", "bin", sim.snapshot());

const log = [replayHeader(sim)];
while (sim.tick < 25) {
  const commands = sim.tick === 12 ? [{ type: "despawn", id: 1 }, move(0, -900, 0)] : [];
  sim.step(commands);
  log.push(replayTick(commands, sim.tick % 5 === 0 ? sim.hash() : undefined));
}
write("replay", "log", Buffer.concat(log));
