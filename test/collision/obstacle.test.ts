import { test } from "uvu";
import * as assert from "uvu/assert";
import { Convex, sideOfConvex } from "../../nav/collision/convex.ts";
import { cellOverlapsConvex } from "../../nav/collision/flood.ts";
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { convexHull } from "../../nav/math/polygon.ts";
import { Random } from "../../nav/math/random.ts";
import { gridGround } from "../search/scenes.ts";

test("a cell and two polygons overlap exactly when some point is inside all three", () => {
  // Corners on a lattice of 4 × 4 leave no common part too thin to hold one of the points tried.
  const [step, random, outcomes] = [120, new Random(1), [0, 0]];
  const ground = gridGround(1, 1, 2 * step);
  const points = Array.from({ length: 239 * 239 }, (_, i) => [1 + (i % 239), 1 + Math.floor(i / 239)]);
  for (let trial = 0; trial < 300; trial++) {
    const hulls = [0, 1].map(() => convexHull(Array.from({ length: 8 }, () => step * random.between(0, 3))));
    if (hulls.some((hull) => hull.length < 6)) continue;
    const regions = hulls.map((hull) => new Convex(hull));
    const expected = points.some(([x, y]) => regions.every((region) => sideOfConvex(region, x, y) > 0));
    assert.is(cellOverlapsConvex(ground, 0, ...regions), expected, `trial ${trial}`);
    outcomes[Number(expected)]++;
  }
  assert.ok(Math.min(...outcomes) > 20, `${outcomes}`);
});

test("a fence whose bend is off the ground blocks with both arms if the shape cannot pass between them", () => {
  const mesh = buildMeshAroundObstructionBoundaries([[0, 0, 2000, 0, 2000, 2000, 0, 2000]]);
  const at = (x, y) => mesh.positionNear3DPoint(x, y, 0, 0, 0);
  const context = mesh.newContext();
  const fence = [1000, -900, 1220, 1000, 1200, 1000, 1000, -500, 800, 1000, 780, 1000];
  context.addAgent(mesh.placeLargeStaticObstacle(fence, at(790, 1000)));
  assert.ok(mesh.testPointCollision(Shape.square(80), at(1200, 900), context));
  assert.not(mesh.testPointCollision(Shape.square(5), at(1200, 900), context));
});

test.run();
