// Removes and moves vertices. An edit is made only if every face keeps some area and the ground winds at most once
// round every vertex. So however far the walls are simplified, the surface keeps its connections and its holes.
import { WALL } from "../../ground/ground.ts";
import { turn } from "../../math/polygon.ts";
import { nextSide, previousSide } from "../../math/triangulation.ts";
import { NO_LIMIT, Ring } from "./ring.ts";
import type { RingPoint } from "./ring-point.ts";
import type { Surface } from "./surface.ts";
import { NONE } from "./vertices.ts";

function runsAnticlockwise(hubX: number, hubY: number, from: RingPoint, to: RingPoint): boolean {
  return turn(hubX, hubY, from.x, from.y, to.x, to.y) > 0;
}

export class SurfaceEditor {
  /** The wedges of the vertex that was last looked at, anticlockwise. */
  readonly rings: Ring[] = [];
  ringCount = 0;
  readonly #surface: Surface;
  readonly #isStripped: (section: number) => boolean;

  constructor(surface: Surface, isStripped: (section: number) => boolean) {
    this.#surface = surface;
    this.#isStripped = isStripped;
  }

  /** The wall that leaves a vertex, or else a border, or else any side. */
  firstSpoke(vertex: number): number {
    const { sideAt, twins, isBorder } = this.#surface;
    let best = sideAt[vertex];
    let spoke = best;
    do {
      if (twins[spoke] === WALL) return spoke;
      if (isBorder[spoke]) best = spoke;
      spoke = nextSide(twins[spoke]);
    } while (spoke !== sideAt[vertex]);
    return best;
  }

  /** The wall that arrives at a vertex on a wall. */
  #arrivingWall(vertex: number): number {
    const { sideAt, twins } = this.#surface;
    let side = previousSide(sideAt[vertex]);
    while (twins[side] !== WALL) side = previousSide(twins[side]);
    return side;
  }

  gather(vertex: number): void {
    const first = this.firstSpoke(vertex);
    this.ringCount = 0;
    let spoke = first;
    do {
      this.rings[this.ringCount] ??= new Ring(this.#surface);
      const ring = this.rings[this.ringCount++];
      ring.gather(spoke);
      spoke = this.#surface.twins[ring.lastSpoke];
    } while (spoke !== WALL && spoke !== first);
  }

  /** Removes the gathered vertex, which must not be a junction, unless some face would drift by more than `limit`. */
  remove(vertex: number, limit: number): boolean {
    const surface = this.#surface;
    const { rings, ringCount } = this;
    const ring = rings[0];
    const { first, last } = ring;
    if (surface.twins[ring.firstSpoke] === WALL) {
      const beyond = surface.vertexOf[nextSide(this.firstSpoke(first.vertex))];
      if (beyond === last.vertex) return false;
      if (!this.#keepsWinding(vertex, last.x, last.y, first.x, first.y)) return false;
    }
    for (let i = 0; i < ringCount; i++) {
      const { length, isOpen, firstSpoke } = rings[i];
      if (length === 2 && surface.isFixed(rings[i].first.side)) return false;
      if (isOpen && !rings[i].isClear(length - 1)) return false;
      if (!rings[i].fill(limit, this.#isStripped(surface.sectionOf(firstSpoke)))) return false;
    }
    for (let i = 0; i < ringCount; i++) rings[i].commit();
    if (ringCount === 2) surface.link(last.side, rings[1].last.side, 1);
    surface.sideAt[vertex] = NONE;
    return true;
  }

  /** Moves the gathered vertex, which must lie on a wall or a border. */
  move(vertex: number, x: number, y: number, isWidened: boolean): boolean {
    const surface = this.#surface;
    const { rings, ringCount } = this;
    const isOnWall = surface.twins[rings[0].firstSpoke] === WALL;
    if (isOnWall && !(this.#keepsWinding(vertex, x, y, x, y) && this.#windsOnce(x, y))) return false;
    const staysUpright = !isWidened && this.#staysUpright(x, y);
    if (!staysUpright) {
      for (let i = 0; i < ringCount; i++) {
        const ring = rings[i];
        ring.addHub(x, y);
        if (!ring.isClear(ring.length - 2) || !ring.isClear(ring.length - 1)) return false;
        if (!ring.fill(NO_LIMIT, false)) return false;
      }
    }
    for (let i = 0; i < ringCount; i++) {
      const wedge = surface.wedgeOf[rings[i].firstSpoke];
      surface.wedgeHeight[wedge] = surface.heightOfWedge(wedge, x, y);
    }
    surface.x[vertex] = x;
    surface.y[vertex] = y;
    if (staysUpright) return true;
    for (let i = 0; i < ringCount; i++) rings[i].commit();
    for (let i = isOnWall ? 1 : 0; i < ringCount; i++) {
      const previous = rings[(i + ringCount - 1) % ringCount];
      surface.link(rings[i].last.side, previous.points[previous.length - 2].side, 1);
    }
    return true;
  }

  #staysUpright(hubX: number, hubY: number): boolean {
    for (let r = 0; r < this.ringCount; r++) {
      const { points, length } = this.rings[r];
      for (let i = 1; i < length; i++) if (!runsAnticlockwise(hubX, hubY, points[i - 1], points[i])) return false;
    }
    return true;
  }

  /** Whether the gathered rings, seen from a new hub, go round it no more than once. */
  #windsOnce(hubX: number, hubY: number): boolean {
    const { x: firstX, y: firstY } = this.rings[0].first;
    let laps = 0;
    let previous = 0;
    let previousX = firstX;
    let previousY = firstY;
    for (let r = 0; r < this.ringCount; r++) {
      const { points, length } = this.rings[r];
      for (let i = 1; i < length; i++) {
        const { x, y } = points[i];
        // Count the crossings of the ray along the first wall. To end on it is not yet to cross it.
        const side = turn(hubX, hubY, firstX, firstY, x, y);
        const sweep = turn(hubX, hubY, previousX, previousY, x, y);
        if (previous <= 0 && side > 0 && sweep > 0) laps++;
        else if (previous > 0 && side <= 0 && sweep < 0) laps--;
        previous = side;
        previousX = x;
        previousY = y;
      }
    }
    return laps <= 1;
  }

  /** Whether the walls from the hub's two neighbours can swing to new ends without passing their other walls. */
  #keepsWinding(hub: number, afterEndX: number, afterEndY: number, beforeEndX: number, beforeEndY: number): boolean {
    const { vertexOf } = this.#surface;
    const after = this.rings[0].first.vertex;
    const before = vertexOf[this.rings[this.ringCount - 1].lastSpoke];
    return !(
      this.#swingsPast(after, hub, afterEndX, afterEndY, vertexOf[nextSide(this.firstSpoke(after))], 1) ||
      this.#swingsPast(before, hub, beforeEndX, beforeEndY, vertexOf[this.#arrivingWall(before)], -1)
    );
  }

  /** `sense` is 1 if the ground at the pivot grows as the wall swings anticlockwise, and -1 if clockwise. */
  #swingsPast(pivot: number, hub: number, endX: number, endY: number, other: number, sense: number): boolean {
    const { x, y } = this.#surface;
    return (
      sense * turn(x[pivot], y[pivot], x[hub], y[hub], endX, endY) > 0 &&
      sense * turn(x[pivot], y[pivot], x[hub], y[hub], x[other], y[other]) >= 0 &&
      sense * turn(x[pivot], y[pivot], endX, endY, x[other], y[other]) < 0
    );
  }

  /**
   * Adds to the gathered rings one face that a new hub would lie in or beyond. False if there is none to add. Its far
   * corner must be new to the rings, or they would close round a vertex.
   */
  widen(hubX: number, hubY: number): boolean {
    const surface = this.#surface;
    const rings = this.rings.slice(0, this.ringCount);
    for (const ring of rings) {
      const { points, length } = ring;
      for (let i = 0; i < length - 1; i++) {
        const { side } = points[i];
        if (surface.isFixed(side) || runsAnticlockwise(hubX, hubY, points[i], points[i + 1])) continue;
        const far = surface.vertexOf[previousSide(surface.twins[side])];
        if (rings.some((other) => other.points.slice(0, other.length).some(({ vertex }) => vertex === far))) continue;
        ring.absorb(i);
        return true;
      }
    }
    return false;
  }
}
