import { once } from "node:events";
import { createServer } from "node:net";
import { RedisPresence } from "@colyseus/redis-presence";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readSavedRoom } from "../../server/storage/saved-room.ts";
import { program } from "../support/needs.ts";
import {
  cleanUp,
  join,
  onCleanUp,
  placeOf,
  runCli,
  serveCli,
  start,
  temporaryFolder,
  until,
  walk,
  writeGridMap,
} from "./harness.ts";

test.after.each(cleanUp);

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function startRedis(folder) {
  const port = await freePort();
  const run = start(program("redis-server"), [
    "--bind",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--save",
    "",
    "--dir",
    folder,
  ]);
  await until(() => /Ready to accept/.test(run.output));
  return `redis://127.0.0.1:${port}`;
}

const roomsOf = async ({ url }) => (await fetch(`${url}/rooms`)).json();

test("two processes share their rooms, and one that is killed has its room resumed by the other", async () => {
  const folder = temporaryFolder();
  const redis = await startRedis(folder);
  const flags = [
    writeGridMap(folder),
    "--redis",
    redis,
    "--snapshot-seconds",
    "1",
    "--speed",
    "4000",
    "--limit",
    "maxClients=2",
  ];
  const servers = await Promise.all([serveCli(...flags), serveCli(...flags)]);
  const clients = [];
  for (const turn of [0, 1, 0, 1]) clients.push(await join(servers[turn].url));
  assert.equal(
    clients.map(({ room }) => room.roomId),
    ["nav-0", "nav-0", "nav-1", "nav-1"],
    "a room is joined through either",
  );
  const hosted = await Promise.all(servers.map(async (server) => (await roomsOf(server)).map(({ id }) => id).join()));
  assert.equal([...hosted].sort(), ["nav-0", "nav-1"]);
  const [doomed, survivor] = [servers[hosted.indexOf("nav-1")], servers[hosted.indexOf("nav-0")]];

  const lost = clients[2];
  const [id] = lost.ownAgents;
  for (const nav of clients) nav.room.reconnection.enabled = false;
  await walk(lost, { x: 1050, y: 550 });
  const presence = new RedisPresence(redis);
  onCleanUp(() => presence.shutdown());
  const lastSaved = async () => {
    const [key] = await presence.pub.keys("navstep:snapshot:*:nav-1");
    return key && readSavedRoom(Buffer.from(await presence.get(key), "base64"));
  };
  const stale = await lastSaved();
  await until(async () => (await lastSaved())?.hash !== stale?.hash);
  doomed.child.kill("SIGKILL");
  await doomed.exited;
  const { hash } = await lastSaved();

  await walk(clients[0], { x: 350, y: 350 });
  const resumed = await until(async () => (await roomsOf(survivor)).find((room) => room.id === "nav-1"));
  assert.is(resumed.resumed.hash, hash);
  const back = await until(() => join(survivor.url, { roomId: "nav-1", ticket: lost.ticket }).catch(() => null));
  assert.equal(back.ownAgents, [id]);
  assert.equal(placeOf(back.agent(id)), { x: 1050, y: 550 });
  await Promise.all([walk(back, { x: 350, y: 550 }), walk(clients[0], { x: 850, y: 150 })]);

  await presence.pub.flushall();
  await until(async () => (await presence.hlen("roomcaches")) === 2);
});

test("a Redis that is not there is bad input, and its password is not printed", async () => {
  const run = runCli(
    "serve",
    writeGridMap(temporaryFolder()),
    "--port",
    "0",
    "--redis",
    `redis://:hunter2@127.0.0.1:${await freePort()}`,
  );
  assert.is(await run.exited, 2);
  assert.match(run.output, /cannot reach Redis at 127\.0\.0\.1/);
  assert.not.match(run.output, "hunter2");
});

test.run();
