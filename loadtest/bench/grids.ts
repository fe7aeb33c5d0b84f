// The grid maps that are measured, with their queries: the public ones where they are found, or generated ones.
import { existsSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { Random } from "../../nav/math/random.ts";

/** In cells or metres, with z up. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Query {
  readonly from: Spot;
  readonly to: Spot;
  /** The published optimum for a point, where there is one. */
  readonly length?: number;
}

export interface Grid {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  /** One byte a cell, x before y. */
  readonly blocked: Uint8Array;
}

export const PUBLIC_GRIDS = [
  ...["den520d", "brc202d", "Aftershock", "Aurora", "Berlin_0_256", "AR0500SR"],
  ...["16room_000", "maze-400-4", "random-100-33", "random512-10-0"],
];

/** The path of a file of the public data, or null if it is not there. */
export function publicFile(...parts: string[]): string | null {
  const path = resolve(import.meta.dirname, "../..", process.env.NAVSTEP_CORPUS ?? "../shared/data", ...parts);
  return existsSync(path) ? path : null;
}

export function readGrid(path: string): Grid {
  const rows = readFileSync(path, "utf8").trimEnd().split(/\r?\n/).slice(4);
  const blocked = Uint8Array.from(rows.join(""), (mark) => (".GS".includes(mark) ? 0 : 1));
  return { name: basename(path, ".map"), width: rows[0].length, height: rows.length, blocked };
}

export function readOptimalLengths(path: string): Required<Query>[] {
  const rows = readFileSync(path, "utf8").trim().split("\n");
  return rows.map((row) => {
    const [x, y, toX, toY, length] = row.split("\t").map(Number);
    return { from: { x, y, z: 0 }, to: { x: toX, y: toY, z: 0 }, length };
  });
}

function gridOf(name: string, side: number, isBlocked: (x: number, y: number) => boolean): Grid {
  const blocked = new Uint8Array(side * side).map((_, i) => Number(isBlocked(i % side, Math.floor(i / side))));
  return { name, width: side, height: side, blocked };
}

function scatter(name: string, side: number, percent: number): Grid {
  const random = new Random(1);
  return gridOf(name, side, () => random.below(100) < percent);
}

/** Rooms of 15 × 15 cells, most of whose walls have a door. */
function rooms(name: string, side: number): Grid {
  const doorIn = (column: number, row: number, axis: number) =>
    new Random((column * 999 + row) * 2 + axis).between(1, 18);
  return gridOf(name, side, (x, y) => {
    if (x % 16 === 0) return y % 16 !== doorIn(x >> 4, y >> 4, 0);
    return y % 16 === 0 && x % 16 !== doorIn(x >> 4, y >> 4, 1);
  });
}

/** Open country with round hills, like a strategy game's map. */
function hills(name: string, side: number): Grid {
  const random = new Random(2);
  const discs = Array.from({ length: (side * side) >> 10 }, () => [
    random.below(side),
    random.below(side),
    random.between(3, 18),
  ]);
  return gridOf(name, side, (x, y) =>
    discs.some(([atX, atY, radius]) => (x - atX) ** 2 + (y - atY) ** 2 < radius ** 2),
  );
}

/** The hardest kind to prepare: 512 × 512, with a fifth of its cells blocked at random. */
export const HARD_GRID = "generated-noise";

export const GENERATED_GRIDS: Record<string, (name: string) => Grid> = {
  "generated-hills": (name) => hills(name, 384),
  "generated-rooms": (name) => rooms(name, 257),
  "generated-scatter": (name) => scatter(name, 96, 20),
  [HARD_GRID]: (name) => scatter(name, 512, 20),
};

/** The cells of the largest connected piece of free ground. */
export function mainland({ width, blocked }: Grid): number[] {
  const seen = blocked.slice();
  let largest: number[] = [];
  for (let first = seen.indexOf(0); first >= 0; first = seen.indexOf(0, first)) {
    const piece = [first];
    seen[first] = 1;
    for (const cell of piece) {
      const beside = [cell % width > 0 ? cell - 1 : -1, (cell + 1) % width > 0 ? cell + 1 : -1];
      for (const next of [...beside, cell - width, cell + width]) {
        if (seen[next] !== 0) continue;
        seen[next] = 1;
        piece.push(next);
      }
    }
    if (piece.length > largest.length) largest = piece;
  }
  return largest;
}

/** The centres of distinct cells of the mainland, as many as are asked for and there are. */
export function randomSpots(grid: Grid, count: number, seed: number): Spot[] {
  const random = new Random(seed);
  const cells = mainland(grid);
  return Array.from({ length: Math.min(count, cells.length) }, (_, i) => {
    const other = random.between(i, cells.length - 1);
    [cells[i], cells[other]] = [cells[other], cells[i]];
    return { x: (cells[i] % grid.width) + 0.5, y: Math.floor(cells[i] / grid.width) + 0.5, z: 0 };
  });
}

export function inPairs(spots: readonly Spot[]): Query[] {
  return Array.from({ length: spots.length >> 1 }, (_, i) => ({ from: spots[2 * i], to: spots[2 * i + 1] }));
}

/** At most `count` of the items, evenly spread: the public queries are sorted by length. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const kept = Math.min(count, items.length);
  return Array.from({ length: kept }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / kept)]);
}

export function openGrid(name: string, mostQueries: number): { grid: Grid; queries: Query[] } {
  const path = publicFile("grids", `${name}.map`);
  if (!path && !Object.hasOwn(GENERATED_GRIDS, name)) throw new Error(`There is no grid map named ${name}.`);
  const grid = path ? readGrid(path) : GENERATED_GRIDS[name](name);
  const published = publicFile("grids", `${name}.optimal.tsv`);
  const queries = published ? readOptimalLengths(published) : inPairs(randomSpots(grid, 2000, 3));
  return { grid, queries: spread(queries, mostQueries) };
}

/** The cells as `buildMeshAroundTiledObstructions` takes them. */
export function bitsOf({ blocked }: Pick<Grid, "blocked">): Uint8Array {
  const bits = new Uint8Array(Math.ceil(blocked.length / 8));
  for (let i = 0; i < blocked.length; i++) bits[i >> 3] |= blocked[i] << (i & 7);
  return bits;
}
