// The buttons and their keys, and the choices that they hold.
import type { Atlas } from "./atlas.ts";
import type { Camera } from "./camera.ts";
import { element, notify, write } from "./cards.ts";
import type { Layers } from "./draw-ground.ts";

const ZOOM_STEP = 1.5;
const PAN_PIXELS = 80;
const ARROWS = new Map([
  ["ArrowLeft", [1, 0]],
  ["ArrowRight", [-1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

export class Toolbar {
  tool: "walk" | "crates" = "walk";
  /** Replaced whole on a change. */
  layers: Layers = { cells: false, tiles: false, floor: null };
  isFollowing = false;
  readonly #atlas: Atlas;
  readonly #camera: Camera;

  constructor(atlas: Atlas, camera: Camera, isEditable: boolean) {
    this.#atlas = atlas;
    this.#camera = camera;
    element("tools").hidden = !isEditable;
    element("tiles").hidden = !atlas.federation;
    const actions: Record<string, () => void> = {
      walk: () => this.#choose("walk", "Click anywhere to walk there"),
      crates: () => this.#choose("crates", "Click the ground to drop a crate, or a crate to remove it"),
      cells: () => this.#show({ cells: !this.layers.cells }),
      tiles: () => this.#show({ tiles: !this.layers.tiles }),
      floors: () => this.#nextFloor(),
      follow: () => {
        this.isFollowing = !this.isFollowing;
      },
      out: () => camera.zoomBy(1 / ZOOM_STEP),
      in: () => camera.zoomBy(ZOOM_STEP),
      fit: () => {
        this.isFollowing = false;
        camera.fit();
      },
    };
    for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
    addEventListener("keydown", (event) => this.#onKey(event, Object.keys(actions)));
    element("tools").parentElement?.removeAttribute("hidden");
  }

  /** Moving the map by hand ends following. */
  pan(x: number, y: number): void {
    this.isFollowing = false;
    this.#camera.panBy(x, y);
  }

  refresh(): void {
    const { cells, tiles, floor } = this.layers;
    const { floorCount } = this.#atlas;
    const pressed = {
      walk: this.tool === "walk",
      crates: this.tool === "crates",
      cells,
      tiles,
      floors: floor !== null,
      follow: this.isFollowing,
    };
    for (const [id, isPressed] of Object.entries(pressed)) {
      if (element(id).ariaPressed !== String(isPressed)) element(id).ariaPressed = String(isPressed);
    }
    element("floors").hidden = floorCount === 1;
    write("floor", floor === null ? "All floors" : `Floor ${floor + 1} of ${floorCount}`);
  }

  #choose(tool: Toolbar["tool"], hint: string): void {
    this.tool = tool;
    notify(hint);
  }

  #show(change: Partial<Layers>): void {
    this.layers = { ...this.layers, ...change };
  }

  #nextFloor(): void {
    const next = (this.layers.floor ?? -1) + 1;
    this.#show({ floor: next < this.#atlas.floorCount ? next : null });
  }

  #onKey(event: KeyboardEvent, ids: readonly string[]): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS.get(event.key);
    if (arrow) this.pan(arrow[0] * PAN_PIXELS, arrow[1] * PAN_PIXELS);
    const button = ids
      .map((id) => element(id))
      .find(({ ariaKeyShortcuts }) => ariaKeyShortcuts?.split(" ").includes(event.key.toLowerCase()));
    if (button && !button.closest("[hidden]")) button.click();
  }
}
