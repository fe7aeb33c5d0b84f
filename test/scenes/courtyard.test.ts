import { test } from "uvu";
import * as assert from "uvu/assert";
import { Shape, Simulation } from "../../nav/index.ts";
import { box, room } from "../sim/crowd-run.ts";
import { move, outcomes, place, spawn } from "../sim/drive.ts";

const WORK = 100_000;
const YARD = { x: 15_000, y: 15_000 };
const BESIEGERS = Array.from({ length: 200 }, (_, id) => id);

/** 100 by 100 pillars, 300 apart. The yard is walled by the map or by four obstacles. */
function courtyard(...walls) {
  const pillars = Array.from({ length: 10_000 }, (_, i) => [150 + 300 * (i % 100), 150 + 300 * Math.floor(i / 100)])
    .filter(
      ([x, y]) =>
        Math.max(Math.abs(x - YARD.x), Math.abs(y - YARD.y)) > 900 ||
        Math.max(Math.abs(x - YARD.x), Math.abs(y - YARD.y)) < 500,
    )
    .map(([x, y]) => box(x - 50, y - 50, x + 50, y + 50));
  const mesh = room(box(0, 0, 30_000, 30_000), ...pillars, ...walls);
  mesh.pathIndex = "none";
  return mesh;
}

const around = (half) => box(YARD.x - half, YARD.y - half, YARD.x + half, YARD.y + half);
const FENCE = [
  box(14_200, 14_200, 15_800, 14_300),
  box(14_200, 15_700, 15_800, 15_800),
  box(14_200, 14_200, 14_300, 15_800),
  box(15_700, 14_200, 15_800, 15_800),
];

function besiege(mesh, obstacles, ticks, ordersAt, peak = 1.5) {
  const sim = new Simulation(mesh, { shapes: { man: Shape.square(30) }, workPerTick: WORK });
  sim.step([
    ...obstacles,
    ...BESIEGERS.map((id) => spawn(id, 300 + 300 * (id % 90), 300 + 600 * Math.floor(id / 90))),
    spawn(999, 3000, 27_000),
  ]);
  const told = new Set();
  const errands = [];
  let total = 0;
  for (let tick = 0; tick < ticks; tick++) {
    const errand =
      tick % 100 === 20 ? [move(999, tick % 200 === 20 ? 3300 : 3000, tick % 200 === 20 ? 27_300 : 27_000)] : [];
    for (const event of sim.step([...ordersAt(tick), ...errand])) {
      if (event.id === 999) errands.push([event.type, tick % 100]);
      else told.add(outcomes([event])[0]);
    }
    total += sim.lastWork;
    assert.ok(sim.lastWork <= peak * WORK, `${sim.lastWork} work at tick ${tick}`);
  }
  assert.ok(total <= (1.1 * ticks + peak) * WORK);
  // An errand is 50 ticks of walking.
  assert.is(errands.length, ticks / 100);
  assert.ok(
    errands.every(([type, tick]) => type === "arrived" && tick < 90),
    JSON.stringify(errands),
  );
  return [...told].sort();
}

const ALL_UNREACHABLE = BESIEGERS.map((id) => `unreachable ${id}`).sort();
const sameOrders = () => BESIEGERS.map((id) => move(id, YARD.x, YARD.y));

test("a yard sealed by the map", () => {
  assert.equal(besiege(courtyard(around(800), around(700)), [], 100, sameOrders), ALL_UNREACHABLE);
});

test("a yard sealed by obstacles, under repeated orders, shifting orders and a door that swings", () => {
  const mesh = courtyard();
  const fence = FENCE.map((points, id) => place(id, points));
  assert.equal(besiege(mesh, fence, 200, sameOrders), ALL_UNREACHABLE);
  const shifting = (tick) => BESIEGERS.map((id) => move(id, YARD.x + (tick % 7), YARD.y));
  assert.ok(besiege(mesh, fence, 100, shifting).every((outcome) => outcome.startsWith("unreachable")));
  const swinging = (tick) => [
    tick % 2 ? { type: "removeObstacle", id: 9 } : place(9, box(29_000, 29_000, 29_010, 29_010)),
    ...(tick === 0 ? sameOrders() : []),
  ];
  // A search that is cut short in every tick overdraws the budget in order to finish, and later ticks repay that.
  assert.ok(besiege(mesh, fence, 100, swinging, 16).length > 0);
});

test.run();
