// The facts that `navstep inspect` reports. Lengths are in map units, and areas in square ones.
import type { OpenedMap } from "../../formats/load-map.ts";
import { USUAL_STEP } from "../../formats/load-triangles.ts";
import { DEFAULT_SCALE } from "../../formats/scale.ts";
import { type Crack, findCracks } from "../../nav/build/survey.ts";
import type { World } from "../../nav/federation/world.ts";
import { worldPosition } from "../../nav/federation/world-queries.ts";
import { WALL } from "../../nav/ground/ground.ts";
import { NavError } from "../../nav/math/nav-error.ts";
import type { Bounds } from "../../nav/math/units.ts";
import { Mesh } from "../../nav/mesh/mesh.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import type { Point } from "../arguments.ts";
import { boundsOfWorld, fitsAt, formatPoint } from "../places.ts";
import { type Reach, surveyReach } from "./reach.ts";
import { type Piece, type Sheets, surveySheets } from "./sheets.ts";

export interface SurveyOptions {
  readonly radius?: number;
  readonly from?: Point;
  readonly crackWidth?: number;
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

export interface TilesReport {
  readonly inX: number;
  readonly inY: number;
  readonly withGround: number;
  readonly step: number;
  readonly overlap: number;
  readonly faults: readonly string[];
}

/** What the tiles hold. Faces, cells, walls and obstacles are counted in each tile that has them. */
interface Contents {
  faces: number;
  cells: number;
  walls: number;
  obstacles: number;
  sections: number[];
  surfaces: number[];
  anchors: string[];
  cracks: Omit<Crack, "faces">[];
}

export interface Report extends Readonly<Contents> {
  readonly kind: "mesh" | "federation";
  readonly format: string;
  readonly scale: number | null;
  readonly bounds: Bounds & { readonly minZ: number; readonly maxZ: number };
  readonly area: number;
  readonly floors: number;
  /** The largest first. */
  readonly islands: readonly Piece[];
  readonly crackWidth: number;
  readonly links: number;
  readonly preparedShapes: readonly (readonly number[])[];
  readonly tiles?: TilesReport;
  readonly reach?: ReachReport;
}

/** A tenth of a metre or of a cell; one pixel of a Tiled map. */
function usualCrackWidth({ format, scale }: OpenedMap): number {
  return Math.floor((scale ?? DEFAULT_SCALE) / (format === "tiled" ? 1 : 10));
}

function surveyContents(world: World, crackLimits: { width: number; stepHeight: number }): [Contents, Sheets] {
  const counts = { faces: 0, cells: 0, walls: 0, obstacles: 0 };
  const [sections, surfaces, anchors] = [new Set<number>(), new Set<number>(), new Set<string>()];
  const cracks: Contents["cracks"] = [];
  const sheets = surveySheets(world, ({ tile }, core) => {
    const { faces, cellCount, edgeTwin } = core.ground;
    counts.faces += faces.sections.length;
    counts.cells += cellCount;
    counts.walls += edgeTwin.filter((twin) => twin === WALL).length;
    counts.obstacles += core.burnt.length;
    for (const section of faces.sections) sections.add(section);
    for (const surface of faces.surfaces) surfaces.add(surface);
    for (const name of core.anchors.keys()) anchors.add(name);
    const inWorld = ([x, y, z]: readonly number[]): number[] => [x + world.originX(tile), y + world.originY(tile), z];
    for (const crack of findCracks(faces, crackLimits)) {
      const [from, to] = [inWorld(crack.from), inWorld(crack.to)];
      const owner = world.tiling.tileAt((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
      if (owner === tile) cracks.push({ from, to, gap: crack.gap, rise: crack.rise });
    }
  });
  const ascending = (values: Set<number>): number[] => [...values].sort((a, b) => a - b);
  const lists = { sections: ascending(sections), surfaces: ascending(surfaces), anchors: [...anchors].sort(), cracks };
  return [{ ...counts, ...lists }, sheets];
}

function findReach(world: World, radius: number, from: Point | undefined, area: number): Reach {
  const profile = world.profile(Shape.octagon(radius));
  const start = from ? world.locate(from.x, from.y, from.z) : null;
  if (from && !(start && fitsAt(world, profile, start))) {
    const fault = start ? `is too near a wall for radius ${radius}` : "is not on the ground";
    throw new NavError("bad-start", `--from ${formatPoint(from)} ${fault}`, { ...from });
  }
  return surveyReach(world, profile, area, start);
}

function reportReach(world: World, radius: number, reach: Reach, area: number): ReachReport {
  const count = Math.max(1, reach.sampleCount);
  const share = (samples: number): number => Number((samples / count).toFixed(4));
  return {
    radius,
    from: reach.seed && worldPosition(world, reach.seed),
    reached: share(reach.reached.length),
    cutOff: share(reach.cutOff.length),
    tooNarrow: share(count - reach.reached.length - reach.cutOff.length),
    otherRegions: reach.otherRegions.map((samples) => ({
      area: Math.round((area * samples.length) / count),
      at: worldPosition(world, samples[samples.length >> 1]),
    })),
  };
}

function preparedShapesOf(map: OpenedMap["map"]): number[][] {
  const shapes =
    map instanceof Mesh
      ? map.core.preparations.list().map(({ space }) => space.shape)
      : map.store.manifest.graphs.map(({ shape }) => shape.convex);
  return shapes.map(({ points }) => Array.from(points));
}

/** `world` is the world of the opened map. */
export function surveyMap(
  opened: OpenedMap,
  world: World,
  options: SurveyOptions,
): { report: Report; sheets: Sheets; reach?: Reach } {
  const { map, format, scale } = opened;
  const { radius = options.from && 1, from, crackWidth = usualCrackWidth(opened) } = options;
  const stepHeight = Math.round(USUAL_STEP * (scale ?? DEFAULT_SCALE));
  const [contents, sheets] = surveyContents(world, { width: crackWidth, stepHeight });
  const { islands, floors, minZ, maxZ, faults } = sheets;
  const area = islands.reduce((sum, island) => sum + island.area, 0);
  const { columns: inX, rows: inY, step, overlap } = world.tiling;
  const report: Report = {
    kind: world.isLone ? "mesh" : "federation",
    format,
    scale,
    bounds: { ...boundsOfWorld(world), minZ, maxZ },
    area,
    floors,
    islands,
    ...contents,
    crackWidth,
    links: world.links.all().length,
    preparedShapes: preparedShapesOf(map),
    tiles: world.isLone
      ? undefined
      : { inX, inY, withGround: sheets.sheets.length + faults.length, step, overlap, faults },
  };
  if (radius === undefined || faults.length > 0) return { report, sheets };
  const reach = findReach(world, radius, from, area);
  return { report: { ...report, reach: reportReach(world, radius, reach, area) }, sheets, reach };
}
