import type { Command } from "commander";
import type { ReplayResult } from "../nav/sim/replay.ts";
import { addMapOptions, type MapFlags, openMapFrom } from "./map-options.ts";
import { EXIT_NO_RESULT, printJson, printLines, printWarning } from "./messages.ts";

interface ReplayFlags extends MapFlags {
  readonly map?: string;
  readonly snapshot?: string;
  readonly json?: boolean;
}

function verdict({ divergence, firstTick, ticks, hashesChecked }: ReplayResult): string[] {
  if (!divergence)
    return [`matched from tick ${firstTick} to tick ${firstTick + ticks}; hashes checked: ${hashesChecked}`];
  const { tick, lastMatchedTick, expected, actual } = divergence;
  const lines = [`diverged at tick ${tick}: the log has the hash ${expected}, and the replay ${actual}`];
  if (tick === lastMatchedTick + 1) return lines;
  return [
    ...lines,
    `the log has no hash between ticks ${lastMatchedTick} and ${tick}, so it may have begun at any of those`,
  ];
}

function warnOfDoubts({ sameRules, rules, truncated, hashesChecked }: ReplayResult): void {
  const doubts = [
    !sameRules && `the log was made under other simulation rules (version ${rules}), so it may diverge for that alone`,
    truncated && "the log ends in the middle of a tick, as after a crash; the ticks before that were replayed",
    hashesChecked === 0 && "the log holds no hashes, so nothing was compared",
  ];
  for (const message of doubts) if (message) printWarning({ message });
}

async function runReplay(file: string, flags: ReplayFlags): Promise<void> {
  const { inFile } = await import("../formats/map-error.ts");
  const { readBytes } = await import("../formats/read-file.ts");
  const { checkReplay } = await import("../nav/sim/replay.ts");
  const log = await inFile(file, () => readBytes(file));
  const opened = flags.map === undefined ? undefined : await openMapFrom(flags.map, flags);
  const result = await inFile(file, () => checkReplay(log, opened?.map));
  const { simulation, ...facts } = result;
  warnOfDoubts(result);
  if (flags.snapshot !== undefined) {
    const { writeFileWhole } = await import("../formats/write-file.ts");
    await writeFileWhole(flags.snapshot, simulation.snapshot());
  }
  if (result.divergence) process.exitCode = EXIT_NO_RESULT;
  if (flags.json) printJson({ ...facts, hash: simulation.hash() });
  else printLines(verdict(result));
}

export function registerReplay(program: Command): void {
  const command = program
    .command("replay")
    .description("run a replay log again, and name the first tick whose hash differs")
    .argument("<log>", "the replay log")
    .option("--map <file>", "the map, for a log that was recorded without its own")
    .option("--snapshot <file>", "save the state at the end, or at the tick that differs")
    .option("--json", "print the result as JSON");
  addMapOptions(command).action(runReplay);
}
