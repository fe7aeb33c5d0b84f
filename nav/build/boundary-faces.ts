import type { Faces } from "../ground/ground.ts";
import { checkInteger, checkOptions, wrongType } from "../math/check.ts";
import { contactOf } from "../math/loop-contact.ts";
import { NavError } from "../math/nav-error.ts";
import { readPolygon } from "../math/polygon.ts";
import { type Loops, packLoops, triangulateLoops } from "../math/triangulate-loops.ts";
import { MAX_COORDINATE } from "../math/units.ts";
import { levelFaces } from "./level-faces.ts";
import { simplifyLoops, type Threshold } from "./simplify-loops.ts";

const MAX_NUMERATOR = 1_000_000;
const MAX_DENOMINATOR = 50_000;

export interface BoundaryOptions {
  /** Removes vertices that end up no farther than numerator / denominator from the result. */
  readonly optimise?: Threshold;
}

/** The faces of what lies inside an odd number of the loops. Checks its arguments. */
export function boundaryFaces(loops: readonly ArrayLike<number>[], options: BoundaryOptions = {}): Faces {
  checkOptions("options", options, ["optimise"]);
  const threshold = options.optimise === undefined ? null : readThreshold(options.optimise);
  if (!Array.isArray(loops)) throw wrongType("loops", loops, "an array of polygons");
  if (loops.length === 0)
    throw new NavError("no-ground", "loops is empty, so there is no ground", { count: 0, min: 1 });
  const polygons = Array.from(loops, (loop, i) => readLoop(loop, i));
  const packed = packLoops(polygons);
  const triangulation = triangulateLoops(packed, (edge, otherEdge) => {
    throw contactError(loops, polygons, packed, Math.max(edge, otherEdge), Math.min(edge, otherEdge));
  });
  return levelFaces(threshold ? triangulateLoops(packLoops(simplifyLoops(polygons, threshold))) : triangulation);
}

function readThreshold(optimise: Threshold): Threshold {
  checkOptions("optimise", optimise, ["numerator", "denominator"]);
  return {
    numerator: checkInteger("optimise.numerator", optimise.numerator, 0, MAX_NUMERATOR),
    denominator: checkInteger("optimise.denominator", optimise.denominator, 1, MAX_DENOMINATOR),
  };
}

function readLoop(points: unknown, loop: number): Int32Array {
  try {
    return readPolygon(`loop ${loop}`, points, MAX_COORDINATE);
  } catch (error) {
    if (!(error instanceof NavError)) throw error;
    throw new NavError(error.code, error.message, { ...error.attributes, loop });
  }
}

function contactError(
  given: readonly ArrayLike<number>[],
  polygons: readonly Int32Array[],
  packed: Loops,
  edge: number,
  otherEdge: number,
): NavError {
  const { verb, x, y } = contactOf(packed, edge, otherEdge);
  const [loop, point] = callersPlace(given, polygons, edge);
  const [otherLoop, otherPoint] = callersPlace(given, polygons, otherEdge);
  const message =
    `loop ${loop} ${verb} ${loop === otherLoop ? "itself" : `loop ${otherLoop}`} at (${x}, ${y}): ` +
    `its edge from point ${point} meets the edge from point ${otherPoint}`;
  return new NavError("bad-boundary", message, { loop, point, otherLoop, otherPoint, x, y });
}

/** The loop and point of a packed vertex, counting the repeated points that reading dropped. */
function callersPlace(
  given: readonly ArrayLike<number>[],
  polygons: readonly Int32Array[],
  vertex: number,
): [loop: number, point: number] {
  let loop = 0;
  let toPass = vertex;
  for (; 2 * toPass >= polygons[loop].length; loop++) toPass -= polygons[loop].length >> 1;
  const points = given[loop];
  let at = 0;
  for (; toPass > 0; at += 2) if (points[at] !== points[at + 2] || points[at + 1] !== points[at + 3]) toPass--;
  return [loop, at >> 1];
}
