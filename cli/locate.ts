// From a point on the command line to a position on a mesh.
import type { Position } from "../nav/ground/ground.ts";
import { cellsAt } from "../nav/ground/locate.ts";
import type { Mesh } from "../nav/mesh/mesh.ts";
import type { Point } from "./arguments.ts";

export function formatPoint({ x, y, z }: Point): string {
  return z === undefined ? `${x},${y}` : `${x},${y},${z}`;
}

/** On the floor nearest to z, or without z on the lowest. Null where there is no ground. */
export function locate(mesh: Mesh, { x, y, z }: Point): Position | null {
  const remoteness = (position: Position): number =>
    z === undefined ? mesh.heightAtPosition(position) : Math.abs(mesh.heightAtPosition(position) - z);
  const floors = cellsAt(mesh.core.ground, x, y).map((cell) => ({ x, y, cell }));
  return floors.sort((a, b) => remoteness(a) - remoteness(b))[0] ?? null;
}
