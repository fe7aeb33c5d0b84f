// From a point in space to a position on the ground.
//
// Each floor offers its point that is closest horizontally, so a point just above a slope keeps its x and y. Between floors,
// the distance in three dimensions decides.
import { BoxTree } from "../ground/box-tree.ts";
import { type Ground, type Position, WALL } from "../ground/ground.ts";
import { traceLine } from "../ground/trace.ts";
import { compareProducts } from "../math/integer.ts";
import { nextSide, triangleOf } from "../math/triangulation.ts";
import { type Bounds, MAX_UINT32 } from "../math/units.ts";
import { boundsAround, intersection } from "./closest.ts";
import { findPlainlyClosest } from "./closest-floor.ts";
import type { Origin } from "./closest-holes.ts";
import { type BoxQuery, type Offer, offerOfFace, type Relief } from "./closest-on-face.ts";
import type { Convex } from "./convex.ts";
import { comparePoints, pushLeftOf } from "./lattice-patch.ts";

const FIRST_RANGE = 16;

const faceTrees = new WeakMap<Ground, BoxTree>();

/** The closest position within the box. */
export function findNear3D(relief: Relief, query: BoxQuery): Position | null {
  const { ground } = relief;
  const { horizontalRange } = query;
  const plain = findPlainlyClosest(relief, query);
  if (plain !== null || horizontalRange === 0) return plain;
  for (let range = Math.min(FIRST_RANGE, horizontalRange); ; range = Math.min(4 * range, horizontalRange)) {
    const best = bestOffer(ground, promisingOffers(relief, query, boundsAround(query, range)));
    const isSure = best !== null && best.square + best.rise * best.rise <= range * range;
    if (isSure || range === horizontalRange) return best?.position ?? null;
  }
}

/** The best position of each piece of ground that is separate within the box, closest first. */
export function findAllNear3D(relief: Relief, query: BoxQuery): Position[] {
  const { ground } = relief;
  const { twins } = ground.faces;
  const offers = new Map(
    offersWithin(relief, query, boundsAround(query, query.horizontalRange)).map((offer) => [offer.face, offer]),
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

function offersWithin(relief: Relief, query: BoxQuery, box: Bounds, limits: readonly number[] = []): Offer[] {
  const bounds = intersection(box, relief.ground.bounds);
  return facesNear(relief.ground, bounds).flatMap((face) => offerOfFace(relief, query, bounds, limits, face) ?? []);
}

/** Leaves out the faces that are farther, in space, than the offer that is closest horizontally. */
function promisingOffers(relief: Relief, query: BoxQuery, box: Bounds): Offer[] {
  const { corners } = relief.ground.faces;
  const bounds = intersection(box, relief.ground.bounds);
  const centre = [query.x, query.y, query.z];
  const squareOn = (face: number, axis: number): number => {
    const a = corners[9 * face + axis] - centre[axis];
    const b = corners[9 * face + 3 + axis] - centre[axis];
    const c = corners[9 * face + 6 + axis] - centre[axis];
    const gap = Math.max(0, Math.min(a, b, c), 0 - Math.max(a, b, c));
    return gap * gap;
  };
  const faces = facesNear(relief.ground, bounds).map((face) => ({
    face,
    least: squareOn(face, 0) + squareOn(face, 1),
  }));
  const offers: Offer[] = [];
  let nearest: Offer | null = null;
  for (const { face, least } of faces.sort((a, b) => a.least - b.least || a.face - b.face)) {
    const leastInSpace = least + (relief.leavesPlane(face) ? 0 : squareOn(face, 2));
    if (nearest !== null && least > nearest.square && leastInSpace > nearest.square + nearest.rise * nearest.rise)
      continue;
    const offer = offerOfFace(relief, query, bounds, [], face);
    if (offer === null) continue;
    offers.push(offer);
    if (nearest === null || compareFromAbove(offer, nearest) < 0) nearest = offer;
  }
  return offers;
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
