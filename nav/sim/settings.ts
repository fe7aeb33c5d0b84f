import { checkInteger, checkOptions, wrongType } from "../math/check.ts";
import { MAX_INT32 } from "../math/units.ts";
import { checkResource } from "../mesh/resource.ts";
import type { Shape } from "../mesh/shape.ts";
import { Body } from "./body.ts";
import { checkName } from "./read-command.ts";

export interface SimulationOptions {
  /** The shapes that agents may have, by name. */
  readonly shapes: Readonly<Record<string, Shape>>;
  /** For each context, the obstacle sets that count in it. Obstacles and links with no set count in all. */
  readonly contexts?: Readonly<Record<string, readonly string[]>>;
  /** The planning budget, in steps that each cost about as much as visiting one cell. Default 150,000. */
  readonly workPerTick?: number;
}

/** The options, checked, with shapes and contexts sorted by name. */
export interface Settings {
  readonly bodies: readonly Body[];
  readonly contexts: readonly { readonly name: string; readonly sets: readonly string[] }[];
  readonly workPerTick: number;
}

const DEFAULT_WORK = 150_000;
const MAX_NAMES = 1024;

export function readSettings(options: SimulationOptions): Settings {
  checkOptions("options", options, ["shapes", "contexts", "workPerTick"]);
  const { shapes, contexts = {}, workPerTick = DEFAULT_WORK } = options;
  return {
    bodies: namesOf("shapes", shapes).map(
      (name) => new Body(name, checkResource(`shapes.${name}`, shapes[name], "Shape").points),
    ),
    contexts: namesOf("contexts", contexts).map((name) => ({
      name,
      sets: readSets(`contexts.${name}`, contexts[name]),
    })),
    workPerTick: checkInteger("workPerTick", workPerTick, 1, MAX_INT32),
  };
}

function namesOf(name: string, table: unknown): string[] {
  if (Object.prototype.toString.call(table) !== "[object Object]") throw wrongType(name, table, "an object");
  const names = Object.keys(table as object);
  checkInteger(`the number of ${name}`, names.length, 0, MAX_NAMES);
  return names.map((key) => checkName(`a name in ${name}`, key)).sort();
}

function readSets(name: string, sets: unknown): string[] {
  if (!Array.isArray(sets)) throw wrongType(name, sets, "an array of set names");
  checkInteger(`the length of ${name}`, sets.length, 0, MAX_NAMES);
  return [...new Set(Array.from(sets, (set, i) => checkName(`${name}[${i}]`, set)))].sort();
}
