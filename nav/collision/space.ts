import type { Ground, Position } from "../ground/ground.ts";
import { compareProducts } from "../math/integer.ts";
import { type Convex, type Fraction, findEntry, segmentEntersConvex, sideOfConvex } from "./convex.ts";
import { cellAlongLine } from "./flood.ts";
import { compareObstacles, type GrownPart, type Obstacle } from "./obstacle.ts";
import type { ObstacleIndex } from "./obstacle-index.ts";
import { isLineClearOfWalls, isPointClearOfWalls } from "./walls.ts";
import { meter } from "./work.ts";

/** All that decides where one shape may be. */
export interface Space {
  readonly ground: Ground;
  readonly shape: Convex;
  /** An obstacle may be in several of these. */
  readonly obstacles: readonly ObstacleIndex[];
  /** Obstacles that count as absent. A Set will do. */
  readonly ignored: { has(obstacle: Obstacle): boolean } | null;
}

/** The cost of one look into the obstacles. It is flat because the real cost depends on the history of the indexes. */
const LOOKUP_WORK = 8;

const near: Obstacle[] = [];
const entry: Fraction = { over: 0, under: 1 };

/** The obstacles that count, near a line, in no fixed order. The array is reused by the next call. */
export function obstaclesNearLine(space: Space, x0: number, y0: number, x1: number, y1: number): readonly Obstacle[] {
  const { obstacles, ignored, shape } = space;
  let count = 0;
  for (const index of obstacles) count = index.collectNearLine(shape, x0, y0, x1, y1, near, count);
  let kept = count;
  if (ignored !== null) {
    kept = 0;
    for (let i = 0; i < count; i++) if (!ignored.has(near[i])) near[kept++] = near[i];
  }
  while (near.length > kept) near.pop();
  meter.work += LOOKUP_WORK;
  return near;
}

export function blocksCell(part: GrownPart, cell: number): boolean {
  return part.cells === null || part.cells.has(cell);
}

/** Whether the shape, standing at `position`, overlaps this obstacle. */
export function overlapsObstacle({ ground, shape }: Space, obstacle: Obstacle, { x, y, cell }: Position): boolean {
  for (const part of obstacle.grownBy(ground, shape)) {
    if (sideOfConvex(part.outline, x, y) > 0 && blocksCell(part, cell)) return true;
  }
  return false;
}

/** The obstacles that the shape overlaps at `position`, each once, in the order of `compareObstacles`. */
export function obstaclesAt(space: Space, position: Position): Obstacle[] {
  const { x, y } = position;
  const hits = obstaclesNearLine(space, x, y, x, y).filter((obstacle) => overlapsObstacle(space, obstacle, position));
  return hits.length < 2 ? hits : [...new Set(hits)].sort(compareObstacles);
}

/**
 * The first obstacle that the shape meets on a line from (x0, y0) of `cell`, with ties broken by `compareObstacles`.
 * The answer holds for as much of the line as is clear of walls.
 */
export function firstObstacleOnLine(
  space: Space,
  cell: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
): Obstacle | null {
  const { ground, shape } = space;
  let first: Obstacle | null = null;
  let firstOver = 0;
  let firstUnder = 1;
  for (const obstacle of obstaclesNearLine(space, x0, y0, x1, y1)) {
    meter.work += obstacle.parts.length >> 2;
    for (const { outline, cells } of obstacle.grownBy(ground, shape)) {
      if (!segmentEntersConvex(outline, x0, y0, x1, y1)) continue;
      findEntry(outline, x0, y0, x1, y1, entry);
      const { over, under } = entry;
      if (first !== null) {
        if ((compareProducts(over, firstUnder, firstOver, under) || compareObstacles(obstacle, first)) >= 0) continue;
      }
      // Within one convex outline the line stays on one connected piece of ground, so any one cell of it decides.
      if (cells !== null && !cells.has(cellAlongLine(ground, cell, x0, y0, x1, y1, over, under))) continue;
      first = obstacle;
      firstOver = over;
      firstUnder = under;
    }
  }
  return first;
}

export function isPointFree(space: Space, { x, y, cell }: Position): boolean {
  return (
    isPointClearOfWalls(space.ground, space.shape, cell, x, y) && firstObstacleOnLine(space, cell, x, y, x, y) === null
  );
}

export function isLineFree(space: Space, from: Position, to: Position): boolean {
  return (
    isLineClearOfWalls(space.ground, space.shape, from.cell, from.x, from.y, to.cell, to.x, to.y) &&
    firstObstacleOnLine(space, from.cell, from.x, from.y, to.x, to.y) === null
  );
}

/** The same space without some more obstacles. */
export function ignoring(space: Space, obstacles: readonly Obstacle[]): Space {
  if (obstacles.length === 0) return space;
  const more = new Set(obstacles);
  const { ground, shape, ignored } = space;
  const has = (obstacle: Obstacle): boolean => more.has(obstacle) || ignored?.has(obstacle) === true;
  return { ground, shape, obstacles: space.obstacles, ignored: { has } };
}
