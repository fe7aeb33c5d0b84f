import type { BakeOptions } from "../nav/build/bake/options.ts";
import { checkBoolean, checkInteger, checkOptions, wrongType } from "../nav/math/check.ts";
import type { Attributes } from "../nav/math/nav-error.ts";
import type { WarningHandler } from "../nav/math/nav-warning.ts";
import { MAX_COORDINATE } from "../nav/math/units.ts";
import type { Format } from "./detect-format.ts";

export interface LoadMapOptions {
  /** Units for each cell, pixel or metre of the source. Default 100, or 1 for the pixels of a Tiled map. */
  readonly scale?: number;
  /** The axis that points up in a 3D file. Default "y". */
  readonly up?: "y" | "z";
  /**
   * Takes a 3D file as level geometry and bakes it. The options are in units, and those left out suit a person.
   * `false` takes the file as a ready-made navmesh even if it seems to have walls.
   */
  readonly bake?: Partial<BakeOptions> | boolean;
  /** In a ready-made navmesh, vertices within this many units are one. Default 1. */
  readonly weld?: number;
  /** In a ready-made navmesh, edges one above the other are joined up to this height. Default: half a source unit. */
  readonly joinSteps?: number;
  /** Reads only these OBJ objects and groups, or glTF nodes and meshes. */
  readonly objects?: readonly string[];
  /** Tiled: the layers on which to look for what blocks. Without `collisionProperty`, all that is on them does. */
  readonly collisionLayers?: readonly string[];
  /** Tiled: the property that marks a tile, an object or a layer as blocking. Default "collides". */
  readonly collisionProperty?: string;
  /** Tiled: the layers whose tiles and objects are the ground. Default: the whole map is. */
  readonly groundLayers?: readonly string[];
  /** Tiled: true prefers a tile's collision shapes to its whole cell, and false ignores them. */
  readonly tileShapes?: boolean;
  /** PNG: dark pixels are the ground. */
  readonly invert?: boolean;
  /** Grids, pictures and Tiled maps of whole square tiles: turns staircases into slopes. */
  readonly addDiagonals?: boolean;
  /** Rings: accepts ones that touch or cross. The ground is what lies inside an odd number of them. */
  readonly mend?: boolean;
  /** Saved federations: the bytes of tiles to keep in memory. */
  readonly memoryBudget?: number;
  /** Told of all that was mended, skipped or chosen. */
  readonly onWarning?: WarningHandler;
}

export type Warn = (code: string, message: string, attributes?: Attributes) => void;

type Check = (name: string, value: unknown) => unknown;

function expecting(expected: string, isValid: (value: unknown) => boolean): Check {
  return (name, value) => {
    if (!isValid(value)) throw wrongType(name, value, expected);
    return value;
  };
}

const isRecord = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);
const isName = (value: unknown): boolean => typeof value === "string" && value !== "";
const isNames = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isName);
const checkNameList: Check = (name, value) =>
  (expecting("an array of one name or more", isNames)(name, value) as string[]).map((text) => text.normalize());

const MODELS: Format[] = ["obj", "gltf", "unity"];
const GRIDS: Format[] = ["moving-ai", "png", "tiled"];

/** For each option, its check and the formats that use it, unless all do. */
const OPTIONS: Record<keyof LoadMapOptions, [Check, Format[]?]> = {
  scale: [
    expecting("a number above 0", (value) => Number.isFinite(value) && Number(value) > 0),
    [...MODELS, ...GRIDS, "polyanya", "rings"],
  ],
  up: [expecting('"y" or "z"', (value) => value === "y" || value === "z"), MODELS],
  bake: [expecting("true, false or an object", (value) => typeof value === "boolean" || isRecord(value)), MODELS],
  weld: [(name, value) => checkInteger(name, value, 0, MAX_COORDINATE), MODELS],
  joinSteps: [(name, value) => checkInteger(name, value, 0, MAX_COORDINATE), MODELS],
  objects: [checkNameList, ["obj", "gltf"]],
  collisionLayers: [checkNameList, ["tiled"]],
  collisionProperty: [(name, value) => String(expecting("a name", isName)(name, value)).normalize(), ["tiled"]],
  groundLayers: [checkNameList, ["tiled"]],
  tileShapes: [checkBoolean, ["tiled"]],
  invert: [checkBoolean, ["png"]],
  addDiagonals: [checkBoolean, GRIDS],
  mend: [checkBoolean, ["rings"]],
  memoryBudget: [(name, value) => checkInteger(name, value, 0, Number.MAX_SAFE_INTEGER), ["nav"]],
  onWarning: [expecting("a function", (value) => typeof value === "function")],
};

function givenNames(options: LoadMapOptions): (keyof LoadMapOptions)[] {
  return (Object.keys(options) as (keyof LoadMapOptions)[]).filter((name) => options[name] !== undefined);
}

/** A checked copy, with names in one Unicode form. */
export function readMapOptions(options: LoadMapOptions): LoadMapOptions {
  checkOptions("options", options, Object.keys(OPTIONS));
  return Object.fromEntries(givenNames(options).map((name) => [name, OPTIONS[name][0](name, options[name])]));
}

export function warnerFor({ onWarning }: LoadMapOptions): Warn {
  return (code, message, attributes = {}) => onWarning?.({ code, message, attributes });
}

export function warnOfUnusedOptions(options: LoadMapOptions, format: Format): void {
  for (const option of givenNames(options)) {
    if (options[option] === false || (OPTIONS[option][1]?.includes(format) ?? true)) continue;
    warnerFor(options)("unused-option", `${option} has no effect on a file of the format "${format}"`, {
      option,
      format,
    });
  }
}
