import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { Query } from "../../nav/mesh/query.ts";
import { RouteWalk } from "../../nav/motion/route-walk.ts";
import { at, contextOf, distance, lengthOf, refuses, room, route, SCALE, stage, walk, xy } from "../mesh/stages.ts";
import { pick } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";

const SPEEDS = [37, 100, 256, 700, 3000, 100_000];
const drawn = (agent) => ({
  x: agent.position.x + agent.precisionX / 256,
  y: agent.position.y + agent.precisionY / 256,
});

function pointAlong(points, length) {
  let left = length;
  for (const [i, to] of points.slice(1).entries()) {
    const from = points[i];
    const share = left / distance(from, to);
    if (share <= 1) return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
    left -= distance(from, to);
  }
  return points.at(-1);
}

test("on seeded scenes every position, every step and the way ahead are free, and nothing drifts", () => {
  let steps = 0;
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const { random, mesh, shape, context, free } = stage(seed, seed % 2 ? 4 : 14);
    const [start, goal] = [free(), free()];
    const path = start && goal && mesh.findShortestPath(shape, start, goal, context);
    if (!path) continue;
    const planned = path.points;
    const agent = mesh.placeAgent(shape, start);
    const speed = pick(random, SPEEDS);
    for (let tick = 1; path.points.length > 1; tick++, steps++) {
      const [before, next] = path.points;
      const count = path.points.length;
      assert.is(agent.advanceAlongPath(path, speed, context).collision, null, `seed ${seed}`);
      const from = path.points.length === count ? before : planned[planned.length - path.points.length];
      assert.not(mesh.testLineCollision(shape, from, agent.position, context), `seed ${seed}`);
      assert.not(agent.testCollisionTo(path.points[1] ?? goal, context), `seed ${seed}, heading for ${xy(next)}`);
      assert.ok(distance(drawn(agent), pointAlong(planned, (tick * speed) / 256)) < 0.03, `seed ${seed}`);
    }
    assert.equal({ ...agent.position }, goal);
    assert.equal([agent.precisionX, agent.precisionY], [0, 0]);
  }
  assert.ok(steps > 5000);
});

test("the clearance never changes a result, and spares most tests", () => {
  let [ticks, spared] = [0, 0];
  for (let seed = 0; seed < 250 * SCALE; seed++) {
    const { random, mesh, shape, context, free } = stage(seed, seed % 2 ? 4 : 30);
    const [start, goal] = [free(null), free()];
    const path = start && goal && mesh.findShortestPath(shape, start, goal, seed % 3 ? context : null);
    if (!path) continue;
    const space = new Query(mesh, shape, context, null).space();
    const [cached, tested] = [new RouteWalk(path.routeLeft()), new RouteWalk(path.routeLeft())];
    tested.clearance.survey = () => {};
    const speed = pick(random, SPEEDS.slice(1));
    for (let status = "walking"; status === "walking"; ticks++) {
      status = cached.advance(space, speed);
      assert.is(tested.advance(space, speed), status, `seed ${seed}`);
      assert.equal(cached.walker, tested.walker, `seed ${seed}`);
      if (cached.clearance.isKnown) spared++;
    }
  }
  assert.ok(spared > 0.6 * ticks, `${spared} of ${ticks}`);
});

test("among obstacles that the plan did not know, it stops at the contact, names it, and stays", () => {
  let collisions = 0;
  for (let seed = 0; seed < 400 * SCALE; seed++) {
    const { random, mesh, shape, context, free } = stage(seed, 10);
    const [start, goal] = [free(), free(null)];
    const path = start && goal && mesh.findShortestPath(shape, start, goal);
    if (!path) continue;
    const agent = mesh.placeAgent(shape, start);
    const speed = pick(random, SPEEDS.slice(2));
    let collision = null;
    while (collision === null && path.points.length > 1) {
      ({ collision } = agent.advanceAlongPath(path, speed, context));
      assert.not(agent.testCollision(context), `seed ${seed}`);
    }
    if (collision === null) continue;
    collisions++;
    const [here, next] = path.points;
    const [ax, ay, bx, by] = collision.line;
    assert.ok((next.x - here.x) * (by - ay) - (next.y - here.y) * (bx - ax) > 0, "right to left");
    const gap = ((bx - ax) * (here.y - ay) - (by - ay) * (here.x - ax)) / Math.hypot(bx - ax, by - ay);
    assert.ok(gap >= 0 && gap < 3, `seed ${seed}: ${gap} from the line`);
    assert.ok(agent.testCollisionTo(next, contextOf(mesh, collision.agent)), `seed ${seed}`);
    assert.equal(agent.advanceAlongPath(path, 1, context).collision?.line, collision.line, `seed ${seed}`);
    assert.equal(path.points[0], here);
    walk(agent, path, 1000);
  }
  assert.ok(collisions > 40);
});

test("a path planned from inside obstacles can be walked", () => {
  let walked = 0;
  for (let seed = 0; seed < 250 * SCALE; seed++) {
    const { random, mesh, shape, context, free } = stage(seed, 6);
    for (let tries = 0; tries < 12; tries++) {
      const [start, goal] = [free(null), free()];
      if (!start || !goal || !mesh.testPointCollision(shape, start, context)) continue;
      const path = mesh.findShortestPath(shape, start, goal, context);
      if (!path) continue;
      let inside = mesh.getAllAgentsOverlapped(shape, start, context);
      for (const position of walk(mesh.placeAgent(shape, start), path, pick(random, SPEEDS.slice(1)), context)) {
        const now = mesh.getAllAgentsOverlapped(shape, position, context);
        assert.ok(
          now.every((obstacle) => inside.includes(obstacle)),
          `seed ${seed}`,
        );
        inside = now;
      }
      walked++;
    }
  }
  assert.ok(walked > 100);
});

test("a thin obstacle stops any speed, at the last free position", () => {
  const mesh = room(100_000, 1000);
  const sheet = mesh.placeLargeStatic2DObstacle(box(500, 0, 501, 1000));
  for (const speed of [1, 255, 12_345, Number.MAX_SAFE_INTEGER]) {
    const agent = mesh.placeAgent(Shape.square(1), at(mesh, 490, 500));
    const path = agent.findShortestPathTo(at(mesh, 99_000, 500));
    const context = contextOf(mesh, sheet, agent);
    let result = agent.advanceAlongPath(path, speed, context);
    while (result.collision === null) result = agent.advanceAlongPath(path, speed, context);
    assert.equal([...xy(agent.position), result.precisionX, result.precisionY], [499, 500, 0, 0]);
    assert.equal(result.collision.line, [499, -1, 499, 1001]);
    assert.is(result.collision.agent, sheet);
  }
});

test("an obstacle that is added or moved in mid-walk counts at once", () => {
  const mesh = room(2000, 1000);
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 100, 500));
  const crate = mesh.placeAgent(Shape.square(10), at(mesh, 500, 900));
  const set = mesh.newObstacleSet();
  const context = contextOf(mesh, agent);
  context.addObstacleSet(set);
  const path = agent.findShortestPathTo(at(mesh, 1900, 500), context);
  const advance = () => [agent.advanceAlongPath(path, 25_600, context).collision?.agent, agent.position.x];
  set.addAgent(crate);
  assert.equal(advance(), [undefined, 200]);
  crate.moveTo(at(mesh, 250, 500));
  assert.equal(advance(), [crate, 230]);
  context.temporarilyIgnoreAgent(crate);
  assert.equal(advance(), [undefined, 330]);
  crate.moveTo(at(mesh, 400, 500));
  assert.equal(agent.advanceAlongPath(path, 256, context).collision, null);
  context.restoreTemporarilyIgnoredAgent(crate);
  assert.equal(advance(), [crate, 380]);
});

test("it leaves one arm of a concave obstacle, and is blocked by the other, at any speed", () => {
  const mesh = room(1000, 1000);
  const cup = [300, 200, 700, 200, 700, 800, 650, 800, 650, 250, 350, 250, 350, 800, 300, 800];
  const context = contextOf(mesh, mesh.placeLargeStatic2DObstacle(cup));
  const [shape, start, goal] = [Shape.square(10), at(mesh, 325, 600), at(mesh, 900, 600)];
  for (const speed of [200, 1_000_000]) {
    const [agent, blind] = [mesh.placeAgent(shape, start), mesh.findShortestPath(shape, start, goal)];
    while (agent.advanceAlongPath(blind, speed, context).collision === null) assert.ok(blind.points.length > 1);
    assert.equal(xy(agent.position), [640, 600]);
  }
  const path = mesh.findShortestPath(shape, start, goal, context);
  assert.equal(route(path), [
    [325, 600],
    [640, 810],
    [710, 810],
    [900, 600],
  ]);
});

test("where the near way out of an obstacle is a dead end, the path takes another", () => {
  const mesh = room(1000, 1000);
  const pen = [
    300, 200, 700, 200, 700, 800, 505, 800, 505, 750, 650, 750, 650, 250, 350, 250, 350, 750, 495, 750, 495, 800, 300,
    800,
  ];
  const context = contextOf(mesh, mesh.placeLargeStatic2DObstacle(pen));
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 345, 600));
  walk(agent, agent.findShortestPathTo(at(mesh, 900, 600), context), 500, context);
  assert.equal(xy(agent.position), [900, 600]);
});

test("in a slanted gap of zero width the integer position waits and the precision carries the rest", () => {
  const mesh = buildMeshAroundObstructionBoundaries([[-10, -10, 10, -10, 710, 290, 710, 310, 690, 310, -10, 10]]);
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 0, 0));
  const path = agent.findShortestPathTo(at(mesh, 700, 300));
  const planned = path.points;
  const stops = new Set();
  for (let tick = 1; path.points.length > 1; tick++) {
    assert.is(agent.advanceAlongPath(path, 300).collision, null);
    assert.is(3 * agent.position.x, 7 * agent.position.y);
    assert.ok(distance(drawn(agent), pointAlong(planned, (tick * 300) / 256)) < 0.01);
    stops.add(agent.position.x);
  }
  assert.is(stops.size, 101);
});

test("a segment across the whole coordinate range is walked exactly", () => {
  const mesh = buildMeshAroundObstructionBoundaries([box(-1_500_000, -1_500_000, 1_500_000, 1_500_000)]);
  const agent = mesh.placeAgent(Shape.square(1), at(mesh, -1_499_999, 1_499_999));
  const path = agent.findShortestPathTo(at(mesh, 1_499_999, -1_499_000));
  const [planned, length] = [path.points, lengthOf(path)];
  for (let tick = 1; tick * 1_000_003 < length * 256; tick++) {
    agent.advanceAlongPath(path, 1_000_003);
    assert.ok(distance(drawn(agent), pointAlong(planned, (tick * 1_000_003) / 256)) < 0.01);
    assert.ok(Math.abs(agent.precisionX) <= 128 && Math.abs(agent.precisionY) <= 128);
  }
});

test("a larger agent on a smaller one's path is stopped by the wall", () => {
  const mesh = room(1000, 1000, box(400, 100, 600, 480), box(400, 520, 600, 900));
  const path = mesh.findShortestPath(Shape.square(10), at(mesh, 100, 500), at(mesh, 900, 500));
  const agent = mesh.placeAgent(Shape.square(30), at(mesh, 100, 500));
  const { collision } = agent.advanceAlongPath(path, 1_000_000);
  assert.equal([collision.agent, agent.position.x, collision.line[0]], [null, 370, 370]);
});

test("a null path, no distance and a finished path do nothing", () => {
  const mesh = room(1000, 1000);
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 100, 100));
  const path = agent.findShortestPathTo(at(mesh, 110, 100));
  const still = { precisionX: 0, precisionY: 0, collision: null, link: null, linkClosed: false };
  assert.equal(agent.advanceAlongPath(null, 1000), still);
  assert.equal(agent.advanceAlongPath(path, 0), still);
  assert.equal(xy(agent.position), [100, 100]);
  assert.is(agent.advanceAlongPath(path, 2559).precisionX, 255);
  assert.equal(route(path), [
    [109, 100],
    [110, 100],
  ]);
  agent.advanceAlongPath(path, 1);
  const receiver = { collision: "old" };
  assert.is(agent.advanceAlongPath(path, 1000, null, receiver), receiver);
  assert.equal([receiver, route(path)], [still, [[110, 100]]]);
});

test("a path is advanced with no agent", () => {
  const mesh = room(1000, 1000, box(400, 100, 600, 600));
  const path = mesh.findShortestPath(Shape.square(10), at(mesh, 390, 500), at(mesh, 610, 500));
  assert.equal([path.getLength(), path.cost], [440, 440]);
  assert.is(path.advanceAlong(150 * 256 + 10).precisionX, 10);
  assert.equal(
    [route(path), path.getLength()],
    [
      [
        [430, 610],
        [610, 610],
        [610, 500],
      ],
      290,
    ],
  );
  const crate = mesh.placeAgent(Shape.square(5), at(mesh, 500, 610));
  assert.is(path.advanceAlong(100_000, contextOf(mesh, crate)).collision.agent, crate);
});

test("misuse is refused and moves nothing", () => {
  const [mesh, other] = [room(1000, 1000), room(1000, 1000)];
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 100, 100));
  const path = agent.findShortestPathTo(at(mesh, 900, 900));
  refuses(() => agent.advanceAlongPath(path, 1.5), "not-an-integer");
  refuses(() => agent.advanceAlongPath(path, -1), "out-of-range");
  refuses(() => agent.advanceAlongPath(undefined, 1), "wrong-type");
  refuses(() => agent.advanceAlongPath(path, 1000, other.newContext()), "wrong-mesh");
  refuses(() => agent.advanceAlongPath(path, 1000, null, 5), "wrong-type");
  refuses(() => other.placeAgent(Shape.square(10), at(other, 100, 100)).advanceAlongPath(path, 1), "wrong-mesh");
  refuses(() => mesh.placeAgent(Shape.square(10), at(mesh, 200, 100)).advanceAlongPath(path, 1), "not-on-path");
  assert.equal(
    [xy(agent.position), xy(path.points[0])],
    [
      [100, 100],
      [100, 100],
    ],
  );
});

test.run();
