// One ground as SVG markup in its own coordinates, floor by floor. Hue tells islands apart, and shade gives height.
import { type Ground, WALL } from "../../nav/ground/ground.ts";
import { faceAt } from "../../nav/ground/height.ts";
import { nextSide } from "../../nav/math/triangulation.ts";
import type { Reach } from "../survey/reach.ts";
import { paths } from "./svg.ts";

export const COLOURS = {
  void: "#262b36",
  wall: "#11141a",
  reached: "#1f9d55",
  cutOff: "#f08c00",
  crack: "#ff2d55",
  path: "#1c64f2",
  obstacle: "#6b7280",
  link: "#9333ea",
  seam: "#7c8db5",
};

const MAIN_HUE = 45;
const ISLAND_HUES = [200, 330, 265, 170, 15];
const SHADES = 12;

export interface GroundStyle {
  /** Map units to a pixel of the picture. */
  readonly pixel: number;
  readonly minZ: number;
  readonly maxZ: number;
}

export interface GroundDrawing {
  readonly ground: Ground;
  readonly floorOfFace: Int32Array;
  /** Without it, all is drawn as the main island. */
  readonly islandOfFace?: Int32Array;
  readonly reach?: Reach;
}

/** `height` runs from 0, the lowest, to 1. Island 0 is the largest. */
export function groundColour(island: number, height: number): string {
  const hue = island === 0 ? MAIN_HUE : ISLAND_HUES[(island - 1) % ISLAND_HUES.length];
  return `hsl(${hue},${island === 0 ? 30 : 55}%,${Math.round((island === 0 ? 62 : 55) + 30 * height)}%)`;
}

interface Floor {
  readonly fills: Map<string, string[]>;
  readonly walls: string[];
  readonly reached: string[];
  readonly cutOff: string[];
}

/** The markup of each floor, from the lowest. */
export function drawFloors({ ground, floorOfFace, islandOfFace, reach }: GroundDrawing, style: GroundStyle): string[] {
  const { corners, twins } = ground.faces;
  const { pixel, minZ, maxZ } = style;
  const floors: Floor[] = [];
  const at = (side: number): string => `${corners[3 * side]} ${corners[3 * side + 1]}`;
  floorOfFace.forEach((number, face) => {
    floors[number] ??= { fills: new Map(), walls: [], reached: [], cutOff: [] };
    const { fills, walls } = floors[number];
    const z = (corners[9 * face + 2] + corners[9 * face + 5] + corners[9 * face + 8]) / 3;
    const height = maxZ === minZ ? 1 : Math.round((SHADES * (z - minZ)) / (maxZ - minZ)) / SHADES;
    const colour = groundColour(islandOfFace?.[face] ?? 0, height);
    if (!fills.has(colour)) fills.set(colour, []);
    fills.get(colour)?.push(`M${at(3 * face)} ${at(3 * face + 1)} ${at(3 * face + 2)}z`);
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      if (twins[side] === WALL) walls.push(`M${at(side)} ${at(nextSide(side))}`);
    }
  });
  for (const kind of ["reached", "cutOff"] as const) {
    for (const { x, y, cell } of reach?.[kind] ?? []) {
      floors[floorOfFace[faceAt(ground, cell, x, y)]][kind].push(`M${x} ${y}h.01`);
    }
  }
  const dot = Math.min(7 * pixel, Math.max(1.5 * pixel, 1.1 * (reach?.spacing ?? 0)));
  return floors.map(({ fills, walls, reached, cutOff }) =>
    [
      // The stroke hides the hairlines that smoothing leaves between faces.
      ...[...fills].flatMap(([fill, faces]) => paths(faces, { fill, stroke: fill, "stroke-width": 0.6 * pixel })),
      ...paths(reached, { stroke: COLOURS.reached, "stroke-width": dot }),
      ...paths(cutOff, { stroke: COLOURS.cutOff, "stroke-width": dot }),
      ...paths(walls, { stroke: COLOURS.wall, "stroke-width": 0.8 * pixel }),
    ].join("\n"),
  );
}
