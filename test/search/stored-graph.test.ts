import { test } from "uvu";
import * as assert from "uvu/assert";
import { NavError } from "../../nav/math/nav-error.ts";
import { findRoute } from "../../nav/search/path-search.ts";
import { INDEX_CHOICES, PreparedShape } from "../../nav/search/prepared-shape.ts";
import { BARE } from "../../nav/search/route.ts";
import { restorePreparation, storePreparation } from "../../nav/search/stored-graph.ts";
import { among, randomScene, square } from "./scenes.ts";

const { ground, obstacles, free, random } = randomScene(3);
const shape = square(5);
const queries = Array.from({ length: 20 }, (_, i) => [i % 2 ? BARE : among(obstacles), free(), free()]);
const answers = (prepared) => queries.map((query) => findRoute(prepared, ...query));

test("a restored preparation is used, and answers as a fresh one does", () => {
  for (const index of INDEX_CHOICES) {
    const stored = storePreparation(new PreparedShape(ground, shape, [], index));
    const restored = new PreparedShape(ground, shape, [], index);
    assert.ok(restorePreparation(restored, stored));
    assert.equal(answers(restored), answers(new PreparedShape(ground, shape, [], index)));
    assert.is(restored.graph?.targets, stored.targets);
  }
});

test("one for another shape, index or version is declined", () => {
  const stored = storePreparation(new PreparedShape(ground, shape));
  assert.not(restorePreparation(new PreparedShape(ground, square(6)), stored));
  assert.not(restorePreparation(new PreparedShape(ground, shape, [], "light"), stored));
  assert.not(restorePreparation(new PreparedShape(ground, shape), { ...stored, stamp: stored.stamp.with(0, 99) }));
});

test("a changed number is refused, or leaves queries that still end", () => {
  const stored = storePreparation(new PreparedShape(ground, shape));
  const names = Object.keys(stored);
  let refused = 0;
  for (let trial = 0; trial < 300; trial++) {
    const name = names[trial % names.length];
    const at = random.below(stored[name].length);
    const changed = stored[name].with(
      at,
      random.below(2) ? stored[name][at] + random.between(-3, 3) : random.between(-2, 999),
    );
    const prepared = new PreparedShape(ground, shape);
    try {
      restorePreparation(prepared, { ...stored, [name]: changed });
    } catch (error) {
      assert.instance(error, NavError);
      refused++;
      continue;
    }
    assert.is(answers(prepared).length, queries.length);
  }
  assert.ok(refused > 50);
});

test.run();
