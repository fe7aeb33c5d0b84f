import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { at, distance, xy } from "../mesh/stages.ts";

const shape = Shape.octagon(10);

for (const [place, originX, originY] of [
  ["the origin", 0, 0],
  ["the limit of the range", 1_499_000, -1_500_000],
]) {
  const triangle = () =>
    buildMeshAroundObstructionBoundaries([[originX, originY, originX + 1000, originY, originX, originY + 333]]);

  test(`at ${place}, every point near the long side snaps once and for all, and has a path`, () => {
    const mesh = triangle();
    const goal = at(mesh, originX + 50, originY + 50);
    for (let x = 0; x <= 1000; x++) {
      const edge = 333 - 0.333 * x;
      for (let y = Math.ceil(edge - 3); y <= edge + 3; y++) {
        const ground = mesh.positionNear3DPoint(originX + x, originY + y, 0, 10, 0);
        assert.equal(mesh.positionNear3DPoint(ground.x, ground.y, 0, 10, 0), ground);
        assert.ok(distance(ground, { x: originX + x, y: originY + y }) < 4.2);
        const free = mesh.findClosestUnobstructedPosition(shape, ground, 100);
        assert.not(mesh.testPointCollision(shape, free));
        assert.equal(mesh.findClosestUnobstructedPosition(shape, free, 100), free);
        assert.is(mesh.findShortestPath(shape, free, goal).points.length, 2);
      }
    }
  });

  test(`at ${place}, 10,000 slides along the long side stay free, hug it and keep their pace`, () => {
    const mesh = triangle();
    const start = mesh.findClosestUnobstructedPosition(shape, at(mesh, originX + 20, originY + 325), 50);
    const agent = mesh.placeAgent(shape, start);
    const gap = ({ x, y }) => (333_000 - 333 * (x - originX) - 1000 * (y - originY)) / Math.hypot(333, 1000);
    for (let step = 0; step < 10_000; step++) {
      agent.slide(30, 30);
      assert.not(agent.testCollision());
      assert.ok(gap(agent.position) < 12.5, `step ${step} at ${xy(agent.position)}`);
    }
    const expected = (10_000 * (30 * 1000 - 30 * 333)) / Math.hypot(333, 1000) / 256;
    assert.ok(
      Math.abs(distance(start, agent.position) / expected - 1) < 0.06,
      `${distance(start, agent.position)} of ${expected}`,
    );
    for (let step = 0; step < 200; step++) agent.slide(900, 900);
    assert.ok(agent.position.x - originX > 925 && !agent.testCollision());
  });
}

test.run();
