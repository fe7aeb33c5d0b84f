// One avoiding walker's turn.
//
// Turns go by rank, and a walker may move those that have not had theirs yet: it asks whoever is in its way to step
// aside, who may ask the next in turn, and so on. Each of them spends its own turn on that, so nobody moves twice in a
// tick, or faster than its speed. The walker with the least way to go ranks first, and so always gets on unless the
// others truly have nowhere to go. When it is done the next one does, which is why jams drain.
//
// The idea is that of priority inheritance with backtracking, as used for robots on grids.
import type { Area } from "../federation/world.ts";
import { NO_CELL } from "../ground/ground.ts";
import { SUBUNITS } from "../math/units.ts";
import { blocks, Contacts, POLITE, PRESSING, PUSHED } from "./contacts.ts";
import { holdsGround } from "./detours.ts";
import { isWalking } from "./follow.ts";
import { mayPushMate, meetAtGoal } from "./gathering.ts";
import { cellAfterStep, hasRoom, headingOf, scaleTo, turnTo, UNIT } from "./heading.ts";
import { peek, type Step } from "./rail.ts";
import type { State } from "./state.ts";
import { bendStep, LEFT, LOOK_AHEAD, RIGHT } from "./steering.ts";
import { stepAside, walk } from "./walk.ts";
import { beatOf, isActive, NONE, offsetX, offsetY, unitsLeft, type Walker } from "./walker.ts";

/** How many agents deep a push goes. */
const MAX_DEPTH = 12;

/** Twelfths of a turn, towards the better side, that a walker tries when its way is taken. */
const WAYS_ROUND = [1, 2, -1, 3, -2];
/** Likewise from the line of a push, for the one pushed. */
const WAYS_OUT = [0, 1, -1, -2, 2, -3];
/** How many of the ways out are worth pushing others for. */
const WAYS_FORCED = 3;

/** A shorter step might stay within one lattice point, and so not notice a wall. */
const LEAST_PROBE = 2 * SUBUNITS;

/** Scratch space for each depth of pushing. */
const frames = Array.from({ length: MAX_DEPTH + 1 }, () => ({
  contacts: new Contacts(),
  heading: { x: 0, y: 0 },
  step: { x: 0, y: 0 },
}));

/** Returns the agent that kept the walker from its route, if one did. */
export function takeCrowdTurn(state: State, walker: Walker): Walker | null {
  const { contacts, heading, step } = frames[0];
  const { speed, body } = walker;
  useTurn(state, walker);
  contacts.gather(state, walker, speed, LOOK_AHEAD * body.span);
  const area = state.areaOf(walker);
  const manner = 2 * (state.tick - walker.progressTick) > beatOf(walker) ? PRESSING : POLITE;
  if (contacts.near.count > 0) {
    headingOf(walker, heading);
    if (bendStep(state, area, walker, contacts.near, heading, step) && tryStep(state, area, walker, 0, manner))
      return null;
  }
  if (tryRoute(state, walker, 0, speed, manner, false)) return null;

  const blocker = contacts.blocker(state, walker, step.x, step.y, manner);
  if (blocker === null || meetAtGoal(state, area, walker, blocker, heading)) return null;
  const stride = strideOf(walker);
  if (tryRoute(state, walker, 0, stride, manner, true)) return blocker;
  if (tryRoute(state, walker, 0, stride >> 1, manner, false)) return blocker;
  const side = sideOf(heading.x, heading.y, walker, blocker) === LEFT ? RIGHT : LEFT;
  for (const twelfths of WAYS_ROUND) {
    turnTo(heading.x, heading.y, side * twelfths, stride, step);
    if (tryStep(state, area, walker, 0, manner)) return blocker;
  }
  tryRoute(state, walker, 0, stride >> 3, manner, false);
  return blocker;
}

export function useTurn(state: State, walker: Walker): void {
  walker.turnTick = state.tick;
  walker.stepX = 0;
  walker.stepY = 0;
}

/** The longest step that is of use among others. */
function strideOf(walker: Walker): number {
  return Math.min(walker.speed, walker.body.span >> 1);
}

/** The side of the line along (x, y) that `other` is on. Dead ahead counts as left, so walkers pass on the right. */
function sideOf(x: number, y: number, walker: Walker, other: Walker): number {
  return x * offsetY(walker, other) - y * offsetX(walker, other) >= 0 ? LEFT : RIGHT;
}

/** Walks along the route if nobody is in the way, or, with `mayPush`, if they can be moved. */
function tryRoute(
  state: State,
  walker: Walker,
  depth: number,
  distance: number,
  manner: number,
  mayPush: boolean,
): boolean {
  const { contacts, step } = frames[depth];
  let left = distance;
  while (left > 0) {
    peek(walker, left, step);
    if (contacts.blocker(state, walker, step.x, step.y, manner) !== null) {
      if (!mayPush || left < distance || !clearWay(state, walker, depth, manner)) return left < distance;
    }
    walker.stepX += step.x;
    walker.stepY += step.y;
    left = walk(state, walker, left);
    if (left === distance) break;
  }
  return distance > 0;
}

/** Takes the frame's step off the route, if neither the ground nor anybody is in the way. */
function tryStep(state: State, area: Area, walker: Walker, depth: number, manner: number, mayPush = false): boolean {
  const { contacts, step } = frames[depth];
  const { x, y } = step;
  const isTaken = contacts.blocker(state, walker, x, y, manner) !== null;
  if ((x === 0 && y === 0) || (isTaken && !mayPush)) return false;
  const cell = cellAfterStep(area, walker, x, y);
  if (cell === NO_CELL || (walker.speed < LEAST_PROBE && !hasRoom(area, walker, x, y, LEAST_PROBE))) return false;
  if (isTaken && !clearWay(state, walker, depth, manner)) return false;
  walker.stepX = x;
  walker.stepY = y;
  stepAside(state, area, walker, x, y, cell);
  return true;
}

/** Pushes those that forbid the frame's step, and returns whether it is then free. */
function clearWay(state: State, walker: Walker, depth: number, manner: number): boolean {
  const { contacts, step } = frames[depth];
  if (depth === MAX_DEPTH) return false;
  for (let i = 0; i < contacts.count; i++) {
    const other = contacts.at(i);
    if (!canBePushed(state, other) || !blocks(state, walker, other, step.x, step.y, manner)) continue;
    if (depth > 0 || mayPushMate(state, walker, other)) giveWay(state, other, walker, step, depth + 1);
  }
  return contacts.blocker(state, walker, step.x, step.y, manner) === null;
}

/** For a walker under direct control. Returns whether the step is free, once others have been asked to make way. */
export function makeRoom(state: State, walker: Walker, x: number, y: number): boolean {
  const { contacts, step } = frames[0];
  contacts.gather(state, walker, Math.abs(x) + Math.abs(y), 0);
  step.x = x;
  step.y = y;
  return clearWay(state, walker, 0, PUSHED);
}

function canBePushed(state: State, walker: Walker): boolean {
  return walker.turnTick !== state.tick && !holdsGround(walker) && walker.landingTick === NONE && !walker.isSearching;
}

/** Spends the walker's turn on getting out of the way of `pusher`, which wants to take the step `push`. */
function giveWay(state: State, walker: Walker, pusher: Walker, push: Step, depth: number): void {
  const { contacts, heading, step } = frames[depth];
  const stride = strideOf(walker);
  useTurn(state, walker);
  contacts.gather(state, walker, walker.speed, 0);
  const area = state.areaOf(walker);
  const awayX = offsetX(pusher, walker);
  const awayY = offsetY(pusher, walker);
  if (isWalking(walker)) {
    headingOf(walker, heading);
    const leadsAway = heading.x * awayX + heading.y * awayY > 0;
    if (leadsAway && tryRoute(state, walker, depth, walker.speed, PUSHED, true)) return;
  }
  // Away from the pusher, and for the first one pushed also out of its line.
  const side = sideOf(push.x, push.y, pusher, walker);
  scaleTo(awayX, awayY, UNIT, heading);
  scaleTo(-push.y * side, push.x * side, depth === 1 ? UNIT : UNIT >> 2, step);
  scaleTo(heading.x + step.x, heading.y + step.y, UNIT, heading);
  if (!findWayOut(state, area, walker, push, side, depth, stride)) return;
  if (!isActive(walker) || walker.route.length === 0) return;
  // Ground that was given up to another is no fault of its own, and winning it back is progress.
  if (walker.leastLeft !== NONE) walker.leastLeft = Math.max(walker.leastLeft, unitsLeft(walker));
  if (isActive(pusher)) walker.hopeTick = Math.max(walker.hopeTick, pusher.hopeTick);
}

function findWayOut(
  state: State,
  area: Area,
  walker: Walker,
  push: Step,
  side: number,
  depth: number,
  stride: number,
): boolean {
  const { heading, step } = frames[depth];
  for (let pass = 0; pass < 2; pass++) {
    const mayPush = pass === 1;
    for (let i = 0; i < (mayPush ? WAYS_FORCED : WAYS_OUT.length); i++) {
      turnTo(heading.x, heading.y, side * WAYS_OUT[i], stride, step);
      if (tryStep(state, area, walker, depth, PUSHED, mayPush)) return true;
    }
    // In a corridor that is barely wide enough, only the pusher's own line is free.
    scaleTo(push.x, push.y, stride, step);
    if (tryStep(state, area, walker, depth, PUSHED, mayPush)) return true;
  }
  return false;
}
