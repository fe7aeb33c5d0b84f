// Checks the form of a command. Whether it makes sense in a given simulation is for apply-commands.ts.
import { checkArray, checkBoolean, checkInteger, checkOptions, describe, wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_INT32, MAX_UINT32, MIN_INT32 } from "../math/units.ts";
import { MAX_SLIDE } from "../motion/slide.ts";
import { MAX_PENALTY } from "../search/route.ts";
import type { Command } from "./commands.ts";

/** In sub-units a tick. A step and a position must add up within 32 bits. */
export const MAX_SPEED = 1 << 28;
export const MAX_PRIORITY = 255;
export const MAX_GROUP_SIZE = 10_000;
export const MAX_OBSTACLE_POINTS = 10_000;
export const MAX_NAME_LENGTH = 256;
export const MAX_LINK_TICKS = 1_000_000;

type Reader = (name: string, value: unknown) => unknown;
type Fields = Readonly<Record<string, Reader>>;

function integer(min: number, max: number): Reader {
  return (name, value) => checkInteger(name, value, min, max);
}

function optional(read: Reader): Reader {
  return (name, value) => (value === undefined ? undefined : read(name, value));
}

function listOf(read: Reader, max: number): Reader {
  return (name, value) => {
    const list = checkArray(name, value);
    checkInteger(`the length of ${name}`, list.length, 1, max);
    return Array.from({ length: list.length }, (_, i) => read(`${name}[${i}]`, list[i]));
  };
}

export function checkName(name: string, value: unknown): string {
  if (typeof value !== "string") throw wrongType(name, value, "a string");
  checkInteger(`the length of ${name}`, value.length, 0, MAX_NAME_LENGTH);
  // Half of a surrogate pair would not survive being stored as UTF-8.
  if (/\p{Surrogate}/u.test(value)) throw wrongType(name, value, "well-formed text");
  return value;
}

/** A copy of an object, with each field checked. Fields that are undefined are left out. */
function readFields(name: string, prefix: string, value: unknown, fields: Fields): Record<string, unknown> {
  const known = Object.keys(fields);
  checkOptions(name, value, known);
  const copy: Record<string, unknown> = {};
  for (const key of known) {
    const read = fields[key](prefix + key, (value as Record<string, unknown>)[key]);
    if (read !== undefined) copy[key] = read;
  }
  return copy;
}

const type: Reader = (_, value) => value;
const id = integer(0, MAX_UINT32);
const coordinate = integer(MIN_INT32, MAX_INT32);
const speed = integer(0, MAX_SPEED);
const label = optional(checkName);
const point: Fields = { x: coordinate, y: coordinate, z: optional(coordinate) };
const spot: Reader = (name, value) => readFields(name, `${name}.`, value, point);

const FIELDS: Readonly<Record<Command["type"], Fields>> = {
  spawn: {
    type,
    id,
    shape: checkName,
    ...point,
    speed,
    avoid: optional(checkBoolean),
    priority: optional(integer(0, MAX_PRIORITY)),
    context: label,
  },
  move: { type, id, ...point },
  moveGroup: { type, ids: listOf(id, MAX_GROUP_SIZE), ...point },
  follow: { type, id, target: id, distance: optional(integer(0, MAX_INT32)) },
  slide: { type, id, dx: integer(-MAX_SLIDE, MAX_SLIDE), dy: integer(-MAX_SLIDE, MAX_SLIDE) },
  stop: { type, id },
  hold: { type, id },
  setSpeed: { type, id, speed },
  setContext: { type, id, context: label },
  despawn: { type, id },
  placeObstacle: { type, id, points: listOf(coordinate, 2 * MAX_OBSTACLE_POINTS), z: optional(coordinate), set: label },
  removeObstacle: { type, id },
  placeLink: {
    type,
    id,
    from: spot,
    to: spot,
    ticks: optional(integer(1, MAX_LINK_TICKS)),
    penalty: optional(integer(0, MAX_PENALTY)),
    set: label,
  },
  removeLink: { type, id },
};

/** Null unless `value` is an object with a known type. */
export function typeOf(value: unknown): Command["type"] | null {
  const given = (value as { type?: unknown } | null | undefined)?.type;
  return typeof given === "string" && Object.hasOwn(FIELDS, given) ? (given as Command["type"]) : null;
}

/** Null unless `value` is an object with a valid id. */
export function idOf(value: unknown): number | null {
  const given = (value as { id?: unknown } | null | undefined)?.id;
  return typeof given === "number" && given >>> 0 === given ? given + 0 : null;
}

/** A checked copy that shares nothing with `value`. */
export function readCommand(value: unknown): Command {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw wrongType("a command", value, "an object");
  const known = typeOf(value);
  if (known === null) {
    const given = (value as { type?: unknown }).type;
    const message = `there is no command of type ${describe(given)}; the types are ${Object.keys(FIELDS).join(", ")}`;
    throw new NavError("unknown-command", message, { name: "type", value: given });
  }
  return readFields(known, "", value, FIELDS[known]) as unknown as Command;
}
