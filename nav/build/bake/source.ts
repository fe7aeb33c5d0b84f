// Level geometry, checked and brought into one form: a list of triangles.
import { doubleFaceArea } from "../../ground/faces.ts";
import { checkArray, checkInteger, checkOptions, wrongType } from "../../math/check.ts";
import { floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { readLabels, readTriangleSoup, type TriangleSoup } from "../../math/triangle-soup.ts";
import { type Bounds, MAX_COORDINATE, MAX_INT32 } from "../../math/units.ts";
import { skinOfSolid } from "./convex-solid.ts";

/** The convex hull of its points. Unlike a closed box of triangles, it has no ground inside. */
export interface ConvexSolid {
  /** x, y, z triples. */
  readonly points: ArrayLike<number>;
  readonly section?: number;
  readonly surface?: number;
}

/** Level geometry, z up. Triangles may be wound either way, overlap and intersect. */
export interface BakeSource extends TriangleSoup {
  /** One for each triangle. Default: 0. */
  readonly sections?: ArrayLike<number>;
  /** One for each triangle. Default: 0. */
  readonly surfaces?: ArrayLike<number>;
  readonly solids?: readonly ConvexSolid[];
}

export interface Elements {
  readonly count: number;
  /** Nine numbers a triangle, with its corners in order of y, then x, then z. */
  readonly corners: Int32Array;
  /** Seen from above as it was given: 1 if anticlockwise, -1 if clockwise, 0 if on edge or part of a solid. */
  readonly windings: Int8Array;
  readonly sections: Int32Array;
  readonly surfaces: Int32Array;
  /** The solid that each triangle covers, or NO_SOLID. The triangles of one solid stand together. */
  readonly solids: Int32Array;
}

export const NO_SOLID = -1;

/** Building a hull takes time in the square of this. */
const MAX_SOLID_POINTS = 1024;

/** The most that a triangle or a solid may span. Past it, a normal would not be exact. */
const MAX_ELEMENT_SPAN = 33_554_432;

function checkHeights(name: string, points: Int32Array): void {
  const at = points.findIndex((value, i) => i % 3 === 2 && Math.abs(value) > MAX_COORDINATE);
  if (at >= 0) checkInteger(`${name}[${at}]`, points[at], -MAX_COORDINATE, MAX_COORDINATE);
}

function readSolidPoints(name: string, source: unknown, reach: number): Int32Array {
  const values = checkArray(name, source);
  const { length } = values;
  if (length === 0 || length % 3 !== 0 || length > 3 * MAX_SOLID_POINTS) {
    const message = `${name} must hold 1 to ${MAX_SOLID_POINTS} triples, but has ${length} numbers`;
    throw new NavError("wrong-length", message, { name, length, max: 3 * MAX_SOLID_POINTS });
  }
  const points = Int32Array.from(values, (value, i) => checkInteger(`${name}[${i}]`, value, -reach, reach));
  checkHeights(name, points);
  return points;
}

/** The rectangle round the x, y, z triples from `start` up to `end`. */
export function boundsOfTriples(points: Int32Array, start = 0, end = points.length): Bounds {
  let minX = points[start];
  let minY = points[start + 1];
  let maxX = minX;
  let maxY = minY;
  for (let i = start + 3; i < end; i += 3) {
    minX = Math.min(minX, points[i]);
    maxX = Math.max(maxX, points[i]);
    minY = Math.min(minY, points[i + 1]);
    maxY = Math.max(maxY, points[i + 1]);
  }
  return { minX, minY, maxX, maxY };
}

function checkSpan(kind: string, index: number, { minX, minY, maxX, maxY }: Bounds): void {
  const span = Math.max(maxX - minX, maxY - minY);
  if (span <= MAX_ELEMENT_SPAN) return;
  const message = `${kind} ${index} spans ${span} units, over ${MAX_ELEMENT_SPAN}: split it`;
  throw new NavError("too-large", message, { kind, index, span, max: MAX_ELEMENT_SPAN });
}

function readSolid(solid: ConvexSolid, index: number, reach: number) {
  const name = `solids[${index}]`;
  checkOptions(name, solid, ["points", "section", "surface"]);
  const { section = 0, surface = 0 } = solid;
  const points = readSolidPoints(`${name}.points`, solid.points, reach);
  checkSpan("solid", index, boundsOfTriples(points));
  return {
    skin: skinOfSolid(points),
    section: checkInteger(`${name}.section`, section, 0, MAX_INT32),
    surface: checkInteger(`${name}.surface`, surface, 0, MAX_INT32),
  };
}

function orderCorners(corners: Int32Array, a: number, b: number): void {
  if ((corners[a + 1] - corners[b + 1] || corners[a] - corners[b] || corners[a + 2] - corners[b + 2]) <= 0) return;
  for (let axis = 0; axis < 3; axis++) {
    const held = corners[a + axis];
    corners[a + axis] = corners[b + axis];
    corners[b + axis] = held;
  }
}

/** Checks a caller's source, whose x and y must lie within ±`reach`. */
export function readSource(source: BakeSource, reach: number): Elements {
  const { vertices, indices } = readTriangleSoup(source, reach);
  if (reach > MAX_COORDINATE) checkHeights("vertices", vertices);
  const { solids: givenSolids = [] } = source;
  if (!Array.isArray(givenSolids)) throw wrongType("solids", givenSolids, "an array");
  const hulls = Array.from(givenSolids, (solid, index) => readSolid(solid, index, reach));

  let next = floorDiv(indices.length, 3);
  const count = hulls.reduce((sum, { skin }) => sum + floorDiv(skin.length, 9), next);
  const corners = new Int32Array(9 * count);
  const windings = new Int8Array(count);
  const sections = new Int32Array(count);
  const surfaces = new Int32Array(count);
  const solids = new Int32Array(count).fill(NO_SOLID);
  sections.set(readLabels("sections", source.sections, next, MAX_INT32));
  surfaces.set(readLabels("surfaces", source.surfaces, next, MAX_INT32));
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) corners[3 * i + axis] = vertices[3 * indices[i] + axis];
  }
  hulls.forEach(({ skin, section, surface }, solid) => {
    const end = next + floorDiv(skin.length, 9);
    corners.set(skin, 9 * next);
    sections.fill(section, next, end);
    surfaces.fill(surface, next, end);
    solids.fill(solid, next, end);
    next = end;
  });
  for (let triangle = 0, at = 0; triangle < count; triangle++, at += 9) {
    if (2 * reach > MAX_ELEMENT_SPAN) checkSpan("triangle", triangle, boundsOfTriples(corners, at, at + 9));
    if (solids[triangle] === NO_SOLID) windings[triangle] = Math.sign(doubleFaceArea({ corners }, triangle));
    orderCorners(corners, at, at + 3);
    orderCorners(corners, at + 3, at + 6);
    orderCorners(corners, at, at + 3);
  }
  return { count, corners, windings, sections, surfaces, solids };
}
