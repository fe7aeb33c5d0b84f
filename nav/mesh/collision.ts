import { type Contact, firstContact } from "../collision/contact.ts";
import type { Obstacle } from "../collision/obstacle.ts";
import { isLineFree, obstaclesAt } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import type { Agent } from "./agent.ts";
import { type PointXY, readPoint } from "./arguments.ts";
import { endOfLine } from "./positions.ts";
import type { Query } from "./query.ts";

export interface Collision {
  /**
   * x, y, x, y: the edge that the shape's origin runs into, of the obstruction as grown by the shape. It crosses the
   * direction of travel from right to left (x right, y up).
   */
  readonly line: readonly [number, number, number, number];
  /** Null for a wall, a burnt obstacle or an impassable surface. */
  readonly agent: Agent | null;
}

export function collisionOf(contact: Contact | null): Collision | null {
  return contact && { line: contact.line, agent: agentOf(contact.obstacle) };
}

/** A burnt obstacle has no owner, and that of an impassable face is its number. */
function agentOf(obstacle: Obstacle | null): Agent | null {
  return typeof obstacle?.owner === "object" ? (obstacle.owner as Agent | null) : null;
}

export function firstCollision(query: Query, { x, y, cell }: Position, to: PointXY): Collision | null {
  const end = readPoint("to", to);
  return collisionOf(firstContact(query.space(), cell, x, y, end.x, end.y, "report"));
}

export function endOfFreeLine(query: Query, from: Position, x: number, y: number): Position | null {
  const end = endOfLine(query.mesh.core, from, x, y);
  return end !== null && isLineFree(query.space(), from, end) ? end : null;
}

/** In the order in which they were placed. */
export function agentsOverlapped(query: Query, position: Position): Agent[] {
  return obstaclesAt(query.space(), position)
    .flatMap((obstacle) => agentOf(obstacle) ?? [])
    .sort((a, b) => a.serial - b.serial);
}
