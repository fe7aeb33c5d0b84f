// The slide command: one step under direct control, along whatever is in the way.
import { SUBUNITS } from "../math/units.ts";
import type { Footing } from "../motion/footing.ts";
import { slide } from "../motion/slide.ts";
import { isWithin } from "../search/route.ts";
import { makeRoom, useTurn } from "./crowd-step.ts";
import { scaleTo, turnTo, UNIT } from "./heading.ts";
import { lengthOf, type Step } from "./rail.ts";
import type { State } from "./state.ts";
import { keepInTile } from "./walk.ts";
import { NONE, type Walker } from "./walker.ts";

/** Past agents that do not make way: twelfths of a turn, and the sixteenths of the step that are left at that angle. */
const GLANCES = [
  [0, 8],
  [-1, 13],
  [1, 13],
  [-2, 8],
  [2, 8],
];

export function slideWalker(state: State, walker: Walker): void {
  const step: Step = { x: walker.slideX, y: walker.slideY };
  walker.slideX = walker.slideY = 0;
  if (walker.landingTick !== NONE || walker.turnTick === state.tick) return;
  if (step.x * step.x + step.y * step.y > walker.speed * walker.speed) scaleTo(step.x, step.y, walker.speed, step);
  useTurn(state, walker);
  if (trySlide(state, walker, step) || !walker.avoids) return;
  const length = Math.min(lengthOf(step.x, step.y), walker.body.span);
  const heading: Step = { x: 0, y: 0 };
  scaleTo(step.x, step.y, UNIT, heading);
  for (const [twelfths, sixteenths] of GLANCES) {
    turnTo(heading.x, heading.y, twelfths, (length * sixteenths) >> 4, step);
    if (trySlide(state, walker, step)) return;
  }
}

function trySlide(state: State, walker: Walker, step: Step): boolean {
  const area = state.areaOf(walker);
  const { x, y, cell, precisionX, precisionY } = walker;
  const end: Footing = { x, y, cell, precisionX, precisionY };
  slide(area.space, end, step.x, step.y);
  if (!isWithin(area.bounds, end.x, end.y)) return false;
  const movedX = (end.x - x) * SUBUNITS + end.precisionX - precisionX;
  const movedY = (end.y - y) * SUBUNITS + end.precisionY - precisionY;
  if (walker.avoids && !makeRoom(state, walker, movedX, movedY)) return false;
  Object.assign(walker, end);
  walker.stepX = movedX;
  walker.stepY = movedY;
  state.noteMoved(walker, area);
  keepInTile(state, area, walker);
  return true;
}
