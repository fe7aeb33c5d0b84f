// The layout of a federation. Tiles are numbered along x first.
//
//      ┌───────────────────┐ represented: the ground that the tile's mesh holds
//      │    ┌─────────┐    │
//      │    │ handled │◄──►│ overlap
//      │    └─────────┘    │
//      └────◄─ step ──►────┘
import type { Convex } from "../collision/convex.ts";
import { boundsMeet, expand, readBounds, shift } from "../math/bounds.ts";
import { checkInteger } from "../math/check.ts";
import { ceilDiv, clamp, floorDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { type Bounds, MAX_COORDINATE } from "../math/units.ts";

const MAX_TILE_COUNT = 1_048_576;

/** The widest represented region. The rest of a mesh's range is left for the faces and walls that stick out of it. */
const MAX_TILE_WIDTH = 2_800_000;

/** A tile that is cut from a mesh fits whatever its width. Under this, products of its coordinates stay exact. */
const MAX_CUT_WIDTH = 16_000_000;

const MAX_OVERLAP_IN_STEPS = 4;

/** The farthest that a shape reaches from its origin along an axis. */
export function farthestReach(shape: Convex): number {
  return Math.max(-shape.minX, -shape.minY, shape.maxX, shape.maxY);
}

export class Tiling {
  readonly bounds: Bounds;
  readonly step: number;
  readonly overlap: number;
  readonly columns: number;
  readonly rows: number;
  readonly count: number;
  /** Whether origins are held back so that the whole world is within every tile's range. */
  readonly spansOneMesh: boolean;

  /** Checks its arguments. */
  constructor(bounds: Bounds, step: number, overlap: number, spansOneMesh: boolean) {
    this.bounds = readBounds("bounds", bounds);
    const width = spansOneMesh ? MAX_CUT_WIDTH : MAX_TILE_WIDTH;
    this.step = checkInteger("tileStep", step, 1, width - 2);
    const maxOverlap = Math.min(MAX_OVERLAP_IN_STEPS * step, floorDiv(width - step, 2));
    this.overlap = checkInteger("overlap", overlap, 1, maxOverlap);
    this.spansOneMesh = spansOneMesh;
    this.columns = Math.max(1, ceilDiv(bounds.maxX - bounds.minX, step));
    this.rows = Math.max(1, ceilDiv(bounds.maxY - bounds.minY, step));
    this.count = this.columns * this.rows;
    if (this.count > MAX_TILE_COUNT) {
      const message = `tileStep ${step} makes ${this.columns} by ${this.rows} tiles, over ${MAX_TILE_COUNT} in all`;
      throw new NavError("too-large", message, { name: "tileStep", value: step, max: MAX_TILE_COUNT });
    }
  }

  column(tile: number): number {
    return tile % this.columns;
  }

  row(tile: number): number {
    return floorDiv(tile, this.columns);
  }

  /** The tile that handles a point. A point on a seam goes to the higher tile, and one outside to the nearest. */
  tileAt(x: number, y: number): number {
    return this.#rowAt(y) * this.columns + this.#columnAt(x);
  }

  /** With its edges, which it shares with its neighbours. */
  handled(tile: number): Bounds {
    const minX = this.bounds.minX + this.column(tile) * this.step;
    const minY = this.bounds.minY + this.row(tile) * this.step;
    return { minX, minY, maxX: minX + this.step, maxY: minY + this.step };
  }

  represented(tile: number): Bounds {
    return expand(this.handled(tile), this.overlap);
  }

  /** Where the shape's origin may be for the whole shape to lie in the represented region. */
  queryBounds(tile: number, shape: Convex): Bounds {
    const { minX, minY, maxX, maxY } = this.represented(tile);
    return { minX: minX - shape.minX, minY: minY - shape.minY, maxX: maxX - shape.maxX, maxY: maxY - shape.maxY };
  }

  originX(tile: number): number {
    return this.#origin(this.column(tile), this.bounds.minX, this.bounds.maxX);
  }

  originY(tile: number): number {
    return this.#origin(this.row(tile), this.bounds.minY, this.bounds.maxY);
  }

  toLocal(tile: number, bounds: Bounds): Bounds {
    return shift(bounds, -this.originX(tile), -this.originY(tile));
  }

  /** The tiles whose handled regions come within `margin` of a rectangle, ascending. */
  tilesNear(bounds: Bounds, margin: number): number[] {
    const near = expand(bounds, margin);
    const tiles: number[] = [];
    for (let row = this.#rowAt(near.minY - 1); row <= this.#rowAt(near.maxY); row++) {
      for (let column = this.#columnAt(near.minX - 1); column <= this.#columnAt(near.maxX); column++) {
        const tile = row * this.columns + column;
        if (boundsMeet(near, this.handled(tile))) tiles.push(tile);
      }
    }
    return tiles;
  }

  /** Refuses a shape that, standing on a seam, would reach the edge of the represented region. */
  checkShape(shape: Convex): void {
    const min = farthestReach(shape) + 1;
    if (this.overlap >= min) return;
    const message = `overlap is ${this.overlap}, too small for a shape that reaches ${min - 1} from its origin: it needs at least ${min}`;
    throw new NavError("overlap-too-small", message, { name: "overlap", value: this.overlap, min });
  }

  #columnAt(x: number): number {
    return clamp(floorDiv(x - this.bounds.minX, this.step), 0, this.columns - 1);
  }

  #rowAt(y: number): number {
    return clamp(floorDiv(y - this.bounds.minY, this.step), 0, this.rows - 1);
  }

  #origin(place: number, min: number, max: number): number {
    const centre = min + place * this.step + floorDiv(this.step, 2);
    return this.spansOneMesh ? clamp(centre, max - MAX_COORDINATE, min + MAX_COORDINATE) : centre;
  }
}
