import * as assert from "uvu/assert";
import { findWorldPath, Simulation, SUBUNITS } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";

/** Checks seeded queries on a federation that lies `offset` from its mesh, and returns how many had a way. */
export function assertSameWays(mesh, federation, shape, { count = 60, offset = 0, heights = [undefined] } = {}) {
  const random = new Random(7);
  const { minX, minY, maxX, maxY } = mesh.core.ground.bounds;
  const spot = () => ({
    x: random.between(minX, maxX),
    y: random.between(minY, maxY),
    z: heights[random.below(heights.length)],
  });
  let found = 0;
  for (let query = 0; query < count; query++) {
    const [from, to] = [spot(), spot()];
    const whole = findWorldPath(mesh, shape, from, to);
    const [start, goal] = [from, to].map(({ x, y, z }) => ({ x: x + offset, y: y + offset, z }));
    const { status, length } = findWorldPath(federation, shape, start, goal);
    const query = JSON.stringify([from, to]);
    assert.is(status, whole.status, query);
    assert.ok(
      length >= whole.length - 1 && length <= whole.length * 1.05 + 2,
      `${query}: ${length}, not ${whole.length}`,
    );
    if (status === "complete") found++;
  }
  return found;
}

/** One simulation whose agent 0 is followed tick by tick. */
export class Trip {
  readonly sim;
  readonly events = [];
  /** Where agent 0 was drawn after each tick. */
  readonly trail = [];

  constructor(map, shape, from, unitsPerTick = 50, avoid = false) {
    this.sim = new Simulation(map, { shapes: { shape } });
    this.step({ type: "spawn", id: 0, shape: "shape", speed: Math.round(unitsPerTick * SUBUNITS), avoid, ...from });
  }

  step(...commands) {
    const events = this.sim.step(commands);
    assert.equal(
      events.filter(({ type }) => type === "rejected"),
      [],
    );
    this.events.push(...events);
    const { x, y, z, precisionX, precisionY } = this.sim.agent(0);
    this.trail.push({ x: x + precisionX / SUBUNITS, y: y + precisionY / SUBUNITS, z });
    return events;
  }

  /** Steps until agent 0's order ends, and returns how. */
  finish(...commands) {
    for (let tick = 0; tick < 20_000; tick++) {
      const events = this.step(...(tick === 0 ? commands : []));
      const end = events.find(({ id, type }) => id === 0 && type !== "linkReached");
      if (end) return end.type;
    }
    assert.unreachable("the order never ended");
  }

  go(to) {
    return this.finish({ type: "move", id: 0, ...to });
  }

  get strides() {
    return this.trail.slice(1).map(({ x, y }, i) => Math.hypot(x - this.trail[i].x, y - this.trail[i].y));
  }

  get walked() {
    return this.strides.reduce((sum, stride) => sum + stride, 0);
  }
}
