import { test } from "uvu";
import * as assert from "uvu/assert";
import { Convex, grow, translate } from "../../nav/collision/convex.ts";
import { convexHull } from "../../nav/math/polygon.ts";
import { Random } from "../../nav/math/random.ts";

test("growing a point, a segment or a polygon gives the hull of all the differences", () => {
  const random = new Random(1);
  const scatter = (count) => Array.from({ length: count }, () => [random.between(-3, 3), random.between(-3, 3)]);
  for (let trial = 0; trial < 3000; trial++) {
    const [points, corners] = [scatter(random.between(1, 5)), scatter(random.between(3, 8))];
    if (convexHull(corners.flat()).length < 6) continue;
    const shape = new Convex(corners.flat());
    assert.equal(
      grow(points.flat(), shape),
      new Convex(points.flatMap(([x, y]) => corners.flatMap(([u, v]) => [x - u, y - v]))),
    );
    assert.equal(translate(shape, 5, -7), new Convex(corners.flatMap(([x, y]) => [x + 5, y - 7])));
  }
});

test.run();
