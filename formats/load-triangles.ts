// A 3D file as integer triangles with z up, for the navmesh builder or for baking.
import type { BakeOptions } from "../nav/build/bake/options.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_COORDINATE } from "../nav/math/units.ts";
import type { Source } from "./detect-format.ts";
import { type LoadMapOptions, warnerFor, warnOfUnusedOptions } from "./map-options.ts";
import type { Model } from "./model.ts";
import { readObj } from "./obj.ts";
import { withSource } from "./open-source.ts";
import { chooseScale, collapseOf, DEFAULT_SCALE, reachOf, scaledPoints } from "./scale.ts";
import { readUnity } from "./unity.ts";

/** A face is upright when its normal rises less than this: it is over 80° steep. */
const UPRIGHT_NORMAL_Z = 0.17;

/** In metres. A navmesh may keep the risers of its steps, which are at most this high. */
export const USUAL_STEP = 0.5;

/** Whole metres are too coarse to walk on, so at a scale of 1 or less a map this many units wide is in centimetres. */
const MIN_CENTIMETRE_WIDTH = 300;

/** A navmesh may have stray faces. With at least this many upright ones and these shares of its area, it is a level. */
const MIN_LEVEL_UPRIGHTS = 8;
const MIN_LEVEL_WALL_SHARE = 0.05;
const MIN_LEVEL_UNDERSIDE_SHARE = 0.3;

export interface Triangles {
  /** x, y, z triples, each used by some triangle. */
  readonly vertices: Int32Array;
  /** A face that is turned upwards is anticlockwise, seen from above. */
  readonly indices: Int32Array;
  readonly surfaces?: Int32Array;
  readonly scale: number;
  /** Units to a metre, for the defaults that suit a person. */
  readonly metre: number;
  /** It has walls, so it is geometry to bake and not a ready-made navmesh. */
  readonly isLevel: boolean;
  /** Far more of it would be level ground if the other axis were up. */
  readonly isOnItsSide: boolean;
}

async function readModel(path: string, source: Source, options: LoadMapOptions): Promise<Model | null> {
  if (source.format === "obj") return readObj(source.text, options.objects, warnerFor(options));
  if (source.format === "unity") return readUnity(source.document);
  if (source.format !== "gltf") return null;
  const { readGltf } = await import("./gltf/read-gltf.ts");
  return readGltf({ ...source, path }, options.objects, warnerFor(options));
}

/** Drops unused vertices and puts z up. Swapping two axes is a mirror, so the winding is turned as well. */
function upright(model: Model, up: "y" | "z"): { vertices: number[]; indices: Int32Array } {
  const [second, third] = up === "y" ? [2, 1] : [1, 2];
  const renumbered = new Int32Array(model.vertices.length / 3).fill(-1);
  for (const index of model.indices) renumbered[index] = 0;
  const vertices: number[] = [];
  for (let old = 0; old < renumbered.length; old++) {
    if (renumbered[old] < 0) continue;
    renumbered[old] = vertices.length / 3;
    vertices.push(model.vertices[3 * old], model.vertices[3 * old + second], model.vertices[3 * old + third]);
  }
  const indices = new Int32Array(model.indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    indices[at] = renumbered[model.indices[at]];
    indices[at + 1] = renumbered[model.indices[at + second]];
    indices[at + 2] = renumbered[model.indices[at + third]];
  }
  return { vertices, indices };
}

/** `step` is in source units. */
function judgePosture(
  vertices: readonly number[],
  indices: Int32Array,
  step: number,
): Pick<Triangles, "isLevel" | "isOnItsSide"> {
  const area = { whole: 0, walls: 0, alongY: 0, alongZ: 0, upwards: 0 };
  let uprights = 0;
  let walls = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const edge = (corner: number, axis: number): number =>
      vertices[3 * indices[at + corner] + axis] - vertices[3 * indices[at] + axis];
    const x = edge(1, 1) * edge(2, 2) - edge(1, 2) * edge(2, 1);
    const y = edge(1, 2) * edge(2, 0) - edge(1, 0) * edge(2, 2);
    const z = edge(1, 0) * edge(2, 1) - edge(1, 1) * edge(2, 0);
    const size = Math.sqrt(x * x + y * y + z * z);
    area.whole += size;
    area.alongY += Math.abs(y);
    area.alongZ += Math.abs(z);
    area.upwards += Math.max(0, z);
    if (Math.abs(z) >= UPRIGHT_NORMAL_Z * size) continue;
    const rise = Math.max(0, edge(1, 2), edge(2, 2)) - Math.min(0, edge(1, 2), edge(2, 2));
    uprights++;
    if (rise <= step) continue;
    area.walls += size;
    walls++;
  }
  const undersides = Math.min(area.upwards, area.alongZ - area.upwards);
  const hasWalls = walls >= MIN_LEVEL_UPRIGHTS && area.walls > MIN_LEVEL_WALL_SHARE * area.whole;
  const hasSlabs = uprights >= MIN_LEVEL_UPRIGHTS && undersides > MIN_LEVEL_UNDERSIDE_SHARE * area.whole;
  return { isLevel: hasWalls || hasSlabs, isOnItsSide: area.alongY > 4 * area.alongZ };
}

function extentOf(vertices: readonly number[]): [left: number, bottom: number, right: number, top: number] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < vertices.length; at += 3) {
    left = Math.min(left, vertices[at]);
    right = Math.max(right, vertices[at]);
    bottom = Math.min(bottom, vertices[at + 1]);
    top = Math.max(top, vertices[at + 1]);
  }
  return [left, bottom, right, top];
}

/** How many of the source's own units make a metre. */
function sourceMetre(vertices: readonly number[], scale = DEFAULT_SCALE): number {
  const [left, bottom, right, top] = extentOf(vertices);
  const isCentimetres = scale <= 1 && Math.max(right - left, top - bottom) * scale >= MIN_CENTIMETRE_WIDTH;
  return isCentimetres ? DEFAULT_SCALE / scale : 1;
}

/** A navmesh must keep its faces. Geometry is baked at the size of a voxel, so only its extent must survive. */
function collapseTest(
  vertices: readonly number[],
  indices: Int32Array,
  isGeometry: boolean,
): (scale: number) => boolean {
  if (!isGeometry) {
    return collapseOf((visit) => {
      const points = [0, 0, 0, 0, 0, 0];
      for (let at = 0; at < indices.length; at += 3) {
        for (let i = 0; i < 6; i++) points[i] = vertices[3 * indices[at + (i >> 1)] + (i & 1)];
        visit(points);
      }
    });
  }
  const [left, bottom, right, top] = extentOf(vertices);
  return collapseOf((visit) => visit([left, bottom, right, bottom, right, top, left, top]));
}

/** Null if the source is not a 3D file. `limit` bounds the coordinates; a federation's world may exceed a mesh's. */
export async function trianglesOf(
  path: string,
  source: Source,
  options: LoadMapOptions,
  limit = MAX_COORDINATE,
): Promise<Triangles | null> {
  const model = await readModel(path, source, options);
  if (!model) return null;
  warnOfUnusedOptions(options, source.format);
  if (model.indices.length === 0) throw new NavError("no-ground", "there are no faces in it");
  const { vertices, indices } = upright(model, options.up ?? "y");
  const reach = reachOf(vertices);
  const metre = sourceMetre(vertices, options.scale);
  const posture = judgePosture(vertices, indices, USUAL_STEP * metre);
  const collapses = collapseTest(vertices, indices, posture.isLevel || Boolean(options.bake));
  const scale = chooseScale(options.scale, { reach, usual: DEFAULT_SCALE, limit, collapses }, warnerFor(options));
  const surfaces = model.surfaces && Int32Array.from(model.surfaces);
  return {
    vertices: scaledPoints(vertices, scale),
    indices,
    ...(surfaces && { surfaces }),
    scale,
    metre: metre * scale,
    ...posture,
  };
}

export function loadTriangles(path: string, options: LoadMapOptions = {}, limit?: number): Promise<Triangles | null> {
  return withSource(path, options, (source, checked) => trianglesOf(path, source, checked, limit));
}

/** The given options over those for a person, with `metre` units to a metre. */
export function bakeOptionsFor(bake: LoadMapOptions["bake"], metre: number): BakeOptions {
  const units = (metres: number): number => Math.max(1, Math.round(metres * metre));
  const given = Object.entries(typeof bake === "object" ? bake : {}).filter(([, value]) => value !== undefined);
  const usual = { agentHeight: units(1.8), stepHeight: units(0.4), maxSlope: 100, voxelSize: units(0.2) };
  const options = { ...usual, ...Object.fromEntries(given) };
  const isStepGiven = given.some(([name]) => name === "stepHeight");
  return isStepGiven ? options : { ...options, stepHeight: Math.min(usual.stepHeight, options.agentHeight - 1) };
}
