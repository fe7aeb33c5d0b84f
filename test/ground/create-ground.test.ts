import { test } from "uvu";
import * as assert from "uvu/assert";
import { boundaryFaces } from "../../nav/build/boundary-faces.ts";
import { levelFaces } from "../../nav/build/level-faces.ts";
import { findBorders } from "../../nav/ground/borders.ts";
import { createGround } from "../../nav/ground/create-ground.ts";
import { pairSides } from "../../nav/math/triangulation.ts";
import { latticeOf, mended, quad, soupOf } from "../build/soups.ts";
import { checkedGround, cross, doubleArea } from "../support/validate-ground.ts";
import { seededGrounds } from "./scenes.ts";

/** Faces from the origin to each pair of rim points in a row. */
function fan(rim, isClosed) {
  const count = isClosed ? rim.length : rim.length - 1;
  const origins = Int32Array.from(
    Array.from({ length: count }, (_, i) => [0, 1 + i, 1 + ((i + 1) % rim.length)]).flat(),
  );
  return levelFaces({ points: Int32Array.from([0, 0, ...rim.flat()]), origins, twins: pairSides(origins) });
}

const COMPASS = [
  [9, 0],
  [0, 9],
  [-9, 0],
  [0, -9],
];
const triples = (loop) => Array.from({ length: loop.length / 3 }, (_, i) => [...loop.subarray(3 * i, 3 * i + 3)]);

test("bumpy terrain with straight walls is one cell", () => {
  const { ground } = mended(latticeOf(40, 40, (i, j) => [10 * i, 10 * j, (i * i + 7 * j) % 23]));
  assert.equal([ground.cellCount, ground.edgeX.length, ground.faces.sections.length], [1, 4, 3200]);
  assert.equal(ground.bounds, { minX: 0, minY: 0, maxX: 400, maxY: 400 });
});

test("a wall vertex goes at half a turn, and stays at one and at one and a half", () => {
  const keepsCentre = (quarters) => {
    const ground = checkedGround(fan([...COMPASS, ...COMPASS].slice(0, quarters + 1), false));
    return ground.edgeX.some((x, edge) => x === 0 && ground.edgeY[edge] === 0);
  };
  assert.equal([1, 2, 3, 4, 5, 6].map(keepsCentre), [true, false, true, true, true, true]);
});

test("faces that go twice round an interior vertex are refused, with its place", () => {
  assert.is(checkedGround(fan(COMPASS, true)).cellCount, 1);
  assert.throws(
    () => createGround(fan([...COMPASS, ...COMPASS], true)),
    (error) => error.code === "bad-ground" && error.message.includes("(0, 0, 0)") && error.attributes.turns === 2,
  );
});

test("a vertex with thousands of spiky neighbours is removed", () => {
  const rim = Array.from({ length: 4000 }, (_, i) =>
    [Math.cos, Math.sin].map((wave) => Math.round((100_000 + ((i * 7919) % 1000) * 1400) * wave((i * Math.PI) / 2000))),
  );
  const { edgeX, edgeY } = checkedGround(fan(rim, true));
  assert.not(edgeX.some((x, edge) => x === 0 && edgeY[edge] === 0));
});

test("a ring of many cocircular points makes cells of a few edges each", () => {
  const ring = Array.from({ length: 2000 }, (_, i) =>
    [Math.cos, Math.sin].map((wave) => Math.round(1_500_000 * wave((i * Math.PI) / 1000))),
  );
  assert.ok(checkedGround(boundaryFaces([ring.flat()])).cellCount < 1000);
});

test("borders keep the ground on their left", () => {
  for (const { name, ground } of seededGrounds(3)) {
    const turns = findBorders(ground)
      .map(triples)
      .flatMap((loop) => loop.map((point, i) => cross([0, 0], loop.at(i - 1), point)));
    assert.is(
      turns.reduce((sum, turn) => sum + BigInt(turn), 0n),
      doubleArea(ground.faces),
      name,
    );
  }
});

test("borders show steps and changes of slope, and nothing in between", () => {
  const { ground } = mended(
    soupOf(quad(0, 0, 5, 9), quad(5, 0, 10, 9), quad(10, 0, 20, 9, 0, 4), quad(20, 0, 30, 9, 22)),
  );
  const [loop, ...others] = findBorders(ground).map(triples);
  const profile = [
    [0, 0],
    [10, 0],
    [20, 4],
    [20, 22],
    [30, 22],
  ];
  const expected = [...profile.map(([x, z]) => [x, 0, z]), ...profile.toReversed().map(([x, z]) => [x, 9, z])];
  const start = loop.findIndex(([x, y]) => x === 0 && y === 0);
  assert.equal([[...loop.slice(start), ...loop.slice(0, start)], others], [expected, []]);
});

test.run();
