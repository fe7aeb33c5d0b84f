// Checks of the arguments that many calls share. Each returns a value that the caller can no longer change.
import { MAX_OBSTACLE_COORDINATE } from "../collision/obstacle.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { canonicalCell, sideOfCell } from "../ground/locate.ts";
import { checkInteger, wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_COORDINATE, MAX_INT32, MAX_UINT32, MIN_INT32, SUBUNITS } from "../math/units.ts";
import type { Mesh } from "./mesh.ts";
import { checkResource, type Resource } from "./resource.ts";

export interface PointXY {
  readonly x: number;
  readonly y: number;
}

/** A canonical copy of a position that lies in its cell. */
export function readPosition(ground: Ground, name: string, position: Position): Position {
  if (typeof position !== "object" || position === null) throw wrongType(name, position, "a position { x, y, cell }");
  const { x, y, cell } = position;
  const isInt32 = typeof x === "number" && typeof y === "number" && (x | 0) === x && (y | 0) === y;
  const side =
    isInt32 && Number.isInteger(cell) && cell >= 0 && cell < ground.cellCount ? sideOfCell(ground, cell, x, y) : -1;
  if (side >= 0) return { x: x | 0, y: y | 0, cell: side > 0 ? cell | 0 : canonicalCell(ground, cell | 0, x, y) };
  checkInteger(`${name}.x`, x, -MAX_COORDINATE, MAX_COORDINATE);
  checkInteger(`${name}.y`, y, -MAX_COORDINATE, MAX_COORDINATE);
  checkInteger(`${name}.cell`, cell, 0, ground.cellCount - 1);
  const message = `${name} is not on this mesh: (${x}, ${y}) is outside cell ${cell}`;
  throw new NavError("bad-position", message, { name, x, y, cell });
}

/** A coordinate of a query. It may lie off the mesh. */
export function checkCoordinate(name: string, value: number): number {
  return checkInteger(name, value, MIN_INT32, MAX_INT32);
}

/** A coordinate from which distances are measured. It may lie off the mesh, but not so far that they overflow. */
export function checkNearCoordinate(name: string, value: number): number {
  return checkInteger(name, value, -MAX_OBSTACLE_COORDINATE, MAX_OBSTACLE_COORDINATE);
}

export function readPoint(name: string, point: PointXY): PointXY {
  if (typeof point !== "object" || point === null) throw wrongType(name, point, "a point { x, y }");
  return { x: checkNearCoordinate(`${name}.x`, point.x), y: checkNearCoordinate(`${name}.y`, point.y) };
}

/** No two coordinates are more than MAX_UINT32 apart, so a larger range means the same. */
export function checkRange(name: string, value: number): number {
  return Math.min(checkInteger(name, value, 0, Number.MAX_SAFE_INTEGER), MAX_UINT32);
}

export function checkPrecision(name: string, value: number): number {
  return checkInteger(name, value, -2 * MAX_COORDINATE * SUBUNITS, 2 * MAX_COORDINATE * SUBUNITS);
}

/** Returns `value` if it is of the given kind, not released, and belongs to `mesh`. */
export function checkOnMesh<T extends Resource & { readonly mesh: Mesh }>(
  mesh: Mesh,
  name: string,
  value: T,
  kind: string,
): T {
  if (checkResource(name, value, kind).mesh !== mesh) {
    throw new NavError("wrong-mesh", `${name} belongs to another mesh`, { name, kind });
  }
  return value;
}

export function checkList<T>(name: string, list: readonly T[]): readonly T[] {
  if (!Array.isArray(list)) throw wrongType(name, list, "an array");
  return Array.from(list);
}

/** Returns `values`, or the receiver with its contents replaced by them. */
export function intoReceiver<T>(values: T[], receiver: T[] | undefined): T[] {
  if (receiver === undefined) return values;
  if (!Array.isArray(receiver)) throw wrongType("receiver", receiver, "an array");
  receiver.length = 0;
  for (const value of values) receiver.push(value);
  return receiver;
}
