// What a user's first program does: it joins the server at the given address, moves, loses its connection, and moves
// again. It is plain JavaScript, so that it runs on Node 20.
import { deepStrictEqual } from "node:assert";
import { joinNav } from "navstep/client";

const nav = await joinNav(process.argv[2]);
const next = (type) => new Promise((resolve) => nav.on(type, resolve));
const [id] = nav.ownAgents;

async function walkTo(x, y) {
  await nav.move(id, { x, y });
  deepStrictEqual(await next("arrived"), { type: "arrived", id });
  deepStrictEqual(nav.agent(id), { x, y, z: 0, precisionX: 0, precisionY: 0, status: "idle" });
}

await walkTo(1050, 650);
const reconnected = next("reconnected");
nav.room.connection.close(4010);
await reconnected;
deepStrictEqual(nav.ownAgents, [id]);
await walkTo(350, 650);
await nav.leave();
console.log(`moved and reconnected on Node ${process.versions.node}`);
