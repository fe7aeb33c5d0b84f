import { test } from "uvu";
import * as assert from "uvu/assert";
import { overlayFaces } from "../../formats/overlay.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { Random } from "../../nav/math/random.ts";
import { checkedGround, doubleArea } from "../support/validate-ground.ts";

const edgesOf = (loop) =>
  loop.flatMap((_, i) => (i % 2 ? [] : [[loop.at(i - 2), loop.at(i - 1), loop[i], loop[i + 1]]]));

const isInside = (region, x, y) =>
  region.flatMap(edgesOf).filter(([ax, ay, bx, by]) => ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay))
    .length %
    2 ===
  1;

function distanceTo([ax, ay, bx, by], x, y) {
  const along = Math.max(
    0,
    Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1)),
  );
  return Math.hypot(ax + along * (bx - ax) - x, ay + along * (by - ay) - y);
}

test("tangled polygons give sound ground that is right at every point over a unit from their edges", () => {
  const random = new Random(5);
  const seen = { ground: 0, blocked: 0 };
  for (let round = 0; round < 300; round++) {
    const [span, step] = [
      [4, 10],
      [40, 1],
      [12, 1],
      [6, 250_000],
    ][round % 4];
    const loop = () => Array.from({ length: 2 * random.between(3, 6) }, () => step * random.between(-span, span));
    const [ground, blocked] = [
      [[loop(), loop()], [loop()]],
      [[loop()], [loop()]],
    ];
    const faces = overlayFaces(ground, blocked);
    const result = faces && checkedGround(faces);
    const edges = [...ground, ...blocked].flat().flatMap(edgesOf);
    for (let sample = 0; sample < 60; sample++) {
      const [x, y] = [0, 1].map(() => random.between(-span * step, span * step));
      if (edges.some((edge) => distanceTo(edge, x, y) <= 1)) continue;
      const expected =
        ground.some((region) => isInside(region, x, y)) && !blocked.some((region) => isInside(region, x, y));
      assert.is(result ? cellsAt(result, x, y).length : 0, Number(expected), `round ${round} at ${x}, ${y}`);
      seen[expected ? "ground" : "blocked"]++;
    }
  }
  assert.ok(seen.ground > 1000 && seen.blocked > 1000);
});

test("long borders that are cut for speed keep their place", () => {
  const posts = Array.from({ length: 300 }, (_, i) => [[-2, 16 * i, 9, 16 * i, 9, 16 * i + 7, -2, 16 * i + 7]]);
  const { faces } = checkedGround(overlayFaces([[[0, 0, 61, 0, 61, 4801, 0, 4801]]], posts));
  assert.is(Number(doubleArea(faces)) / 2, 61 * 4801 - 300 * 9 * 7);
});

test.run();
