import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { at, contextOf, refuses, room, SCALE, stage, xy } from "../mesh/stages.ts";
import { pick, times } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";

const fine = (agent) => [agent.position.x * 256 + agent.precisionX, agent.position.y * 256 + agent.precisionY];

test("on seeded scenes a slide ends free, in the same region, and is never longer than asked", () => {
  let contacts = 0;
  for (let seed = 0; seed < 80 * SCALE; seed++) {
    const { random, mesh, shape, context, free } = stage(seed, 8);
    const start = free();
    if (!start) continue;
    const agent = mesh.placeAgent(shape, start);
    for (let push = 0; push < 8; push++) {
      const speed = pick(random, [40, 300, 2000, 50_000]);
      const [dx, dy] = times(2, () => random.between(-speed, speed));
      for (let tick = 0; tick < 12; tick++) {
        const [x, y] = fine(agent);
        const { collision } = agent.slide(dx, dy, context);
        const [movedX, movedY] = [fine(agent)[0] - x, fine(agent)[1] - y];
        assert.not(agent.testCollision(context), `seed ${seed}`);
        assert.ok(movedX ** 2 + movedY ** 2 <= dx ** 2 + dy ** 2, `seed ${seed}`);
        assert.ok(Math.max(Math.abs(agent.precisionX), Math.abs(agent.precisionY)) < 768, `seed ${seed}`);
        if (collision === null) assert.equal([movedX, movedY], [dx, dy]);
        else contacts++;
      }
      assert.ok(agent.findShortestPathTo(start, context), `seed ${seed}`);
    }
  }
  assert.ok(contacts > 1000);
});

test("the part of a move that runs along a wall is kept, however slow", () => {
  const mesh = room(10_000, 1000);
  for (const speed of [3, 100, 1000]) {
    const agent = mesh.placeAgent(Shape.square(10), at(mesh, 100, 10));
    for (let tick = 1; tick <= 300; tick++) {
      assert.is(agent.slide(speed, -2 * speed).collision.agent, null);
      assert.equal(fine(agent), [25_600 + tick * speed, 2560]);
    }
  }
});

test("it does not catch where two obstacles abut", () => {
  const mesh = room(2000, 1000);
  const crates = times(15, (i) => mesh.placeAgent(Shape.square(50), at(mesh, 150 + 100 * i, 450)));
  const context = contextOf(mesh, ...crates);
  for (const [shape, sign] of [
    [Shape.square(10), 1],
    [Shape.square(10), -1],
    [Shape.octagon(10), 1],
  ]) {
    const agent = mesh.placeAgent(shape, at(mesh, 800 - 600 * sign, 510));
    times(1200, () => agent.slide(256 * sign, -256, context));
    assert.equal(xy(agent.position), [800 + 600 * sign, 510]);
  }
});

test("it comes to rest in a square corner, and goes on round a blunt one", () => {
  const square = room(1000, 1000);
  const agent = square.placeAgent(Shape.square(10), at(square, 30, 20));
  times(200, () => agent.slide(-70, -50));
  const rest = fine(agent);
  assert.equal(xy(agent.position), [10, 10]);
  for (let tick = 0; tick < 10; tick++) assert.equal(agent.slide(-70, -50) && fine(agent), rest);

  const blunt = buildMeshAroundObstructionBoundaries([[0, 0, 500, 0, 2000, 500, 0, 1000]]);
  const other = blunt.placeAgent(Shape.square(10), at(blunt, 400, 10));
  other.slide(500 * 256, -256);
  assert.ok(other.position.x > 800 && other.position.y > 100);
});

test("it leaves an obstacle that overlaps it, which then blocks it", () => {
  const mesh = room(1000, 1000);
  const crate = mesh.placeLargeStatic2DObstacle(box(400, 400, 600, 600));
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 500, 500));
  const context = contextOf(mesh, crate, agent);
  assert.is(agent.slide(200 * 256, 0, context).collision, null);
  assert.is(agent.slide(-200 * 256, 0, context).collision.agent, crate);
  assert.equal(fine(agent), [610 * 256, 500 * 256]);
});

test("misuse", () => {
  const mesh = room(1000, 1000);
  const agent = mesh.placeAgent(Shape.square(10), at(mesh, 500, 500));
  refuses(() => agent.slide(0.5, 0), "not-an-integer");
  refuses(() => agent.slide(0, 16_000_001), "out-of-range");
  refuses(() => mesh.placeLargeStatic2DObstacle(box(0, 0, 9, 9)).slide(1, 1), "static-obstacle");
  agent.slide(16_000_000, -16_000_000);
  assert.equal(xy(agent.position), [990, 10]);
});

test.run();
