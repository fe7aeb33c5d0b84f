import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { boundaryFaces } from "../../nav/build/boundary-faces.ts";
import { simplifyLoops } from "../../nav/build/simplify-loops.ts";
import { findBorders } from "../../nav/ground/borders.ts";
import { Random } from "../../nav/math/random.ts";
import { corpus } from "../support/needs.ts";
import { refusal, refusalIfAny } from "../support/refusal.ts";
import { checkedGround, doubleArea } from "../support/validate-ground.ts";
import { crowdedLoops, depthOf, distanceToLoop, haveContact, nestedArea, pointsOf, shoelace } from "./polygons.ts";

const square = (min, max) => [min, min, max, min, max, max, min, max];
const areaOf = (loops, options) => Number(doubleArea(checkedGround(boundaryFaces(loops, options)).faces));
const flat = (loops) => loops.map((loop) => loop.flat());
const withoutRepeats = (loop) => loop.filter((point, i) => `${point}` !== `${loop.at(i - 1)}`);

/** Builds with the right area, or is refused at a point that both named loops pass. Returns whether it built. */
function agreesWithBruteForce(loops, label) {
  const error = refusalIfAny(() => boundaryFaces(flat(loops)));
  if (!error) {
    assert.not(haveContact(loops), label);
    assert.is(areaOf(flat(loops)), nestedArea(loops), label);
    return true;
  }
  const { loop, point, otherLoop, otherPoint, x, y } = error.attributes;
  assert.ok(error.code === "bad-boundary" && haveContact(loops), label);
  for (const [ring, at] of [
    [loops[loop], point],
    [loops[otherLoop], otherPoint],
  ]) {
    assert.ok(distanceToLoop([ring[at], ring[(at + 1) % ring.length]], [x, y]) < 1.5, `${label}: ${error.message}`);
  }
  return false;
}

test("loops nest to any depth, in any order and winding, closed or not", () => {
  const clockwise = pointsOf(square(10, 90)).reverse().flat();
  const loops = [Int32Array.from(square(30, 70)), [...square(0, 100), 0, 0], square(20, 80), clockwise];
  assert.is(areaOf(loops), 2 * (100 ** 2 - 80 ** 2 + 60 ** 2 - 40 ** 2));
});

test("random loops on a tiny lattice are built or refused just as brute force says", () => {
  let built = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    // The last of these lattices has rows that are level with the sweep.
    const place = [
      (i, j) => [i, j],
      (i, j) => [500_000 * (i - 3), 500_000 * (j - 3)],
      (i, j) => [13 * i + 5 * j, -8 * i],
    ][seed % 3];
    const loops = Array.from({ length: random.between(1, 2) }, () =>
      withoutRepeats(Array.from({ length: random.between(3, 6) }, () => place(random.below(7), random.below(7)))),
    );
    if (loops.every((loop) => loop.length >= 3) && agreesWithBruteForce(loops, `seed ${seed}`)) built++;
  }
  assert.ok(built > 200);
});

test("crowded loops build, and one moved point is caught wherever it lands", () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = new Random(seed);
    const loops = crowdedLoops(random, 24, 100, 6);
    assert.ok(agreesWithBruteForce(loops, `seed ${seed}`));
    loops[0][0] = loops[0][0].map((value) => value + random.between(-5, 5));
    agreesWithBruteForce(loops.map(withoutRepeats), `seed ${seed}, moved`);
  }
});

test("a refusal names the loops, the caller's points and the place", () => {
  const error = refusal(() => boundaryFaces([square(0, 100), [50, 50, 50, 50, 60, 50, 60, 50, 100, 70]]));
  assert.match(error.message, "loop 1 touches loop 0 at (100, 70)");
  assert.ok([2, 4].includes(error.attributes.point));
  assert.match(refusal(() => boundaryFaces([[0, 0, 10, 10, 10, 0, 0, 10]])).message, "loop 0 crosses itself at (5, 5)");
  assert.match(
    refusal(() => boundaryFaces([square(0, 9), [1, 1, 2, 1, 2, 1_500_001]])).message,
    "loop 1, point 2: y is 1500001",
  );
});

test("misuse is refused", () => {
  const code = (...args) => refusalIfAny(() => boundaryFaces(...args))?.code;
  const optimise = (numerator, denominator) => code([square(0, 9)], { optimise: { numerator, denominator } });
  assert.equal(
    [code([]), code(null), code(square(0, 9)), code([[0, 0, 1, 1]])],
    ["no-ground", "wrong-type", "wrong-type", "bad-polygon"],
  );
  assert.equal(
    [code([[0, 0, 9, 0, 0, 0.5]]), code([square(0, 9)], { optimize: {} })],
    ["not-an-integer", "unknown-option"],
  );
  assert.equal(
    [optimise(1_000_001, 1), optimise(-1, 1), optimise(1, 0), optimise(1, 50_001)],
    Array(4).fill("out-of-range"),
  );
  assert.is(optimise(1_000_000, 50_000), undefined);
});

test("optimising keeps every vertex within the threshold, and keeps the topology", () => {
  let [before, after] = [0, 0];
  for (let seed = 0; seed < 32; seed++) {
    const loops = crowdedLoops(new Random(seed), 30, 100, 8);
    const threshold = { numerator: [0, 3, 7, 1000][seed % 4], denominator: 2 };
    const result = simplifyLoops(
      flat(loops).map((loop) => Int32Array.from(loop)),
      threshold,
    ).map((loop) => pointsOf(loop));
    assert.not(haveContact(result), `seed ${seed}`);
    loops.forEach((loop, i) => {
      assert.equal(
        [depthOf(result, result[i]), Math.sign(shoelace(result[i]))],
        [depthOf(loops, loop), Math.sign(shoelace(loop))],
      );
      assert.ok(
        loop.every((point) => distanceToLoop(result[i], point) <= threshold.numerator / 2 + 1e-9),
        `seed ${seed}`,
      );
    });
    assert.is(areaOf(flat(loops), { optimise: threshold }), nestedArea(result));
    before += loops.flat().length;
    after += result.flat().length;
  }
  assert.ok(after < 0.7 * before);
});

test("the threshold is exact", () => {
  const dented = [[0, 0, 50, 3, 100, 0, 100, 100, 0, 100]];
  const corners = (numerator) =>
    findBorders(checkedGround(boundaryFaces(dented, { optimise: { numerator, denominator: 50_000 } })))[0].length / 3;
  assert.equal([corners(149_999), corners(150_000)], [5, 4]);
});

test("a jagged wall becomes straight", () => {
  const zigzag = Array.from({ length: 999 }, (_, i) => [10 * i + 10, i % 2 ? 4 : -4]).flat();
  const faces = boundaryFaces([[0, 0, ...zigzag, 10_000, 0, 10_000, 500, 0, 500]], {
    optimise: { numerator: 5, denominator: 1 },
  });
  assert.is(faces.sections.length, 2);
});

test("the public polygons have their area exactly, or are refused at the fault", () => {
  const built = readdirSync(corpus("polygons")).filter((file) => {
    const rings = JSON.parse(readFileSync(corpus("polygons", file), "utf8"));
    return agreesWithBruteForce(
      rings.map((ring) => withoutRepeats(ring.map((point) => point.map((value) => Math.round(100 * value))))),
      file,
    );
  });
  assert.ok(
    ["building.json", "dude.json", "hilbert.json"].every((file) => built.includes(file)),
    `${built}`,
  );
});

test.run();
