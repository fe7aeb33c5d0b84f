// Seeded grounds on a coarse lattice, where corners coincide, lines run along edges and gaps fit exactly.
import Delaunator from "delaunator";
import type { Random } from "../../nav/math/random.ts";
import { cross, type Point } from "./exact.ts";
import { joinTriangles, wallsOf } from "./surface.ts";

export interface Ground {
  /** The builder that is to make the mesh. */
  readonly builder: "tiles" | "boundaries" | "triangles";
  /** For tiles, two to a free tile. */
  readonly triangles: readonly (readonly Point[])[];
  /** The width of a tile, or of a typical feature. */
  readonly size: number;
}

const STOREY = 40_000;

export const pick = <T>(random: Random, choices: readonly T[]): T => choices[random.below(choices.length)];
export const chance = (random: Random, percent: number) => random.below(100) < percent;
export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));

/** The two triangles of the square at column x and row y. */
export function square(x: number, y: number, size: number, height = (_x: number, _y: number) => 0): Point[][] {
  const corner = (i: number, j: number): Point => [(x + i) * size, (y + j) * size, height(x + i, y + j)];
  return [
    [corner(0, 0), corner(1, 0), corner(1, 1)],
    [corner(0, 0), corner(1, 1), corner(0, 1)],
  ];
}

function tiles(random: Random, unit: number): Ground {
  const [columns, rows, blocked] = [random.between(3, 9), random.between(3, 8), pick(random, [0, 10, 20, 30])];
  const size = unit * pick(random, [2, 4, 4, 6]);
  const all = times(columns * rows, (i) => square(i % columns, Math.floor(i / columns), size));
  return { builder: "tiles", size, triangles: all.filter((_, i) => i === 0 || !chance(random, blocked)).flat() };
}

/** Triangulates the points and leaves some triangles out. */
function holed(random: Random, points: Point[], builder: Ground["builder"], size: number): Ground {
  const corners = Delaunator.from(points).triangles;
  const all = times(corners.length / 3, (i) => [2, 1, 0].map((j) => points[corners[3 * i + j]])).filter(
    ([a, b, c]) => cross(a, b, c) > 0,
  );
  const blocked = pick(random, [10, 20, 30]);
  const kept = new Set(all.filter((_, i) => i === 0 || !chance(random, blocked)));
  // Boundaries may not touch, so triangles are put back wherever two walls start from one point.
  while (builder === "boundaries") {
    const starts = wallsOf(joinTriangles([...kept])).map(({ ends }) => ends[0]);
    const pinch = starts.find((start, i) => starts.indexOf(start) < i);
    if (!pinch) break;
    kept.add(all.find((triangle) => triangle.includes(pinch) && !kept.has(triangle)));
  }
  return { builder, size, triangles: [...kept] };
}

function scattered(random: Random, steps: number, step: number): Point[] {
  const frame = times(4, (i): Point => [(i & 1) * steps * step, (i >> 1) * steps * step, 0]);
  const inner = times(
    random.between(8, 45),
    (): Point => [random.between(0, steps) * step, random.between(0, steps) * step, 0],
  );
  return [...frame, ...inner];
}

function slanted(random: Random, unit: number): Ground {
  const [steps, step] = pick(random, [
    [8, 4],
    [16, 2],
    [40, 1],
  ]);
  // On a fine lattice a vertex can be within rounding of an edge, and the builder of triangles would join the two.
  const builder = unit >= 100 && chance(random, 80) ? "triangles" : "boundaries";
  return holed(random, scattered(random, steps, step * unit), builder, 4 * unit);
}

/** The whole coordinate range, on no lattice: comparing two intersections takes more than 53 bits. */
function vast(random: Random): Ground {
  return holed(random, scattered(random, 3_000_000, 1), "boundaries", 300_000);
}

/** Two or three floors with holes, and ramps two squares long that pass over one floor and under the next. */
function storeys(random: Random, unit: number): Ground {
  const [columns, rows, floors] = [random.between(4, 7), random.between(3, 5), random.between(2, 3)];
  const size = unit * pick(random, [4, 6]);
  const squares = new Map<string, Point[][]>();
  const flat = (x: number, y: number, floor: number) => square(x, y, size, () => floor * STOREY);
  times(columns * rows * floors, (i) => {
    const at = [i % columns, Math.floor(i / columns) % rows, Math.floor(i / columns / rows)] as const;
    if (!chance(random, 12)) squares.set(`${at}`, flat(...at));
  });

  const taken = new Set<string>();
  for (let attempt = 0; attempt < 8; attempt++) {
    const [x, y, floor] = [random.below(columns), random.below(rows), random.below(floors - 1)];
    const sign = pick(random, [-1, 1]);
    const [dx, dy] = chance(random, 50) ? [sign, 0] : [0, sign];
    // The landing at the foot, the two squares of the ramp, and the landing at the top.
    const run = times(4, (i) => [x + (i - 1) * dx, y + (i - 1) * dy, floor + (i >> 1)] as const);
    // A ramp also takes the air on both floors, or two could cross and share their middle edge.
    const claimed = [...run, ...run.slice(1, 3).flatMap(([i, j]) => [floor, floor + 1].map((k) => [i, j, k, "air"]))];
    if (claimed.some((at) => taken.has(`${at}`))) continue;
    for (const at of claimed) taken.add(`${at}`);
    const climbed = (i: number, j: number) => (i - x) * dx + (j - y) * dy + (sign < 0 ? 1 : 0);
    const slope = (i: number, j: number) => (floor + climbed(i, j) / 2) * STOREY;
    run.forEach((at, i) => {
      squares.set(`${at}`, i % 3 === 0 ? flat(...at) : square(at[0], at[1], size, slope));
    });
  }
  const shear = pick(random, [0, 0, 1 / 2, -1]);
  const triangles = [...squares.values()]
    .flat()
    .map((corners) => corners.map(([x, y, z]): Point => [x + y * shear, y, z]));
  return { builder: "triangles", size, triangles };
}

export const GROUNDS = { tiles, slanted, storeys, vast };
