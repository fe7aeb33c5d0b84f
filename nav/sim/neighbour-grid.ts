// Finds the avoiding agents near a point. Agents of like size share a layer, whose squares suit that size, and squares
// are hashed, so the world may be of any extent. The order of the results depends on history: callers impose their own.
import { MAX_INT32, MIN_INT32 } from "../math/units.ts";
import type { Body } from "./body.ts";
import { NONE, type Walker } from "./walker.ts";

/** A list that keeps its storage when it is emptied. */
export class Nearby {
  readonly walkers: Walker[] = [];
  count = 0;
}

/** A slot holds x, y, and the next slot in its bucket. Searches read only these, which keeps them in the cache. */
const SLOT = 3;
const NEXT = 2;
const BUCKETS_A_SLOT = 4;

class Layer {
  /** A square is 2^shift units wide. */
  readonly shift: number;
  /** In units: the greatest reach of any shape that belongs here. */
  reach = 0;
  readonly walkers: Walker[] = [];
  #slots = new Int32Array(0);
  #buckets = new Int32Array(0);

  constructor(shift: number) {
    this.shift = shift;
  }

  add(walker: Walker): void {
    const { walkers } = this;
    walker.slot = walkers.push(walker) - 1;
    if (walkers.length * SLOT <= this.#slots.length) this.#link(walker);
    else {
      const capacity = 1 << (32 - Math.clz32(walkers.length));
      this.#slots = new Int32Array(capacity * SLOT);
      this.#buckets = new Int32Array(capacity * BUCKETS_A_SLOT).fill(NONE);
      for (const each of walkers) this.#link(each);
    }
  }

  /** The last walker takes over the slot. */
  remove(walker: Walker): void {
    const last = this.walkers.pop() as Walker;
    this.#unlink(walker.slot);
    if (last === walker) return;
    this.#unlink(last.slot);
    last.slot = walker.slot;
    this.walkers[last.slot] = last;
    this.#link(last);
  }

  update(walker: Walker): void {
    const slots = this.#slots;
    const at = walker.slot * SLOT;
    const x = drawnX(walker);
    const y = drawnY(walker);
    if (((x ^ slots[at]) | (y ^ slots[at + 1])) >> this.shift === 0) {
      slots[at] = x;
      slots[at + 1] = y;
    } else {
      this.#unlink(walker.slot);
      this.#link(walker);
    }
  }

  collect(centre: Walker, range: number, found: Nearby): void {
    const { shift, walkers } = this;
    const slots = this.#slots;
    const minX = Math.max(MIN_INT32, drawnX(centre) - range) | 0;
    const maxX = Math.min(MAX_INT32, drawnX(centre) + range) | 0;
    const minY = Math.max(MIN_INT32, drawnY(centre) - range) | 0;
    const maxY = Math.min(MAX_INT32, drawnY(centre) + range) | 0;
    if (((maxX >> shift) - (minX >> shift)) * ((maxY >> shift) - (minY >> shift)) > walkers.length) {
      for (let slot = 0; slot < walkers.length; slot++) {
        const x = slots[slot * SLOT];
        const y = slots[slot * SLOT + 1];
        if (x < minX || x > maxX || y < minY || y > maxY || walkers[slot] === centre) continue;
        found.walkers[found.count++] = walkers[slot];
      }
      return;
    }
    for (let row = minY >> shift; row <= maxY >> shift; row++) {
      for (let column = minX >> shift; column <= maxX >> shift; column++) {
        for (let slot = this.#buckets[this.#bucketOf(column, row)]; slot !== NONE; slot = slots[slot * SLOT + NEXT]) {
          const x = slots[slot * SLOT];
          const y = slots[slot * SLOT + 1];
          if (x < minX || x > maxX || y < minY || y > maxY || x >> shift !== column || y >> shift !== row) continue;
          if (walkers[slot] !== centre) found.walkers[found.count++] = walkers[slot];
        }
      }
    }
  }

  #bucketOf(column: number, row: number): number {
    return (column + Math.imul(row, 0x9e3779b1)) & (this.#buckets.length - 1);
  }

  #bucketOfSlot(slot: number): number {
    return this.#bucketOf(this.#slots[slot * SLOT] >> this.shift, this.#slots[slot * SLOT + 1] >> this.shift);
  }

  #link(walker: Walker): void {
    const { slot } = walker;
    this.#slots[slot * SLOT] = drawnX(walker);
    this.#slots[slot * SLOT + 1] = drawnY(walker);
    const bucket = this.#bucketOfSlot(slot);
    this.#slots[slot * SLOT + NEXT] = this.#buckets[bucket];
    this.#buckets[bucket] = slot;
  }

  #unlink(slot: number): void {
    const slots = this.#slots;
    const bucket = this.#bucketOfSlot(slot);
    let before = this.#buckets[bucket];
    if (before === slot) this.#buckets[bucket] = slots[slot * SLOT + NEXT];
    else {
      while (slots[before * SLOT + NEXT] !== slot) before = slots[before * SLOT + NEXT];
      slots[before * SLOT + NEXT] = slots[slot * SLOT + NEXT];
    }
  }
}

/** In whole world units. In a gap of no width the point to draw may be well ahead of the integer position. */
function drawnX(walker: Walker): number {
  return (walker.originX + walker.x + (walker.precisionX >> 8)) | 0;
}

function drawnY(walker: Walker): number {
  return (walker.originY + walker.y + (walker.precisionY >> 8)) | 0;
}

export class NeighbourGrid {
  readonly #layers: Layer[] = [];
  readonly #layerOfShape: Layer[];

  constructor(bodies: readonly Body[]) {
    this.#layerOfShape = bodies.map(({ reach }) => {
      const units = reach >> 8;
      const shift = 35 - Math.clz32(units);
      let layer = this.#layers.find((candidate) => Math.abs(candidate.shift - shift) <= 1);
      if (layer === undefined) {
        layer = new Layer(shift);
        this.#layers.push(layer);
      }
      layer.reach = Math.max(layer.reach, units);
      return layer;
    });
  }

  add(walker: Walker): void {
    this.#layerOfShape[walker.shape].add(walker);
  }

  remove(walker: Walker): void {
    this.#layerOfShape[walker.shape].remove(walker);
  }

  /** Call after every change of position. */
  update(walker: Walker): void {
    this.#layerOfShape[walker.shape].update(walker);
  }

  /** Fills `found` with at least all the others whose boxes come within `room` sub-units of the walker's. */
  collect(walker: Walker, room: number, found: Nearby): void {
    found.count = 0;
    const range = ((walker.body.reach + room) >> 8) + 3;
    for (const layer of this.#layers) if (layer.walkers.length > 0) layer.collect(walker, range + layer.reach, found);
  }
}
