// Runs a crowd and checks, at every tick and with geometry of its own, all that avoidance promises.
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries } from "../../nav/build/builders.ts";
import { Simulation } from "../../nav/sim/simulation.ts";

export function box(minX, minY, maxX, maxY) {
  return [minX, minY, maxX, minY, maxX, maxY, minX, maxY];
}

export function room(...loops) {
  return buildMeshAroundObstructionBoundaries(loops);
}

/** Two halls of `size` by `size`, left and right of x = 0, joined by a passage along y = 0. */
export function hallsOutline(size, passageWidth, passageLength) {
  const [a, b, c, low] = [passageLength >> 1, size + (passageLength >> 1), size >> 1, -(passageWidth >> 1)];
  const high = low + passageWidth;
  return [-b, -c, -a, -c, -a, low, a, low, a, -c, b, -c, b, c, a, c, a, high, -a, high, -a, c, -b, c];
}

function drawn(agent) {
  return [agent.x + agent.precisionX / 256, agent.y + agent.precisionY / 256];
}

function extent(points, nx, ny) {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    low = Math.min(low, points[i] * nx + points[i + 1] * ny);
    high = Math.max(high, points[i] * nx + points[i + 1] * ny);
  }
  return [low, high];
}

function normals(points) {
  return Array.from({ length: points.length / 2 }, (_, i) => {
    const next = (2 * i + 2) % points.length;
    const [dx, dy] = [points[next] - points[2 * i], points[next + 1] - points[2 * i + 1]];
    return [dy / Math.hypot(dx, dy), -dx / Math.hypot(dx, dy)];
  });
}

/** A function from the offset of `b` to the depth of the overlap, as a share of the smaller width. */
function overlapGauge(a, b) {
  const widthOf = (points) =>
    Math.min(
      ...normals(points)
        .map((n) => extent(points, ...n))
        .map(([low, high]) => high - low),
    );
  const width = Math.min(widthOf(a), widthOf(b));
  const axes = [...normals(a), ...normals(b)].map((n) => [...n, ...extent(a, ...n), ...extent(b, ...n)]);
  return (dx, dy) => {
    let depth = Infinity;
    for (const [nx, ny, lowA, highA, lowB, highB] of axes) {
      const along = dx * nx + dy * ny;
      depth = Math.min(depth, highA - lowB - along, highB + along - lowA);
    }
    return depth / width;
  };
}

export class CrowdRun {
  events = [];
  worstOverlap = 0;
  /** For each agent, x, y at every tick in which it moved. */
  trails = new Map();
  /** The agents that moved after they had reported. */
  restless = new Set();
  #agents = new Map();
  #gauges = new Map();
  #reported = new Set();

  /** `map` is what the simulation runs on, if that is not `mesh` itself. */
  constructor(mesh, shapes, options = {}, map = mesh) {
    this.mesh = mesh;
    this.shapes = shapes;
    this.sim = new Simulation(map, { shapes, ...options });
    this.reach = 2 * Math.max(...Object.values(shapes).flatMap((shape) => [...shape.points].map(Math.abs)));
  }

  step(commands = []) {
    const events = this.sim.step(commands);
    assert.equal(
      events.filter(({ type }) => type === "rejected"),
      [],
    );
    for (const { type, id, ids, shape, speed, avoid = true } of commands) {
      if (type === "spawn") this.#agents.set(id, { id, shape, speed, avoid, last: null });
      if (type === "setSpeed") this.#agents.get(id).speed = speed;
      if (type === "despawn") this.#agents.delete(id);
      if (type === "move" || type === "moveGroup") for (const each of ids ?? [id]) this.#reported.delete(each);
    }
    for (const agent of this.#agents.values()) this.#checkStep(agent);
    this.#checkOverlaps();
    for (const event of events) if (event.type !== "linkReached") this.#reported.add(event.id);
    this.events.push(...events.map((event) => ({ ...event, tick: this.sim.tick })));
    return events;
  }

  /** Steps until nobody has anything to do, or for `limit` ticks. */
  finish(limit) {
    const isBusy = (id) => !["idle", "holding"].includes(this.sim.agent(id).status);
    for (let i = 0; i < limit && this.sim.agentIds().some(isBusy); i++) this.step();
    return this;
  }

  idsOf(type) {
    return this.events
      .filter((event) => event.type === type)
      .map(({ id }) => id)
      .sort((a, b) => a - b);
  }

  #checkStep(agent) {
    const now = this.sim.agent(agent.id);
    const { id, last, speed } = agent;
    const [x, y] = drawn(now);
    agent.last = { ...now, drawnX: x, drawnY: y };
    if (last?.drawnX === x && last.drawnY === y) return;
    if (this.#reported.has(id)) this.restless.add(id);
    if (!this.trails.has(id)) this.trails.set(id, []);
    this.trails.get(id).push(x, y);
    const position = this.mesh.positionNear3DPoint(now.x, now.y, now.z, 0, 1);
    if (position === null || this.mesh.testPointCollision(this.shapes[agent.shape], position)) {
      assert.unreachable(`agent ${id} is in a wall at (${now.x}, ${now.y}), tick ${this.sim.tick}`);
    }
    // Each component of a position is rounded to a sub-unit.
    const moved = last === null || last.status === "crossing" ? 0 : 256 * Math.hypot(x - last.drawnX, y - last.drawnY);
    if (moved > speed + 1.5)
      assert.unreachable(`agent ${id} moved ${moved} at a speed of ${speed}, tick ${this.sim.tick}`);
  }

  #checkOverlaps() {
    const agents = [...this.#agents.values()].filter(({ avoid }) => avoid).sort((a, b) => a.last.x - b.last.x);
    for (const [i, a] of agents.entries()) {
      for (let k = i + 1; k < agents.length && agents[k].last.x - a.last.x < this.reach; k++) {
        const b = agents[k];
        if (Math.abs(b.last.y - a.last.y) >= this.reach || Math.abs(b.last.z - a.last.z) >= 200) continue;
        const key = `${a.shape} ${b.shape}`;
        if (!this.#gauges.has(key))
          this.#gauges.set(key, overlapGauge(this.shapes[a.shape].points, this.shapes[b.shape].points));
        const overlap = this.#gauges.get(key)(b.last.drawnX - a.last.drawnX, b.last.drawnY - a.last.drawnY);
        this.worstOverlap = Math.max(this.worstOverlap, overlap);
      }
    }
  }
}

/** Every one of `count` agents arrived exactly once, nothing else was reported, and none overlapped by more than an eighth. */
export function assertAllArrived(run, count, label = "") {
  assert.equal(
    run.events.filter(({ type }) => type !== "arrived" && type !== "linkReached"),
    [],
    label,
  );
  assert.is(new Set(run.idsOf("arrived")).size, count, `${label}: not all arrived`);
  assert.is(run.idsOf("arrived").length, count, `${label}: some arrived twice`);
  assert.ok(run.worstOverlap <= 0.126, `${label}: an overlap of ${run.worstOverlap}`);
}
