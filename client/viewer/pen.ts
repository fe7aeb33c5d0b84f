// Short forms of the canvas calls that all the drawing shares.
import type { Point } from "../../nav/math/point.ts";

export type Pen = CanvasRenderingContext2D;

export const ACCENT = "#1f6fff";

export function penOf(canvas: HTMLCanvasElement): Pen {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw on a canvas.");
  return pen;
}

/** Sizes a canvas for so many CSS pixels and clears it. Screens denser than 2 gain nothing that is worth the time. */
export function wipe(pen: Pen, width: number, height: number): void {
  const { canvas } = pen;
  const [across, down] = [width, height].map((pixels) =>
    Math.max(1, Math.round(pixels * Math.min(2, devicePixelRatio))),
  );
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  pen.resetTransform();
  pen.clearRect(0, 0, across, down);
  pen.lineJoin = "round";
  pen.lineCap = "round";
}

export function pointsOf(flat: ArrayLike<number>): Point[] {
  return Array.from({ length: flat.length / 2 }, (_, i) => ({ x: flat[2 * i], y: flat[2 * i + 1] }));
}

export function lineThrough(points: readonly Point[], isClosed = false): Path2D {
  const path = new Path2D();
  for (const { x, y } of points) path.lineTo(x, y);
  if (isClosed) path.closePath();
  return path;
}

export const outlineOf = (flat: ArrayLike<number>): Path2D => lineThrough(pointsOf(flat), true);

export function circle({ x, y }: Point, radius: number): Path2D {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

export function between(a: Point, b: Point, share = 0.5): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function centreOf(points: readonly Point[]): Point {
  return points.reduce((centre, point, i) => between(centre, point, 1 / (i + 1)));
}

export function fill(pen: Pen, path: Path2D, colour: string): void {
  pen.fillStyle = colour;
  pen.fill(path);
}

export function stroke(pen: Pen, path: Path2D, colour: string, width: number, dashes: number[] = []): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke(path);
}

/** Runs `draw`, and undoes what it did to the pen's clip, transform and styles. */
export function aside(pen: Pen, draw: () => void): void {
  pen.save();
  draw();
  pen.restore();
}

/** The shadow of something `height` above what lies under it, lit from the upper left. It has no blur, which is slow. */
export function castShadow(pen: Pen, path: Path2D, height: number, strength = 1): void {
  aside(pen, () => {
    for (let step = 0; step < 6; step++) {
      pen.translate(height / 7, height / 6);
      fill(pen, path, `rgb(24 36 60 / ${0.052 * strength})`);
    }
  });
}

export function label(pen: Pen, text: string, { x, y }: Point, colour: string): void {
  pen.font = '600 11px system-ui, "Liberation Sans", sans-serif';
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  const width = pen.measureText(text).width + 14;
  const pill = new Path2D();
  pill.roundRect(x - width / 2, y - 9, width, 18, 9);
  fill(pen, pill, colour);
  pen.fillStyle = "#fff";
  pen.fillText(text, x, y + 0.5);
}
