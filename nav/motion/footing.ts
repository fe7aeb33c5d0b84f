import { firstContact } from "../collision/contact.ts";
import type { Space } from "../collision/space.ts";
import type { Cells } from "../ground/ground.ts";
import { traceLine } from "../ground/trace.ts";
import { roundDiv } from "../math/integer.ts";
import { SUBUNITS } from "../math/units.ts";

/** Where something stands: a lattice point for collision, and the sub-units from there to the point to draw. */
export interface Footing {
  x: number;
  y: number;
  cell: number;
  precisionX: number;
  precisionY: number;
}

/** The corners of the unit square around an ideal point, nearest first. */
export class NearPoints {
  static readonly COUNT = 4;
  #x = 0;
  #y = 0;
  #flipX = 0;
  #flipY = 0;
  #flipsXFirst = false;

  /** (x, y) is the nearest corner, the flips lead to the opposite one, and the rests are sub-units to the ideal point. */
  set(x: number, y: number, flipX: number, flipY: number, restX: number, restY: number): void {
    this.#x = x;
    this.#y = y;
    this.#flipX = flipX;
    this.#flipY = flipY;
    this.#flipsXFirst = Math.abs(restX) >= Math.abs(restY);
  }

  /** The ideal point is in sub-units. */
  setAround(idealX: number, idealY: number): void {
    const x = roundDiv(idealX, SUBUNITS) | 0;
    const y = roundDiv(idealY, SUBUNITS) | 0;
    const restX = idealX - x * SUBUNITS;
    const restY = idealY - y * SUBUNITS;
    this.set(x, y, restX < 0 ? -1 : 1, restY < 0 ? -1 : 1, restX, restY);
  }

  x(rank: number): number {
    return rank & (this.#flipsXFirst ? 1 : 2) ? this.#x + this.#flipX : this.#x;
  }

  y(rank: number): number {
    return rank & (this.#flipsXFirst ? 2 : 1) ? this.#y + this.#flipY : this.#y;
  }
}

const near = new NearPoints();

/** As `traceLine`, but quicker where the line ends strictly inside the cell that it starts in. */
export function cellAtEndOfLine(ground: Cells, cell: number, x0: number, y0: number, x1: number, y1: number): number {
  const { firstEdge, edgeX, edgeY } = ground;
  const end = firstEdge[cell + 1];
  let ax = edgeX[end - 1] - x1;
  let ay = edgeY[end - 1] - y1;
  for (let edge = firstEdge[cell]; edge < end; edge++) {
    const bx = edgeX[edge] - x1;
    const by = edgeY[edge] - y1;
    if (ax * by <= ay * bx) return traceLine(ground, cell, x0, y0, x1, y1);
    ax = bx;
    ay = by;
  }
  return cell;
}

/** Moves the lattice point in a straight line, which must be free. The precision is left to the caller. */
export function stepTo(ground: Cells, footing: Footing, x: number, y: number): void {
  footing.cell = cellAtEndOfLine(ground, footing.cell, footing.x, footing.y, x, y);
  footing.x = x;
  footing.y = y;
}

/** Sets the precision so that the point to draw is the ideal one, given in sub-units. */
export function drawAt(footing: Footing, idealX: number, idealY: number): void {
  footing.precisionX = (idealX - footing.x * SUBUNITS) | 0;
  footing.precisionY = (idealY - footing.y * SUBUNITS) | 0;
}

/**
 * Moves to the nearest corner around the ideal point (in sub-units) that a free straight line leads to, and from which
 * another leads to `onward`, if that is given. Obstacles that overlap the start of a line can be left. Returns false,
 * and changes nothing, if there is no such corner.
 */
export function settleNear(
  space: Space,
  footing: Footing,
  idealX: number,
  idealY: number,
  onward: { readonly x: number; readonly y: number } | null,
): boolean {
  near.setAround(idealX, idealY);
  for (let rank = 0; rank < NearPoints.COUNT; rank++) {
    const x = near.x(rank);
    const y = near.y(rank);
    if (firstContact(space, footing.cell, footing.x, footing.y, x, y, "leave") !== null) continue;
    const cell = cellAtEndOfLine(space.ground, footing.cell, footing.x, footing.y, x, y);
    if (onward !== null && firstContact(space, cell, x, y, onward.x, onward.y, "leave") !== null) continue;
    stepTo(space.ground, footing, x, y);
    drawAt(footing, idealX, idealY);
    return true;
  }
  return false;
}
