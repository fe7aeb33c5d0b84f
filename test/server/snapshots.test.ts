import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { matchMaker } from "@colyseus/core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshAroundObstructionBoundaries } from "../../nav/index.ts";
import { fileStore, presenceStore, serveNav } from "../../server/index.ts";
import { readSavedRoom } from "../../server/storage/saved-room.ts";
import { box } from "../support/box.ts";
import {
  cleanUp,
  heard,
  join,
  logged,
  next,
  placeOf,
  QUICK,
  refused,
  serve,
  temporaryFolder,
  ticks,
  until,
  walk,
} from "./harness.ts";

test.after.each(cleanUp);

test("a room saved at shutdown resumes with its hash, its walkers and its owners", async () => {
  const snapshots = { store: fileStore(`${temporaryFolder()}/saves`) };
  const options = { snapshots, reconnectSeconds: 1, speed: 100 * 256, onSave: () => ({ round: 3 }) };
  const before = await serve(options);
  const [nav, absent] = [await join(before.url), await join(before.url)];
  const [[id], [absentId]] = [nav.ownAgents, absent.ownAgents];
  const target = { x: nav.agent(id).x < 5000 ? 9900 : 100, y: 100 };
  const left = heard(nav, "left");
  before.rooms[0].placeObstacle(box(4950, 9000, 5050, 9100));
  await nav.move(id, target);
  await before.close();
  const { simulation } = before.rooms[0];
  assert.is((await until(() => left[0])).code, 4001);

  const after = await serve(options);
  const back = await join(after.url, { ticket: nav.ticket });
  assert.equal(after.rooms[0].resumed, { tick: simulation.tick, hash: simulation.hash(), data: { round: 3 } });
  assert.is(back.room.roomId, nav.room.roomId);
  assert.equal(back.ownAgents, [id]);
  assert.equal(back.agentIds(), [id, absentId]);
  assert.is(back.obstacles().length, 1);
  await next(back, "arrived");
  assert.equal(placeOf(back.agent(id)), target);
  await until(() => back.agent(absentId) === undefined);
  assert.ok((await join(after.url)).ownAgents[0] > absentId, "ids are not given out twice");
});

test("a room saves at intervals, and a store that fails or hangs harms nothing", async () => {
  const saves = [];
  let release = null;
  const store = {
    load: async () => undefined,
    async save(key, bytes) {
      if (saves.push([key, readSavedRoom(bytes)]) === 1) throw new Error("disk full");
      if (saves.length === 2) await new Promise((resolve) => (release = resolve));
    },
  };
  const { url, rooms } = await serve({
    tickRate: 240,
    snapshots: { store, everySeconds: 1, key: (room) => `my-${room.roomName}` },
  });
  const nav = await join(url);
  await until(() => saves.length === 1);
  await until(() => /snapshot failed.*disk full/.test(logged.join()));
  const asked = rooms[0].save();
  await walk(nav, { x: 500, y: 500 });
  await until(() => rooms[0].stats.tick > 480);
  assert.equal(
    saves.map(([key]) => key),
    ["my-nav", "my-nav"],
    "no save starts while one is under way",
  );
  release();
  await asked;
});

test("rooms are numbered, and one that closes is resumed by the next that opens", async () => {
  const onStart = (nav) => void (nav.resumed ?? nav.spawn({ id: 0 }));
  const { url, rooms } = await serve({ snapshots: { store: presenceStore() }, limits: { maxClients: 1 }, onStart });
  const [first, second] = [await join(url), await join(url)];
  assert.equal([first.room.roomId, second.room.roomId], ["nav-0", "nav-1"]);
  const keeper = first.agent(0);
  await first.leave();
  const third = await join(url);
  await ticks(rooms[2], 2);
  assert.is(third.room.roomId, "nav-0");
  assert.is(rooms[2].resumed.hash, rooms[0].simulation.hash());
  assert.equal(third.agent(0), keeper);
  assert.equal(third.agentIds(), [0, ...third.ownAgents], "the client that left took its agent with it");
});

test("a room whose number another process has taken closes, and saves nothing over that one's", async () => {
  const saves = [];
  const { url } = await serve({
    snapshots: { store: { load: async () => undefined, save: async (key) => saves.push(key) } },
  });
  const nav = await join(url);
  await matchMaker.presence.hset("navstep:lease:nav-0", "holder", "another");
  assert.is((await next(nav, "left")).code, 4002);
  await until(() => matchMaker.stats.local.roomCount === 0);
  assert.equal(saves, []);
  assert.is(await matchMaker.presence.hget("navstep:lease:nav-0", "holder"), "another");
});

test("a snapshot that is damaged, or of another map, is reported and left as it is", async () => {
  const folder = temporaryFolder();
  const snapshots = { store: fileStore(folder) };
  const { url, close } = await serve({ snapshots });
  await join(url);
  await close();
  const path = `${folder}/nav-0.room`;
  const good = readFileSync(path);
  const map = buildMeshAroundObstructionBoundaries([box(0, 0, 999, 999)]);
  await refused(serveNav({ ...QUICK, port: 0, snapshots, map }), "cannot-resume", /"nav-0".*map/);
  assert.ok(readFileSync(path).equals(good));
  writeFileSync(path, good.subarray(0, 100));
  await refused(serveNav({ ...QUICK, port: 0, snapshots }), "cannot-resume", /damaged/);
  assert.is(readFileSync(path).length, 100);
});

test("a key cannot lead a file store out of its folder", async () => {
  const folder = temporaryFolder();
  const store = fileStore(`${folder}/inner`);
  await store.save("../out", Uint8Array.of(1));
  assert.not(existsSync(`${folder}/out.room`));
  assert.equal([...(await store.load("../out"))], [1]);
  assert.is(await store.load("other"), undefined);
});

test("version 1 of a saved room still opens", () => {
  const saved = readSavedRoom(readFileSync(new URL("fixtures/version-1.room", import.meta.url)));
  assert.equal(
    { ...saved, snapshot: [...saved.snapshot] },
    {
      hash: "0123abcd",
      nextId: 1_000_002,
      owners: [["ann", [0, 1_000_001]]],
      data: '{"round":3}',
      snapshot: [1, 2, 3],
    },
  );
});

test.run();
