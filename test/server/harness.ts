// Servers and clients for the tests, all on loopback. `cleanUp` ends whatever a test has started.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { logger, Server } from "@colyseus/core";
import { WebSocketTransport } from "@colyseus/ws-transport";
import * as assert from "uvu/assert";
import { joinNav } from "../../client/index.ts";
import { buildMeshAroundObstructionBoundaries } from "../../nav/index.ts";
import { serveNav } from "../../server/index.ts";
import { box } from "../support/box.ts";
import { ROOT } from "../support/needs.ts";

/** 10,000 square, with a wall in the middle that leaves a way round at both ends. */
export const YARD = buildMeshAroundObstructionBoundaries([box(0, 0, 10_000, 10_000), box(4900, 2000, 5100, 8000)]);

/** Quick ticks and quick agents keep the tests short. */
export const QUICK = { map: YARD, radius: 30, tickRate: 100, speed: 300 * 256 };

/** What the server has logged as errors since the last `cleanUp`. */
export const logged = [];
const cleanups = [];

logger.error = (...parts) => logged.push(parts.join(" "));
// The SDK narrates its reconnections.
console.info = () => {};

export function onCleanUp(cleanup) {
  cleanups.push(cleanup);
}

export async function cleanUp() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  logged.length = 0;
}

/** `serveNav`, with the plugin of each room that it starts in `rooms`. */
export async function serve(options = {}) {
  const rooms = [];
  const onStart = (nav) => {
    rooms.push(nav);
    return options.onStart?.(nav);
  };
  const server = await serveNav({ ...QUICK, port: 0, ...options, onStart });
  onCleanUp(server.close);
  return { ...server, rooms };
}

/** A plain Colyseus server, as a game would have. */
export async function serveGame(define, options = {}) {
  const server = new Server({
    transport: new WebSocketTransport(),
    greet: false,
    gracefullyShutdown: false,
    ...options,
  });
  define(server);
  await server.listen(0, "127.0.0.1");
  onCleanUp(() => server.gracefullyShutdown(false));
  return `ws://127.0.0.1:${server.transport.server.address().port}`;
}

export async function join(url, options) {
  const nav = await joinNav(url, options);
  onCleanUp(() => {
    nav.room.reconnection.maxRetries = 0;
    return nav.leave();
  });
  return nav;
}

/** Puts each client's agent where its join data says. */
export const PLACED = {
  agentsPerClient: 0,
  onJoin(nav, client, { at }) {
    for (const [x, y] of at ?? []) nav.spawn({ owner: client, x, y, avoid: false });
  },
};

export const joinAt = (url, x, y, options = {}) => join(url, { data: { at: [[x, y]] }, ...options });

export async function until(condition, seconds = 30) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(3)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`never came true: ${condition}`);
}

export function ticks(room, count) {
  const end = room.stats.tick + count;
  return until(() => room.stats.tick >= end);
}

/** The events of these types from now on, in a list that grows. */
export function heard(nav, ...types) {
  const events = [];
  for (const type of types) nav.on(type, (event) => events.push(event));
  return events;
}

export async function next(nav, type) {
  const events = heard(nav, type);
  return until(() => events[0]);
}

export async function walk(nav, target, id = nav.ownAgents[0]) {
  await nav.move(id, target);
  assert.equal(await next(nav, "arrived"), { type: "arrived", id });
}

export const placeOf = ({ x, y }) => ({ x, y });

export async function refused(promise, code, message = /./) {
  const error = await promise.then(
    () => assert.unreachable(`not refused with ${code}`),
    (reason) => reason,
  );
  assert.is(error.name, "NavError", error.stack);
  assert.is(error.code, code, error.message);
  assert.match(error.message, message);
}

/** Breaks the connection as a network would: with no goodbye. */
export function cut(room, nav) {
  room.room.clients.get(nav.room.sessionId).ref.terminate();
}

export async function metric(url, name) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n");
  return Number(lines.find((line) => line.startsWith(`${name} `))?.split(" ")[1] ?? 0);
}

export function temporaryFolder() {
  const folder = mkdtempSync(joinPath(tmpdir(), "navstep-"));
  onCleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A Moving AI map of 12 x 7 cells: a hall with a wall in it, and a sealed cell in one corner. */
export function writeGridMap(folder) {
  const rows = [
    ".@..........",
    "@@..........",
    "......@.....",
    "......@.....",
    "......@.....",
    "......@.....",
    "......@.....",
  ];
  const path = joinPath(folder, "hall.map");
  writeFileSync(path, `type octile\nheight 7\nwidth 12\nmap\n${rows.join("\n")}\n`);
  return path;
}

/** Starts a program. `output` grows, and `exited` resolves to its status. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { cwd: ROOT, stdio: ["ignore", "pipe", "pipe"], ...options });
  const run = { child, output: "", exited: once(child, "close").then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (run.output += text));
  onCleanUp(() => {
    child.kill("SIGKILL");
    return run.exited;
  });
  return run;
}

/** Waits for a server that was started to print its address. */
export async function addressOf(run) {
  const [url] = await until(() => {
    if (run.child.exitCode !== null) throw new Error(`the server ended: ${run.output}`);
    return /(http|ws):\/\/127\.0\.0\.1:\d+(?=\s)/.exec(run.output);
  }, 120);
  return url;
}

export const runCli = (...args) => start(process.execPath, ["cli/main.ts", ...args]);

export async function serveCli(...args) {
  const run = runCli("serve", "--port", "0", ...args);
  return Object.assign(run, { url: await addressOf(run) });
}
