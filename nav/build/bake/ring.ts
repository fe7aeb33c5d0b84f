// One wedge of the faces round a vertex, as a polygon that can be filled with new triangles, by clipping ears.
//
//        2 ──── 1          The ring runs anticlockwise round the hub. If the wedge lies between walls or borders, the
//      ╱   ╲   ╱  ╲        ring is open, and is closed either straight (the hub goes) or through a new hub (it moves).
//     3 ─── hub ─── 0      Nothing changes until `commit`, so an edit that cannot be made costs no repair.
import { WALL } from "../../ground/ground.ts";
import { floorMulDiv } from "../../math/integer.ts";
import { turn } from "../../math/polygon.ts";
import { nextSide, previousSide } from "../../math/triangulation.ts";
import { HEIGHT_PARTS } from "./slopes.ts";
import type { Surface } from "./surface.ts";
import { NONE } from "./vertices.ts";

export const NO_LIMIT = Number.MAX_SAFE_INTEGER;
const NOT_AN_EAR = Number.MAX_SAFE_INTEGER;

/** Ears whose heights are within 2^this parts of being as good are told apart by their length. */
const DRIFT_GRAIN = 6;
const LONGEST_SQUARE = 35_184_372_088_832;
const MAX_GRADE = 254;

export class Ring {
  length = 0;
  /** The length without a new hub. */
  spokeCount = 0;
  isOpen = false;
  readonly vertex: number[] = [];
  readonly x: number[] = [];
  readonly y: number[] = [];
  /** The side from each point to the next as it now is, and after `commit` as it has become. */
  readonly side: number[] = [];
  /** The side that runs out of the hub at the start of the wedge, and the one that runs into it at the end. */
  firstSpoke = 0;
  lastSpoke = 0;
  /** After `fill`: the bound on the drift of the new faces. */
  drift = 0;
  readonly #surface: Surface;
  readonly #wedge: number[] = [];
  /** Heights in parts, from the hub's. */
  readonly #z: number[] = [];
  readonly #outer: number[] = [];
  readonly #isBorder: number[] = [];
  readonly #faces: number[] = [];
  readonly #before: number[] = [];
  readonly #after: number[] = [];
  readonly #cost: number[] = [];
  readonly #earDrift: number[] = [];
  readonly #ears: number[] = [];
  readonly #origin: number[] = [];
  #faceCount = 0;
  #hubX = 0;
  #hubY = 0;
  #hubZ = 0;
  #isLevel = true;
  /** A level floor stays level: an error on it would be plain to see. */
  #hasLevelFace = false;

  constructor(surface: Surface) {
    this.#surface = surface;
  }

  /** Reads the wedge that starts with a side out of the hub. */
  gather(firstSpoke: number): void {
    const surface = this.#surface;
    const { vertexOf, twins } = surface;
    this.#hubX = surface.x[vertexOf[firstSpoke]];
    this.#hubY = surface.y[vertexOf[firstSpoke]];
    this.#hubZ = surface.wedgeHeight[surface.wedgeOf[firstSpoke]];
    this.firstSpoke = firstSpoke;
    this.length = 0;
    this.drift = 0;
    this.#faceCount = 0;
    this.#isLevel = true;
    let spoke = firstSpoke;
    do {
      const rim = nextSide(spoke);
      this.#write(this.length++, rim, twins[rim], surface.isBorder[rim]);
      this.#faces[this.#faceCount++] = spoke - (spoke % 3);
      this.drift = Math.max(this.drift, surface.drift[spoke]);
      this.lastSpoke = previousSide(spoke);
      this.isOpen = surface.isFixed(this.lastSpoke);
      spoke = twins[this.lastSpoke];
    } while (!this.isOpen && spoke !== firstSpoke);
    if (this.isOpen) this.#write(this.length++, this.lastSpoke, WALL, 0);
    this.spokeCount = this.length;
    this.#hasLevelFace = false;
    for (let i = 0; i < this.#faceCount; i++) {
      if (this.#z[i] === 0 && this.#z[i + 1 < this.length ? i + 1 : 0] === 0) this.#hasLevelFace = true;
    }
  }

  /** Takes in the face across the side from point `at`. */
  absorb(at: number): void {
    const { twins, isBorder } = this.#surface;
    const inner = twins[this.side[at]];
    for (let i = this.length++; i > at + 1; i--)
      this.#write(i, this.side[i - 1], this.#outer[i - 1], this.#isBorder[i - 1]);
    for (let i = at, side = nextSide(inner); side !== inner; i++, side = nextSide(side)) {
      this.#write(i, side, twins[side], isBorder[side]);
    }
    this.#faces[this.#faceCount++] = inner - (inner % 3);
    this.spokeCount++;
  }

  #write(at: number, side: number, outer: number, isBorder: number): void {
    const surface = this.#surface;
    const vertex = surface.vertexOf[side];
    this.vertex[at] = vertex;
    this.x[at] = surface.x[vertex];
    this.y[at] = surface.y[vertex];
    this.side[at] = side;
    this.#wedge[at] = surface.wedgeOf[side];
    this.#z[at] = surface.wedgeHeight[this.#wedge[at]] - this.#hubZ;
    this.#outer[at] = outer;
    this.#isBorder[at] = isBorder;
    if (this.#z[at] !== 0) this.#isLevel = false;
  }

  /** Closes an open ring through the hub's new place. */
  addHub(x: number, y: number): void {
    const at = this.length++;
    this.#write(at, this.firstSpoke, WALL, 0);
    this.x[at] = x;
    this.y[at] = y;
    this.#z[at] = this.#surface.heightOfWedge(this.#wedge[at], x, y) - this.#hubZ;
  }

  /** Whether the ring's side from point `from` to the next touches no other side but at their shared ends. */
  isClear(from: number): boolean {
    const { x, y, length } = this;
    const to = (from + 1) % length;
    for (let i = (to + 1) % length, j = (i + 1) % length; j !== from && i !== from; i = j, j = (j + 1) % length) {
      const first = turn(x[from], y[from], x[to], y[to], x[i], y[i]);
      const second = turn(x[from], y[from], x[to], y[to], x[j], y[j]);
      if (first * second > 0 || (first === 0 && second === 0)) continue;
      if (turn(x[i], y[i], x[j], y[j], x[from], y[from]) * turn(x[i], y[i], x[j], y[j], x[to], y[to]) <= 0)
        return false;
    }
    return true;
  }

  /** Chooses the new triangles. False if there are none, or if they would bring the drift over `limit`. */
  fill(limit: number, isHeightIgnored: boolean): boolean {
    const { length } = this;
    const before = this.#before;
    const after = this.#after;
    const cost = this.#cost;
    if (isHeightIgnored) this.#isLevel = true;
    let worst = this.isOpen && length === this.spokeCount ? this.#driftOfLine(length - 1, 0, length - 1) : 0;
    const room = Math.max(
      0,
      Math.min(limit - this.drift, this.#hasLevelFace && limit !== NO_LIMIT ? HEIGHT_PARTS : limit),
    );
    if (worst > room) return false;
    for (let i = 0; i < length; i++) {
      before[i] = i === 0 ? length - 1 : i - 1;
      after[i] = i === length - 1 ? 0 : i + 1;
    }
    if (length > 2) for (let i = 0; i < length; i++) this.#rateEar(i);
    for (let clipped = 0, start = 0; clipped < length - 2; clipped++) {
      let ear = start;
      for (let i = after[start]; i !== start; i = after[i]) if (cost[i] < cost[ear]) ear = i;
      if (cost[ear] === NOT_AN_EAR) return false;
      worst = Math.max(worst, this.#earDrift[ear]);
      if (worst > room) return false;
      this.#ears[clipped] = ear;
      start = before[ear];
      after[start] = after[ear];
      before[after[ear]] = start;
      if (clipped === length - 3) break;
      this.#rateEar(start);
      this.#rateEar(after[ear]);
    }
    this.drift += worst;
    return true;
  }

  #rateEar(b: number): void {
    const { x, y } = this;
    const a = this.#before[b];
    const c = this.#after[b];
    this.#cost[b] = NOT_AN_EAR;
    const area = turn(x[a], y[a], x[b], y[b], x[c], y[c]);
    if (area <= 0) return;
    // While the hub is on the far side of the cut, the ear is the tip of a sector that holds no other point.
    const isTip = this.length === this.spokeCount && turn(x[a], y[a], x[c], y[c], this.#hubX, this.#hubY) > 0;
    for (let i = this.#after[c]; i !== a && !isTip; i = this.#after[i]) {
      if (turn(x[c], y[c], x[a], y[a], x[i], y[i]) < 0 || turn(x[a], y[a], x[b], y[b], x[i], y[i]) < 0) continue;
      if (turn(x[b], y[b], x[c], y[c], x[i], y[i]) >= 0) return;
    }
    let drift = 0;
    if (!this.#isLevel) {
      drift = isTip
        ? this.#driftOfLine(a, c, c)
        : Math.max(this.#driftOfLine(a, c, a), this.#driftAtHub(a, b, c, area));
    }
    const square = (x[c] - x[a]) * (x[c] - x[a]) + (y[c] - y[a]) * (y[c] - y[a]);
    this.#earDrift[b] = drift;
    this.#cost[b] = Math.min(MAX_GRADE, drift >> DRIFT_GRAIN) * LONGEST_SQUARE + square;
  }

  /**
   * Old and new faces are flat, so they differ most where a new side crosses an old spoke, or at the old hub.
   * Looks at the spokes after `a` and before `end`.
   */
  #driftOfLine(a: number, c: number, end: number): number {
    if (this.#isLevel) return 0;
    const { x, y } = this;
    const z = this.#z;
    const hubX = this.#hubX;
    const hubY = this.#hubY;
    const hubSide = turn(x[a], y[a], x[c], y[c], hubX, hubY);
    let drift = 0;
    const last = this.length - 1;
    for (let i = a === last ? 0 : a + 1; i !== end; i = i === last ? 0 : i + 1) {
      if (i === c || i >= this.spokeCount) continue;
      const tipSide = turn(x[a], y[a], x[c], y[c], x[i], y[i]);
      if (tipSide === 0 || tipSide * hubSide > 0) continue;
      const first = turn(hubX, hubY, x[i], y[i], x[a], y[a]);
      const second = turn(hubX, hubY, x[i], y[i], x[c], y[c]);
      if (first * second >= 0) continue;
      const oldZ = floorMulDiv(z[i], Math.abs(hubSide), Math.abs(hubSide - tipSide));
      const newZ = z[a] + floorMulDiv(z[c] - z[a], Math.abs(first), Math.abs(first - second));
      drift = Math.max(drift, Math.abs(newZ - oldZ));
    }
    return drift;
  }

  #driftAtHub(a: number, b: number, c: number, area: number): number {
    const { x, y } = this;
    const z = this.#z;
    const forB = turn(x[c], y[c], x[a], y[a], this.#hubX, this.#hubY);
    const forC = turn(x[a], y[a], x[b], y[b], this.#hubX, this.#hubY);
    if (forB < 0 || forC < 0 || forB + forC > area) return 0;
    return Math.abs(z[a] + floorMulDiv(z[b] - z[a], forB, area) + floorMulDiv(z[c] - z[a], forC, area));
  }

  /** Replaces the old faces by the chosen ones. The sides that close an open ring are left as walls. */
  commit(): void {
    const surface = this.#surface;
    const { length, vertex } = this;
    const outer = this.#outer;
    const origin = this.#origin;
    for (let i = 0; i < length; i++) origin[i] = i;
    for (let clipped = 0; clipped < length - 2; clipped++) {
      const face = this.#faces[clipped];
      // A clipped ear still knows the neighbours that it had then.
      const b = this.#ears[clipped];
      const a = this.#before[b];
      const c = this.#after[b];
      this.#writeSide(face, a);
      this.#writeSide(face + 1, b);
      if (clipped === length - 3) this.#writeSide(face + 2, c);
      else {
        surface.setCorner(face + 2, vertex[c], this.#wedge[c]);
        surface.drift[face + 2] = this.drift;
        outer[a] = face + 2;
        this.#isBorder[a] = 0;
        origin[a] = NONE;
      }
    }
    for (let i = length - 2; i < this.#faceCount; i++) surface.vertexOf[this.#faces[i]] = NONE;
    if (length > 2) return;
    // The wedge was one face, and the side across its rim now closes the ring.
    this.side[1] = outer[0];
    surface.twins[outer[0]] = WALL;
    surface.sideAt[vertex[1]] = outer[0];
    surface.sideAt[vertex[0]] = nextSide(outer[0]);
  }

  #writeSide(side: number, from: number): void {
    const surface = this.#surface;
    surface.setCorner(side, this.vertex[from], this.#wedge[from]);
    surface.link(side, this.#outer[from], this.#isBorder[from]);
    surface.drift[side] = this.drift;
    if (this.#origin[from] !== NONE) this.side[from] = side;
  }
}
