// Polygon rings in JSON: an array of rings, each of [x, y] pairs, { x, y } objects or flat numbers; or GeoJSON polygons.
import { describe } from "../nav/math/check.ts";
import { fieldOf } from "./json.ts";
import { checkLimit, MAX_NESTING, MAX_POLYGON_POINTS } from "./limits.ts";
import { badMap } from "./map-error.ts";

/** The fields that lead from a GeoJSON object, or a plain wrapper, towards its rings. */
export const RING_FIELDS = ["rings", "coordinates", "geometry", "geometries", "features"];

function isPoint(value: unknown): boolean {
  return Array.isArray(value)
    ? value.length >= 2 && value.length <= 4 && !(value[0] instanceof Object)
    : fieldOf(value, "x") !== undefined;
}

function readRing(list: unknown[], ring: number): number[] {
  const numbers =
    typeof list[0] === "number"
      ? list
      : list.flatMap((point) =>
          Array.isArray(point) ? [point[0], point[1]] : [fieldOf(point, "x"), fieldOf(point, "y")],
        );
  if (numbers.length % 2 !== 0)
    throw badMap(`ring ${ring} holds ${numbers.length} numbers, which are not pairs`, { ring });
  const at = numbers.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return numbers as number[];
  const point = at >> 1;
  throw badMap(`ring ${ring}, point ${point}: ${describe(numbers[at])} is not a number`, { ring, point });
}

function collect(value: unknown, depth: number, rings: number[][]): void {
  checkLimit("levels of nesting", depth, MAX_NESTING);
  if (Array.isArray(value)) {
    if (typeof value[0] === "number" || isPoint(value[0])) rings.push(readRing(value, rings.length));
    else for (const item of value) collect(item, depth + 1, rings);
    return;
  }
  const type = fieldOf(value, "type");
  if (typeof type === "string" && /^(Multi)?(Point|LineString)$/.test(type)) {
    throw badMap(`a GeoJSON ${type} has no area: keep only the polygons`, { type });
  }
  const inner = RING_FIELDS.map((name) => fieldOf(value, name)).find((field) => field !== undefined);
  if (inner === undefined) throw badMap(`ring ${rings.length} is ${describe(value)}, not a list of points`);
  collect(inner, depth + 1, rings);
}

/** Every ring as flat x, y floats, in the order of the file. */
export function readRings(document: unknown): number[][] {
  const rings: number[][] = [];
  collect(document, 0, rings);
  if (rings.length === 0) throw badMap("there are no rings in it");
  const points = rings.reduce((sum, ring) => sum + ring.length / 2, 0);
  checkLimit("points", points, MAX_POLYGON_POINTS);
  return rings;
}
