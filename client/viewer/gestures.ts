// Turns a mouse, a pen or fingers into taps, pans and zooms, all in CSS pixels.
import { clamp } from "../../nav/math/integer.ts";
import type { Point } from "../../nav/math/point.ts";

export interface Gestures {
  /** `isSecondary`: by the right button, or with Shift held. */
  tap(pixel: Point, isSecondary: boolean): void;
  pan(x: number, y: number): void;
  zoom(factor: number, pixel: Point): void;
  hover(pixel: Point | null): void;
}

/** A press that strays further is a drag. */
const TAP_PIXELS = 6;
const PIXELS_A_WHEEL_STEP = [1, 16, 400];

const pixelOf = (event: MouseEvent): Point => ({ x: event.clientX, y: event.clientY });
const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

export function watchGestures(surface: HTMLElement, gestures: Gestures): void {
  const pressed = new Map<number, Point>();
  let isTap = false;

  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    isTap = pressed.size === 1 && event.button !== 1;
  });

  surface.addEventListener("pointermove", (event) => {
    const [before, now] = [pressed.get(event.pointerId), pixelOf(event)];
    if (event.pointerType !== "touch") gestures.hover(now);
    if (!before || (isTap && apart(before, now) < TAP_PIXELS)) return;
    isTap = false;
    pressed.delete(event.pointerId);
    const [other] = pressed.values();
    pressed.set(event.pointerId, now);
    // The fingers' middle moves by this one's share of the way.
    gestures.pan((now.x - before.x) / pressed.size, (now.y - before.y) / pressed.size);
    if (other && apart(before, other) > 0) {
      gestures.zoom(apart(now, other) / apart(before, other), { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
    }
  });

  surface.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && isTap) gestures.tap(pixelOf(event), event.button === 2 || event.shiftKey);
  });
  surface.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  surface.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && gestures.hover(null));
  surface.addEventListener("contextmenu", (event) => event.preventDefault());

  const onWheel = (event: WheelEvent) => {
    event.preventDefault();
    // A pinch on a trackpad comes as small steps of the wheel with Ctrl held.
    const pixels = event.deltaY * PIXELS_A_WHEEL_STEP[event.deltaMode] * (event.ctrlKey ? 5 : 1);
    gestures.zoom(2 ** (-clamp(pixels, -300, 300) / 400), pixelOf(event));
  };
  surface.addEventListener("wheel", onWheel, { passive: false });
}
