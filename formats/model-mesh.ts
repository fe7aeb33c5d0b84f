// The mesh of a 3D file: baked, or taken as a ready-made navmesh.
import { navmeshFaces } from "../nav/build/triangle-faces.ts";
import { createGround } from "../nav/ground/create-ground.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_COORDINATE } from "../nav/math/units.ts";
import { Mesh } from "../nav/mesh/mesh.ts";
import { bakeOptionsFor, type Triangles, USUAL_STEP } from "./load-triangles.ts";
import { type LoadMapOptions, warnerFor } from "./map-options.ts";

/** Rounding can part two vertices that were a hair's breadth apart by one unit. */
const DEFAULT_WELD = 1;

function otherAxisAdvice({ up }: LoadMapOptions): string {
  const other = up === "z" ? "y" : "z";
  return `it seems to lie on its side: try --up ${other} (up: "${other}")`;
}

async function baked(triangles: Triangles, options: LoadMapOptions): Promise<Mesh> {
  const { vertices, indices, surfaces, scale } = triangles;
  const { bakeGround } = await import("../nav/build/bake/bake-ground.ts");
  const settings = bakeOptionsFor(options.bake, triangles.metre);
  const mesh = bakeGround({ vertices, indices, surfaces }, settings);
  if (mesh) return mesh;
  const { agentHeight, maxSlope, voxelSize } = settings;
  const advice = triangles.isOnItsSide
    ? otherAxisAdvice(options)
    : `check the scale (${scale}), agentHeight (${agentHeight}), maxSlope (${maxSlope}) and voxelSize (${voxelSize})`;
  throw new NavError("no-ground", `baking found no ground; ${advice}`, { scale, agentHeight, maxSlope, voxelSize });
}

function readyMade(triangles: Triangles, options: LoadMapOptions): Mesh {
  const { vertices, indices, surfaces, metre, isLevel, isOnItsSide } = triangles;
  if (isOnItsSide && options.bake === undefined && options.up === undefined) {
    throw new NavError("wrong-up-axis", `${otherAxisAdvice(options)}, or confirm --up y`, { up: "y" });
  }
  if (isLevel && options.bake === undefined) {
    const message =
      "it has walls, so it is level geometry and not a ready-made navmesh: bake it with --bake (bake: true), " +
      "pick its navmesh with --object (objects), or take it as it is with --no-bake (bake: false)";
    throw new NavError("needs-bake", message);
  }
  const { weld = DEFAULT_WELD, onWarning } = options;
  const stepHeight = options.joinSteps ?? Math.min(MAX_COORDINATE, Math.round(USUAL_STEP * metre));
  return Mesh.fromGround(createGround(navmeshFaces({ vertices, indices, surfaces }, { weld, stepHeight, onWarning })));
}

export async function modelMesh(triangles: Triangles, options: LoadMapOptions): Promise<Mesh> {
  if (triangles.isOnItsSide && (options.bake !== undefined || options.up !== undefined)) {
    warnerFor(options)("wrong-up-axis", otherAxisAdvice(options), { up: options.up ?? "y" });
  }
  return options.bake ? baked(triangles, options) : readyMade(triangles, options);
}
