import { test } from "uvu";
import * as assert from "uvu/assert";
import { meter } from "../../nav/collision/work.ts";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { stretchOn } from "../oracle/exact.ts";
import { times } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";
import { at, contextOf, positionsIn, refuses, room, SCALE, stage, twoStoreys, xy } from "./stages.ts";

const around = ({ x, y }, range) => ({ minX: x - range, minY: y - range, maxX: x + range, maxY: y + range });
const square = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;

/** Tries every position of the cells that are joined to a root within the rectangle. */
function bruteForce({ mesh, shape, context }, { roots, bounds, target, regions }) {
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = mesh.core.ground;
  const { minX, minY, maxX, maxY } = bounds;
  const outline = [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
  ];
  const cells = new Set(roots.map(({ cell }) => cell));
  for (const cell of cells) {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      const [from, to] = [edge, edgeNext[edge]].map((end) => [edgeX[end], edgeY[end]]);
      if (edgeTwin[edge] >= 0 && stretchOn(outline, from, to)) cells.add(edgeCell[edgeTwin[edge]]);
    }
  }
  const passes = (position) =>
    cells.has(position.cell) &&
    !mesh.testPointCollision(shape, position, context) &&
    (!regions || regions.some((region) => region.contains(position)));
  return (
    positionsIn(mesh, bounds)
      .sort((a, b) => square(a, target) - square(b, target))
      .find(passes) ?? null
  );
}

test("on seeded scenes the closest free position is the one that brute force finds, and is its own closest", () => {
  let moved = 0;
  for (let seed = 0; seed < 120 * SCALE; seed++) {
    const scene = stage(seed);
    const { random, kind, mesh, shape, context, anywhere } = scene;
    for (const position of times(6, anywhere)) {
      const range = random.between(1, 16);
      const found = mesh.findClosestUnobstructedPosition(shape, position, range, context);
      const expected = bruteForce(scene, { roots: [position], bounds: around(position, range), target: position });
      // With several floors, brute force may have gone up a ramp and back.
      if (
        kind !== "storeys" ||
        !expected ||
        mesh.getCellForEndOfLine(position, expected.x, expected.y) === expected.cell
      ) {
        assert.equal(found && xy(found), expected && xy(expected), `seed ${seed}`);
      }
      assert.is(found === null, expected === null);
      if (found === null) continue;
      assert.equal(mesh.findClosestUnobstructedPosition(shape, found, 0, context), found);
      if (square(found, position) > 0) moved++;
    }
  }
  assert.ok(moved > 150);
});

test("the extended query agrees with brute force, with several roots, a far target and permitted regions", () => {
  let restricted = 0;
  for (let seed = 0; seed < 150 * SCALE; seed++) {
    const scene = stage(seed, 3);
    const { random, mesh, shape, context, obstacles, anywhere, free } = scene;
    const bounds = around(anywhere(), random.between(5, 22));
    const inside = positionsIn(mesh, bounds);
    const roots = times(random.between(1, 3), () => inside[random.below(inside.length)]);
    const far = seed % 5 === 0 ? 3_000_000 : 30;
    const target = { x: roots[0].x + random.between(-far, far), y: roots[0].y + random.between(-far, far) };
    const set = mesh.newPreprocessedObstacleSet();
    for (const obstacle of obstacles) set.addAgent(obstacle);
    const regions = times(2, () => (seed % 2 ? mesh : set).getConnectedRegionFor(shape, free() ?? roots[0])).filter(
      Boolean,
    );
    const results = [
      { roots, bounds, target },
      { roots, bounds, target, regions },
    ].map((query) => {
      const [found, expected] = [
        mesh.findClosestUnobstructedPositionEx(shape, query, context),
        bruteForce(scene, query),
      ];
      assert.equal(found && xy(found), expected && xy(expected), `seed ${seed}`);
      assert.not(found && mesh.testPointCollision(shape, found, context));
      return found;
    });
    if (results[1] && square(results[0], results[1]) > 0) restricted++;
  }
  assert.ok(restricted > 3);
});

test("the far side of a wall counts only if the way round is within range", () => {
  const mesh = room(2000, 2000, box(1000, 500, 1002, 1500));
  const context = contextOf(mesh, mesh.placeLargeStatic2DObstacle(box(800, 600, 990, 1400)));
  const closest = (range) =>
    mesh.findClosestUnobstructedPosition(Shape.square(10), at(mesh, 995, 1000), range, context);
  assert.is(closest(204), null);
  assert.equal(xy(closest(205)), [790, 1000]);
  assert.equal(xy(closest(499)), [790, 1000]);
  assert.equal(xy(closest(500)), [1012, 1000]);
});

test("an island is never reached, and the floor overhead is not taken however large the range", () => {
  const shape = Shape.square(10);
  const islands = buildMeshAroundObstructionBoundaries([box(0, 0, 15, 100), box(20, 0, 100, 100)]);
  assert.is(islands.findClosestUnobstructedPosition(shape, at(islands, 14, 50), 1000), null);

  const mesh = twoStoreys();
  const position = at(mesh, 500, 500);
  const context = contextOf(mesh, mesh.placeAgent(Shape.square(100), position));
  const found = mesh.findClosestUnobstructedPosition(shape, position, Number.MAX_SAFE_INTEGER, context);
  assert.equal(found, at(mesh, 390, 500));
  const query = { roots: [position], target: position, bounds: mesh.bounds };
  assert.equal(mesh.findClosestUnobstructedPositionEx(shape, query, context), at(mesh, 500, 500, 300));
});

test("the work follows what is in the way, not the range or the other obstacles", () => {
  const mesh = room(1_000_000, 1_000_000);
  const crates = times(2500, (i) =>
    mesh.placeAgent(Shape.octagon(60), at(mesh, 500 + 400 * (i % 50), 500 + 400 * Math.floor(i / 50))),
  );
  const context = contextOf(mesh, ...crates);
  const before = meter.work;
  const found = mesh.findClosestUnobstructedPosition(Shape.square(10), at(mesh, 8501, 8500), 1_000_000, context);
  assert.equal(xy(found), [8570, 8500]);
  assert.ok(meter.work - before < 500, `${meter.work - before}`);
});

test("misuse", () => {
  const [mesh, other, shape] = [room(100, 100), room(100, 100), Shape.square(5)];
  const root = at(mesh, 50, 50);
  const ask = (changes) =>
    mesh.findClosestUnobstructedPositionEx(shape, { roots: [root], bounds: around(root, 9), target: root, ...changes });
  assert.equal(ask({}), root);
  assert.is(ask({ regions: [] }), null);
  refuses(() => mesh.findClosestUnobstructedPosition(shape, root, -1), "out-of-range");
  refuses(() => ask({ roots: [at(mesh, 60, 50)] }), "bad-root");
  refuses(() => ask({ roots: [] }), "wrong-length");
  refuses(() => ask({ range: 5 }), "unknown-option");
  refuses(() => ask({ bounds: around(root, -1) }), "out-of-range");
  refuses(() => ask({ regions: [1] }), "wrong-type");
  refuses(() => ask({ regions: [other.getConnectedRegionFor(shape, at(other, 50, 50))] }), "wrong-mesh");
  refuses(() => ask({ regions: [mesh.getConnectedRegionFor(Shape.square(6), root)] }), "wrong-shape");
});

test.run();
