// Each command is checked in full before it changes anything.
import { isPointClearOfWalls } from "../collision/walls.ts";
import type { Place, Profile } from "../federation/world.ts";
import { describe } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import type { Command, PlaceLinkCommand, PlaceObstacleCommand, SpawnCommand, WorldPoint } from "./commands.ts";
import { beginFollowing, releaseFollowers } from "./follow.ts";
import { membersByFloor, placesAround } from "./group-places.ts";
import { beginMove, beginOrder, dropPlan, replan, setMode } from "./orders.ts";
import { idOf, readCommand, typeOf } from "./read-command.ts";
import type { State } from "./state.ts";
import { Changes, wakeAffected } from "./wake.ts";
import { byId, HOLDING, IDLE, MOVING, NONE, SETTLING, Walker } from "./walker.ts";

export function applyCommands(state: State, commands: readonly unknown[]): void {
  if (commands.length === 0) return;
  const changes = new Changes();
  for (let index = 0; index < commands.length; index++) {
    const given = commands[index];
    try {
      apply(state, readCommand(given), changes);
    } catch (error) {
      if (!(error instanceof NavError)) throw error;
      const { code, message: reason } = error;
      state.events.push({ type: "rejected", id: idOf(given), index, command: typeOf(given), code, reason });
    }
  }
  wakeAffected(state, changes);
}

function apply(state: State, command: Command, changes: Changes): void {
  switch (command.type) {
    case "spawn":
      spawn(state, command);
      break;
    case "moveGroup":
      moveGroup(state, command.ids, command);
      break;
    case "placeObstacle":
      placeObstacle(state, command, changes);
      break;
    case "removeObstacle":
      removeObstacle(state, command.id, changes);
      break;
    case "placeLink":
      placeLink(state, command, changes);
      break;
    case "removeLink":
      removeLink(state, command.id, changes);
      break;
    default:
      order(state, walkerOf(state, command.id), command);
  }
}

function order(state: State, walker: Walker, command: Command): void {
  switch (command.type) {
    case "move":
      beginMove(state, walker, command, 0);
      break;
    case "follow":
      beginFollowing(state, walker, walkerOf(state, command.target), command.distance);
      break;
    case "slide":
      beginOrder(state, walker, walker.mode === HOLDING ? HOLDING : IDLE);
      walker.slideX = command.dx;
      walker.slideY = command.dy;
      state.sliders.add(walker);
      break;
    case "stop":
      beginOrder(state, walker, IDLE);
      break;
    case "hold":
      beginOrder(state, walker, HOLDING);
      break;
    case "setSpeed":
      if (command.speed !== walker.speed) walker.progressTick = walker.hopeTick = state.tick;
      walker.speed = command.speed;
      break;
    case "setContext":
      setContext(state, walker, contextOf(state, command.context));
      break;
    case "despawn":
      despawn(state, walker);
  }
}

function unknown(kind: string, value: number | string): NavError {
  return new NavError(`unknown-${kind}`, `there is no ${kind} ${describe(value)}`, { value });
}

function duplicate(kind: string, id: number): NavError {
  return new NavError("duplicate-id", `there is already ${kind} with the id ${id}`, { id });
}

function walkerOf(state: State, id: number): Walker {
  const walker = state.walkers.get(id);
  if (walker === undefined) throw unknown("agent", id);
  return walker;
}

function contextOf({ settings }: State, name: string | undefined): number {
  if (name === undefined) return NONE;
  const index = settings.contexts.findIndex((context) => context.name === name);
  if (index < 0) throw unknown("context", name);
  return index;
}

function spawn(state: State, command: SpawnCommand): void {
  if (state.walkers.has(command.id)) throw duplicate("an agent", command.id);
  const shape = state.settings.bodies.findIndex((body) => body.name === command.shape);
  if (shape < 0) throw unknown("shape", command.shape);
  const context = contextOf(state, command.context);
  const walker = new Walker(state.settings.bodies[shape], state.profile(shape, context));
  const area = state.setPlace(walker, spawnPlace(state, walker.profile, command, walker.body.span >> 8));
  walker.id = command.id;
  walker.shape = shape;
  walker.context = context;
  walker.speed = command.speed;
  walker.avoids = command.avoid === false ? 0 : 1;
  walker.priority = command.priority ?? 0;
  state.admit(walker);
  state.noteMoved(walker, area);
}

/** A shape that would overlap a wall is moved clear of it. One inside an obstacle stays there, and can walk out. */
function spawnPlace({ world }: State, profile: Profile, { x, y, z }: WorldPoint, range: number): Place {
  const place = world.locate(x, y, z);
  if (place === null) throw new NavError("off-ground", `there is no ground at (${x}, ${y})`, { x, y });
  const { ground } = world.area(place.tile, profile);
  if (isPointClearOfWalls(ground, profile.shape, place.cell, place.x, place.y)) return place;
  const free = world.closestFree(profile, x, y, world.heightAt(place), range);
  if (free !== null) return free;
  throw new NavError("no-room", `the shape fits nowhere within ${range} of (${x}, ${y})`, { x, y, range });
}

function despawn(state: State, walker: Walker): void {
  beginOrder(state, walker, IDLE);
  walker.landingTick = NONE;
  walker.isGone = true;
  state.walkers.delete(walker.id);
  state.walkersById = null;
  if (walker.avoids) state.grid.remove(walker);
  releaseFollowers(state, walker);
}

function setContext(state: State, walker: Walker, context: number): void {
  if (context === walker.context) return;
  walker.profile = state.profile(walker.shape, context);
  walker.context = context;
  if (walker.mode < MOVING) return;
  dropPlan(state, walker);
  if (walker.mode === SETTLING) setMode(state, walker, MOVING);
  replan(state, walker);
}

function moveGroup(state: State, ids: ArrayLike<number>, target: WorldPoint): void {
  const members = Array.from(new Set(Array.from(ids)), (id) => walkerOf(state, id)).sort(byId);
  const parties = [...membersByFloor(state, members, target)].map(([z, party]) => ({
    party,
    places: placesAround(state, party, { x: target.x, y: target.y, z }),
  }));
  for (const { party, places } of parties) {
    const group = ++state.groupsMade;
    for (const [i, walker] of party.entries()) beginMove(state, walker, places[i], group);
  }
}

export function placeObstacle(state: State, command: PlaceObstacleCommand, changes: Changes): void {
  if (state.world.obstacles.has(command.id)) throw duplicate("an obstacle", command.id);
  changes.placed.push(state.world.obstacles.add(command));
  state.scenery = null;
}

function removeObstacle(state: State, id: number, changes: Changes): void {
  const obstacle = state.world.obstacles.get(id);
  if (obstacle === undefined) throw unknown("obstacle", id);
  state.world.obstacles.remove(id);
  changes.removed.push(obstacle);
  state.scenery = null;
}

export function placeLink(state: State, command: PlaceLinkCommand, changes: Changes): void {
  const { id, from, to, ticks = 1, penalty = 0, set } = command;
  if (state.links.has(id)) throw duplicate("a link", id);
  state.world.links.add({ id, entry: from, exit: to, penalty, set });
  state.links.set(id, { id, from, to, ticks, penalty, ...(set === undefined ? {} : { set }) });
  changes.hasNewLinks = true;
  state.scenery = null;
}

function removeLink(state: State, id: number, changes: Changes): void {
  if (!state.links.delete(id)) throw unknown("link", id);
  state.world.links.remove(id);
  changes.removedLinks.add(id);
  state.scenery = null;
}
