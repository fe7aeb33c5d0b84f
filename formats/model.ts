// Triangles as a file gives them: floats, in the file's own axes.
import earcut, { refine } from "earcut";
import { checkLimit, MAX_FACE_CORNERS, MAX_TRIANGLES } from "./limits.ts";

export interface Model {
  /** x, y, z triples. Some may be unused. */
  readonly vertices: number[];
  /** Three a triangle, whose front is the side of (b - a) × (c - a). */
  readonly indices: number[];
  /** The surface type of each triangle, where the format has one. */
  readonly surfaces?: number[];
}

/** The face laid flat by dropping its normal's longest axis, and mirrored if need be so that it runs anticlockwise. */
function flatten(vertices: readonly number[], corners: readonly number[]): number[] {
  const relative = (i: number, axis: number): number =>
    vertices[3 * corners[i % corners.length] + (axis % 3)] - vertices[3 * corners[0] + (axis % 3)];
  const normal = [0, 1, 2].map((axis) =>
    corners.reduce(
      (sum, _, i) =>
        sum + relative(i, axis + 1) * relative(i + 1, axis + 2) - relative(i, axis + 2) * relative(i + 1, axis + 1),
      0,
    ),
  );
  const sizes = normal.map(Math.abs);
  const axis = Math.max(0, sizes.indexOf(Math.max(...sizes)));
  return corners.flatMap((_, i) => [relative(i, axis + 1), relative(i, axis + 2) * (normal[axis] < 0 ? -1 : 1)]);
}

function turnAt(flat: readonly number[], a: number, b: number, c: number): number {
  const [x, y] = [flat[2 * a], flat[2 * a + 1]];
  return (flat[2 * b] - x) * (flat[2 * c + 1] - y) - (flat[2 * b + 1] - y) * (flat[2 * c] - x);
}

/** Convex, with no corner that is nearly straight. */
function isPlainQuad(flat: readonly number[]): boolean {
  if (flat.length !== 8) return false;
  const turns = [0, 1, 2, 3].map((i) => turnAt(flat, i, (i + 1) % 4, (i + 2) % 4));
  return Math.min(...turns) > Math.max(...turns) / 10;
}

/** Adds a face of three corners or more, convex or not, as triangles that keep its front. */
export function addFace(model: Model, corners: readonly number[]): void {
  const { length } = corners;
  checkLimit("corners in one face", length, MAX_FACE_CORNERS);
  checkLimit("triangles", model.indices.length / 3 + length - 2, MAX_TRIANGLES);
  if (length === 3) {
    model.indices.push(corners[0], corners[1], corners[2]);
    return;
  }
  const flat = flatten(model.vertices, corners);
  const ears = isPlainQuad(flat) ? [] : earcut(flat);
  // Slivers would fold over when they are rounded.
  refine(ears, flat);
  // A fan splits a bent quad as other importers do. It also passes on a face with no area, for the builder to report.
  if (ears.length === 0) for (let i = 2; i < length; i++) ears.push(0, i - 1, i);
  for (let i = 0; i < ears.length; i += 3) {
    const [a, b, c] = [ears[i], ears[i + 1], ears[i + 2]];
    const isFlipped = turnAt(flat, a, b, c) < 0;
    model.indices.push(corners[a], corners[isFlipped ? c : b], corners[isFlipped ? b : c]);
  }
}
