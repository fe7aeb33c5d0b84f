import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Mesh, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { quad, soupOf } from "../build/soups.ts";
import { pick, times } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";
import { at, contextOf, lengthOf, positionsIn, refuses, room, route, SCALE, stage, twoStoreys, xy } from "./stages.ts";

const dot = Shape.square(1);

function cuboid(x0, y0, z0, x1, y1, z1) {
  const [low, high] = [quad(x0, y0, x1, y1, z0), quad(x0, y0, x1, y1, z1)];
  return soupOf(low, high, ...low.map((corner, i) => [corner, low[(i + 1) % 4], high[(i + 1) % 4], high[i]]));
}

test("the first collision lies between the last free point of a line and the first obstructed one", () => {
  let hits = 0;
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const { random, mesh, shape, context, free } = stage(seed);
    for (const from of times(6, () => free()).filter(Boolean)) {
      const [dx, dy] = times(2, () => random.between(-3, 3));
      const steps = times(25, (i) => mesh.testLineCollisionXY(shape, from, from.x + i * dx, from.y + i * dy, context));
      const collision = mesh.firstCollision(shape, from, { x: from.x + 24 * dx, y: from.y + 24 * dy }, context);
      const first = steps.indexOf(null);
      assert.is(collision !== null, first >= 0, `seed ${seed}`);
      if (collision === null) continue;
      const [ax, ay, bx, by] = collision.line;
      const side = (i) => (bx - ax) * (from.y + i * dy - ay) - (by - ay) * (from.x + i * dx - ax);
      assert.ok(side(first - 1) >= 0 && side(first) < 0, `seed ${seed}`);
      const alone = collision.agent && contextOf(mesh, collision.agent);
      assert.is(mesh.testLineCollisionXY(shape, from, from.x + first * dx, from.y + first * dy, alone), null);
      hits++;
    }
  }
  assert.ok(hits > 500);
});

test("an obstacle is met from a point that lies both on its outline and on the edge of a cell", () => {
  const mesh = room(1000, 1000, box(400, 400, 600, 600));
  for (const from of positionsIn(mesh, mesh.bounds, 100).filter(
    (position) => !mesh.testPointCollision(dot, position),
  )) {
    for (const [dx, dy] of [
      [10, 0],
      [-10, 0],
      [0, 10],
      [0, -10],
    ]) {
      const crate = mesh.placeAgent(Shape.polygon([-9, 0, 0, -9, 9, 0, 0, 9]), at(mesh, from.x + dx, from.y + dy));
      assert.is(mesh.firstCollision(dot, from, crate.position, contextOf(mesh, crate))?.agent, crate);
    }
  }
});

test("overlaps are reported from inside, oldest first, and never an agent's own", () => {
  const mesh = room(1000, 1000);
  const [a, b, far] = [500, 500, 530].map((x) => mesh.placeAgent(Shape.square(15), at(mesh, x, 500)));
  const context = contextOf(mesh, far, b, a);
  const set = mesh.newObstacleSet();
  set.addAgent(a);
  context.addObstacleSet(set);
  const same = (agents, expected) =>
    assert.ok(agents.length === expected.length && agents.every((agent, i) => agent === expected[i]));
  same(mesh.getAllAgentsOverlapped(dot, at(mesh, 515, 500), context), [a, b, far]);
  same(a.getAllAgentsOverlapped(context), [b]);
  assert.equal([a.testCollision(context), far.testCollision(context), a.testCollision()], [true, false, false]);
  assert.is(far.testCollisionAt(at(mesh, 529, 500), context), true);
  assert.is(far.firstCollisionTo({ x: 0, y: 500 }, context).agent, a);
  assert.is(a.firstCollisionTo(a.position, context).agent, b);
  assert.equal(a.firstCollisionTo({ x: 500, y: 900 }, context).line, [530, 470, 470, 470]);
  assert.equal(xy(a.findClosestUnobstructedPosition(50, context)), [470, 500]);
});

test("contexts and sets follow any run of changes, as one made afresh would", () => {
  const random = new Random(1);
  const mesh = room(300, 300);
  const anywhere = () => mesh.generateRandomPosition(random.uint32());
  const agents = times(30, () => mesh.placeAgent(Shape.square(40), anywhere()));
  const [contexts, set] = [times(2, () => mesh.newContext()), mesh.newObstacleSet()];
  const members = new Map([...contexts, set].map((group) => [group, new Set()]));
  for (const context of contexts) context.addObstacleSet(set);
  for (let step = 0; step < 1500; step++) {
    const [agent, group] = [pick(random, agents), pick(random, [...members.keys()])];
    if (members.get(group).delete(agent)) group.removeAgent(agent);
    else group.addAgent(agent, members.get(group).add(agent));
    times(step % 300 === 0 ? 1100 : random.below(3), () => pick(random, agents).moveTo(anywhere()));
    if (random.below(3) > 0) continue;
    const [context, position] = [pick(random, contexts), anywhere()];
    const isIn = (other) => members.get(set).has(other) || members.get(context).has(other);
    const isNear = ({ position: { x, y } }) => Math.max(Math.abs(x - position.x), Math.abs(y - position.y)) < 41;
    const found = mesh.getAllAgentsOverlapped(dot, position, context).map((other) => agents.indexOf(other));
    assert.equal(
      found,
      [...agents.keys()].filter((i) => isIn(agents[i]) && isNear(agents[i])),
    );
    assert.is(context.includes(agent), isIn(agent));
  }
  set.clear();
  assert.equal([set.getAgents(), set.includes(agents[0])], [[], false]);
});

test("ordinary, preprocessed and burnt obstacles give the same lengths", () => {
  let compared = 0;
  for (let seed = 0; seed < 50 * SCALE; seed++) {
    const { mesh, shape, context, obstacles, free } = stage(seed, 10);
    const [folded, set, burnt] = [mesh.newContext(), mesh.newPreprocessedObstacleSet(), stage(seed, 10)];
    for (const obstacle of obstacles) set.addAgent(obstacle);
    folded.addObstacleSet(set);
    burnt.mesh.burnContextIntoMesh(burnt.context);
    const loaded = Mesh.load(burnt.mesh.save({ shapes: [shape] }));
    for (let query = 0; query < 6; query++) {
      const [start, goal] = [free(), free(null)];
      if (!start || !goal) continue;
      const [plain, ...others] = [[mesh, context], [mesh, folded], [burnt.mesh], [loaded]].map(([map, among]) =>
        map.findShortestPath(shape, start, goal, among),
      );
      for (const other of others)
        assert.ok(plain ? Math.abs(lengthOf(plain) - lengthOf(other)) < 0.01 : other === null, `seed ${seed}`);
      assert.is(set.getConnectedRegionFor(shape, start).contains(goal), plain !== null, `seed ${seed}`);
      assert.is(loaded.getConnectedRegionFor(shape, start).contains(goal), plain !== null);
      assert.is(loaded.testPointCollision(shape, goal), mesh.testPointCollision(shape, goal, context));
      if (plain) compared++;
    }
  }
  assert.ok(compared > 80);
});

test("a preprocessed set follows its members, and an ignored or asking member is absent", () => {
  const mesh = room(1000, 100);
  const [start, goal, shape] = [at(mesh, 50, 50), at(mesh, 950, 50), Shape.square(30)];
  const [set, context, door] = [
    mesh.newPreprocessedObstacleSet(),
    mesh.newContext(),
    mesh.placeAgent(shape, at(mesh, 500, 50)),
  ];
  const isOpen = () => mesh.findShortestPath(shape, start, goal, context) !== null;
  context.addObstacleSet(set);
  set.addAgent(door);
  set.prepare(shape);
  assert.equal([isOpen(), set.getConnectedRegionFor(shape, door.position)], [false, null]);
  assert.ok(mesh.getConnectedRegionFor(shape, start).contains(goal));
  assert.is(door.findShortestPathTo(at(mesh, 510, 50), context).points.length, 2);
  context.temporarilyIgnoreAgent(door);
  assert.ok(isOpen());
  context.restoreTemporarilyIgnoredAgent(door);
  assert.not(isOpen());
  door.moveTo(at(mesh, 500, 0));
  assert.ok(isOpen());
  mesh.burnContextIntoMesh(contextOf(mesh, mesh.placeAgent(shape, at(mesh, 500, 100))));
  assert.not(isOpen());
  context.removeObstacleSet(set);
  assert.ok(isOpen());
  refuses(() => mesh.newObstacleSet().getConnectedRegionFor(shape, start), "not-preprocessed");
});

test("a burnt obstacle is a copy that no agent owns, and can be left", () => {
  const mesh = room(1000, 1000);
  const [crate, ghost] = [500, 800].map((x) => mesh.placeAgent(Shape.square(50), at(mesh, x, 500)));
  const context = contextOf(mesh, crate, ghost);
  context.temporarilyIgnoreAgent(ghost);
  mesh.burnContextIntoMesh(context);
  assert.ok(crate.testCollision());
  assert.not(ghost.testCollision());
  assert.equal(route(crate.findShortestPathTo(at(mesh, 100, 500))), [
    [500, 500],
    [100, 500],
  ]);
  crate.moveTo(at(mesh, 100, 500));
  assert.equal(crate.firstCollisionTo({ x: 900, y: 500 }), { line: [400, 400, 400, 600], agent: null });
});

test("a large obstacle blocks its root's floor or every floor, and cannot move or query", () => {
  const mesh = twoStoreys();
  const ell = [-500, 100, 900, 100, 900, 200, 200, 200, 200, 900, -500, 900];
  const [rooted, everywhere] = [
    mesh.placeLargeStaticObstacle(ell, at(mesh, 150, 150, 300)),
    mesh.placeLargeStatic2DObstacle(ell),
  ];
  const blocked = (agent) =>
    [
      [800, 150, 0],
      [800, 150, 300],
      [50, 800, 300],
      [300, 300, 300],
    ].map((point) => mesh.testPointCollision(dot, at(mesh, ...point), contextOf(mesh, agent)));
  assert.equal(blocked(rooted), [false, true, true, false]);
  assert.equal(blocked(everywhere), [true, true, true, false]);
  assert.equal([xy(rooted.position), rooted.shape], [[150, 150], null]);
  refuses(() => everywhere.position, "no-position");
  for (const call of ["moveTo", "testCollision", "findShortestPathTo", "advanceAlongPath"])
    refuses(() => rooted[call](null), "static-obstacle");
  refuses(() => mesh.placeLargeStaticObstacle(ell, at(mesh, 300, 300)), "bad-root");
  refuses(() => mesh.placeLargeStatic2DObstacle([0, 0, 9, 9, 9, 0, 0, 9]), "bad-polygon");
  refuses(() => mesh.placeLargeStatic2DObstacle(box(0, 0, 9, 8_000_001)), "out-of-range");
});

test("a projected obstruction is the hull of what lies in the band, on the floor asked for", () => {
  const mesh = twoStoreys();
  const [down, up] = [at(mesh, 50, 50), at(mesh, 50, 50, 300)];
  const outline = (soup, from, height = 180) => {
    const agent = mesh.placeProjected3DObstruction(soup, from, height);
    return agent && [...agent.obstacle.parts[0].points, mesh.heightAtPosition(agent.position)];
  };
  assert.equal(outline(cuboid(400, 400, -50, 600, 700, 900), up), [...box(400, 400, 600, 700), 300]);
  assert.equal(outline(cuboid(400, 400, 179, 600, 700, 250), down), [...box(400, 400, 600, 700), 0]);
  assert.is(outline(cuboid(400, 400, 180, 600, 700, 250), down), null);
  assert.is(outline(cuboid(400, 400, 0, 600, 700, 300), up), null);
  assert.is(outline({ vertices: [], indices: [] }, down), null);
  const leaning = soupOf(quad(100, 100, 1100, 200, -100, 900));
  assert.equal(outline(leaning, down), [...box(200, 100, 380, 200), 0]);
  assert.equal(outline(soupOf(quad(100, 100, 200, 200, -1, 299)), down, 100), [...box(100, 100, 134, 200), 0]);
  assert.equal(
    outline(
      soupOf([
        [300, 100, 0],
        [300, 400, 0],
        [300, 400, 100],
      ]),
      down,
    ),
    [...box(300, 100, 301, 400), 0],
  );

  const agent = mesh.placeProjected3DObstruction(cuboid(-400, 400, -50, 30, 700, 900), up, 180);
  assert.equal(
    [0, 300].map((z) => mesh.testPointCollision(dot, at(mesh, 20, 500, z), contextOf(mesh, agent))),
    [false, true],
  );
  refuses(() => mesh.placeProjected3DObstruction(leaning, down, 0), "out-of-range");
  refuses(() => mesh.placeProjected3DObstruction({ vertices: [0, 0, 0], indices: [0, 0, 1] }, down, 1), "out-of-range");
});

test("a projected obstruction is rooted round a corner, but not on an island or in a hole", () => {
  const mesh = buildMeshAroundObstructionBoundaries([
    box(0, 0, 1000, 1000),
    box(300, 100, 700, 900),
    box(400, 400, 600, 600),
  ]);
  const warnings = [];
  mesh.setWarningHandler((warning) => warnings.push([warning.code, warning.attributes]));
  const place = (x, y) =>
    mesh.placeProjected3DObstruction(cuboid(x, y, 0, x + 20, y + 20, 50), at(mesh, 100, 500), 180);
  assert.equal(xy(place(800, 490).position), [800, 500]);
  assert.equal([place(490, 490), place(490, 200)], [null, null]);
  assert.equal(
    warnings,
    times(2, () => ["no-root", { x: 100, y: 500 }]),
  );
});

test("misuse changes nothing", () => {
  const [mesh, other] = [room(100, 100), room(100, 100)];
  const [context, set, stranger] = [mesh.newContext(), mesh.newObstacleSet(), other.placeAgent(dot, at(other, 5, 5))];
  refuses(() => context.addAgent(stranger), "wrong-mesh");
  refuses(() => set.addAgent(stranger), "wrong-mesh");
  refuses(() => context.addObstacleSet(other.newObstacleSet()), "wrong-mesh");
  refuses(() => context.addAgent(set), "wrong-type");
  refuses(() => mesh.testPointCollision(dot, at(mesh, 5, 5), set), "wrong-type");
  refuses(() => mesh.testPointCollision(dot, at(mesh, 5, 5), other.newContext()), "wrong-mesh");
  refuses(() => mesh.testPointCollision({ convex: dot.convex }, at(mesh, 5, 5)), "wrong-type");
  refuses(() => mesh.burnContextIntoMesh(null), "wrong-type");
  refuses(() => mesh.firstCollision(dot, at(mesh, 5, 5), { x: 1 }), "not-an-integer");
  refuses(() => stranger.moveTo({ x: 500, y: 5, cell: 0 }), "bad-position");
  assert.equal(
    [context.getAgents(), context.getObstacleSets(), xy(stranger.position), stranger.hasRefs()],
    [[], [], [5, 5], false],
  );
});

test.run();
