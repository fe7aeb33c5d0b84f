// The slide command: one step under direct control, along whatever is in the way.
import { isWithin } from "../math/bounds.ts";
import { truncDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { PUSHED } from "./contacts.ts";
import { copyFooting, scaleTo, slideStep, turnTo, UNIT } from "./heading.ts";
import { clearWay, firstTurn, useTurn } from "./pushing.ts";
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
  keepInTile(state, state.areaOf(walker), walker);
  const length = Math.min(lengthOf(step.x, step.y), walker.body.span);
  const heading: Step = { x: 0, y: 0 };
  scaleTo(step.x, step.y, UNIT, heading);
  if (trySlide(state, walker, step) || !walker.avoids) return;
  for (const [twelfths, sixteenths] of GLANCES) {
    turnTo(heading.x, heading.y, twelfths, (length * sixteenths) >> 4, step);
    if (trySlide(state, walker, step)) return;
  }
}

function trySlide(state: State, walker: Walker, step: Step): boolean {
  const area = state.areaOf(walker);
  const { end } = firstTurn;
  const { x, y } = step;
  slideStep(area, walker, step, end);
  if (!isWithin(area.bounds, end.x, end.y)) {
    // In halves, so that the next tile can take over between them.
    const half = (): Step => ({ x: truncDiv(x, 2), y: truncDiv(y, 2) });
    if (Math.abs(x) + Math.abs(y) < SUBUNITS || !trySlide(state, walker, half())) return false;
    trySlide(state, walker, half());
    return true;
  }
  if (walker.avoids && !makeRoom(state, walker, step)) return false;
  copyFooting(end, walker);
  walker.stepX += step.x;
  walker.stepY += step.y;
  state.noteMoved(walker, area);
  keepInTile(state, area, walker);
  return true;
}

/** Returns whether the step is free, once others have been asked to make way. */
function makeRoom(state: State, walker: Walker, { x, y }: Step): boolean {
  firstTurn.contacts.gather(state, walker, Math.abs(x) + Math.abs(y), 0);
  firstTurn.leader = walker;
  firstTurn.manner = PUSHED;
  firstTurn.shake = 0;
  firstTurn.driver = null;
  firstTurn.step.x = x;
  firstTurn.step.y = y;
  scaleTo(x, y, UNIT, firstTurn.heading);
  return clearWay(state, walker, firstTurn);
}
