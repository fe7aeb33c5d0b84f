import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { joinNav } from "../../client/index.ts";
import { buildMeshAroundObstructionBoundaries, checkReplay, Federation } from "../../nav/index.ts";
import { box } from "../support/box.ts";
import {
  cleanUp,
  cut,
  heard,
  join,
  logged,
  next,
  placeOf,
  refused,
  serve,
  temporaryFolder,
  ticks,
  until,
  walk,
  YARD,
} from "./harness.ts";

test.after.each(cleanUp);

/** A lockstep server that notes its hash at every tick. */
async function serveLockstep(options = {}) {
  const hashes = new Map();
  const onTick = ({ simulation }) => hashes.set(simulation.tick, simulation.hash());
  const agrees = (nav) => assert.is(nav.simulation.hash(), hashes.get(nav.tick), `at tick ${nav.tick}`);
  return { ...(await serve({ mode: "lockstep", onTick, ...options })), agrees };
}

for (const [kind, map] of [
  ["mesh", YARD],
  ["federation", Federation.fromMesh(YARD, { tileStep: 2500, overlap: 500 })],
]) {
  test(`clients fetch a ${kind} and keep the server's hash through orders, obstacles and a late join`, async () => {
    const { url, rooms, agrees } = await serveLockstep({ map, mayEditObstacles: () => true, onEvent: () => {} });
    const nav = await join(url);
    const diverged = heard(nav, "diverged");
    const points = Int32Array.from(box(4000, 100, 4100, 3000));
    rooms[0].placeObstacle(points);
    points.fill(0);
    rooms[0].command({ type: "move", id: 77, x: () => {}, y: 0 });
    await nav.placeObstacle(box(6000, 7000, 6100, 9000));
    await nav.move(nav.ownAgents[0], { x: 9000, y: 5000 });
    const late = await join(url);
    await walk(late, { x: 1000, y: 5000 });
    await until(() => nav.agent(nav.ownAgents[0]).status === "idle");
    for (const client of [nav, late]) {
      agrees(client);
      assert.is(client.obstacles().length, 2);
      assert.equal(placeOf(client.agent(nav.ownAgents[0])), { x: 9000, y: 5000 });
    }
    assert.equal(diverged, []);
  });
}

test("a client that diverges notices at the next hash, and resyncs", async () => {
  const { url, agrees } = await serveLockstep();
  const nav = await join(url, { map: YARD });
  const { simulation } = nav;
  const { step } = simulation;
  const stray = { type: "spawn", id: 5, shape: "agent", x: 100, y: 100, speed: 1 };
  simulation.step = (commands = []) => step.call(simulation, [...commands, stray]);
  const { tick } = await next(nav, "diverged");
  assert.is(tick % nav.tickRate, 0);
  await until(() => nav.simulation !== simulation);
  assert.is(nav.agent(5), undefined);
  await walk(nav, { x: 500, y: 500 });
  agrees(nav);
});

test("a client is back in step after a reconnection", async () => {
  const { url, rooms, agrees } = await serveLockstep();
  const nav = await join(url);
  const diverged = heard(nav, "diverged");
  cut(rooms[0], nav);
  const born = rooms[0].spawn();
  await next(nav, "reconnected");
  assert.ok(nav.agent(born));
  await walk(nav, { x: 500, y: 500 });
  agrees(nav);
  assert.equal(diverged, []);
});

test("a client with another map is told so, and the map is sent once", async () => {
  const { url } = await serveLockstep();
  const other = buildMeshAroundObstructionBoundaries([box(0, 0, 10_000, 10_000)]);
  const error = await joinNav(url, { map: other }).catch((reason) => reason);
  assert.is(error.name, "NavError");
  assert.match(error.message, /map/);
  const nav = await join(url);
  assert.is((await nav.room.request("nav:map").catch((reason) => reason)).reason.code, "rate-limited");
  await refused(nav.stop(5), "not-your-agent");
});

test("5,000 walking agents cost a client under 1 KB a second, and a late joiner reaches the server's hash", async () => {
  const onStart = (nav) => {
    for (let id = 0; id < 5000; id++) {
      nav.spawn({ id, x: 100 + (id % 40) * 100, y: 100 + Math.floor(id / 40), speed: 700, avoid: false });
      nav.command({ type: "move", id, x: 4000 - (id % 40) * 100, y: 9900 });
    }
  };
  const { url, rooms, agrees } = await serveLockstep({ onStart, tickRate: 20, limits: { maxBufferedBytes: 10_000 } });
  const first = await join(url);
  await until(() => rooms[0].stats.queue === 0);
  const late = await join(url);
  await first.leave();
  await ticks(rooms[0], 2);
  const socket = rooms[0].room.clients[0].ref._socket;
  const [bytesBefore, tickBefore] = [socket.bytesWritten, rooms[0].stats.tick];
  const diverged = heard(late, "diverged");
  await ticks(rooms[0], 20);
  const perSecond = ((socket.bytesWritten - bytesBefore) * 20) / (rooms[0].stats.tick - tickBefore);
  console.log(`${perSecond} bytes a second`);
  assert.ok(perSecond > 0 && perSecond < 1000, `${perSecond} bytes a second`);
  assert.is(late.agentIds().filter((id) => late.agent(id).status === "moving").length, 5000);
  agrees(late);
  assert.equal(diverged, []);
});

test("a room's replay log repeats its game", async () => {
  const record = `${temporaryFolder()}/logs`;
  const { url, rooms, close } = await serve({ record, mayEditObstacles: () => true });
  const nav = await join(url);
  await nav.placeObstacle(box(2000, 2000, 3000, 3000));
  await walk(nav, { x: 9000, y: 5000 });
  await close();
  const [name, ...others] = readdirSync(record);
  const result = checkReplay(readFileSync(`${record}/${name}`));
  assert.equal([result.status, result.truncated, others], ["matched", false, []]);
  assert.is(result.hashesChecked >= rooms[0].stats.tick, true);
  assert.is(result.simulation.hash(), rooms[0].simulation.hash());
});

test("a log that cannot be written does not stop the room", async () => {
  const record = `${temporaryFolder()}/a-file`;
  writeFileSync(record, "");
  const { url } = await serve({ record });
  await walk(await join(url), { x: 500, y: 500 });
  assert.match(logged.join(), /record failed/);
});

test.run();
