import type { Space } from "../collision/space.ts";
import { isPointFree } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { ceilDiv, FINE, floorDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_INT32 } from "../math/units.ts";
import { MeshCore } from "../mesh/mesh-core.ts";
import type { Shape } from "../mesh/shape.ts";
import { distanceTable } from "../search/distance-table.ts";
import { FAR } from "../search/taut-tree.ts";
import { placeOf, type TileReader, translate } from "./atlas.ts";
import {
  COARSE,
  CoarseGraph,
  GATE_SIZE,
  GATE_X,
  GATE_Y,
  gatePosition,
  gateSpacing,
  NO_WAY,
  seamLine,
  seamsOf,
  tileBefore,
} from "./coarse-graph.ts";
import { findCrossings } from "./crossings.ts";
import { nameTile } from "./tile-fault.ts";
import type { TileContents } from "./tile-piece.ts";
import type { Tiling } from "./tiling.ts";

export function coarseCost(fineCost: number): number {
  return ceilDiv(fineCost, floorDiv(FINE, COARSE));
}

/** The gates of a seam, as GATE_SIZE numbers each. `space` is on the seam's own tile. */
export function findGates(tiles: TileReader, seam: number, space: Space): number[] {
  const { tiling } = tiles;
  const tile = seam >> 1;
  const before = tileBefore(tiling, seam);
  const line = seamLine(tiling, seam, space.shape);
  const originX = tiling.originX(tile);
  const originY = tiling.originY(tile);
  const origin = line.axis === 0 ? originY : originX;
  return findCrossings(space, line, gateSpacing(tiling)).flatMap((crossing) => {
    const { x, y, low, high, cell } = crossing;
    const twin = translate(tiles, placeOf(tile, crossing), before);
    if (twin === null) throw disagreement(tiling, tile, before, originX + x, originY + y);
    return [originX + x, originY + y, origin + low, origin + high, cell, twin.cell];
  });
}

function disagreement(tiling: Tiling, tile: number, otherTile: number, x: number, y: number): NavError {
  const message =
    `${nameTile(tiling, tile)} has free ground at (${x}, ${y}), but ${nameTile(tiling, otherTile)} has not: ` +
    "tiles must be given the same content where they overlap";
  return new NavError("tiles-disagree", message, { tile, otherTile, x, y });
}

/** Makes a coarse graph from tiles that come in order, and holds no more than one row of them. */
export class GraphBuilder implements TileReader {
  readonly tiling: Tiling;
  readonly #shape: Shape;
  readonly #recent = new Map<number, MeshCore | null>();
  readonly #faults = new Map<number, Error>();
  readonly #seams: Int32Array[] = [];
  readonly #tables: Int32Array[] = [];

  constructor(tiling: Tiling, shape: Shape) {
    tiling.checkShape(shape.convex);
    this.tiling = tiling;
    this.#shape = shape;
  }

  core(tile: number): MeshCore | null {
    return this.#recent.get(tile) ?? null;
  }

  /** Works out the next tile's seams. It may throw; nothing changes until the function that it returns is called. */
  stage(content: Pick<TileContents, "ground" | "burnt"> | null | Error): () => void {
    const tile = this.#seams.length >> 1;
    this.#recent.set(tile, content === null || content instanceof Error ? null : withGraph(content));
    const own = content instanceof Error ? [] : seamsOf(this.tiling, tile);
    const seams = [2 * tile, 2 * tile + 1].map((seam) => Int32Array.from(own.includes(seam) ? this.#gates(seam) : []));
    return () => {
      if (content instanceof Error) this.#faults.set(tile, content);
      this.#seams.push(...seams);
      if (tile >= this.tiling.columns) this.#finishTile();
    };
  }

  finish(): CoarseGraph {
    while (this.#tables.length < this.tiling.count) this.#finishTile();
    const firstGate = new Int32Array(this.#seams.length + 1);
    this.#seams.forEach((gates, seam) => {
      firstGate[seam + 1] = firstGate[seam] + floorDiv(gates.length, GATE_SIZE);
    });
    return new CoarseGraph(this.tiling, firstGate, joined(this.#seams), joined(this.#tables), this.#faults);
  }

  #gates(seam: number): number[] {
    const tile = seam >> 1;
    const before = tileBefore(this.tiling, seam);
    const core = this.core(tile);
    if (core === null || this.#faults.has(before)) return [];
    const gates = findGates(this, seam, core.prepared(this.#shape).space);
    for (let at = 0; at < gates.length; at += GATE_SIZE) {
      const other = this.core(before)?.prepared(this.#shape).space;
      if (other !== undefined && isPointFree(other, gatePosition(this.tiling, before, false, gates, at))) continue;
      throw disagreement(this.tiling, tile, before, gates[at + GATE_X], gates[at + GATE_Y]);
    }
    return gates;
  }

  #finishTile(): void {
    const { tiling } = this;
    const tile = this.#tables.length;
    const gates: Position[] = [];
    for (const seam of seamsOf(tiling, tile)) {
      const numbers = this.#seams[seam];
      for (let at = 0; at < numbers.length; at += GATE_SIZE)
        gates.push(gatePosition(tiling, tile, seam >> 1 === tile, numbers, at));
    }
    const prepared = this.core(tile)?.prepared(this.#shape);
    const bounds = tiling.toLocal(tile, tiling.queryBounds(tile, this.#shape.convex));
    const lengths = prepared === undefined ? [] : distanceTable(prepared, bounds, gates).flat();
    this.#tables.push(
      Int32Array.from(lengths, (length) => (length < FAR ? Math.min(MAX_INT32, coarseCost(length)) : NO_WAY)),
    );
    this.#recent.delete(tile);
  }
}

/** A table needs the corner graph and nothing more, whatever index the tile will have. */
function withGraph({ ground, burnt }: Pick<TileContents, "ground" | "burnt">): MeshCore {
  const core = new MeshCore(ground, "light");
  core.burn(burnt);
  return core;
}

function joined(arrays: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(arrays.reduce((sum, array) => sum + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}
