import { findClosestFreeTo } from "../collision/closest.ts";
import { Reach } from "../collision/closest-reach.ts";
import { isPointFree } from "../collision/space.ts";
import { meter } from "../collision/work.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { cellsAt, cellsInBounds } from "../ground/locate.ts";
import { boundsMeet, intersection, isWithin, squareAround } from "../math/bounds.ts";
import { clamp } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { type Place, placeOf } from "./atlas.ts";
import { innerPoint } from "./inner-point.ts";
import { pickFloor } from "./same-floor.ts";
import type { Area, Profile, World } from "./world.ts";
import type { WorldSpot } from "./world-links.ts";

/** With this, a target stays within MAX_OBSTACLE_COORDINATE in every tile that is searched. */
export const MAX_SEARCH_RANGE = 3_000_000;

/** From a point on the ground the search keeps to that floor, unless all of it is in range and has no room. */
export function closestFreePlace(world: World, profile: Profile, target: WorldSpot, range: number): Place | null {
  const root = world.locate(target.x, target.y, target.z);
  if (root !== null && isPointFree(world.area(root.tile, profile).space, root)) return root;
  const search = new PlaceSearch(world, profile, target, Math.min(range, MAX_SEARCH_RANGE));
  if (root === null || !search.spreadFrom(root)) search.tryAllGround();
  return search.best && world.settle(search.best);
}

class PlaceSearch {
  best: Place | null = null;
  /** Of the best place: the square of its distance, then its world x and y. */
  #rank = [Number.POSITIVE_INFINITY, 0, 0];
  readonly #world: World;
  readonly #profile: Profile;
  readonly #target: WorldSpot;
  readonly #box: Bounds;

  constructor(world: World, profile: Profile, target: WorldSpot, range: number) {
    this.#world = world;
    this.#profile = profile;
    this.#target = target;
    this.#box = squareAround(target, range);
  }

  /** Searches the root's floor, tile after tile. False if that floor ends within range and has no room. */
  spreadFrom(root: Place): boolean {
    const world = this.#world;
    const height = world.heightAt(root);
    const roots = new Map([[root.tile, [root]]]);
    let goesOn = false;
    for (const [tile, seeds] of roots) {
      if (!this.#mayImprove(tile)) continue;
      const { ground } = world.area(tile, this.#profile);
      const bounds = this.#search(tile, seeds, true);
      const around = world.tiling.tilesNear(world.tiling.handled(tile), 0);
      const others = around.filter((other) => !roots.has(other) && this.#mayImprove(other));
      if (others.length === 0 && this.best !== null) continue;
      const reach = new Reach(ground, bounds, cellsOf(seeds));
      while (reach.grow() !== null);
      goesOn ||= leaves(ground, reach.cells, world.tiling.toLocal(tile, this.#box));
      for (const other of others) {
        const next = this.#seedsIn(other, tile, reach.cells, height);
        if (next.length > 0) roots.set(other, next);
      }
    }
    return goesOn || this.best !== null;
  }

  tryAllGround(): void {
    const world = this.#world;
    const tiles = world.tiling.tilesNear(this.#box, 0).map((tile) => ({ tile, square: this.#squareTo(tile) }));
    for (const { tile } of tiles.sort((a, b) => a.square - b.square || a.tile - b.tile)) {
      const ground = this.#mayImprove(tile) ? world.core(tile)?.ground : undefined;
      if (ground === undefined) continue;
      const cells = cellsInBounds(ground, this.#boundsIn(tile));
      meter.work += cells.length;
      const corner = (cell: number): number => ground.firstEdge[cell];
      this.#search(
        tile,
        cells.map((cell) => ({ x: ground.edgeX[corner(cell)], y: ground.edgeY[corner(cell)], cell })),
        false,
      );
    }
    this.best &&= this.#onWantedFloor(world.area(this.best.tile, this.#profile), this.best);
  }

  #boundsIn(tile: number): Bounds {
    const { bounds } = this.#world.area(tile, this.#profile);
    const box = this.#world.tiling.toLocal(tile, this.#box);
    return bounds === null ? box : intersection(box, bounds);
  }

  #search(tile: number, roots: readonly Position[], staysOnFloor: boolean): Bounds {
    const { space, originX, originY } = this.#world.area(tile, this.#profile);
    const bounds = this.#boundsIn(tile);
    const target = { x: this.#target.x - originX, y: this.#target.y - originY };
    const found = findClosestFreeTo(space, { roots, target, bounds, staysOnFloor });
    if (found === null) return bounds;
    const rank = [squareOf(found.x - target.x, found.y - target.y), found.x + originX, found.y + originY];
    if ((rank[0] - this.#rank[0] || rank[1] - this.#rank[1] || rank[2] - this.#rank[2]) < 0) {
      this.best = placeOf(tile, found);
      this.#rank = rank;
    }
    return bounds;
  }

  /** Where some cells of a tile go on into another, on the floor nearest to `height` at each point. */
  #seedsIn(other: number, tile: number, cells: ReadonlySet<number>, height: number): Place[] {
    const world = this.#world;
    const { ground, originX, originY } = world.area(tile, this.#profile);
    const shared = intersection(
      this.#boundsIn(tile),
      world.tiling.toLocal(tile, world.tiling.queryBounds(other, this.#profile.shape)),
    );
    const gap = (place: Place | null): number => (place === null ? 0 : Math.abs(world.heightAt(place) - height));
    return cellsInBounds(ground, shared).flatMap((cell) => {
      const position = cells.has(cell) ? innerPoint(ground, cell, null, shared) : null;
      const seed = position && world.translate(placeOf(tile, position), other);
      if (position === null || seed === null) return [];
      return gap(seed) <= gap(world.locate(position.x + originX, position.y + originY, height) ?? seed) ? seed : [];
    });
  }

  #onWantedFloor({ ground, space, core }: Area, { tile, x, y }: Place): Place {
    const free = cellsAt(ground, x, y).filter((cell) => isPointFree(space, { x, y, cell }));
    return { tile, x, y, cell: pickFloor(core, free, x, y, this.#target.z) };
  }

  #squareTo(tile: number): number {
    const { minX, minY, maxX, maxY } = this.#world.tiling.handled(tile);
    const { x, y } = this.#target;
    return squareOf(clamp(x, minX, maxX) - x, clamp(y, minY, maxY) - y);
  }

  #mayImprove(tile: number): boolean {
    return this.#squareTo(tile) <= this.#rank[0] && boundsMeet(this.#box, this.#world.tiling.handled(tile));
  }
}

function squareOf(dx: number, dy: number): number {
  return dx * dx + dy * dy;
}

function cellsOf(positions: readonly Position[]): number[] {
  return positions.map(({ cell }) => cell);
}

/** Whether some of the cells lie partly outside a rectangle. */
function leaves({ firstEdge, edgeX, edgeY }: Ground, cells: ReadonlySet<number>, bounds: Bounds): boolean {
  for (const cell of cells) {
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      if (!isWithin(bounds, edgeX[edge], edgeY[edge])) return true;
    }
  }
  return false;
}
