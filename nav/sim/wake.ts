// What a change of obstacles or links means for those under way. Resting walkers are never looked at.
import RBush from "rbush";
import { unlessTileFault } from "../federation/tile-fault.ts";
import type { WorldObstacle } from "../federation/world-obstacle.ts";
import { floorSqrt } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { replan } from "./orders.ts";
import { interrupt } from "./planner.ts";
import { recheckRoute } from "./route.ts";
import type { State } from "./state.ts";
import { byId, NONE, STRIDE, unitsLeft, type Walker } from "./walker.ts";

/** A route is improved at most this often, in ticks, however often obstacles go. */
const RETHINK_INTERVAL = 20;

/** What one tick's commands did to the world. */
export class Changes {
  readonly placed: WorldObstacle[] = [];
  readonly removed: WorldObstacle[] = [];
  readonly removedLinks = new Set<number>();
  hasNewLinks = false;
}

export function wakeAffected(state: State, { placed, removed, removedLinks, hasNewLinks }: Changes): void {
  const linksChanged = hasNewLinks || removedLinks.size > 0;
  if (placed.length === 0 && removed.length === 0 && !linksChanged) return;
  for (const lane of [state.queue.quick, state.queue.slow]) {
    const matters = (obstacle: WorldObstacle): boolean => lane.search?.dependsOn(obstacle) === true;
    if (linksChanged || placed.some(matters) || removed.some(matters)) interrupt(lane);
  }
  const added = new RBush<WorldObstacle>();
  for (const obstacle of placed) added.insert(obstacle);
  const cutOff: Walker[] = [];
  for (const walker of [...state.ghosts, ...state.crowd]) {
    if (walker.route.length === 0) continue;
    if (walker.hasLink && removedLinks.has(walker.link)) cutOff.push(walker);
    else if (placed.length > 0 && added.collides(boundsOfRoute(walker))) {
      if (!unlessTileFault(() => recheckRoute(state.areaOf(walker), walker))) cutOff.push(walker);
    }
    if (
      walker.rethinkTick === NONE &&
      (hasNewLinks || removed.some((obstacle) => mayShorten(state, walker, obstacle)))
    ) {
      walker.rethinkTick = Math.max(state.tick, walker.plannedTick + RETHINK_INTERVAL);
    }
  }
  for (const walker of cutOff.sort(byId)) replan(state, walker);
}

/** In world coordinates, with room for the shape and for rounding. */
function boundsOfRoute({ route, x, y, originX, originY, body }: Walker): Bounds {
  const bounds = { minX: x, minY: y, maxX: x, maxY: y };
  for (let at = 0; at < route.length; at += STRIDE) {
    bounds.minX = Math.min(bounds.minX, route[at]);
    bounds.maxX = Math.max(bounds.maxX, route[at]);
    bounds.minY = Math.min(bounds.minY, route[at + 1]);
    bounds.maxY = Math.max(bounds.maxY, route[at + 1]);
  }
  const room = (body.reach >> 8) + 4;
  bounds.minX += originX - room;
  bounds.maxX += originX + room;
  bounds.minY += originY - room;
  bounds.maxY += originY + room;
  return bounds;
}

/** Whether a way to the target through where the obstacle stood could be shorter, or end nearer to the target. */
function mayShorten({ world }: State, walker: Walker, obstacle: WorldObstacle): boolean {
  const { sets } = walker.profile;
  if (obstacle.set !== undefined && sets !== null && !sets.includes(obstacle.set)) return false;
  const room = walker.body.reach >> 8;
  const fromTarget = distanceTo(obstacle, room, walker.targetX, walker.targetY);
  const isAtTarget =
    world.originX(walker.goalTile) + walker.goalX === walker.targetX &&
    world.originY(walker.goalTile) + walker.goalY === walker.targetY;
  if (fromTarget === 0 && !isAtTarget) return true;
  if (walker.beyond === 0) return false;
  return (
    distanceTo(obstacle, room, walker.originX + walker.x, walker.originY + walker.y) + fromTarget < unitsLeft(walker)
  );
}

/** Never more than the true distance. */
function distanceTo({ minX, minY, maxX, maxY }: Bounds, room: number, x: number, y: number): number {
  const dx = Math.max(0, minX - room - x, x - maxX - room);
  const dy = Math.max(0, minY - room - y, y - maxY - room);
  return Math.max(dx, dy) < 1 << 25 ? floorSqrt(dx * dx + dy * dy) : Math.max(dx, dy);
}
