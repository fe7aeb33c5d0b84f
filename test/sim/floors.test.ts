import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Federation } from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";
import { twoStoreys } from "../mesh/stages.ts";
import { assertAt, distance, move, outcomes, run, simulate, spawn } from "./drive.ts";

const bothWays = (mesh) => [mesh, Federation.fromMesh(mesh, { tileStep: 500, overlap: 100 })];

test("a move without z keeps to the floor nearest to the agent, also for a target off the ground", () => {
  for (const map of bothWays(twoStoreys())) {
    for (const y of [500, -200]) {
      const sim = simulate(map);
      const orders = [0, 1].flatMap((id) => [spawn(id, 200, 500, { z: 300 * id }), move(id, 900, y)]);
      assert.equal(outcomes(run(sim, 100, orders)), ["arrived 0", "arrived 1"]);
      for (const id of [0, 1]) {
        assertAt(sim, id, 900, Math.max(y, 30));
        assert.is(sim.agent(id).z, 300 * id);
      }
    }
  }
});

test("so does each member of a group, and with z all go to one floor", () => {
  const ids = [0, 1, 2, 3, 4, 5];
  for (const map of bothWays(twoStoreys())) {
    for (const target of [{ y: 500 }, { y: -200 }, { y: 500, z: 0 }]) {
      const sim = simulate(map);
      const spawns = ids.map((id) => spawn(id, 200, 200 + 100 * id, { z: 300 * (id % 2) }));
      const events = run(sim, 900, [...spawns, { type: "moveGroup", ids, x: 900, ...target }]);
      assert.equal(
        outcomes(events).sort(),
        ids.map((id) => `arrived ${id}`),
      );
      assert.equal(
        ids.map((id) => sim.agent(id).z),
        ids.map((id) => target.z ?? 300 * (id % 2)),
      );
    }
  }
});

test("agents from different heights of a slope gather round one point, and repeating the move changes nothing", () => {
  const slope = buildMeshFromTriangles(soupOf(quad(0, 0, 2000, 1000, 0, 400)));
  const ids = [0, 1, 2, 3, 4, 5, 6, 7];
  const spawns = ids.map((id) => spawn(id, 100 + 90 * id, 100 + 100 * id));
  const [repeated, explicit] = [simulate(slope), simulate(slope)];
  explicit.step([...spawns, ...ids.map((id) => move(id, 1500, 500, { z: 300 }))]);
  repeated.step([...spawns, ...ids.map((id) => move(id, 1500, 500))]);
  for (let i = 0; i < 300; i++) {
    const again = ids.filter((id) => repeated.agent(id).status === "moving").map((id) => move(id, 1500, 500));
    assert.equal(repeated.step(again), explicit.step());
  }
  for (const id of ids) {
    assert.equal(repeated.agent(id), explicit.agent(id));
    assert.ok(distance(repeated.agent(id), { x: 1500, y: 500 }) < 200);
  }
});

test.run();
