// Carries out the plan on the surface: needless vertices go, and the rest move from the lattice to their targets.
import { floorDiv, truncDiv } from "../../math/integer.ts";
import { turn } from "../../math/polygon.ts";
import { MAX_INT32 } from "../../math/units.ts";
import type { BakeSettings } from "./options.ts";
import { NO_LIMIT } from "./ring.ts";
import { HEIGHT_PARTS } from "./slopes.ts";
import type { Surface } from "./surface.ts";
import { SurfaceEditor } from "./surface-editor.ts";
import { uncrossWalls } from "./uncross.ts";
import { NONE, type Vertices } from "./vertices.ts";

/** An inner vertex with more neighbours stays: it does no harm, and filling a ring takes time in their square. */
const MAX_INNER_RING = 128;

/** How often an edit is tried again after clearing what stood in its way. */
const MAX_CLEARINGS = 12;

const SETTLED = MAX_INT32;

export class Straightener {
  readonly #surface: Surface;
  readonly #vertices: Vertices;
  readonly #settings: BakeSettings;
  readonly #editor: SurfaceEditor;
  /** How far, in parts, faces may drift. Patches have used the other half of the height error. */
  readonly #limit: number;
  /** The round in which each vertex's faces last changed. */
  readonly #changedIn: Int32Array;
  /** The round in which each was last found to be needed, or SETTLED. */
  readonly #triedIn: Int32Array;
  #round = 0;

  constructor(surface: Surface, vertices: Vertices, settings: BakeSettings) {
    const { heightError, stripTerrainDetail: strip } = settings;
    this.#settings = settings;
    const stripped = new Set(typeof strip === "boolean" ? [] : strip);
    this.#surface = surface;
    this.#vertices = vertices;
    this.#editor = new SurfaceEditor(
      surface,
      (section) => strip === true || (strip !== false && stripped.has(section)),
    );
    this.#limit = floorDiv(heightError * HEIGHT_PARTS, 2) + (HEIGHT_PARTS >> 1);
    this.#changedIn = new Int32Array(vertices.count);
    this.#triedIn = new Int32Array(vertices.count);
  }

  run(): void {
    const { isKept, count } = this.#vertices;
    const inner: number[] = [];
    const spare: number[] = [];
    const needed: number[] = [];
    for (let vertex = 0; vertex < count; vertex++) {
      if (this.#surface.sideAt[vertex] === NONE) continue;
      if (this.#isInner(vertex)) inner.push(vertex);
      else (isKept[vertex] || this.#vertices.isJunction(vertex) ? needed : spare).push(vertex);
    }
    // Walls go first, so that they have the use of the height error. A move may let a removal through, and the reverse.
    let stubborn = this.#removeAll(spare);
    let astray = this.#moveAll(needed);
    stubborn = this.#removeAll(stubborn);
    astray = this.#moveAll(astray.concat(stubborn));
    stubborn = this.#removeAll(stubborn);
    for (const vertex of this.#moveAll(astray)) this.#approach(vertex);
    this.#removeAll(stubborn);
    for (const vertex of this.#moveAll(astray)) this.#approach(vertex);
    const { stepHeight, voxelSize } = this.#settings;
    uncrossWalls(this.#surface, stepHeight, 2 * voxelSize, (vertex, x, y) => this.#move(vertex, x, y));
    this.#removeAll(inner);
  }

  #isInner(vertex: number): boolean {
    return this.#vertices.leaving[vertex] === NONE && this.#vertices.borderCount[vertex] === 0;
  }

  /** Removes what it can, and returns the rest. Neighbours never go in one round, so that faces grow evenly. */
  #removeAll(candidates: readonly number[]): number[] {
    const { sideAt } = this.#surface;
    const changedIn = this.#changedIn;
    const triedIn = this.#triedIn;
    for (let isBusy = true; isBusy; ) {
      const round = ++this.#round;
      isBusy = false;
      for (let i = 0; i < candidates.length; i++) {
        const vertex = candidates[i];
        if (sideAt[vertex] === NONE || changedIn[vertex] === round || changedIn[vertex] < triedIn[vertex]) continue;
        const isInner = this.#isInner(vertex);
        if (isInner ? this.#removeInner(vertex, this.#limit) : this.#removeFromChain(vertex)) isBusy = true;
        // Faces only grow and drift further, so an inner vertex that the heights need once, they need for good.
        else triedIn[vertex] = isInner && this.#editor.rings[0].length <= MAX_INNER_RING ? SETTLED : round;
      }
    }
    return candidates.filter((vertex) => sideAt[vertex] !== NONE);
  }

  #removeGathered(vertex: number, limit: number): boolean {
    if (!this.#editor.remove(vertex, limit)) return false;
    this.#noteChange();
    return true;
  }

  #noteChange(): void {
    const { rings, ringCount } = this.#editor;
    for (let r = 0; r < ringCount; r++) {
      const { points, length } = rings[r];
      for (let i = 0; i < length; i++) this.#changedIn[points[i].vertex] = this.#round;
    }
  }

  #removeInner(vertex: number, limit: number): boolean {
    this.#editor.gather(vertex);
    return this.#editor.rings[0].length <= MAX_INNER_RING && this.#removeGathered(vertex, limit);
  }

  #removeFromChain(vertex: number): boolean {
    const editor = this.#editor;
    for (let attempt = 0; attempt < MAX_CLEARINGS; attempt++) {
      editor.gather(vertex);
      if (this.#removeGathered(vertex, this.#limit)) return true;
      const { first, last } = editor.rings[0];
      const blocker = this.#innerVertexSwept(vertex, first.x, first.y, last.x, last.y);
      if (blocker === NONE || !this.#removeInner(blocker, this.#limit)) break;
    }
    return false;
  }

  /** An inner vertex of the gathered rings in the triangle of the hub and two points, or NONE. */
  #innerVertexSwept(hub: number, ax: number, ay: number, bx: number, by: number): number {
    const hubX = this.#surface.x[hub];
    const hubY = this.#surface.y[hub];
    const sense = Math.sign(turn(hubX, hubY, ax, ay, bx, by));
    for (let r = 0; r < this.#editor.ringCount && sense !== 0; r++) {
      const { points, length } = this.#editor.rings[r];
      for (let i = 0; i < length; i++) {
        const { vertex, x, y } = points[i];
        if (!this.#isInner(vertex) || sense * turn(ax, ay, bx, by, x, y) < 0) continue;
        if (sense * turn(hubX, hubY, ax, ay, x, y) >= 0 && sense * turn(bx, by, hubX, hubY, x, y) >= 0) return vertex;
      }
    }
    return NONE;
  }

  /** Moves what it can to its target, for as long as that lets others through, and returns the rest. */
  #moveAll(candidates: readonly number[]): readonly number[] {
    const { targetX, targetY } = this.#vertices;
    for (let astray = candidates; ; ) {
      const left = astray.filter((vertex) => {
        return this.#surface.sideAt[vertex] !== NONE && !this.#move(vertex, targetX[vertex], targetY[vertex]);
      });
      if (left.length === astray.length) return left;
      astray = left.reverse();
    }
  }

  #move(vertex: number, x: number, y: number): boolean {
    if (this.#surface.x[vertex] === x && this.#surface.y[vertex] === y) return true;
    const editor = this.#editor;
    for (let attempt = 0, widenings = 0; attempt < MAX_CLEARINGS; attempt++) {
      editor.gather(vertex);
      for (let i = 0; i < widenings; i++) if (!editor.widen(x, y)) return false;
      if (editor.move(vertex, x, y, widenings > 0)) {
        this.#changedIn[vertex] = this.#round;
        this.#noteChange();
        return true;
      }
      // Where a wall is matters more than the heights beside it.
      const blocker = this.#blockerOfMove(vertex, x, y);
      if (blocker === NONE) widenings++;
      else if (this.#removeInner(blocker, NO_LIMIT)) widenings = 0;
      else break;
    }
    return false;
  }

  /** An inner vertex that one of the hub's walls or borders would pass over, or NONE. */
  #blockerOfMove(hub: number, toX: number, toY: number): number {
    for (let r = 0; r < this.#editor.ringCount; r++) {
      const { points, first, spokeCount } = this.#editor.rings[r];
      const last = points[spokeCount - 1];
      let blocker = this.#innerVertexSwept(hub, toX, toY, first.x, first.y);
      if (blocker === NONE) blocker = this.#innerVertexSwept(hub, toX, toY, last.x, last.y);
      if (blocker !== NONE) return blocker;
    }
    return NONE;
  }

  /** Gets as near to a target that cannot be reached as it can: beside it, or else part of the way there. */
  #approach(vertex: number): void {
    const targetX = this.#vertices.targetX[vertex];
    const targetY = this.#vertices.targetY[vertex];
    const backX = this.#surface.x[vertex] - targetX;
    const backY = this.#surface.y[vertex] - targetY;
    const distance = Math.max(Math.abs(backX), Math.abs(backY));
    for (let short = 1; short < distance; short *= 2) {
      const x = targetX + truncDiv(backX * short, distance);
      const y = targetY + truncDiv(backY * short, distance);
      if (this.#move(vertex, x, y)) return;
      if (this.#move(vertex, targetX + short * Math.sign(backX), targetY + short * Math.sign(backY))) return;
    }
  }
}
