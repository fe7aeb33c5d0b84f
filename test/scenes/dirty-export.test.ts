import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Shape } from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";

const LEFT = quad(0, 0, 100, 100);
const RIGHT = quad(100, 0, 200, 100);

/** The number of points on the path from one quad to the other, or null; and the warnings by code. */
function crossing(polygons, options = {}) {
  const warnings = [];
  const mesh = buildMeshFromTriangles(soupOf(...polygons), {
    ...options,
    onWarning: (warning) => warnings.push(warning),
  });
  const [start, goal] = [45, 155].map((x) => mesh.positionNear3DPoint(x, 50, 0, 0, 10));
  const points = mesh.findShortestPath(Shape.square(40), start, goal)?.points.length ?? null;
  return { points, warnings, codes: warnings.map(({ code }) => code), loops: mesh.findBorders().length };
}

const FAULTS = {
  "doubled vertices": [[LEFT, RIGHT], []],
  "one long edge against two short ones": [[LEFT, quad(100, 0, 200, 37), quad(100, 37, 200, 100)], ["t-junctions"]],
  "a flipped face": [[LEFT, RIGHT.slice(0, 3), [RIGHT[0], RIGHT[3], RIGHT[2]]], ["flipped-faces"]],
  "every face flipped, as by a mirror": [[LEFT.toReversed(), RIGHT.toReversed()], []],
  "an empty face": [[LEFT, [RIGHT[0], RIGHT[0], RIGHT[3]], RIGHT], ["empty-faces"]],
  "a face with its corners in line": [
    [
      LEFT,
      [
        [100, 0],
        [100, 37],
        [100, 100],
      ],
      quad(100, 0, 200, 37),
      quad(100, 37, 200, 100),
    ],
    ["mended-slivers", "t-junctions"],
  ],
  "a doubled face": [[LEFT, RIGHT, RIGHT.slice(0, 3), LEFT.slice(0, 3).reverse()], ["doubled-faces"]],
};

for (const [fault, [polygons, expected]] of Object.entries(FAULTS)) {
  test(`${fault}: one surface`, () => {
    const { points, loops, codes } = crossing(polygons);
    assert.equal([points, loops], [2, 1]);
    assert.ok(
      codes.every((code) => expected.includes(code)) && codes.length >= Math.min(1, expected.length),
      `${codes}`,
    );
  });
}

test("a hairline crack is welded, or named by its faces and coordinates", () => {
  const cracked = [LEFT, quad(101, 0, 200, 100)];
  const welded = crossing(cracked, { weld: 1 });
  assert.equal([welded.points, welded.codes], [2, ["welded-vertices"]]);
  const { points, codes, warnings } = crossing(cracked);
  assert.equal([points, codes], [null, ["cracks", "islands"]]);
  assert.match(warnings[0].message, "faces 0 and 3 at (100, 0, 0)");
  assert.equal(warnings[0].attributes, { count: 1, places: [{ faces: [0, 3], x: 100, y: 0, z: 0 }] });
});

test.run();
