// Risers of 18, a door of 90, a low beam, a closed box and abutting slabs. Shifted half a voxel, turned 30° and with a
// prop 500 m away, the connectivity is the same and heights are within 1 of the source's.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bakeGround, Shape } from "../../nav/index.ts";
import { Level, PERSON, reversed } from "../bake/level.ts";

const RISER = 18;
const TREAD = 40;
const STEPS = 12;
const LANDING = RISER * STEPS;

function house(placement) {
  const level = new Level(placement);
  // The floor is slabs that abut, one with a crack of 1 and one a little higher.
  level.box(0, 0, -20, 403, 1000, 0).box(403, 0, -20, 1100, 1000, 0).box(1101, 0, -20, 1700, 1000, 0);
  level.box(1700, 0, -20, 2000, 1000, 2);
  level.box(500, 0, 0, 520, 455, 250).box(500, 545, 0, 520, 1000, 250).box(500, 455, 210, 520, 545, 250);
  for (let step = 0; step < STEPS; step++) {
    level.box(700 + TREAD * step, 50, 0, 700 + TREAD * (step + 1), 250, RISER * (step + 1));
  }
  level.box(700 + TREAD * STEPS, 50, LANDING - 20, 1450, 250, LANDING);
  level.box(800, 600, 0, 1050, 850, 250);
  // One beam clears an agent's head by 1, and the next is too low by 1.
  level.box(1550, 0, 181, 1570, 1000, 200).box(1800, 0, 181, 1820, 1000, 200);
  if (placement.hasProp) level.box(50_000, 50_000, 0, 50_100, 50_100, 100);
  return level;
}

/** An octagon that is turned with the house, and so is as wide across the door as it is in plan. */
function agentFor(level, radius) {
  const origin = level.at(0, 0);
  const cut = Math.round(radius * 0.4);
  const corners = [0, 1, 2, 3].flatMap((quarter) =>
    [-cut, cut].map(
      (side) =>
        [
          [radius, side],
          [-side, radius],
          [-radius, -side],
          [side, -radius],
        ][quarter],
    ),
  );
  return Shape.polygon(
    corners.flatMap((corner) =>
      level
        .at(...corner)
        .slice(0, 2)
        .map((value, axis) => value - origin[axis]),
    ),
  );
}

for (const voxelSize of [10, 20]) {
  const half = { shiftX: voxelSize / 2, shiftY: voxelSize / 2 };
  const placements = {
    "as built": {},
    "shifted half a voxel": half,
    "turned 30°": { degrees: 30 },
    "with a prop 500 m away": { hasProp: true },
    "all three, and wound the other way": { ...half, degrees: 30, hasProp: true, isReversed: true },
  };
  for (const [name, placement] of Object.entries(placements)) {
    test(`stairs at a voxel of ${voxelSize}, ${name}`, () => {
      const level = house(placement);
      const mesh = bakeGround(placement.isReversed ? reversed(level.source) : level.source, { ...PERSON, voxelSize });
      const at = (x, y, z) =>
        mesh.positionNear3DPoint(...level.at(x, y, z), 0, 10) ?? assert.unreachable(`no ground at ${[x, y, z]}`);
      const reaches = (radius, ...goal) =>
        mesh.findShortestPath(agentFor(level, radius), at(200, 200, 0), at(...goal)) !== null;

      assert.ok(reaches(43, 620, 500, 0), "an agent 86 wide passes the door");
      assert.not(reaches(47, 620, 500, 0), "an agent 94 wide does not");
      assert.ok(reaches(30, 1350, 150, LANDING), "the stairs lead to the landing");
      assert.ok(reaches(30, 1350, 150, 0), "there is room under the landing");
      assert.ok(reaches(30, 1740, 500, 2), "the slabs are one floor, and the high beam is no bar");
      assert.not(reaches(1, 1900, 500, 2), "the low beam is a bar");
      assert.not(reaches(1, 925, 725, 0), "the inside of the box is cut off");
      assert.not(reaches(1, 925, 725, 250), "so is its lid");

      const climb = mesh.findShortestPath(agentFor(level, 30), at(1350, 150, 0), at(1350, 150, LANDING));
      assert.ok(
        climb.points.some(({ x, y }) => level.plan(x, y)[0] < 800),
        "the way up starts at the foot of the stairs",
      );
      for (let step = 0; step < STEPS; step++) {
        const z = RISER * (step + 1);
        for (const y of [90, 150, 210]) {
          const height = mesh.heightAtPosition(at(700 + TREAD * (step + 0.5), y, z));
          assert.ok(Math.abs(height - z) <= 1, `step ${step} is at ${height}, not ${z}`);
        }
      }
    });
  }
}

test("risers over the step height are walls", () => {
  const level = house({ degrees: 30 });
  const reachesLanding = (stepHeight) => {
    const mesh = bakeGround(level.source, { ...PERSON, stepHeight });
    const [from, to] = [level.at(620, 500, 0), level.at(1350, 150, LANDING)].map((point) =>
      mesh.positionNear3DPoint(...point, 0, 10),
    );
    return mesh.findShortestPath(Shape.square(5), from, to) !== null;
  };
  assert.equal([RISER - 1, RISER].map(reachesLanding), [false, true]);
});

test.run();
