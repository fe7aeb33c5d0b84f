import { countUp } from "../math/sorted-order.ts";

const LEAF_SIZE = 4;

// A node is minX, minY, maxX, maxY, the node that follows all its descendants, and the place of its first item.
const NODE_SIZE = 6;
const SKIP = 4;
const FIRST_ITEM = 5;

export const NO_ITEM = -1;

export type Visitor<Subject> = (subject: Subject, item: number, x: number, y: number) => boolean;

/** A fixed hierarchy of boxes, in memory linear in their number however they overlap. Searching needs no stack. */
export class BoxTree {
  readonly #nodes: Int32Array;
  readonly #items: Int32Array;
  /** The items' own boxes, in the order of `#items`. */
  readonly #boxes: Int32Array;

  /** Takes over `boxes`: minX, minY, maxX, maxY of each item, within ±2^29. Items are 0, 1, 2… unless named. */
  constructor(boxes: Int32Array, items?: Int32Array) {
    const count = boxes.length >> 2;
    this.#boxes = boxes;
    this.#items = items?.slice() ?? countUp(count);
    const nodes = new Int32Array(NODE_SIZE * (2 * count + 1));
    const end = count === 0 ? 0 : this.#build(nodes, 0, 0, count);
    nodes[end + FIRST_ITEM] = count;
    this.#nodes = nodes.slice(0, end + NODE_SIZE);
  }

  /** Over the x, y pairs in `points`. */
  static ofPoints(points: ArrayLike<number>): BoxTree {
    return new BoxTree(new Int32Array(2 * points.length).map((_, i) => points[2 * (i >> 2) + (i & 1)]));
  }

  /**
   * Calls `visit` for the items whose boxes meet the closed rectangle, until it returns true. Returns that item, or
   * NO_ITEM. The visitor is handed `subject` and the least corner, so that a point search needs no closure.
   */
  find<Subject>(
    minX: number,
    minY: number,
    maxX: number,
    maxY: number,
    subject: Subject,
    visit: Visitor<Subject>,
  ): number {
    const nodes = this.#nodes;
    const boxes = this.#boxes;
    for (let node = 0; node < nodes.length - NODE_SIZE; ) {
      if (nodes[node] > maxX || nodes[node + 1] > maxY || nodes[node + 2] < minX || nodes[node + 3] < minY) {
        node = nodes[node + SKIP];
        continue;
      }
      // A branch starts at the same item as its first child, so this loop runs for leaves alone.
      for (let i = nodes[node + FIRST_ITEM]; i < nodes[node + NODE_SIZE + FIRST_ITEM]; i++) {
        if (boxes[4 * i] > maxX || boxes[4 * i + 1] > maxY || boxes[4 * i + 2] < minX || boxes[4 * i + 3] < minY)
          continue;
        if (visit(subject, this.#items[i], minX, minY)) return this.#items[i];
      }
      node += NODE_SIZE;
    }
    return NO_ITEM;
  }

  /** The items whose boxes come within `margin`, along each axis, of a segment. A long slanted one costs little. */
  nearSegment(x0: number, y0: number, x1: number, y1: number, margin: number): number[] {
    const dx = x1 - x0;
    const dy = y1 - y0;
    const isApart = (boxes: Int32Array, at: number): boolean => {
      const minX = boxes[at] - margin - x0;
      const minY = boxes[at + 1] - margin - y0;
      const maxX = boxes[at + 2] + margin - x0;
      const maxY = boxes[at + 3] + margin - y0;
      if (minX > Math.max(0, dx) || minY > Math.max(0, dy) || maxX < Math.min(0, dx) || maxY < Math.min(0, dy))
        return true;
      const offset = Math.abs(dx * (minY + maxY) - dy * (minX + maxX));
      return offset > Math.abs(dx) * (maxY - minY) + Math.abs(dy) * (maxX - minX);
    };
    const nodes = this.#nodes;
    const found: number[] = [];
    for (let node = 0; node < nodes.length - NODE_SIZE; ) {
      if (isApart(nodes, node)) {
        node = nodes[node + SKIP];
        continue;
      }
      for (let i = nodes[node + FIRST_ITEM]; i < nodes[node + NODE_SIZE + FIRST_ITEM]; i++) {
        if (!isApart(this.#boxes, 4 * i)) found.push(this.#items[i]);
      }
      node += NODE_SIZE;
    }
    return found;
  }

  /** Writes the subtree of the items from `start` up to `end` at `node`, and returns where it ends. */
  #build(nodes: Int32Array, node: number, start: number, end: number): number {
    const boxes = this.#boxes;
    let after = node + NODE_SIZE;
    for (let k = 0; k < 4; k++) nodes[node + k] = boxes[4 * start + k];
    if (end - start <= LEAF_SIZE) {
      for (let i = start + 1; i < end; i++) include(nodes, node, boxes, 4 * i);
    } else {
      const middle = this.#partition(start, end);
      const second = this.#build(nodes, after, start, middle);
      include(nodes, node, nodes, after);
      after = this.#build(nodes, second, middle, end);
      include(nodes, node, nodes, second);
    }
    nodes[node + SKIP] = after;
    nodes[node + FIRST_ITEM] = start;
    return after;
  }

  /** Halves the longer extent of the items' centres, which bounds the depth by the bits in a coordinate. */
  #partition(start: number, end: number): number {
    const boxes = this.#boxes;
    let minX = boxes[4 * start] + boxes[4 * start + 2];
    let minY = boxes[4 * start + 1] + boxes[4 * start + 3];
    let maxX = minX;
    let maxY = minY;
    for (let at = 4 * start; at < 4 * end; at += 4) {
      const x = boxes[at] + boxes[at + 2];
      const y = boxes[at + 1] + boxes[at + 3];
      minX = Math.min(minX, x);
      maxX = Math.max(maxX, x);
      minY = Math.min(minY, y);
      maxY = Math.max(maxY, y);
    }
    if (minX === maxX && minY === maxY) return (start + end) >> 1;
    const axis = maxX - minX >= maxY - minY ? 0 : 1;
    const split = axis === 0 ? minX + ((maxX - minX) >> 1) : minY + ((maxY - minY) >> 1);
    const isLow = (i: number): boolean => boxes[4 * i + axis] + boxes[4 * i + axis + 2] <= split;
    for (let low = start, high = end - 1; ; ) {
      while (isLow(low)) low++;
      while (!isLow(high)) high--;
      if (low > high) return low;
      swap(this.#items, low, high);
      for (let k = 0; k < 4; k++) swap(boxes, 4 * low + k, 4 * high + k);
    }
  }
}

function include(nodes: Int32Array, node: number, boxes: Int32Array, at: number): void {
  nodes[node] = Math.min(nodes[node], boxes[at]);
  nodes[node + 1] = Math.min(nodes[node + 1], boxes[at + 1]);
  nodes[node + 2] = Math.max(nodes[node + 2], boxes[at + 2]);
  nodes[node + 3] = Math.max(nodes[node + 3], boxes[at + 3]);
}

function swap(values: Int32Array, i: number, j: number): void {
  const value = values[i];
  values[i] = values[j];
  values[j] = value;
}
