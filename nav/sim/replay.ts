// A replay log is a header and then one record a tick, so it can be appended to for ever, and a crash loses only its tail.
//
//   header    a container with the map and a snapshot
//   record    length (4 bytes), its complement (4), checksum (4), then MessagePack [commands, hash or null], padded to a multiple of 4
import { Federation } from "../federation/federation.ts";
import { checkBoolean, checkInteger, checkOptions, wrongType } from "../math/check.ts";
import { checksum } from "../math/checksum.ts";
import { containerKind, damaged, readContainer, writeContainer } from "../math/container.ts";
import { NavError } from "../math/nav-error.ts";
import { packPlain, unpackPlain } from "../math/plain-data.ts";
import { MAX_INT32 } from "../math/units.ts";
import { Mesh } from "../mesh/mesh.ts";
import type { Command } from "./commands.ts";
import { readCommand } from "./read-command.ts";
import { Simulation } from "./simulation.ts";
import { SIMULATION_RULES } from "./snapshot.ts";

const FORMAT = { kind: "replay log", version: 1 };
const RECORD_HEAD = 12;
/** Where a container says how long it is. */
const LENGTH_AT = 12;

export interface ReplayOptions {
  /** Default true. Without the map the log is smaller, and `checkReplay` must be given one. */
  readonly includeMap?: boolean;
}

export interface ReplayResult {
  readonly status: "matched" | "diverged";
  /** The tick of the snapshot that the log starts from, and how many were run after it. */
  readonly firstTick: number;
  readonly ticks: number;
  readonly hashesChecked: number;
  /** `tick` is the simulation's tick at the first hash that differs. The fault lies after `lastMatchedTick`. */
  readonly divergence: { tick: number; lastMatchedTick: number; expected: string; actual: string } | null;
  /** The version of the simulation's rules that the log was made under. Under others it may well diverge. */
  readonly rules: number;
  readonly sameRules: boolean;
  /** Whether the log ends in the middle of a record, as after a crash. */
  readonly truncated: boolean;
  /** As it was at the end, or at the divergence. */
  readonly simulation: Simulation;
}

/** The start of a log that goes on from the simulation's present state. */
export function replayHeader(simulation: Simulation, options: ReplayOptions = {}): Uint8Array {
  if (!(simulation instanceof Simulation)) throw wrongType("simulation", simulation, "a Simulation");
  checkOptions("options", options, ["includeMap"]);
  const map = checkBoolean("includeMap", options.includeMap ?? true) ? simulation.map.save() : new Uint8Array(0);
  return writeContainer(FORMAT, { rules: SIMULATION_RULES }, { map, snapshot: simulation.snapshot() });
}

/** The record of one step: the commands that it was given and, if wanted, the hash after it. */
export function replayTick(commands: readonly Command[], hash?: string): Uint8Array {
  if (!Array.isArray(commands)) throw wrongType("commands", commands, "an array");
  if (hash !== undefined && typeof hash !== "string") throw wrongType("hash", hash, "a string");
  const body = packPlain([Array.from(commands, storable), hash ?? null], MAX_INT32);
  const record = new Uint8Array(RECORD_HEAD + wholeWords(body.length));
  const words = new Int32Array(record.buffer);
  record.set(body, RECORD_HEAD);
  words[0] = body.length;
  words[1] = ~body.length;
  words[2] = checksum(words.subarray(3));
  return record;
}

/** A malformed command need not be plain data. Null is rejected just as it was. */
function storable(command: unknown): Command | null {
  try {
    return readCommand(command);
  } catch (error) {
    if (error instanceof NavError) return null;
    throw error;
  }
}

function wholeWords(length: number): number {
  return length + (-length & 3);
}

/** Runs a log up to the first hash that differs. `map` takes the place of the one in the log. */
export function checkReplay(log: Uint8Array, map?: Mesh | Federation): ReplayResult {
  if (!(log instanceof Uint8Array)) throw wrongType("log", log, "a Uint8Array");
  const view = new DataView(log.buffer, log.byteOffset, log.length);
  let at = containerKind(log) === null ? log.length : view.getUint32(LENGTH_AT, true);
  const header = readContainer(FORMAT, log.subarray(0, Math.max(at, 64)));
  const rules = header.validate(() => checkInteger("rules", header.meta.rules, 0, MAX_INT32));
  const simulation = Simulation.restore(
    map ?? loadMap(header.section("map", Uint8Array)),
    header.section("snapshot", Uint8Array),
  );
  const firstTick = simulation.tick;
  let lastMatchedTick = firstTick;
  let hashesChecked = 0;
  let divergence: ReplayResult["divergence"] = null;
  while (divergence === null && at + RECORD_HEAD <= log.length) {
    // Otherwise a damaged length would pass for a log that was cut short.
    if (view.getInt32(at, true) !== ~view.getInt32(at + 4, true)) throw unreadable(simulation.tick + 1);
    const end = at + RECORD_HEAD + wholeWords(view.getUint32(at, true));
    if (end > log.length) break;
    const [commands, expected] = readRecord(new Uint8Array(log.subarray(at, end)), simulation.tick + 1);
    at = end;
    simulation.step(commands);
    if (expected === null) continue;
    const { tick } = simulation;
    const actual = simulation.hash();
    hashesChecked++;
    if (actual === expected) lastMatchedTick = tick;
    else divergence = { tick, lastMatchedTick, expected, actual };
  }
  return {
    status: divergence === null ? "matched" : "diverged",
    firstTick,
    ticks: simulation.tick - firstTick,
    hashesChecked,
    divergence,
    rules,
    sameRules: rules === SIMULATION_RULES,
    truncated: divergence === null && at < log.length,
    simulation,
  };
}

function loadMap(bytes: Uint8Array): Mesh | Federation {
  if (bytes.length === 0)
    throw new NavError("no-map", "the replay log was recorded without its map, so one must be given");
  return containerKind(bytes) === "federation" ? Federation.load(bytes) : Mesh.load(bytes);
}

function readRecord(record: Uint8Array, tick: number): [Command[], string | null] {
  const words = new Int32Array(record.buffer);
  let body: unknown;
  try {
    const isIntact = words[2] >>> 0 === checksum(words.subarray(3));
    body = isIntact ? unpackPlain(record.subarray(RECORD_HEAD, RECORD_HEAD + words[0])) : null;
  } catch {
    body = null;
  }
  if (Array.isArray(body) && Array.isArray(body[0]) && (body[1] === null || typeof body[1] === "string")) {
    return [body[0], body[1]];
  }
  throw unreadable(tick);
}

function unreadable(tick: number): NavError {
  return damaged(FORMAT.kind, `the record of tick ${tick} cannot be read`, { tick });
}
