import { Room } from "@colyseus/core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { joinNav } from "../../client/index.ts";
import {
  cleanUp,
  cut,
  heard,
  join,
  joinAt,
  next,
  PLACED,
  placeOf,
  refused,
  serve,
  serveGame,
  ticks,
  until,
  walk,
} from "../server/harness.ts";
import { box } from "../support/box.ts";

test.after.each(cleanUp);

test("one client walks round the wall, and both see what the simulation has", async () => {
  const { url, rooms } = await serve(PLACED);
  const walker = await joinAt(url, 1000, 5000);
  const watcher = await joinAt(url, 9000, 9000);
  const [id] = walker.ownAgents;
  const overheard = heard(watcher, "arrived");
  const truth = new Map();
  const seen = [];
  watcher.on("update", ({ tick }) => seen.push([tick, watcher.agent(id)]));
  rooms[0].room.onBeforePatch = () => truth.set(rooms[0].stats.tick, rooms[0].simulation.agent(id));

  await walk(walker, { x: 9000, y: 5000 });
  await until(() => watcher.agent(id).status === "idle");
  assert.equal(walker.agent(id), { x: 9000, y: 5000, z: 0, precisionX: 0, precisionY: 0, status: "idle" });
  assert.equal(watcher.agent(id), walker.agent(id));
  assert.ok(seen.length > 30 && seen.some(([, agent]) => agent.precisionX !== 0));
  for (const [tick, agent] of seen) assert.equal(agent, truth.get(tick));
  assert.equal(overheard, [], "an arrival is told to the owner alone");
  assert.is(walker.agentShape(id), "agent");
  assert.is(walker.shapes.get("agent").length, 16);
});

test("an arrival that takes no time is still heard after awaiting the order", async () => {
  const { url, rooms } = await serve();
  const nav = await join(url);
  // Corked, so that the answer and the event come in one read.
  const socket = rooms[0].room.clients[0].ref._socket;
  socket.cork();
  await Promise.all([walk(nav, nav.agent(nav.ownAgents[0])), ticks(rooms[0], 10).then(() => socket.uncork())]);
});

test("a move rejects with the server's reason", async () => {
  const { url } = await serve();
  const [nav, other] = [await join(url), await join(url)];
  const [id] = nav.ownAgents;
  await refused(nav.move(other.ownAgents[0], { x: 1, y: 1 }), "not-your-agent");
  await refused(nav.move(id, { x: 1.5, y: 1 }), "bad-message", /order\.x/);
  await refused(nav.move(id), "wrong-type");
  await refused(nav.moveGroup(Array(513).fill(id), { x: 1, y: 1 }), "out-of-range", /512/);
  await refused(nav.placeObstacle(box(0, 0, 9, 9)), "not-allowed");
  assert.is(nav.editable, false);
  assert.throws(() => nav.on("arived", () => {}), /there is no event "arived"/);
  await walk(nav, { x: 500, y: 500 });
  await nav.leave();
  await nav.leave();
  await refused(nav.move(id, { x: 1, y: 1 }), "disconnected");
  await until(() => other.agent(id) === undefined);
});

test("a group arrives, each member once", async () => {
  const { url } = await serve({ agentsPerClient: 6 });
  const nav = await join(url);
  const arrivals = heard(nav, "arrived");
  await nav.moveGroup(nav.ownAgents, { x: 2000, y: 5000 });
  await until(() => arrivals.length === 6);
  assert.equal(arrivals.map(({ id }) => id).sort(), [...nav.ownAgents].sort());
  for (const { x, y } of nav.ownAgents.map((id) => nav.agent(id))) assert.ok(Math.hypot(x - 2000, y - 5000) < 500);
});

test("slide, hold, follow and stop reach the simulation", async () => {
  const { url } = await serve(PLACED);
  const [nav, other] = [await joinAt(url, 1000, 1000), await joinAt(url, 3000, 1000)];
  const [id] = nav.ownAgents;
  await nav.slide(id, 10 * 256, 0);
  assert.equal(placeOf(nav.agent(id)), { x: 1010, y: 1000 });
  await nav.hold(id);
  assert.is(nav.agent(id).status, "holding");
  await nav.follow(id, other.ownAgents[0], 200);
  await until(() => nav.agent(id).x > 2500);
  await nav.stop(id);
  assert.is(nav.agent(id).status, "idle");
});

test("the own path is sent, shrinks corner by corner, and is nobody else's business", async () => {
  const { url, rooms } = await serve(PLACED);
  const nav = await joinAt(url, 1000, 3000, { paths: true });
  const other = await joinAt(url, 1000, 9000, { paths: true });
  const [id] = nav.ownAgents;
  const lengths = new Set();
  nav.on("update", () => {
    lengths.add(nav.path(id).length);
    assert.equal(other.path(id), []);
    if (nav.path(id).length > 0) assert.equal(nav.path(id).slice(-2), [9000, 3000]);
  });
  await walk(nav, { x: 9000, y: 3000 });
  await ticks(rooms[0], 2);
  assert.ok(lengths.has(2) && Math.max(...lengths) >= 6, [...lengths].join());
  assert.equal(nav.path(id), []);
  await until(() => nav.interpolate(id).x === 9000);
});

test("clients edit obstacles where a hook allows it, and the simulation's refusal comes back", async () => {
  const { url } = await serve({ ...PLACED, mayEditObstacles: (_nav, _client, order) => order.id !== 5 });
  const [nav, other] = [await joinAt(url, 1000, 1000), await joinAt(url, 9000, 9000)];
  const id = await nav.placeObstacle(Int32Array.from(box(2000, 500, 2100, 1500)));
  await until(() => other.obstacles().length === 1);
  assert.is(other.obstacles()[0].id, id);
  assert.equal([...other.obstacles()[0].points].sort(), box(2000, 500, 2100, 1500).sort());
  const crossed = await nav.placeObstacle([0, 0, 90, 90, 90, 0, 0, 70]).catch((error) => error);
  assert.is(crossed.name, "NavError");
  await refused(nav.removeObstacle(5), "not-allowed");
  await nav.removeObstacle(id);
  assert.equal(nav.obstacles(), []);
});

test("a reconnection in the first second keeps the agent, and brings what happened meanwhile", async () => {
  const { url, rooms } = await serve(PLACED);
  const nav = await joinAt(url, 1000, 1000);
  const [room] = rooms;
  const [id] = nav.ownAgents;
  const doomed = room.spawn({ x: 500, y: 500 });
  await until(() => nav.agent(doomed));
  const events = heard(nav, "dropped", "reconnected", "arrived", "left");
  cut(room, nav);
  room.command({ type: "move", id, x: 1200, y: 1000 });
  room.command({ type: "despawn", id: doomed });
  const born = room.spawn({ x: 700, y: 700 });

  await until(() => events.length === 3);
  assert.equal(events.map(({ type }) => type).sort(), ["arrived", "dropped", "reconnected"]);
  assert.equal(nav.ownAgents, [id]);
  assert.equal(nav.agentIds(), [id, born]);
  assert.equal(nav.agent(id), room.simulation.agent(id));
  await walk(nav, { x: 3000, y: 3000 });
  assert.is(events.length, 4);
});

test("an agent waits for its client only so long", async () => {
  const { url, rooms } = await serve({ reconnectSeconds: 1 });
  const [nav, other] = [await join(url), await join(url)];
  const [id] = nav.ownAgents;
  nav.room.reconnection.enabled = false;
  cut(rooms[0], nav);
  assert.is((await next(nav, "left")).code, 1006);
  await ticks(rooms[0], 3);
  assert.ok(other.agent(id));
  await until(() => other.agent(id) === undefined);
});

test("a ticket brings a new client the same agents", async () => {
  const { url } = await serve();
  const first = await join(url);
  const second = await join(url, { ticket: first.ticket });
  assert.equal(second.ownAgents, first.ownAgents);
  await first.leave();
  await walk(second, { x: 500, y: 500 });
  await refused(joinNav(url, { ticket: "guess" }), "join-failed", /bad-ticket/);
});

test("joining says what went wrong", async () => {
  const url = await serveGame((server) => server.define("chat", class extends Room {}));
  await refused(joinNav(url, { roomName: "chta" }), "join-failed", /"chta" not defined/);
  await refused(joinNav(url, { roomName: "chat" }), "not-a-nav-room");
  await refused(joinNav(url, { room: "chat" }), "unknown-option");
  await refused(joinNav("127.0.0.1:2567"), "wrong-type", /like ws:/);
});

test.run();
