import type { Position } from "../ground/ground.ts";
import { checkInteger, checkOptions, describe, wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_INT32, MIN_INT32, SUBUNITS } from "../math/units.ts";
import type { Mesh } from "./mesh.ts";
import { checkResource } from "./resource.ts";

export interface Point3D {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Precision {
  readonly precisionX: number;
  readonly precisionY: number;
}

export interface ConverterOptions {
  /** Units to one of the game's. */
  readonly scale: number;
  /** The game's point that becomes (0, 0, 0). */
  readonly offset?: Point3D;
  /** The game's vertical axis. With "y", the default, its x, z, y become x, y, z, as in `loadMap`. */
  readonly up?: "y" | "z";
}

const EXACT: Precision = { precisionX: 0, precisionY: 0 };

/** The one place where a game's floats meet integer coordinates. Its arithmetic gives the same result on every engine. */
export class CoordinateConverter {
  readonly #scale: number;
  readonly #offset: Point3D;
  readonly #isYUp: boolean;

  constructor(options: ConverterOptions) {
    checkOptions("options", options, ["scale", "offset", "up"]);
    const { scale, offset = { x: 0, y: 0, z: 0 }, up = "y" } = options;
    if (checkFinite("scale", scale) <= 0) {
      throw new NavError("out-of-range", `scale is ${describe(scale)}, not above 0`, {
        name: "scale",
        value: scale,
        min: 0,
      });
    }
    if (up !== "y" && up !== "z") throw wrongType("up", up, '"y" or "z"');
    this.#scale = scale;
    this.#offset = readFloats("offset", offset);
    this.#isYUp = up === "y";
  }

  /** A game's point in units, rounded to the nearest, halves up. */
  toUnits(point: Point3D): Point3D {
    const floats = readFloats("point", point);
    const units = (axis: keyof Point3D): number => {
      const value = Math.round((floats[axis] - this.#offset[axis]) * this.#scale);
      return checkInteger(`point.${axis} in units`, value, MIN_INT32, MAX_INT32);
    };
    return this.#swapped(units("x"), units("y"), units("z"));
  }

  /** A point in units, with its precision components if it has any, as `Simulation.agent` gives it. */
  toGame(point: Point3D & Partial<Precision>): Point3D {
    const { x, y, z } = readFloats("point", point);
    const { precisionX = 0, precisionY = 0 } = point;
    const fineX = x * SUBUNITS + checkFinite("point.precisionX", precisionX);
    return this.#fromSubunits(fineX, y * SUBUNITS + checkFinite("point.precisionY", precisionY), z * SUBUNITS);
  }

  /** `positionNear3DPoint` for a game's point, with the ranges in the game's units. */
  toPosition(mesh: Mesh, point: Point3D, horizontalRange: number, verticalRange: number): Position | null {
    const { x, y, z } = this.toUnits(point);
    const horizontal = Math.round(checkFinite("horizontalRange", horizontalRange) * this.#scale);
    const vertical = Math.round(checkFinite("verticalRange", verticalRange) * this.#scale);
    return checkResource("mesh", mesh, "Mesh").positionNear3DPoint(x, y, z, horizontal, vertical);
  }

  /** The game's point to draw, on the ground. An agent or the result of an advance will do for `precision`. */
  fromPosition(mesh: Mesh, position: Position, precision: Precision = EXACT): Point3D {
    if (typeof precision !== "object" || precision === null) throw wrongType("precision", precision, "an object");
    const { precisionX, precisionY } = precision;
    const z = checkResource("mesh", mesh, "Mesh").heightWithPrecision(position, precisionX, precisionY);
    return this.#fromSubunits(position.x * SUBUNITS + precisionX, position.y * SUBUNITS + precisionY, z);
  }

  #fromSubunits(fineX: number, fineY: number, fineZ: number): Point3D {
    const fine = this.#swapped(fineX, fineY, fineZ);
    const game = (axis: keyof Point3D): number => fine[axis] / (SUBUNITS * this.#scale) + this.#offset[axis];
    return { x: game("x"), y: game("y"), z: game("z") };
  }

  #swapped(x: number, y: number, z: number): Point3D {
    return this.#isYUp ? { x, y: z, z: y } : { x, y, z };
  }
}

function readFloats(name: string, point: Point3D): Point3D {
  if (typeof point !== "object" || point === null) throw wrongType(name, point, "a point { x, y, z }");
  const { x, y, z } = point;
  return { x: checkFinite(`${name}.x`, x), y: checkFinite(`${name}.y`, y), z: checkFinite(`${name}.z`, z) };
}

function checkFinite(name: string, value: number): number {
  if (!Number.isFinite(value)) throw wrongType(name, value, "a finite number");
  return value;
}
