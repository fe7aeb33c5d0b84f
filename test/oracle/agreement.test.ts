// navstep against the oracle. NAVSTEP_ORACLE_QUERIES asks for more queries, NAVSTEP_ORACLE_SEED for others.
// A disagreement is printed as a small scene: save it in fixtures/ to have it tried from then on.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Mesh } from "../../nav/index.ts";
import { compare, newTally } from "./compare.ts";
import { generateScene, QUERIES_A_SCENE } from "./scenes.ts";
import { shrink } from "./shrink.ts";

const QUERIES = Number(process.env.NAVSTEP_ORACLE_QUERIES ?? 1000);
const FIRST_SEED = Number(process.env.NAVSTEP_ORACLE_SEED ?? 0);
const KINDS = ["tiles", "slanted", "storeys", "tiles", "slanted", "storeys", "vast"] as const;
const SCENES_A_TEST = 50;
const FIXTURES = join(import.meta.dirname, "fixtures");

for (const name of readdirSync(FIXTURES)) {
  test(`the saved scene ${name}`, () => {
    const disagreement = compare(JSON.parse(readFileSync(join(FIXTURES, name), "utf8")));
    if (disagreement) throw disagreement;
  });
}

test("a planner that overlooks its context is caught, and the scene is shrunk", () => {
  const { findShortestPath } = Mesh.prototype;
  Mesh.prototype.findShortestPath = function (shape, start, goal) {
    return findShortestPath.call(this, shape, start, goal);
  };
  try {
    const { rounds } = shrink([0, 1, 2].map((seed) => generateScene("tiles", seed)).find((scene) => compare(scene)));
    assert.equal([rounds.length, rounds[0].queries.length], [1, 1]);
  } finally {
    Mesh.prototype.findShortestPath = findShortestPath;
  }
});

const tally = newTally();
const endSeed = FIRST_SEED + Math.ceil(QUERIES / QUERIES_A_SCENE);
for (let first = FIRST_SEED; first < endSeed; first += SCENES_A_TEST) {
  const end = Math.min(endSeed, first + SCENES_A_TEST);
  test(`the scenes of seeds ${first} to ${end - 1}`, () => {
    for (let seed = first; seed < end; seed++) {
      const scene = generateScene(KINDS[seed % KINDS.length], seed);
      if (!compare(scene, tally)) continue;
      const small = shrink(scene);
      assert.unreachable(`seed ${seed}, ${compare(small).message}\n${JSON.stringify(small)}`);
    }
  });
}

test("the queries were a fair mix", () => {
  console.log(tally);
  const { queries, found, bent, linked, detoured } = tally;
  assert.ok(queries >= QUERIES);
  assert.ok(found > queries / 4 && queries - found > queries / 10, "both with and without a path");
  assert.ok(
    bent > queries / 8 && linked > queries / 100 && detoured > queries / 100,
    "round walls and obstacles, and by links",
  );
});

test.run();
