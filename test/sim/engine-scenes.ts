// Scenes whose hashes every JavaScript engine must reproduce. Between them they build, bake and tile maps, and use
// links, obstacles, crowds and restores. Nothing here may use Node, or any function of Math that engines differ on.
import {
  bakeGround,
  buildMeshAroundTiledObstructions,
  buildMeshFromTriangles,
  Federation,
  Shape,
  Simulation,
} from "../../nav/index.ts";
import { checksum } from "../../nav/math/checksum.ts";
import { Random } from "../../nav/math/random.ts";
import { CHAOS_OPTIONS, chaos, mirroredMap } from "./chaos.ts";

/** The state's hash at four times, then a digest of all events and how many arrived. */
function play(map, options, ticks, next) {
  let sim = new Simulation(map, options);
  const hashes = [];
  let told = "";
  for (let tick = 1; tick <= ticks; tick++) {
    for (const { type, id } of sim.step(next(tick))) told += `${tick} ${type} ${id},`;
    if (tick % (ticks / 4) !== 0) continue;
    hashes.push(sim.hash());
    sim = Simulation.restore(map, sim.snapshot());
  }
  const events = checksum(Int32Array.from(told, (letter) => letter.charCodeAt(0)));
  return {
    hashes,
    events,
    arrivals: told.split("arrived").length - 1,
    crossings: told.split("linkReached").length - 1,
  };
}

function soupOf(quads) {
  return {
    vertices: quads.flat(),
    indices: quads.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * i + corner)),
  };
}

/** Rises along x. */
const slab = (x0, y0, x1, y1, z0, z1 = z0) => [x0, y0, z0, x1, y0, z1, x1, y1, z1, x0, y1, z0];

function tiles() {
  const random = new Random(9);
  const bits = Uint8Array.from({ length: 24 }, () => random.uint32() & random.uint32() & random.uint32());
  return buildMeshAroundTiledObstructions(bits, {
    tilesInX: 16,
    tilesInY: 12,
    tileSize: 250,
    originX: -2000,
    originY: -1500,
  });
}

/** A floor, and a ramp up to a deck above it. */
function level() {
  const soup = soupOf([
    slab(-1000, -750, 1000, 750, 0),
    slab(-700, -200, 100, 200, 0, 300),
    slab(100, -500, 700, 500, 300),
  ]);
  return bakeGround(soup, { agentHeight: 180, stepHeight: 30, maxSlope: 100, voxelSize: 25 });
}

function doorJam() {
  const halls = [-1, 1].flatMap((side) =>
    [
      [-500, -60],
      [-60, 60],
      [60, 500],
    ].map(([low, high]) => slab(side * 520 - 480, low, side * 520 + 480, high, 0)),
  );
  const mesh = buildMeshFromTriangles(soupOf([...halls, slab(-40, -60, 40, 60, 0)]));
  const ids = Array.from({ length: 20 }, (_, id) => id);
  const orders = [
    ...ids.map((id) => ({
      type: "spawn",
      id,
      shape: "man",
      x: (id % 2 ? 1 : -1) * (200 + 40 * (id % 4)),
      y: 70 * (id >> 2) - 140,
      speed: 3000,
    })),
    ...ids.filter((id) => id % 2).map((id) => ({ type: "move", id, x: -700, y: 0 })),
    { type: "moveGroup", ids: ids.filter((id) => id % 2 === 0), x: 700, y: 0 },
  ];
  return play(mesh, { shapes: { man: Shape.octagon(30) } }, 280, (tick) => (tick === 1 ? orders : []));
}

function withLink(next) {
  const link = { type: "placeLink", id: 9, from: { x: -900, y: 1000 }, to: { x: 1500, y: -1200 }, ticks: 4 };
  const rider = { type: "spawn", id: 99, shape: "small", x: -1100, y: 1000, speed: 9000 };
  return (tick) => (tick === 1 ? [link, rider, { type: "move", id: 99, x: 1700, y: -1200 }, ...next()] : next());
}

export function engineHashes() {
  const federation = Federation.fromMesh(mirroredMap(), { tileStep: 2000, overlap: 200 });
  const climbers = chaos(3, 12, [1000, 750]);
  return {
    boundaries: play(mirroredMap(), { ...CHAOS_OPTIONS, workPerTick: 1500 }, 200, withLink(chaos(1, 20))),
    tiles: play(tiles(), CHAOS_OPTIONS, 120, chaos(2, 16)),
    baked: play(level(), CHAOS_OPTIONS, 120, climbers),
    federation: play(federation, CHAOS_OPTIONS, 120, withLink(chaos(4, 12))),
    jam: doorJam(),
  };
}
