import { test } from "uvu";
import * as assert from "uvu/assert";
import { grow, segmentEntersConvex } from "../../nav/collision/convex.ts";
import { ObstacleIndex } from "../../nav/collision/obstacle-index.ts";
import { box, randomScene } from "../search/scenes.ts";

test("a lookup misses nothing on the line, and lists the same just after a change as much later", () => {
  const { random, shape } = randomScene(1);
  const place = () => 10 * random.between(-60, 60);
  const index = new ObstacleIndex();
  const held = [];
  let hits = 0;
  for (let change = 0; change < 400; change++) {
    if (held.length > 0 && random.below(4) === 0) {
      index.remove(held.splice(random.below(held.length), 1)[0]);
    } else {
      const [x, y] = [place(), place()];
      held.push(box(x, y, x + 10 * random.between(1, 9), y + 10 * random.between(1, 9), change));
      index.add(held.at(-1));
    }
    const line = [place(), place(), place(), place()];
    const lookups = Array.from({ length: 20 }, () => {
      const found = [];
      index.collectNearLine(shape, ...line, found, 0);
      return found.map(({ owner }) => owner).sort();
    });
    assert.equal(lookups[0], lookups.at(-1));
    for (const { parts, owner } of held) {
      if (!segmentEntersConvex(grow(parts[0].points, shape), ...line)) continue;
      assert.ok(lookups[0].includes(owner));
      hits++;
    }
    assert.ok(lookups[0].length <= 10 + held.length / 2);
    assert.ok(lookups[0].every((id) => held.some(({ owner }) => owner === id)));
  }
  assert.ok(hits > 400);
});

test.run();
