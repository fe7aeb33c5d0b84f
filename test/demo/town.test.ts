import { test } from "uvu";
import * as assert from "uvu/assert";
import { findIslands } from "../../nav/build/survey.ts";
import { Simulation } from "../../nav/index.ts";
import { demoOptions } from "../../server/demo/index.ts";
import { live, populate } from "../../server/demo/life.ts";
import { riverPoint } from "../../server/demo/river.ts";
import { buildTown } from "../../server/demo/town.ts";

const TICK_RATE = 10;
const town = buildTown();
const { mesh } = town;
const { map, shapes } = demoOptions({ tickRate: TICK_RATE });
const at = ([x, y], z) => mesh.positionNear3DPoint(x, y, z, 0, 10);

test("the town is one piece of ground, cut into tiles", () => {
  assert.is(findIslands(mesh.core.ground.faces).length, 1);
  assert.ok(map.tilesInX > 2 && map.tilesInY > 2);
});

test("the quay leads under the bridge, and the way up to the deck is by the stairs", () => {
  const [before, under, beyond] = [13, 15, 18].map((line) => riverPoint(line, -450));
  assert.is(mesh.findShortestPath(shapes.visitor, at(before, -250), at(beyond, -250)).points.length, 2);
  assert.ok(mesh.findShortestPath(shapes.visitor, at(under, -250), at(under, 0)).getLength() > 2000);
});

test("people fit on the footbridge, and carts do not", () => {
  const middle = at(riverPoint(24.5, 0), -250);
  assert.equal(
    [shapes.person, shapes.cart].map((shape) => mesh.testPointCollision(shape, middle)),
    [false, true],
  );
});

test("a garden is sealed only when both its doors are shut", () => {
  const [inside, outside] = [at([6450, 1000], 0), at([3750, 2300], 0)];
  const context = mesh.newContext();
  const ways = town.doors.slice(0, 2).map((door) => {
    context.addAgent(mesh.placeLargeStatic2DObstacle(door));
    return mesh.findShortestPath(shapes.person, outside, inside, context) !== null;
  });
  assert.equal(ways, [true, false]);
});

test("in a minute everyone walks, few give up, and the doors take turns", () => {
  const simulation = new Simulation(map, { shapes });
  const events = simulation.step(populate(town, TICK_RATE));
  const walked = new Set();
  const shutDoors = new Set();
  while (simulation.tick < 60 * TICK_RATE) {
    events.push(...simulation.step(live(town, simulation, TICK_RATE)));
    for (const id of simulation.agentIds()) if (simulation.agent(id).status === "moving") walked.add(id);
    shutDoors.add(
      `${simulation
        .obstacles()
        .map(({ id }) => id)
        .filter((id) => id < 2)}`,
    );
  }
  const count = (type) => events.filter((event) => event.type === type).length;
  assert.equal(new Set(simulation.agentIds().map((id) => simulation.agentShape(id))), new Set(["person", "cart"]));
  assert.is(walked.size, simulation.agentCount);
  assert.equal([count("rejected"), count("unreachable")], [0, 0]);
  assert.ok(count("arrived") > simulation.agentCount && count("blocked") < count("arrived") / 10);
  assert.equal([...shutDoors].sort(), ["", "0", "1"]);
});

test.run();
