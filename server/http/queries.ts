import {
  findClosestWorldPosition,
  findWorldPath,
  type WorldPath,
  type WorldPosition,
} from "../../nav/federation/world-queries.ts";
import { checkInteger, checkOptions, describe, wrongType } from "../../nav/math/check.ts";
import { NavError } from "../../nav/math/nav-error.ts";
import { MAX_INT32, MIN_INT32 } from "../../nav/math/units.ts";
import type { Shape } from "../../nav/mesh/shape.ts";
import type { WorldPoint } from "../../nav/sim/commands.ts";
import type { NavMap } from "../../protocol/map-bytes.ts";
import { naturalRadius, radiusOf } from "../map-facts.ts";
import { type Stage, shapeNamed } from "../stage.ts";

/** The work of a closest-position query grows with the ground in its range, so the range is its budget. */
const MAX_RANGE_IN_RADII = 100;

type Fields = Readonly<Record<string, string | undefined>>;

function readFields(parameters: URLSearchParams, known: readonly string[]): Fields {
  const fields = Object.fromEntries(parameters);
  checkOptions("the query", fields, known);
  const repeated = known.find((name) => parameters.getAll(name).length > 1);
  if (repeated)
    throw new NavError("repeated-option", `the query gives ${describe(repeated)} twice`, { name: repeated });
  return fields;
}

function readPoint(name: string, text: string | undefined): WorldPoint {
  if (!text || !/^-?\d+(,-?\d+){1,2}$/.test(text)) throw wrongType(name, text, "x,y or x,y,z in whole units");
  const [x, y, z] = text.split(",").map((part) => checkInteger(name, Number(part), MIN_INT32, MAX_INT32));
  return { x, y, z };
}

/** Questions about the bare map, from the parameters of a URL. */
export class Queries {
  readonly #map: NavMap;
  readonly #shapes: Stage["shapes"];
  readonly #work: number;

  constructor(map: NavMap, shapes: Stage["shapes"], work: number) {
    this.#map = map;
    this.#shapes = shapes;
    this.#work = work;
    // No query may pay for these.
    for (const shape of Object.values(shapes)) map.prepare(shape);
    naturalRadius(map);
  }

  #shape(name: string = Object.keys(this.#shapes)[0]): Shape {
    return shapeNamed(this.#shapes, name);
  }

  path(parameters: URLSearchParams): WorldPath {
    const { from, to, shape } = readFields(parameters, ["from", "to", "shape"]);
    return findWorldPath(this.#map, this.#shape(shape), readPoint("from", from), readPoint("to", to), this.#work);
  }

  closest(parameters: URLSearchParams): { position: WorldPosition | null } {
    const fields = readFields(parameters, ["at", "range", "shape"]);
    const shape = this.#shape(fields.shape);
    const most = MAX_RANGE_IN_RADII * Math.max(radiusOf(shape), naturalRadius(this.#map));
    const range = checkInteger(
      "range",
      /^-?\d+$/.test(fields.range ?? "") ? Number(fields.range) : fields.range,
      0,
      most,
    );
    return { position: findClosestWorldPosition(this.#map, shape, readPoint("at", fields.at), range) };
  }
}
