// Getting past a resting agent that has made all the way that it can. Pushing it further would only drive it along
// the wall, so the walker takes the other side.
import type { Area } from "../federation/world.ts";
import { truncDiv } from "../math/integer.ts";
import { reachAlong } from "./body.ts";
import { holdsGround } from "./detours.ts";
import { isWalking } from "./follow.ts";
import { coversGoal } from "./gathering.ts";
import { hasRoom, LEFT, RIGHT, turnTo, UNIT } from "./heading.ts";
import { firstTurn, strideOf, trySlidingStep } from "./pushing.ts";
import type { State } from "./state.ts";
import { offsetX, offsetY, type Walker } from "./walker.ts";

/** Twelfths of a turn, away from the other. */
const WAYS_PAST = [1, 2, 3];

export function tryPassing(state: State, area: Area, walker: Walker, other: Walker): boolean {
  if (isWalking(other) || holdsGround(other) || (walker.rally !== null && other.rally === walker.rally)) return false;
  if (coversGoal(walker, other)) return false;
  return tryPassingOn(RIGHT, state, area, walker, other) || tryPassingOn(LEFT, state, area, walker, other);
}

function tryPassingOn(side: number, state: State, area: Area, walker: Walker, other: Walker): boolean {
  const { heading, step } = firstTurn;
  const x = -heading.y * side;
  const y = heading.x * side;
  const offset = offsetX(walker, other) * x + offsetY(walker, other) * y;
  const shift = truncDiv(offset + reachAlong(other.body, x, y) + reachAlong(walker.body, -x, -y), UNIT);
  if (shift <= 0 || hasRoom(state.areaOf(other), other, -x, -y, other.body.span >> 2)) return false;
  // The heading leans back towards the route, so the shift is more than a walk along the wall needs.
  if (!hasRoom(area, walker, x, y, Math.max(0, shift - (walker.body.span >> 3)))) return false;
  for (const twelfths of WAYS_PAST) {
    turnTo(heading.x, heading.y, side * twelfths, strideOf(walker), step);
    if (trySlidingStep(state, area, walker, firstTurn, false)) return true;
  }
  return false;
}
