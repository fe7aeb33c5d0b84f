// The river, and the ground that follows it: a quay on each side below the banks, stairs down to them, a footbridge
// between them, and the bridge that passes over them. It is laid in rows, so that neighbouring pieces share edges.
//
//   bank │ lane │ quay │    water    │ quay │ lane │ bank        The lane is part of the quay, except where it
//   ─────┘      ·      ·             ·      ·      └─────        holds the stairs.
//        └──────┴──────┘~~~~~~~~~~~~~└──────┴──────┘
import type { Prop } from "../../protocol/scenery.ts";
import { flat, type Point, rectangle } from "./outlines.ts";

export const TOWN = { width: 7500, height: 4500 };
export const SURFACE = { lawn: 0, quay: 1, stairs: 2, bridge: 3, planks: 4 };

const ROW = 150;
const ROWS = TOWN.height / ROW;
const QUAY_HEIGHT = -250;
/** From the middle of the river. */
export const BANK = 720;
const LANE = 520;
const WATER = 300;

const BRIDGE = { first: 14, end: 17 };
export const BRIDGE_Y = ((BRIDGE.first + BRIDGE.end) * ROW) / 2;
export const BRIDGE_WIDTH = (BRIDGE.end - BRIDGE.first) * ROW;
/** One row wide: people fit, and carts do not. */
const FOOTBRIDGE_ROW = 24;

/** Each has a landing two rows long, level with the bank, which ends at the line `top`. */
const STAIRS = [
  { side: -1, top: 7, foot: 11 },
  { side: -1, top: 27, foot: 23 },
  { side: 1, top: 4, foot: 8 },
  { side: 1, top: 22, foot: 19 },
];

export interface Quad {
  /** x, y, z of four corners. */
  readonly corners: readonly (readonly number[])[];
  readonly surface: number;
}

/** The point on the line between two rows, so far east of the middle of the river. */
export function riverPoint(line: number, east: number): Point {
  const along = (2 * line) / ROWS - 1;
  return [TOWN.width / 2 + Math.round(along * (1000 * along * along - 700)) + east, line * ROW];
}

export function riverLine(east: number, first = 0, end = ROWS): Point[] {
  return Array.from({ length: end - first + 1 }, (_, i) => riverPoint(first + i, east));
}

function quad(row: number, from: number, to: number, surface: number, heights = [QUAY_HEIGHT, QUAY_HEIGHT]): Quad {
  const corner = (step: number, east: number) => [...riverPoint(row + step, east), heights[step]];
  const [west, east] = [Math.min(from, to), Math.max(from, to)];
  return { corners: [corner(0, west), corner(0, east), corner(1, east), corner(1, west)], surface };
}

function lane(row: number, side: number): Quad {
  for (const { top, foot } of STAIRS.filter((stairs) => stairs.side === side)) {
    const descended = [row, row + 1].map((line) => (line - top) * Math.sign(foot - top));
    if (Math.min(...descended) < -2 || Math.max(...descended) > Math.abs(foot - top)) continue;
    const heights = descended.map((rows) => Math.round((QUAY_HEIGHT * Math.max(0, rows)) / Math.abs(foot - top)) + 0);
    return quad(row, side * LANE, side * BANK, SURFACE.stairs, heights);
  }
  return quad(row, side * LANE, side * BANK, SURFACE.quay);
}

export function riverGround(): Quad[] {
  const quads = [quad(FOOTBRIDGE_ROW, -WATER, WATER, SURFACE.planks)];
  for (let row = 0; row < ROWS; row++) {
    for (const side of [-1, 1]) quads.push(lane(row, side), quad(row, side * WATER, side * LANE, SURFACE.quay));
    if (row >= BRIDGE.first && row < BRIDGE.end) quads.push(quad(row, -BANK, BANK, SURFACE.bridge, [0, 0]));
  }
  return quads;
}

/** Places on the quays that are worth a walk, some of them under the bridge. */
export function quayPlaces(): { x: number; y: number; z: number }[] {
  const spots = [2, 10, 15, 16, 21, 28].flatMap((line) =>
    [-1, 1].map((side) => riverPoint(line, side * (WATER + 110))),
  );
  return spots.map(([x, y]) => ({ x, y, z: QUAY_HEIGHT }));
}

export function riverProps(): Prop[] {
  const between = (west: number, east: number, first?: number, end?: number) =>
    flat([...riverLine(west, first, end), ...riverLine(east, first, end).reverse()]);
  const boat = ([line, east]: number[]): Prop => {
    const lean = (riverPoint(line + 1, 0)[0] - riverPoint(line - 1, 0)[0]) / (2 * ROW);
    const norm = Math.sqrt(1 + lean * lean);
    return { kind: "boat", points: rectangle(riverPoint(line, east), 380, 140, [lean / norm, 1 / norm]) };
  };
  const stairs = STAIRS.map(
    ({ side, top, foot }): Prop => ({
      kind: "stairs",
      points: between(side * LANE, side * BANK, Math.min(top, foot), Math.max(top, foot)),
    }),
  );
  return [
    { kind: "water", points: between(-LANE, LANE) },
    ...[
      [5, -190],
      [9, 195],
      [20, -190],
      [28, 170],
    ].map(boat),
    ...stairs,
    { kind: "bridge", points: between(-BANK, BANK, BRIDGE.first, BRIDGE.end) },
  ];
}
