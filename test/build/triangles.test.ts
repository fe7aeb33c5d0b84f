import { test } from "uvu";
import * as assert from "uvu/assert";
import { findCracks, findFloors, findIslands } from "../../nav/build/survey.ts";
import { triangleFaces } from "../../nav/build/triangle-faces.ts";
import { faceAt, heightAt } from "../../nav/ground/height.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { Random } from "../../nav/math/random.ts";
import { refusalIfAny } from "../support/refusal.ts";
import { latticeOf, mended, quad, soupOf, spiralOf } from "./soups.ts";

const heightsAt = (ground, x, y) =>
  cellsAt(ground, x, y)
    .map((cell) => heightAt(ground, cell, x, y))
    .sort((a, b) => a - b);
const riser = (x, z0, z1) => [
  [x, 0, z0],
  [x, 100, z0],
  [x, 100, z1],
  [x, 0, z1],
];

/** Turns a point about the origin by a seeded angle, on a slope. */
function tilted(random) {
  const angle = random.below(628) / 100;
  return (x, y) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), 0.3 * x];
}

/** Every seeded soup must come out as one piece with no hole. */
function alwaysWhole(seeds, makeScene) {
  for (let seed = 0; seed < seeds; seed++) {
    const { islands, loops, codes } = mended(...makeScene(new Random(seed), seed));
    assert.equal([islands, loops, codes.includes("tangled-faces")], [1, 1, false], `seed ${seed}`);
  }
}

test("a clean mesh is left as it is, with no warning, however fine", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const soup = latticeOf(
      8,
      8,
      (i, j) => [i + (seed % 3) * j, j, i],
      () => random.below(3) > 0,
    );
    const { ground, codes } = mended(soup);
    assert.equal(
      [...ground.faces.corners],
      soup.indices.flatMap((vertex) => soup.vertices.slice(3 * vertex, 3 * vertex + 3)),
      `seed ${seed}`,
    );
    assert.equal(
      codes.filter((code) => code !== "islands" && code !== "cracks"),
      [],
    );
  }
  assert.equal(mended(spiralOf(2.5, 100, 400), { weld: 3 }).codes, []);
});

test("slivers that rounding flattens or folds over do not cut the surface", () => {
  alwaysWhole(80, (random, seed) => {
    const place = tilted(random);
    const [xs, ys] = [0, 1].map(() => {
      const widths = Array.from({ length: 11 }, (_, i) =>
        i < 2 || i === 10 || random.below(2) ? random.between(20, 120) : random.between(1, 150) / 100,
      );
      return widths.map((_, i) => widths.slice(0, i + 1).reduce((a, b) => a + b));
    });
    return [latticeOf(10, 10, (i, j) => place(xs[i], ys[j])), { weld: seed % 2 }];
  });
});

test("rounded T-junctions on slopes are closed, in any winding", () => {
  alwaysWhole(80, (random, seed) => {
    const place = tilted(random);
    const weld = [0, 0, 1, 3][seed % 4];
    const shake = (point) =>
      point.map((value) => Math.round(value + (Math.max(0, weld - 1) * random.below(100)) / 100));
    const divide = (x0, y0, x1, y1, depth) => {
      if (depth === 0) return [quad(x0, y0, x1, y1).map(([x, y]) => shake(place(x, y)))];
      const share = random.between(200, 800) / 1000;
      const [x, y] = [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
      const halves =
        depth % 2
          ? [
              [x0, y0, x, y1],
              [x, y0, x1, y1],
            ]
          : [
              [x0, y0, x1, y],
              [x0, y, x1, y1],
            ];
      return halves.flatMap((half) => divide(...half, depth - 1));
    };
    return [soupOf(...divide(0, 0, 1000, 1000, 6).map((each) => (random.below(2) ? each : each.reverse()))), { weld }];
  });
});

test("loose triangles are welded wherever the buckets fall, also past 65,536 vertices", () => {
  alwaysWhole(30, (random, seed) => {
    const [size, weld] = [seed === 0 ? 105 : 6, random.between(1, 4)];
    const { vertices, indices } = latticeOf(size, size, (i, j) =>
      [50 * i - 150, 50 * j - 150, 0].map((value) => value + random.below(20)),
    );
    const loose = indices.flatMap((vertex) =>
      vertices.slice(3 * vertex, 3 * vertex + 3).map((value) => value + random.below(weld + 1)),
    );
    return [{ vertices: loose, indices: indices.map((_, i) => i) }, { weld }];
  });
});

test("a weld closes a crack of its own width and no wider, also at a step or a skirt", () => {
  for (const [z, skirts] of [
    [0, []],
    [18, []],
    [0, [riser(100, -200, 0), riser(103, -200, 0)]],
  ]) {
    const soup = soupOf(quad(0, 0, 100, 100), quad(103, 0, 200, 100, z), ...skirts);
    assert.equal(
      [2, 3].map((weld) => mended(soup, { weld }).islands),
      [2, 1],
    );
    assert.equal(heightsAt(mended(soup, { weld: 3 }).ground, 110, 50), [z]);
  }
});

test("a weld does not crush detail that is finer than itself", () => {
  const { area, codes } = mended(
    latticeOf(30, 30, (i, j) => [i, j, 0]),
    { weld: 2 },
  );
  assert.equal([area, codes], [900, []]);
});

test("steps are joined up to stepHeight, with risers or without, and keep both heights", () => {
  for (const hasRiser of [false, true]) {
    const stair = (z, options) =>
      mended(soupOf(quad(0, 0, 100, 100), quad(100, 0, 200, 100, z), ...(hasRiser ? [riser(100, 0, z)] : [])), options);
    assert.equal(
      [stair(50), stair(51), stair(18, { stepHeight: 17 }), stair(300, { stepHeight: 300 })].map(
        (each) => each.islands,
      ),
      [1, 2, 2, 1],
    );
    assert.equal(
      [99, 100, 101].map((x) => heightsAt(stair(18).ground, x, 50)),
      [[0], [18], [18]],
    );
    assert.ok(stair(18).warnings["joined-steps"] && stair(51).warnings.ledges);
  }
});

test("a narrow step joins the middle of a long edge without bending it", () => {
  const { ground, islands } = mended(soupOf(quad(0, 0, 100, 100), quad(100, 30, 200, 70, 18)));
  assert.equal([islands, heightsAt(ground, 99, 30), heightsAt(ground, 101, 30)], [1, [0], [18]]);
});

test("storeys stay apart, even when they are lower than a step or tied by a wall of thin strips", () => {
  const storeys = [0, 30, 300].flatMap((z) => [quad(0, 0, 100, 100, z), quad(100, 0, 200, 100, z + 2)]);
  const { ground, islands } = mended(soupOf(...storeys));
  assert.equal([islands, findFloors(ground.faces).count, heightsAt(ground, 100, 50)], [3, 3, [2, 32, 302]]);
  const strips = Array.from({ length: 10 }, (_, i) => riser(100, 30 * i, 30 * i + 30));
  assert.is(mended(soupOf(quad(0, 0, 100, 100), ...strips, quad(100, 0, 200, 100, 300))).islands, 2);
});

test("where a ramp leaves the middle of a floor, the ramp is joined", () => {
  const polygons = [quad(0, 0, 100, 100), quad(100, 0, 300, 100), quad(100, 0, 200, 100, 0, 90)];
  for (const order of [polygons, polygons.toReversed()]) {
    const { ground, warnings } = mended(soupOf(...order));
    assert.equal(
      findIslands(ground.faces).map((island) => island.doubleArea),
      [40_000, 40_000],
    );
    assert.equal(ground.faces.sections.length, 6);
    const ramp = findIslands(ground.faces).find((island) => island.faces.length === 4);
    assert.ok(ramp.faces.some((face) => ground.faces.corners.subarray(9 * face, 9 * face + 9).includes(90)));
    assert.is(warnings["non-manifold-edges"].attributes.count, 1);
  }
});

test("a second copy is dropped even if it is cut into other triangles", () => {
  const quads = [quad(0, 0, 100, 100), quad(100, 0, 200, 100)];
  const { area, islands, codes } = mended(soupOf(...quads, ...quads.map((each) => [...each.slice(1), each[0]])));
  assert.equal([area, islands, codes], [20_000, 1, ["doubled-faces"]]);
});

test("sections and surface types follow their faces through mending", () => {
  const soup = soupOf(
    [
      [0, 0],
      [0, 0],
      [5, 5],
    ],
    quad(0, 0, 100, 100),
    quad(100, 0, 200, 50).reverse(),
    quad(100, 50, 200, 100),
  );
  const { ground } = mended({ ...soup, sections: [9, 1, 1, 2, 2, 3, 3], surfaces: Uint8Array.of(9, 4, 4, 5, 5, 6, 6) });
  const labels = [
    [95, 40],
    [95, 60],
    [150, 10],
    [150, 90],
  ].map((point) => {
    const face = faceAt(ground, cellsAt(ground, ...point)[0], ...point);
    return [ground.faces.sections[face], ground.faces.surfaces[face]];
  });
  assert.equal(labels, [
    [1, 4],
    [1, 4],
    [2, 5],
    [3, 6],
  ]);
});

test("any jumble of triangles gives valid ground or a refusal with a reason", () => {
  let built = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const vertices = Array.from({ length: 36 }, (_, i) =>
      i % 3 === 2 ? 40 * random.below(3) : random.below(6) * (1 + (seed % 3) * 4),
    );
    const soup = { vertices, indices: Array.from({ length: 90 }, () => random.below(12)) };
    const error = refusalIfAny(() => mended(soup, { weld: seed % 2 }));
    if (error) assert.ok(["bad-ground", "no-ground"].includes(error.code));
    else built++;
  }
  assert.ok(built > 250);
});

test("the survey counts floors that only cross, and places cracks", () => {
  const { ground } = mended(soupOf(quad(0, 40, 100, 60), quad(40, 0, 60, 100, 300), quad(107, 45, 150, 80, 4)));
  assert.equal([findFloors(ground.faces).count, findFloors(mended(spiralOf(3, 100, 400)).ground.faces).count], [2, 3]);
  const cracks = (width) => findCracks(ground.faces, { width, stepHeight: 50 });
  assert.equal(
    [cracks(6), cracks(7)],
    [[], [{ from: [107, 45, 4], to: [100, 60, 0], faces: [0, 5], gap: 7, rise: 4 }]],
  );
});

test("misuse is refused, and the caller's arrays are left alone", () => {
  const soup = soupOf(quad(0, 0, 100, 100), quad(101, 0, 200, 100));
  const error = (change, options) => refusalIfAny(() => triangleFaces({ ...soup, ...change }, options));
  assert.match(error({ indices: [0, 1, 12] }).message, "indices[2] is 12, outside 0 to 11");
  assert.match(error({ vertices: [0, 0, 0.5] }).message, "vertices[2] must be an integer");
  assert.equal([error({ indices: [0, 1] }).code, error({ sections: [1] }).code], ["wrong-length", "wrong-length"]);
  assert.equal([error({ indices: [] }).code, error(soupOf(riser(0, 0, 99))).code], ["no-ground", "no-ground"]);
  assert.equal(
    [{ weld: -1 }, { wled: 1 }, { onWarning: 1 }].map((options) => error({}, options).code),
    ["out-of-range", "unknown-option", "wrong-type"],
  );
  assert.is(
    error(
      latticeOf(500, 1, (i, j) => [10 * i, 10 * j, 0]),
      { weld: 9 },
    ),
    null,
  );
  assert.is(
    error(
      latticeOf(2000, 1, (i, j) => [10 * i, 10 * j, 0]),
      { weld: 100_000 },
    ).code,
    "weld-too-large",
  );
  const vertices = Int32Array.from(soup.vertices);
  triangleFaces({ ...soup, vertices }, { weld: 1 });
  assert.equal([...vertices], soup.vertices);
});

test.run();
