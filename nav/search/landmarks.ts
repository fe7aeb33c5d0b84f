// Lower bounds on the length of a path, from the triangle inequality: two points are at least as far apart as their
// distances from any third differ. A point's row holds its true distance, round walls and fixed obstacles, from each
// of a few corners spread over its region. Obstacles only lengthen paths, so the bounds hold in every context.
import { meter, unmetered } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { ceilDiv, FINE, fineLength, floorDiv } from "../math/integer.ts";
import { MAX_COORDINATE } from "../math/units.ts";
import { type CornerField, seesCorner } from "./corner-field.ts";
import type { CornerGraph } from "./corner-graph.ts";
import { positionOfCorner, STRIDE, X, Y } from "./corners.ts";
import { type Sights, slotsSeenFrom } from "./sights.ts";
import { sweepCorners } from "./sweep.ts";
import { FAR, NO_CORNER, TautTree } from "./taut-tree.ts";
import { followAllRound, PIECE, PIECE_CELL, wedges } from "./wedges.ts";

/** Numbers in a row. Sixteen fill one cache line. */
export const ROW = 16;

/** Distances are scaled to stay under MAX_SCALED, so that a sum with UNREACHED is still a 32-bit integer. */
const MAX_SCALED = 1 << 28;
export const UNREACHED = 1 << 30;

/** In the first place of a corner's row until that has been worked out. */
const UNKNOWN = -1;

export interface LandmarkTables {
  /** Fine units to a unit of the tables. */
  readonly scale: number;
  /** The corners that are landmarks. */
  readonly landmarks: Int32Array;
  /** For each corner, a row of distances along the graph. They are true where a shortest path can turn at the corner. */
  readonly alongGraph: Int32Array;
  /** For each corner, its true row. */
  readonly rows: Int32Array;
}

/** Every region has landmarks of its own, in the same places of the rows: rows from two regions cannot be compared. */
export function chooseLandmarks(field: CornerField, graph: CornerGraph, groups: Int32Array): LandmarkTables {
  const { count } = field;
  const tree = new TautTree(graph);
  // Each landmark is the corner farthest from those before it. The very first only serves to find the rim.
  const landmarks = busiestCorners(graph, groups);
  const nearest = new Float64Array(count).fill(FAR);
  const columns: Float64Array[] = [];
  const chosen = new Set<number>();
  let longest = 0;
  for (let round = 0; round <= ROW; round++) {
    const distances = measureFrom(field, tree, landmarks);
    if (round > 0) {
      columns.push(distances);
      for (const landmark of landmarks) if (landmark !== NO_CORNER) chosen.add(landmark);
    }
    for (let corner = 0; corner < count; corner++) {
      if (round === 1 || distances[corner] < nearest[corner]) nearest[corner] = distances[corner];
      if (distances[corner] < FAR && distances[corner] > longest) longest = distances[corner];
    }
    for (let corner = 0; corner < count; corner++) {
      const group = groups[corner];
      if (nearest[corner] < FAR && nearest[corner] > nearest[landmarks[group]]) landmarks[group] = corner;
    }
  }

  const scale = ceilDiv(longest + 3 * MAX_COORDINATE * FINE, MAX_SCALED);
  const alongGraph = new Int32Array(count * ROW);
  for (let corner = 0; corner < count; corner++) {
    for (let column = 0; column < ROW; column++) {
      const distance = columns[column][corner];
      alongGraph[corner * ROW + column] = distance < FAR ? floorDiv(distance, scale) : UNREACHED;
    }
  }
  return { scale, landmarks: Int32Array.from(chosen), alongGraph, rows: new Int32Array(count * ROW).fill(UNKNOWN) };
}

/** By group, the corner with the most edges. NO_CORNER where no group has that number. */
function busiestCorners({ firstEdge }: CornerGraph, groups: Int32Array): Int32Array {
  const busiest = new Int32Array(groups.length).fill(NO_CORNER);
  const degree = (corner: number): number => firstEdge[2 * corner + 2] - firstEdge[2 * corner];
  groups.forEach((group, corner) => {
    if (busiest[group] === NO_CORNER || degree(corner) > degree(busiest[group])) busiest[group] = corner;
  });
  return busiest;
}

function measureFrom(field: CornerField, tree: TautTree, landmarks: Int32Array): Float64Array {
  const { table, found } = field;
  tree.clear();
  for (const landmark of landmarks) {
    if (landmark === NO_CORNER) continue;
    const { x, y, cell } = positionOfCorner(table, landmark);
    for (let i = sweepCorners(field, cell, x, y, found, true) - 1; i >= 0; i--) {
      const corner = found[i] >> 1;
      if (!seesCorner(field, cell, x, y, corner)) continue;
      tree.offer(corner, fineLength(table[corner * STRIDE + X] - x, table[corner * STRIDE + Y] - y));
    }
  }
  for (let corner = tree.next(); corner !== NO_CORNER; corner = tree.next()) tree.expandAllRound(corner);
  return tree.distances.slice();
}

export class Landmarks {
  readonly tables: LandmarkTables;
  readonly #field: CornerField;
  readonly #sights: Sights | null;
  /** By cell, the landmarks that might be seen from it. A path may leave one in any direction. */
  readonly #inView = new Map<number, number[]>();
  // For the row being measured: the corners that might be a path's last turn, their distances, and which are proven.
  readonly #corners: Int32Array;
  readonly #distances: Int32Array;
  readonly #proven: Uint8Array;

  constructor(field: CornerField, sights: Sights | null, tables: LandmarkTables) {
    this.tables = tables;
    this.#field = field;
    this.#sights = sights;
    for (const landmark of tables.landmarks) this.#show(landmark);
    const room = field.count + tables.landmarks.length;
    this.#corners = new Int32Array(room);
    this.#distances = new Int32Array(room);
    this.#proven = new Uint8Array(room);
  }

  #show(landmark: number): void {
    const { space, portals, table } = this.#field;
    const { x, y, cell } = positionOfCorner(table, landmark);
    followAllRound(space.ground, portals, cell, x, y);
    for (let piece = 0; piece < wedges.end; piece += PIECE) {
      const inView = this.#inView.get(wedges.pieces[piece + PIECE_CELL]);
      if (inView === undefined) this.#inView.set(wedges.pieces[piece + PIECE_CELL], [landmark]);
      else if (inView.at(-1) !== landmark) inView.push(landmark);
    }
  }

  /** Works out every corner's row now. */
  complete(): void {
    for (let corner = 0; corner < this.#field.count; corner++) this.#rowOf(corner);
  }

  /** Writes the row of a free position to `rows` from index `at`, given the slots that it might reach on a tangent. */
  measure({ x, y, cell }: Position, seen: readonly number[], rows: Int32Array, at: number): void {
    const field = this.#field;
    const { table } = field;
    const { alongGraph, scale } = this.tables;
    const corners = this.#corners;
    const distances = this.#distances;
    const proven = this.#proven;
    let count = seen.length;
    for (let i = 0; i < count; i++) corners[i] = seen[i] >> 1;
    for (const landmark of this.#inView.get(cell) ?? []) corners[count++] = landmark;
    for (let i = 0; i < count; i++) {
      distances[i] = floorDiv(
        fineLength(table[corners[i] * STRIDE + X] - x, table[corners[i] * STRIDE + Y] - y),
        scale,
      );
      proven[i] = 0;
    }
    meter.work += 2 * count;
    for (let column = 0; column < ROW; ) {
      let least = UNREACHED;
      let best = -1;
      for (let i = 0; i < count; i++) {
        const total = distances[i] + alongGraph[corners[i] * ROW + column];
        if (total < least) {
          least = total;
          best = i;
        }
      }
      if (best < 0 || proven[best] === 1 || seesCorner(field, cell, x, y, corners[best])) {
        if (best >= 0) proven[best] = 1;
        rows[at + column++] = least;
      } else {
        corners[best] = corners[--count];
        distances[best] = distances[count];
        proven[best] = proven[count];
      }
    }
  }

  /** A lower bound, in fine units, on the path from a corner to the point of its region that has `row`. */
  boundFromCorner(corner: number, row: Int32Array): number {
    return this.bound(this.tables.rows, this.#rowOf(corner), row);
  }

  /** The same between two rows, of which the first starts at index `at`. */
  bound(rows: Int32Array, at: number, row: Int32Array): number {
    // Absolute values and maxima are taken by masks: branches here are mispredicted half the time.
    let widest = 0;
    for (let column = 0; column < ROW; column++) {
      const gap = (rows[at + column] - row[column]) | 0;
      const excess = ((gap ^ (gap >> 31)) - (gap >> 31) - widest) | 0;
      widest = (widest + (excess & ~(excess >> 31))) | 0;
    }
    // Each row was rounded down twice.
    return (widest - 2) * this.tables.scale;
  }

  #rowOf(corner: number): number {
    if (this.tables.rows[corner * ROW] === UNKNOWN) this.#fillRow(corner);
    return corner * ROW;
  }

  #fillRow(corner: number): void {
    const position = positionOfCorner(this.#field.table, corner);
    unmetered(() =>
      this.measure(position, slotsSeenFrom(this.#field, this.#sights, position), this.tables.rows, corner * ROW),
    );
  }
}
