// From a point in space to a position on the ground.
//
// Each floor offers its point that is closest horizontally, so a point just above a slope keeps its x and y. Between floors,
// the distance in three dimensions decides.
import { BoxTree } from "../ground/box-tree.ts";
import { faceContains } from "../ground/faces.ts";
import { type Ground, type Position, WALL } from "../ground/ground.ts";
import { canonicalCell, cellsAt, cellsInBounds } from "../ground/locate.ts";
import { traceLine } from "../ground/trace.ts";
import { intersection, squareAround } from "../math/bounds.ts";
import { compareProducts } from "../math/integer.ts";
import { nextSide, triangleOf } from "../math/triangulation.ts";
import { type Bounds, MAX_UINT32 } from "../math/units.ts";
import { patchOfCell } from "./closest.ts";
import { findPlainlyClosest, leastRise } from "./closest-floor.ts";
import type { Origin } from "./closest-holes.ts";
import { type BoxQuery, type FaceOffer, type Offer, offerOfFace, type Relief } from "./closest-on-face.ts";
import type { Convex } from "./convex.ts";
import { closestPoint, comparePoints, leastSquareOfSegment, pushLeftOf, tighten } from "./lattice-patch.ts";

/** A cell or a face, with lower bounds on its offer's horizontal square and on its distance in height. */
interface Prospect {
  readonly item: number;
  readonly least: number;
  readonly rise: number;
}

const FIRST_RANGE = 128;

const faceTrees = new WeakMap<Ground, BoxTree>();

/** The closest position within the box. */
export function findNear3D(relief: Relief, query: BoxQuery): Position | null {
  const { ground } = relief;
  const { horizontalRange } = query;
  const plain = findPlainlyClosest(relief, query);
  if (plain !== null || horizontalRange === 0) return plain;
  for (let range = Math.min(FIRST_RANGE, horizontalRange); ; range = Math.min(4 * range, horizontalRange)) {
    const bounds = intersection(squareAround(query, range), ground.bounds);
    const ofCells = query.takesFace === null && relief.followsFaces ? offersOfCells(relief, query, bounds) : null;
    const best = bestOffer(ground, ofCells ?? offersOfFaces(relief, query, bounds));
    const isSure = best !== null && best.square + best.rise * best.rise <= range * range;
    if (isSure || range === horizontalRange) return best?.position ?? null;
  }
}

/** The best position of each piece of ground that is separate within the box, closest first. */
export function findAllNear3D(relief: Relief, query: BoxQuery): Position[] {
  const { ground } = relief;
  const { twins } = ground.faces;
  const offers = new Map(
    offersWithin(relief, query, squareAround(query, query.horizontalRange)).map((offer) => [offer.face, offer]),
  );
  const seen = new Set<number>();
  const best: Offer[] = [];
  for (const seed of offers.keys()) {
    if (seen.has(seed)) continue;
    seen.add(seed);
    const piece = [seed];
    for (const face of piece) {
      for (let side = 3 * face; side < 3 * face + 3; side++) {
        const other = twins[side] === WALL ? face : triangleOf(twins[side]);
        if (seen.has(other) || query.takesFace?.(other) === false) continue;
        if (!sideMeetsBox(relief, side, query) || !sideMeetsBox(relief, twins[side], query)) continue;
        seen.add(other);
        piece.push(other);
      }
    }
    const offer = bestOffer(
      ground,
      piece.flatMap((face) => offers.get(face) ?? []),
    );
    if (offer !== null) best.push(offer);
  }
  return best.sort(compareInSpace).map(({ position }) => position);
}

/** Of each face, the position in the outline that is closest to `origin` horizontally. Closest first. */
export function positionsInOutline(
  relief: Relief,
  outline: Convex,
  { x, y }: Origin,
  takesFace: BoxQuery["takesFace"],
): Position[] {
  const { points } = outline;
  const planes: number[] = [];
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    pushLeftOf(planes, points[last] - x, points[last + 1] - y, points[at] - x, points[at + 1] - y, false);
  }
  const query = { x, y, z: 0, horizontalRange: MAX_UINT32, verticalRange: MAX_UINT32, takesFace };
  return offersWithin(relief, query, outline, planes)
    .sort(compareFromAbove)
    .map(({ position }) => position);
}

/** The faces whose boxes meet the rectangle, in no fixed order. */
function facesNear(ground: Ground, bounds: Bounds): number[] {
  const { minX, minY, maxX, maxY } = intersection(bounds, ground.bounds);
  const faces: number[] = [];
  if (minX <= maxX && minY <= maxY)
    faceTreeOf(ground).find(minX, minY, maxX, maxY, faces, (all, face) => all.push(face) < 0);
  return faces;
}

function faceTreeOf(ground: Ground): BoxTree {
  let tree = faceTrees.get(ground);
  if (tree === undefined) {
    const { corners, twins } = ground.faces;
    const boxes = Int32Array.from({ length: 4 * triangleOf(twins.length) }, (_, i) => {
      const at = 9 * (i >> 2) + (i & 1);
      return (i & 2 ? Math.max : Math.min)(corners[at], corners[at + 3], corners[at + 6]);
    });
    tree = new BoxTree(boxes);
    faceTrees.set(ground, tree);
  }
  return tree;
}

/** An offer is passed over if a straight line on the ground leads from it to one that is closer horizontally. */
function bestOffer(ground: Ground, offers: Offer[]): Offer | null {
  const leaders: Position[] = [];
  let best: Offer | null = null;
  for (const offer of offers.sort(compareFromAbove)) {
    if (best !== null && offer.square > best.square + best.rise * best.rise) break;
    const { x, y, cell } = offer.position;
    if (leaders.some((leader) => traceLine(ground, cell, x, y, leader.x, leader.y) === leader.cell)) continue;
    leaders.push(offer.position);
    if (best === null || compareInSpace(offer, best) < 0) best = offer;
  }
  return best;
}

function compareInSpace(a: Offer, b: Offer): number {
  const order = a.square + a.rise * a.rise - (b.square + b.rise * b.rise);
  return order || compareFromAbove(a, b);
}

function compareFromAbove(a: Offer, b: Offer): number {
  return comparePoints(a, b) || a.position.cell - b.position.cell;
}

function offersWithin(relief: Relief, query: BoxQuery, box: Bounds, limits: readonly number[] = []): FaceOffer[] {
  const bounds = intersection(box, relief.ground.bounds);
  return facesNear(relief.ground, bounds).flatMap((face) => offerOfFace(relief, query, bounds, limits, face) ?? []);
}

/** For a point beside the ground, each cell's offer. Null if only faces can tell, as where a slope leaves the range. */
function offersOfCells(relief: Relief, query: BoxQuery, bounds: Bounds): Offer[] | null {
  const { ground } = relief;
  if (
    cellsAt(ground, query.x, query.y).some((cell) => leastRise(ground, cell, query.z, query.z) <= query.verticalRange)
  )
    return null;
  const prospects: Prospect[] = [];
  for (const cell of cellsInBounds(ground, bounds)) {
    const rise = leastRise(ground, cell, query.z, query.z);
    if (rise <= query.verticalRange)
      prospects.push({ item: cell, least: leastSquareOfCell(ground, cell, query), rise });
  }
  const offers = promisingOffers(prospects, (within) => {
    const patch = tighten(patchOfCell(ground, within, bounds, query));
    const point = patch && closestPoint(patch);
    if (point === null) return null;
    const x = (query.x + point.x) | 0;
    const y = (query.y + point.y) | 0;
    const cell = canonicalCell(ground, within, x, y);
    const rise = relief.heightAt(cell, x, y) - query.z;
    return { x: point.x, y: point.y, square: point.square, position: { x, y, cell }, rise };
  });
  return offers.every(({ rise }) => Math.abs(rise) <= query.verticalRange) ? offers : null;
}

function offersOfFaces(relief: Relief, query: BoxQuery, bounds: Bounds): Offer[] {
  const { corners } = relief.ground.faces;
  const prospects: Prospect[] = [];
  for (const face of facesNear(relief.ground, bounds)) {
    const a = corners[9 * face + 2] - query.z;
    const b = corners[9 * face + 5] - query.z;
    const c = corners[9 * face + 8] - query.z;
    const rise = relief.leavesPlane(face) ? 0 : Math.max(0, Math.min(a, b, c), 0 - Math.max(a, b, c));
    if (rise <= query.verticalRange)
      prospects.push({ item: face, least: leastSquareOfFace(relief.ground, face, query), rise });
  }
  return promisingOffers(prospects, (face) => offerOfFace(relief, query, bounds, [], face));
}

/** Leaves out what is farther, in space, than the offer that is closest horizontally. */
function promisingOffers(prospects: Prospect[], offerOf: (item: number) => Offer | null): Offer[] {
  const offers: Offer[] = [];
  let nearest: Offer | null = null;
  for (const { item, least, rise } of prospects.sort((a, b) => a.least - b.least || a.item - b.item)) {
    const room: number = nearest === null ? 0 : nearest.square - least;
    if (nearest !== null && room < 0 && rise * rise > room + nearest.rise * nearest.rise) continue;
    const offer = offerOf(item);
    if (offer === null) continue;
    offers.push(offer);
    if (nearest === null || compareFromAbove(offer, nearest) < 0) nearest = offer;
  }
  return offers;
}

/** For a point outside the cell. */
function leastSquareOfCell(ground: Ground, cell: number, { x, y }: Origin): number {
  const { firstEdge, edgeX, edgeY, edgeNext } = ground;
  let least = Number.MAX_SAFE_INTEGER;
  for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
    const next = edgeNext[edge];
    least = Math.min(least, leastSquareOfSegment(edgeX[edge] - x, edgeY[edge] - y, edgeX[next] - x, edgeY[next] - y));
  }
  return least;
}

function leastSquareOfFace({ faces }: Ground, face: number, { x, y }: Origin): number {
  if (faceContains(faces, face, x, y)) return 0;
  const { corners } = faces;
  let least = Number.MAX_SAFE_INTEGER;
  for (let side = 3 * face; side < 3 * face + 3; side++) {
    const from = 3 * side;
    const to = 3 * nextSide(side);
    least = Math.min(
      least,
      leastSquareOfSegment(corners[from] - x, corners[from + 1] - y, corners[to] - x, corners[to + 1] - y),
    );
  }
  return least;
}

/** Clips the side to the box, one axis after another. */
function sideMeetsBox(relief: Relief, side: number, query: BoxQuery): boolean {
  const { corners } = relief.ground.faces;
  const centre = [query.x, query.y, query.z];
  let enter = [0, 1];
  let leave = [1, 1];
  for (let axis = 0; axis < (relief.leavesPlane(triangleOf(side)) ? 2 : 3); axis++) {
    const range = axis < 2 ? query.horizontalRange : query.verticalRange;
    const span = corners[3 * nextSide(side) + axis] - corners[3 * side + axis];
    const middle = (centre[axis] - corners[3 * side + axis]) * (span < 0 ? -1 : 1);
    if (span === 0 && Math.abs(middle) > range) return false;
    if (span === 0) continue;
    if (compareProducts(middle - range, enter[1], enter[0], Math.abs(span)) > 0)
      enter = [middle - range, Math.abs(span)];
    if (compareProducts(middle + range, leave[1], leave[0], Math.abs(span)) < 0)
      leave = [middle + range, Math.abs(span)];
  }
  return compareProducts(enter[0], leave[1], leave[0], enter[1]) <= 0;
}
