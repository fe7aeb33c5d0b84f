import { test } from "uvu";
import * as assert from "uvu/assert";
import { extractConvexPolyFootprint } from "../../nav/build/footprint.ts";
import { convexParts } from "../../nav/math/convex-parts.ts";
import { Random } from "../../nav/math/random.ts";
import { refusal } from "../support/refusal.ts";
import { crowdedLoops, distanceToLoop, encloses, isStrictlyConvex, pointsOf, shoelace } from "./polygons.ts";
import { quad, soupOf } from "./soups.ts";

const footprint = (polygons, range = 0) =>
  extractConvexPolyFootprint(soupOf(...polygons), range).map((part) => [...part]);
const areaOf = (parts) => parts.reduce((sum, part) => sum + shoelace(pointsOf(part)), 0) / 2;
const wall = ([x0, y0], [x1, y1]) => [
  [x0, y0, 0],
  [x1, y1, 0],
  [x1, y1, 50],
  [x0, y0, 50],
];
const SQUARE = [0, 0, 100, 0, 100, 100, 0, 100];

test("convex parts tile a simple polygon, the same from any point and in either winding", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const [loop] = crowdedLoops(random, 20, 50, 1);
    const parts = convexParts("points", loop.flat());
    assert.ok(parts.every((part) => isStrictlyConvex(pointsOf(part))));
    assert.is(2 * areaOf(parts), Math.abs(shoelace(loop)));
    const start = random.below(loop.length);
    assert.equal(convexParts("points", [...loop.slice(start), ...loop.slice(0, start + 1)].reverse().flat()), parts);
    for (let i = 0; i < 20; i++) {
      const point = [random.below(20) + 0.3183, random.below(20) + 0.6127];
      assert.is(parts.filter((part) => encloses(pointsOf(part), point)).length, Number(encloses(loop, point)));
    }
  }
});

test("a convex polygon is one part, and an L is two", () => {
  assert.equal(convexParts("points", [100, 100, 100, 50, 100, 0, 0, 0, 0, 100]), [Int32Array.from(SQUARE)]);
  assert.is(convexParts("points", [0, 0, 20, 0, 20, 10, 10, 10, 10, 20, 0, 20]).length, 2);
});

test("convex parts are exact across 32 bits", () => {
  const max = 2 ** 31 - 1;
  const withCorner = (x, y) => convexParts("points", [-max, -max, x, y, max, max - 1, -max, max]).length;
  assert.equal([withCorner(max - 1, max - 2), withCorner(1 - max, 1 - max)], [1, 2]);
});

test("a polygon that is not simple is refused, with the place", () => {
  const message = (points) => refusal(() => convexParts("points", points)).message;
  assert.is(message([0, 0, 10, 10, 10, 0, 0, 10]), "points crosses itself at (5, 5)");
  assert.is(message([0, 0, 10, 0, 10, 10, 5, 0, 0, 10]), "points touches itself at (5, 0)");
  assert.match(message([0, 0, 5, 5, 9, 9]), "no area");
});

test("a footprint fills holes, and hides what stands in them", () => {
  const frame = [quad(0, 0, 100, 10), quad(0, 90, 100, 100), quad(0, 0, 10, 100), quad(90, 0, 100, 100)];
  assert.equal(footprint([...frame, quad(40, 40, 60, 60, 500)]), [SQUARE]);
});

test("vertical walls count when they close a ring, and not when they stand alone", () => {
  const ring = pointsOf(SQUARE).map((point, i, all) => wall(all.at(i - 1), point));
  assert.equal(footprint([...ring, wall([100, 50], [300, 50])]), [SQUARE]);
  assert.equal([footprint(ring.slice(1)), footprint([])], [[], []]);
});

test("pieces that are apart or touch at a corner are all kept", () => {
  const parts = footprint([quad(0, 0, 10, 10), quad(10, 10, 20, 20), quad(50, 0, 60, 10)]);
  assert.equal([parts.length, areaOf(parts)], [3, 300]);
});

test("the range decides which bumps stay", () => {
  const model = [
    quad(0, 0, 100, 100),
    [
      [40, 100],
      [60, 100],
      [50, 103],
    ],
  ];
  assert.equal([areaOf(footprint(model)), footprint(model, 3)], [10_030, [SQUARE]]);
  assert.ok(areaOf(footprint(model, 2)) > 10_000);
});

test("a footprint covers random triangles to within its range, and its corners lie on them", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const [scale, range] = [
      [1, 0],
      [40, 0],
      [40, 15],
      [100_000, 0],
    ][seed % 4];
    const triangles = Array.from({ length: 5 }, () =>
      [0, 1, 2].map(() => [0, 1].map(() => scale * random.between(-12, 12))),
    ).filter((each) => shoelace(each) !== 0);
    const parts = footprint(triangles, range).map((part) => pointsOf(part));
    assert.ok(parts.every(isStrictlyConvex), `seed ${seed}`);
    assert.ok(parts.flat().every((corner) => triangles.some((each) => distanceToLoop(each, corner) < 1)));
    for (let i = 0; i < 60; i++) {
      const point = [random.between(-12, 12) + 0.3183, random.between(-12, 12) + 0.6127].map((value) => value * scale);
      const covers = parts.filter((part) => encloses(part, point)).length;
      const isDeepInside = triangles.some((each) => encloses(each, point) && distanceToLoop(each, point) > range + 1);
      assert.ok(covers <= 1 && covers >= Number(isDeepInside), `seed ${seed} at ${point}`);
    }
  }
});

test("misuse is refused", () => {
  const codes = [-1, 0.5, undefined].map((range) => refusal(() => extractConvexPolyFootprint(soupOf(), range)).code);
  assert.equal(codes, ["out-of-range", "not-an-integer", "not-an-integer"]);
});

test.run();
