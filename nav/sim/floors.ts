// Whether two walkers that are close together, seen from above, are on one floor. As everywhere, connectivity decides.
import { unlessTileFault } from "../federation/tile-fault.ts";
import { type Ground, type Position, WALL } from "../ground/ground.ts";
import { placeOf, type State } from "./state.ts";
import type { Walker } from "./walker.ts";

const reached: number[] = [];

/** Whether the ground joins them within their box, widened by the smaller shape and by `margin` sub-units. */
export function sharesFloor(state: State, a: Walker, b: Walker, margin: number): boolean {
  if (a.tile === b.tile && a.cell === b.cell) return true;
  const room = ((Math.min(a.body.reach, b.body.reach) + margin) >> 8) + 2;
  if (a.tile === b.tile) return areJoined(state.areaOf(a).ground, a, b, room);
  return joinedAcrossTiles(state, a, b, room) ?? joinedAcrossTiles(state, b, a, room) ?? Math.abs(a.z - b.z) <= room;
}

/** Null if the tile of `a` does not show where `b` is. */
function joinedAcrossTiles(state: State, a: Walker, b: Walker, room: number): boolean | null {
  return unlessTileFault(() => {
    const there = state.world.translate(placeOf(b), a.tile);
    return there && areJoined(state.areaOf(a).ground, a, there, room);
  });
}

function areJoined(ground: Ground, a: Position, b: Position, room: number): boolean {
  if (a.cell === b.cell) return true;
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = ground;
  const minX = Math.min(a.x, b.x) - room;
  const maxX = Math.max(a.x, b.x) + room;
  const minY = Math.min(a.y, b.y) - room;
  const maxY = Math.max(a.y, b.y) + room;
  let count = 1;
  reached[0] = a.cell;
  for (let done = 0; done < count; done++) {
    for (let edge = firstEdge[reached[done]]; edge < firstEdge[reached[done] + 1]; edge++) {
      if (edgeTwin[edge] === WALL) continue;
      const x0 = edgeX[edge];
      const y0 = edgeY[edge];
      const x1 = edgeX[edgeNext[edge]];
      const y1 = edgeY[edgeNext[edge]];
      if (Math.max(x0, x1) < minX || Math.min(x0, x1) > maxX) continue;
      if (Math.max(y0, y1) < minY || Math.min(y0, y1) > maxY) continue;
      // Twice the distance from the edge's line to the box's centre, against twice the box's reach towards the line.
      const away = (x1 - x0) * (minY + maxY - 2 * y0) - (y1 - y0) * (minX + maxX - 2 * x0);
      if (Math.abs(away) > Math.abs(x1 - x0) * (maxY - minY) + Math.abs(y1 - y0) * (maxX - minX)) continue;
      const cell = edgeCell[edgeTwin[edge]];
      if (cell === b.cell) return true;
      let at = 0;
      while (at < count && reached[at] !== cell) at++;
      if (at === count) reached[count++] = cell;
    }
  }
  return false;
}
