import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Shape } from "../../nav/index.ts";
import { quad, soupOf, spiralOf } from "../build/soups.ts";
import { at, contextOf, twoStoreys, walk } from "../mesh/stages.ts";

const shape = Shape.octagon(30);

/** The heights along a walk, which must change gradually. */
function climb(mesh, start, goal, context = null) {
  const agent = mesh.placeAgent(shape, start);
  const heights = walk(agent, agent.findShortestPathTo(goal, context), 2560, context).map((position) =>
    mesh.heightAtPosition(position),
  );
  assert.ok(heights.slice(1).every((height, i) => Math.abs(height - heights[i]) < 10));
  assert.equal({ ...agent.position }, goal);
  return heights;
}

test("the path to the spot overhead takes the far ramp", () => {
  const mesh = twoStoreys();
  const [below, above] = [0, 300].map((z) => at(mesh, 200, 500, z));
  assert.ok(mesh.testLineCollision(shape, below, above));
  assert.ok(mesh.findShortestPath(shape, below, above).getLength() > 5600);
  assert.is(climb(mesh, below, above).at(-1), 300);
  assert.is(climb(mesh, above, below).at(-1), 0);
});

test("nothing on one floor blocks or pushes on another", () => {
  const mesh = twoStoreys();
  const [below, above] = [0, 300].map((z) => at(mesh, 1000, 500, z));
  const context = contextOf(mesh, mesh.placeAgent(Shape.square(600), above));
  const agent = mesh.placeAgent(shape, at(mesh, 100, 500));
  assert.equal(
    [below, above].map((position) => mesh.testPointCollision(shape, position, context)),
    [false, true],
  );
  assert.equal(mesh.findClosestUnobstructedPosition(shape, below, 5000, context), below);
  assert.equal(mesh.findClosestUnobstructedPosition(shape, above, 5000, context), at(mesh, 370, 500, 300));
  assert.is(agent.findShortestPathTo(at(mesh, 100, 500, 300), context), null);
  assert.is(agent.firstCollisionTo({ x: 1900, y: 500 }, context), null);
  assert.is(agent.slide(500 * 256, 0, context).collision, null);
  assert.equal(agent.getAllAgentsOverlapped(context), []);
  assert.equal(new Set(climb(mesh, agent.position, at(mesh, 1900, 400), context)), new Set([0]));
});

test("a spiral is climbed turn by turn, and an obstacle closes only its own turn", () => {
  const mesh = buildMeshFromTriangles(spiralOf(3, 300, 600));
  const [first, second, third] = [150, 750, 1350].map((z) => at(mesh, 0, 450, z));
  const heights = climb(mesh, first, third);
  assert.ok(heights.slice(1).every((height, i) => height >= heights[i]));
  const context = contextOf(mesh, mesh.placeAgent(Shape.square(200), at(mesh, 0, -450, 1050)));
  assert.is(climb(mesh, first, second, context).at(-1), 750);
  assert.is(mesh.findShortestPath(shape, first, third, context), null);
});

test("a ramp that starts beside a long wall passes over it", () => {
  const floor = [quad(0, 0, 400, 200), quad(0, 200, 400, 400), quad(400, 0, 4000, 200)];
  const ramp = [quad(400, 200, 2000, 400, 0, 300), quad(2000, 200, 2200, 400, 300), quad(2000, -600, 2200, 200, 300)];
  const mesh = buildMeshFromTriangles(soupOf(...floor, ...ramp), { stepHeight: 0 });
  const [start, beyond] = [at(mesh, 3900, 100), at(mesh, 2100, -500, 300)];
  assert.not(mesh.testLineCollision(shape, at(mesh, 2100, 300, 300), beyond));
  assert.ok(mesh.testPointCollision(shape, at(mesh, 2100, 190)));
  assert.equal(mesh.findClosestUnobstructedPosition(shape, at(mesh, 2005, 195, 300), 100), at(mesh, 2030, 195, 300));
  assert.is(climb(mesh, start, beyond).at(-1), 300);
});

test.run();
