import type { Faces } from "../ground/ground.ts";
import { checkInteger, checkOptions, wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import type { WarningHandler } from "../math/nav-warning.ts";
import { countUp } from "../math/sorted-order.ts";
import { readLabels, readTriangleSoup, type TriangleSoup } from "../math/triangle-soup.ts";
import { triangleOf } from "../math/triangulation.ts";
import { MAX_COORDINATE, MAX_INT32 } from "../math/units.ts";
import type { Draft, Tolerances } from "./mend/draft.ts";
import { joinFeet } from "./mend/feet.ts";
import { indexFaces } from "./mend/indexed-faces.ts";
import { MendReport } from "./mend/report.ts";
import { joinMatchingWalls, partTallSteps, splitAtJunctions } from "./mend/seams.ts";
import { joinSharedEdges } from "./mend/shared-edges.ts";
import { dissolveSlivers } from "./mend/slivers.ts";
import { weldVertices } from "./mend/weld.ts";
import { findCracks, findIslands } from "./survey.ts";

const DEFAULT_STEP_HEIGHT = 50;

/** Mending one junction can bring the next within reach, but seldom more than once. */
const MAX_JUNCTION_ROUNDS = 4;

/** Walls this far apart beyond the weld are reported as a crack. */
const NEAR_MISS = 4;

export interface GroundTriangles extends TriangleSoup {
  /** One number a face. Default 0. */
  readonly sections?: ArrayLike<number>;
  readonly surfaces?: ArrayLike<number>;
}

export interface TriangleOptions {
  /** Closes cracks up to this wide, along each axis. Default 0. */
  readonly weld?: number;
  /** Joins edges that meet as seen from above and differ in height by at most this. Default 50. */
  readonly stepHeight?: number;
  /** Hears what was mended, and what looks wrong. */
  readonly onWarning?: WarningHandler;
}

/** The faces of a ready-made navmesh, mended. Checks its arguments. */
export function navmeshFaces(triangles: GroundTriangles, options: TriangleOptions = {}): Faces {
  return mendedFaces(triangles, options, true);
}

/** The same, but only open edges are joined and no floor is cut, as suits pieces of finished ground. */
export function triangleFaces(triangles: GroundTriangles, options: TriangleOptions = {}): Faces {
  return mendedFaces(triangles, options, false);
}

function mendedFaces(triangles: GroundTriangles, options: TriangleOptions, cutsFloors: boolean): Faces {
  checkOptions("options", options, ["weld", "stepHeight", "onWarning"]);
  const { weld = 0, stepHeight = DEFAULT_STEP_HEIGHT, onWarning } = options;
  checkInteger("weld", weld, 0, MAX_COORDINATE);
  checkInteger("stepHeight", stepHeight, 0, 2 * MAX_COORDINATE);
  if (onWarning !== undefined && typeof onWarning !== "function") throw wrongType("onWarning", onWarning, "a function");
  const { vertices, indices } = readTriangleSoup(triangles, MAX_COORDINATE);
  const count = triangleOf(indices.length);
  const sections = readLabels("sections", triangles.sections, count, MAX_INT32);
  const surfaces = readLabels("surfaces", triangles.surfaces, count, MAX_INT32);

  // Rounding alone can put a junction one unit above or below its edge.
  const draft = mend(vertices, indices, { weld, step: Math.max(stepHeight, weld, 1) });
  if (draft.faceCount === 0) {
    const message = `None of the ${count} faces has any area seen from above; z must be the height`;
    throw new NavError("no-ground", count === 0 ? "There are no faces" : message, { count });
  }
  if (cutsFloors) {
    joinFeet(draft);
    draft.compact();
  }
  const faces = {
    corners: draft.corners,
    twins: draft.twins,
    sections: draft.sources.map((source) => sections[source]),
    surfaces: draft.sources.map((source) => surfaces[source]),
  };
  if (onWarning) {
    noteWhatStaysApart(faces, draft);
    draft.report.send(onWarning);
  }
  return faces;
}

function mend(vertices: Int32Array, origins: Int32Array, tolerances: Tolerances): Draft {
  const report = new MendReport();
  let indexed = indexFaces({ vertices, origins, sources: countUp(triangleOf(origins.length)) }, tolerances, report);
  if (tolerances.weld > 0 && weldVertices(indexed, tolerances, report))
    indexed = indexFaces(indexed, tolerances, report);
  const draft = joinSharedEdges(indexed, tolerances, report);
  dissolveSlivers(draft);
  joinMatchingWalls(draft);
  for (let round = 0; round < MAX_JUNCTION_ROUNDS && splitAtJunctions(draft); round++) {
    joinMatchingWalls(draft);
    dissolveSlivers(draft);
    joinMatchingWalls(draft);
  }
  partTallSteps(draft);
  draft.compact();
  return draft;
}

function noteWhatStaysApart(faces: Faces, draft: Draft): void {
  const { weld, step } = draft.tolerances;
  for (const crack of findCracks(faces, { width: 2 * weld + NEAR_MISS, stepHeight: 2 * MAX_COORDINATE })) {
    if (crack.rise > step && crack.gap > weld) continue;
    const sources = crack.faces.map((face) => draft.sources[face]);
    draft.report.note(crack.rise > step ? "ledges" : "cracks", crack.from, 0, ...sources);
  }
  for (const island of findIslands(faces).slice(1)) draft.note("islands", 3 * island.faces[0]);
}
