import type { Profile } from "../federation/world.ts";
import { ceilDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";
import { Clearance } from "../motion/clearance.ts";
import type { Body } from "./body.ts";
import { AGENT_STATUSES } from "./commands.ts";
import type { Entry } from "./plan-queue.ts";
import type { Rally } from "./rally.ts";

export const IDLE = 0;
export const HOLDING = 1;
export const MOVING = 2;
/** At its place in a rally, and soon to report so. */
export const SETTLING = 3;
export const FOLLOWING = 4;

/** In place of a tick, a tile or an index. */
export const NONE = -1;

/** Numbers to a waypoint in `route`: x, y, cell. */
export const STRIDE = 3;

/** Whatever about a walker can be worked out again from the state. No result depends on its history. */
class Derived {
  entry: Entry | null = null;
  readonly clearance = new Clearance();
  /** Steps to take before the current segment is worth another survey. */
  surveyDelay = 0;
  isListed = false;
  isGone = false;
  rally: Rally | null = null;
  /** Its place in the neighbour grid. */
  slot = NONE;
  /** Orders the crowd during one tick. */
  rank = 0;
  readonly body: Body;
  profile: Profile;
  /** Until so much of the segment is walked, the nearest lattice point is known to be free. */
  clearUntil = 0;

  constructor(body: Body, profile: Profile) {
    this.body = body;
    this.profile = profile;
  }
}

/** The first field of a walker that is state. */
export const FIRST_STATE_FIELD = "mode";

/**
 * An agent of the simulation. Every field declared here is state: hashes and snapshots take them all, by their names.
 * Positions are local to `tile`, and lengths are in sub-units, unless they say otherwise. Those that every step reads
 * come first, since memory is what a tick waits for.
 */
export class Walker extends Derived {
  mode = IDLE;
  speed = 0;
  avoids = 0;
  tile = 0;
  x = 0;
  y = 0;
  z = 0;
  cell = 0;
  precisionX = 0;
  precisionY = 0;
  changedTick = NONE;
  /** The current segment runs from here to the next waypoint. */
  startX = 0;
  startY = 0;
  spanX = 0;
  spanY = 0;
  length = 0;
  walked = 0;
  /** How many obstacles it is inside. */
  covers = 0;
  isSearching = 0;
  /** When to look for a shorter way. */
  rethinkTick = NONE;
  /** When the crossing of a link ends. */
  landingTick = NONE;
  /** When it last got on, and when it or anyone that it waits for got nearer than ever. */
  progressTick = 0;
  hopeTick = 0;

  id = 0;
  originX = 0;
  originY = 0;
  /** Indexes into the simulation's shapes and contexts, which are sorted by name. */
  shape = 0;
  context = NONE;
  priority = 0;
  orderTick = 0;
  /** Units from the next waypoint to the goal. */
  beyond = 0;
  /** The fewest units that were left of this move: since it was last pushed back, and ever. */
  leastLeft = NONE;
  record = 0;
  /** Ticks since `hopeTick` that were spent on winning back ground. */
  grace = 0;
  /** The last tick in which it had its turn in the crowd, and the step that it took. */
  turnTick = NONE;
  stepX = 0;
  stepY = 0;
  /** 0 on the planned route, else 1 more than the waypoints that were added to lead back to it. */
  strayed = 0;
  /** Added to its rank, once it has had the right of way and could not use it. */
  handicap = 0;
  /** It has had to give way, and waits for room. */
  isQueueing = 0;
  /** It keeps to its line until this tick. */
  bendTick = 0;
  /** Until this tick it drives others ahead along its route, since pushing them aside has failed. */
  driveTick = 0;
  /** How often it has been stuck on this move. */
  replans = 0;

  /** How often it may yet set off back to where it arrived, or NONE if it has no such place. */
  returnsLeft = NONE;
  /** When it was moved off that place, if it is waiting to go back. */
  displacedTick = NONE;
  /** Its move is the way back, which nobody ordered and nobody is told of. */
  isReturning = 0;

  /** The point that was ordered, in world coordinates. Where that had no z, it is first the walker's, then the floor's. */
  targetX = 0;
  targetY = 0;
  targetZ = 0;
  hasTargetZ = 0;
  /** NONE, 0 for those who were merely sent to one point, or the number of a group move. */
  group = NONE;
  followed = 0;
  /** In units. */
  followDistance = 0;
  isCloseEnough = 0;
  slideX = 0;
  slideY = 0;

  /** The free position that the target came to. Its tile is NONE until the planner has looked. */
  goalTile = NONE;
  goalX = 0;
  goalY = 0;
  goalCell = 0;

  /** One more than the tick at which it joined the planning queue, or 0. */
  ticket = 0;
  /** The tick until which its past work is being paid for. */
  due = 0;
  turn = 0;
  destination = 0;
  /** How often this plan has used up its allowance, and how often a change of the world has cut it short. */
  attempts = 0;
  restarts = 0;
  plannedTick = 0;

  /** The link at the end of `route`, and where it leads. */
  hasLink = 0;
  link = 0;
  exitTile = 0;
  exitX = 0;
  exitY = 0;
  exitCell = 0;

  /** The waypoints of the current leg, the next one last. */
  route: number[] = [];
  /** What the federation wants back at the end of the leg. Empty on the last one. */
  journey: number[] = [];
  /** Agents that would not make way, which plans now go round: tile, x, y, cell and shape of each. */
  detours: number[] = [];
}

export type StateField = Exclude<keyof Walker, keyof Derived>;

const [IS_IDLE, IS_PLANNING, IS_MOVING, IS_CROSSING, IS_FOLLOWING, IS_HOLDING] = AGENT_STATUSES.keys();

/** An index into AGENT_STATUSES. */
export function statusOf(walker: Walker): number {
  if (walker.landingTick !== NONE) return IS_CROSSING;
  if (walker.mode === IDLE || walker.isReturning) return IS_IDLE;
  if (walker.mode === HOLDING) return IS_HOLDING;
  if (walker.mode === FOLLOWING) return IS_FOLLOWING;
  return !hasRoute(walker) && walker.ticket !== 0 ? IS_PLANNING : IS_MOVING;
}

/** Whether it needs a turn in every tick. */
export function isActive(walker: Walker): boolean {
  return walker.mode >= MOVING || walker.landingTick !== NONE || walker.displacedTick !== NONE;
}

/** The first test spares a look into another object. */
export function hasRoute(walker: Walker): boolean {
  return walker.length > 0 || walker.route.length > 0;
}

/** Units left to walk. */
export function unitsLeft(walker: Walker): number {
  return walker.beyond + ((walker.length - walker.walked) >> 8);
}

/** The ticks that it takes to walk its own span: the measure of its patience. */
export function beatOf(walker: Walker): number {
  return walker.speed === 0 ? 2 : Math.max(2, ceilDiv(walker.body.span, walker.speed));
}

/** From `a` to `b` in sub-units, whatever their tiles. */
export function offsetX(a: Walker, b: Walker): number {
  return (b.originX + b.x - a.originX - a.x) * SUBUNITS + b.precisionX - a.precisionX;
}

export function offsetY(a: Walker, b: Walker): number {
  return (b.originY + b.y - a.originY - a.y) * SUBUNITS + b.precisionY - a.precisionY;
}

export function byId(a: { readonly id: number }, b: { readonly id: number }): number {
  return a.id - b.id;
}
