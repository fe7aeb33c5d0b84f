// Bakes the public levels with navstep and with Recast at the same settings, and compares which pairs of points can
// reach each other. Exits with 1 if they agree on under 98%.
// node loadtest/bake-agreement.ts [--pairs N] [--step-height N] [--voxel-size N] [--voxel-height N] [--explain]
import { parseArgs } from "node:util";
import * as rc from "recast-navigation";
import { loadTriangles } from "../formats/load-triangles.ts";
import { bakeGround, type Mesh, type Position, Shape } from "../nav/index.ts";
import { Random } from "../nav/math/random.ts";
import { publicFile, type Spot } from "./bench/grids.ts";
import { BAKE_OPTIONS } from "./bench/levels.ts";
import { Detour } from "./bench/peers/detour.ts";
import { recastLevel } from "./bench/peers/recast.ts";

const LEVELS = ["nav_test", "dungeon", "undulating"];
const METRE = 100;
const POINTS = 1000;
const LEAST_AGREEMENT = 0.98;

/** Only radius 0 is judged. For the other, Recast erodes its ground and we do not, so the settings are not the same. */
const RADII = [0, 60];

/** Recast rounds heights up, and smooths steps into slopes. */
const HEIGHT_RANGE = 100;

const { values } = parseArgs({
  options: {
    pairs: { type: "string", default: "5000" },
    "step-height": { type: "string", default: `${BAKE_OPTIONS.stepHeight}` },
    "voxel-size": { type: "string", default: `${BAKE_OPTIONS.voxelSize}` },
    "voxel-height": { type: "string" },
    explain: { type: "boolean", default: false },
  },
});
const options = { ...BAKE_OPTIONS, stepHeight: Number(values["step-height"]), voxelSize: Number(values["voxel-size"]) };
const voxelHeight = values["voxel-height"] === undefined ? undefined : Number(values["voxel-height"]);

interface Sample {
  readonly spot: Spot;
  readonly position: Position;
  disagreements: number;
}

/** Points of Recast's ground, uniform by area, in metres. */
function randomSpots(navMesh: rc.NavMesh, random: Random): Spot[] {
  const [positions, indices] = rc.getNavMeshPositionsAndIndices(navMesh);
  const corner = (at: number): number[] => positions.slice(3 * indices[at], 3 * indices[at] + 3);
  const areas: number[] = [];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [corner(at), corner(at + 1), corner(at + 2)];
    areas.push((areas.at(-1) ?? 0) + Math.abs((b[0] - a[0]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[0] - a[0])));
  }
  const fraction = (): number => random.uint32() / 2 ** 32;
  return Array.from({ length: POINTS }, () => {
    const pick = fraction() * areas[areas.length - 1];
    const at = 3 * areas.findIndex((sum) => sum > pick);
    const [low, high] = [fraction(), fraction()].sort((p, q) => p - q);
    const mix = (axis: number): number =>
      low * corner(at)[axis] + (high - low) * corner(at + 1)[axis] + (1 - high) * corner(at + 2)[axis];
    return { x: mix(0), y: mix(2), z: mix(1) };
  });
}

function sampleAt(mesh: Mesh, shape: Shape, spot: Spot): Sample[] {
  const [x, y, z] = [spot.x, spot.y, spot.z].map((metres) => Math.round(metres * METRE));
  const near = mesh.positionNear3DPoint(x, y, z, options.voxelSize, HEIGHT_RANGE);
  const position = near && mesh.findClosestUnobstructedPosition(shape, near, options.voxelSize);
  return position ? [{ spot, position, disagreements: 0 }] : [];
}

function compare(name: string, mesh: Mesh, navMesh: rc.NavMesh, radius: number): number {
  const random = new Random(1);
  const shape = Shape.octagon(Math.max(1, radius));
  const samples = randomSpots(navMesh, random).flatMap((spot) => sampleAt(mesh, shape, spot));
  const detour = new Detour(navMesh, 0.5);
  const pairs = Number(values.pairs);
  const counts = { both: 0, neither: 0, onlyOurs: 0, onlyRecast: 0 };
  for (let pair = 0; pair < pairs; pair++) {
    const [from, to] = [samples[random.below(samples.length)], samples[random.below(samples.length)]];
    const ours = mesh.findShortestPath(shape, from.position, to.position) !== null;
    const theirs = detour.find({ from: from.spot, to: to.spot }) !== null;
    if (ours === theirs) counts[ours ? "both" : "neither"]++;
    else {
      counts[ours ? "onlyOurs" : "onlyRecast"]++;
      from.disagreements++;
      to.disagreements++;
    }
  }
  detour.destroy();
  const agreement = (counts.both + counts.neither) / pairs;
  const shared = `${samples.length} of ${POINTS} points on both grounds`;
  console.log(`${name}, radius ${radius}: ${(100 * agreement).toFixed(2)}% agree; ${shared};`, JSON.stringify(counts));
  for (const { position, disagreements } of values.explain ? samples : []) {
    // Each point is in about 2 * pairs / POINTS pairs. One that is at fault spoils far more of them than its partners do.
    if (disagreements < pairs / POINTS) continue;
    console.log(`  ${disagreements} at ${position.x}, ${position.y}, ${mesh.heightAtPosition(position)}`);
  }
  return agreement;
}

for (const name of LEVELS) {
  const path = publicFile("levels", `${name}.obj`);
  const triangles = path && (await loadTriangles(path, { scale: METRE }));
  const mesh = triangles && bakeGround(triangles, options);
  if (!triangles || !mesh) throw new Error(`${name}.obj is needed from the public data: set NAVSTEP_CORPUS`);
  for (const agentRadius of RADII) {
    const navMesh = recastLevel(triangles, { ...options, voxelHeight, agentRadius, detailMesh: true }, METRE);
    const agreement = compare(name, mesh, navMesh, agentRadius);
    if (agentRadius === 0 && agreement < LEAST_AGREEMENT) process.exitCode = 1;
  }
}
