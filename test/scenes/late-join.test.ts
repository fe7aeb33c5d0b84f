// 1,000 agents and 20 clients: idle, walking, all reordered at once; one client joins late.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cleanUp, join, serve, ticks, until } from "../server/harness.ts";

const AGENTS = 1000;

test.after.each(cleanUp);

test("late join: idle agents cost no bytes, and the late client agrees", async () => {
  const onStart = (nav) => {
    for (let id = 0; id < AGENTS; id++) nav.spawn({ id, speed: 5000, avoid: id % 5 === 0 });
  };
  const { url, rooms } = await serve({ onStart, tickRate: 40 });
  const clients = [await join(url)];
  clients.push(...(await Promise.all(Array.from({ length: 18 }, () => join(url)))));
  const [room] = rooms;
  const { simulation } = room;
  const orderAll = (order) => {
    for (let id = 0; id < AGENTS; id++) room.command({ id, ...order() });
  };
  const bytesOver = async (count) => {
    await ticks(room, 5);
    const before = room.stats.bytesSent;
    await ticks(room, count);
    return room.stats.bytesSent - before;
  };
  await until(() => clients.every((nav) => nav.agentIds().length === AGENTS + 19));
  assert.is(await bytesOver(10), 0);

  orderAll(() => ({ type: "move", ...room.randomSpot() }));
  assert.ok((await bytesOver(5)) > 0);
  orderAll(() => ({ type: "move", ...room.randomSpot() }));
  await ticks(room, 2);
  const late = await join(url);
  assert.is(late.agentIds().length, AGENTS + 20);
  assert.ok(late.agentIds().filter((id) => late.agent(id).status === "moving").length > AGENTS / 10);
  await ticks(room, 5);

  for (const id of simulation.agentIds()) room.command({ type: "hold", id });
  assert.is(await bytesOver(10), 0);
  const truth = JSON.stringify(simulation.agentIds().map((id) => [id, simulation.agent(id)]));
  for (const nav of [late, ...clients]) {
    await until(() => nav.agent(0).status === "holding");
    assert.ok(JSON.stringify(nav.agentIds().map((id) => [id, nav.agent(id)])) === truth);
  }
});

test.run();
