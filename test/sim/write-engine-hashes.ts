// Run this after a change that alters the simulation's course on purpose. After a release, raise SIMULATION_RULES too.
import { writeFileSync } from "node:fs";
import { engineHashes } from "./engine-scenes.ts";

writeFileSync(new URL("fixtures/engine-hashes.json", import.meta.url), `${JSON.stringify(engineHashes(), null, 2)}\n`);
