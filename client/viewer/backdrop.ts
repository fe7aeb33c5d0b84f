// Keeps a picture of the ground on a canvas of its own. While the camera moves, the browser slides and scales that
// picture, so a frame costs the same on any map; it is drawn afresh when the camera rests or the picture runs out.
import type { Scenery } from "../../protocol/scenery.ts";
import type { Atlas } from "./atlas.ts";
import { View } from "./camera.ts";
import { drawGround, type Layers } from "./draw-ground.ts";
import { type Pen, penOf, wipe } from "./pen.ts";

/** The picture reaches so many pixels beyond each edge of the window. */
const MARGIN = 200;
const REST_MS = 120;
const LEAST_MS_BETWEEN = 250;

export class Backdrop {
  readonly #pen: Pen;
  readonly #atlas: Atlas;
  readonly #scenery: Scenery | undefined;
  #drawn: { of: View; picture: View; layers: Layers; version: number; at: number } | undefined;
  #moved: { to: View; at: number; isLoaded: boolean } | undefined;

  constructor(canvas: HTMLCanvasElement, atlas: Atlas, scenery: Scenery | undefined) {
    this.#pen = penOf(canvas);
    this.#atlas = atlas;
    this.#scenery = scenery;
  }

  update(view: View, layers: Layers, now: number): void {
    const picture = new View({ ...view, width: view.width + 2 * MARGIN, height: view.height + 2 * MARGIN });
    if (this.#moved?.to !== view) this.#moved = { to: view, at: now, isLoaded: false };
    this.#moved.isLoaded ||= this.#atlas.load(picture.bounds);
    if (this.#isDue(view, layers, now)) {
      wipe(this.#pen, picture.width, picture.height);
      drawGround(this.#pen, picture, this.#atlas, this.#scenery, layers);
      Object.assign(this.#pen.canvas.style, { width: `${picture.width}px`, height: `${picture.height}px` });
      this.#drawn = { of: view, picture, layers, version: this.#atlas.version, at: performance.now() };
    }
    const shown = this.#drawn?.picture ?? picture;
    const { x, y } = view.toScreen(shown.toWorld({ x: 0, y: 0 }));
    this.#pen.canvas.style.transform = `translate(${x}px, ${y}px) scale(${view.scale / shown.scale})`;
  }

  #isDue(view: View, layers: Layers, now: number): boolean {
    const [drawn, moved] = [this.#drawn, this.#moved];
    if (!drawn || !moved || drawn.layers !== layers) return true;
    const mayDraw = now - drawn.at > LEAST_MS_BETWEEN;
    if (drawn.version !== this.#atlas.version && mayDraw) return true;
    if (drawn.of === view) return false;
    const [has, needs] = [drawn.picture.bounds, view.bounds];
    const runsOut = needs.minX < has.minX || needs.minY < has.minY || needs.maxX > has.maxX || needs.maxY > has.maxY;
    return now - moved.at > REST_MS || (mayDraw && (runsOut || view.scale > 2 * drawn.of.scale));
  }
}
