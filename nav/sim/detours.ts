// Planning knows nothing of agents, until one is stuck: then it plans round those nearby that will not make way.
import type { WorldObstacle } from "../federation/world-obstacle.ts";
import { SUBUNITS } from "../math/units.ts";
import { type Body, gapBetween } from "./body.ts";
import { scaleTo } from "./heading.ts";
import { Nearby } from "./neighbour-grid.ts";
import type { Step } from "./rail.ts";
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

export function detourObstacles({ world, settings }: State, walker: Walker): WorldObstacle[] {
  const { detours } = walker;
  const obstacles: WorldObstacle[] = [];
  for (let at = 0; at < detours.length; at += DETOUR_STRIDE) {
    const [tile, x, y, cell, shape] = detours.slice(at, at + DETOUR_STRIDE);
    const body = settings.bodies[shape];
    const [hereX, hereY] = [walker.originX + walker.x, walker.originY + walker.y];
    const away = clearOf(walker.body, body, world.originX(tile) + x - hereX, world.originY(tile) + y - hereY);
    const points = Array.from(body.shape.points, (value, i) => value + (i & 1 ? hereY + away.y : hereX + away.x));
    obstacles.push(world.obstacles.describe({ id: obstacles.length, points }, { tile, x, y, cell }));
  }
  return obstacles;
}

/** A search ignores what overlaps its start, so an agent that is being pressed into is planned round as if just clear. */
function clearOf(own: Body, other: Body, dx: number, dy: number): Step {
  const shift: Step = { x: 0, y: 0 };
  const most = (Math.min(own.squeeze, other.squeeze) >> 7) + 4;
  for (let length = 1; length <= most; length++) {
    if (gapBetween(own, other, (dx + shift.x) * SUBUNITS, (dy + shift.y) * SUBUNITS) >= 0) break;
    scaleTo(dx, dy, length, shift);
  }
  return { x: dx + shift.x, y: dy + shift.y };
}
