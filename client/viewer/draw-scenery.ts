// The demo's decoration, seen from above. The pen draws in world units, which there are centimetres.
import type { Point } from "../../nav/math/point.ts";
import { boundsOf } from "../../nav/math/polygon.ts";
import { mix32, Random } from "../../nav/math/random.ts";
import type { Prop, PropKind, Scenery } from "../../protocol/scenery.ts";
import {
  aside,
  between,
  castShadow,
  centreOf,
  circle,
  fill,
  lineThrough,
  outlineOf,
  type Pen,
  pointsOf,
  stroke,
} from "./pen.ts";

/** The lit side and the shaded side. */
const ROOFS = [
  ["#e58a63", "#c4654a"],
  ["#dd7558", "#b85441"],
  ["#eba272", "#cb7d52"],
  ["#e58a63", "#c4654a"],
  ["#8496b0", "#62738f"],
];
const LEAVES = [
  ["#4f9459", "#68ac68", "#86c27a"],
  ["#3f8660", "#559e6c", "#74b67f"],
  ["#4f9459", "#68ac68", "#86c27a"],
  ["#7aa24a", "#96ba58", "#b2cf70"],
  ["#d98aa0", "#eba5b6", "#f7c6d0"],
];
const AWNINGS = ["#e2574c", "#2fa39a", "#f0a92e"];
const [PAVING, KERB, STONE, WATER] = ["#efe4cb", "#d9cba9", "#a9a294", "#5db4d6"];
const HEIGHTS: Partial<Record<PropKind, number>> = {
  house: 85,
  stall: 40,
  tree: 55,
  hedge: 26,
  wall: 44,
  fountain: 20,
};

interface Figure {
  readonly corners: Point[];
  readonly outline: Path2D;
  readonly centre: Point;
  /** The same for one prop each time that it is drawn. */
  readonly random: Random;
}

const pick = <T>(random: Random, choices: readonly T[]): T => choices[random.below(choices.length)];
const radiusOf = ({ corners: [{ x, y }], centre }: Figure) => Math.hypot(x - centre.x, y - centre.y);

/** A point of a four-sided figure, by its shares of the first side and of the last. */
function within({ corners: [a, b, c, d] }: Figure, along: number, across: number): Point {
  return between(between(a, b, along), between(d, c, along), across);
}

function part(figure: Figure, ...shares: number[]): Path2D {
  return lineThrough(
    pointsOf(shares).map(({ x, y }) => within(figure, x, y)),
    true,
  );
}

/** Short level dashes, strewn over a figure's box. */
function strew(
  pen: Pen,
  { corners, random }: Figure,
  spacing: number,
  length: number,
  colour: string,
  width: number,
): void {
  const { minX, minY, maxX, maxY } = boundsOf(corners.flatMap(({ x, y }) => [x, y]));
  const marks = new Path2D();
  for (let count = ((maxX - minX) * (maxY - minY)) / spacing ** 2; count > 0; count--) {
    const [x, y] = [random.between(minX, maxX), random.between(minY, maxY)];
    marks.moveTo(x, y);
    marks.lineTo(x + random.between(1, length), y);
  }
  stroke(pen, marks, colour, width);
}

/** The two long edges of a strip that is outlined down one and up the other. */
const edgesOf = ({ corners }: Figure) => [
  corners.slice(0, corners.length / 2),
  corners.slice(corners.length / 2).reverse(),
];

const PAINTERS: Record<Exclude<PropKind, "street">, (pen: Pen, figure: Figure) => void> = {
  water(pen, figure) {
    pen.clip(figure.outline);
    fill(pen, figure.outline, WATER);
    const [west, east] = edgesOf(figure);
    const middle = lineThrough(west.map((point, i) => between(point, east[i])));
    for (const width of [440, 300, 150]) stroke(pen, middle, "#2d86bd22", width);
    strew(pen, figure, 190, 70, "#ffffff55", 7);
  },
  boat(pen, figure) {
    const hull = part(figure, 0, 0.2, 0.3, 0, 0.65, 0.02, 0.86, 0.2, 1, 0.5, 0.86, 0.8, 0.65, 0.98, 0.3, 1, 0, 0.8);
    castShadow(pen, hull, 20);
    fill(pen, hull, "#c99a63");
    for (const at of [0.25, 0.58]) stroke(pen, part(figure, at, 0.08, at, 0.92), "#8d6038", 22);
    stroke(pen, hull, "#fbf3e2", 13);
  },
  lawn(pen, figure) {
    fill(pen, figure.outline, "#b5d38b");
    pen.clip(figure.outline);
    strew(pen, figure, 520, 260, "#c2db9655", 230);
    strew(pen, figure, 130, 14, "#8fb86a88", 8);
  },
  plaza(pen, figure) {
    fill(pen, figure.outline, PAVING);
    for (let radius = radiusOf(figure) - 40; radius > 60; radius -= 110) {
      stroke(pen, circle(figure.centre, radius), "#dfd0ac", 10, [46, 26]);
    }
  },
  stairs(pen, figure) {
    const [inner, outer] = edgesOf(figure);
    for (let step = 0; step <= 4 * (inner.length - 1); step++) {
      const at = (edge: Point[]) => between(edge[step >> 2], edge[(step + 3) >> 2], (step & 3) / 4);
      stroke(pen, lineThrough([at(inner), at(outer)]), "#8d847366", 7);
    }
  },
  house(pen, figure) {
    const [a, , , d] = figure.corners;
    const roof = pick(figure.random, ROOFS);
    const [near, far] = d.x - a.x + d.y - a.y > 0 ? roof : [roof[1], roof[0]];
    const hip = pick(figure.random, [0, 0.24, 0.24]);
    fill(pen, figure.outline, far);
    fill(pen, part(figure, 0, 0, 1, 0, 1, 0.5, 0, 0.5), near);
    for (const row of [1, 2, 3, 5, 6, 7]) stroke(pen, part(figure, 0.01, row / 8, 0.99, row / 8), "#4a1d1018", 5);
    for (const [end, ridge] of [
      [0, hip],
      [1, 1 - hip],
    ]) {
      const slope = part(figure, end, 0, ridge, 0.5, end, 1);
      const { x, y } = within(figure, end, 0.5);
      fill(pen, slope, roof[0]);
      fill(pen, slope, x + y < figure.centre.x + figure.centre.y ? "#ffffff26" : "#3a140c4d");
    }
    stroke(pen, part(figure, hip, 0.5, 1 - hip, 0.5), "#ffffff66", 8);
    const at = figure.random.between(30, 62) / 100;
    const chimney = part(figure, at, 0.62, at + 0.09, 0.62, at + 0.09, 0.77, at, 0.77);
    castShadow(pen, chimney, 20);
    fill(pen, chimney, "#f3e9d8");
    stroke(pen, figure.outline, "#4a2a2055", 6);
  },
  stall(pen, figure) {
    fill(pen, figure.outline, "#fffaf0");
    const colour = pick(figure.random, AWNINGS);
    for (const at of [0, 2, 4, 6])
      fill(pen, part(figure, at / 7, 0, (at + 1) / 7, 0, (at + 1) / 7, 1, at / 7, 1), colour);
    fill(pen, part(figure, 0, 0.5, 1, 0.5, 1, 1, 0, 1), "#00000018");
  },
  tree(pen, figure) {
    const radius = radiusOf(figure);
    const [dark, middle, light] = pick(figure.random, LEAVES);
    const at = (share: number) => ({ x: figure.centre.x - share * radius, y: figure.centre.y - share * radius });
    for (const corner of figure.corners) fill(pen, circle(between(figure.centre, corner, 0.64), 0.44 * radius), dark);
    fill(pen, circle(at(0.1), 0.72 * radius), middle);
    fill(pen, circle(at(0.26), 0.36 * radius), light);
  },
  hedge(pen, figure) {
    fill(pen, figure.outline, "#6b8f4e");
    aside(pen, () => {
      pen.clip(figure.outline);
      for (const colour of ["#f7c6d0", "#ffe08a", "#fff7ee"]) strew(pen, figure, 62, 2, colour, 19);
      stroke(pen, figure.outline, "#47875a", 56);
    });
  },
  wall(pen, { outline }) {
    fill(pen, outline, "#ddd5c4");
    stroke(pen, outline, "#8d8473", 8);
  },
  fountain(pen, figure) {
    fill(pen, figure.outline, "#ddd5c4");
    stroke(pen, figure.outline, STONE, 8);
    const rings = [
      [0.78, WATER],
      [0.5, "#8fd0e8"],
      [0.2, "#fff"],
    ] as const;
    for (const [share, colour] of rings) fill(pen, circle(figure.centre, share * radiusOf(figure)), colour);
  },
  bridge(pen, figure) {
    const [west, east] = edgesOf(figure);
    // Covers the walls of the quays, which lie right under the deck's ends.
    stroke(pen, figure.outline, PAVING, 24);
    for (const end of [0, west.length - 1]) {
      const [from, to] = [west[end], east[end]].map(({ x, y }) => ({ x, y: y + (end === 0 ? -20 : 20) }));
      const parapet = lineThrough([from, to]);
      stroke(pen, parapet, "#8d8473", 40);
      stroke(pen, parapet, "#e6dfd0", 26);
      for (let post = 0; post <= 6; post++) {
        const cap = circle(between(from, to, post / 6), 26);
        fill(pen, cap, "#f5efe2");
        stroke(pen, cap, "#8d8473", 7);
      }
    }
  },
};

function figureOf({ points }: Prop): Figure {
  const corners = pointsOf(points);
  return {
    corners,
    outline: outlineOf(points),
    centre: centreOf(corners),
    random: new Random(mix32(points[0]) + points[1]),
  };
}

const ofKind = ({ props }: Scenery, kind: PropKind) => props.filter((prop) => prop.kind === kind);

export function drawProps(pen: Pen, scenery: Scenery, ...kinds: (keyof typeof PAINTERS)[]): void {
  const figures = kinds.flatMap((kind) => ofKind(scenery, kind).map((prop) => ({ kind, figure: figureOf(prop) })));
  for (const { kind, figure } of figures) if (HEIGHTS[kind]) castShadow(pen, figure.outline, HEIGHTS[kind]);
  for (const { kind, figure } of figures) aside(pen, () => PAINTERS[kind](pen, figure));
}

/** The banks with their streets, and the shadows that they and the bridge cast on the quays. */
export function drawBanks(pen: Pen, scenery: Scenery, hasBridge: boolean): void {
  const banks = new Path2D();
  for (const { points } of ofKind(scenery, "lawn")) banks.addPath(outlineOf(points));
  drawProps(pen, scenery, "stairs");
  aside(pen, () => {
    for (const width of [50, 110, 180]) stroke(pen, banks, "rgb(24 36 60 / 0.07)", width);
  });
  if (hasBridge) for (const { points } of ofKind(scenery, "bridge")) castShadow(pen, outlineOf(points), 130, 1.3);
  drawProps(pen, scenery, "lawn");
  aside(pen, () => {
    pen.clip(banks);
    for (const [colour, kerb] of [
      [KERB, 26],
      [PAVING, 0],
    ] as const) {
      for (const { points, width = 0 } of ofKind(scenery, "street"))
        stroke(pen, lineThrough(pointsOf(points)), colour, width + kerb);
      for (const { points } of ofKind(scenery, "plaza")) stroke(pen, outlineOf(points), colour, kerb + 1);
    }
    drawProps(pen, scenery, "plaza");
  });
}
