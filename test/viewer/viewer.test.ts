// The page in real Chromium, against `navstep serve`, watched by a second client on the SDK.
import type { Browser } from "playwright-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openGrid } from "../../loadtest/bench/grids.ts";
import { cleanUp, join, onCleanUp, placeOf, serveCli, until } from "../server/harness.ts";
import { buildIfStale } from "../support/built.ts";
import { launchChromium } from "../support/chromium.ts";
import { corpus } from "../support/needs.ts";

const WINDOW = { width: 900, height: 600 };
const MIDDLE = [WINDOW.width / 2, WINDOW.height / 2];
const FAST = ["--speed", "20000"];
let browser: Browser;

test.before(async () => {
  browser = await launchChromium();
  await buildIfStale();
});
test.after(() => browser?.close());
test.after.each(cleanUp);

async function visit(args, options = {}) {
  const server = await serveCli(...args);
  const watcher = await join(server.url);
  const before = watcher.agentIds();
  const context = await browser.newContext({ viewport: WINDOW, ...options });
  onCleanUp(() => context.close());
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  await page.goto(server.url);
  await page.waitForSelector("body[data-state=live]");
  const newcomer = () => watcher.agentIds().find((id) => !before.includes(id));
  await until(() => newcomer() !== undefined);
  return { server, watcher, page, faults, id: newcomer() };
}

const nextFrames = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function lookAt(page, { x, y }, scale) {
  await page.evaluate((fragment) => {
    location.hash = fragment;
    dispatchEvent(new Event("hashchange"));
  }, `#${x},${y},${scale}`);
  await nextFrames(page);
}

/** The view that the page keeps in its address, once `isAwaited` holds of it. */
async function viewOf(page, isAwaited) {
  const read = () => new URL(page.url()).hash.slice(1).split(",").map(Number);
  await until(() => isAwaited(read()));
  return read();
}

/** Waits until a canvas has about this red, green and blue, some pixels to the right of its middle. */
function colourShows(page, canvas, colour, right = 0) {
  return page.waitForFunction(
    ([id, wanted, dx]) => {
      const source = document.getElementById(id);
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      pen.drawImage(source, -(source.width / 2 + dx), -source.height / 2);
      const { data } = pen.getImageData(0, 0, 1, 1);
      return wanted.every((value, i) => Math.abs(data[i] - value) < 30);
    },
    [canvas, colour, right],
  );
}

const arrival = (page) => page.waitForSelector("#notice.shown:text-is('Arrived')", { timeout: 90_000 });
const isNear = (agent, { x, y }) => Math.hypot(agent.x - x, agent.y - y) < 150;
const OWN_BLUE = [31, 111, 255];

test("in the demo, clicks walk onto the bridge and under it, and drop and remove a crate", async () => {
  const { watcher, page, faults, id } = await visit(["--speed", "3000"]);
  assert.is(await page.textContent("#title"), "Demo town");
  const overQuay = { x: 4150, y: 2325 };
  await lookAt(page, overQuay, 1);
  await page.mouse.click(...MIDDLE);
  await arrival(page);
  await until(() => isNear(watcher.agent(id), overQuay) && watcher.agent(id).z === 0);

  const overWater = { x: 3750, y: 2325 };
  await lookAt(page, overWater, 1);
  await colourShows(page, "backdrop", [239, 228, 203]);
  await page.click("#floors");
  await colourShows(page, "backdrop", [75, 163, 203]);
  assert.is(await page.textContent("#floor"), "Floor 1 of 2");
  await lookAt(page, overQuay, 1);
  await page.mouse.click(...MIDDLE);
  await until(() => isNear(watcher.agent(id), overQuay) && watcher.agent(id).z === -250, 90);

  const crates = () => watcher.obstacles().filter(({ set }) => !set);
  await lookAt(page, { x: 1550, y: 2000 }, 1);
  await page.keyboard.press("c");
  await page.mouse.click(...MIDDLE);
  await until(() => crates().length === 1);
  assert.equal([...crates()[0].points], [1470, 1920, 1630, 1920, 1630, 2080, 1470, 2080]);
  await colourShows(page, "stage", [219, 165, 94], 50);
  await page.keyboard.press("w");
  await page.mouse.click(MIDDLE[0] + 50, MIDDLE[1], { button: "right" });
  await until(() => crates().length === 0);

  await lookAt(page, { x: 1500, y: 2000 }, 1);
  await page.keyboard.press("t");
  await colourShows(page, "backdrop", [192, 38, 211]);

  const agents = watcher.agentIds().length;
  await page.reload();
  await page.waitForSelector("body[data-state=live]");
  assert.is(watcher.agentIds().length, agents, "a reload keeps its agent");
  assert.equal(faults, []);
});

test("fingers pan, pinch and tap; the wheel zooms about the pointer; a lost server is reported", async () => {
  const { server, watcher, page, faults, id } = await visit(["--speed", "3000"], { hasTouch: true });
  const input = await page.context().newCDPSession(page);
  const touch = async (...stages) => {
    for (const [i, xs] of [...stages, []].entries()) {
      const type = i === 0 ? "touchStart" : xs.length > 0 ? "touchMove" : "touchEnd";
      await input.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x, id) => ({ x, y: 300, id })) });
    }
  };
  await lookAt(page, { x: 2000, y: 2300 }, 0.5);
  await touch([400], [450], [500]);
  assert.equal(await viewOf(page, ([x]) => x === 1800), [1800, 2300, 0.5]);
  await touch([400, 500], [380, 520], [350, 550]);
  assert.equal(await viewOf(page, ([, , scale]) => scale === 1), [1800, 2300, 1]);
  assert.is(watcher.agent(id).status, "idle", "a drag is no order");
  await page.mouse.move(MIDDLE[0] + 200, MIDDLE[1]);
  await page.mouse.wheel(0, 200);
  await page.mouse.wheel(0, 200);
  assert.equal(await viewOf(page, ([, , scale]) => scale === 0.5), [1600, 2300, 0.5]);
  await page.touchscreen.tap(MIDDLE[0] + 200, MIDDLE[1]);
  await until(() => isNear(watcher.agent(id), { x: 2000, y: 2300 }), 90);
  assert.equal(faults, []);

  server.child.kill("SIGTERM");
  await page.waitForSelector("body:not([data-state=live])");
});

test("on Aftershock, a click sends the agent across the map, and another client sees it arrive", async () => {
  const { watcher, page, faults, id } = await visit([corpus("grids", "Aftershock.map"), ...FAST]);
  const start = placeOf(watcher.agent(id));
  const ends = openGrid("Aftershock", 50).queries.map(({ to }) => ({ x: to.x * 100, y: to.y * 100 }));
  const goal = ends.find(({ x, y }) => Math.hypot(x - start.x, y - start.y) > 25_000);
  assert.not(await page.isVisible("#crates"), "only the demo can be edited");
  await lookAt(page, goal, 1);
  await page.mouse.click(...MIDDLE);
  await arrival(page);
  await until(() => watcher.agent(id).status === "idle");
  assert.equal(placeOf(watcher.agent(id)), goal);
  await colourShows(page, "stage", OWN_BLUE, 16);
  assert.equal(faults, []);
});

test.run();
