import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { at, distance, lengthOf } from "../mesh/stages.ts";

const OUTLINE = [0, 0, 150, 0, 150, 92, 0, 92, 0, 47, 110, 47, 110, 45, 0, 45];

/** Two lanes a unit or two wider than the agent, upright or sheared so that they run at a slant. */
function hairpin(rise) {
  const points = OUTLINE.map((value, i) => (i % 2 ? value + (OUTLINE[i - 1] * rise) / 10 : value));
  const mesh = buildMeshAroundObstructionBoundaries([points]);
  const shape = Shape.square(rise ? 17 : 20);
  const [start, goal] = [22, 70].map((y) => mesh.findClosestUnobstructedPosition(shape, at(mesh, 20, y + 2 * rise), 5));
  return { mesh, shape, start, goal };
}

test("at any speed every position and step is free, and it arrives on time without overshooting", () => {
  for (const rise of [0, 3, -3]) {
    const { mesh, shape, start, goal } = hairpin(rise);
    for (const speed of [1, 7, 255, 256, 257, 5000, 30_000, 80_000]) {
      const agent = mesh.placeAgent(shape, start);
      const path = agent.findShortestPathTo(goal);
      const [planned, length] = [path.points, lengthOf(path) * 256];
      let ticks = 0;
      for (let last = planned; path.points.length > 1; ticks++) {
        const { collision } = agent.advanceAlongPath(path, speed);
        assert.is(collision, null);
        const [here, next = goal] = path.points;
        if (here.x === last[0].x && here.y === last[0].y) continue;
        const corner = planned[planned.length - path.points.length];
        assert.not(mesh.testLineCollision(shape, path.points.length === last.length ? last[0] : corner, here));
        assert.not(mesh.testLineCollision(shape, here, next));
        assert.ok(distance(corner, here) <= distance(corner, next));
        last = path.points;
      }
      assert.equal({ ...agent.position }, goal);
      assert.ok(Math.abs(ticks - Math.ceil(length / speed)) <= planned.length / speed, `${ticks} ticks at ${speed}`);
    }
  }
});

test("a diagonal at one sub-unit a tick still moves", () => {
  const { mesh, shape, start, goal } = hairpin(3);
  const agent = mesh.placeAgent(shape, start);
  const path = agent.findShortestPathTo(goal);
  for (let tick = 0; tick < 2560; tick++) agent.advanceAlongPath(path, 1);
  const drawn = { x: agent.position.x + agent.precisionX / 256, y: agent.position.y + agent.precisionY / 256 };
  assert.ok(Math.abs(distance(start, drawn) - 10) < 0.01);
  assert.ok(agent.position.x > start.x && agent.position.y > start.y);
});

test.run();
