// The two faces of a thin wall are simplified apart, and may then cross, if only through rounding. This parts them.
import { BoxTree } from "../../ground/box-tree.ts";
import { WALL } from "../../ground/ground.ts";
import { ceilDiv, floorMulDiv, floorSqrt, roundDiv } from "../../math/integer.ts";
import { turn } from "../../math/polygon.ts";
import { nextSide } from "../../math/triangulation.ts";
import { HEIGHT_PARTS } from "./slopes.ts";
import type { Surface } from "./surface.ts";
import { NONE } from "./vertices.ts";

/** Parting two walls can make one of them cross a third. */
const MAX_ROUNDS = 16;

interface Wall {
  readonly from: number;
  readonly to: number;
  readonly fromWedge: number;
  readonly toWedge: number;
}

type Move = (vertex: number, x: number, y: number) => boolean;

function sideOf({ x, y }: Surface, { from, to }: Wall, vertex: number): number {
  return turn(x[from], y[from], x[to], y[to], x[vertex], y[vertex]);
}

/** The height of a wall where it crosses the line of another, or null if it does not. */
function heightAcross(surface: Surface, wall: Wall, other: Wall): number | null {
  const start = sideOf(surface, other, wall.from);
  const end = sideOf(surface, other, wall.to);
  if (start * end >= 0) return null;
  const height = surface.wedgeHeight[wall.fromWedge];
  return height + floorMulDiv(surface.wedgeHeight[wall.toWedge] - height, Math.abs(start), Math.abs(start - end));
}

/** Walls that are more than a step apart in height belong to different floors, and may cross. */
function areCrossed(surface: Surface, a: Wall, b: Wall, stepHeight: number): boolean {
  const first = heightAcross(surface, a, b);
  const second = first === null ? null : heightAcross(surface, b, a);
  return first !== null && second !== null && Math.abs(first - second) <= stepHeight * HEIGHT_PARTS;
}

function findCrossings(surface: Surface, walls: readonly Wall[], stepHeight: number): [Wall, Wall][] {
  const { x, y } = surface;
  const boxes = new Int32Array(4 * walls.length);
  for (const [i, { from, to }] of walls.entries()) {
    boxes[4 * i] = Math.min(x[from], x[to]);
    boxes[4 * i + 1] = Math.min(y[from], y[to]);
    boxes[4 * i + 2] = Math.max(x[from], x[to]);
    boxes[4 * i + 3] = Math.max(y[from], y[to]);
  }
  const tree = new BoxTree(boxes.slice());
  const pairs: [number, number][] = [];
  const compare = (i: number, k: number): boolean => {
    if (k < i && areCrossed(surface, walls[i], walls[k], stepHeight)) pairs.push([i, k]);
    return false;
  };
  for (let i = 0; i < walls.length; i++) {
    tree.find(boxes[4 * i], boxes[4 * i + 1], boxes[4 * i + 2], boxes[4 * i + 3], i, compare);
  }
  return pairs.sort((p, q) => p[0] - q[0] || p[1] - q[1]).map(([i, k]) => [walls[i], walls[k]]);
}

/** The end of a wall that is on the other's ground, and the way out of that ground by the shortest move. */
function retreatOf(surface: Surface, wall: Wall, other: Wall) {
  const { x, y } = surface;
  const vertex = sideOf(surface, other, wall.from) > 0 ? wall.from : wall.to;
  const dx = x[other.to] - x[other.from];
  const dy = y[other.to] - y[other.from];
  const length = floorSqrt(dx * dx + dy * dy);
  const depth = ceilDiv(sideOf(surface, other, vertex), length);
  const placeAt = (distance: number): [number, number] => [
    x[vertex] + roundDiv(dy * distance, length),
    y[vertex] - roundDiv(dx * distance, length),
  ];
  const isStillIn = turn(x[other.from], y[other.from], x[other.to], y[other.to], ...placeAt(depth)) > 0;
  return { vertex, depth, place: placeAt(isStillIn ? depth + 1 : depth) };
}

/** No vertex is moved by more than `reach` at a time. */
export function uncrossWalls(surface: Surface, stepHeight: number, reach: number, move: Move): void {
  const { vertexOf, wedgeOf, twins } = surface;
  const walls: Wall[] = [];
  for (let side = 0; side < twins.length; side++) {
    if (twins[side] !== WALL || vertexOf[side - (side % 3)] === NONE) continue;
    const next = nextSide(side);
    walls.push({ from: vertexOf[side], to: vertexOf[next], fromWedge: wedgeOf[side], toWedge: wedgeOf[next] });
  }
  walls.sort((a, b) => a.from - b.from);
  for (let round = 0, isBusy = true; round < MAX_ROUNDS && isBusy; round++) {
    isBusy = false;
    for (const [a, b] of findCrossings(surface, walls, stepHeight)) {
      if (!areCrossed(surface, a, b, stepHeight)) continue;
      const retreats = [retreatOf(surface, a, b), retreatOf(surface, b, a)].sort((p, q) => p.depth - q.depth);
      // As a last resort a wall goes back to the lattice, on which nothing crosses.
      const ends = [a.from, a.to, b.from, b.to];
      isBusy =
        retreats.some(({ vertex, depth, place }) => depth <= reach && move(vertex, ...place)) ||
        ends.filter((vertex) => move(vertex, ...surface.homeOf(vertex))).length > 0 ||
        isBusy;
    }
  }
}
