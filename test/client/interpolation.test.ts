import { test } from "uvu";
import * as assert from "uvu/assert";
import { Interpolator } from "../../client/interpolation.ts";
import { Random } from "../../nav/math/random.ts";

/** One agent, `fine` sub-units along x. */
function world(tick, fine) {
  const pose = {
    x: Math.round(fine / 256),
    y: 0,
    z: 0,
    precisionX: fine - 256 * Math.round(fine / 256),
    precisionY: 0,
  };
  return { tick, agentIds: () => [7], agent: () => pose };
}

test("an agent slower than a unit a tick is drawn between its precise positions", () => {
  const drawn = new Interpolator(20);
  for (let tick = 0; tick <= 4; tick++) drawn.record(world(tick, tick * 64), 1000 + tick * 50);
  assert.equal(drawn.positionOf(7, 1225), { x: 0.625, y: 0, z: 0 });
  assert.is(drawn.positionOf(7, 9000).x, 1, "it is never drawn past its last known position");
  assert.is(drawn.positionOf(8, 1225), undefined);
});

test("updates that come up to 40 ms late still give an even pace", () => {
  const drawn = new Interpolator(20);
  const random = new Random(1);
  const arrivals = Array.from({ length: 200 }, (_, tick) => tick * 50 + random.below(40));
  let tick = 0;
  let last = 0;
  for (let now = 40; now < 9000; now += 10) {
    for (; arrivals[tick] <= now; tick++) drawn.record(world(tick, tick * 5 * 256), arrivals[tick]);
    const { x } = drawn.positionOf(7, now);
    if (now > 500) assert.ok(Math.abs(x - last - 1) < 0.2, `a frame at ${now} moved ${x - last} units, not 1`);
    last = x;
  }
});

test("after a rest with no updates, the first step takes one tick and not the whole rest", () => {
  const drawn = new Interpolator(20);
  drawn.record(world(10, 0), 500);
  drawn.record(world(100, 2560), 5000);
  assert.equal(
    [5000, 5050, 5075, 5100].map((now) => drawn.positionOf(7, now).x),
    [0, 0, 5, 10],
  );
});

test("an agent that left sight is forgotten", () => {
  const drawn = new Interpolator(20);
  drawn.record(world(1, 0), 50);
  drawn.record({ tick: 2, agentIds: () => [], agent: () => undefined }, 100);
  assert.is(drawn.positionOf(7, 100), undefined);
});

test.run();
