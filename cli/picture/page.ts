// The layout of a picture: a title, the whole map, then each floor apart if there are several, and a legend.
// x runs right and y down, which is how a grid is written and how a Y-up level looks from above.
import type { Bounds } from "../../nav/math/units.ts";
import { COLOURS } from "./draw-ground.ts";
import { element, escapeXml, text } from "./svg.ts";

const MAP_WIDTH = 1100;
const MAX_MAP_HEIGHT = 900;
const MARGIN = 24;
const PADDING = 16;
const LINE = 22;
const MAX_FLOOR_PANELS = 6;
const FLOORS_PER_ROW = 3;
const CHARACTER_WIDTH = 7.5;
const INK = "#1f2430";

export interface Page {
  readonly title: string;
  readonly caption: string;
  readonly bounds: Bounds;
  /** Markup in map units: each floor, then what is drawn over them all. */
  readonly floors: readonly string[];
  readonly marks: readonly string[];
  readonly legend: readonly (readonly [colour: string, meaning: string])[];
}

/** Map units to a pixel of the main panel. */
export function pixelSize({ minX, minY, maxX, maxY }: Bounds): number {
  return Math.max((maxX - minX) / (MAP_WIDTH - 2 * PADDING), (maxY - minY) / MAX_MAP_HEIGHT);
}

/** The map in the middle of a dark rectangle. */
function panel(bounds: Bounds, box: readonly number[], pixel: number, content: readonly string[]): string {
  const [x, y, width, height] = box;
  const centre = `${-(bounds.minX + bounds.maxX) / 2} ${-(bounds.minY + bounds.maxY) / 2}`;
  const transform = `translate(${width / 2} ${height / 2}) scale(${1 / pixel}) translate(${centre})`;
  return element("svg", { x, y, width, height }, [
    element("rect", { width, height, rx: 6, fill: COLOURS.void }),
    element("g", { transform, fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" }, content),
  ]);
}

export function renderPage({ title, caption, bounds, floors, marks, legend }: Page): string {
  const pixel = pixelSize(bounds);
  const mapHeight = Math.ceil((bounds.maxY - bounds.minY) / pixel) + 2 * PADDING;
  const right = MARGIN + MAP_WIDTH;
  let y = MARGIN + 2.5 * LINE;
  const drawn = floors.map((markup, floor) => element("g", { id: `floor-${floor + 1}` }, [markup]));
  const parts = [
    text(title, { x: MARGIN, y: MARGIN + 14, "font-size": 20, "font-weight": "bold" }),
    text(caption, { x: MARGIN, y: MARGIN + 18 + LINE }),
    panel(bounds, [MARGIN, y, MAP_WIDTH, mapHeight], pixel, [...drawn, ...marks]),
  ];
  y += mapHeight + LINE;
  const extent = `x ${bounds.minX} to ${bounds.maxX} (right), y ${bounds.minY} to ${bounds.maxY} (down)`;
  parts.push(text(extent, { x: right, y: MARGIN + 14, "text-anchor": "end", fill: "#667085" }));

  let x = MARGIN;
  for (const [fill, meaning] of legend) {
    const width = 36 + CHARACTER_WIDTH * meaning.length;
    if (x + width > right) [x, y] = [MARGIN, y + LINE];
    parts.push(element("rect", { x, y: y - 11, width: 13, height: 13, rx: 3, fill, stroke: INK, "stroke-width": 0.5 }));
    parts.push(text(meaning, { x: x + 19, y }));
    x += width;
  }

  const shown = floors.length > 1 ? Math.min(floors.length, MAX_FLOOR_PANELS) : 0;
  const columns = Math.min(shown, FLOORS_PER_ROW);
  const share = (MAP_WIDTH - (columns - 1) * PADDING) / columns / MAP_WIDTH;
  for (let floor = 0; floor < shown; floor++) {
    const left = MARGIN + (floor % columns) * (share * MAP_WIDTH + PADDING);
    const use = (other: number, opacity: number): string => element("use", { href: `#floor-${other + 1}`, opacity });
    const content = floor === 0 ? [use(0, 1)] : [use(0, 0.15), use(floor, 1)];
    parts.push(text(`floor ${floor + 1} of ${floors.length}`, { x: left, y: y + 1.5 * LINE }));
    parts.push(panel(bounds, [left, y + 2 * LINE, share * MAP_WIDTH, share * mapHeight], pixel / share, content));
    if (floor % columns === columns - 1 || floor === shown - 1) y += 2 * LINE + share * mapHeight;
  }

  const [width, height] = [right + MARGIN, Math.ceil(y + MARGIN)];
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { "font-family": "system-ui, sans-serif", "font-size": 14, fill: INK };
  const background = element("rect", { width, height, fill: "#fff" });
  return `${element("svg", { ...root, ...font }, [element("title", {}, [escapeXml(title)]), background, ...parts])}\n`;
}
