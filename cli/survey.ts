// The facts that `navstep inspect` reports. Lengths are in map units, and areas in square ones.
import type { OpenedMap } from "../formats/load-map.ts";
import { USUAL_STEP } from "../formats/load-triangles.ts";
import { DEFAULT_SCALE } from "../formats/scale.ts";
import { type Crack, findCracks, findFloors, findIslands, type Island } from "../nav/build/survey.ts";
import { doubleFaceArea } from "../nav/ground/faces.ts";
import { type Faces, type Position, WALL } from "../nav/ground/ground.ts";
import { NavError } from "../nav/math/nav-error.ts";
import type { Bounds } from "../nav/math/units.ts";
import type { Mesh } from "../nav/mesh/mesh.ts";
import { Shape } from "../nav/mesh/shape.ts";
import type { Point } from "./arguments.ts";
import { formatPoint, locate } from "./locate.ts";
import { type Reach, surveyReach } from "./survey-reach.ts";

export interface SurveyOptions {
  readonly radius?: number;
  readonly from?: Point;
  readonly crackWidth?: number;
}

/** Some ground, and a point on it. */
export interface Piece {
  readonly area: number;
  readonly at: Required<Point>;
}

export interface ReachReport {
  readonly radius: number;
  /** Null if the agent fits nowhere. */
  readonly from: Required<Point> | null;
  /** Shares of the ground's area, which add up to 1. */
  readonly reached: number;
  readonly cutOff: number;
  readonly tooNarrow: number;
  /** The largest of the regions that are cut off. */
  readonly otherRegions: readonly Piece[];
}

export interface Report {
  readonly kind: "mesh" | "federation";
  readonly format: string;
  readonly scale: number | null;
  readonly bounds: Bounds & Heights;
  readonly area: number;
  readonly faces: number;
  readonly cells: number;
  readonly walls: number;
  readonly floors: number;
  readonly sections: readonly number[];
  readonly surfaces: readonly number[];
  /** The largest first. */
  readonly islands: readonly Piece[];
  readonly crackWidth: number;
  readonly cracks: readonly Omit<Crack, "faces">[];
  readonly anchors: readonly string[];
  readonly links: number;
  readonly obstacles: number;
  readonly preparedShapes: readonly (readonly number[])[];
  readonly reach?: ReachReport;
}

/** What a picture needs besides the map. */
export interface Findings {
  readonly islands?: readonly Island[];
  readonly floorOfFace?: Int32Array;
  readonly cracks?: Report["cracks"];
  readonly reach?: Reach;
}

export interface Heights {
  readonly minZ: number;
  readonly maxZ: number;
}

export function heightsOf({ corners }: Faces): Heights {
  let [minZ, maxZ] = [corners[2], corners[2]];
  for (let at = 2; at < corners.length; at += 3) {
    minZ = Math.min(minZ, corners[at]);
    maxZ = Math.max(maxZ, corners[at]);
  }
  return { minZ, maxZ };
}

function distinct(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The point is the middle of the island's largest face. */
function pieceOf(faces: Faces, island: Island): Piece {
  const face = island.faces.reduce((a, b) => (doubleFaceArea(faces, b) > doubleFaceArea(faces, a) ? b : a));
  const corners = faces.corners.subarray(9 * face);
  const [x, y, z] = [0, 1, 2].map((axis) => Math.round((corners[axis] + corners[3 + axis] + corners[6 + axis]) / 3));
  return { area: island.doubleArea / 2, at: { x, y, z } };
}

function startOf(mesh: Mesh, shape: Shape, from: Point): Position {
  const start = locate(mesh, from);
  if (start && !mesh.testPointCollision(shape, start)) return start;
  const fault = start ? "is too near a wall for that radius" : "is not on the ground";
  throw new NavError("bad-start", `--from ${formatPoint(from)} ${fault}`, { ...from });
}

function reportReach(mesh: Mesh, radius: number, reach: Reach, area: number): ReachReport {
  const count = Math.max(1, reach.sampleCount);
  const share = (samples: number): number => Number((samples / count).toFixed(4));
  const pointOf = (at: Position): Required<Point> => ({ x: at.x, y: at.y, z: mesh.heightAtPosition(at) });
  return {
    radius,
    from: reach.seed && pointOf(reach.seed),
    reached: share(reach.reached.length),
    cutOff: share(reach.cutOff.length),
    tooNarrow: share(count - reach.reached.length - reach.cutOff.length),
    otherRegions: reach.otherRegions.map((samples) => ({
      area: Math.round((area * samples.length) / count),
      at: pointOf(samples[samples.length >> 1]),
    })),
  };
}

/** A tenth of a metre or of a cell; one pixel of a Tiled map. */
function usualCrackWidth({ format, scale }: OpenedMap): number {
  return Math.floor((scale ?? DEFAULT_SCALE) / (format === "tiled" ? 1 : 10));
}

export function surveyMap(opened: OpenedMap, options: SurveyOptions): { report: Report; findings: Findings } {
  const { format, scale } = opened;
  const mesh = opened.map as Mesh;
  const { radius = options.from && 1, from, crackWidth = usualCrackWidth(opened) } = options;
  const { ground, anchors, links, burnt, preparations } = mesh.core;
  const { faces } = ground;
  const islands = findIslands(faces);
  const floors = findFloors(faces);
  const stepHeight = Math.round(USUAL_STEP * (scale ?? DEFAULT_SCALE));
  const cracks = findCracks(faces, { width: crackWidth, stepHeight }).map(({ faces: _, ...crack }) => crack);
  const area = islands.reduce((sum, island) => sum + island.doubleArea / 2, 0);
  const report: Report = {
    ...{ kind: "mesh", format, scale, bounds: { ...ground.bounds, ...heightsOf(faces) }, area },
    faces: faces.sections.length,
    cells: ground.cellCount,
    walls: ground.edgeTwin.filter((twin) => twin === WALL).length,
    floors: floors.count,
    sections: distinct(faces.sections),
    surfaces: distinct(faces.surfaces),
    islands: islands.map((island) => pieceOf(faces, island)),
    crackWidth,
    cracks,
    anchors: [...anchors.keys()].sort(),
    links: links.size,
    obstacles: burnt.length,
    preparedShapes: preparations.list().map(({ space }) => Array.from(space.shape.points)),
  };
  const findings = { islands, floorOfFace: floors.floorOfFace, cracks };
  if (radius === undefined) return { report, findings };
  const shape = Shape.octagon(radius);
  const reach = surveyReach(mesh.core.prepared(shape), area, from ? startOf(mesh, shape, from) : null);
  return { report: { ...report, reach: reportReach(mesh, radius, reach, area) }, findings: { ...findings, reach } };
}
