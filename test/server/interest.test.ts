import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { box } from "../support/box.ts";
import { cleanUp, cut, join, joinAt, PLACED, refused, serve, ticks, until, walk } from "./harness.ts";

test.after.each(cleanUp);

/** Records each time that something comes into sight or leaves it. */
function sightings(nav, isSeen) {
  const changes = [];
  nav.on("update", () => {
    if (isSeen() !== (changes.at(-1) ?? false)) changes.push(isSeen());
  });
  return changes;
}

test("a client gets what is near, and pacing across the edge does not make it flicker", async () => {
  const { url, rooms } = await serve({ ...PLACED, viewRadius: 1000 });
  const nav = await joinAt(url, 500, 1000);
  const [room] = rooms;
  const far = room.spawn({ x: 3000, y: 1000 });
  room.placeObstacle(box(3000, 1000, 3500, 1100));
  const agentChanges = sightings(nav, () => nav.agent(far) !== undefined);
  const obstacleChanges = sightings(nav, () => nav.obstacles().length > 0);
  await walk(nav, { x: 1990, y: 1000 });
  assert.equal([agentChanges, obstacleChanges], [[], []]);
  await refused(nav.follow(nav.ownAgents[0], far), "not-in-sight");
  for (const x of [2010, 1900, 2100, 1800, 2010]) await walk(nav, { x, y: 1000 });
  assert.equal([agentChanges, obstacleChanges], [[true], [true]]);
  await walk(nav, { x: 1700, y: 1000 });
  assert.equal(
    [agentChanges, obstacleChanges],
    [
      [true, false],
      [true, false],
    ],
  );
});

test("past the limit a client gets the nearest agents, and always its own", async () => {
  const onStart = (nav) => {
    for (let id = 0; id < 20; id++) nav.spawn({ id, x: 4000 - 100 * id, y: 100, avoid: false });
  };
  const { url } = await serve({ ...PLACED, onStart, limits: { maxVisibleAgents: 4 } });
  const nav = await joinAt(url, 100, 100);
  assert.equal(nav.agentIds(), [17, 18, 19, ...nav.ownAgents]);
  await walk(nav, { x: 4100, y: 100 });
  assert.equal(nav.agentIds(), [0, 1, 2, ...nav.ownAgents]);
  const army = await join(url, { data: { at: [1, 2, 3, 4, 5, 6].map((i) => [1000 * i, 9000]) } });
  assert.is(army.ownAgents.length, 6);
  assert.equal(army.agentIds(), army.ownAgents);
});

test("a spectator sees around its focus", async () => {
  const { url, rooms } = await serve({
    ...PLACED,
    viewRadius: 500,
    onStart: (nav) => void nav.spawn({ id: 0, x: 900, y: 900 }),
  });
  const nav = await join(url);
  assert.equal([nav.ownAgents, nav.agentIds()], [[], []]);
  const [client] = rooms[0].room.clients;
  rooms[0].setFocus(client, { x: 1000, y: 1000 });
  await until(() => nav.agent(0));
  rooms[0].setFocus(client, null);
  await until(() => !nav.agent(0));
});

test("through churn and reconnections, every patch leaves each client with the simulation's own values", async () => {
  const random = new Random(Number(process.env.SEED ?? 7));
  const spot = () => ({ x: random.between(100, 4000), y: random.between(100, 4000) });
  const truth = new Map();
  const outlines = new Set();
  let churning = true;
  const onTick = (nav) => {
    const { simulation } = nav;
    truth.set(simulation.tick, new Map(simulation.agentIds().map((id) => [id, simulation.agent(id)])));
    for (const obstacle of simulation.obstacles()) outlines.add(JSON.stringify(obstacle));
    for (let i = 0; churning && i < 8; i++) {
      const [id, { x, y }] = [random.below(40), spot()];
      const commands = [
        { type: "spawn", id, x, y, shape: "agent", speed: 20_000, avoid: false },
        { type: "move", id, x, y },
        { type: "despawn", id },
        {
          type: "placeObstacle",
          id: id % 8,
          points: box(x, y, x + 50, y + 50).slice(x % 2 ? 2 : 0),
          z: y % 2 ? 0 : undefined,
        },
        { type: "removeObstacle", id: id % 8 },
      ];
      const picks = [[0], [0, 1], [1], [2], [2, 0], [0, 2], [3], [4], [4, 3]];
      for (const pick of picks[random.below(picks.length)]) nav.command(commands[pick]);
    }
  };
  const { url, rooms } = await serve({ ...PLACED, viewRadius: 1200, onTick, onEvent: () => {} });
  const clients = await Promise.all([1, 2, 3, 4].map((i) => joinAt(url, 800 * i, 2000)));
  const [room] = rooms;
  const complaints = [];
  const { error, warn } = console;
  console.error = console.warn = (...parts) => complaints.push(parts.join(" "));
  let compared = 0;
  for (const nav of clients) {
    nav.on("update", ({ tick }) => {
      for (const seen of nav.obstacles().map((each) => JSON.stringify(each)))
        if (!outlines.has(seen)) complaints.push(seen);
      for (const id of nav.agentIds()) {
        compared++;
        if (JSON.stringify(nav.agent(id)) !== JSON.stringify(truth.get(tick).get(id)))
          complaints.push(`${id} at ${tick}`);
      }
    });
  }
  for (let round = 0; round < 8; round++) {
    if (round % 2 === 0) cut(room, clients[round / 2]);
    for (const nav of clients) room.command({ type: "move", id: nav.ownAgents[0], ...spot() });
    await ticks(room, 20);
  }
  churning = false;
  await until(() => clients.every((nav) => nav.room.connection.isOpen));
  await ticks(room, 2);
  for (const id of room.simulation.agentIds()) room.command({ type: "stop", id });
  await ticks(room, 30);
  Object.assign(console, { error, warn });
  assert.equal(complaints.filter((line) => !/longer than their period/.test(line)).slice(0, 5), []);
  assert.ok(compared > 1000);
  for (const nav of clients) {
    const centre = nav.agent(nav.ownAgents[0]);
    const distance = ({ x, y }) => Math.hypot(x - centre.x, y - centre.y);
    for (const id of room.simulation.agentIds()) {
      const away = distance(room.simulation.agent(id));
      if (away <= 1200 || away > 1500) assert.is(nav.agent(id) !== undefined, away <= 1200, `agent ${id} at ${away}`);
    }
    for (const seen of nav.obstacles()) assert.equal(seen, room.simulation.obstacle(seen.id));
    for (const { id, points } of room.simulation.obstacles()) {
      if (distance({ x: points[0], y: points[1] }) <= 1200) assert.ok(nav.obstacles().some((seen) => seen.id === id));
    }
  }
});

test("an agent that walks up a slope costs at most 16 bytes a tick", async () => {
  const vertices = [0, 0, 0, 90_000, 0, 20_000, 90_000, 90_000, 30_000, 0, 90_000, 10_000];
  const map = buildMeshFromTriangles({ vertices, indices: [0, 1, 2, 0, 2, 3] });
  const count = 500;
  const onStart = (nav) => {
    for (let id = 0; id < count; id++) {
      nav.spawn({ id, x: 100, y: 100 + id, speed: 5003, avoid: false });
      nav.command({ type: "move", id, x: 89_000, y: 50_000 + id });
    }
  };
  const { url, rooms } = await serve({ ...PLACED, map, onStart });
  const nav = await join(url);
  await until(() => nav.agentIds().every((id) => nav.agent(id).status === "moving"));
  const before = rooms[0].stats;
  await ticks(rooms[0], 30);
  const after = rooms[0].stats;
  const bytes = (after.bytesSent - before.bytesSent) / (after.tick - before.tick) / count;
  assert.ok(bytes > 10 && bytes <= 16, `${bytes} bytes`);
  assert.ok(nav.agent(0).z > 100);
});

test("a first state far larger than Colyseus's default buffer comes whole after a reconnection", async () => {
  const onStart = (nav) => {
    for (let id = 0; id < 1900; id++) nav.spawn({ id, avoid: false });
  };
  const { url, rooms } = await serve({ onStart });
  const warnings = [];
  const { warn } = console;
  console.warn = (text) => warnings.push(text);
  const nav = await join(url);
  const back = new Promise((resolve) => nav.on("reconnected", resolve));
  cut(rooms[0], nav);
  await back;
  console.warn = warn;
  assert.not.match(warnings.join(), "overflow");
  assert.is(nav.agentIds().length, 1901);
  for (const id of nav.agentIds()) assert.equal(nav.agent(id), rooms[0].simulation.agent(id));
});

test.run();
