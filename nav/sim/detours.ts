// Planning knows nothing of agents, until one is stuck: then it plans round those nearby that will not make way.
import type { WorldObstacle } from "../federation/world-obstacle.ts";
import { Nearby } from "./neighbour-grid.ts";
import type { State } from "./state.ts";
import { byId, HOLDING, type Walker } from "./walker.ts";

/** Numbers to an agent in `detours`. */
export const DETOUR_STRIDE = 5;
export const MAX_DETOURS = 256;

/** In spans of the stuck walker. */
const DETOUR_RANGE = 12;

export function holdsGround(walker: Walker): boolean {
  return walker.mode === HOLDING || walker.speed === 0;
}

/** Returns whether any were new. */
export function addDetours(state: State, walker: Walker): boolean {
  const { detours } = walker;
  const known = new Set<string>();
  for (let at = 0; at < detours.length; at += DETOUR_STRIDE) known.add(detours.slice(at, at + DETOUR_STRIDE).join());
  const near = new Nearby();
  state.grid.collect(walker, DETOUR_RANGE * walker.body.span, near);
  for (const { tile, x, y, cell, shape } of near.walkers.filter(holdsGround).sort(byId)) {
    const detour = [tile, x, y, cell, shape];
    if (detours.length < MAX_DETOURS * DETOUR_STRIDE && !known.has(detour.join())) detours.push(...detour);
  }
  return detours.length > known.size * DETOUR_STRIDE;
}

export function detourObstacles({ world, settings }: State, { detours }: Walker): WorldObstacle[] {
  const obstacles: WorldObstacle[] = [];
  for (let at = 0; at < detours.length; at += DETOUR_STRIDE) {
    const [tile, x, y, cell, shape] = detours.slice(at, at + DETOUR_STRIDE);
    const origin = [world.originX(tile) + x, world.originY(tile) + y];
    const points = Array.from(settings.bodies[shape].shape.points, (value, i) => value + origin[i & 1]);
    obstacles.push(world.obstacles.describe({ id: obstacles.length, points }, { tile, x, y, cell }));
  }
  return obstacles;
}
