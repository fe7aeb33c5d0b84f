import RBush from "rbush";
import type { Bounds } from "../math/units.ts";
import type { Convex } from "./convex.ts";
import type { Obstacle } from "./obstacle.ts";

/** A node of rbush's tree, as its `toJSON` documents it. */
type TreeNode = Bounds & ({ leaf: true; children: Obstacle[] } | { leaf: false; children: TreeNode[] });

/**
 * The tree copied flat, in depth-first order: lines walk it several times faster. A box is twice its centre's x and y,
 * its width and height, and the place of the box that follows its descendants.
 */
interface FlatTree {
  readonly boxes: number[];
  /** For each box, its obstacle if it is one. */
  readonly obstacles: (Obstacle | null)[];
}

const BOX = 5;

/** The copy is made once there has been a lookup, since the last change, for every so many obstacles. */
const OBSTACLES_A_LOOKUP = 16;

/** A changing set of obstacles. It lists them in an order that depends on its history, so callers must impose their own. */
export class ObstacleIndex {
  readonly #tree = new RBush<Obstacle>();
  #size = 0;
  #version = 0;
  #flat: FlatTree | null = null;
  #lookups = 0;

  get size(): number {
    return this.#size;
  }

  /** Changes whenever the set does. */
  get version(): number {
    return this.#version;
  }

  /** The obstacle must not be in the set yet. */
  add(obstacle: Obstacle): void {
    this.#tree.insert(obstacle);
    this.#changed(1);
  }

  /** The obstacle must be in the set. */
  remove(obstacle: Obstacle): void {
    this.#tree.remove(obstacle);
    this.#changed(-1);
  }

  all(): Obstacle[] {
    return this.#tree.all();
  }

  /** Those whose boxes meet `bounds`. */
  within(bounds: Bounds): Obstacle[] {
    return this.#tree.search(bounds);
  }

  /**
   * Writes to `found`, from index `count` on, the obstacles whose boxes the shape's box meets along a line, and returns
   * the new count. rbush itself searches by box only, and the box of a long slanted line holds most of a map.
   */
  collectNearLine(
    shape: Convex,
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    found: Obstacle[],
    count: number,
  ): number {
    if (this.#size === 0) return count;
    line[CENTRE_X] = x0 + x1 + shape.minX + shape.maxX;
    line[CENTRE_Y] = y0 + y1 + shape.minY + shape.maxY;
    line[DX] = x1 - x0;
    line[DY] = y1 - y0;
    line[WIDTH] = shape.maxX - shape.minX;
    line[HEIGHT] = shape.maxY - shape.minY;
    if (this.#flat === null && this.#lookups++ * OBSTACLES_A_LOOKUP > this.#size) {
      this.#flat = { boxes: [], obstacles: [] };
      flatten(this.#tree.toJSON(), this.#flat);
    }
    return this.#flat === null
      ? collectFromTree(this.#tree.toJSON(), found, count)
      : collectFromFlat(this.#flat, found, count);
  }

  #changed(growth: number): void {
    this.#size += growth;
    this.#version++;
    this.#flat = null;
    this.#lookups = 0;
  }
}

/** The line being looked up: twice the centre of what the shape's box covers, the travel, and the size of that box. */
const line = new Float64Array(6);
const CENTRE_X = 0;
const CENTRE_Y = 1;
const DX = 2;
const DY = 3;
const WIDTH = 4;
const HEIGHT = 5;

/** Three separating axes, with every distance doubled, and joined without branches. */
function meetsLine(centreX: number, centreY: number, width: number, height: number): boolean {
  const x = centreX - line[CENTRE_X];
  const y = centreY - line[CENTRE_Y];
  const roomX = width + line[WIDTH];
  const roomY = height + line[HEIGHT];
  const spanX = Math.abs(line[DX]);
  const spanY = Math.abs(line[DY]);
  const isNear = Number(Math.abs(x) <= roomX + spanX) & Number(Math.abs(y) <= roomY + spanY);
  return (isNear & Number(Math.abs(line[DX] * y - line[DY] * x) <= spanX * roomY + spanY * roomX)) === 1;
}

function collectFromTree(node: TreeNode, found: Obstacle[], count: number): number {
  let total = count;
  for (const box of node.children) {
    if (!meetsLine(box.minX + box.maxX, box.minY + box.maxY, box.maxX - box.minX, box.maxY - box.minY)) continue;
    if (node.leaf) found[total++] = box as Obstacle;
    else total = collectFromTree(box as TreeNode, found, total);
  }
  return total;
}

function collectFromFlat({ boxes, obstacles }: FlatTree, found: Obstacle[], count: number): number {
  let total = count;
  for (let box = 0; box < obstacles.length; ) {
    const at = box * BOX;
    if (meetsLine(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3])) {
      const obstacle = obstacles[box++];
      if (obstacle !== null) found[total++] = obstacle;
    } else {
      box = boxes[at + 4];
    }
  }
  return total;
}

function flatten(node: TreeNode, flat: FlatTree): void {
  const { boxes, obstacles } = flat;
  for (const box of node.children) {
    const at = boxes.length;
    boxes.push(
      (box.minX + box.maxX) | 0,
      (box.minY + box.maxY) | 0,
      (box.maxX - box.minX) | 0,
      (box.maxY - box.minY) | 0,
      0,
    );
    obstacles.push(node.leaf ? (box as Obstacle) : null);
    if (!node.leaf) flatten(box as TreeNode, flat);
    boxes[at + 4] = obstacles.length;
  }
}
