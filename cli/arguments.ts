// Parsers for the values of options. Commander prints what they throw, after the option's name.
import { InvalidArgumentError } from "commander";
import { MAX_INT32 } from "../nav/math/units.ts";

/** A place in map units. Without z, it means the highest floor. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

function toNumber(text: string): number {
  return DECIMAL.test(text) ? Number(text) + 0 : Number.NaN;
}

export function integer(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function positiveNumber(text: string): number {
  const value = toNumber(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("It must be a number above 0, such as 100 or 0.5.");
}

export function point(text: string): Point {
  const numbers = text.split(",").map(toNumber);
  if (numbers.length < 2 || numbers.length > 3 || numbers.some((value) => !(Math.abs(value) <= MAX_INT32))) {
    throw new InvalidArgumentError("It must be x,y or x,y,z, such as 150,350.");
  }
  if (!numbers.every(Number.isInteger)) {
    throw new InvalidArgumentError("It must be in whole map units: multiply the file's coordinates by the scale.");
  }
  const [x, y, z] = numbers;
  return numbers.length === 2 ? { x, y } : { x, y, z };
}

/** For an option that may be given more than once. */
export function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}
