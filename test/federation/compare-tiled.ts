// Plans the oracle's seeded scenes twice, on the mesh and on tiles cut from it, and lists where they disagree.
import { ignoring, isLineFree, isPointFree, obstaclesAt } from "../../nav/collision/space.ts";
import { Federation } from "../../nav/federation/federation.ts";
import { nextLeg } from "../../nav/federation/journey.ts";
import { JourneySearch } from "../../nav/federation/journey-search.ts";
import { farthestReach } from "../../nav/federation/tiling.ts";
import { World } from "../../nav/federation/world.ts";
import { worldPosition } from "../../nav/federation/world-queries.ts";
import { Random } from "../../nav/math/random.ts";
import { chance, pick } from "../oracle/grounds.ts";
import { BadScene, generateScene } from "../oracle/scenes.ts";
import { Subject } from "../oracle/subject.ts";

/** The world points of a journey, each marked if a link leads to it, and its cost. Null if there is none. */
export function travel(world, profile, from, to) {
  const [start, goal] = [from, to].map(({ x, y, z }) => world.locate(x, y, z));
  const search = new JourneySearch(world, profile, start, goal);
  if (search.run(Number.MAX_SAFE_INTEGER) !== "found") return null;
  const points: { x: number; y: number; z: number; byLink?: boolean }[] = [worldPosition(world, start)];
  let cost = 0;
  for (let { leg } = search; ; ) {
    if (leg === null) return { points, cost: Number.NaN, work: search.work };
    const places = leg.points.map((point) => ({ ...point, tile: leg.tile }));
    for (const place of places) {
      const [last, next] = [points.at(-1), worldPosition(world, place)];
      cost += Math.hypot(next.x - last.x, next.y - last.y);
      points.push(next);
    }
    if (leg.journey.length === 0) return { points, cost, work: search.work };
    if (leg.link !== null) points.push({ ...worldPosition(world, leg.link.exit), byLink: true });
    cost += leg.link?.penalty ?? 0;
    world.endTick();
    leg = nextLeg(world, profile, leg.journey, leg.link?.exit ?? places.at(-1));
  }
}

function firstBlockedStep(world, profile, points) {
  const places = points.map(({ x, y, z }) => world.locate(x, y, z));
  const { space } = world.area(0, profile);
  const open = ignoring(space, obstaclesAt(space, places[0]));
  return points.find((point, i) => i > 0 && !point.byLink && !isLineFree(open, places[i - 1], places[i]));
}

function cut(scene, subject, random) {
  const { minX, maxX, minY, maxY } = subject.mesh.core.ground.bounds;
  const { size } = scene.ground;
  const span = Math.max(maxX - minX, maxY - minY);
  // Steps on the lattice put seams along walls and through corners.
  const tileStep = chance(random, 50) ? size * pick(random, [1, 2]) : Math.ceil(span / random.between(2, 9));
  const least = farthestReach(subject.shape.convex) + 1;
  const overlap = Math.min(
    least + pick(random, [size >> 2, size >> 1, size]),
    4 * tileStep,
    (2_800_000 - tileStep) >> 1,
  );
  if (overlap < least) return null;
  const { mesh } = subject;
  const options = { tileStep, overlap, memoryBudget: pick(random, [0, 1e9]) };
  const isPlain =
    scene.ground.builder === "boundaries" && span < 1e6 && mesh.core.burnt.length + mesh.getLinks().length === 0;
  const loops = isPlain && mesh.findBorders().map((loop) => loop.filter((_, i) => i % 3 < 2));
  return loops && chance(random, 70) ? Federation.fromBoundaries(loops, options) : Federation.fromMesh(mesh, options);
}

function furnish(world, round, at) {
  for (const [id, { outline, origin }] of round.obstacles.entries()) {
    const { x, y, z } = at(origin);
    const points = outline.flatMap(([dx, dy]) => [x + dx, y + dy]);
    const root = id % 3 === 0 ? undefined : world.locate(x, y, z);
    world.obstacles.add({ id, points }, root);
  }
  for (const [id, { from, to, penalty }] of round.links.entries()) {
    world.links.add({ id, entry: at(from), exit: at(to), penalty });
  }
}

/** `excess` is the share by which each tiled way is longer, beyond a unit for each of its points. */
export function compareTiled(kind, seed) {
  const result = { faults: [], excess: [] };
  const scene = generateScene(kind, seed);
  const random = new Random(seed);
  let subject: Subject;
  try {
    subject = new Subject(scene);
  } catch (error) {
    if (error instanceof BadScene) return result;
    throw error;
  }
  if (chance(random, 25)) {
    subject.enter({ ...scene.rounds[1], bounds: null });
    subject.mesh.burnContextIntoMesh(subject.context);
  }
  const federation = cut(scene, subject, random);
  const at = ([x, y, z = 0]: readonly number[]) => ({ x: x + scene.offset[0], y: y + scene.offset[1], z });
  for (const round of federation === null ? [] : scene.rounds) {
    const worlds = [new World(subject.mesh), new World(federation)];
    const profiles = worlds.map((world) => world.profile(subject.shape));
    for (const world of worlds) furnish(world, round, at);
    for (const { start, goal } of round.queries) {
      const fault = (what) => result.faults.push(`${kind} ${seed}, ${start} to ${goal}: ${what}`);
      const [whole, tiled] = worlds.map((world, i) => travel(world, profiles[i], at(start), at(goal)));
      const { x, y, z } = at(start);
      const startsFree = isPointFree(worlds[0].area(0, profiles[0]).space, worlds[0].locate(x, y, z));
      if (startsFree && (whole === null) !== (tiled === null))
        fault(tiled ? "finds a way that is none" : "finds no way");
      if (whole === null || tiled === null) continue;
      const blocked = firstBlockedStep(worlds[0], profiles[0], tiled.points);
      if (blocked) fault(`is blocked on the way to ${blocked.x},${blocked.y}`);
      if (!startsFree) continue;
      if (!(tiled.cost >= whole.cost - 1)) fault(`costs ${tiled.cost}, not ${whole.cost}`);
      result.excess.push(Math.max(0, tiled.cost - whole.cost - tiled.points.length) / Math.max(1, whole.cost));
      if (result.excess.at(-1) > 0.05) fault(`costs ${tiled.cost}, over 5% more than ${whole.cost}`);
    }
    worlds[1].release();
  }
  return result;
}
