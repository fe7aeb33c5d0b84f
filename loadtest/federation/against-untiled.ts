// Walks agents over maps that are cut into tiles, and compares their distances with the untiled optimum.
//   node loadtest/federation/against-untiled.ts [--maps a,b] [--cuts 8,16] [--overlaps 8,32] [--queries 1000]
// A cut is the number of tiles along the map's shorter side, and an overlap is given as the tile step divided by it.
import { parseArgs } from "node:util";
import { loadMap } from "../../formats/load-map.ts";
import {
  buildMeshFromTriangles,
  Federation,
  findWorldPath,
  type Mesh,
  Shape,
  Simulation,
  SUBUNITS,
} from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { publicFile } from "../bench/grids.ts";

const RADIUS = 30;
const SPEED = 100;
const MAX_TICKS = 100_000;
const shape = Shape.octagon(RADIUS);

const { values } = parseArgs({
  options: {
    maps: { type: "string", default: "Aftershock,brc202d,maze-400-4,storeys,threepf-level" },
    cuts: { type: "string", default: "8" },
    overlaps: { type: "string", default: "8" },
    queries: { type: "string", default: "1000" },
  },
});

/** Three floors of 64 by 64 squares with holes, and ramps that pass over one floor and under the next. */
function storeys(): Mesh {
  const random = new Random(1);
  const vertices: number[] = [];
  for (let i = 0; i < 3 * 64 * 64; i++) {
    const [x, y, floor] = [i % 64, (i >> 6) % 64, i >> 12];
    const rampFrom = y % 16 !== 7 || x % 16 < 4 || x % 16 > 9 ? -9 : ((x >> 4) + (y >> 4)) % 2;
    if (y % 16 === 7 ? floor === rampFrom + 1 : random.below(100) < 18) continue;
    const height = (at: number) => 600 * floor + (floor === rampFrom ? 100 * (at - (x & ~15) - 4) : 0);
    for (const corner of [0, 1, 3, 0, 3, 2])
      vertices.push(200 * (x + (corner & 1)), 200 * (y + (corner >> 1)), height(x + (corner & 1)));
  }
  return buildMeshFromTriangles({ vertices, indices: [...Array(vertices.length / 3).keys()] });
}

async function open(name: string): Promise<Mesh> {
  if (name === "storeys") return storeys();
  const path = publicFile("grids", `${name}.map`) ?? publicFile("levels", `${name}.nav.glb`);
  if (path === null) throw new Error(`${name} is not in the public data: set NAVSTEP_CORPUS`);
  return (await loadMap(path)) as Mesh;
}

/** Free points anywhere on the ground. Every other goal is near its start, where the gates matter most. */
function drawQueries(mesh: Mesh, count: number) {
  const { minX, maxX } = mesh.core.ground.bounds;
  let seed = 0;
  const draw = (near?: { x: number; y: number }) => {
    for (;;) {
      const position = mesh.generateRandomPosition(seed++);
      const isNear = !near || Math.hypot(position.x - near.x, position.y - near.y) < (maxX - minX) / 5;
      if (isNear && !mesh.testPointCollision(shape, position))
        return { x: position.x, y: position.y, z: mesh.heightAtPosition(position) };
    }
  };
  return Array.from({ length: count }, (_, i) => {
    const from = draw();
    const to = draw(i % 2 === 0 ? from : undefined);
    const { status, length } = findWorldPath(mesh, shape, from, to);
    return { from, to, optimum: status === "complete" ? length : null };
  });
}

/** Each agent's distance, or null if it has no way. It is counted in ticks, so a pause would count as distance. */
function walk(federation: Federation, queries: ReturnType<typeof drawQueries>): (number | null)[] {
  const sim = new Simulation(federation, { shapes: { shape }, workPerTick: 2 ** 31 - 1 });
  const walked: (number | null)[] = [];
  const open = new Set(queries.keys());
  sim.step(
    queries.map(({ from }, id) => ({
      type: "spawn",
      id,
      shape: "shape",
      speed: SPEED * SUBUNITS,
      avoid: false,
      ...from,
    })),
  );
  const orders = queries.map(({ to }, id) => ({ type: "move", id, ...to }) as const);
  for (let tick = 0; open.size > 0 && tick < MAX_TICKS; tick++) {
    const before = new Map([...open].map((id) => [id, sim.agent(id)]));
    for (const { type, id } of sim.step(tick === 0 ? orders : [])) {
      const [last, now] = [before.get(id ?? -1), sim.agent(id ?? -1)];
      if (id === null || !last || !now || (type !== "arrived" && type !== "unreachable"))
        throw new Error(`agent ${id}: ${type}`);
      const { x, y, z } = queries[id].to;
      if (type === "arrived" && (now.x !== x || now.y !== y || now.z !== z))
        throw new Error(`agent ${id} ends elsewhere`);
      walked[id] = type === "arrived" ? tick * SPEED + Math.hypot(now.x - last.x, now.y - last.y) : null;
      open.delete(id);
    }
  }
  if (open.size > 0) throw new Error(`${open.size} agents never finish`);
  return walked;
}

const cpuMs = () => process.cpuUsage().user / 1000;
console.log(
  "| Map | Tiles | Step | Overlap | Ways | Reach differs | Mean excess | Worst | Build | A whole way | Saved |",
);
for (const name of values.maps.split(",")) {
  const mesh = await open(name);
  mesh.pathIndex = "light";
  const queries = drawQueries(mesh, Number(values.queries));
  const { minX, minY, maxX, maxY } = mesh.core.ground.bounds;
  for (const [cut, share] of values.cuts
    .split(",")
    .flatMap((cut) => values.overlaps.split(",").map((share) => [+cut, +share]))) {
    const tileStep = Math.floor(Math.min(maxX - minX, maxY - minY) / cut);
    const overlap = Math.max(RADIUS + 1, Math.floor(tileStep / share));
    const begun = cpuMs();
    const federation = Federation.fromMesh(mesh, { tileStep, overlap, shapes: [shape] });
    const built = cpuMs();
    const walked = walk(federation, queries);
    const warm = cpuMs();
    for (const { from, to } of queries) findWorldPath(federation, shape, from, to);
    const wayMs = (cpuMs() - warm) / queries.length;
    const differing = queries.filter(({ optimum }, id) => (optimum === null) !== (walked[id] === null)).length;
    const excess = queries.flatMap(({ optimum }, id) =>
      optimum && walked[id] ? (100 * walked[id]) / optimum - 100 : [],
    );
    const mean = excess.reduce((sum, one) => sum + one, 0) / excess.length;
    const worst = Math.max(...excess);
    const tiles = `${federation.tilesInX} × ${federation.tilesInY}`;
    const costs = [
      `${Math.round(built - begun)} ms`,
      `${wayMs.toFixed(2)} ms`,
      `${federation.save().length >> 10} KiB`,
    ];
    const cells = [
      name,
      tiles,
      tileStep,
      overlap,
      excess.length,
      differing,
      `${mean.toFixed(3)}%`,
      `${worst.toFixed(2)}%`,
      ...costs,
    ];
    console.log(`| ${cells.join(" | ")} |`);
    if (differing > 0 || !(mean <= 1 && worst <= 5)) process.exitCode = 1;
  }
}
