import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { at, contextOf, room, route, walk } from "../mesh/stages.ts";
import { box } from "../support/box.ts";

/** A wall across x 1000 to 1050 with gaps at y 500, 1500 and 2500: once as ground, once as obstacles. */
function walls(widths) {
  const ends = [0, ...widths.flatMap((width, i) => [500 + 1000 * i, 500 + 1000 * i + width]), 4000];
  const side = (x) => [x, ends[1], 2050 - x, ends[1]];
  const outline = [
    0,
    0,
    1000,
    0,
    ...side(1000),
    1050,
    0,
    2000,
    0,
    2000,
    4000,
    1050,
    4000,
    1050,
    ends[6],
    1000,
    ends[6],
    1000,
    4000,
    0,
    4000,
  ];
  const piece = (i) => box(1000, ends[2 * i], 1050, ends[2 * i + 1]);
  const open = room(2000, 4000);
  return [
    { mesh: buildMeshAroundObstructionBoundaries([outline, piece(1), piece(2)]), context: null },
    { mesh: open, context: contextOf(open, ...[0, 1, 2, 3].map((i) => open.placeLargeStatic2DObstacle(piece(i)))) },
  ];
}

/** The gap that a shape takes, or -1. Both walls must give the same path, and it must be possible to walk it. */
function gapTaken(widths, shape) {
  const [built, placed] = walls(widths).map(({ mesh, context }) => {
    const agent = mesh.placeAgent(shape, at(mesh, 400, 300));
    const path = agent.findShortestPathTo(at(mesh, 1600, 300), context);
    const points = path && route(path);
    if (path)
      for (const position of walk(agent, path, 1100, context)) assert.not(agent.testCollisionAt(position, context));
    return points;
  });
  assert.equal(placed, built);
  return built ? Math.floor(Math.max(...built.map(([, y]) => y)) / 1000) : -1;
}

test("each agent takes the nearest gap that it fits", () => {
  for (const make of [Shape.square, Shape.octagon]) {
    assert.equal(
      [30, 70, 150, 161].map((radius) => gapTaken([80, 160, 320], make(radius))),
      [0, 1, 2, -1],
    );
  }
});

test("a gap one unit under the width is refused, and the exact fit passes", () => {
  for (const shape of [Shape.square(30), Shape.octagon(30), Shape.polygon([-9, -50, 40, 10, -20, 5])]) {
    assert.equal(
      [59, 60, 61].map((width) => gapTaken([width, 160, 320], shape)),
      [1, 0, 0],
    );
  }
});

test.run();
