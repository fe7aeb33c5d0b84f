// The options of every command that takes a map.
import { type Command, Option } from "commander";
import type { OpenedMap } from "../formats/load-map.ts";
import type { LoadMapOptions } from "../formats/map-options.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_COORDINATE, MAX_INT32 } from "../nav/math/units.ts";
import { integer, names, positiveNumber } from "./arguments.ts";
import { printWarning } from "./messages.ts";

type PassedOn = "scale" | "up" | "weld" | "collisionProperty" | "tileShapes" | "invert" | "addDiagonals" | "mend";

/** What commander makes of the options that `addMapOptions` adds. */
export interface MapFlags extends Pick<LoadMapOptions, PassedOn> {
  readonly joinSteps?: number;
  readonly bake?: boolean;
  readonly agentHeight?: number;
  readonly stepHeight?: number;
  readonly maxSlope?: number;
  readonly voxelSize?: number;
  readonly wallError?: number;
  readonly heightError?: number;
  readonly minFragmentArea?: number;
  readonly stripTerrainDetail?: boolean;
  readonly oneSided?: boolean;
  readonly object?: string[];
  readonly collisionLayer?: string[];
  readonly groundLayer?: string[];
  readonly memoryBudget?: number;
}

const MIB = 1024 * 1024;

const UNITS_HELP = `
Units:
  Coordinates, radii and heights on the command line are whole map units: the
  file's own coordinates times the scale. At the default scale of 100, the
  middle of grid cell (3, 7) is 350,750, and 1.8 metres is 180. In a Y-up 3D
  file, the file's x, z, y are the map's x, y, z.`;

export function addMapOptions(command: Command): Command {
  const size = integer(1, MAX_COORDINATE);
  const amount = integer(0, MAX_COORDINATE);
  return command
    .option("--scale <units>", "map units for each cell, pixel or metre (default: 100; Tiled: 1)", positiveNumber)
    .optionsGroup("3D files (OBJ, glTF, Unity JSON):")
    .addOption(new Option("--up <axis>", "the axis that points up (default: y)").choices(["y", "z"]))
    .option("--object <name>", "read only this object, group or node; may be repeated", names)
    .option("--weld <units>", "in a navmesh, join vertices this close (default: 1)", amount)
    .option("--join-steps <units>", "in a navmesh, join edges up to this far above each other (default: 0.5 m)", amount)
    .option("--bake", "take the file as level geometry; each option below implies this")
    .option("--no-bake", "take the file as a navmesh, even if it has walls")
    .option("--agent-height <units>", "the headroom that ground needs (default: 1.8 m)", size)
    .option("--step-height <units>", "the highest step (default: 0.4 m)", amount)
    .option("--max-slope <rise>", "the steepest ground, as rise per 100 (default: 100)", amount)
    .option("--voxel-size <units>", "the finest detail (default: 0.2 m)", size)
    .option("--wall-error <units>", "how far a wall may move to come out straight", amount)
    .option("--height-error <units>", "how far simplified heights may stray", amount)
    .option(
      "--min-fragment-area <area>",
      "drop islands under this many square units",
      integer(0, Number.MAX_SAFE_INTEGER),
    )
    .option("--strip-terrain-detail", "keep no heights inside terrain")
    .option("--one-sided", "trust the winding: the tops of ceilings are not ground")
    .optionsGroup("Tiled maps:")
    .option("--collision-layer <name>", "a layer whose tiles and objects block; may be repeated", names)
    .option("--collision-property <name>", 'the property that marks what blocks (default: "collides")')
    .option("--ground-layer <name>", "a layer whose tiles and objects are the ground; may be repeated", names)
    .option("--tile-shapes", "block a tile's collision shapes, not its whole cell")
    .option("--no-tile-shapes", "ignore the collision shapes of tiles")
    .optionsGroup("Other maps:")
    .option("--add-diagonals", "grids and tiles: turn staircases into slopes")
    .option("--invert", "PNG: dark pixels are the ground")
    .option("--mend", "polygon rings: accept ones that touch or cross")
    .option("--memory-budget <MiB>", "saved federations: memory to keep tiles in", integer(0, MAX_INT32))
    .optionsGroup("Options:")
    .addHelpText("after", UNITS_HELP);
}

function bakeFrom(flags: MapFlags): LoadMapOptions["bake"] {
  const { agentHeight, stepHeight, maxSlope, voxelSize, wallError, heightError } = flags;
  const { minFragmentArea, stripTerrainDetail } = flags;
  const all = {
    agentHeight,
    stepHeight,
    maxSlope,
    voxelSize,
    wallError,
    heightError,
    minFragmentArea,
    stripTerrainDetail,
    winding: flags.oneSided ? "anticlockwise" : undefined,
  };
  const given = Object.entries(all).filter(([, value]) => value !== undefined);
  if (given.length === 0) return flags.bake;
  if (flags.bake === false) throw new NavError("conflicting-options", "--no-bake cannot go with the options of baking");
  return Object.fromEntries(given);
}

/** Warnings go to the standard error. */
export function loadOptionsFrom(flags: MapFlags): LoadMapOptions {
  const { scale, up, weld, collisionProperty, tileShapes, invert, addDiagonals, mend } = flags;
  return {
    scale,
    up,
    weld,
    collisionProperty,
    tileShapes,
    invert,
    addDiagonals,
    mend,
    joinSteps: flags.joinSteps,
    bake: bakeFrom(flags),
    objects: flags.object,
    collisionLayers: flags.collisionLayer,
    groundLayers: flags.groundLayer,
    memoryBudget: flags.memoryBudget === undefined ? undefined : flags.memoryBudget * MIB,
    onWarning: printWarning,
  };
}

export async function openMapFrom(path: string, flags: MapFlags): Promise<OpenedMap> {
  const { openMap } = await import("../formats/load-map.ts");
  return openMap(path, loadOptionsFrom(flags));
}
