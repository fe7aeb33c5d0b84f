// One avoiding walker's own turn. It takes the first of these that works: a step bent round someone ahead, its route,
// its route with others pushed aside, a step to one side. With nobody near, that is exactly the route.
import type { Area } from "../federation/world.ts";
import { blocks, outranks, POLITE, PRESSING, PUSHED } from "./contacts.ts";
import { holdsGround } from "./detours.ts";
import { meetAtGoal } from "./gathering.ts";
import { headingOf, LEFT, RIGHT, scaleTo, turnTo, UNIT } from "./heading.ts";
import { tryPassing } from "./passing.ts";
import { drawsBack, drives, shakeOf } from "./patience.ts";
import { firstTurn, strideOf, tryRoute, tryStep, useTurn } from "./pushing.ts";
import type { State } from "./state.ts";
import { bendStep, LOOK_AHEAD } from "./steering.ts";
import { beatOf, offsetX, offsetY, type Walker } from "./walker.ts";

/** Twelfths of a turn, towards the better side, that a walker tries when its way is taken. */
const WAYS_ROUND = [1, 2, -1, 3, -2];
/** One that must give way tries only those that bring it forward, or a waiting crowd would mill about. */
const WAYS_IN_QUEUE = 3;

const BEATS_TO_BACK_OFF = 2;
const WAYS_BACK = [0, 1, -1, 2, -2];

/** Returns the agent that kept the walker from its route, if one did. */
export function takeCrowdTurn(state: State, walker: Walker): Walker | null {
  const turn = firstTurn;
  const { contacts, heading, step } = turn;
  const { speed, body, stepX: lastX, stepY: lastY } = walker;
  useTurn(state, walker);
  contacts.gather(
    state,
    walker,
    walker.isQueueing ? Math.max(speed, roomToStart(walker)) : speed,
    LOOK_AHEAD * body.span,
  );
  turn.leader = walker;
  turn.manner = POLITE;
  if (contacts.near.count === 0) {
    walker.isQueueing = 0;
    tryRoute(state, walker, turn, speed, false);
    return null;
  }
  const area = state.areaOf(walker);
  headingOf(walker, heading);
  const awaited = walker.isQueueing ? queue(state, area, walker) : null;
  if (awaited !== null) return awaited;
  walker.isQueueing = 0;
  if (2 * (state.tick - walker.progressTick) > beatOf(walker)) turn.manner = PRESSING;
  else if (tryBend(state, area, walker)) return null;
  if (drawsBack(state, walker) && drawBack(state, area, walker)) return null;
  if (tryRoute(state, walker, turn, speed, false)) return null;

  const blocker = contacts.blocker(state, walker, step.x, step.y, turn.manner);
  if (blocker === null || meetAtGoal(state, area, walker, blocker)) return null;
  if (tryPassing(state, area, walker, blocker)) return blocker;
  const stride = strideOf(walker);
  turn.shake = shakeOf(state, walker);
  turn.driver = !walker.isReturning && drives(state, walker) ? walker : null;
  if (tryRoute(state, walker, turn, stride, true) || tryRoute(state, walker, turn, stride >> 1, false)) return blocker;
  const givesWay = outranks(blocker, walker);
  if (givesWay) walker.isQueueing = 1;
  // Dead ahead counts as left, so walkers pass on the right.
  const side = heading.x * offsetY(walker, blocker) >= heading.y * offsetX(walker, blocker) ? RIGHT : LEFT;
  for (let i = 0; i < (givesWay ? WAYS_IN_QUEUE : WAYS_ROUND.length); i++) {
    turnTo(heading.x, heading.y, side * WAYS_ROUND[i], stride, step);
    const turnsBack = step.x * lastX + step.y * lastY < 0;
    if (!turnsBack && tryStep(state, area, walker, turn, !givesWay && Math.abs(WAYS_ROUND[i]) === 1)) return blocker;
  }
  if (!givesWay) tryRoute(state, walker, turn, stride >> 3, false);
  return blocker;
}

function tryBend(state: State, area: Area, walker: Walker): boolean {
  const { contacts, heading, step } = firstTurn;
  if (state.tick < walker.bendTick || !bendStep(state, area, walker, contacts.near, heading, step)) return false;
  if (!tryStep(state, area, walker, firstTurn, false)) return false;
  // A bend that loses sight of the waypoint has to be walked back, and would then be made again.
  if (walker.strayed > 1) walker.bendTick = state.tick + beatOf(walker);
  return true;
}

function drawBack(state: State, area: Area, walker: Walker): boolean {
  const { contacts, heading, step } = firstTurn;
  scaleTo(heading.x, heading.y, strideOf(walker), step);
  const blocker = contacts.blocker(state, walker, step.x, step.y, POLITE);
  if (blocker === null || holdsGround(blocker)) return false;
  firstTurn.shake = 0;
  firstTurn.driver = null;
  backOff(state, area, walker, blocker, true);
  return true;
}

/** Once it has had to give way, a walker waits for this much room. Closing every gap at once would make it shake. */
function roomToStart(walker: Walker): number {
  return Math.max(strideOf(walker), (walker.body.span >> 3) * 3);
}

/** Returns the walker that it still has to wait for. Meanwhile it drifts to the right, which is what forms lanes. */
function queue(state: State, area: Area, walker: Walker): Walker | null {
  const { contacts, heading, step } = firstTurn;
  const room = roomToStart(walker);
  scaleTo(heading.x, heading.y, room, step);
  let awaited: Walker | null = null;
  for (let i = 0; i < contacts.count && awaited === null; i++) {
    const other = contacts.at(i);
    if (outranks(other, walker) && blocks(state, walker, other, step.x, step.y, POLITE)) awaited = other;
  }
  if (awaited !== null && state.tick - walker.hopeTick > BEATS_TO_BACK_OFF * beatOf(walker)) {
    backOff(state, area, walker, awaited, false);
    return awaited;
  }
  for (let i = 0; i < WAYS_IN_QUEUE && awaited !== null; i++) {
    turnTo(heading.x, heading.y, RIGHT * WAYS_ROUND[i], room, step);
    if (contacts.isTaken(state, walker, step.x, step.y, POLITE)) continue;
    turnTo(heading.x, heading.y, RIGHT * WAYS_ROUND[i], strideOf(walker), step);
    if (tryStep(state, area, walker, firstTurn, false)) break;
  }
  return awaited;
}

/** When a whole jam has stopped, those without the right of way loosen it from the outside in, which breaks an arch. */
function backOff(state: State, area: Area, walker: Walker, awaited: Walker, mayPush: boolean): void {
  const { heading, step } = firstTurn;
  firstTurn.manner = PUSHED;
  scaleTo(offsetX(awaited, walker), offsetY(awaited, walker), UNIT, heading);
  for (const twelfths of WAYS_BACK) {
    turnTo(heading.x, heading.y, twelfths, Math.min(walker.speed, walker.body.span >> 3), step);
    if (tryStep(state, area, walker, firstTurn, mayPush)) return;
  }
}
