import { type Command, Option } from "commander";
import { MAX_SHAPE_EXTENT } from "../nav/math/units.ts";
import { integer, type Point, point } from "./arguments.ts";
import { addMapOptions, type MapFlags, openMapFrom } from "./map-options.ts";
import { counted, EXIT_NO_RESULT, printError, printJson, printLines } from "./messages.ts";

interface PathFlags extends MapFlags {
  readonly from: Point;
  readonly to: Point;
  readonly radius: number;
  readonly shape: "octagon" | "square";
  readonly json?: boolean;
  readonly svg?: string;
}

async function runPath(file: string, flags: PathFlags): Promise<void> {
  const { map, scale } = await openMapFrom(file, flags);
  const { Shape } = await import("../nav/mesh/shape.ts");
  const { queryPath } = await import("./path-query.ts");
  const { worldOf } = await import("./places.ts");
  const { from, to, radius } = flags;
  const world = worldOf(map);
  const answer = queryPath(world, Shape[flags.shape](radius), from, to);
  const { points, length, message } = answer;
  if (flags.svg !== undefined) {
    const { savePicture } = await import("./picture/save-picture.ts");
    const caption =
      length === null ? `no path: ${message}` : `length ${length}, ${points.length} points, radius ${radius}`;
    await savePicture(flags.svg, file, world, { caption, path: { from, to, points, radius } });
  }
  if (length === null) process.exitCode = EXIT_NO_RESULT;
  if (flags.json) printJson({ found: length !== null, ...answer, radius, scale });
  else if (length === null) printError(`no path: ${message}`);
  else
    printLines([
      `length ${length}, ${counted(points.length, "point")}`,
      ...points.map(({ x, y, z, byLink }) => `${x},${y},${z}${byLink ? " (by link)" : ""}`),
    ]);
}

export function registerPath(program: Command): void {
  const command = program
    .command("path")
    .description("find the shortest path between two points")
    .argument("<map>", "the map file")
    .requiredOption(
      "--from <x,y[,z]>",
      "the start, in map units; z picks the nearest floor (default: the top one)",
      point,
    )
    .requiredOption("--to <x,y[,z]>", "the goal, likewise", point)
    .option("--radius <units>", "half the agent's width, in map units", integer(1, MAX_SHAPE_EXTENT), 1)
    .addOption(new Option("--shape <shape>", "the agent's outline").choices(["octagon", "square"]).default("octagon"))
    .option("--json", "print the result as JSON")
    .option("--svg <file>", "draw the map and the path");
  addMapOptions(command).action(runPath);
}
