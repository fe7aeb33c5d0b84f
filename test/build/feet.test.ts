import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { latticeOf, mended, quad, soupOf } from "./soups.ts";

const SEEDS = Number(process.env.NAVSTEP_FEET_SEEDS ?? 100);
const FLOOR = quad(0, 0, 2000, 1000);
const RAMP = [quad(600, 300, 1200, 500, 0, 300), quad(1200, 0, 2000, 1000, 300)];
const STAIRS = [
  ...Array.from({ length: 15 }, (_, i) => quad(600 + 40 * i, 300, 640 + 40 * i, 500, 20 * (i + 1))),
  RAMP[1],
];

function pathOf(mesh, from, to, halfWidth = 30) {
  const [start, goal] = [from, to].map((point) => mesh.positionNear3DPoint(...point, 0, 5));
  return mesh.findShortestPath(Shape.square(halfWidth), start, goal)?.points.map(({ x, y }) => [x, y]) ?? null;
}

test("a ramp in the middle of a floor is entered at its foot, over its whole width", () => {
  const soup = soupOf(FLOOR, ...RAMP);
  const { islands, area, codes } = mended(soup);
  assert.equal([islands, area, codes], [1, 2_920_000, ["feet", "t-junctions"]]);
  const mesh = buildMeshFromTriangles(soup);
  assert.is(pathOf(mesh, [200, 400, 0], [1800, 400, 300], 100).length, 2);
  assert.is(pathOf(mesh, [200, 400, 0], [1800, 400, 300], 101), null);
  assert.is(pathOf(mesh, [200, 400, 0], [1800, 400, 0]).length, 4, "the floor beyond is reached round the foot");
});

test("stairs in the middle of a floor are joined, with or without risers", () => {
  const risers = STAIRS.slice(0, -1).map(([[x, y, z]]) => [
    [x, y, z - 20],
    [x, y, z],
    [x, y + 200, z],
    [x, y + 200, z - 20],
  ]);
  for (const soup of [soupOf(FLOOR, ...STAIRS), soupOf(FLOOR, ...STAIRS, ...risers)]) {
    assert.is(mended(soup).islands, 1);
    assert.is(pathOf(buildMeshFromTriangles(soup), [200, 400, 0], [1800, 400, 300], 100).length, 2);
    assert.is(mended(soup, { stepHeight: 19 }).codes.includes("feet"), false);
  }
});

test("what does not stand on the floor, or does not climb from it, is left apart", () => {
  const others = [
    [quad(600, 300, 1200, 500, 20)],
    [quad(600, 300, 1200, 500, 51, 300)],
    [quad(600, 300, 1200, 500, 0, -300)],
    [quad(600, 300, 1200, 500, -100, 300)],
  ];
  for (const other of others) assert.equal(mended(soupOf(FLOOR, ...other)).codes, ["islands"]);
  assert.equal(mended(soupOf(quad(0, 0, 510, 500, 200, -2), quad(500, 0, 1000, 500, 0, 200))).area, 505_000);
});

test("the foot is joined from end to end, however the floor is divided and the two are turned", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const turning =
      (angle) =>
      ([x, y, z]) =>
        [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z].map(Math.round);
    const angle = random.below(628) / 100;
    const turned = turning(angle);
    const floorTurned = turning(seed % 2 === 0 ? angle : 0);
    const cells = [1, 3, 10, 40, 60][seed % 5];
    const floor = latticeOf(cells, cells, (i, j) =>
      floorTurned([(4000 * i) / cells - 2000, (4000 * j) / cells - 2000, 0]),
    );
    const climb = soupOf(...(seed % 3 === 0 ? STAIRS : RAMP).map((points) => points.map(turned)));
    const soup = {
      vertices: [...floor.vertices, ...climb.vertices],
      indices: [...floor.indices, ...climb.indices.map((index) => index + floor.vertices.length / 3)],
    };
    assert.is(mended(soup).islands, 1, `seed ${seed}`);
    const path = pathOf(buildMeshFromTriangles(soup), turned([200, 400, 0]), turned([1500, 400, 300]), 68);
    assert.is(path?.length, 2, `seed ${seed}`);
  }
});

test("feet that cross and crowd each other still give valid ground", () => {
  let joined = 0;
  for (let seed = 2200; seed < 2200 + 4 * SEEDS; seed++) {
    const random = new Random(seed);
    const size = [8, 30, 300, 1_400_000][seed % 4];
    const cells = 1 + random.below(4);
    const place = (line) => Math.round((line * size) / cells);
    const lines = Array.from({ length: cells }, (_, i) => i);
    const polygons = lines.flatMap((i) => lines.map((j) => quad(...[i, j, i + 1, j + 1].map(place))));
    const point = (z) => [random.below(size + 1), random.below(size + 1), z];
    for (let left = random.below(5); left >= 0; left--) {
      const z = random.below(3) > 0 ? 0 : 20;
      polygons.push([point(z), point(z), point(random.below(4) > 0 ? 100 + 100 * left : 0)]);
    }
    if (mended(soupOf(...polygons)).codes.includes("feet")) joined++;
  }
  assert.ok(joined > 3 * SEEDS);
});

test.run();
