import { NavError } from "./nav-error.ts";

const MAX_QUOTED_LENGTH = 60;

/** A short, single-line rendering of a caller's value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

/** Returns `value` if it is an integer from `min` to `max`, with -0 turned into 0. */
export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value !== "number" || !Number.isInteger(value)) {
    throw new NavError("not-an-integer", `${name} must be an integer, not ${describe(value)}`, { name, value });
  }
  if (value < min || value > max) {
    throw new NavError("out-of-range", `${name} is ${value}, outside ${min} to ${max}`, { name, value, min, max });
  }
  return value + 0;
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw wrongType(name, value, "true or false");
  return value;
}

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value !== "function") throw wrongType(name, value, "a function");
  return value;
}

/** Refuses anything but an object whose keys are all among `known`. */
export function checkOptions(name: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw wrongType(name, options, "an object");
  }
  for (const option of Object.keys(options)) {
    if (!known.includes(option)) {
      const message = `${name} has no option ${describe(option)}; it takes ${known.join(", ")}`;
      throw new NavError("unknown-option", message, { name, option, known });
    }
  }
}

/** Refuses anything but a plain or typed array. The elements are left to the caller. */
export function checkArray(name: string, value: unknown): ArrayLike<number> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) return value as ArrayLike<number>;
  throw wrongType(name, value, "an array");
}

export function wrongType(name: string, value: unknown, expected: string): NavError {
  return new NavError("wrong-type", `${name} must be ${expected}, not ${describe(value)}`, { name, value, expected });
}
