// The viewer page: joins the room of the server that served it, draws the world, and turns clicks into orders.
import type { Point } from "../../nav/math/point.ts";
import type { Scenery } from "../../protocol/scenery.ts";
import type { NavClient } from "../nav-client.ts";
import { Atlas } from "./atlas.ts";
import { Backdrop } from "./backdrop.ts";
import { Camera } from "./camera.ts";
import { dismissNotice, element, notify, showState, showTrouble, write } from "./cards.ts";
import { fetchMap, join } from "./connection.ts";
import { Actors } from "./draw-actors.ts";
import { drawRegions } from "./draw-ground.ts";
import { watchGestures } from "./gestures.ts";
import { Orders } from "./orders.ts";
import { between, lineThrough, penOf, pointsOf, stroke, wipe } from "./pen.ts";
import { Routes } from "./routes.ts";
import { Toolbar } from "./toolbar.ts";

const FRAGMENT_MS = 500;
/** The share of the way to its agent that a following camera goes in a frame. */
const FOLLOW_SHARE = 0.15;

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

function reportEvents(nav: NavClient): void {
  const showLive = () => {
    const count = nav.agentIds().length;
    showState(
      "live",
      `${count.toLocaleString("en")} ${count === 1 ? "agent" : "agents"} · ${nav.tickRate} ticks a second`,
    );
    const own = nav.agent(nav.ownAgents[0]);
    element("readout").hidden = !own;
    if (own) write("readout", `${own.status}   x ${own.x}   y ${own.y}   z ${own.z}`);
  };
  showLive();
  nav.on("update", showLive);
  nav.on("reconnected", showLive);
  nav.on("dropped", () => showState("connecting", "Reconnecting…"));
  nav.on("left", () => showTrouble("The server has closed the connection."));
  nav.on("arrived", () => notify("Arrived"));
  nav.on("unreachable", () => notify("There is no way there", "bad"));
  nav.on("blocked", () => notify("The way is blocked", "bad"));
}

function openCamera(nav: NavClient, atlas: Atlas, hasScenery: boolean): Camera {
  const camera = new Camera(atlas.bounds, atlas.widestSpan);
  if (!camera.fromFragment(location.hash)) camera[hasScenery ? "fill" : "fit"](nav.agent(nav.ownAgents[0]));
  addEventListener("hashchange", () => camera.fromFragment(location.hash));
  addEventListener("resize", () => camera.lookAt(camera.view));
  let saved = camera.view;
  setInterval(() => {
    if (saved !== camera.view) history.replaceState(null, "", camera.toFragment());
    saved = camera.view;
  }, FRAGMENT_MS);
  return camera;
}

function run(nav: NavClient, atlas: Atlas, scenery: Scenery | undefined): void {
  const pen = penOf(element<HTMLCanvasElement>("stage"));
  const camera = openCamera(nav, atlas, scenery !== undefined);
  const toolbar = new Toolbar(atlas, camera, nav.editable);
  const backdrop = new Backdrop(element("backdrop"), atlas, scenery);
  const routes = new Routes(nav, atlas);
  const actors = new Actors(nav, atlas, routes);
  const orders = new Orders(nav, atlas, routes, pen);
  let pointer: Point | null = null;

  watchGestures(pen.canvas, {
    tap(pixel, isSecondary) {
      const [point, { floor }] = [camera.view.toWorld(pixel), toolbar.layers];
      const isCrate = nav.editable && (isSecondary || toolbar.tool === "crates");
      pointer = toolbar.layers.tiles ? pixel : pointer;
      dismissNotice();
      (isCrate ? orders.toggleCrate(point, floor) : orders.walk(point, floor)).catch((error) =>
        notify(messageOf(error), "bad"),
      );
    },
    pan: (x, y) => toolbar.pan(x, y),
    zoom: (factor, pixel) => camera.zoomBy(factor, pixel),
    hover(pixel) {
      pointer = pixel;
    },
  });

  const drawPointer = (point: Point) => {
    const { view } = camera;
    if (toolbar.layers.tiles) drawRegions(pen, view, atlas, point);
    if (toolbar.tool !== "crates" || orders.obstacleAt(point, toolbar.layers.floor) !== undefined) return;
    const corners = pointsOf(orders.crateAt(point)).map((corner) => view.toScreen(corner));
    stroke(pen, lineThrough(corners, true), "#7d5226", 1.5, [4, 4]);
  };

  const drawFrame = (now: number) => {
    requestAnimationFrame(drawFrame);
    const followed = toolbar.isFollowing && nav.interpolate(nav.ownAgents[0], now);
    const lag = followed ? Math.hypot(followed.x - camera.view.x, followed.y - camera.view.y) * camera.view.scale : 0;
    if (followed && lag > 1) camera.lookAt(between(camera.view, followed, FOLLOW_SHARE));
    const { view } = camera;
    toolbar.refresh();
    backdrop.update(view, toolbar.layers, now);
    wipe(pen, view.width, view.height);
    view.inPixels(pen);
    if (pointer) drawPointer(view.toWorld(pointer));
    actors.draw({ pen, view, floor: toolbar.layers.floor, now });
  };

  write("title", scenery?.title ?? "");
  reportEvents(nav);
  const press = matchMedia("(pointer: coarse)").matches ? ["Tap", "pinch"] : ["Click", "scroll"];
  notify(`${press[0]} to walk · drag to pan · ${press[1]} to zoom`, "hint");
  requestAnimationFrame(drawFrame);
}

try {
  const map = await fetchMap();
  const { nav, scenery } = await join(map);
  run(nav, new Atlas(map, scenery), scenery);
} catch (error) {
  showTrouble(messageOf(error));
}
