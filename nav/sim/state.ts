import type { Area, Place, Profile, World } from "../federation/world.ts";
import type { WorldObstacle } from "../federation/world-obstacle.ts";
import type { LinkState, ObstacleState, SimEvent } from "./commands.ts";
import { NeighbourGrid } from "./neighbour-grid.ts";
import { PlanQueue } from "./plan-queue.ts";
import type { Rally } from "./rally.ts";
import type { Settings } from "./settings.ts";
import { byId, NONE, type Walker } from "./walker.ts";

/** All that a simulation holds. The phases of a tick are functions over it. */
export class State {
  readonly world: World;
  readonly settings: Settings;
  tick = 0;
  groupsMade = 0;
  readonly walkers = new Map<number, Walker>();
  readonly links = new Map<number, LinkState>();
  readonly queue = new PlanQueue();

  // The rest follows from the above, or lasts for one tick.
  walkersById: Walker[] | null = null;
  /** The obstacles and links as a snapshot holds them. */
  scenery: Uint8Array | null = null;
  readonly grid: NeighbourGrid;
  readonly groups = new Map<number, Set<Walker>>();
  readonly rallies = new Map<string, Rally>();
  /** Active walkers that do not avoid, in no fixed order, and those that do, by rank. Both may hold some that have come to rest. */
  readonly ghosts: Walker[] = [];
  readonly crowd: Walker[] = [];
  readonly followers = new Set<Walker>();
  readonly sliders = new Set<Walker>();
  readonly changed: Walker[] = [];
  changedCount = 0;
  events: SimEvent[] = [];
  lastWork = 0;

  constructor(world: World, settings: Settings) {
    this.world = world;
    this.settings = settings;
    this.grid = new NeighbourGrid(settings.bodies);
    // A federation refuses a shape that is too large for its overlap.
    for (const { shape } of settings.bodies) world.profile(shape, null);
  }

  admit(walker: Walker): void {
    this.walkers.set(walker.id, walker);
    this.walkersById = null;
    if (walker.avoids) this.grid.add(walker);
  }

  sortedWalkers(): readonly Walker[] {
    this.walkersById ??= [...this.walkers.values()].sort(byId);
    return this.walkersById;
  }

  obstacles(): ObstacleState[] {
    return this.world.obstacles.all().map(describeObstacle);
  }

  profile(shape: number, context: number): Profile {
    const { bodies, contexts } = this.settings;
    return this.world.profile(bodies[shape].shape, context === NONE ? null : contexts[context].sets);
  }

  areaOf(walker: Walker): Area {
    return this.world.area(walker.tile, walker.profile);
  }

  /** Gives the walker a turn in every tick, until it is no longer active. */
  activate(walker: Walker): void {
    if (walker.isListed) return;
    walker.isListed = true;
    (walker.avoids ? this.crowd : this.ghosts).push(walker);
  }

  markChanged(walker: Walker): void {
    if (walker.changedTick === this.tick) return;
    walker.changedTick = this.tick;
    this.changed[this.changedCount++] = walker;
  }

  /** Call once a walker's position has been written. */
  noteMoved(walker: Walker, area: Area): void {
    walker.z = area.core.heightAt(walker.cell, walker.x, walker.y);
    if (walker.avoids) this.grid.update(walker);
    this.markChanged(walker);
  }

  /** Writes the integer position, which may be in another tile. */
  setPlace(walker: Walker, { tile, x, y, cell }: Place): Area {
    const area = this.world.area(tile, walker.profile);
    walker.tile = tile;
    walker.originX = area.originX;
    walker.originY = area.originY;
    walker.x = x;
    walker.y = y;
    walker.cell = cell;
    return area;
  }
}

export function describeObstacle({ id, points, z, set }: WorldObstacle): ObstacleState {
  return { id, points: [...points], ...(z === undefined ? {} : { z }), ...(set === undefined ? {} : { set }) };
}

export function placeOf({ tile, x, y, cell }: Walker): Place {
  return { tile, x, y, cell };
}

export function goalOf(walker: Walker): Place {
  return { tile: walker.goalTile, x: walker.goalX, y: walker.goalY, cell: walker.goalCell };
}

export function setGoal(walker: Walker, { tile, x, y, cell }: Place): void {
  walker.goalTile = tile;
  walker.goalX = x;
  walker.goalY = y;
  walker.goalCell = cell;
}

export function isAtGoal({ world }: State, walker: Walker): boolean {
  if (walker.goalTile === NONE) return false;
  const here = walker.goalTile === walker.tile ? walker : world.translate(placeOf(walker), walker.goalTile);
  return here !== null && here.x === walker.goalX && here.y === walker.goalY && here.cell === walker.goalCell;
}
