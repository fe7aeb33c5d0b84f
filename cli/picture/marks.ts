// What is drawn over the ground: cracks, obstacles, links, anchors and a path. `pixel` is map units to a pixel.
import type { Obstacle } from "../../nav/collision/obstacle.ts";
import type { Tiling } from "../../nav/federation/tiling.ts";
import type { Point } from "../arguments.ts";
import type { Report } from "../survey/survey.ts";
import { COLOURS } from "./draw-ground.ts";
import { element, paths, text } from "./svg.ts";

export interface PathDrawing {
  readonly from: Point;
  readonly to: Point;
  readonly points: readonly Point[];
  readonly radius: number;
}

function labelledDot({ x, y }: Point, label: string, fill: string, pixel: number): string {
  const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };
  return element("g", { transform: `translate(${x} ${y}) scale(${pixel})`, fill }, [
    element("circle", { r: 5, ...halo }),
    text(label, { y: -9, "text-anchor": "middle", "font-size": 13, "font-weight": "bold", ...halo }),
  ]);
}

export function pathMarks({ from, to, points, radius }: PathDrawing, pixel: number): string[] {
  const line = { points: points.map(({ x, y }) => `${x},${y}`).join(" "), stroke: COLOURS.path };
  return [
    element("polyline", { ...line, "stroke-width": 2 * radius, opacity: 0.25 }),
    element("polyline", { ...line, "stroke-width": 2.5 * pixel }),
    labelledDot(from, "start", COLOURS.path, pixel),
    labelledDot(to, "goal", COLOURS.path, pixel),
  ];
}

/** Each crack has a ring round it, since it may be far smaller than a pixel. */
export function crackMarks(cracks: Report["cracks"], pixel: number): string[] {
  const r = Number((7 * pixel).toPrecision(4));
  const pieces = cracks.map(({ from: [x, y], to: [toX, toY] }) => {
    const ring = `M${(x + toX) / 2} ${(y + toY) / 2}m${-r} 0a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
    return `M${x} ${y} ${toX} ${toY}${ring}`;
  });
  return paths(pieces, { stroke: COLOURS.crack, "stroke-width": 2 * pixel });
}

export function obstacleMarks(burnt: readonly Obstacle[]): string[] {
  const outlines = burnt.flatMap(({ parts }) => parts.map(({ points }) => `M${points.join(" ")}z`));
  return paths(outlines, { fill: COLOURS.obstacle, opacity: 0.85 });
}

export function linkMarks(links: readonly { entry: Point; exit: Point }[], pixel: number): string[] {
  const lines = links.map(({ entry, exit }) => `M${entry.x} ${entry.y} ${exit.x} ${exit.y}`);
  const exits = links.map(({ exit }) => `M${exit.x} ${exit.y}h.01`);
  return [
    ...paths(lines, { stroke: COLOURS.link, "stroke-width": 2 * pixel, "stroke-dasharray": 5 * pixel }),
    ...paths(exits, { stroke: COLOURS.link, "stroke-width": 8 * pixel }),
  ];
}

export function anchorMarks(anchors: readonly { name: string; at: Point }[], pixel: number): string[] {
  return anchors.map(({ name, at }) => labelledDot(at, name, COLOURS.wall, pixel));
}

export function tileMarks({ bounds, step, columns, rows }: Tiling, pixel: number): string[] {
  const { minX, minY, maxX, maxY } = bounds;
  const seams = [
    ...Array.from({ length: columns - 1 }, (_, i) => `M${minX + (i + 1) * step} ${minY}V${maxY}`),
    ...Array.from({ length: rows - 1 }, (_, i) => `M${minX} ${minY + (i + 1) * step}H${maxX}`),
  ];
  return paths(seams, { stroke: COLOURS.seam, "stroke-width": 0.75 * pixel });
}
