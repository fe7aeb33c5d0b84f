import { checkArray, checkInteger, wrongType } from "./check.ts";
import { floorDiv } from "./integer.ts";
import { NavError } from "./nav-error.ts";

/** Triangles that share vertices or not, in any winding. */
export interface TriangleSoup {
  /** x, y, z of each vertex. */
  readonly vertices: ArrayLike<number>;
  /** Three vertex numbers a face. */
  readonly indices: ArrayLike<number>;
}

/** A checked copy of a caller's triangles, whose coordinates must lie within ±`limit`. */
export function readTriangleSoup(soup: TriangleSoup, limit: number): { vertices: Int32Array; indices: Int32Array } {
  if (typeof soup !== "object" || soup === null) throw wrongType("triangles", soup, "{ vertices, indices }");
  const vertices = readIntegers("vertices", checkTriples("vertices", soup.vertices), -limit, limit);
  const indices = readIntegers("indices", checkTriples("indices", soup.indices), 0, floorDiv(vertices.length, 3) - 1);
  return { vertices, indices };
}

/** A checked copy of an optional array of `count` integers, or zeros. */
export function readLabels(name: string, labels: unknown, count: number, max: number): Int32Array {
  if (labels === undefined) return new Int32Array(count);
  const values = checkArray(name, labels);
  if (values.length !== count) {
    const message = `${name} has ${values.length} numbers, but needs ${count}`;
    throw new NavError("wrong-length", message, { name, length: values.length, expected: count });
  }
  return readIntegers(name, values, 0, max);
}

function checkTriples(name: string, value: unknown): ArrayLike<number> {
  const values = checkArray(name, value);
  const { length } = values;
  if (length % 3 !== 0) {
    throw new NavError("wrong-length", `${name} must hold triples, but has ${length} numbers`, { name, length });
  }
  return values;
}

function readIntegers(name: string, values: ArrayLike<number>, min: number, max: number): Int32Array {
  const copy = new Int32Array(values.length);
  for (let i = 0; i < copy.length; i++) {
    const value = values[i];
    const isGood = Number.isInteger(value) && value >= min && value <= max;
    copy[i] = isGood ? value : checkInteger(`${name}[${i}]`, value, min, max);
  }
  return copy;
}
