// The points at which a path among costs may bend.
import { isPointFree, type Space } from "../collision/space.ts";
import { WALL } from "../ground/ground.ts";
import { cellsAt } from "../ground/locate.ts";
import { ceilDiv, floorDiv, roundDiv } from "../math/integer.ts";
import { nextSide, triangleOf } from "../math/triangulation.ts";
import type { Bounds } from "../math/units.ts";
import { type Corner, freeCorner } from "./corners.ts";
import type { CostLayer } from "./costs.ts";
import { obstaclesWithin } from "./obstacles-within.ts";

/** A border is marked at its ends, and between them in up to this many pieces, none shorter than the shape is wide. */
const MAX_PIECES = 8;

/** Free points just outside the borders of the dear areas that meet `bounds`, in a fixed order. */
export function borderPoints(
  space: Space,
  layers: readonly CostLayer[],
  bounds: Bounds,
  isWanted: (x: number, y: number) => boolean,
): Corner[] {
  const points = new Map<string, Corner>();
  const width = space.shape.maxX - space.shape.minX;
  /** The area lies left of a–b. */
  const mark = (ax: number, ay: number, bx: number, by: number, margin: number): void => {
    const pieces = Math.min(MAX_PIECES, ceilDiv(Math.abs(bx - ax) + Math.abs(by - ay), width));
    for (let piece = 0; piece <= pieces; piece++) {
      const x = ax + roundDiv((bx - ax) * piece, pieces) + margin * Math.sign(by - ay);
      const y = ay + roundDiv((by - ay) * piece, pieces) + margin * Math.sign(ax - bx);
      addPoint(x, y);
    }
  };
  const addPoint = (x: number, y: number): void => {
    if (!isWanted(x, y)) return;
    for (const cell of cellsAt(space.ground, x, y)) {
      if (isPointFree(space, { x, y, cell })) points.set(`${x},${y},${cell}`, freeCorner({ x, y, cell }));
    }
  };

  const { corners, twins, surfaces } = space.ground.faces;
  for (const layer of layers) {
    for (const obstacle of obstaclesWithin(layer.space, bounds)) {
      if (layer.surface === null) {
        for (const { outline } of obstacle.grownBy(space.ground, space.shape)) {
          const ring = outline.points;
          for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
            addPoint(ring[i], ring[i + 1]);
            mark(ring[last], ring[last + 1], ring[i], ring[i + 1], 1);
          }
        }
        continue;
      }
      const face = obstacle.owner as number;
      for (let side = 3 * face; side < 3 * face + 3; side++) {
        if (twins[side] === WALL || surfaces[triangleOf(twins[side])] === layer.surface) continue;
        const [a, b] = [3 * side, 3 * nextSide(side)];
        mark(corners[a], corners[a + 1], corners[b], corners[b + 1], 2);
        for (let k = 0; k < 4; k++) addPoint(corners[a] + 4 * (k & 1) - 2, corners[a + 1] + 4 * floorDiv(k, 2) - 2);
      }
    }
  }
  return [...points.values()].sort((a, b) => a.x - b.x || a.y - b.y || a.cell - b.cell);
}
