import { test } from "uvu";
import * as assert from "uvu/assert";
import { Shape } from "../../nav/index.ts";
import { times } from "../oracle/grounds.ts";
import { at, refuses, room } from "./stages.ts";

const corners = (shape) => Array.from(shape.points);

test("an octagon has its flats at the radius and holds the circle", () => {
  assert.equal(corners(Shape.octagon(30)), [-30, -13, -13, -30, 13, -30, 30, -13, 30, 13, 13, 30, -13, 30, -30, 13]);
  assert.equal(corners(Shape.octagon(1)), corners(Shape.square(1)));
  for (const radius of [2, 3, 5, 100, 8191]) {
    const points = corners(Shape.octagon(radius));
    const diagonal = Math.max(...times(points.length / 2, (i) => points[2 * i] + points[2 * i + 1]));
    assert.is(Math.max(...points), radius);
    assert.ok(diagonal >= radius * Math.SQRT2 && diagonal < radius * Math.SQRT2 + 1);
  }
});

test("a polygon is the same in either winding, typed, closed, or with points along its sides", () => {
  const expected = [-3, -2, 5, -2, 1, 6];
  for (const points of [
    [1, 6, 5, -2, -3, -2],
    Float64Array.of(5, -2, 1, 6, -3, -2, 5, -2),
    [-3, -2, -0, -2, 5, -2, 5, -2, 3, 2, 1, 6],
  ]) {
    assert.equal(corners(Shape.polygon(points)), expected);
  }
  const shape = Shape.polygon(expected);
  shape.points.fill(0);
  assert.equal(corners(shape), expected);
});

test("what is not convex around its origin is refused", () => {
  const dart = [-9, -9, 9, -9, 2, 1, 9, 9, -9, 9];
  const star = [0, 10, 6, -8, -10, 3, 10, 3, -6, -8];
  const twice = [-3, -2, 5, -2, 1, 6, -3, -2, 5, -2, 1, 6];
  const spike = [-9, -9, 12, -9, 9, -9, 9, 9, -9, 9];
  const round = times(400, (i) => [
    Math.round(8000 * Math.cos(i / 63.7)),
    Math.round(8000 * Math.sin(i / 63.7)),
  ]).flat();
  for (const points of [
    dart,
    star,
    twice,
    spike,
    round,
    [-1, -1, 0, 0, 1, 1],
    [0, 0, 5, 0, 0, 5],
    [1, 1, 5, 1, 1, 5],
  ]) {
    refuses(() => Shape.polygon(points), "bad-shape");
  }
  refuses(() => Shape.polygon([-1, -1, 1, 1]), "bad-polygon");
  refuses(() => Shape.polygon([-1, -1, 8192, -1, 0, 5]), "out-of-range");
  refuses(() => Shape.polygon("square"), "wrong-type");
  refuses(() => Shape.square(0), "out-of-range");
  refuses(() => Shape.octagon(8192), "out-of-range");
  refuses(() => Shape.octagon(1.5), "not-an-integer");
});

test("equal shapes share one preparation on a mesh", () => {
  const mesh = room(100, 100);
  const [a, b] = [Shape.square(5), Shape.polygon([5, 5, 5, -5, -5, -5, -5, 5])];
  assert.is(mesh.core.prepared(a), mesh.core.prepared(b));
  const before = mesh.core.prepared(a);
  mesh.releasePreparation(b);
  assert.is.not(mesh.core.prepared(a), before);
  assert.ok(mesh.findShortestPath(a, at(mesh, 5, 5), at(mesh, 95, 95)));
});

test.run();
