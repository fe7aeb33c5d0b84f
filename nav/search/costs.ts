// Ground that is dearer to cross: soft obstacles and surface types.
import { Convex, type Fraction, findEntry, segmentEntersConvex } from "../collision/convex.ts";
import { cellAlongLine } from "../collision/flood.ts";
import { Obstacle } from "../collision/obstacle.ts";
import { ObstacleIndex } from "../collision/obstacle-index.ts";
import { obstaclesNearLine, type Space } from "../collision/space.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { cellOnFace } from "../ground/overlay.ts";
import { fineLength, floorMulDiv } from "../math/integer.ts";

/** Extra costs are percentages of the length, from 0 to MAX_EXTRA_COST. Where several apply, the highest counts. */
export interface Costs {
  /** They apply while the shape overlaps them. Those that the surroundings ignore do not apply. */
  readonly softObstacles: readonly ObstacleIndex[];
  extraCostOf(obstacle: Obstacle): number;
  /** By surface type. They apply while the origin is on such a face, or within a unit of one. */
  readonly surfaces: ReadonlyMap<number, number>;
}

/** Keeps the cost of any path under 2^53 fine units. */
export const MAX_EXTRA_COST = 100_000;

/** Faces are grown by this, so that a line along the edge between two of them is on both, not on neither. */
const FACE_MARGIN = new Convex([-1, -1, 1, -1, 1, 1, -1, 1]);

const surfaceIndexes = new WeakMap<Ground, Map<number, ObstacleIndex>>();

/** The faces of one surface type as obstacles, whose owner is the face. Among a space's obstacles they are impassable. */
export function surfaceObstacles(ground: Ground, surface: number): ObstacleIndex {
  const indexes = surfaceIndexes.get(ground) ?? new Map<number, ObstacleIndex>();
  surfaceIndexes.set(ground, indexes);
  let index = indexes.get(surface);
  if (index === undefined) {
    index = new ObstacleIndex();
    indexes.set(surface, index);
    const { corners, surfaces } = ground.faces;
    for (let face = surfaces.indexOf(surface); face >= 0; face = surfaces.indexOf(surface, face + 1)) {
      const [x, y, , bx, by, , cx, cy] = corners.subarray(9 * face, 9 * face + 9);
      index.add(
        new Obstacle([new Convex([x, y, bx, by, cx, cy])], { x, y, cell: cellOnFace(ground, face, x, y) }, face),
      );
    }
  }
  return index;
}

/** Soft obstacles as one shape meets them, and what each costs. */
export interface CostLayer {
  readonly space: Space;
  /** Set if the obstacles are the faces of this surface type. */
  readonly surface: number | null;
  extraCostOf(obstacle: Obstacle): number;
}

export function layersOf({ ground, shape, ignored }: Space, costs: Costs): CostLayer[] {
  const layers: CostLayer[] = [
    {
      space: { ground, shape, obstacles: costs.softObstacles, ignored },
      surface: null,
      extraCostOf: (obstacle) => costs.extraCostOf(obstacle),
    },
  ];
  for (const [surface, extraCost] of costs.surfaces) {
    if (extraCost === 0) continue;
    const obstacles = [surfaceObstacles(ground, surface)];
    layers.push({
      space: { ground, shape: FACE_MARGIN, obstacles, ignored: null },
      surface,
      extraCostOf: () => extraCost,
    });
  }
  return layers;
}

const entry: Fraction = { over: 0, under: 1 };

/** The length of a line that is clear of walls, plus its extra costs, in fine units. */
export function costOfLine(layers: readonly CostLayer[], from: Position, to: Position): number {
  const length = fineLength(to.x - from.x, to.y - from.y);
  const stretches: { start: number; end: number; extraCost: number }[] = [];
  for (const layer of layers) {
    const { ground, shape } = layer.space;
    for (const obstacle of obstaclesNearLine(layer.space, from.x, from.y, to.x, to.y)) {
      for (const { outline, cells } of obstacle.grownBy(ground, shape)) {
        if (!segmentEntersConvex(outline, from.x, from.y, to.x, to.y)) continue;
        findEntry(outline, from.x, from.y, to.x, to.y, entry);
        if (cells?.has(cellAlongLine(ground, from.cell, from.x, from.y, to.x, to.y, entry.over, entry.under)) === false)
          continue;
        const start = floorMulDiv(length, entry.over, entry.under);
        findEntry(outline, to.x, to.y, from.x, from.y, entry);
        const end = length - floorMulDiv(length, entry.over, entry.under);
        stretches.push({ start, end, extraCost: layer.extraCostOf(obstacle) });
      }
    }
  }

  // Each level of cost charges what it adds to the level below, over all that costs at least as much.
  stretches.sort((a, b) => a.start - b.start || a.end - b.end);
  let cost = length;
  let below = 0;
  for (const level of [...new Set(stretches.map(({ extraCost }) => extraCost))].sort((a, b) => a - b)) {
    let covered = 0;
    let reached = 0;
    for (const { start, end, extraCost } of stretches) {
      if (extraCost < level || end <= reached) continue;
      covered += end - Math.max(start, reached);
      reached = end;
    }
    cost += floorMulDiv(covered, level - below, 100);
    below = level;
  }
  return cost;
}
