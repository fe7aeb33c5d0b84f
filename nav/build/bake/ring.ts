// One wedge of the faces round a vertex, as a polygon that can be filled with new triangles, by clipping ears.
//
//        2 ──── 1          The ring runs anticlockwise round the hub. If the wedge lies between walls or borders, the
//      ╱   ╲   ╱  ╲        ring is open, and is closed either straight (the hub goes) or through a new hub (it moves).
//     3 ─── hub ─── 0      Nothing changes until `commit`, so an edit that cannot be made costs no repair.
import { WALL } from "../../ground/ground.ts";
import { floorMulDiv } from "../../math/integer.ts";
import { nextSide, previousSide } from "../../math/triangulation.ts";
import { NOT_AN_EAR, RingPoint, turnOf, UNMEASURED } from "./ring-point.ts";
import { HEIGHT_PARTS } from "./slopes.ts";
import type { Surface } from "./surface.ts";
import { NONE } from "./vertices.ts";

export const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** Ears whose heights are within 2^this parts of being as good are told apart by their length. */
const DRIFT_GRAIN = 6;
const LONGEST_SQUARE = 35_184_372_088_832;
const MAX_GRADE = 254;

export class Ring {
  /** The first `length` are in use. */
  readonly points: RingPoint[] = [];
  length = 0;
  /** The length without a new hub. */
  spokeCount = 0;
  isOpen = false;
  /** The side that runs out of the hub at the start of the wedge, and the one that runs into it at the end. */
  firstSpoke = 0;
  lastSpoke = 0;
  /** After `fill`: the bound on the drift of the new faces. */
  drift = 0;
  readonly #surface: Surface;
  /** Its height is its own, not a difference. */
  readonly #hub = new RingPoint();
  readonly #faces: number[] = [];
  readonly #ears: number[] = [];
  #faceCount = 0;
  #isLevel = true;
  /** A level floor stays level: an error on it would be plain to see. */
  #hasLevelFace = false;

  constructor(surface: Surface) {
    this.#surface = surface;
  }

  get first(): RingPoint {
    return this.points[0];
  }

  get last(): RingPoint {
    return this.points[this.length - 1];
  }

  /** Reads the wedge that starts with a side out of the hub. */
  gather(firstSpoke: number): void {
    const surface = this.#surface;
    const { vertexOf, twins, isBorder } = surface;
    const hub = this.#hub;
    hub.x = surface.x[vertexOf[firstSpoke]];
    hub.y = surface.y[vertexOf[firstSpoke]];
    hub.z = surface.wedgeHeight[surface.wedgeOf[firstSpoke]];
    this.firstSpoke = firstSpoke;
    this.length = 0;
    this.drift = 0;
    this.#faceCount = 0;
    this.#isLevel = true;
    let spoke = firstSpoke;
    do {
      const rim = nextSide(spoke);
      this.#write(this.#addPoint(), rim, twins[rim], isBorder[rim]);
      this.#faces[this.#faceCount++] = spoke - (spoke % 3);
      this.drift = Math.max(this.drift, surface.drift[spoke]);
      this.lastSpoke = previousSide(spoke);
      this.isOpen = surface.isFixed(this.lastSpoke);
      spoke = twins[this.lastSpoke];
    } while (!this.isOpen && spoke !== firstSpoke);
    if (this.isOpen) this.#write(this.#addPoint(), this.lastSpoke, WALL, 0);
    const { points, length } = this;
    this.spokeCount = length;
    this.#hasLevelFace = this.#isLevel;
    for (let i = 0; i < this.#faceCount && !this.#hasLevelFace; i++) {
      this.#hasLevelFace = points[i].z === 0 && points[i + 1 < length ? i + 1 : 0].z === 0;
    }
  }

  /** Takes in the face across the side from point `at`. */
  absorb(at: number): void {
    const { twins, isBorder } = this.#surface;
    const { points } = this;
    const inner = twins[points[at].side];
    this.#addPoint();
    points.splice(at + 1, 0, ...points.splice(this.length - 1, 1));
    for (let i = at, side = nextSide(inner); side !== inner; i++, side = nextSide(side)) {
      this.#write(points[i], side, twins[side], isBorder[side]);
    }
    this.#faces[this.#faceCount++] = inner - (inner % 3);
    this.spokeCount++;
  }

  #addPoint(): RingPoint {
    if (this.length === this.points.length) this.points.push(new RingPoint());
    return this.points[this.length++];
  }

  #write(point: RingPoint, side: number, outer: number, isBorder: number): void {
    const surface = this.#surface;
    point.vertex = surface.vertexOf[side];
    point.wedge = surface.wedgeOf[side];
    point.x = surface.x[point.vertex];
    point.y = surface.y[point.vertex];
    point.z = surface.wedgeHeight[point.wedge] - this.#hub.z;
    point.side = side;
    point.outer = outer;
    point.isBorder = isBorder;
    point.isCutShort = false;
    if (point.z !== 0) this.#isLevel = false;
  }

  /** Closes an open ring through the hub's new place. */
  addHub(x: number, y: number): void {
    const point = this.#addPoint();
    this.#write(point, this.firstSpoke, WALL, 0);
    point.x = x | 0;
    point.y = y | 0;
    point.z = (this.#surface.heightOfWedge(point.wedge, x, y) - this.#hub.z) | 0;
  }

  /** Whether the ring's side from point `from` to the next touches no other side but at their shared ends. */
  isClear(from: number): boolean {
    const { points, length } = this;
    const a = points[from];
    const b = points[(from + 1) % length];
    for (let i = from + 2; i < from + length - 1; i++) {
      const c = points[i < length ? i : i - length];
      const d = points[i + 1 < length ? i + 1 : i + 1 - length];
      const first = turnOf(a, b, c);
      const second = turnOf(a, b, d);
      if (first * second > 0 || (first === 0 && second === 0)) continue;
      if (turnOf(c, d, a) * turnOf(c, d, b) <= 0) return false;
    }
    return true;
  }

  /** Chooses the new triangles. False if there are none, or if they would bring the drift over `limit`. */
  fill(limit: number, isHeightIgnored: boolean): boolean {
    const { points, length } = this;
    if (isHeightIgnored) this.#isLevel = true;
    const isClosedStraight = this.isOpen && length === this.spokeCount;
    let worst = isClosedStraight && !this.#isLevel ? this.#driftOfLine(length - 1, 0, length - 1) : 0;
    const room = Math.max(
      0,
      Math.min(limit - this.drift, this.#hasLevelFace && limit !== NO_LIMIT ? HEIGHT_PARTS : limit),
    );
    if (worst > room) return false;
    for (let i = 0; i < length; i++) {
      points[i].before = i === 0 ? length - 1 : i - 1;
      points[i].after = i === length - 1 ? 0 : i + 1;
    }
    if (length > 2) for (let i = 0; i < length; i++) this.#rateEar(points[i]);
    for (let clipped = 0, start = 0; clipped < length - 2; clipped++) {
      const best = this.#cheapestEar(start);
      const ear = points[best];
      if (ear.cost === NOT_AN_EAR) return false;
      worst = Math.max(worst, ear.drift);
      if (worst > room) return false;
      this.#ears[clipped] = best;
      start = ear.before;
      points[start].after = ear.after;
      points[ear.after].before = start;
      if (clipped === length - 3) break;
      this.#rateEar(points[start]);
      this.#rateEar(points[ear.after]);
    }
    this.drift += worst;
    return true;
  }

  #rateEar(b: RingPoint): void {
    const { points } = this;
    const a = points[b.before];
    const c = points[b.after];
    b.cost = NOT_AN_EAR;
    if (turnOf(a, b, c) <= 0) return;
    // While the hub is on the far side of the cut, the ear is the tip of a sector that holds no other point.
    b.isTip = this.length === this.spokeCount && turnOf(a, c, this.#hub) > 0;
    if (!b.isTip && this.#holdsPoint(a, b, c)) return;
    b.drift = this.#isLevel ? 0 : UNMEASURED;
    b.cost = (c.x - a.x) * (c.x - a.x) + (c.y - a.y) * (c.y - a.y);
  }

  /** Measures the drift only of ears that could be the cheapest. */
  #cheapestEar(start: number): number {
    const { points } = this;
    for (;;) {
      let best = start;
      for (let i = points[start].after; i !== start; i = points[i].after) {
        if (points[i].cost < points[best].cost) best = i;
      }
      const ear = points[best];
      if (ear.cost === NOT_AN_EAR || ear.drift !== UNMEASURED) return best;
      ear.drift = this.#driftOfLine(ear.before, ear.after, ear.isTip ? ear.after : ear.before);
      if (!ear.isTip) ear.drift = Math.max(ear.drift, this.#driftAtHub(points[ear.before], ear, points[ear.after]));
      const grade = Math.min(MAX_GRADE, ear.drift >> DRIFT_GRAIN);
      if (grade === 0) return best;
      ear.cost += grade * LONGEST_SQUARE;
    }
  }

  /** Whether another point that is not clipped yet lies in an ear or on its outline. */
  #holdsPoint(a: RingPoint, b: RingPoint, c: RingPoint): boolean {
    const { points } = this;
    for (let point = points[c.after]; point !== a; point = points[point.after]) {
      if (turnOf(c, a, point) >= 0 && turnOf(a, b, point) >= 0 && turnOf(b, c, point) >= 0) return true;
    }
    return false;
  }

  /**
   * Old and new faces are flat, so they differ most where a new side crosses an old spoke, or at the old hub.
   * Looks at the spokes after `from` and before `end`.
   */
  #driftOfLine(from: number, to: number, end: number): number {
    const { points } = this;
    const hub = this.#hub;
    const a = points[from];
    const c = points[to];
    const hubSide = turnOf(a, c, hub);
    let drift = 0;
    const last = this.length - 1;
    for (let i = from === last ? 0 : from + 1; i !== end; i = i === last ? 0 : i + 1) {
      if (i === to || i >= this.spokeCount) continue;
      const tip = points[i];
      const tipSide = turnOf(a, c, tip);
      if (tipSide === 0 || tipSide * hubSide > 0) continue;
      const first = turnOf(hub, tip, a);
      const second = turnOf(hub, tip, c);
      if (first * second >= 0) continue;
      const oldZ = floorMulDiv(tip.z, Math.abs(hubSide), Math.abs(hubSide - tipSide)) | 0;
      const newZ = (a.z + floorMulDiv(c.z - a.z, Math.abs(first), Math.abs(first - second))) | 0;
      drift = Math.max(drift, Math.abs(newZ - oldZ));
    }
    return drift;
  }

  #driftAtHub(a: RingPoint, b: RingPoint, c: RingPoint): number {
    const area = turnOf(a, b, c);
    const forB = turnOf(c, a, this.#hub);
    const forC = turnOf(a, b, this.#hub);
    if (forB < 0 || forC < 0 || forB + forC > area) return 0;
    return Math.abs(a.z + floorMulDiv(b.z - a.z, forB, area) + floorMulDiv(c.z - a.z, forC, area)) | 0;
  }

  /** Replaces the old faces by the chosen ones. The sides that close an open ring are left as walls. */
  commit(): void {
    const surface = this.#surface;
    const { length, points } = this;
    for (let clipped = 0; clipped < length - 2; clipped++) {
      const face = this.#faces[clipped];
      // A clipped ear still knows the neighbours that it had then.
      const b = points[this.#ears[clipped]];
      const a = points[b.before];
      const c = points[b.after];
      this.#writeSide(face, a);
      this.#writeSide(face + 1, b);
      if (clipped === length - 3) this.#writeSide(face + 2, c);
      else {
        surface.setCorner(face + 2, c.vertex, c.wedge);
        surface.drift[face + 2] = this.drift;
        a.outer = face + 2;
        a.isBorder = 0;
        a.isCutShort = true;
      }
    }
    for (let i = length - 2; i < this.#faceCount; i++) surface.vertexOf[this.#faces[i]] = NONE;
    if (length > 2) return;
    // The wedge was one face, and the side across its rim now closes the ring.
    const { first, last } = this;
    last.side = first.outer;
    surface.twins[first.outer] = WALL;
    surface.sideAt[last.vertex] = first.outer;
    surface.sideAt[first.vertex] = nextSide(first.outer);
  }

  #writeSide(side: number, from: RingPoint): void {
    const surface = this.#surface;
    surface.setCorner(side, from.vertex, from.wedge);
    surface.link(side, from.outer, from.isBorder);
    surface.drift[side] = this.drift;
    if (!from.isCutShort) from.side = side;
  }
}
