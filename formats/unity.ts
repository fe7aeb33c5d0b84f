// Unity's NavMeshTriangulation as JSON: { vertices, indices, areas }. Areas become surface types.
import { describe } from "../nav/math/check.ts";
import { MAX_INT32 } from "../nav/math/units.ts";
import { fieldOf } from "./json.ts";
import { checkLimit, MAX_TRIANGLES } from "./limits.ts";
import { badMap } from "./map-error.ts";
import type { Model } from "./model.ts";

function listOf(name: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) throw badMap(`${name} must be an array, not ${describe(value)}`, { field: name });
  checkLimit(name, value.length, 3 * MAX_TRIANGLES);
  return value;
}

/** Vertices may be { x, y, z } objects, [x, y, z] arrays, or one flat run of numbers. */
function readVertices(list: unknown[]): number[] {
  const numbers =
    typeof list[0] === "number"
      ? list
      : list.flatMap((vertex) =>
          [..."xyz"].map((axis, i) => (Array.isArray(vertex) ? vertex[i] : fieldOf(vertex, axis))),
        );
  if (numbers.length % 3 !== 0) throw badMap(`vertices holds ${numbers.length} numbers, which are not whole triples`);
  const at = numbers.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return numbers as number[];
  const vertex = Math.floor(at / 3);
  throw badMap(`vertex ${vertex}: ${"xyz"[at % 3]} must be a number, not ${describe(numbers[at])}`, { vertex });
}

function readIntegers(name: string, value: unknown, max: number): number[] {
  const list = listOf(name, value).flat() as number[];
  const at = list.findIndex((item) => !Number.isInteger(item) || item < 0 || item > max);
  if (at < 0) return list;
  throw badMap(`${name}[${at}] must be from 0 to ${max}, not ${describe(list[at])}`, { field: name, index: at, max });
}

export function readUnity(document: unknown): Model {
  const vertices = readVertices(listOf("vertices", fieldOf(document, "vertices")));
  const listed = fieldOf(document, "indices") ?? fieldOf(document, "triangles");
  const indices = readIntegers("indices", listed, vertices.length / 3 - 1);
  if (indices.length % 3 !== 0) throw badMap(`there are ${indices.length} indices, which are not whole triangles`);
  const surfaces = readIntegers("areas", fieldOf(document, "areas") ?? [], MAX_INT32);
  if (surfaces.length === 0) return { vertices, indices };
  if (surfaces.length !== indices.length / 3) {
    throw badMap(`there are ${surfaces.length} areas for ${indices.length / 3} triangles`, { field: "areas" });
  }
  return { vertices, indices, surfaces };
}
