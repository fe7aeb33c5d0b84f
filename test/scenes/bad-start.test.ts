// A truncated map, then a good one. 1,000 rooms created and disposed.
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { matchMaker } from "@colyseus/core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { joinNav } from "../../client/index.ts";
import { loadMap } from "../../formats/index.ts";
import { NavRoom } from "../../server/index.ts";
import {
  cleanUp,
  join,
  QUICK,
  refused,
  serveGame,
  temporaryFolder,
  until,
  walk,
  writeGridMap,
} from "../server/harness.ts";

test.after.each(cleanUp);

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

async function liveBytes() {
  for (let i = 0; i < 3; i++) {
    await sleep(20);
    collect();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test("bad start: a truncated map gives a clear error and harms nothing else", async () => {
  const path = writeGridMap(temporaryFolder());
  const whole = readFileSync(path);
  writeFileSync(path, whole.subarray(0, 60));
  let loads = 0;
  const map = () => {
    loads++;
    return loadMap(path);
  };
  const url = await serveGame((server) => {
    server.define("nav", NavRoom, { map, tickRate: 100, speed: 25_600, limits: { maxRooms: 2, maxClients: 1 } });
    server.define("other", NavRoom, QUICK);
  });
  const bystander = await join(url, { roomName: "other" });
  for (let i = 0; i < 3; i++) await refused(joinNav(url), "join-failed", /hall\.map/);
  writeFileSync(path, whole);
  await walk(await join(url), { x: 1050, y: 650 });
  await join(url);
  assert.is(loads, 4, "the good map is loaded once, for both rooms");
  await walk(bystander, { x: 500, y: 500 });
});

test("bad start: 1,000 rooms come and go in flat memory", async () => {
  const plugins = [];
  let ticked = 0;
  const onStart = (nav) => {
    plugins.push(new WeakRef(nav));
    for (let i = 0; i < 5; i++) nav.command({ type: "move", id: nav.spawn(), x: 9000, y: 5000 });
  };
  const onTick = (nav) => void (nav.stats.tick === 1 && ticked++);
  const url = await serveGame((server) => server.define("nav", NavRoom, { ...QUICK, onStart, onTick }));
  const churn = async (batches) => {
    for (let batch = 0; batch < batches; batch++) {
      const listings = await Promise.all(Array.from({ length: 50 }, () => matchMaker.createRoom("nav", {})));
      const nav = await joinNav(url);
      await until(() => ticked === plugins.length);
      await Promise.all(listings.map(({ roomId }) => matchMaker.getLocalRoomById(roomId).disconnect()));
      await nav.leave();
    }
  };
  await churn(4);
  const before = await liveBytes();
  await churn(16);
  const growth = (await liveBytes()) - before;
  assert.is(plugins.length, 1000);
  assert.ok(plugins.filter((plugin) => plugin.deref()).length <= 2, "rooms that are gone are still held");
  assert.ok(growth < 2_000_000, `${growth} bytes more after 800 rooms`);
});

test.run();
