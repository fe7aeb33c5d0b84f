// How a move ends when others are at its goal already.
import type { Area } from "../federation/world.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { floorDiv, floorSqrt } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { gapBetween } from "./body.ts";
import { holdsGround } from "./detours.ts";
import { waitsBehind } from "./follow.ts";
import { turnTo, UNIT } from "./heading.ts";
import { dropPlan, endOrder, replan, setMode, setTarget, settle, targetOf } from "./orders.ts";
import { cellReached, type Step, sees } from "./rail.ts";
import type { Rally } from "./rally.ts";
import { setRoute } from "./route.ts";
import { goalOf, type State, setGoal } from "./state.ts";
import {
  beatOf,
  isActive,
  MOVING,
  NONE,
  offsetX,
  offsetY,
  SETTLING,
  STRIDE,
  unitsLeft,
  type Walker,
} from "./walker.ts";

/** A spot with walls this many spans away on both sides is a passage, and no place to stop. */
const PASSAGE_SPANS = 4;
/** One that gets no further for this long stops even there. */
const BEATS_IN_PASSAGE = 9;
/** Members this many spans beyond the gathered crowd are closing in. */
const CLOSING_SPANS = 8;
/** Orders this many ticks apart count as given together. */
const TOGETHER = 2;

const MAX_SECOND_TRIES = 3;

const across: Step = { x: 0, y: 0 };

/** Called when `blocker` is in the walker's way. Returns true if that has ended the walker's turn. */
export function meetAtGoal(state: State, area: Area, walker: Walker, blocker: Walker): boolean {
  if (waitsBehind(walker, blocker)) {
    walker.isCloseEnough = 1;
    walker.progressTick = walker.hopeTick = state.tick;
    return true;
  }
  if (walker.mode !== MOVING || walker.journey.length > 0 || walker.hasLink) return false;
  const { rally } = walker;
  const isMate = rally !== null && blocker.rally === rally && blocker.mode !== MOVING;
  if (isMate && walker.group > 0 && swapPlaces(state, area, walker, blocker)) return true;
  const isThere = isMate ? hasGathered(state, walker, rally) : keepsGoalFrom(walker, blocker);
  if (isThere) settle(state, walker);
  return isThere;
}

/** Whether the other stands on the walker's goal, and will not give it up. One that is going back takes it from nobody. */
export function keepsGoalFrom(walker: Walker, other: Walker): boolean {
  const stays = holdsGround(other) || (walker.isReturning === 1 && !isActive(other));
  return stays && coversGoal(walker, other);
}

export function coversGoal(walker: Walker, other: Walker): boolean {
  const { route } = walker;
  const dx = offsetX(walker, other) - (route[0] - walker.x) * SUBUNITS + walker.precisionX;
  const dy = offsetY(walker, other) - (route[1] - walker.y) * SUBUNITS + walker.precisionY;
  return (
    gapBetween(walker.body, other.body, dx, dy) < 0 &&
    unitsLeft(walker) * SUBUNITS < 2 * (walker.body.span + other.body.span)
  );
}

function hasGathered(state: State, walker: Walker, rally: Rally): boolean {
  const span = walker.body.span >> 8;
  const left = unitsLeft(walker);
  // Further out than the members would reach in single file, this one has merely been moved here.
  if (left > floorDiv(2 * rally.settledArea, span) + 2 * span) return false;
  const beats = floorDiv(state.tick - walker.progressTick, beatOf(walker));
  const radius = walker.group > 0 ? 0 : floorDiv(floorSqrt(rally.settledArea) * 9, 16) + floorDiv(span * 5, 8);
  if (left > radius + ((walker.speed >> 8) + 1) && beats < 1) return false;
  return beats >= BEATS_IN_PASSAGE || !isInPassage(state, walker);
}

/** Whether the walker is in a passage that its goal is not in. */
function isInPassage(state: State, walker: Walker): boolean {
  const span = Math.max(walker.body.span >> 8, walker.rally === null ? 0 : meanSpan(walker.rally));
  if (!isNarrow(state.areaOf(walker), walker, span)) return false;
  return walker.goalTile === NONE || !isNarrow(state.world.area(walker.goalTile, walker.profile), goalOf(walker), span);
}

function meanSpan({ settledArea, members, walking }: Rally): number {
  return floorSqrt(floorDiv(settledArea, Math.max(1, members - walking)));
}

/** Whether there are walls close by on two opposite sides. */
export function isNarrow(area: Area, from: Position, span: number): boolean {
  for (let twelfths = 0; twelfths < 6; twelfths++) {
    turnTo(UNIT, 0, twelfths, PASSAGE_SPANS * span, across);
    if (
      isWalled(area, from, from.x + across.x, from.y + across.y) &&
      isWalled(area, from, from.x - across.x, from.y - across.y)
    )
      return true;
  }
  return false;
}

/** The edge of a tile is no wall, so the look ends there. */
function isWalled(area: Area, from: Position, x: number, y: number): boolean {
  const { minX, minY, maxX, maxY } = area.bounds ?? { minX: x, minY: y, maxX: x, maxY: y };
  return cellReached(area, from, Math.max(minX, Math.min(maxX, x)), Math.max(minY, Math.min(maxY, y))) === NO_CELL;
}

/** Members that have reported their arrival are left in peace by the others, unless they plug a passage. */
export function mayPushMate(state: State, walker: Walker, other: Walker): boolean {
  const { rally } = walker;
  if (rally === null || other.rally !== rally || other.mode === MOVING || other.mode === SETTLING) return true;
  if (walker.route.length === 0 || walker.journey.length > 0) return true;
  if (state.tick - walker.progressTick > 2 * beatOf(walker)) return true;
  return isInPassage(state, walker);
}

/** In a group, one that stands in the way of another's place goes on to it, and leaves its own to the other. */
function swapPlaces(state: State, area: Area, walker: Walker, mate: Walker): boolean {
  const { route } = walker;
  if (mate.mode !== SETTLING || mate.tile !== walker.tile || mate.profile !== walker.profile) return false;
  if (mate.goalTile !== walker.tile || walker.goalTile !== walker.tile || route.length > 2 * STRIDE) return false;
  const far = goalOf(walker);
  const near = goalOf(mate);
  if (squareTo(mate, far) >= squareTo(walker, far) || squareTo(walker, near) >= squareTo(walker, far)) return false;
  if (!sees(area, mate, far.x, far.y, far.cell) || !sees(area, walker, near.x, near.y, near.cell)) return false;
  for (const member of [walker, mate]) dropPlan(state, member);
  const farTarget = targetOf(walker);
  setTarget(walker, targetOf(mate));
  setTarget(mate, farTarget);
  setMode(state, mate, MOVING);
  for (const [member, goal] of [
    [walker, near],
    [mate, far],
  ] as const) {
    setGoal(member, goal);
    setRoute(area, member, [goal], 0);
    member.leastLeft = NONE;
    member.progressTick = member.hopeTick = state.tick;
  }
  return true;
}

function squareTo(from: Position, to: Position): number {
  return (to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y);
}

/** Tells the rally if this member, which is still walking, is about to need room. */
export function announceApproach(state: State, walker: Walker, rally: Rally): void {
  const span = walker.body.span >> 8;
  const range = 2 * floorSqrt(rally.members) * span + CLOSING_SPANS * span;
  const dx = walker.targetX - walker.originX - walker.x;
  const dy = walker.targetY - walker.originY - walker.y;
  if (Math.abs(dx) > range || Math.abs(dy) > range) return;
  rally.earliestOrder =
    rally.busyTick === state.tick ? Math.min(rally.earliestOrder, walker.orderTick) : walker.orderTick;
  rally.busyTick = state.tick;
}

/** One that has settled and is then crowded back into a passage sets off again. */
export function leavePassage(state: State, walker: Walker): void {
  if (walker.turnTick !== state.tick || walker.replans >= MAX_SECOND_TRIES || !isInPassage(state, walker)) return;
  walker.replans++;
  walker.progressTick = walker.hopeTick = state.tick;
  setMode(state, walker, MOVING);
  replan(state, walker);
}

/** One that has settled reports once no member that was sent with it, or before it, is closing in. */
export function reportIfUndisturbed(state: State, walker: Walker): void {
  const { rally } = walker;
  if (rally?.busyTick !== state.tick || rally.earliestOrder > walker.orderTick + TOGETHER)
    endOrder(state, walker, "arrived");
}
