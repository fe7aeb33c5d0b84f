import type { Command } from "commander";
import type { NavWarning } from "../nav/math/nav-warning.ts";
import { MAX_COORDINATE, MAX_SHAPE_EXTENT } from "../nav/math/units.ts";
import { integer, type Point, point } from "./arguments.ts";
import { addMapOptions, loadOptionsFrom, type MapFlags } from "./map-options.ts";
import { EXIT_BAD_INPUT, printError, printJson, printLines, printWarning } from "./messages.ts";

interface InspectFlags extends MapFlags {
  readonly radius?: number;
  readonly from?: Point;
  readonly crackWidth?: number;
  readonly json?: boolean;
  readonly svg?: string;
}

async function runInspect(file: string, flags: InspectFlags): Promise<void> {
  const { openMap } = await import("../formats/load-map.ts");
  const { surveyMap } = await import("./survey/survey.ts");
  const { headline, reportLines } = await import("./survey/report-text.ts");
  const { worldOf } = await import("./places.ts");
  const warnings: NavWarning[] = [];
  const onWarning = (warning: NavWarning): void => {
    warnings.push(warning);
    printWarning(warning);
  };
  const opened = await openMap(file, { ...loadOptionsFrom(flags), onWarning });
  const world = worldOf(opened.map);
  const { report, sheets, reach } = surveyMap(opened, world, flags);
  if (flags.svg !== undefined) {
    const { savePicture } = await import("./picture/save-picture.ts");
    await savePicture(flags.svg, file, world, { caption: headline(report), sheets, reach, cracks: report.cracks });
  }
  if (flags.json) printJson({ file, ...report, warnings });
  else printLines([file, ...reportLines(report)]);
  if (sheets.faults.length > 0) {
    printError(`${file}: ${sheets.faults[0]}`);
    process.exitCode = EXIT_BAD_INPUT;
  }
}

export function registerInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("report a map's size, floors, islands and cracks, and what an agent can reach")
    .argument("<map>", "the map file")
    .option("--radius <units>", "report what an agent of this radius can reach", integer(1, MAX_SHAPE_EXTENT))
    .option("--from <x,y[,z]>", "where that agent starts (default: in the largest region)", point)
    .option(
      "--crack-width <units>",
      "the widest gap that counts as a crack (default: 0.1 m)",
      integer(0, MAX_COORDINATE),
    )
    .option("--json", "print the report as JSON, with every island and crack")
    .option("--svg <file>", "draw the map, floor by floor");
  addMapOptions(command).action(runInspect);
}
