// A ramp or a staircase is often stood on a floor that was never cut for it. The floor is cut along the foot here, and
// its near side is joined to the foot. The far side, which has no headroom there, ends in a wall.
import { BoxTree } from "../../ground/box-tree.ts";
import { faceContains, floodPiece, nextSpoke, turnFromSide } from "../../ground/faces.ts";
import { WALL } from "../../ground/ground.ts";
import { heightOnFace } from "../../ground/height.ts";
import { floorMulDiv } from "../../math/integer.ts";
import { turn } from "../../math/polygon.ts";
import { joinSides, nextSide, previousSide, triangleOf } from "../../math/triangulation.ts";
import { type Draft, gapTo, heightAlong, progressAlong, squaredLength } from "./draft.ts";

type Point = readonly [x: number, y: number, z: number];

interface Foot {
  readonly from: Point;
  readonly to: Point;
  /** How far above the floor it may be: a step for the lowest edges of a climb, else only rounding. */
  readonly reach: number;
  /** The face that it is a wall of. */
  readonly face: number;
}

function cornerOf({ corners }: Draft, side: number): Point {
  return [corners[3 * side], corners[3 * side + 1], corners[3 * side + 2]];
}

function isAt({ corners }: Draft, side: number, [x, y]: Point): boolean {
  return corners[3 * side] === x && corners[3 * side + 1] === y;
}

function sidesOf(face: number): number[] {
  return [3 * face, 3 * face + 1, 3 * face + 2];
}

/** For each face of a piece that starts above the lowest ground and climbs more than a step, that piece's least height. */
function climbBottoms(draft: Draft): Map<number, number> {
  const { corners, twins, faceCount, tolerances } = draft;
  const isSeen = new Uint8Array(faceCount);
  const pieces: { faces: number[]; low: number; high: number }[] = [];
  let lowest = Infinity;
  for (let start = 0; start < faceCount; start++) {
    if (isSeen[start] === 1) continue;
    const piece = { faces: floodPiece(twins, start, isSeen), low: Infinity, high: -Infinity };
    for (const face of piece.faces) {
      piece.low = Math.min(piece.low, corners[9 * face + 2], corners[9 * face + 5], corners[9 * face + 8]);
      piece.high = Math.max(piece.high, corners[9 * face + 2], corners[9 * face + 5], corners[9 * face + 8]);
    }
    lowest = Math.min(lowest, piece.low);
    pieces.push(piece);
  }
  const climbs = pieces.filter(({ low, high }) => low > lowest && high - low > tolerances.step);
  return new Map(climbs.flatMap(({ faces, low }) => faces.map((face) => [face, low] as const)));
}

/** The walls that would be feet if a floor lay under them. */
function possibleFeet(draft: Draft): Foot[] {
  const { tolerances } = draft;
  const slack = tolerances.weld + 1;
  const bottoms = climbBottoms(draft);
  const feet: Foot[] = [];
  for (const wall of draft.walls()) {
    const face = triangleOf(wall);
    const [from, to, apex] = [wall, nextSide(wall), previousSide(wall)].map((side) => cornerOf(draft, side));
    const isLowest = Math.max(from[2], to[2]) <= (bottoms.get(face) ?? -Infinity) + slack;
    if (isLowest || apex[2] > Math.min(from[2], to[2]) + slack)
      feet.push({ from, to, face, reach: isLowest ? tolerances.step : slack });
  }
  return feet;
}

/** Least x, y and greatest x, y, by `bound` from 0 to 3. */
function boundOf({ corners }: Draft, face: number, bound: number): number {
  const at = 9 * face + (bound & 1);
  const [a, b, c] = [corners[at], corners[at + 3], corners[at + 6]];
  return bound < 2 ? Math.min(a, b, c) : Math.max(a, b, c);
}

/** Whether the foot rests on `face` from `at` onwards. Along a side, the face on the foot's open hand counts. */
function carries(draft: Draft, face: number, { to, reach, face: own }: Foot, at: Point): boolean {
  const { corners, twins, tolerances } = draft;
  if (!faceContains(draft, face, at[0], at[1])) return false;
  for (const side of sidesOf(face)) {
    if (turnFromSide(corners, side, at[0], at[1]) !== 0) continue;
    const onward = turnFromSide(corners, side, to[0], to[1]);
    const isAgainst = progressAlong(corners, side, to[0], to[1]) < progressAlong(corners, side, at[0], at[1]);
    if (onward < 0 || (onward === 0 && (!isAgainst || twins[side] === WALL))) return false;
  }
  const slack = tolerances.weld + 1;
  const riseAt = ([x, y, z]: Point): number => z - heightOnFace(draft, face, x, y);
  const rests = [at, to].every((end) => riseAt(end) >= -slack && riseAt(end) <= reach);
  return rests && sidesOf(own).some((side) => riseAt(cornerOf(draft, side)) > slack);
}

/** Whether the faces close up round the start of `first` after more than one turn, as crossing feet can make them. */
function isOverwound({ corners, twins }: Draft, first: number): boolean {
  const isAbove = (side: number): boolean => corners[3 * side + 1] > corners[3 * first + 1];
  let turns = 0;
  let spoke = first;
  do {
    if (!isAbove(nextSide(spoke)) && isAbove(previousSide(spoke))) turns++;
    spoke = nextSpoke(twins, spoke);
  } while (spoke !== WALL && spoke !== first);
  return spoke === first && turns > 1;
}

/** Cuts floors and joins feet to them, keeping track of the parts into which faces are split. */
class FloorCutter {
  readonly #draft: Draft;
  /** For each face that was split, the faces split off it. */
  readonly #offshoots = new Map<number, number[]>();

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** `floors` must hold every face that the foot crosses. */
  join(foot: Foot, floors: readonly number[]): void {
    const draft = this.#draft;
    for (let at: Point | undefined = foot.from; at !== undefined; ) {
      const wall = this.#sideFrom([foot.face], at, foot.to);
      if (wall === undefined || draft.twins[wall] !== WALL) return;
      const isFirst = at === foot.from;
      at = this.#joinStretch(foot, floors, cornerOf(draft, wall));
      if (isFirst && at !== undefined) draft.note("feet", wall, draft.twins[wall]);
    }
  }

  #partsOf(faces: readonly number[]): number[] {
    const parts = [...faces];
    for (const part of parts) parts.push(...(this.#offshoots.get(part) ?? []));
    return parts;
  }

  #sideFrom(faces: readonly number[], from: Point, to: Point): number | undefined {
    const sides = this.#partsOf(faces).flatMap(sidesOf);
    return sides.find((side) => isAt(this.#draft, side, from) && isAt(this.#draft, nextSide(side), to));
  }

  /** Joins the foot from `at` across one face of the floor. Returns where that ends, unless it can go no farther. */
  #joinStretch(foot: Foot, floors: readonly number[], at: Point): Point | undefined {
    const draft = this.#draft;
    const own = new Set(this.#partsOf([foot.face]));
    const floorAmong = (faces: readonly number[]): number | undefined =>
      this.#partsOf(faces).find((face) => !own.has(face) && carries(draft, face, foot, at));
    const whole = floorAmong(floors);
    if (whole === undefined) return undefined;
    this.#addCorner(whole, at);
    const floor = floorAmong([whole]);
    const wall = this.#sideFrom([foot.face], at, foot.to);
    if (floor === undefined || wall === undefined) return undefined;
    const end = this.#cutAcross(floor, wall);
    const near = end && this.#sideFrom([floor], end, at);
    const far = end && this.#sideFrom([floor], at, end);
    const open = near ?? (far === undefined ? WALL : draft.twins[far]);
    if (end === undefined || open === WALL) return undefined;
    if (!isAt(draft, nextSide(wall), end)) this.#split(wall, end);
    const beneath = draft.twins[open];
    draft.unjoin(open);
    joinSides(draft.twins, wall, open);
    if (!isOverwound(draft, wall) && !isOverwound(draft, open)) return end;
    draft.unjoin(open);
    joinSides(draft.twins, open, beneath);
    return undefined;
  }

  /** Gives the floor, which has a corner where `wall` starts, an edge from there along the wall. Returns its end. */
  #cutAcross(floor: number, wall: number): Point | undefined {
    const draft = this.#draft;
    const { corners, twins } = draft;
    const [from, to] = [cornerOf(draft, wall), cornerOf(draft, nextSide(wall))];
    if (faceContains(draft, floor, to[0], to[1])) {
      this.#addCorner(floor, to);
      return to;
    }
    const exit = sidesOf(floor).find((side) => isAt(draft, previousSide(side), from));
    if (exit === undefined) return undefined;
    const onWall = (x: number, y: number): Point => [x, y, heightAlong(corners, wall, x, y)];
    const isOnward = (point: Point): boolean => {
      const progress = progressAlong(corners, wall, point[0], point[1]);
      return progress > 0 && progress < squaredLength(corners, wall) && this.#canSplit(wall, point);
    };
    for (const [x, y] of [cornerOf(draft, exit), cornerOf(draft, nextSide(exit))]) {
      if (gapTo(corners, wall, x, y) <= 1 && isOnward(onWall(x, y))) return onWall(x, y);
    }

    // The edges cross between lattice points, so both bend by under a unit to meet at one.
    const inside = turnFromSide(corners, exit, from[0], from[1]);
    const across = inside - turnFromSide(corners, exit, to[0], to[1]);
    const [x, y] = [0, 1].map((axis) => {
      const span = to[axis] - from[axis];
      return from[axis] + Math.sign(span) * floorMulDiv(Math.abs(span), inside, across);
    });
    const end = [0, 1, -1]
      .flatMap((dx) => [0, 1, -1].map((dy) => onWall(x + dx, y + dy)))
      .find((point) => {
        const fitsBeyond =
          twins[exit] === WALL
            ? turnFromSide(corners, exit, point[0], point[1]) === 0
            : this.#canSplit(twins[exit], point);
        return fitsBeyond && this.#canSplit(exit, point) && (isOnward(point) || isAt(draft, nextSide(wall), point));
      });
    if (end !== undefined) this.#splitEdge(exit, end);
    return end;
  }

  #canSplit(side: number, [x, y]: Point): boolean {
    const [a, b, c] = [side, nextSide(side), previousSide(side)].map((each) => cornerOf(this.#draft, each));
    return turn(a[0], a[1], x, y, c[0], c[1]) > 0 && turn(x, y, b[0], b[1], c[0], c[1]) > 0;
  }

  #split(side: number, [x, y, z]: Point): number {
    const added = this.#draft.splitWall(side, x, y, z);
    const face = triangleOf(side);
    this.#offshoots.set(face, [...(this.#offshoots.get(face) ?? []), triangleOf(added)]);
    return added;
  }

  /** Splits the faces on both sides of an edge, at their own heights. */
  #splitEdge(side: number, [x, y]: Point): void {
    const draft = this.#draft;
    const twin = draft.twins[side];
    const rest = this.#split(side, [x, y, heightAlong(draft.corners, side, x, y)]);
    if (twin === WALL) return;
    const twinRest = this.#split(twin, [x, y, heightAlong(draft.corners, twin, x, y)]);
    joinSides(draft.twins, side, twinRest);
    joinSides(draft.twins, twin, rest);
  }

  /** Makes a point of the face a corner of its parts. */
  #addCorner(face: number, point: Point): void {
    const draft = this.#draft;
    const [x, y] = point;
    const through = sidesOf(face).filter((side) => turnFromSide(draft.corners, side, x, y) === 0);
    if (through.length === 1) this.#splitEdge(through[0], point);
    if (through.length > 0) return;
    const added = draft.splitFace(face, x, y, heightOnFace(draft, face, x, y));
    this.#offshoots.set(face, [...(this.#offshoots.get(face) ?? []), ...added]);
  }
}

/** The draft must have no dropped faces. */
export function joinFeet(draft: Draft): void {
  const feet = possibleFeet(draft);
  if (feet.length === 0) return;
  const boxes = new Int32Array(4 * draft.faceCount);
  for (let i = 0; i < boxes.length; i++) boxes[i] = boundOf(draft, i >> 2, i & 3);
  const starts = BoxTree.ofPoints(feet.flatMap(({ from }) => [from[0], from[1]]));
  const standing = new Set<Foot>();
  const floors = new Set<number>();
  const visit = (face: number, item: number): boolean => {
    if (face === feet[item].face || !carries(draft, face, feet[item], feet[item].from)) return false;
    standing.add(feet[item]);
    floors.add(face);
    return false;
  };
  for (let at = 0; at < boxes.length; at += 4)
    starts.find(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], at >> 2, visit);
  if (standing.size === 0) return;

  const faces = new BoxTree(boxes);
  const cutter = new FloorCutter(draft);
  for (const foot of standing) {
    // Two slopes that overlap a little each seem to stand on the other. Cutting both would join neither.
    if (!floors.has(foot.face))
      cutter.join(foot, faces.nearSegment(foot.from[0], foot.from[1], foot.to[0], foot.to[1], 2));
  }
}
