import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, buildMeshFromTriangles, Shape } from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";
import { times } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";
import { at, contextOf, distance, lengthOf, refuses, room, route, SCALE, stage, walk, xy } from "./stages.ts";

const shape = Shape.square(10);

/** Staggered walls, with no index, so that a search takes many steps. */
function slalom() {
  const mesh = room(
    2100,
    1000,
    ...times(10, (i) => box(100 + 200 * i, i % 2 ? 5 : 300, 120 + 200 * i, i % 2 ? 700 : 995)),
  );
  mesh.pathIndex = "none";
  return { mesh, start: at(mesh, 50, 500), goal: at(mesh, 2050, 500) };
}

test("query bounds limit the origin of a path, and nothing else", () => {
  const mesh = room(1000, 1000, box(400, 300, 600, 800));
  const [start, goal, context] = [at(mesh, 100, 500), at(mesh, 900, 500), mesh.newContext()];
  const turnsAt = (minY, maxY) => {
    context.setQueryBounds({ minX: 100, minY, maxX: 900, maxY });
    return mesh.findShortestPath(shape, start, goal, context)?.points[1].y;
  };
  assert.equal(
    [turnsAt(290, 810), turnsAt(291, 810), turnsAt(291, 809), turnsAt(501, 900)],
    [290, 810, undefined, undefined],
  );
  assert.not(mesh.testPointCollision(shape, start, context));
  refuses(() => context.setQueryBounds({ minX: 5, minY: 0, maxX: 4, maxY: 0 }), "out-of-range");
  assert.is(context.getQueryBounds().minY, 501);
  context.setQueryBounds(null);
  assert.is(mesh.findShortestPath(shape, start, goal, context).points[1].y, 290);
});

test("a sliced search gives the same path and work as a whole one, from inside obstacles too", () => {
  let sliced = 0;
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const { mesh, shape, context, free } = stage(seed, 6);
    const [start, goal] = [free(null), free()];
    if (!start || !goal) continue;
    const [whole, slow] = times(2, () => mesh.startPathSearch(shape, start, goal, context));
    const expected = mesh.findShortestPath(shape, start, goal, context);
    assert.is(whole.run(1e9), expected ? "complete" : "unreachable");
    while (slow.run(7) === "outOfBudget") sliced++;
    assert.equal([slow.work, slow.path?.points], [whole.work, expected?.points], `seed ${seed}`);
  }
  assert.ok(sliced > 100);
});

test("complete, partial, unreachable and out of budget are told apart", () => {
  const { mesh, start, goal } = slalom();
  const search = mesh.startPathSearch(shape, start, goal);
  assert.equal([search.run(0), search.run(150), search.path], ["outOfBudget", "outOfBudget", null]);
  assert.equal([search.finish(), search.run(1e9), search.status], ["partial", "partial", "partial"]);
  const end = walk(mesh.placeAgent(shape, start), search.path, 5000).at(-1);
  assert.ok(end.x > start.x && end.x < goal.x);

  const shut = mesh
    .placeAgent(shape, start)
    .startPathSearch(goal, contextOf(mesh, mesh.placeLargeStatic2DObstacle(box(2000, 0, 2010, 1000))));
  assert.equal([shut.run(1e9), shut.path, shut.finish()], ["unreachable", null, "partial"]);
  assert.equal(xy(shut.path.points.at(-1)), [1990, 500]);
  assert.is(mesh.startPathSearch(shape, at(mesh, 1, 1), goal).finish(), "unreachable");
  assert.is(mesh.startPathSearch(shape, start, start).finish(), "complete");
  refuses(() => shut.run(-1), "out-of-range");
});

test("a search sees its context as it was at the start", () => {
  const { mesh, start, goal } = slalom();
  const [crate, other] = [at(mesh, 910, 250), at(mesh, 1310, 250)].map((where) =>
    mesh.placeAgent(Shape.square(60), where),
  );
  const context = contextOf(mesh, crate, other);
  const expected = route(mesh.findShortestPath(shape, start, goal, context));
  const search = mesh.startPathSearch(shape, start, goal, context);
  search.run(50);
  crate.moveTo(goal);
  context.removeAgent(other);
  assert.is(mesh.findShortestPath(shape, start, goal, context), null);
  context.release();
  assert.is(search.run(1e9), "complete");
  assert.equal(route(search.path), expected);
});

test("a path to the closest reachable point, and a path away", () => {
  const mesh = buildMeshAroundObstructionBoundaries([box(0, 0, 1000, 100), box(1100, 0, 1200, 100)]);
  const agent = mesh.placeAgent(shape, at(mesh, 100, 50));
  const context = contextOf(mesh, agent);
  assert.equal(route(agent.findPathToClosestReachable(at(mesh, 1150, 50), context)), [
    [100, 50],
    [990, 50],
  ]);
  assert.equal(route(mesh.findPathToClosestReachable(shape, agent.position, at(mesh, 500, 50))), [
    [100, 50],
    [500, 50],
  ]);
  assert.is(mesh.findPathToClosestReachable(shape, at(mesh, 1, 1), agent.position), null);
  assert.equal(route(agent.findPathAway({ x: 120, y: 50 }, 100, context)), [
    [100, 50],
    [20, 50],
  ]);
  const past = mesh.findPathAway(shape, agent.position, { x: 120, y: 50 }, 300).points.at(-1);
  assert.ok(past.x > 400 && distance(past, { x: 120, y: 50 }) >= 300);
  assert.equal(route(agent.findPathAway({ x: 900, y: 50 }, 300)), [[100, 50]]);
  assert.is(agent.findPathAway(agent.position, 1000), null);
  refuses(() => agent.findPathAway(agent.position, -1), "out-of-range");
  refuses(() => agent.findPathAway(null, 1), "wrong-type");
});

test("on seeded scenes, curved, fleeing and closest paths can all be walked", () => {
  let curved = 0;
  for (let seed = 0; seed < 100 * SCALE; seed++) {
    const { random, mesh, shape, context, free, anywhere } = stage(seed, 20);
    const start = free(null);
    if (!start) continue;
    const closest = mesh.findPathToClosestReachable(shape, start, anywhere(), context);
    const startVector = { x: random.between(-9, 9), y: random.between(-9, 9) };
    const curve = mesh.generateCurvedPath(shape, closest, context, {
      sectionLength: random.between(1, 20),
      startVector,
    });
    assert.equal([curve.points[0], curve.points.at(-1)], [start, closest.points.at(-1)]);
    if (curve.points.length > closest.points.length) curved++;
    for (const path of [closest, curve, mesh.findPathAway(shape, start, start, 60, context)]) {
      if (path) walk(mesh.placeAgent(shape, start), path, 3000, context);
    }
  }
  assert.ok(curved > 30);
});

test("a curve turns gently, sets off as asked, and keeps links and bounds", () => {
  const mesh = room(3000, 3000, box(1000, 5, 2000, 2000));
  const agent = mesh.placeAgent(shape, at(mesh, 800, 500));
  const base = agent.findShortestPathTo(at(mesh, 2200, 500));
  const sharpest = ({ points }) => {
    const headings = points.slice(1).map((point, i) => Math.atan2(point.y - points[i].y, point.x - points[i].x));
    return Math.max(...headings.slice(1).map((heading, i) => Math.abs(heading - headings[i])));
  };
  const options = { sectionLength: 40, turnDistance: 300 };
  const curve = agent.generateCurvedPath(base, null, options);
  assert.ok(sharpest(base) > 1.4 && sharpest(curve) < 0.25, `${sharpest(curve)}`);
  assert.ok(lengthOf(curve) < 1.1 * lengthOf(base));
  const first = agent.generateCurvedPath(base, null, { ...options, startVector: { x: -1, y: 0 } }).points[1];
  assert.ok(first.x < 790 && first.y < 510);

  const context = mesh.newContext();
  context.setQueryBounds({ minX: 0, minY: 0, maxX: 3000, maxY: 2030 });
  assert.ok(agent.generateCurvedPath(base, context, options).points.every(({ y }) => y <= 2030));
  assert.is(agent.generateCurvedPath(base, contextOf(mesh, mesh.placeAgent(shape, at(mesh, 1500, 2010)))), null);
  const link = mesh.addLink(at(mesh, 900, 900), at(mesh, 2100, 900), 5);
  const linked = agent.generateCurvedPath(agent.findShortestPathTo(at(mesh, 2200, 500)), null, {
    startVector: { x: 0, y: -1 },
  });
  const [{ index }] = linked.getLinks();
  assert.equal(
    [index > 1, linked.points[index], linked.points[index + 1]],
    [true, { ...link.entry }, { ...link.exit }],
  );
  refuses(() => agent.generateCurvedPath(base, null, { sectionLength: 0 }), "out-of-range");
  refuses(() => agent.generateCurvedPath(base, null, { radius: 1 }), "unknown-option");
});

test("a soft obstacle is crossed when cheap and skirted when dear, and never blocks", () => {
  const mesh = room(1000, 1000);
  const [start, goal, context] = [at(mesh, 100, 500), at(mesh, 900, 500), mesh.newContext()];
  const crowd = mesh.placeLargeStatic2DObstacle(box(460, 300, 540, 700));
  const plan = () => mesh.findShortestPath(shape, start, goal, context);
  context.addSoftObstacle(crowd, 10);
  assert.equal([plan().points.length, plan().cost, plan().getLength()], [2, 810, 800]);
  context.addSoftObstacle(crowd, 1000);
  assert.ok(plan().points.some(({ y }) => Math.abs(y - 500) >= 210));
  const search = mesh.startPathSearch(shape, start, goal, context);
  assert.equal([search.run(1e9), route(search.path)], ["complete", route(plan())]);
  assert.equal(route(mesh.findPathToClosestReachable(shape, start, goal, context)), route(plan()));
  assert.not(mesh.testLineCollision(shape, start, goal, context));
  refuses(() => context.addSoftObstacle(crowd, -1), "out-of-range");
  context.removeSoftObstacle(crowd);
  assert.equal([plan().cost, crowd.hasRefs()], [800, false]);
});

test("a surface type costs extra or is impassable, for one context alone", () => {
  const tiles = times(9, (i) =>
    quad(300 * (i % 3), 300 * Math.floor(i / 3), 300 * (i % 3) + 300, 300 * Math.floor(i / 3) + 300),
  );
  const mesh = buildMeshFromTriangles({ ...soupOf(...tiles), surfaces: times(18, (i) => (i >> 1 === 4 ? 7 : 0)) });
  const [start, goal, pond, context] = [at(mesh, 100, 400), at(mesh, 800, 400), at(mesh, 450, 450), mesh.newContext()];
  context.setSurfaceCost(7, 500);
  assert.ok(mesh.findShortestPath(shape, start, goal, context).points.some(({ y }) => y <= 300));
  assert.ok(mesh.findShortestPath(shape, start, pond, context));
  context.setSurfaceCost(7, "impassable");
  assert.equal(route(mesh.findShortestPath(shape, start, goal, context)), [
    [100, 400],
    [290, 290],
    [610, 290],
    [800, 400],
  ]);
  assert.is(mesh.findShortestPath(shape, start, pond, context), null);
  assert.equal(mesh.firstCollision(shape, start, goal, context), { line: [290, 290, 290, 610], agent: null });
  assert.equal([mesh.getAllAgentsOverlapped(shape, pond, context), context.getSurfaceCost(7)], [[], "impassable"]);
  walk(mesh.placeAgent(shape, pond), mesh.findShortestPath(shape, pond, goal, context), 1000, context);
  assert.is(mesh.findShortestPath(shape, start, goal, mesh.newContext()).points.length, 2);
  refuses(() => context.setSurfaceCost(7, "closed"), "not-an-integer");
  context.setSurfaceCost(7, 0);
  assert.is(mesh.findShortestPath(shape, start, goal, context).points.length, 2);
});

test("every path index gives the same length", () => {
  const { mesh, start, goal } = slalom();
  const costs = ["none", "light", "fastest"].map((index) => {
    mesh.pathIndex = index;
    mesh.prepare(shape);
    assert.is(mesh.core.prepared(shape).index, mesh.pathIndex);
    return mesh.findShortestPath(shape, start, goal).cost;
  });
  assert.is(new Set(costs).size, 1);
  refuses(() => Object.assign(mesh, { pathIndex: "best" }), "wrong-type");
});

test("preparing warns when the map gets a lighter index than was asked for", () => {
  const mesh = room(1000, 1000, box(400, 400, 600, 600));
  const warnings = [];
  mesh.setWarningHandler(({ code, attributes }) => warnings.push([code, attributes]));
  mesh.prepare(Shape.square(11));
  // As the search leaves it on a map with too many corners for hub labels.
  mesh.core.prepared(shape).parts.labels = null;
  mesh.prepare(shape);
  assert.equal(warnings, [["index-lowered", { asked: "fastest", built: "light" }]]);
  refuses(() => mesh.setWarningHandler("log"), "wrong-type");
});

test.run();
