import { definePlugins, Room } from "@colyseus/core";
import { StateView, schema, t } from "@colyseus/schema";
import { Client } from "@colyseus/sdk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { attachNav, joinNav } from "../../client/index.ts";
import { buildMeshAroundObstructionBoundaries, Federation, Shape } from "../../nav/index.ts";
import { NavPlugin, NavRoom, NavState, serveNav } from "../../server/index.ts";
import { box } from "../support/box.ts";
import {
  cleanUp,
  heard,
  join,
  joinAt,
  logged,
  metric,
  PLACED,
  placeOf,
  QUICK,
  refused,
  serve,
  serveGame,
  ticks,
  until,
  walk,
  YARD,
} from "./harness.ts";

test.after.each(cleanUp);

test("NavRoom works in any Colyseus server, and a client's JSON configures nothing", async () => {
  const url = await serveGame((server) => server.define("nav", NavRoom, { map: YARD }));
  const data = {
    tickRate: 240,
    mode: "lockstep",
    agentsPerClient: 50,
    radius: 1,
    limits: { maxAgents: 1 },
    record: "x",
  };
  const nav = await join(url, { data });
  assert.is(nav.tickRate, 20);
  assert.is(nav.simulation, undefined);
  assert.is(nav.ownAgents.length, 1);
  assert.is((await join(url)).room.roomId, nav.room.roomId);
});

test("a room defined with no options runs on the town, which a client can walk but not edit or replace", async () => {
  const url = await serveGame((server) => server.define("nav", NavRoom));
  const nav = await join(url, { data: { map: "town.map" } });
  const [id] = nav.ownAgents;
  const { x, y, z } = nav.agent(id);
  const arrived = new Promise((resolve) => nav.on("arrived", resolve));
  await nav.move(id, { x, y, z });
  assert.is((await arrived).id, id);
  assert.is(nav.editable, false);
});

test("a room whose map is given as undefined is refused, and takes none from a client", async () => {
  const url = await serveGame((server) => server.define("nav", NavRoom, { map: undefined }));
  await refused(
    joinNav(url, { data: { map: "town.map" } }),
    "join-failed",
    /map must be a Mesh or a Federation.*undefined/,
  );
});

test("NavRoom and a subclass of it can both be used", async () => {
  let created = 0;
  class Mine extends NavRoom {
    onCreate() {
      created++;
      this.plugins.nav.spawn({ id: 0 });
    }
  }
  const url = await serveGame((server) => {
    server.define("nav", NavRoom, QUICK);
    server.define("mine", Mine, QUICK);
  });
  await join(url);
  const nav = await join(url, { roomName: "mine" });
  assert.equal(nav.agentIds(), [0, ...nav.ownAgents]);
  assert.is(nav.ownAgents.length, 1);
  assert.is(created, 1);
});

test("the first room of a class with onUncaughtException runs the plugin's hooks, as later ones do", async () => {
  const calls = [];
  class Game extends Room {
    plugins = definePlugins([new NavPlugin({ ...QUICK, limits: { maxRooms: 1 } })]);
    onUncaughtException() {}
    onCreate() {
      calls.push(this.plugins.nav.stats.tick);
    }
    onJoin(client) {
      calls.push(this.plugins.nav.agentsOf(client).length);
    }
    onLeave(client) {
      calls.push(this.plugins.nav.agentsOf(client).length);
    }
    onDispose() {
      calls.push("disposed");
    }
  }
  const url = await serveGame((server) => server.define("nav", Game));
  for (let room = 0; room < 2; room++) {
    await (await join(url)).leave();
    await until(() => calls.length === 4);
    assert.equal(calls.splice(0), [0, 1, 1, "disposed"]);
  }
});

test("the plugin runs beside a game's state, views, messages and timestep", async () => {
  const Card = schema({ text: t.string() }, "Card");
  const State = schema({ nav: t.ref(NavState), steps: t.uint32().default(0), cards: t.map(Card).view() }, "State");
  const events = [];
  const clockTicks = [];
  class Game extends Room {
    plugins = definePlugins([new NavPlugin({ ...QUICK, onEvent: (_nav, event) => events.push(event) })]);
    messages = {
      home: (client) =>
        this.plugins.nav.command({ type: "move", id: this.plugins.nav.agentsOf(client)[0], x: 99, y: 99 }),
    };
    onCreate() {
      this.state = new State();
      // Set after the plugin has turned the room's own patches off, which is the order that can starve a timestep.
      this.setFixedTimestep(() => this.state.steps++, 20);
      this.clock.setInterval(() => clockTicks.push(performance.now()), 0);
    }
    onJoin(client) {
      this.state.cards.set(client.sessionId, new Card({ text: "secret" }));
      client.view = new StateView();
      client.view.add(this.state.cards.get(client.sessionId));
    }
  }
  const url = await serveGame((server) => server.define("game", Game));
  const other = await join(url, { roomName: "game" });
  const room = await new Client(url).joinOrCreate("game");
  const nav = await attachNav(room);
  const arrivals = heard(nav, "arrived");
  room.send("home");
  await until(() => arrivals.length > 0 && room.state.steps >= 6);
  const meanGap = (clockTicks.at(-1) - clockTicks[0]) / (clockTicks.length - 1);
  assert.ok(meanGap > 30, "another timer ticks the clock, and so takes time away from the game's timestep");
  assert.equal(events, arrivals);
  assert.equal(placeOf(other.agent(nav.ownAgents[0])), { x: 99, y: 99 });
  assert.equal([...room.state.cards.keys()], [room.sessionId]);
  await nav.leave();
});

test("a game's state without the nav field is explained", async () => {
  class Game extends Room {
    state = new (schema({ score: t.uint8() }, "Bare"))();
    plugins = definePlugins([new NavPlugin(QUICK)]);
  }
  const url = await serveGame((server) => server.define("nav", Game));
  await refused(joinNav(url), "join-failed", /needs the field nav: t\.ref\(NavState\)/);
});

test("there is one patch a tick while an agent walks", async () => {
  const { url } = await serve(PLACED);
  const nav = await joinAt(url, 100, 100);
  const updates = heard(nav, "update");
  await walk(nav, { x: 100, y: 9000 });
  assert.ok(updates.length >= 29);
  for (const [i, { tick }] of updates.entries()) assert.is(tick, updates[0].tick + i);
});

test("hooks decide who joins, who owns what, and who commands it", async () => {
  const { url, rooms } = await serve({
    mayJoin: async (_nav, _client, { name }) => name !== undefined,
    identify: (_nav, _client, { name }) => name,
    mayCommand: (nav, client, id) => nav.ownerOf(id) === nav.ownerOf(client) || nav.ownerOf(client) === "admin",
    despawnOnLeave: false,
  });
  const as = (name) => join(url, { data: { name } });
  const [ann, admin] = [await as("ann"), await as("admin")];
  const [id] = ann.ownAgents;
  await refused(joinNav(url), "join-failed", /does not let you join/);
  await admin.stop(id);
  await refused(ann.stop(admin.ownAgents[0]), "not-your-agent");
  await ann.leave();
  const annAgain = await as("ann");
  assert.equal(annAgain.ownAgents, [id]);

  rooms[0].setOwner(id, "admin");
  await until(() => admin.ownAgents.length === 2 && annAgain.ownAgents.length === 0);
  await refused(annAgain.stop(id), "not-your-agent");
  rooms[0].command({ type: "despawn", id });
  await until(() => rooms[0].agentsOf("admin").length === 1 && admin.ownAgents.length === 1);
});

test("events reach a client whose agents change on every tick", async () => {
  const onTick = (nav) =>
    nav.room.clients.length > 0 && nav.stats.clients > 0 && nav.spawn({ owner: nav.room.clients[0], avoid: false });
  const { url } = await serve({ onTick });
  await walk(await join(url), { x: 500, y: 500 });
});

test("a rejected command of the game's is heard, and leaves no owner behind", async () => {
  const events = [];
  const { url, rooms } = await serve({ onEvent: (_nav, event) => events.push(event) });
  const nav = await join(url);
  const [room] = rooms;
  const owner = room.ownerOf(nav.ownAgents[0]);
  const id = room.spawn({ owner, x: -5000, y: 0 });
  await ticks(room, 3);
  assert.equal(
    events.map((event) => [event.type, event.id]),
    [["rejected", id]],
  );
  assert.equal(room.agentsOf(owner), nav.ownAgents);
  assert.throws(() => room.spawn({ id: nav.ownAgents[0], owner: "thief" }), /already/);
  assert.throws(() => room.spawn({ shape: "giant" }), /there is no shape "giant"/);
  assert.throws(() => room.setOwner(id, owner), /there is no agent/);
  assert.equal(logged, []);
});

test("clients spawn apart, clear of obstacles, on the largest part that their shape can walk", async () => {
  // The larger island is two halves joined by a gap that is too narrow, so the smaller one is the largest whole.
  const split = [
    0, 0, 3000, 0, 3000, 1490, 3100, 1490, 3100, 0, 6000, 0, 6000, 3000, 3100, 3000, 3100, 1510, 3000, 1510, 3000, 3000,
    0, 3000,
  ];
  const map = buildMeshAroundObstructionBoundaries([split, box(10_000, 0, 14_000, 3000), box(20_000, 0, 20_500, 500)]);
  for (const world of [map, Federation.fromMesh(map, { tileStep: 2500, overlap: 500 })]) {
    const onStart = (nav) => void nav.placeObstacle(box(10_000, 0, 12_000, 3000));
    const { url, rooms } = await serve({ map: world, agentsPerClient: 15, onStart });
    await join(url);
    await join(url);
    const { simulation } = rooms[0];
    const agents = simulation.agentIds().map((id) => simulation.agent(id));
    assert.is(agents.length, 30);
    for (const [i, { x, y }] of agents.entries()) {
      assert.ok(x >= 12_030 && x <= 13_970, `spawned at ${x}, ${y}`);
      for (const other of agents.slice(0, i)) assert.ok(Math.hypot(other.x - x, other.y - y) >= 60);
    }
    await cleanUp();
  }
});

test("the default radius and speed follow the map's scale", async () => {
  for (const scale of [10, 100, 1000]) {
    const loops = [box(0, 0, 40, 40), ...[5, 15, 25].map((at) => box(at, at, at + 1, at + 1))];
    const map = buildMeshAroundObstructionBoundaries(loops.map((loop) => loop.map((value) => value * scale)));
    const { url } = await serve({ ...PLACED, map, radius: undefined, speed: undefined });
    const nav = await joinAt(url, 2 * scale, 2 * scale);
    assert.is(Math.max(...nav.shapes.get("agent")), 0.3 * scale);
    const updates = heard(nav, "update");
    await walk(nav, { x: (23 * scale) / 10, y: 2 * scale });
    assert.ok(Math.abs(updates.length - 10) <= 2, `a radius took ${updates.length} ticks`);
    await cleanUp();
  }
});

test("a room on a federation replicates world coordinates, and counts its tiles", async () => {
  const map = Federation.fromMesh(YARD, { tileStep: 2500, overlap: 500 });
  const { url } = await serve({ ...PLACED, map });
  const nav = await joinAt(url, 1000, 5000);
  await walk(nav, { x: 9000, y: 5000 });
  assert.equal(placeOf(nav.agent(nav.ownAgents[0])), { x: 9000, y: 5000 });
  assert.is(await metric(url, "navstep_tiles"), map.tileCount);
  for (const name of ["tiles_loaded", "tile_loads", "tile_bytes"])
    assert.ok((await metric(url, `navstep_${name}`)) >= 4, name);
});

test("bad options are refused before anything listens", async () => {
  const cases = [
    [{ tickrate: 20 }, "unknown-option"],
    [{ limits: { maxAgent: 5 } }, "unknown-option"],
    [{ limits: { maxAgents: 0 } }, "out-of-range"],
    [{ tickRate: 0.5 }, "not-an-integer"],
    [{ mode: "peer" }, "wrong-type"],
    [{ onTick: true }, "wrong-type"],
    [{ map: null }, "wrong-type"],
    [{ shapes: { box: Shape.square(5) } }, "conflicting-options"],
    [{ shapes: {}, radius: undefined }, "wrong-type"],
    [{ simulation: { shapes: {} } }, "unknown-option"],
    [{ snapshots: { store: "saves" } }, "wrong-type"],
    [{ origins: ["game.example"] }, "wrong-type"],
    [{ token: "" }, "wrong-type"],
    [{ redis: "127.0.0.1" }, "bad-redis-url"],
    [{ redis: "redis://127.0.0.1:1", host: "0.0.0.0" }, "no-public-address"],
    [{ redis: "redis://127.0.0.1:1", publicAddress: "ws://game.example" }, "wrong-type"],
    [{ publicAddress: "game.example" }, "conflicting-options"],
    [{ radius: 6000 }, "no-room-for-shape"],
  ];
  for (const [options, code] of cases) await refused(serveNav({ ...QUICK, port: 0, ...options }), code);
});

test.run();
