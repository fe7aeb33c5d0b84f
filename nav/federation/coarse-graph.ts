// The coarse graph of one shape. Its nodes are gates: free points on the seams, each in the two tiles that meet there.
// Its edges are the true shortest distances between the gates of each tile, on the bare map.
//
// Every way through the world falls into pieces that each stay in one handled region and end on free stretches of its
// seams, and every such stretch has a gate. So the graph has a way whenever the ground has one.
import type { Convex } from "../collision/convex.ts";
import type { Position } from "../ground/ground.ts";
import { intersection } from "../math/bounds.ts";
import { floorDiv } from "../math/integer.ts";
import type { Axis, SeamLine } from "./crossings.ts";
import type { Tiling } from "./tiling.ts";

/** The numbers of a gate. Coordinates are the world's. */
export const GATE_X = 0;
export const GATE_Y = 1;
/** How far the gate may slide along its seam. */
export const GATE_LOW = 2;
export const GATE_HIGH = 3;
/** Its cell in the seam's own tile, and in the tile before it. */
export const GATE_CELL = 4;
export const GATE_CELL_BEFORE = 5;
export const GATE_SIZE = 6;

/** Coarse costs are in this many parts of a unit. */
export const COARSE = 8;

/** In place of a cost: there is no way. */
export const NO_WAY = -1;

/** An open seam has a gate at least this often. More cost memory and build time by the square. */
const GAPS_PER_SEAM = 4;

export function gateSpacing(tiling: Tiling): number {
  return Math.max(1, floorDiv(tiling.step + GAPS_PER_SEAM - 1, GAPS_PER_SEAM));
}

/** Seam 2t + axis is the lower edge of tile t on that axis. */
export function seamAxis(seam: number): Axis {
  return (seam & 1) as Axis;
}

export function tileBefore(tiling: Tiling, seam: number): number {
  return (seam >> 1) - (seamAxis(seam) === 0 ? 1 : tiling.columns);
}

/** The seams between a tile and its neighbours, in the order of its table. */
export function seamsOf(tiling: Tiling, tile: number): number[] {
  const column = tiling.column(tile);
  const row = tiling.row(tile);
  const seams: number[] = [];
  if (column > 0) seams.push(2 * tile);
  if (row > 0) seams.push(2 * tile + 1);
  if (column + 1 < tiling.columns) seams.push(2 * (tile + 1));
  if (row + 1 < tiling.rows) seams.push(2 * (tile + tiling.columns) + 1);
  return seams;
}

/** In the local coordinates of the seam's own tile. */
export function seamLine(tiling: Tiling, seam: number, shape: Convex): SeamLine {
  const tile = seam >> 1;
  const { minX, minY, maxX, maxY } = tiling.toLocal(tile, tiling.handled(tile));
  const both = intersection(tiling.queryBounds(tile, shape), tiling.queryBounds(tileBefore(tiling, seam), shape));
  const shared = tiling.toLocal(tile, both);
  if (seamAxis(seam) === 0) return { axis: 0, at: minX, from: minY, to: maxY, shared };
  return { axis: 1, at: minY, from: minX, to: maxX, shared };
}

/** Where the cost between two different gates of a tile is, in the tile's triangular table. */
export function pairIndex(a: number, b: number): number {
  return a > b ? ((a * (a - 1)) >> 1) + b : ((b * (b - 1)) >> 1) + a;
}

/** The gate whose numbers start at `at`, in the local coordinates of its seam's own tile or of the tile before. */
export function gatePosition(
  tiling: Tiling,
  tile: number,
  isOwn: boolean,
  gates: ArrayLike<number>,
  at: number,
): Position {
  const cell = gates[at + (isOwn ? GATE_CELL : GATE_CELL_BEFORE)];
  return { x: gates[at + GATE_X] - tiling.originX(tile), y: gates[at + GATE_Y] - tiling.originY(tile), cell };
}

export class CoarseGraph {
  readonly tiling: Tiling;
  /** Seam s has the gates from firstGate[s] up to firstGate[s + 1]. */
  readonly firstGate: Int32Array;
  readonly gates: Int32Array;
  /** The tables of all tiles, one after another. */
  readonly costs: Int32Array;
  /** For each tile, where its table starts; then the length of all. */
  readonly firstCost: Float64Array;
  /** The errors of the tiles that could not be loaded when the graph was made. */
  readonly faults: ReadonlyMap<number, Error>;
  #components: Int32Array | null = null;

  constructor(
    tiling: Tiling,
    firstGate: Int32Array,
    gates: Int32Array,
    costs: Int32Array,
    faults: ReadonlyMap<number, Error> = new Map(),
  ) {
    this.tiling = tiling;
    this.firstGate = firstGate;
    this.gates = gates;
    this.costs = costs;
    this.faults = faults;
    this.firstCost = new Float64Array(tiling.count + 1);
    for (let tile = 0; tile < tiling.count; tile++) {
      const count = seamsOf(tiling, tile).reduce((sum, seam) => sum + firstGate[seam + 1] - firstGate[seam], 0);
      this.firstCost[tile + 1] = this.firstCost[tile] + floorDiv(count * (count - 1), 2);
    }
  }

  get byteSize(): number {
    const tables = this.costs.byteLength + this.firstCost.byteLength;
    return this.firstGate.byteLength + this.gates.byteLength + tables + (this.#components?.byteLength ?? 0);
  }

  /** For each gate, the lowest gate that it is connected to on the bare map. */
  get components(): Int32Array {
    this.#components ??= this.#findComponents();
    return this.#components;
  }

  /** In the order of the tile's table. */
  gatesOf(tile: number): number[] {
    const gates: number[] = [];
    for (const seam of seamsOf(this.tiling, tile)) {
      for (let gate = this.firstGate[seam]; gate < this.firstGate[seam + 1]; gate++) gates.push(gate);
    }
    return gates;
  }

  /** One of a tile's gates, in its local coordinates. */
  positionOf(gate: number, tile: number): Position {
    return gatePosition(this.tiling, tile, gate < this.firstGate[2 * tile + 2], this.gates, GATE_SIZE * gate);
  }

  #findComponents(): Int32Array {
    const leaders = Int32Array.from({ length: this.firstGate[2 * this.tiling.count] }, (_, gate) => gate);
    const leaderOf = (gate: number): number => {
      let at = gate;
      for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
      return at;
    };
    for (let tile = 0; tile < this.tiling.count; tile++) {
      const gates = this.gatesOf(tile);
      for (let a = 1; a < gates.length; a++) {
        // Within a tile connection is transitive, so one link to an earlier gate is enough.
        const row = this.firstCost[tile] + pairIndex(a, 0);
        let b = 0;
        while (b < a && this.costs[row + b] === NO_WAY) b++;
        const one = leaderOf(gates[a]);
        const other = leaderOf(gates[b]);
        leaders[Math.max(one, other)] = Math.min(one, other);
      }
    }
    return leaders.map((_, gate) => leaderOf(gate));
  }
}
