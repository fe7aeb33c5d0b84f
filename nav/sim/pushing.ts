// Trying a step among others, and moving them out of its way.
//
// Turns go by rank, and a walker may move those that have not had theirs yet: it asks whoever is in its way to step
// aside, who may ask the next, and so on. Each of them spends its own turn on that, so nobody moves twice in a tick, or
// faster than its speed. The walker with the least way to go ranks first, and so gets on unless the others truly have
// nowhere to go. When it is done the next one does, which is why jams drain.
//
// The idea is that of priority inheritance with backtracking, as used for robots on grids.
import type { Area } from "../federation/world.ts";
import { mix32 } from "../math/random.ts";
import { SUBUNITS } from "../math/units.ts";
import type { Footing } from "../motion/footing.ts";
import { blocks, Contacts, PUSHED } from "./contacts.ts";
import { holdsGround } from "./detours.ts";
import { isWalking } from "./follow.ts";
import { mayPushMate } from "./gathering.ts";
import {
  findFooting,
  hasRoom,
  headAlongRoute,
  headingOf,
  LEFT,
  RIGHT,
  scaleTo,
  slideStep,
  turnTo,
  UNIT,
} from "./heading.ts";
import { shareHope } from "./patience.ts";
import { cellReached, peek, type Step } from "./rail.ts";
import { noteDisplaced, yieldsToReturn } from "./returning.ts";
import type { State } from "./state.ts";
import { leaveTileEdge, stepAside, walk } from "./walk.ts";
import { isActive, NONE, offsetX, offsetY, unitsLeft, type Walker } from "./walker.ts";

/** How many agents deep a push goes. A longer file of them, packed in a corridor, cannot be moved. */
const MAX_DEPTH = 256;

/** Twelfths of a turn from the line of a push, towards the better side, that the one pushed tries. */
const WAYS_OUT = [0, 1, -1, -2, 2, -3];
/** How many of them are worth pushing others for. */
const WAYS_FORCED = 3;
const WAYS_ROUND_CORNER = [-2, 2, -3, 3, -4, -5];

/** A shorter step might stay within one lattice point, and so not notice a wall. */
const LEAST_PROBE = 2 * SUBUNITS;

/** One walker's turn. It is scratch space, of which there is one for each depth of pushing. */
export class Turn {
  readonly depth: number;
  readonly contacts = new Contacts();
  readonly heading: Step = { x: 0, y: 0 };
  /** The step that is being tried, and where it ends. */
  readonly step: Step = { x: 0, y: 0 };
  readonly end: Footing = { x: 0, y: 0, cell: 0, precisionX: 0, precisionY: 0 };
  /** How closely the walker may press: POLITE, PRESSING or PUSHED. */
  manner = PUSHED;
  /** See `shakeOf`. */
  shake = 0;
  /** The walker along whose route the pushed are driven, if any. */
  driver: Walker | null = null;
  /** The walker that began the pushing. */
  leader: Walker | null = null;
  deeper: Turn | null = null;

  constructor(depth: number) {
    this.depth = depth;
  }
}

/** The turn of the walker that began the pushing. */
export const firstTurn = new Turn(0);

export function useTurn(state: State, walker: Walker): void {
  walker.turnTick = state.tick;
  walker.stepX = 0;
  walker.stepY = 0;
}

/** The longest step that is of use among others. */
export function strideOf(walker: Walker): number {
  return Math.min(walker.speed, walker.body.span >> 1);
}

/** Walks along the route if nobody is in the way, or, with `mayPush`, if they can be moved. */
export function tryRoute(state: State, walker: Walker, turn: Turn, distance: number, mayPush: boolean): boolean {
  const { contacts, step } = turn;
  let left = distance;
  let hasMoved = false;
  while (left > 0) {
    peek(walker, left, step);
    const isTaken = contacts.isTaken(state, walker, step.x, step.y, turn.manner);
    if (isTaken && (hasMoved || !mayPush || !clearWay(state, walker, turn))) break;
    walker.stepX += step.x;
    walker.stepY += step.y;
    hasMoved = true;
    left = walk(state, walker, left);
  }
  return hasMoved;
}

/** Takes the turn's step off the route, if neither the ground nor anybody is in the way. */
export function tryStep(state: State, area: Area, walker: Walker, turn: Turn, mayPush: boolean): boolean {
  const { x, y } = turn.step;
  if (!mayPush && turn.contacts.isTaken(state, walker, x, y, turn.manner)) return false;
  if (!findFooting(area, walker, x, y, turn.end)) return false;
  if (walker.speed < LEAST_PROBE && !hasRoom(area, walker, x, y, LEAST_PROBE)) return false;
  return (!mayPush || clearWay(state, walker, turn)) && takeStep(state, area, walker, turn);
}

/** As `tryStep`, but along any wall that is in the way. */
export function trySlidingStep(state: State, area: Area, walker: Walker, turn: Turn, mayPush: boolean): boolean {
  const { step, end } = turn;
  if (!findFooting(area, walker, step.x, step.y, end)) {
    const asked = Math.abs(step.x) + Math.abs(step.y);
    slideStep(area, walker, step, end);
    const isWorthIt = 4 * (Math.abs(step.x) + Math.abs(step.y)) >= asked;
    if (!isWorthIt || cellReached(area, walker, end.x, end.y) !== end.cell) return false;
  }
  const isFree = mayPush
    ? clearWay(state, walker, turn)
    : !turn.contacts.isTaken(state, walker, step.x, step.y, PUSHED);
  return isFree && takeStep(state, area, walker, turn);
}

function takeStep(state: State, area: Area, walker: Walker, { step, end }: Turn): boolean {
  if (step.x === 0 && step.y === 0) return false;
  walker.stepX = step.x;
  walker.stepY = step.y;
  stepAside(state, area, walker, end);
  return true;
}

/** Pushes those that forbid the turn's step, and returns whether it is then free. */
export function clearWay(state: State, walker: Walker, turn: Turn): boolean {
  const { contacts, step, depth, manner } = turn;
  if (depth === MAX_DEPTH) return false;
  let hasPushed = false;
  turn.deeper ??= new Turn(depth + 1);
  for (let i = 0; i < contacts.count; i++) {
    const other = contacts.at(i);
    if (!canBePushed(state, other) || !blocks(state, walker, other, step.x, step.y, manner)) continue;
    if (depth === 0 && !mayPushMate(state, walker, other)) continue;
    const leader = firstTurn.leader ?? walker;
    if (leader.isReturning && !yieldsToReturn(leader, other)) continue;
    noteDisplaced(state, other, leader);
    giveWay(state, other, turn.deeper, walker, step);
    hasPushed = true;
  }
  // The push may have come round to an agent that was out of reach, and brought it near.
  if (hasPushed) contacts.gather(state, walker, contacts.distance, 0);
  return !contacts.isTaken(state, walker, step.x, step.y, manner);
}

function canBePushed(state: State, walker: Walker): boolean {
  return walker.turnTick !== state.tick && !holdsGround(walker) && walker.landingTick === NONE && !walker.isSearching;
}

/** Spends the walker's turn on getting out of the way of `pusher`, which wants to take the step `push`. */
function giveWay(state: State, walker: Walker, turn: Turn, pusher: Walker, push: Step): void {
  const { heading, step, depth } = turn;
  useTurn(state, walker);
  turn.contacts.gather(state, walker, walker.speed, 0);
  const awayX = offsetX(pusher, walker);
  const awayY = offsetY(pusher, walker);
  let isOncoming = false;
  if (isWalking(walker)) {
    headingOf(walker, heading);
    isOncoming = heading.x * awayX + heading.y * awayY <= 0;
    if (isOncoming) walker.isQueueing = 1;
    else if (tryRoute(state, walker, turn, walker.speed, true)) return;
  }
  // Away from the pusher, and the first one pushed also out of its line: if oncoming, rather to its own right.
  scaleTo(push.x, push.y, UNIT, step);
  const lean = isOncoming && depth === 1 ? (walker.body.span >> 2) * UNIT : 0;
  const side = step.x * awayY - step.y * awayX + lean >= 0 ? LEFT : RIGHT;
  const shift = depth === 1 ? 0 : 2;
  scaleTo(awayX, awayY, UNIT, heading);
  scaleTo(heading.x - ((step.y * side) >> shift), heading.y + ((step.x * side) >> shift), UNIT, heading);
  leaveTileEdge(state, walker, strideOf(walker));
  if (!findWayOut(state, walker, turn, side) || walker.route.length === 0) return;
  // Ground that was given up to another is no fault of its own, and winning it back is progress.
  if (walker.leastLeft !== NONE) walker.leastLeft = Math.max(walker.leastLeft, unitsLeft(walker));
  if (isActive(pusher)) shareHope(walker, pusher.hopeTick);
}

/** Unless the jam has stopped, free steps come before those that push others in turn, and long ones before short. */
function findWayOut(state: State, walker: Walker, turn: Turn, side: number): boolean {
  const { heading, step } = turn;
  const area = state.areaOf(walker);
  const { driver, shake } = firstTurn;
  if (driver !== null && (shake & 3) !== 3 && headAlongRoute(area, walker, driver, step)) {
    scaleTo(step.x, step.y, Math.min(walker.speed, walker.body.span >> 2), step);
    if (trySlidingStep(state, area, walker, turn, true)) return true;
  }
  if (shake !== 0) {
    // The usual ways out have led nowhere, so this one is drawn by lot.
    const twelfths = (mix32(walker.id ^ shake) % 7) - 3;
    turnTo(heading.x, heading.y, twelfths, Math.min(walker.speed, walker.body.span >> 2), step);
    if (trySlidingStep(state, area, walker, turn, true)) return true;
  }
  if (turn.depth === 1 && !isWalking(walker) && tryUpToWall(state, area, walker, turn, side)) return true;
  for (let stride = strideOf(walker); ; stride >>= 1) {
    for (let pass = 0; pass < 2; pass++) {
      const mayPush = pass === 1;
      for (let i = 0; i < (mayPush ? WAYS_FORCED : WAYS_OUT.length); i++) {
        turnTo(heading.x, heading.y, side * WAYS_OUT[i], stride, step);
        if (tryStep(state, area, walker, turn, mayPush)) return true;
      }
      // In a corridor that is barely wide enough, the only way is that of the first pusher, along the walls.
      scaleTo(firstTurn.heading.x, firstTurn.heading.y, stride, step);
      if (trySlidingStep(state, area, walker, turn, mayPush)) return true;
    }
    if (stride <= walker.body.span >> 4) return findWayRoundCorner(state, area, walker, turn, side);
  }
}

/** A resting walker goes right up to a wall at its side, which may leave just the room that the pusher needs. */
function tryUpToWall(state: State, area: Area, walker: Walker, turn: Turn, side: number): boolean {
  const { heading, step } = turn;
  const stride = strideOf(walker);
  const x = -firstTurn.heading.y * side;
  const y = firstTurn.heading.x * side;
  if (hasRoom(area, walker, x, y, stride) || !hasRoom(area, walker, x, y, SUBUNITS)) return false;
  scaleTo(heading.x, heading.y, stride, step);
  return trySlidingStep(state, area, walker, turn, false);
}

/** One that is pushed into the corner of a corridor has to leave at a right angle, along the wall, and push on there. */
function findWayRoundCorner(state: State, area: Area, walker: Walker, turn: Turn, side: number): boolean {
  const { heading, step } = turn;
  const stride = Math.min(walker.speed, walker.body.span >> 3);
  for (const twelfths of WAYS_ROUND_CORNER) {
    turnTo(heading.x, heading.y, side * twelfths, stride, step);
    if (trySlidingStep(state, area, walker, turn, true)) return true;
  }
  return false;
}
