// Short ways to set up and run a simulation in a test.
import * as assert from "uvu/assert";
import { Shape, Simulation } from "../../nav/index.ts";
import { box, room } from "./crowd-run.ts";

export const SHAPES = { man: Shape.octagon(30), crate: Shape.square(30) };

/** Ten units a tick. */
export const SPEED = 2560;

export const spawn = (id, x, y, more = {}) => ({ type: "spawn", id, shape: "man", x, y, speed: SPEED, ...more });
export const move = (id, x, y, more = {}) => ({ type: "move", id, x, y, ...more });
export const place = (id, points, more = {}) => ({ type: "placeObstacle", id, points, ...more });

export const field = (...holes) => room(box(-2000, -2000, 2000, 2000), ...holes);

/** A wall along x = 0, with a near door from y = -100 to 100 and a far one above y = 1,800. */
export const twoDoors = () =>
  room(
    [-2000, -2000, -20, -2000, -20, -100, 20, -100, 20, -2000, 2000, -2000, 2000, 2000, -2000, 2000],
    box(-20, 100, 20, 1800),
  );
export const NEAR_DOOR = box(-20, -100, 20, 100);
export const FAR_DOOR = box(-20, 1800, 20, 2000);

export const simulate = (map = field(), options = {}) => new Simulation(map, { shapes: SHAPES, ...options });

/** Steps, with the commands in the first tick, and returns the events with the tick after which each came. */
export function run(sim, ticks, commands = [], eachTick = () => {}) {
  const events = [];
  for (let i = 0; i < ticks; i++) {
    events.push(...sim.step(i === 0 ? commands : []).map((event) => ({ ...event, tick: sim.tick })));
    eachTick();
  }
  return events;
}

export const outcomes = (events) => events.map(({ type, id }) => `${type} ${id}`);

export function assertAt(sim, id, x, y) {
  const { precisionX, precisionY, ...agent } = sim.agent(id);
  assert.equal([agent.x, agent.y, precisionX, precisionY], [x, y, 0, 0]);
}

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const withCode = (code) => (error) => error.code === code;
