// Builds a new state from a snapshot, and trusts none of it: a checksum finds damage, but anyone can compute one.
import type { Federation } from "../federation/federation.ts";
import { unlessTileFault } from "../federation/tile-fault.ts";
import { World } from "../federation/world.ts";
import { checkInteger, describe } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { Shape } from "../mesh/shape.ts";
import { placeLink, placeObstacle } from "./apply-commands.ts";
import { checkWalker, MAX_COUNT } from "./check-walker.ts";
import type { PlaceLinkCommand, PlaceObstacleCommand } from "./commands.ts";
import type { Lane } from "./plan-queue.ts";
import { newSearch } from "./planner.ts";
import { joinRally } from "./rally.ts";
import { checkName, readCommand } from "./read-command.ts";
import { readSettings, type Settings } from "./settings.ts";
import { type Entry, fieldsOf, LISTS, listOf, type OpenSnapshot, openSnapshot } from "./snapshot.ts";
import { State } from "./state.ts";
import { Changes } from "./wake.ts";
import { FOLLOWING, isActive, NONE, Walker } from "./walker.ts";

export function restoreState(map: Mesh | Federation, bytes: Uint8Array): State {
  const world = new World(map);
  const snapshot = openSnapshot(bytes);
  const expected = snapshot.container.meta.map;
  if (expected !== world.mapId) {
    const message = `the snapshot was taken on the map ${describe(expected)}, and this one is ${describe(world.mapId)}`;
    throw new NavError("wrong-map", message, { expected, actual: world.mapId });
  }
  try {
    return snapshot.container.validate(() => rebuild(world, snapshot));
  } finally {
    world.release();
  }
}

function rebuild(world: World, { container, agents, obstacles, links }: OpenSnapshot): State {
  const { meta } = container;
  const state = new State(world, storedSettings(meta));
  state.tick = checkInteger("tick", meta.tick, 0, MAX_COUNT);
  state.groupsMade = checkInteger("groupsMade", meta.groupsMade, 0, MAX_COUNT);
  state.queue.round = checkInteger("round", meta.round, 0, MAX_COUNT);
  const changes = new Changes();
  for (const obstacle of obstacles) {
    placeObstacle(state, readCommand({ ...obstacle, type: "placeObstacle" }) as PlaceObstacleCommand, changes);
    world.endTick();
  }
  for (const link of links) placeLink(state, readCommand({ ...link, type: "placeLink" }) as PlaceLinkCommand, changes);

  const walkers = agents.map((agent) => storedWalker(state, agent));
  // Tile by tile, so that the whole world need not be loaded at once.
  let tile = NONE;
  for (const walker of [...walkers].sort((a, b) => a.tile - b.tile || a.id - b.id)) {
    if (walker.tile !== tile) world.endTick();
    tile = walker.tile;
    checkWalker(state, walker);
  }
  for (const walker of walkers) enlist(state, walker);
  for (const { followed, id } of state.followers) {
    if (!state.walkers.has(followed)) throw new NavError("unknown-agent", `agent ${id} follows nobody`, { id });
  }
  const lanes = listOf("lanes", meta.lanes);
  for (const [i, lane] of [state.queue.quick, state.queue.slow].entries()) resumeLane(state, lane, walkers, lanes[i]);
  return state;
}

function storedSettings(meta: Readonly<Record<string, unknown>>): Settings {
  const pairs = (name: string): [string, unknown][] =>
    listOf(name, meta[name]).map((pair) => {
      const [key, value] = listOf(name, pair);
      return [checkName(`a name in ${name}`, key), value];
    });
  return readSettings({
    shapes: Object.fromEntries(pairs("shapes").map(([name, points]) => [name, Shape.polygon(points as number[])])),
    contexts: Object.fromEntries(pairs("contexts")) as Record<string, string[]>,
    workPerTick: meta.workPerTick as number,
  });
}

/** A field that the snapshot's release did not have keeps its default. */
function storedWalker(state: State, agent: Entry): Walker {
  const { bodies, contexts } = state.settings;
  const shape = checkInteger("an agent's shape", agent.shape, 0, bodies.length - 1);
  const context = checkInteger("an agent's context", agent.context, NONE, contexts.length - 1);
  const walker = new Walker(bodies[shape], state.profile(shape, context));
  walkerFields ??= [...fieldsOf(walker), ...LISTS];
  for (const field of walkerFields) if (field in agent) Reflect.set(walker, field, agent[field]);
  return walker;
}

let walkerFields: string[] | undefined;

function enlist(state: State, walker: Walker): void {
  state.admit(walker);
  joinRally(state, walker);
  if (isActive(walker)) state.activate(walker);
  if (walker.mode === FOLLOWING) state.followers.add(walker);
  if (walker.ticket !== 0) state.queue.enter(walker);
}

/** A search is stored as its inputs and the work that it has done, and is brought back by doing that work again. */
function resumeLane(state: State, lane: Lane, walkers: readonly Walker[], stored: unknown): void {
  const { work, debt } = (stored ?? {}) as Record<string, unknown>;
  lane.debt = checkInteger("a lane's debt", debt, 0, Number.MAX_SAFE_INTEGER);
  const searching = walkers.filter((walker) => walker.isSearching && state.queue.laneOf(walker) === lane);
  checkInteger("the number of searches in a lane", searching.length, 0, 1);
  const done = checkInteger("a search's work", work, 0, searching.length * Number.MAX_SAFE_INTEGER);
  for (const walker of searching) {
    const search = newSearch(state, walker);
    lane.begin(walker, search);
    if (unlessTileFault(() => search.run(done)) === null) lane.end();
  }
}
