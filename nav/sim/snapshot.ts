// The stored form of a simulation. The hash is taken of the very same bytes, so whatever is restored is hashed too.
//
//   meta      rules, map, options, tick, the two planning lanes, and the names of the agents' fields
//   agents    for each agent by id: its number fields, then its lists, as varints
//   scenery   the obstacles and links by id, as MessagePack
import { checkArray, checkInteger, wrongType } from "../math/check.ts";
import { checksum } from "../math/checksum.ts";
import { type Container, readContainer, writeContainer } from "../math/container.ts";
import { packPlain, unpackPlain } from "../math/plain-data.ts";
import { MAX_INT32 } from "../math/units.ts";
import type { State } from "./state.ts";
import { VarintReader, VarintWriter } from "./varints.ts";
import { byId, FIRST_STATE_FIELD, type Walker } from "./walker.ts";

export const SNAPSHOT_FORMAT = { kind: "snapshot", version: 1 };

/** Goes up with every release in which the same commands may give another state. */
export const SIMULATION_RULES = 1;

export const LISTS = ["route", "journey", "detours"] as const;

const MAX_FIELDS = 256;

const writer = new VarintWriter();
const numbers: number[] = new Array(MAX_FIELDS).fill(0);

/** The names of the numbers in a walker's state. */
export function fieldsOf(walker: Walker): string[] {
  const names = Object.keys(walker);
  return names.slice(names.indexOf(FIRST_STATE_FIELD)).filter((name) => !(LISTS as readonly string[]).includes(name));
}

function writeAgents(walkers: readonly Walker[]): Uint8Array {
  const derived = walkers.length === 0 ? 0 : Object.keys(walkers[0]).indexOf(FIRST_STATE_FIELD);
  for (const walker of walkers) {
    let count = 0;
    // Engines make this loop quick, and it cannot miss a field.
    for (const name in walker) {
      const value = walker[name as keyof Walker];
      if (typeof value === "number" && count >= derived) numbers[count - derived] = value;
      count++;
    }
    writer.writeAll(numbers, count - derived - LISTS.length);
    writer.writeList(walker.route);
    writer.writeList(walker.journey);
    writer.writeList(walker.detours);
  }
  return writer.finish();
}

function write(state: State, rules: number | undefined): Uint8Array {
  const { settings, queue, tick, groupsMade } = state;
  const walkers = state.sortedWalkers();
  const meta = {
    rules,
    map: state.world.mapId,
    shapes: settings.bodies.map(({ name, shape }) => [name, Array.from(shape.points)]),
    contexts: settings.contexts.map(({ name, sets }) => [name, sets]),
    workPerTick: settings.workPerTick,
    tick,
    groupsMade,
    round: queue.round,
    lanes: [queue.quick, queue.slow].map(({ search, debt }) => ({ work: search?.work ?? 0, debt })),
    fields: walkers.length === 0 ? [] : fieldsOf(walkers[0]),
  };
  state.scenery ??= packPlain([state.obstacles(), [...state.links.values()].sort(byId)], MAX_INT32);
  return writeContainer(SNAPSHOT_FORMAT, meta, { agents: writeAgents(walkers), scenery: state.scenery });
}

export function writeSnapshot(state: State): Uint8Array {
  return write(state, SIMULATION_RULES);
}

/** Sixteen hexadecimal digits. The rules are left out, so that a release that changes none of a scene's course matches. */
export function hashState(state: State): string {
  const words = new Int32Array(write(state, undefined).buffer);
  // The third word is the container's own checksum.
  return [words[2] >>> 0, checksum(words, 1)].map((half) => half.toString(16).padStart(8, "0")).join("");
}

export type Entry = Readonly<Record<string, unknown>> & { readonly id: number };

/** A snapshot taken apart, with no map to check it against. */
export interface OpenSnapshot {
  readonly container: Container;
  readonly agents: readonly Entry[];
  readonly obstacles: readonly Entry[];
  readonly links: readonly Entry[];
}

export function openSnapshot(bytes: Uint8Array): OpenSnapshot {
  const container = readContainer(SNAPSHOT_FORMAT, bytes);
  return container.validate(() => {
    const [obstacles, links] = listOf("scenery", unpackSection(container, "scenery"));
    const agents = readAgents(container.section("agents", Uint8Array), listOf("fields", container.meta.fields));
    return {
      container,
      agents: entriesOf("agents", agents),
      obstacles: entriesOf("obstacles", obstacles),
      links: entriesOf("links", links),
    };
  });
}

export function unpackSection(container: Container, name: string): unknown {
  const bytes = container.section(name, Uint8Array);
  try {
    return unpackPlain(bytes);
  } catch {
    throw wrongType(name, bytes, "plain data");
  }
}

export function listOf(name: string, value: unknown): unknown[] {
  return Array.from(checkArray(name, value));
}

function readAgents(bytes: Uint8Array, fields: readonly unknown[]): unknown[] {
  checkInteger("the number of fields", fields.length, 0, MAX_FIELDS);
  const reader = new VarintReader(bytes);
  const agents: unknown[] = [];
  while (!reader.isAtEnd) {
    const agent: Record<string, unknown> = Object.create(null);
    for (const field of fields) agent[typeof field === "string" ? field : ""] = reader.read();
    for (const list of LISTS) agent[list] = reader.readList();
    checkInteger("an agent's id", agent.id, 0, Number.MAX_SAFE_INTEGER);
    agents.push(agent);
  }
  return agents;
}

/** Objects with rising ids. */
function entriesOf(name: string, list: unknown): Entry[] {
  let last = -1;
  return listOf(name, list).map((entry) => {
    last = checkInteger(`the next id of the ${name}`, (entry as Entry | null)?.id, last + 1, Number.MAX_SAFE_INTEGER);
    return entry as Entry;
  });
}
