// What must hold of a restored walker for the simulation to run on without an error.
import { checkJourney } from "../federation/journey.ts";
import { unlessTileFault } from "../federation/tile-fault.ts";
import { cellContains } from "../ground/locate.ts";
import { checkInteger } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_COORDINATE, MAX_INT32, MAX_UINT32, MIN_INT32, SUBUNITS } from "../math/units.ts";
import { DETOUR_STRIDE, MAX_DETOURS } from "./detours.ts";
import { MAX_ATTEMPTS } from "./planner.ts";
import { lengthOf } from "./rail.ts";
import { MAX_PRIORITY, MAX_SPEED } from "./read-command.ts";
import type { State } from "./state.ts";
import { FOLLOWING, IDLE, MOVING, NONE, SETTLING, STRIDE, type StateField, type Walker } from "./walker.ts";

/** No count of ticks, groups or tries gets this far. */
export const MAX_COUNT = 1_000_000_000_000;

type Range = readonly [number, number];
type NumberField = { [Field in StateField]: Walker[Field] extends number ? Field : never }[StateField];

const MAX_FINE = MAX_COORDINATE * SUBUNITS;
const FLAG: Range = [0, 1];
const ID: Range = [0, MAX_UINT32];
const INT32: Range = [MIN_INT32, MAX_INT32];
const SIZE: Range = [0, MAX_INT32];
const COUNT: Range = [0, MAX_COUNT];
const COUNT_OR_NONE: Range = [NONE, MAX_COUNT];
const FINE: Range = [-2 * MAX_FINE, 2 * MAX_FINE];

/** The type makes sure that no field is forgotten. */
const RANGES: Readonly<Record<NumberField, Range>> = {
  ...same(FLAG, "avoids", "hasTargetZ", "isCloseEnough", "isSearching", "isQueueing", "hasLink", "isReturning"),
  ...same(ID, "id", "followed"),
  ...same(
    INT32,
    "originX",
    "originY",
    "x",
    "y",
    "z",
    "targetX",
    "targetY",
    "targetZ",
    "goalX",
    "goalY",
    "exitX",
    "exitY",
  ),
  ...same(SIZE, "shape", "tile", "cell", "goalCell", "exitTile", "exitCell", "followDistance", "length", "walked"),
  ...same(COUNT, "orderTick", "ticket", "due", "turn", "destination", "restarts", "plannedTick", "covers", "strayed"),
  ...same(COUNT, "progressTick", "hopeTick", "replans", "bendTick", "driveTick", "grace"),
  ...same(COUNT_OR_NONE, "context", "changedTick", "group", "goalTile", "rethinkTick", "landingTick", "turnTick"),
  ...same(COUNT_OR_NONE, "returnsLeft", "displacedTick"),
  ...same([-MAX_COUNT, MAX_COUNT], "beyond", "leastLeft", "record", "link"),
  ...same(FINE, "precisionX", "precisionY", "spanX", "spanY", "startX", "startY", "stepX", "stepY"),
  ...same([0, 0], "slideX", "slideY"),
  speed: [0, MAX_SPEED],
  priority: [0, MAX_PRIORITY],
  mode: [IDLE, FOLLOWING],
  attempts: [0, MAX_ATTEMPTS],
  handicap: [0, Number.MAX_SAFE_INTEGER],
};

const RANGE_LIST = Object.entries(RANGES) as [NumberField, Range][];

function same<Field extends NumberField>(range: Range, ...fields: Field[]): Record<Field, Range> {
  return Object.fromEntries(fields.map((field) => [field, range])) as Record<Field, Range>;
}

export function checkWalker(state: State, walker: Walker): void {
  const { world } = state;
  const { route, detours, tile, mode } = walker;
  const insist = (holds: boolean, what: string): void => {
    if (!holds) throw new NavError("bad-agent", `agent ${walker.id} has ${what}`, { id: walker.id });
  };
  for (const [field, [min, max]] of RANGE_LIST) {
    if (walker[field] < min || walker[field] > max)
      checkInteger(`agent ${walker.id}: ${field}`, walker[field], min, max);
  }
  insist(isOnGround(state, tile, walker.x, walker.y, walker.cell), "a position that is not on the ground");
  insist(walker.originX === world.originX(tile) && walker.originY === world.originY(tile), "another tile's origin");
  if (walker.goalTile !== NONE) {
    insist(isOnGround(state, walker.goalTile, walker.goalX, walker.goalY, walker.goalCell), "a goal off the ground");
  }
  if (walker.landingTick !== NONE) {
    insist(isOnGround(state, walker.exitTile, walker.exitX, walker.exitY, walker.exitCell), "an exit off the ground");
    insist(route.length === 0 && walker.ticket === 0, "a plan while it crosses a link");
  }
  insist(mode === MOVING || mode === FOLLOWING || (route.length === 0 && walker.ticket === 0), "a plan but no order");
  insist(mode !== MOVING || route.length > 0 || walker.ticket !== 0 || walker.landingTick !== NONE, "no plan");
  insist(mode !== SETTLING || walker.avoids === 1, "nobody to wait for");
  insist(walker.displacedTick === NONE || (mode === IDLE && walker.returnsLeft > 0), "no place to wait for");
  insist(!walker.isReturning || (mode === MOVING && walker.group === NONE), "no place to go back to");
  insist(!walker.isSearching || (walker.ticket !== 0 && walker.goalTile !== NONE), "a search out of turn");
  insist(walker.group <= state.groupsMade, "a group that was never made");

  insist(route.length % STRIDE === 0, "a route that is cut short");
  for (let at = 0; at < route.length; at += STRIDE) {
    insist(isOnGround(state, tile, route[at], route[at + 1], route[at + 2]), "a waypoint off the ground");
  }
  if (route.length === 0) insist(walker.length === 0, "a segment but no waypoint");
  else {
    const [x, y] = route.slice(-STRIDE);
    const { startX, startY, spanX, spanY, length } = walker;
    const endsThere = startX + spanX === x * SUBUNITS && startY + spanY === y * SUBUNITS;
    insist(endsThere && length === lengthOf(spanX, spanY) && walker.walked <= length, "a segment that leads nowhere");
  }
  if (walker.journey.length > 0) checkJourney(world, walker.journey);
  insist(
    detours.length % DETOUR_STRIDE === 0 && detours.length <= MAX_DETOURS * DETOUR_STRIDE,
    "a bad list of detours",
  );
  for (let at = 0; at < detours.length; at += DETOUR_STRIDE) {
    const [otherTile, x, y, cell, shape] = detours.slice(at, at + DETOUR_STRIDE);
    insist(shape in state.settings.bodies && isOnGround(state, otherTile, x, y, cell), "a detour round nothing");
  }
}

/** A tile that cannot be loaded is given the benefit of the doubt: it will fault for whoever needs it. */
function isOnGround({ world }: State, tile: number, x: number, y: number, cell: number): boolean {
  if (tile < 0 || tile >= world.tiling.count) return false;
  const isSound = unlessTileFault(() => {
    const ground = world.core(tile)?.ground;
    return ground !== undefined && cell >= 0 && cell < ground.cellCount && cellContains(ground, cell, x, y);
  });
  return isSound ?? true;
}
