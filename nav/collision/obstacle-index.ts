import RBush from "rbush";
import type { Bounds } from "../math/units.ts";
import type { Convex } from "./convex.ts";
import type { Obstacle } from "./obstacle.ts";

/** A node of rbush's tree, as its `toJSON` documents it. */
type TreeNode = Bounds & ({ leaf: true; children: Obstacle[] } | { leaf: false; children: TreeNode[] });

const waiting: TreeNode[] = [];

/** A changing set of obstacles. It lists them in an order that depends on its history, so callers must impose their own. */
export class ObstacleIndex {
  readonly #tree = new RBush<Obstacle>();
  #size = 0;
  #version = 0;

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
    this.#size++;
    this.#version++;
  }

  /** The obstacle must be in the set. */
  remove(obstacle: Obstacle): void {
    this.#tree.remove(obstacle);
    this.#size--;
    this.#version++;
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
    const dx = x1 - x0;
    const dy = y1 - y0;
    const minX = Math.min(x0, x1) + shape.minX;
    const maxX = Math.max(x0, x1) + shape.maxX;
    const minY = Math.min(y0, y1) + shape.minY;
    const maxY = Math.max(y0, y1) + shape.maxY;
    // Both the distance from the line to a box's centre and the box's reach towards the line are doubled.
    const centreX = 2 * x0 + shape.minX + shape.maxX;
    const centreY = 2 * y0 + shape.minY + shape.maxY;
    const spanX = Math.abs(dx);
    const spanY = Math.abs(dy);
    const reach = spanX * (shape.maxY - shape.minY) + spanY * (shape.maxX - shape.minX);

    let total = count;
    for (let node: TreeNode | undefined = this.#tree.toJSON(); node !== undefined; node = waiting.pop()) {
      for (const box of node.children) {
        if (box.minX > maxX || box.maxX < minX || box.minY > maxY || box.maxY < minY) continue;
        const away = dx * (box.minY + box.maxY - centreY) - dy * (box.minX + box.maxX - centreX);
        if (Math.abs(away) > reach + spanX * (box.maxY - box.minY) + spanY * (box.maxX - box.minX)) continue;
        if (node.leaf) found[total++] = box as Obstacle;
        else waiting.push(box as TreeNode);
      }
    }
    return total;
  }
}
