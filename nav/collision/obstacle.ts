import type { Ground, Position } from "../ground/ground.ts";
import { boundsOverlap } from "../math/bounds.ts";
import { boundsOf } from "../math/polygon.ts";
import type { Bounds } from "../math/units.ts";
import { type Convex, compareConvex, growHull, sideOfConvex } from "./convex.ts";
import { cellOverlapsConvex, floodConvex } from "./flood.ts";

/** An obstacle may overhang its mesh up to ± this, which keeps cross products under 2^49. */
export const MAX_OBSTACLE_COORDINATE = 8_000_000;

/** One convex part of an obstacle, as one shape meets it. */
export interface GrownPart {
  /** The shape's origin may not be strictly inside. */
  readonly outline: Convex;
  /** The cells on which that holds, or null for all. */
  readonly cells: ReadonlySet<number> | null;
}

/** An immutable obstruction on one ground. To move one, replace it. */
export class Obstacle<Owner = unknown> implements Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
  /** Convex parts that touch one another, in mesh coordinates. */
  readonly parts: readonly Convex[];
  /** A point within the outline that picks the floor, or null to block every floor. */
  readonly root: Position | null;
  /** Whatever placed it: collision reports hand it back. */
  readonly owner: Owner;
  readonly #grown: { shape: Convex; parts: readonly GrownPart[] }[] = [];

  constructor(parts: readonly Convex[], root: Position | null, owner: Owner) {
    const bounds =
      parts.length === 1 ? parts[0] : boundsOf(parts.flatMap((part) => [part.minX, part.minY, part.maxX, part.maxY]));
    this.minX = bounds.minX;
    this.minY = bounds.minY;
    this.maxX = bounds.maxX;
    this.maxY = bounds.maxY;
    this.parts = parts;
    this.root = root;
    this.owner = owner;
  }

  /** Worked out on first use, and kept for the last few shape objects. */
  grownBy(ground: Ground, shape: Convex): readonly GrownPart[] {
    for (const grown of this.#grown) if (grown.shape === shape) return grown.parts;
    const parts = growObstacle(ground, this, shape);
    if (this.#grown.push({ shape, parts }) > SHAPES_KEPT) this.#grown.shift();
    return parts;
  }
}

const SHAPES_KEPT = 16;

/** Orders obstacles by geometry alone, so that no result depends on when or where they were added. */
export function compareObstacles(a: Obstacle, b: Obstacle): number {
  if (a === b) return 0;
  for (let i = 0; i < a.parts.length && i < b.parts.length; i++) {
    const order = compareConvex(a.parts[i], b.parts[i]);
    if (order !== 0) return order;
  }
  if (a.parts.length !== b.parts.length) return a.parts.length - b.parts.length;
  if (a.root === null || b.root === null) return Number(a.root !== null) - Number(b.root !== null);
  return a.root.cell - b.root.cell || a.root.x - b.root.x || a.root.y - b.root.y;
}

function growObstacle(ground: Ground, { parts, root }: Obstacle, shape: Convex): GrownPart[] {
  if (root === null) return parts.map((part) => ({ outline: growHull(part.points, shape), cells: null }));
  const grown = parts.map((part) => ({ outline: growHull(part.points, shape), cells: new Set<number>() }));
  const waiting: number[] = [];
  const spread = (part: number, cell: number): void => {
    if (grown[part].cells.has(cell)) return;
    floodConvex(ground, grown[part].outline, cell, grown[part].cells);
    waiting.push(part);
  };
  for (let part = 0; part < parts.length; part++) {
    if (sideOfConvex(grown[part].outline, root.x, root.y) > 0) spread(part, root.cell);
  }
  // The flood passes from part to part wherever their grown outlines overlap on the ground.
  for (let from = waiting.pop(); from !== undefined; from = waiting.pop()) {
    const { outline, cells } = grown[from];
    for (let to = 0; to < parts.length; to++) {
      if (to === from || !boundsOverlap(outline, grown[to].outline)) continue;
      for (const cell of cells) {
        if (!grown[to].cells.has(cell) && cellOverlapsConvex(ground, cell, outline, grown[to].outline))
          spread(to, cell);
      }
    }
  }
  return grown;
}
