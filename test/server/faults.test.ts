// Bad clients and bad game code. In each test a bystander must still be able to walk.
import { once } from "node:events";
import { definePlugins, Room } from "@colyseus/core";
import { schema, t } from "@colyseus/schema";
import { Client } from "@colyseus/sdk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { WebSocket } from "ws";
import { joinNav } from "../../client/index.ts";
import { Random } from "../../nav/math/random.ts";
import { NavPlugin, NavRoom } from "../../server/index.ts";
import { Ticker } from "../../server/ticker.ts";
import { box } from "../support/box.ts";
import {
  cleanUp,
  cut,
  heard,
  join,
  logged,
  metric,
  next,
  onCleanUp,
  QUICK,
  refused,
  serve,
  serveGame,
  ticks,
  until,
  walk,
} from "./harness.ts";

test.after.each(cleanUp);

const stillWalks = (nav) => walk(nav, { x: nav.agent(nav.ownAgents[0]).x === 700 ? 900 : 700, y: 700 });
const reasonOf = (promise) =>
  promise.then(
    () => "accepted",
    (error) => error.reason?.code ?? error.name,
  );

/** A client with no SDK, whose socket can be paused. */
async function rawClient(url, acknowledge = true) {
  const seat = await (
    await fetch(`${url.replace("ws", "http")}/matchmake/joinOrCreate/nav`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: "{}",
    })
  ).json();
  const socket = new WebSocket(
    `${url.replace("http", "ws")}/${seat.processId}/${seat.roomId}?sessionId=${seat.sessionId}`,
  );
  socket.on("error", () => {});
  onCleanUp(() => socket.terminate());
  await once(socket, "message");
  if (acknowledge) socket.send(Uint8Array.of(10));
  return { socket, sessionId: seat.sessionId };
}

test("malformed requests are refused with a reason", async () => {
  const { url } = await serve();
  const [nav, bystander] = [await join(url), await join(url)];
  for (const message of [undefined, null, 7, "move", [], { type: "despawn", id: bystander.ownAgents[0] }]) {
    assert.is(await reasonOf(nav.room.request("nav:order", message)), "bad-message");
    nav.room.send("nav:order", message);
  }
  assert.is(await reasonOf(nav.room.request("nav:hello", { version: 99 })), "bad-message");
  assert.is(await reasonOf(nav.room.request("nav:map")), "not-allowed");
  assert.is(await reasonOf(nav.room.request("nav:sync")), "not-allowed");
  assert.is(await reasonOf(nav.room.request("constructor")), "no_handler");
  await Promise.all([stillWalks(nav), stillWalks(bystander)]);
  assert.ok((await metric(url, 'navstep_refusals_total{code="bad-message"}')) >= 13);
  assert.equal(logged, []);
});

test("frames of random bytes harm nobody", async () => {
  const { url } = await serve({ limits: { messagesPerSecond: 100_000 } });
  const bystander = await join(url);
  const random = new Random(3);
  const name = [0xa9, ...Buffer.from("nav:order")];
  const starts = [[], [10], [13], [17], [19], [20], [21], [21, 1], [21, 0xcb], [13, ...name], [21, 1, ...name]];
  for (const start of starts) {
    const { socket } = await rawClient(url);
    for (let i = 0; i < 40; i++) {
      socket.send(Uint8Array.from([...start, ...Array.from({ length: random.below(12) }, () => random.below(256))]));
    }
    socket.send("text");
    socket.close();
    await once(socket, "close");
  }
  await stillWalks(bystander);
});

test("a message of an unknown type drops its sender, however long the type's name", async () => {
  const { url } = await serve();
  const bystander = await join(url);
  for (const type of ["dance", "é".repeat(200)]) {
    const nav = await join(url);
    nav.room.send(type);
    assert.is((await next(nav, "left")).code, 4002);
  }
  await stillWalks(bystander);
  assert.equal(logged, []);
});

test("a client that never finishes joining is dropped, since its messages would pile up", async () => {
  const { url, rooms } = await serve();
  const bystander = await join(url);
  rooms[0].room.seatReservationTimeout = 1;
  const { socket } = await rawClient(url, false);
  await once(socket, "close");
  await until(() => rooms[0].stats.agents === 1);
  await stillWalks(bystander);
});

test("a game's handler that throws drops that client alone, even with no onUncaughtException", async () => {
  class Careless extends Room {
    plugins = definePlugins([new NavPlugin(QUICK)]);
    messages = { oops: (_client, message) => message.field };
  }
  const url = await serveGame((server) => server.define("nav", Careless));
  const [nav, bystander] = [await join(url), await join(url)];
  nav.room.send("oops");
  assert.is((await next(nav, "left")).code, 4002);
  assert.match(logged.join(), /message failed.*TypeError/s);
  await stillWalks(bystander);
});

test("an oversized message drops its sender", async () => {
  const { url } = await serve();
  const [nav, bystander] = [await join(url), await join(url)];
  nav.room.send("nav:order", "x".repeat(5000));
  assert.is((await next(nav, "left")).code, 1009);
  await stillWalks(bystander);
});

test("too many orders are refused, and a flood drops its sender", async () => {
  const { url } = await serve({ limits: { ordersPerSecond: 5, messagesPerSecond: 100 } });
  const [nav, bystander] = [await join(url), await join(url)];
  const [id] = nav.ownAgents;
  const results = await Promise.all(
    Array.from({ length: 40 }, () =>
      nav.stop(id).then(
        () => "taken",
        (error) => error.code,
      ),
    ),
  );
  assert.equal(results.slice(0, 10), Array(10).fill("taken"));
  assert.ok(results.filter((result) => result === "rate-limited").length >= 20);
  for (let i = 0; i < 1000; i++) nav.room.send("nav:order", { type: "stop", id });
  assert.is((await next(nav, "left")).code, 4002);
  await stillWalks(bystander);
});

test("a group with one agent that is not the client's moves none", async () => {
  const { url, rooms } = await serve();
  const [nav, bystander] = [await join(url), await join(url)];
  await refused(nav.moveGroup([...nav.ownAgents, ...bystander.ownAgents], { x: 50, y: 50 }), "not-your-agent");
  await refused(nav.stop(123), "not-your-agent");
  await ticks(rooms[0], 3);
  for (const id of nav.agentIds()) assert.is(rooms[0].simulation.agent(id).status, "idle");
});

test("a client that stops reading is dropped before its queue passes the limit, also after a reconnection", async () => {
  const limit = 200_000;
  const { url, rooms } = await serve({ limits: { maxBufferedBytes: limit } });
  const bystander = await join(url);
  const { room } = rooms[0];
  const back = await join(url);
  cut(rooms[0], back);
  await next(back, "reconnected");
  back.room.reconnection.enabled = false;
  back.room.onMessage("filler", () => {});
  const stalled = await rawClient(url);
  stalled.socket.pause();
  const dropsBefore = await metric(url, "navstep_slow_clients_total");
  for (const sessionId of [stalled.sessionId, back.room.sessionId]) {
    const client = await until(() => room.clients.find((each) => each.sessionId === sessionId && each.state === 1));
    let most = 0;
    // Sent with no pause, so that the client in this process cannot read either.
    for (let sent = 0; sent < 2000; sent++) {
      client.sendBytes("filler", new Uint8Array(20_000));
      most = Math.max(most, client.ref.bufferedAmount);
    }
    assert.ok(most > limit && most < limit + 50_000, `${most} bytes were queued`);
    await until(() => !room.clients.includes(client));
  }
  assert.is(await metric(url, "navstep_slow_clients_total"), dropsBefore + 2);
  await stillWalks(bystander);
});

test("patches that queue up for a client with no view are not overwritten by later ones", async () => {
  let game = null;
  class Game extends Room {
    state = new (schema({ list: t.array("uint32") }, "Plain"))();
    plugins = definePlugins([new NavPlugin({ ...QUICK, mode: "lockstep" })]);
    onCreate() {
      game = this;
    }
  }
  const url = await serveGame((server) => server.define("nav", Game));
  const nav = await join(url);
  const socket = game.clients[0].ref._socket;
  socket.cork();
  for (let i = 0; i < 20; i++) {
    game.state.list.push(i);
    game.broadcastPatch();
  }
  socket.uncork();
  await stillWalks(nav);
  assert.equal([...nav.room.state.list], [...game.state.list]);
});

test("a hook that throws refuses that one request, and is logged once", async () => {
  const failing = new Set();
  const hook = (name, result) => () => {
    if (failing.has(name)) throw new Error("the database password is wrong");
    return result;
  };
  const { url, rooms } = await serve({
    ...{ mayJoin: hook("mayJoin", true), onJoin: hook("onJoin"), mayCommand: hook("mayCommand", true) },
    ...{ mayEditObstacles: async () => true, onTick: hook("onTick"), onEvent: async () => hook("onEvent")() },
  });
  const bystander = await join(url);
  for (const name of ["mayJoin", "onJoin"]) {
    failing.add(name);
    await refused(joinNav(url), "join-failed", new RegExp(`the server's ${name} hook failed$`));
    failing.clear();
  }
  failing.add("mayCommand");
  await refused(bystander.stop(bystander.ownAgents[0]), "hook-failed", /^the server's mayCommand hook failed$/);
  await refused(bystander.placeObstacle(box(0, 0, 9, 9)), "hook-failed");
  failing.clear();
  failing.add("onTick").add("onEvent");
  await stillWalks(bystander);
  await ticks(rooms[0], 5);
  assert.is(rooms[0].stats.agents, 1, "a refused client leaves no agent behind");
  for (const name of ["mayJoin", "onJoin", "mayCommand", "onTick", "onEvent"]) {
    assert.is(logged.filter((line) => line.includes(`${name} failed`) && line.includes("password")).length, 1, name);
  }
  assert.ok((await metric(url, 'navstep_faults_total{source="onTick"}')) >= 5);
});

test("a fault in one room's step closes that room alone", async () => {
  const { url, rooms } = await serve({ limits: { maxClients: 1 } });
  const [doomed, bystander] = [await join(url), await join(url)];
  rooms[0].simulation.step = () => assert.unreachable("broken");
  assert.is((await next(doomed, "left")).code, 4002);
  assert.match(logged.join(), /tick failed in room/);
  await stillWalks(bystander);
});

test("a handler or a timer that throws in a subclass of NavRoom does not end the process", async () => {
  class Careless extends NavRoom {
    messages = { oops: () => assert.unreachable("handler") };
    onJoin() {
      this.clock.setTimeout(() => assert.unreachable("timer"), 1);
    }
  }
  const url = await serveGame((server) => server.define("nav", Careless, QUICK));
  const nav = await join(url);
  nav.room.send("oops");
  await until(() => /handler/.test(logged.join()) && /timer/.test(logged.join()));
  await refused(nav.stop(5), "not-your-agent");
  await stillWalks(nav);
});

test("rooms, clients, agents and obstacles stop at their limits", async () => {
  const limits = { maxRooms: 2, maxClients: 2, maxAgents: 3, maxAgentsPerClient: 2, maxObstacles: 1 };
  const { url, rooms } = await serve({ limits, mayEditObstacles: () => true });
  const nav = await join(url);
  const owner = rooms[0].ownerOf(nav.ownAgents[0]);
  rooms[0].spawn({ owner });
  assert.throws(() => rooms[0].spawn({ owner }), /maxAgentsPerClient/);
  const extra = rooms[0].spawn();
  await refused(joinNav(url), "join-failed", /limits\.maxAgents allows/);
  rooms[0].command({ type: "despawn", id: extra });
  await nav.placeObstacle(box(0, 0, 9, 9));
  await refused(nav.placeObstacle(box(0, 0, 9, 9)), "too-many-obstacles");
  const others = [await join(url), await join(url), await join(url)];
  assert.is(others.filter(({ room }) => room.roomId === nav.room.roomId).length, 1);
  await refused(joinNav(url), "join-failed", /limits\.maxRooms/);
  assert.match((await new Client(url).create("nav").catch((error) => error)).message, /limits\.maxRooms/);
  await stillWalks(nav);
});

test("a stall is reported as an overrun and as skipped ticks, and no tick is lost from the count", async () => {
  const stall = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  const seen = [];
  const onTick = (nav) => seen.push(nav.stats.tick) === 5 && stall(200);
  const { url, rooms } = await serve({ onTick });
  const nav = await join(url);
  const left = heard(nav, "left");
  await until(() => seen.length > 10);
  assert.ok(rooms[0].stats.overruns >= 1 && rooms[0].stats.skippedTicks >= 14);
  assert.equal(
    seen,
    seen.map((_, i) => i + 1),
  );
  assert.ok((await metric(url, "navstep_ticks_skipped_total")) >= 14);
  assert.equal(left, []);
});

test("the ticker accounts for every period, and never runs ahead", async () => {
  let periods = 0;
  let ahead = false;
  const startedAt = performance.now();
  const elapsed = () => (performance.now() - startedAt) / 5;
  let behind = 0;
  const ticker = new Ticker(200, {
    onTick() {
      ahead ||= ++periods > elapsed() + 1;
      behind = elapsed() - periods;
    },
    onSkipped: (count) => (periods += count),
  });
  await until(() => periods > 40 && behind < 2);
  ticker.stop();
  assert.not(ahead);
});

test.run();
