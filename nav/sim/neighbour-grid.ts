// Finds the avoiding agents near a point. Agents of like size share a layer, whose squares suit that size, and squares
// are hashed, so the world may be of any extent. The order of the results depends on history: callers impose their own.
import type { Body } from "./body.ts";
import type { Walker } from "./walker.ts";

/** A list that keeps its storage when it is emptied. */
export class Nearby {
  readonly walkers: Walker[] = [];
  count = 0;
}

class Layer {
  /** A square is 2^shift units wide. */
  readonly shift: number;
  buckets: (Walker | null)[] = new Array(16).fill(null);
  count = 0;
  /** In units: the greatest reach of any shape that belongs here. */
  reach = 0;

  constructor(shift: number) {
    this.shift = shift;
  }

  bucketOf(gridX: number, gridY: number): number {
    return (gridX + Math.imul(gridY, 0x9e3779b1)) & (this.buckets.length - 1);
  }

  link(walker: Walker): void {
    const { derived } = walker;
    derived.gridX = drawnX(walker) >> this.shift;
    derived.gridY = drawnY(walker) >> this.shift;
    const bucket = this.bucketOf(derived.gridX, derived.gridY);
    derived.nextInBucket = this.buckets[bucket];
    this.buckets[bucket] = walker;
  }

  unlink(walker: Walker): void {
    const { gridX, gridY, nextInBucket } = walker.derived;
    const bucket = this.bucketOf(gridX, gridY);
    if (this.buckets[bucket] === walker) this.buckets[bucket] = nextInBucket;
    else {
      let before = this.buckets[bucket];
      while (before !== null && before.derived.nextInBucket !== walker) before = before.derived.nextInBucket;
      if (before !== null) before.derived.nextInBucket = nextInBucket;
    }
  }

  grow(): void {
    const old = this.buckets;
    this.buckets = new Array(4 * old.length).fill(null);
    for (let walker of old) {
      while (walker !== null) {
        const next: Walker | null = walker.derived.nextInBucket;
        this.link(walker);
        walker = next;
      }
    }
  }

  collect(centre: Walker, range: number, found: Nearby): void {
    const { shift, buckets } = this;
    const x = drawnX(centre);
    const y = drawnY(centre);
    const left = squareOf(x - range, shift);
    const right = squareOf(x + range, shift);
    const bottom = squareOf(y - range, shift);
    const top = squareOf(y + range, shift);
    if ((right - left + 1) * (top - bottom + 1) > buckets.length) {
      for (const first of buckets) {
        for (let other = first; other !== null; other = other.derived.nextInBucket) {
          if (other !== centre && isInRange(other, x, y, range)) found.walkers[found.count++] = other;
        }
      }
      return;
    }
    for (let gridY = bottom; gridY <= top; gridY++) {
      for (let gridX = left; gridX <= right; gridX++) {
        for (let other = buckets[this.bucketOf(gridX, gridY)]; other !== null; other = other.derived.nextInBucket) {
          if (other === centre || other.derived.gridX !== gridX || other.derived.gridY !== gridY) continue;
          if (isInRange(other, x, y, range)) found.walkers[found.count++] = other;
        }
      }
    }
  }
}

/** In whole world units. In a gap of no width the point to draw may be well ahead of the integer position. */
function drawnX(walker: Walker): number {
  return walker.originX + walker.x + (walker.precisionX >> 8);
}

function drawnY(walker: Walker): number {
  return walker.originY + walker.y + (walker.precisionY >> 8);
}

function squareOf(coordinate: number, shift: number): number {
  return Math.max(-0x8000_0000, Math.min(0x7fff_ffff, coordinate)) >> shift;
}

function isInRange(walker: Walker, x: number, y: number, range: number): boolean {
  return Math.abs(drawnX(walker) - x) <= range && Math.abs(drawnY(walker) - y) <= range;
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
    const layer = this.#layerOfShape[walker.shape];
    if (4 * ++layer.count > layer.buckets.length) layer.grow();
    layer.link(walker);
  }

  remove(walker: Walker): void {
    const layer = this.#layerOfShape[walker.shape];
    layer.count--;
    layer.unlink(walker);
  }

  /** Call after every change of position. */
  update(walker: Walker): void {
    const layer = this.#layerOfShape[walker.shape];
    const { gridX, gridY } = walker.derived;
    if (drawnX(walker) >> layer.shift === gridX && drawnY(walker) >> layer.shift === gridY) {
      return;
    }
    layer.unlink(walker);
    layer.link(walker);
  }

  /** Fills `found` with at least all the others whose boxes come within `room` sub-units of the walker's. */
  collect(walker: Walker, room: number, found: Nearby): void {
    found.count = 0;
    const range = ((walker.body.reach + room) >> 8) + 3;
    for (const layer of this.#layers) if (layer.count > 0) layer.collect(walker, range + layer.reach, found);
  }
}
