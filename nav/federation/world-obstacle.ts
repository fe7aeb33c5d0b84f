// An obstacle in world coordinates, and what each tile sees of it.
//
// A rooted obstacle blocks the ground connected to its root within its grown outline. That ground may leave a tile and
// come back, so it is flooded once for all tiles: whatever one tile reaches seeds the tiles that overlap it there.
import { Convex, grow, sideOfConvex } from "../collision/convex.ts";
import { type GrownPart, Obstacle } from "../collision/obstacle.ts";
import { unmetered } from "../collision/work.ts";
import type { Ground } from "../ground/ground.ts";
import { cellsAt, cellsInBounds } from "../ground/locate.ts";
import { boundsMeet, expand, intersection, isWithin, shift } from "../math/bounds.ts";
import { checkInteger } from "../math/check.ts";
import { convexParts } from "../math/convex-parts.ts";
import { roundDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { boundsOf } from "../math/polygon.ts";
import { type Bounds, MAX_INT32, MIN_INT32 } from "../math/units.ts";
import { type Place, placeOf, type TileReader, translate } from "./atlas.ts";
import { innerPoint } from "./inner-point.ts";
import { unlessTileFault } from "./tile-fault.ts";

/** With this, an obstacle stays within MAX_OBSTACLE_COORDINATE in every tile that it reaches. */
const MAX_OBSTACLE_WIDTH = 6_000_000;

export interface ObstacleSpec {
  readonly id: number;
  /** Any simple polygon. */
  readonly points: ArrayLike<number>;
  /** Picks the floor. Without it, or a root, the obstacle blocks every floor. */
  readonly z?: number | undefined;
  /** Without one, it counts for every walker. */
  readonly set?: string | undefined;
}

/** For each tile, the blocked cells of each part. */
type Flood = Map<number, Set<number>[]>;

export class WorldObstacle implements Bounds {
  readonly id: number;
  /** As they were given. */
  readonly points: readonly number[];
  readonly z: number | undefined;
  readonly set: string | undefined;
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
  readonly #tiles: TileReader;
  readonly #parts: readonly Int32Array[];
  readonly #root: Place | null;
  readonly #partsIn = new Map<number, Convex[]>();
  readonly #inTile = new Map<number, Obstacle<WorldObstacle>>();
  readonly #floods = new Map<Convex, Flood>();
  /** A flood has met a tile that could not be loaded, and may be asked about it once it can. */
  #wasCutShort = false;

  /** Checks the polygon and z. A `root` must lie within the outline. */
  constructor(tiles: TileReader, { id, points, z, set }: ObstacleSpec, root?: Place) {
    this.#tiles = tiles;
    this.#parts = convexParts("points", points);
    this.id = id;
    this.points = Array.from(points, (value) => value + 0);
    this.z = z === undefined ? undefined : checkInteger("z", z, MIN_INT32, MAX_INT32);
    this.set = set;
    const bounds = boundsOf(this.points);
    this.minX = bounds.minX;
    this.minY = bounds.minY;
    this.maxX = bounds.maxX;
    this.maxY = bounds.maxY;
    checkInteger("the obstacle's width", Math.max(this.maxX - this.minX, this.maxY - this.minY), 1, MAX_OBSTACLE_WIDTH);
    this.#root = root ?? (this.z === undefined ? null : this.#findRoot(this.z));
  }

  /** Whether its box meets what the tile represents. */
  reaches(tile: number): boolean {
    const { tiling } = this.#tiles;
    return boundsMeet(this, tiling.represented(tile)) && (!tiling.spansOneMesh || boundsMeet(this, tiling.bounds));
  }

  reachedTiles(): number[] {
    const { tiling } = this.#tiles;
    return tiling.tilesNear(this, tiling.overlap).filter((tile) => this.reaches(tile));
  }

  /** In the local coordinates of a tile that it reaches. Always the same object. */
  inTile(tile: number): Obstacle<WorldObstacle> {
    let obstacle = this.#inTile.get(tile);
    if (obstacle === undefined) {
      const parts = this.#localParts(tile);
      const root = this.#root;
      const isSimple = root === null || (root.tile === tile && this.#staysIn(tile));
      obstacle = isSimple ? new Obstacle(parts, root, this) : new SharedObstacle(parts, tile, this);
      this.#inTile.set(tile, obstacle);
    }
    return obstacle;
  }

  /** The cells of a tile that each part blocks for a shape. */
  blockedCells(tile: number, shape: Convex): readonly ReadonlySet<number>[] | undefined {
    let flood = this.#floods.get(shape);
    if (flood === undefined || (this.#wasCutShort && !flood.has(tile))) {
      flood = unmetered(() => this.#flood(shape));
      this.#floods.set(shape, flood);
    }
    return flood.get(tile);
  }

  /** Whether the tile represents all that the obstacle can cover, grown by any shape that the overlap allows. */
  #staysIn(tile: number): boolean {
    const { tiling } = this.#tiles;
    const { minX, minY, maxX, maxY } = tiling.handled(tile);
    return tiling.count === 1 || (this.minX >= minX && this.minY >= minY && this.maxX <= maxX && this.maxY <= maxY);
  }

  #localParts(tile: number): Convex[] {
    const origin = [this.#tiles.tiling.originX(tile), this.#tiles.tiling.originY(tile)];
    const localise = (part: Int32Array): Convex => new Convex(Array.from(part, (value, i) => value - origin[i & 1]));
    const parts = this.#partsIn.get(tile) ?? this.#parts.map(localise);
    this.#partsIn.set(tile, parts);
    return parts;
  }

  /** The floor nearest to z under the middle of a part, unless other ground within the outline is twice as near. */
  #findRoot(z: number): Place {
    const { tiling } = this.#tiles;
    let best: Place | null = null;
    let least = Number.POSITIVE_INFINITY;
    for (const place of this.#groundWithin()) {
      const gap = Math.abs((this.#tiles.core(place.tile)?.heightAt(place.cell, place.x, place.y) ?? 0) - z);
      const isSamePoint = place.tile === best?.tile && place.x === best.x && place.y === best.y;
      if ((isSamePoint ? gap : 2 * gap) < least) [best, least] = [place, gap];
      if (least === 0) break;
    }
    if (best !== null) return best;
    const { minX: x, minY: y } = this;
    const message = `there is no ground within the obstacle near (${x}, ${y}), so z picks no floor`;
    throw new NavError("off-ground", message, { name: "points", x, y, tile: tiling.tileAt(x, y) });
  }

  *#groundWithin(): Generator<Place> {
    const { tiling } = this.#tiles;
    for (const [index, part] of this.#parts.entries()) {
      const sums = [0, 0];
      for (let i = 0; i < part.length; i++) sums[i & 1] += part[i];
      const [x, y] = sums.map((sum) => roundDiv(sum, part.length >> 1));
      const tile = tiling.tileAt(x, y);
      const ground = this.reaches(tile) && isWithin(tiling.handled(tile), x, y) && this.#tiles.core(tile)?.ground;
      const local = { x: x - tiling.originX(tile), y: y - tiling.originY(tile) };
      if (!ground || sideOfConvex(this.#localParts(tile)[index], local.x, local.y) < 0) continue;
      for (const cell of cellsAt(ground, local.x, local.y)) yield { tile, ...local, cell };
    }
    for (const tile of tiling.tilesNear(this, 0)) {
      const ground = this.reaches(tile) ? this.#tiles.core(tile)?.ground : undefined;
      if (ground === undefined) continue;
      const handled = tiling.toLocal(tile, tiling.handled(tile));
      for (const part of this.#localParts(tile)) {
        for (const cell of cellsInBounds(ground, intersection(part, handled))) {
          const position = innerPoint(ground, cell, part, handled);
          if (position !== null) yield placeOf(tile, position);
        }
      }
    }
  }

  #unlessLost<Result>(attempt: () => Result): Result | null {
    const outcome = unlessTileFault(() => [attempt()]);
    this.#wasCutShort ||= outcome === null;
    return outcome?.[0] ?? null;
  }

  #flood(shape: Convex): Flood {
    const flood: Flood = new Map();
    const seeds = this.#root === null ? [] : [{ part: -1, place: this.#root }];
    for (const { part, place } of seeds) {
      const { tile } = place;
      const ground = this.#unlessLost(() => this.#tiles.core(tile))?.ground;
      const blocked = flood.get(tile) ?? this.#parts.map(() => new Set<number>());
      if (ground === undefined || blocked[part]?.has(place.cell)) continue;
      flood.set(tile, blocked);
      new Obstacle(this.#localParts(tile), place, null).grownBy(ground, shape).forEach(({ outline, cells }, index) => {
        const fresh = [...(cells ?? [])].filter((cell) => !blocked[index].has(cell));
        for (const cell of fresh) blocked[index].add(cell);
        for (const seed of this.#seedsAround(tile, ground, outline, fresh)) seeds.push({ part: index, place: seed });
      });
    }
    return flood;
  }

  /** For each cell, a place of it in each other tile that represents some of it within the outline. */
  *#seedsAround(tile: number, ground: Ground, outline: Convex, cells: readonly number[]): Generator<Place> {
    if (cells.length === 0) return;
    const { tiling } = this.#tiles;
    const own = tiling.represented(tile);
    const covered = intersection(shift(outline, tiling.originX(tile), tiling.originY(tile)), own);
    for (const other of tiling.tilesNear(covered, tiling.overlap)) {
      const shared = expand(tiling.toLocal(tile, intersection(own, tiling.represented(other))), -1);
      if (other === tile || shared.minX >= shared.maxX || shared.minY >= shared.maxY) continue;
      for (const cell of cells) {
        const position = innerPoint(ground, cell, outline, shared);
        const seed = position && this.#unlessLost(() => translate(this.#tiles, placeOf(tile, position), other));
        if (seed !== null) yield seed;
      }
    }
  }
}

/** One tile's share of a rooted obstacle that lies in several. */
class SharedObstacle extends Obstacle<WorldObstacle> {
  readonly #tile: number;
  readonly #shares = new Map<Convex, readonly GrownPart[]>();

  /** The root is a stand-in. It only orders obstacles of one outline, and so must differ between them. */
  constructor(parts: readonly Convex[], tile: number, owner: WorldObstacle) {
    super(parts, { x: owner.z ?? 0, y: owner.id, cell: -1 }, owner);
    this.#tile = tile;
  }

  override grownBy(_ground: Ground, shape: Convex): readonly GrownPart[] {
    let grown = this.#shares.get(shape);
    if (grown === undefined) {
      const cells = this.owner.blockedCells(this.#tile, shape);
      grown = this.parts.map((part, i) => ({ outline: grow(part.points, shape), cells: cells?.[i] ?? new Set() }));
      this.#shares.set(shape, grown);
    }
    return grown;
  }
}
