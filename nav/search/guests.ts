import type { Obstacle } from "../collision/obstacle.ts";
import { meter, unmetered } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import type { CornerField } from "./corner-field.ts";
import {
  type Corner,
  findBurier,
  freeCorner,
  NOT_TANGENT,
  obstacleCorners,
  STRIDE,
  tangentSide,
  writeCorner,
  X,
  Y,
} from "./corners.ts";
import { type Landmarks, ROW } from "./landmarks.ts";
import { groupAt } from "./regions.ts";
import { type Sights, slotsSeenFrom } from "./sights.ts";

/** A point that is not in the corner graph, and how it joins it. */
export interface Guest {
  readonly corner: Corner;
  /** The slots that it might reach. */
  readonly seen: readonly number[];
  /** The corners of those to which the line is tangent at its own end too. */
  readonly neighbours: readonly number[];
  /** Null for one that was joined without. */
  readonly bearings: Bearings | null;
  /** Filled in by `PointLabels` when it is first needed. */
  label: Int32Array | null;
}

/** What `Estimate` needs to know of a point. */
export interface Bearings {
  /** Its landmark row, if there are landmarks. */
  readonly row: Int32Array;
  /** Its region's group of corners, or -1 if that region has none. */
  readonly group: number;
}

const NO_ROW = new Int32Array(0);
const own = new Int32Array(STRIDE);

/**
 * Joins the ends of paths and links, and the corners of obstacles, to the corner graph. How a point joins depends on no
 * other obstacle, so it is remembered for as long as its obstacle or link lives.
 */
export class Guests {
  readonly #field: CornerField;
  readonly #sights: Sights | null;
  readonly #groups: Int32Array;
  readonly #landmarks: Landmarks | null;
  readonly #cornersOf = new WeakMap<Obstacle, readonly Corner[]>();
  /** Those without bearings, and those with. */
  readonly #guests = [new WeakMap<Position, Guest>(), new WeakMap<Position, Guest>()];

  constructor(field: CornerField, sights: Sights | null, groups: Int32Array, landmarks: Landmarks | null) {
    this.#sights = sights;
    this.#field = field;
    this.#groups = groups;
    this.#landmarks = landmarks;
  }

  /** Those that are clear of walls and fixed obstacles. */
  cornersOf(obstacle: Obstacle): readonly Corner[] {
    return this.#cornersOf.get(obstacle) ?? this.#findCorners(obstacle);
  }

  /** For an object that lasts and never changes: a corner from `cornersOf`, or an end of a link. */
  lasting(point: Position | Corner, withBearings = true): Guest {
    const guest = this.#guests[Number(withBearings)].get(point) ?? this.#remember(point, withBearings);
    meter.work += 4 + (guest.neighbours.length >> 1);
    return guest;
  }

  /** `seen` spares a look round, if the caller has just had one. */
  passing(position: Position, seen?: readonly number[]): Guest {
    return this.#join(freeCorner(position), true, seen);
  }

  #findCorners(obstacle: Obstacle): readonly Corner[] {
    const { space } = this.#field;
    const corners = unmetered(() =>
      obstacleCorners(space.ground, space.shape, obstacle).filter((corner) => findBurier(space, corner) === null),
    );
    this.#cornersOf.set(obstacle, corners);
    return corners;
  }

  #remember(point: Position | Corner, withBearings: boolean): Guest {
    const guest = unmetered(() => this.#join("ax" in point ? point : freeCorner(point), withBearings));
    this.#guests[Number(withBearings)].set(point, guest);
    return guest;
  }

  #join(
    corner: Corner,
    withBearings: boolean,
    seen: readonly number[] = slotsSeenFrom(this.#field, this.#sights, corner),
  ): Guest {
    const { table } = this.#field;
    const neighbours: number[] = [];
    writeCorner(own, 0, corner);
    for (const slot of seen) {
      const at = (slot >> 1) * STRIDE;
      if (tangentSide(own, 0, table[at + X] - corner.x, table[at + Y] - corner.y) !== NOT_TANGENT)
        neighbours.push(slot >> 1);
    }
    return { corner, seen, neighbours, bearings: withBearings ? this.#takeBearings(corner, seen) : null, label: null };
  }

  #takeBearings(position: Position, seen: readonly number[]): Bearings {
    const row = this.#landmarks === null ? NO_ROW : new Int32Array(ROW);
    this.#landmarks?.measure(position, seen, row, 0);
    return { row, group: groupAt(this.#field, this.#groups, position) };
  }
}
