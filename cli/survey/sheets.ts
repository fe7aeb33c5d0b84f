// One pass over a world's tiles, which finds its floors and its islands. Tiles overlap, so each counts only for
// the region that it handles, and islands are joined where neighbours hold the same ground.
import { findFloors, findIslands } from "../../nav/build/survey.ts";
import { placeOf } from "../../nav/federation/atlas.ts";
import { seamsOf, tileBefore } from "../../nav/federation/coarse-graph.ts";
import { innerPoint } from "../../nav/federation/inner-point.ts";
import { isTileFault } from "../../nav/federation/tile-fault.ts";
import type { World } from "../../nav/federation/world.ts";
import type { Ground } from "../../nav/ground/ground.ts";
import { heightOnFace } from "../../nav/ground/height.ts";
import { cellsInBounds } from "../../nav/ground/locate.ts";
import { intersection } from "../../nav/math/bounds.ts";
import { DisjointSets } from "../../nav/math/disjoint-sets.ts";
import type { Bounds } from "../../nav/math/units.ts";
import type { MeshCore } from "../../nav/mesh/mesh-core.ts";
import type { Point } from "../arguments.ts";

/** Some ground, and a point on it. */
export interface Piece {
  readonly area: number;
  readonly at: Required<Point>;
}

/** What was found in one tile that has ground. */
export interface Sheet {
  readonly tile: number;
  /** In local coordinates. */
  readonly handled: Bounds;
  readonly floorOfFace: Int32Array;
  /** Places in `Sheets.islands`. */
  readonly islandOfFace: Int32Array;
}

export interface Sheets {
  readonly sheets: readonly Sheet[];
  /** The largest first. */
  readonly islands: readonly Piece[];
  readonly floors: number;
  readonly minZ: number;
  readonly maxZ: number;
  /** Why each tile that could not be loaded could not. */
  readonly faults: readonly string[];
}

/** A tile's share of an island, and the area of the face that its point is on. */
interface Part {
  area: number;
  at: Required<Point>;
  largestFace: number;
}

/** The part of a face within a rectangle, as [x, y] points. */
function clipFace(corners: Int32Array, face: number, { minX, minY, maxX, maxY }: Bounds): number[][] {
  let points = [0, 3, 6].map((at) => [corners[9 * face + at], corners[9 * face + at + 1]]);
  for (const [axis, sign, limit] of [
    [0, 1, minX],
    [0, -1, maxX],
    [1, 1, minY],
    [1, -1, maxY],
  ]) {
    const depthOf = (point: number[]): number => sign * (point[axis] - limit);
    if (points.every((point) => depthOf(point) >= 0)) continue;
    points = points.flatMap((from, i, all) => {
      const to = all[(i + 1) % all.length];
      const share = depthOf(from) / (depthOf(from) - depthOf(to));
      const crossing = share > 0 && share < 1 ? [from.map((value, k) => value + share * (to[k] - value))] : [];
      return depthOf(from) >= 0 ? [from, ...crossing] : crossing;
    });
  }
  return points;
}

function measure(world: World, tile: number, ground: Ground, faces: readonly number[], handled: Bounds): Part {
  const part: Part = { area: 0, at: { x: 0, y: 0, z: 0 }, largestFace: 0 };
  for (const face of faces) {
    const points = clipFace(ground.faces.corners, face, handled);
    let area = 0;
    points.forEach(([x, y], i) => {
      const [nextX, nextY] = points[(i + 1) % points.length];
      area += (x * nextY - y * nextX) / 2;
    });
    part.area += area;
    if (area <= part.largestFace) continue;
    const [x, y] = [0, 1].map((axis) =>
      Math.round(points.reduce((sum, point) => sum + point[axis], 0) / points.length),
    );
    part.at = { x: x + world.originX(tile), y: y + world.originY(tile), z: heightOnFace(ground.faces, face, x, y) };
    part.largestFace = area;
  }
  return part;
}

/** Pairs of parts, in this tile and in the tiles before it, that are the same ground. */
function* sharedParts(world: World, sheet: Sheet, ground: Ground, sheets: ReadonlyMap<number, Sheet>) {
  const { tiling } = world;
  const { tile } = sheet;
  for (const seam of seamsOf(tiling, tile).filter((each) => each >> 1 === tile)) {
    const other = sheets.get(tileBefore(tiling, seam));
    const otherGround = other && world.core(other.tile)?.ground;
    if (!other || !otherGround) continue;
    const shared = tiling.toLocal(tile, intersection(tiling.represented(tile), tiling.represented(other.tile)));
    for (const cell of cellsInBounds(ground, shared)) {
      const here = innerPoint(ground, cell, null, shared);
      const there = here && world.translate(placeOf(tile, here), other.tile);
      if (there)
        yield [sheet.islandOfFace[ground.cellFace[cell]], other.islandOfFace[otherGround.cellFace[there.cell]]];
    }
  }
}

/** Joins the parts into islands, and renumbers each sheet's faces from parts to those. */
function rankIslands(parts: readonly Part[], joins: readonly number[][], sheets: Iterable<Sheet>): Piece[] {
  const sets = new DisjointSets(parts.length);
  for (const [a, b] of joins) sets.join(a, b);
  const wholes = new Map<number, Part>();
  parts.forEach((part, at) => {
    const whole = wholes.get(sets.find(at));
    const best = whole && whole.largestFace >= part.largestFace ? whole : part;
    wholes.set(sets.find(at), { ...best, area: part.area + (whole?.area ?? 0) });
  });
  const ranked = [...wholes].filter(([, { area }]) => area > 0).sort(([, a], [, b]) => b.area - a.area);
  const ranks = new Map(ranked.map(([root], rank) => [root, rank]));
  for (const { islandOfFace } of sheets) islandOfFace.set(islandOfFace.map((part) => ranks.get(sets.find(part)) ?? 0));
  return ranked.map(([, { area, at }]) => ({ area: Math.round(2 * area) / 2, at }));
}

/** `visit` sees each tile while it is loaded. */
export function surveySheets(world: World, visit?: (sheet: Sheet, core: MeshCore) => void): Sheets {
  const { tiling } = world;
  const sheets = new Map<number, Sheet>();
  const parts: Part[] = [];
  const joins: number[][] = [];
  const whole = { floors: 0, minZ: Number.POSITIVE_INFINITY, maxZ: Number.NEGATIVE_INFINITY, faults: [] as string[] };
  for (let tile = 0; tile < tiling.count; tile++, world.release()) {
    let core: MeshCore | null = null;
    try {
      core = world.core(tile);
    } catch (error) {
      if (!isTileFault(error)) throw error;
      whole.faults.push(error.message);
    }
    if (!core) continue;
    const { ground } = core;
    const { count, floorOfFace } = findFloors(ground.faces);
    const handled = tiling.toLocal(tile, tiling.handled(tile));
    const sheet = { tile, handled, floorOfFace, islandOfFace: new Int32Array(floorOfFace.length) };
    for (const { faces } of findIslands(ground.faces)) {
      for (const face of faces) sheet.islandOfFace[face] = parts.length;
      parts.push(measure(world, tile, ground, faces, handled));
    }
    const pairs = new Map(Array.from(sharedParts(world, sheet, ground, sheets), (pair) => [pair.join(), pair]));
    for (const pair of pairs.values()) joins.push(pair);
    sheets.set(tile, sheet);
    whole.floors = Math.max(whole.floors, count);
    for (let at = 2; at < ground.faces.corners.length; at += 3) {
      whole.minZ = Math.min(whole.minZ, ground.faces.corners[at]);
      whole.maxZ = Math.max(whole.maxZ, ground.faces.corners[at]);
    }
    visit?.(sheet, core);
  }
  const heights = sheets.size === 0 && { minZ: 0, maxZ: 0 };
  return { ...whole, ...heights, sheets: [...sheets.values()], islands: rankIslands(parts, joins, sheets.values()) };
}
