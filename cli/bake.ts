import { type Command, Option } from "commander";
import { MAX_INT32, MAX_SHAPE_EXTENT } from "../nav/math/units.ts";
import { integer } from "./arguments.ts";
import type { BakeFlags } from "./bake/run-bake.ts";
import { addMapOptions } from "./map-options.ts";

const MAX_WORKERS = 64;

function radii(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, ...text.split(",").map(integer(1, MAX_SHAPE_EXTENT))];
}

export function registerBake(program: Command): void {
  const command = program
    .command("bake")
    .description("turn any map into a .nav file; level geometry is baked into ground")
    .argument("<map>", "the map file")
    .requiredOption("-o, --output <file>", "the .nav file to write; an old one is replaced only by a whole new one")
    .option("--radius <units>", "store the preparation for agents of this radius; may be repeated, or a list", radii)
    .addOption(new Option("--shape <shape>", "those agents' outline").choices(["octagon", "square"]).default("octagon"))
    .option("--tile-step <units>", "write a federation, with tiles this far apart", integer(1, MAX_INT32))
    .option("--overlap <units>", "how far its tiles overlap (default: an eighth of the step)", integer(1, MAX_INT32))
    .option(
      "--workers <count>",
      "threads for level geometry (default: the cores, for a large job)",
      integer(1, MAX_WORKERS),
    )
    .option("--cache <folder>", "where to keep baked tiles for the next run (default: the output's name + .tiles)")
    .option("--no-cache", "bake every tile, and keep none")
    .option("--json", "print the result as JSON");
  addMapOptions(command).action(async (file: string, flags: BakeFlags) => {
    const { runBake } = await import("./bake/run-bake.ts");
    await runBake(file, flags, program.version() ?? "");
  });
}
