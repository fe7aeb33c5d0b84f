// Connected regions of the space that one shape can reach. A region with corners is the set of points that see one of
// them. A region with none is convex, so it is the set of points that see any one of its points.
import type { Position } from "../ground/ground.ts";
import { DisjointSets } from "../math/disjoint-sets.ts";
import { type CornerField, isLineOpen, seesCorner } from "./corner-field.ts";
import { positionOfCorner } from "./corners.ts";
import { sweepCorners } from "./sweep.ts";

const NO_CORNERS = -1;

/** For each corner, the lowest corner of its region. */
export function groupCorners(field: CornerField): Int32Array {
  const { count, table, found } = field;
  const sets = new DisjointSets(count);
  // Two corners that see each other are joined by a sweep from either, so the members of one large set need none.
  let large = -1;
  for (let corner = 0; corner < count; corner++) {
    if (large >= 0 && sets.find(corner) === sets.find(large)) continue;
    const { x, y, cell } = positionOfCorner(table, corner);
    for (let i = sweepCorners(field, cell, x, y, found, true) - 1; i >= 0; i--) {
      const other = found[i] >> 1;
      if (sets.find(other) !== sets.find(corner) && seesCorner(field, cell, x, y, other)) sets.join(other, corner);
    }
    if (large < 0 && 8 * sets.sizeOf(corner) >= count) large = corner;
  }
  const lowest = new Int32Array(count).fill(-1);
  return Int32Array.from({ length: count }, (_, corner) => {
    const root = sets.find(corner);
    if (lowest[root] < 0) lowest[root] = corner;
    return lowest[root];
  });
}

/** The group of the corners that a position sees, or NO_CORNERS. */
export function groupAt(field: CornerField, groups: Int32Array, { x, y, cell }: Position): number {
  const { firstCorner, found } = field;
  // Corners are numbered by cell, and cells by nearness, so one of these few nearly always spares the sweep.
  for (
    let corner = Math.max(0, firstCorner[cell] - 2);
    corner < Math.min(field.count, firstCorner[cell] + 4);
    corner++
  ) {
    if (seesCorner(field, cell, x, y, corner)) return groups[corner];
  }
  const count = sweepCorners(field, cell, x, y, found, true);
  for (let i = 0; i < count; i++) if (seesCorner(field, cell, x, y, found[i] >> 1)) return groups[found[i] >> 1];
  return NO_CORNERS;
}

/** The connected region around a position that is clear of walls and fixed obstacles. */
export class Region {
  readonly #field: CornerField;
  readonly #groups: Int32Array;
  readonly #seed: Position;
  readonly #group: number;

  constructor(field: CornerField, groups: Int32Array, seed: Position) {
    this.#field = field;
    this.#groups = groups;
    this.#seed = seed;
    this.#group = groupAt(field, groups, seed);
  }

  /** Whether a path leads there from the seed. An obstructed position is in no region. */
  contains(position: Position): boolean {
    const field = this.#field;
    const seed = this.#seed;
    if (field.zones[position.cell] !== field.zones[seed.cell]) return false;
    if (this.#group !== NO_CORNERS) return groupAt(field, this.#groups, position) === this.#group;
    return isLineOpen(field, position.cell, position.x, position.y, seed.cell, seed.x, seed.y);
  }
}
