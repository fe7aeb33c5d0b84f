// Cuts tiles out of boundaries that may span the whole world.
//
// A tile takes the walls that enter it, whole, and triangulates their ends. No other wall enters the tile, so within
// it each triangle is all ground or all obstruction; what the triangles claim beyond it is never asked.

import RBush from "rbush";
import { levelFaces } from "../build/level-faces.ts";
import { Convex, segmentEntersConvex } from "../collision/convex.ts";
import type { Faces } from "../ground/ground.ts";
import { expand } from "../math/bounds.ts";
import { wrongType } from "../math/check.ts";
import { ceilDiv, floorDiv, floorMulDiv, greatestCommonDivisor } from "../math/integer.ts";
import { contactOf } from "../math/loop-contact.ts";
import { NavError } from "../math/nav-error.ts";
import { boundsOf, readPolygon, turn } from "../math/polygon.ts";
import { packLoops, triangulateLoops } from "../math/triangulate-loops.ts";
import { triangulateSegments } from "../math/triangulate-segments.ts";
import { NO_TWIN, nextSide, pairSides, triangleOf } from "../math/triangulation.ts";
import { type Bounds, MAX_COORDINATE, MAX_INT32 } from "../math/units.ts";
import { copyFaces } from "./cut-faces.ts";
import type { Tiling } from "./tiling.ts";

/** From (x0, y0) to (x1, y1), with the ground on its left. */
interface Wall extends Bounds {
  readonly ends: readonly [x0: number, y0: number, x1: number, y1: number];
}

export class BoundaryCutter {
  readonly bounds: Bounds | null;
  readonly #walls = new RBush<Wall>();

  /** Checks the loops. No wall is left longer than `longest` on either axis. */
  constructor(loops: readonly ArrayLike<number>[], longest: number) {
    if (!Array.isArray(loops)) throw wrongType("loops", loops, "an array of polygons");
    const polygons = Array.from(loops, (loop, i) => divide(readPolygon(`loop ${i}`, loop, MAX_INT32), longest));
    const packed = packLoops(polygons);
    this.bounds = loops.length === 0 ? null : boundsOf(packed.points);
    if (loops.length === 0) return;
    const { points, origins, twins } = triangulateLoops(packed, (edge, otherEdge) => {
      const { verb, x, y } = contactOf(packed, edge, otherEdge);
      const [loop, otherLoop] = [Math.max(edge, otherEdge), Math.min(edge, otherEdge)].map((v) => loopOf(polygons, v));
      const message = `loop ${loop} ${verb} ${loop === otherLoop ? "itself" : `loop ${otherLoop}`} at (${x}, ${y})`;
      throw new NavError("bad-boundary", message, { loop, otherLoop, x, y });
    });
    for (let side = 0; side < twins.length; side++) {
      if (twins[side] !== NO_TWIN) continue;
      const [from, to] = [2 * origins[side], 2 * origins[nextSide(side)]];
      const ends = [points[from], points[from + 1], points[to], points[to + 1]] as const;
      this.#walls.insert({ ...boundsOf(ends), ends });
    }
  }

  /** In the tile's local coordinates; null if it has no ground. */
  faces(tiling: Tiling, tile: number): Faces | null {
    const region = expand(tiling.represented(tile), 1);
    const origin = [tiling.originX(tile), tiling.originY(tile)];
    const window = new Convex(cornersOf(tiling.toLocal(tile, region)));
    const walls = this.#walls
      .search(region)
      .map(({ ends }) => ends.map((value, i) => value - origin[i & 1]))
      .filter(([x0, y0, x1, y1]) => segmentEntersConvex(window, x0, y0, x1, y1))
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    if (walls.length > 0) return groundBeside(walls, window);
    if (!this.#isGround(origin[0], origin[1])) return null;
    const origins = Int32Array.of(0, 1, 2, 0, 2, 3);
    return levelFaces({ points: window.points, origins, twins: pairSides(origins) });
  }

  /** For a point that is on no wall. */
  #isGround(x: number, y: number): boolean {
    let crossings = 0;
    for (const { ends, minX } of this.#walls.search({ minX: x, minY: y, maxX: MAX_INT32, maxY: y })) {
      const [x0, y0, x1, y1] = ends;
      if (y0 > y !== y1 > y && (minX > x || turn(x0, y0, x1, y1, x, y) > 0 === y1 > y0)) crossings++;
    }
    return crossings % 2 === 1;
  }
}

/** The longest wall that stays within a tile's range wherever it enters the tile. */
export function longestWall(tileStep: number, overlap: number): number {
  return MAX_COORDINATE - ceilDiv(tileStep, 2) - overlap - 8;
}

function cornersOf({ minX, minY, maxX, maxY }: Bounds): number[] {
  return [minX, minY, maxX, minY, maxX, maxY, minX, maxY];
}

function loopOf(polygons: readonly ArrayLike<number>[], vertex: number): number {
  let loop = 0;
  for (let left = 2 * vertex; left >= polygons[loop].length; loop++) left -= polygons[loop].length;
  return loop;
}

/** Divides long edges at their own integer points. One that has too few is bent, by less than a unit. */
function divide(polygon: Int32Array, longest: number): number[] {
  const divided: number[] = [];
  for (let i = 0; i < polygon.length; i += 2) {
    const [x0, y0] = polygon.subarray(i);
    const [x1, y1] = polygon.subarray((i + 2) % polygon.length);
    const length = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0));
    const exactSteps = greatestCommonDivisor(Math.abs(x1 - x0), Math.abs(y1 - y0));
    const steps = length <= longest * exactSteps ? exactSteps : length;
    const pieces = ceilDiv(steps, floorDiv(longest, floorDiv(length, steps)));
    // Counted from the lesser end, so that the points do not depend on the winding.
    const isBackwards = (x1 - x0 || y1 - y0) < 0;
    for (let piece = 0; piece < pieces; piece++) {
      const step = isBackwards ? steps - floorDiv(steps * (pieces - piece), pieces) : floorDiv(steps * piece, pieces);
      divided.push(x0 + floorMulDiv(x1 - x0, step, steps), y0 + floorMulDiv(y1 - y0, step, steps));
    }
  }
  return divided;
}

/** The triangles that are connected to the left of some wall within the window. */
function groundBeside(walls: readonly number[][], window: Convex): Faces | null {
  const coordinates = cornersOf(expand(boundsOf([...window.points, ...walls.flat()]), 1));
  const vertexAt = new Map<string, number>();
  const vertexOf = (x: number, y: number): number => {
    const vertex = vertexAt.get(`${x},${y}`) ?? (coordinates.push(x, y) >> 1) - 1;
    vertexAt.set(`${x},${y}`, vertex);
    return vertex;
  };
  const edges = walls.map(([x0, y0, x1, y1]): [number, number] => [vertexOf(x0, y0), vertexOf(x1, y1)]);
  const { points, origins, twins } = triangulateSegments(coordinates, edges);
  const wallEnd = new Map(edges);
  const isWall = (side: number): boolean => wallEnd.get(origins[side]) === origins[nextSide(side)];
  const ground = new Set([...origins.keys()].filter(isWall).map(triangleOf));
  for (const face of ground) {
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      const [from, to] = [2 * origins[side], 2 * origins[nextSide(side)]];
      const isInside = segmentEntersConvex(window, points[from], points[from + 1], points[to], points[to + 1]);
      if (isInside && !isWall(side)) ground.add(triangleOf(twins[side]));
      else twins[side] = NO_TWIN;
    }
  }
  return copyFaces(
    levelFaces({ points, origins, twins }),
    [...ground].sort((a, b) => a - b),
    0,
    0,
  );
}
