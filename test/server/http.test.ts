import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { WebSocket } from "ws";
import { buildMeshAroundObstructionBoundaries, Federation, Shape } from "../../nav/index.ts";
import { mapFromBytes } from "../../protocol/map-bytes.ts";
import { navRoutes, serveNav } from "../../server/index.ts";
import { box } from "../support/box.ts";
import { cleanUp, join, metric, QUICK, refused, serve, serveGame, walk, YARD } from "./harness.ts";

test.after.each(cleanUp);

const SQUARES = { radius: undefined, shapes: { small: Shape.square(10), big: Shape.square(100) } };
const UNHURRIED = { queryMillisecondsPerSecond: 1_000_000 };

async function get(url, headers) {
  const response = await fetch(url, { headers });
  return [response.status, await response.json()];
}

/** With node:http, which lets a test set any header. */
async function send(url, options, ...chunks) {
  const outgoing = request(url, { agent: false, ...options }).on("error", () => {});
  for (const chunk of chunks.slice(0, -1)) outgoing.write(chunk);
  const [response] = await once(outgoing.end(chunks.at(-1)), "response");
  return response.resume();
}

const post = (url, headers, ...chunks) =>
  send(
    `${url}/matchmake/joinOrCreate/nav`,
    { method: "POST", headers: { "content-type": "application/json", ...headers } },
    ...chunks,
  );

for (const [kind, map] of [
  ["mesh", YARD],
  ["federation", Federation.fromMesh(YARD, { tileStep: 2500, overlap: 1000 })],
]) {
  test(`path and closest-position queries on a ${kind}`, async () => {
    const { url } = await serve({ ...SQUARES, map, limits: UNHURRIED });
    const [status, path] = await get(`${url}/path?from=4000,3000&to=6000,3000,0&shape=big`);
    const corners = [
      [4000, 3000],
      [4800, 1900],
      [5200, 1900],
      [6000, 3000],
    ].map(([x, y]) => ({ x, y, z: 0 }));
    assert.equal([status, path.status, path.points[0], path.points.at(-1)], [200, "complete", corners[0], corners[3]]);
    if (kind === "mesh") assert.equal(path.points, corners);
    assert.ok(Math.abs(path.length / (2 * Math.hypot(800, 1100) + 400) - 1) < (kind === "mesh" ? 0.001 : 0.05));
    assert.equal(await get(`${url}/closest?at=4950,5000&range=100`), [200, { position: { x: 4890, y: 5000, z: 0 } }]);
    assert.equal(await get(`${url}/closest?at=4950,5000&range=10`), [200, { position: null }]);
    assert.is((await get(`${url}/path?from=5000,5000&to=100,100`))[1].status, "badStart");
    assert.is((await get(`${url}/path?from=100,100&to=-99999,100`))[1].status, "badGoal");
  });
}

test("a query that is unreachable, or too much work, says which", async () => {
  const pillars = Array.from({ length: 25 }, (_, i) => [2000 * (i % 5) + 200, 2000 * Math.floor(i / 5) + 200]);
  const loops = [
    box(0, 0, 10_000, 10_000),
    box(11_000, 0, 12_000, 999),
    ...pillars.map(([x, y]) => box(x, y, x + 1500, y + 1500)),
  ];
  const map = buildMeshAroundObstructionBoundaries(loops);
  const { url } = await serve({ map, limits: { ...UNHURRIED, queryWork: 20 } });
  assert.equal(await get(`${url}/path?from=100,100&to=9950,8100`), [
    200,
    { status: "outOfBudget", points: [], links: [], length: 0 },
  ]);
  await cleanUp();
  const generous = await serve({ map, limits: UNHURRIED });
  assert.is((await get(`${generous.url}/path?from=100,100&to=9950,8100`))[1].status, "complete");
  assert.is((await get(`${generous.url}/path?from=100,100&to=11500,500`))[1].status, "unreachable");
});

test("a bad query names its fault", async () => {
  const { url } = await serve({ limits: UNHURRIED });
  const cases = [
    ["path?to=1,1", /from/],
    ["path?from=1&to=1,1", /from/],
    ["path?from=1,1&to=1.5,1", /to/],
    ["path?from=1,1&to=1,", /to/],
    ["path?from=1,1&to=1,99999999999", /to/],
    ["path?from=1,1&from=2,2&to=1,1", /from.*twice/],
    ["path?from=1,1&to=1,1&shape=constructor", /no shape "constructor"/],
    ["path?from=1,1&to=1,1&radius=5", /radius/],
    ["closest?at=1,1&range=-1", /range/],
    ["closest?at=1,1&range=2000000000", /range/],
  ];
  for (const [query, pattern] of cases) {
    const [status, { error }] = await get(`${url}/${query}`);
    assert.is(status, 400, query);
    assert.match(error, pattern);
  }
});

test("queries past their share of time are turned away", async () => {
  const { url } = await serve({ limits: { queryMillisecondsPerSecond: 1 } });
  const answers = await Promise.all(Array.from({ length: 40 }, () => get(`${url}/path?from=4000,3000&to=6000,3000`)));
  assert.equal([...new Set(answers.map(([status]) => status))].sort(), [200, 429]);
});

test("health and metrics follow the rooms", async () => {
  const { url } = await serve();
  assert.equal(await get(`${url}/health`), [200, { status: "ok" }]);
  const nav = await join(url);
  await walk(nav, { x: 500, y: 500 });
  for (const name of ["rooms", "clients", "agents", "tiles", "tiles_loaded"])
    assert.is(await metric(url, `navstep_${name}`), 1, name);
  for (const name of ["tick_seconds_count", "sent_bytes_total", "orders_total"])
    assert.ok((await metric(url, `navstep_${name}`)) > 0, name);
  const page = await (await fetch(`${url}/metrics`)).text();
  for (const name of ["navstep_planning_queue", "navstep_tick_overruns_total", "process_resident_memory_bytes"])
    assert.match(page, `\n${name} `);
  const [, [room]] = await get(`${url}/rooms`);
  assert.equal([room.id, room.agents, room.resumed], [nav.room.roomId, 1, null]);
});

test("a token guards all but health", async () => {
  const { url } = await serve({ token: "s3cret", limits: UNHURRIED });
  assert.is((await fetch(`${url}/health`)).status, 200);
  for (const route of ["metrics", "rooms", "path?from=99,99&to=99,199", "closest?at=1,1&range=99"]) {
    const statusWith = async (authorization) =>
      (await send(`${url}/${route}`, { headers: authorization && { authorization } })).statusCode;
    assert.equal(
      await Promise.all([undefined, "Bearer s3cre", "s3cret", "Bearer s3cret"].map(statusWith)),
      [401, 401, 401, 200],
    );
  }
});

test("the routes mount in a game's own app", async () => {
  const url = await serveGame(() => {}, {
    express: (app) => void app.use("/nav", navRoutes({ map: YARD, radius: 30 })),
  });
  assert.is((await get(`${url.replace("ws", "http")}/nav/path?from=99,99&to=99,199`))[1].length, 100);
});

test("the map is served for the viewer, unless the viewer is off", async () => {
  const { url } = await serve();
  assert.equal(
    mapFromBytes(new Uint8Array(await (await fetch(`${url}/map`)).arrayBuffer())).findBorders(),
    YARD.findBorders(),
  );
  await cleanUp();
  const bare = await serve({ viewer: false });
  for (const route of ["map", ""]) assert.is((await send(`${bare.url}/${route}`)).statusCode, 404);
});

test("the server listens on loopback alone, and says when its port is taken", async () => {
  const { url, port, rooms } = await serve();
  await join(url);
  assert.is(rooms[0].room.clients[0].ref._socket.server.address().address, "127.0.0.1");
  await refused(serveNav({ ...QUICK, port }), "cannot-listen", /in use/);
  await refused(serveNav({ ...QUICK, port: 0 }), "already-serving");
  await join(url);
});

test("only listed origins get in, by HTTP or WebSocket", async () => {
  const { url } = await serve({ origins: ["https://game.example/"] });
  for (const origin of ["https://game.example", url, "http://localhost:5173"]) {
    const response = await post(url, { origin }, "{}");
    assert.equal([response.statusCode, response.headers["access-control-allow-origin"]], [200, origin]);
  }
  for (const origin of ["https://other.example", "https://localhost.other.example", "null"]) {
    const response = await post(url, { origin }, "{}");
    assert.equal([response.statusCode, response.headers["access-control-allow-origin"]], [403, undefined]);
    const [error] = await once(new WebSocket(url.replace("http", "ws"), { origin }), "error");
    assert.match(error.message, /403/);
  }
});

test("large, endless, frequent and malformed requests are refused", async () => {
  const { url, port } = await serve({ limits: { joinsPerSecond: 12, maxBodyBytes: 1000 } });
  const nav = await join(url);
  assert.is((await post(url, { "content-length": 8_000_000 }, "{", "")).statusCode, 413);
  assert.is((await post(url, {}, "{", "}")).statusCode, 411);
  assert.is((await post(url, {}, "{oops")).statusCode, 400);
  assert.is((await post(url, { host: "a b" }, "{}")).statusCode, 400);
  assert.is((await post(url, { "x-forwarded-proto": "a b" }, "{}")).statusCode, 200);
  for (const body of ["null", "7", '{"hasOwnProperty":1}']) assert.ok((await post(url, {}, body)).statusCode);
  const socket = connect(port, "127.0.0.1").end(
    "GET * HTTP/1.1\r\nHost: x\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n\r\n",
  );
  assert.match(String((await once(socket, "data"))[0]), /^HTTP\/1.1 400/);
  const burst = await Promise.all(Array.from({ length: 60 }, () => post(url, {}, "{}")));
  assert.ok(burst.some(({ statusCode }) => statusCode === 429));
  await walk(nav, { x: 500, y: 500 });
});

test.run();
