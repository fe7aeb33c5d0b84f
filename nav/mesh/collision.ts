import { type Contact, firstContact } from "../collision/contact.ts";
import { obstaclesAt } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import type { Agent } from "./agent.ts";
import { type PointXY, readPoint } from "./arguments.ts";
import type { Query } from "./query.ts";

export interface Collision {
  /**
   * x, y, x, y: the edge that the shape's origin runs into, of the obstruction as grown by the shape. It crosses the
   * direction of travel from right to left (x right, y up).
   */
  readonly line: readonly [number, number, number, number];
  /** Null for a wall or a burnt obstacle. */
  readonly agent: Agent | null;
}

export function collisionOf(contact: Contact | null): Collision | null {
  return contact && { line: contact.line, agent: (contact.obstacle?.owner as Agent | null | undefined) ?? null };
}

export function firstCollision(query: Query, { x, y, cell }: Position, to: PointXY): Collision | null {
  const end = readPoint("to", to);
  return collisionOf(firstContact(query.space(), cell, x, y, end.x, end.y, "report"));
}

/** In the order in which they were placed. */
export function agentsOverlapped(query: Query, position: Position): Agent[] {
  return obstaclesAt(query.space(), position)
    .flatMap(({ owner }) => (owner === null ? [] : [owner as Agent]))
    .sort((a, b) => a.serial - b.serial);
}
