import { test } from "uvu";
import * as assert from "uvu/assert";
import { bakeFaces } from "../../nav/build/bake/bake-faces.ts";
import { skinOfSolid } from "../../nav/build/bake/convex-solid.ts";
import { findIslands } from "../../nav/build/survey.ts";
import { bakeGround, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { checkedGround, doubleArea } from "../support/validate-ground.ts";
import { clutter, Level, PERSON, placedLevel, reversed } from "./level.ts";
import { groundAt, triples, wallsOf } from "./measure.ts";

const heightsAt = (faces, [x, y]) => groundAt(faces, x, y).map(({ z }) => Math.round(z));
const hills = (x, y) => 90 * Math.sin(x / 270) * Math.cos(y / 330);
const cornersOfBox = (x0, y0, z0, x1, y1, z1) => [x0, x1].flatMap((x) => [y0, y1].flatMap((y) => [x, y, z0, x, y, z1]));

test("winding and the order of triangles change nothing", () => {
  for (let seed = 0; seed < 6; seed++) {
    const { source } = clutter(seed);
    const random = new Random(seed);
    const order = [...source.sections.keys()]
      .map((triangle) => [random.uint32(), triangle])
      .sort((a, b) => a[0] - b[0]);
    const corners = triples(source.indices);
    const mixed = {
      vertices: source.vertices,
      indices: order.flatMap(([draw, triangle]) => (draw % 2 ? corners[triangle].toReversed() : corners[triangle])),
      sections: order.map(([, triangle]) => source.sections[triangle]),
      surfaces: order.map(([, triangle]) => source.surfaces[triangle]),
    };
    const expected = bakeGround(source, PERSON).save();
    assert.equal(bakeGround(reversed(source), PERSON).save(), expected);
    assert.equal(bakeGround(mixed, PERSON).save(), expected);
  }
});

test("a named winding leaves out the tops of ceilings and the insides of boxes", () => {
  const level = new Level().floor(0, 0, 400, 400).floor(400, 0, 0, 400, 300).box(600, 0, 0, 900, 300, 250);
  const heights = (source, winding) =>
    [
      [200, 200],
      [750, 150],
    ].map((point) => heightsAt(bakeFaces(source, { ...PERSON, winding }), point));
  assert.equal(heights(level.source, "either"), [
    [0, 300],
    [0, 250],
  ]);
  assert.equal(heights(level.source, "anticlockwise"), [[0], [250]]);
  assert.equal(heights(reversed(level.source), "clockwise"), [[0], [250]]);
});

test("headroom and slope are exact at their limits", () => {
  const under = (ceiling) =>
    heightsAt(bakeFaces(new Level().floor(0, 0, 300, 300).floor(0, 0, 300, 300, ceiling).source, PERSON), [150, 150]);
  assert.equal([under(179), under(180)], [[179], [0, 180]]);
  for (const degrees of [0, 90, 180, 270]) {
    const ramp = (farZ) =>
      bakeFaces(new Level({ degrees }).floor(0, 0, 1000, 300, 0, { farZ }).source, { ...PERSON, maxSlope: 70 });
    assert.is(ramp(700).sections.length, 2);
    assert.is(ramp(701), null);
  }
});

test("an unbroken slope is one piece even if it rises more than a step in a voxel", () => {
  const level = new Level({ degrees: 20 })
    .floor(-300, 0, 0, 300)
    .floor(0, 0, 600, 300, 0, { farZ: 540 })
    .floor(600, 0, 900, 300, 540);
  const faces = bakeFaces(level.source, { ...PERSON, stepHeight: 2, voxelSize: 30 });
  assert.equal(
    [findIslands(faces).length, heightsAt(faces, level.at(-200, 150)), heightsAt(faces, level.at(800, 150))],
    [1, [0], [540]],
  );
});

test("a spiral ramp passes over itself, and is climbed only by going round", () => {
  for (const [inner, voxelSize, stepHeight] of [
    [100, 10, 25],
    [0, 40, 120],
  ]) {
    const level = new Level({ shiftX: inner / 30 });
    const at = (radius, i, z) => [radius * Math.cos((i * Math.PI) / 8), radius * Math.sin((i * Math.PI) / 8), z];
    for (let i = 0; i < 48; i++)
      level.face([at(inner, i, 20 * i), at(400, i, 20 * i), at(400, i + 1, 20 * i), at(inner, i + 1, 20 * i)]);
    const options = { ...PERSON, voxelSize, stepHeight };
    checkedGround(bakeFaces(level.source, options));
    const mesh = bakeGround(level.source, options);
    const [from, to] = [2, 34].map((i) => mesh.positionNear3DPoint(...level.at(...at(300, i + 0.5, 20 * i)), 0, 30));
    assert.ok(mesh.testLineCollision(Shape.square(20), from, to));
    assert.ok(mesh.findShortestPath(Shape.square(20), from, to).points.length > 6);
  }
});

test("terrain keeps its heights within the error, and its outline", () => {
  for (const [seed, heightError] of [
    [1, 4],
    [2, 10],
    [3, 40],
  ]) {
    const { level, random } = placedLevel(seed);
    const { vertices, indices, sections, surfaces } = level.terrain(14, 100, hills);
    const truth = {
      corners: Int32Array.from(indices.flatMap((at) => vertices.slice(3 * at, 3 * at + 3))),
      sections,
      surfaces,
    };
    const faces = bakeFaces(level.source, { ...PERSON, heightError });
    for (let i = 0; i < 150; i++) {
      const [x, y] = level.at(random.between(3, 1397), random.between(3, 1397));
      const error = Math.abs(groundAt(faces, x, y)[0].z - groundAt(truth, x, y)[0].z);
      assert.ok(error <= heightError + 1, `off by ${error} at ${x}, ${y}`);
    }
  }
});

test("terrain detail is stripped where asked, and nowhere else", () => {
  const level = new Level().terrain(10, 100, hills, { section: 1 });
  level.shiftX = 2000;
  level.terrain(10, 100, hills, { section: 2 });
  const counts = (stripTerrainDetail) => {
    const faces = bakeFaces(level.source, { ...PERSON, stripTerrainDetail });
    assert.is(doubleArea(faces), 4_000_000n);
    return [1, 2].map((section) => faces.sections.filter((own) => own === section).length);
  };
  const whole = counts(false);
  assert.ok(whole.every((count) => count > 50));
  assert.equal(
    [counts([1]), counts(true)],
    [
      [2, whole[1]],
      [2, 2],
    ],
  );
});

test("sections and surface types keep their places to within a voxel, and divide nothing", () => {
  for (let seed = 0; seed < 8; seed++) {
    const { level, random } = placedLevel(seed);
    level.floor(0, 0, 500, 800, 0, { section: 4 }).floor(500, 0, 900, 800, 0, { section: 9 });
    level.floor(300, 300, 700, 500, 0, { section: 4, surface: 2 });
    const faces = bakeFaces(level.source, PERSON);
    assert.is(findIslands(faces).length, 1);
    assert.ok(faces.sections.length < 40, `${faces.sections.length} faces`);
    for (let i = 0; i < 300; i++) {
      const [x, y] = [random.between(5, 895), random.between(5, 795)];
      if ([x - 300, x - 500, x - 700, y - 300, y - 500].some((offset) => Math.abs(offset) <= 10)) continue;
      const isMud = x > 300 && x < 700 && y > 300 && y < 500;
      const [{ section, surface }] = groundAt(faces, ...level.at(x, y));
      assert.equal([section, surface], [isMud || x < 500 ? 4 : 9, isMud ? 2 : 0], `seed ${seed} at ${x}, ${y}`);
    }
  }
});

test("fragments under the least area are left out", () => {
  const { source } = new Level().floor(0, 0, 100, 100).floor(200, 0, 230, 30).floor(300, 0, 320, 20);
  const islands = (minFragmentArea) => findIslands(bakeFaces(source, { ...PERSON, minFragmentArea })).length;
  assert.equal([0, undefined, 901, 10_000].map(islands), [3, 2, 1, 1]);
  assert.is(bakeGround(source, { ...PERSON, minFragmentArea: 10_001 }), null);
});

test("a solid has ground on top and none inside", () => {
  const solids = [{ points: [...cornersOfBox(203, 207, -10, 604, 611, 500), 300, 300, 100], section: 3, surface: 5 }];
  const faces = bakeFaces(
    { ...new Level().floor(0, 0, 1000, 1000).floor(0, 0, 1000, 400, 250).source, solids },
    PERSON,
  );
  assert.equal(
    groundAt(faces, 400, 300).map(({ z, section, surface }) => [z, section, surface]),
    [[500, 3, 5]],
  );
  assert.equal([heightsAt(faces, [202, 300]), heightsAt(faces, [204, 300])], [[0, 250], [500]]);
});

test("solids alone make a level: a wedge is a ramp, a flat one a sheet and a thin one a pole", () => {
  const solids = [
    { points: [0, 0, 0, 400, 0, 0, 400, 400, 0, 0, 400, 0, 200, 200, 0] },
    { points: [400, 0, 0, 400, 400, 0, 800, 0, 0, 800, 400, 0, 800, 0, 200, 800, 400, 200] },
    { points: [105, 105, 0, 105, 105, 50, 105, 105, 300] },
  ];
  const mesh = bakeGround({ vertices: [], indices: [], solids }, PERSON);
  const at = (x, y) => mesh.positionNear3DPoint(x, y, 0, 0, 300);
  assert.is(mesh.heightAtPosition(at(700, 200)), 150);
  assert.ok(mesh.findShortestPath(Shape.square(20), at(40, 300), at(700, 200)));
  assert.equal(
    [80, 90].map((x) => mesh.testPointCollision(Shape.square(20), at(x, 105))),
    [false, true],
  );
});

test("the skin of a solid is closed and holds every point, on a coarse lattice and at full size", () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const points = Int32Array.from({ length: 60 }, () => random.between(-2, 2) * (seed % 2 ? 1 : 749_999));
    const skin = triples(triples(skinOfSolid(points).map(BigInt)));
    const sides = skin.flatMap((corners) => corners.map((corner, i) => [`${corner}`, `${corners[(i + 1) % 3]}`]));
    assert.equal(sides.map((side) => side.join(" ")).sort(), sides.map((side) => side.toReversed().join(" ")).sort());
    for (const [a, b, c] of skin) {
      for (const point of triples([...points].map(BigInt))) {
        const [u, v, w] = [b, c, point].map((p) => p.map((value, axis) => value - a[axis]));
        assert.ok(
          [0, 1, 2].reduce(
            (sum, i) => sum + w[i] * (u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]),
            0n,
          ) <= 0n,
        );
      }
    }
  }
});

test("empty space costs nothing", () => {
  // The box round these holds 9e12 voxels.
  const level = new Level()
    .floor(-1_500_000, -1_500_000, -1_499_900, -1_499_900)
    .floor(1_499_900, 1_499_900, 1_500_000, 1_500_000);
  assert.is(wallsOf(bakeFaces(level.source, { ...PERSON, voxelSize: 1 })).length, 8);
});

test.run();
