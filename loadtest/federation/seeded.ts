// Tiled against untiled on seeded scenes with obstacles, links and floors: node loadtest/federation/seeded.ts [SEEDS] [FIRST]
import { compareTiled } from "../../test/federation/compare-tiled.ts";
import { GROUNDS } from "../../test/oracle/grounds.ts";

const [seeds = 300, first = 0] = process.argv.slice(2).map(Number);
for (const kind of Object.keys(GROUNDS)) {
  const results = Array.from({ length: seeds }, (_, i) => compareTiled(kind, first + i));
  const faults = results.flatMap((result) => result.faults);
  const excess = results.flatMap((result) => result.excess);
  const mean = (100 * excess.reduce((sum, one) => sum + one, 0)) / excess.length;
  const worst = 100 * excess.reduce((most, one) => Math.max(most, one), 0);
  console.log(`${kind}: ${excess.length} ways, +${mean.toFixed(3)}% on average, +${worst.toFixed(2)}% at worst`);
  for (const fault of faults.slice(0, 12)) console.log(`  ${fault}`);
  if (faults.length > 0) console.log(`  ${faults.length} faults`);
  if (faults.length > 0) process.exitCode = 1;
}
