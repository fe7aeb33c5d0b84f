import { checkArray, checkInteger, checkOptions, wrongType } from "../../math/check.ts";
import { ceilDiv } from "../../math/integer.ts";
import { MAX_COORDINATE, MAX_INT32 } from "../../math/units.ts";

const WINDINGS = ["either", "anticlockwise", "clockwise"] as const;

export type Winding = (typeof WINDINGS)[number];

/** Lengths are in the units of the source. */
export interface BakeOptions {
  /** The headroom that ground needs. */
  readonly agentHeight: number;
  /** The highest step that can be walked up or down. Less than `agentHeight`. */
  readonly stepHeight: number;
  /** The steepest ground, as rise per 100. */
  readonly maxSlope: number;
  /** The side of a voxel, seen from above. Openings three voxels wide are always found. */
  readonly voxelSize: number;
  /** The simplification threshold: how far a wall may stray from the source. Default: half a voxel. */
  readonly wallError?: number;
  /** How far heights may stray from the source. Default: one voxel. */
  readonly heightError?: number;
  /** Islands of a smaller area are left out. Default: nine voxels. */
  readonly minFragmentArea?: number;
  /** Keeps no faces for the sake of height alone: in the listed sections, or everywhere if true. Steps stay. */
  readonly stripTerrainDetail?: boolean | readonly number[];
  /**
   * How the faces that point up are wound, seen from above with x to the right and y up. With "either", the default,
   * the top of a one-sided ceiling and the inside of a closed box are islands of ground. Naming it leaves them out.
   */
  readonly winding?: Winding;
}

export type BakeSettings = Required<BakeOptions>;

export const MAX_VOXEL_SIZE = 10_000;

/** At more than this, a gradient would not fit 32 bits. */
const MAX_SLOPE = 10_000;

const KNOWN = [
  "agentHeight",
  "stepHeight",
  "maxSlope",
  "voxelSize",
  "wallError",
  "heightError",
  "minFragmentArea",
  "stripTerrainDetail",
  "winding",
];

function readStrippedSections(value: unknown): boolean | number[] {
  if (typeof value === "boolean") return value;
  const sections = Array.from(checkArray("stripTerrainDetail", value), (section, i) =>
    checkInteger(`stripTerrainDetail[${i}]`, section, 0, MAX_INT32),
  );
  return [...new Set(sections)].sort((a, b) => a - b);
}

/** Checks a caller's options and fills in the defaults. */
export function readBakeOptions(options: BakeOptions): BakeSettings {
  checkOptions("the bake options", options, KNOWN);
  const agentHeight = checkInteger("agentHeight", options.agentHeight, 1, MAX_COORDINATE);
  const voxelSize = checkInteger("voxelSize", options.voxelSize, 1, MAX_VOXEL_SIZE);
  const { wallError = ceilDiv(voxelSize, 2), heightError = voxelSize } = options;
  const { minFragmentArea = 9 * voxelSize * voxelSize, stripTerrainDetail = false, winding = "either" } = options;
  if (!WINDINGS.includes(winding)) throw wrongType("winding", winding, '"either", "anticlockwise" or "clockwise"');
  return {
    agentHeight,
    stepHeight: checkInteger("stepHeight", options.stepHeight, 0, agentHeight - 1),
    maxSlope: checkInteger("maxSlope", options.maxSlope, 0, MAX_SLOPE),
    voxelSize,
    wallError: checkInteger("wallError", wallError, 0, MAX_COORDINATE),
    heightError: checkInteger("heightError", heightError, 0, MAX_COORDINATE),
    minFragmentArea: checkInteger("minFragmentArea", minFragmentArea, 0, Number.MAX_SAFE_INTEGER),
    stripTerrainDetail: readStrippedSections(stripTerrainDetail),
    winding,
  };
}
