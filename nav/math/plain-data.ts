// Plain data as MessagePack: null, booleans, numbers, strings, and arrays and objects of them.
import { Packr } from "msgpackr";
import { wrongType } from "./check.ts";
import { NavError } from "./nav-error.ts";

const MAX_DEPTH = 32;

const packr = new Packr({ useRecords: false, mapsAsObjects: true, variableMapSize: true, structuredClone: false });

/** A checked copy with sorted keys and no undefined fields. `budget` counts values, which stops shared references. */
function canonical(value: unknown, depth: number, budget: { left: number }): unknown {
  if (depth > MAX_DEPTH || budget.left-- <= 0) {
    throw new NavError("too-large", `data nests over ${MAX_DEPTH} deep, or holds too many values`, { max: MAX_DEPTH });
  }
  if (typeof value === "number") return value + 0;
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (Array.isArray(value)) return Array.from(value, (item) => canonical(item, depth + 1, budget));
  if (Object.prototype.toString.call(value) !== "[object Object]") throw wrongType("a value", value, "plain data");
  const fields = value as Record<string, unknown>;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(fields).sort()) {
    if (key === "__proto__") throw wrongType("a key", key, "an ordinary name");
    if (fields[key] !== undefined) copy[key] = canonical(fields[key], depth + 1, budget);
  }
  return copy;
}

/** Equal data gives equal bytes, whatever the order of its keys. */
export function packPlain(value: unknown, maxValues: number): Uint8Array {
  return new Uint8Array(packr.pack(canonical(value, 0, { left: maxValues })));
}

/** Throws if the bytes hold anything but plain data. */
export function unpackPlain(bytes: Uint8Array): unknown {
  return canonical(packr.unpack(bytes), 0, { left: bytes.length });
}
