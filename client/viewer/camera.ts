// Which part of the world the window shows. y runs down the screen, as it does down a map's file.
import type { Point } from "../../nav/math/point.ts";
import type { Bounds } from "../../nav/math/units.ts";

/** Pixels a unit. At the most, a shape of the smallest size can be seen. */
const MAX_SCALE = 16;
/** How much of the window a whole map takes, which leaves room for the toolbar. */
const FIT_SHARE = { across: 0.96, down: 0.84 };

const clamp = (value: number, min: number, max: number) => Math.min(Math.max(value, min), max);

/** An unchanging view: the world point in the middle, CSS pixels a unit, and the size in CSS pixels. */
export class View {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
  readonly width: number;
  readonly height: number;

  constructor({ x, y, scale, width, height }: Pick<View, "x" | "y" | "scale" | "width" | "height">) {
    this.x = x;
    this.y = y;
    this.scale = scale;
    this.width = width;
    this.height = height;
  }

  toScreen({ x, y }: Point): Point {
    return { x: (x - this.x) * this.scale + this.width / 2, y: (y - this.y) * this.scale + this.height / 2 };
  }

  toWorld({ x, y }: Point): Point {
    return { x: (x - this.width / 2) / this.scale + this.x, y: (y - this.height / 2) / this.scale + this.y };
  }

  get bounds(): Bounds {
    const [min, max] = [this.toWorld({ x: 0, y: 0 }), this.toWorld({ x: this.width, y: this.height })];
    return { minX: min.x, minY: min.y, maxX: max.x, maxY: max.y };
  }

  /** Makes the pen draw in units from `origin`. Canvases hold 32-bit floats, so far coordinates must be made local. */
  inUnits(pen: CanvasRenderingContext2D, origin: Point = { x: 0, y: 0 }): void {
    const density = pen.canvas.width / this.width;
    const { x, y } = this.toScreen(origin);
    pen.setTransform(this.scale * density, 0, 0, this.scale * density, x * density, y * density);
  }

  inPixels(pen: CanvasRenderingContext2D): void {
    const density = pen.canvas.width / this.width;
    pen.setTransform(density, 0, 0, density, 0, 0);
  }
}

export class Camera {
  view = new View({ x: 0, y: 0, scale: 1, width: innerWidth, height: innerHeight });
  readonly #world: Bounds;
  readonly #widestSpan: number;

  /** `widestSpan` is the most units that the window's longer side may show. */
  constructor(world: Bounds, widestSpan: number) {
    this.#world = world;
    this.#widestSpan = widestSpan;
  }

  get #fittingScale(): number {
    const { minX, minY, maxX, maxY } = this.#world;
    return Math.min((FIT_SHARE.across * innerWidth) / (maxX - minX), (FIT_SHARE.down * innerHeight) / (maxY - minY));
  }

  get #leastScale(): number {
    return Math.max(this.#fittingScale / 2, Math.max(innerWidth, innerHeight) / this.#widestSpan);
  }

  /** Also takes up the window's present size. */
  lookAt({ x, y }: Point, scale = this.view.scale): void {
    const { minX, minY, maxX, maxY } = this.#world;
    const next = {
      x: clamp(x, minX, maxX),
      y: clamp(y, minY, maxY),
      scale: this.#allowed(scale),
      width: innerWidth,
      height: innerHeight,
    };
    const isSame = Object.entries(next).every(([name, value]) => this.view[name as keyof typeof next] === value);
    if (!isSame) this.view = new View(next);
  }

  /** Shows the whole world, or as much as may be shown around `otherwise`. */
  fit(otherwise: Point = this.view): void {
    const { minX, minY, maxX, maxY } = this.#world;
    const isWhole = this.#fittingScale >= this.#leastScale;
    this.lookAt(isWhole ? { x: (minX + maxX) / 2, y: (minY + maxY) / 2 } : otherwise, this.#fittingScale);
  }

  /** Fills the window with the world, with `point` as near the middle as that allows. */
  fill(point: Point = this.view): void {
    const { minX, minY, maxX, maxY } = this.#world;
    const scale = Math.max(innerWidth / (maxX - minX), innerHeight / (maxY - minY));
    const [across, down] = [innerWidth / scale / 2, innerHeight / scale / 2];
    this.lookAt(
      { x: clamp(point.x, minX + across, maxX - across), y: clamp(point.y, minY + down, maxY - down) },
      scale,
    );
  }

  panBy(pixelsX: number, pixelsY: number): void {
    const { x, y, scale } = this.view;
    this.lookAt({ x: x - pixelsX / scale, y: y - pixelsY / scale });
  }

  /** The world point under `pixel` stays there. */
  zoomBy(factor: number, pixel: Point = { x: innerWidth / 2, y: innerHeight / 2 }): void {
    const { view } = this;
    const held = view.toWorld(pixel);
    const scale = this.#allowed(view.scale * factor);
    const shrink = view.scale / scale;
    this.lookAt({ x: held.x + (view.x - held.x) * shrink, y: held.y + (view.y - held.y) * shrink }, scale);
  }

  /** The view as the address's fragment, so that a reload or a link shows the same. */
  toFragment(): string {
    const { x, y, scale } = this.view;
    return `#${Math.round(x)},${Math.round(y)},${scale.toPrecision(4)}`;
  }

  /** False if it names no view. */
  fromFragment(fragment: string): boolean {
    const [x, y, scale] = fragment.slice(1).split(",").map(Number);
    if (![x, y, scale].every(Number.isFinite) || scale <= 0) return false;
    this.lookAt({ x, y }, scale);
    return true;
  }

  #allowed(scale: number): number {
    return clamp(scale, this.#leastScale, Math.max(MAX_SCALE, this.#fittingScale));
  }
}
