// A shortest path is taut against its corners, so a curve cannot cut them: it passes through each, heading halfway between
// the two segments, and bulges outwards in between. Each segment becomes one cubic Bézier curve. One that is obstructed
// is flattened by halves, and in the end left straight.
import { firstContact } from "../collision/contact.ts";
import type { Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { ceilDiv, FINE, fineLength, floorDiv, floorMulDiv, truncDiv } from "../math/integer.ts";
import type { Point } from "../math/point.ts";
import { type Bounds, SUBUNITS } from "../math/units.ts";
import { type Route, routeThrough } from "../search/route.ts";
import { cellAtEndOfLine, settleNear } from "./footing.ts";

export interface CurveStyle {
  /** The distance between points of a curve, on average. */
  readonly sectionLength: number;
  /** How far from a corner the curve is still drawn towards its heading there. */
  readonly turnDistance: number;
  /** The heading at the start, or null for that of the first segment. */
  readonly startVector: Point | null;
}

/** The length of a heading. */
const UNIT = 4096;
const FLATTENINGS = 5;

/** Null if the route itself is obstructed. Links are kept, and the way to and from each is curved by itself. */
export function curveRoute(space: Space, bounds: Bounds | null, route: Route, style: CurveStyle): Route | null {
  const { points } = route;
  const links = new Map(route.crossings.map(({ index, link }) => [index, link]));
  const headingOf = (index: number): Point | null =>
    index < 0 || index + 1 >= points.length || links.has(index) ? null : headingTo(points[index], points[index + 1]);
  const curved = [points[0]];
  const crossings: Route["crossings"] = [];
  for (let index = 0; index + 1 < points.length; index++) {
    const [from, to] = [points[index], points[index + 1]];
    const link = links.get(index);
    if (link !== undefined) crossings.push({ index: curved.length - 1, link });
    else if (!leadsTo(space, from, to)) return null;
    const straight = headingOf(index);
    if (straight !== null) {
      const asked = index === 0 && style.startVector !== null ? headingTo({ x: 0, y: 0 }, style.startVector) : null;
      const leaving = asked ?? halfway(straight, headingOf(index - 1));
      const arriving = halfway(straight, headingOf(index + 1));
      if (leaving !== straight || arriving !== straight) {
        for (const point of bulge({ space, bounds, from, to, leaving, arriving }, style)) curved.push(point);
      }
    }
    curved.push(to);
  }
  return routeThrough(curved, crossings);
}

interface Span {
  readonly space: Space;
  readonly bounds: Bounds | null;
  readonly from: Position;
  readonly to: Position;
  readonly leaving: Point;
  readonly arriving: Point;
}

/** The points between the ends of a span. */
function bulge(span: Span, { sectionLength, turnDistance }: CurveStyle): Position[] {
  const length = floorDiv(fineLength(span.to.x - span.from.x, span.to.y - span.from.y), FINE);
  const sections = ceilDiv(length, sectionLength);
  let arm = Math.min(floorDiv(length, 3), turnDistance);
  for (let tries = 0; tries < FLATTENINGS && arm > 0; tries++, arm >>= 1) {
    const points = sampleCurve(span, arm, sections);
    if (points !== null) return points;
  }
  return [];
}

function sampleCurve({ space, bounds, from, to, leaving, arriving }: Span, arm: number, sections: number) {
  const footing = { ...from, precisionX: 0, precisionY: 0 };
  const points: Position[] = [];
  let last = from;
  for (let section = 1; section < sections; section++) {
    const along = (axis: "x" | "y"): number => {
      const [start, end] = [from[axis] * SUBUNITS, to[axis] * SUBUNITS];
      const pull = (heading: Point): number => truncDiv(heading[axis] * arm * SUBUNITS, UNIT);
      return bezier([start, start + pull(leaving), end - pull(arriving), end], section, sections);
    };
    if (!settleNear(space, footing, along("x"), along("y"), null)) return null;
    const { x, y, cell } = footing;
    if (!isWithin(bounds, x, y)) return null;
    if ((x === last.x && y === last.y) || (x === to.x && y === to.y)) continue;
    const point = { x, y, cell };
    if (!leadsTo(space, last, point)) return null;
    points.push(point);
    last = point;
  }
  return leadsTo(space, last, to) ? points : null;
}

/** De Casteljau's steps, at `over / under` of the way. Uses up `controls`. */
function bezier(controls: number[], over: number, under: number): number {
  for (let count = controls.length - 1; count > 0; count--) {
    for (let i = 0; i < count; i++) controls[i] += floorMulDiv(controls[i + 1] - controls[i], over, under);
  }
  return controls[0];
}

function leadsTo(space: Space, { x, y, cell }: Position, to: Position): boolean {
  if (firstContact(space, cell, x, y, to.x, to.y, "leave") !== null) return false;
  return cellAtEndOfLine(space.ground, cell, x, y, to.x, to.y) === to.cell;
}

function headingTo(from: Point, to: Point): Point | null {
  const length = fineLength(to.x - from.x, to.y - from.y);
  if (length === 0) return null;
  return { x: truncDiv((to.x - from.x) * UNIT * FINE, length), y: truncDiv((to.y - from.y) * UNIT * FINE, length) };
}

function halfway(own: Point, other: Point | null): Point {
  return (other && headingTo({ x: 0 - other.x, y: 0 - other.y }, own)) ?? own;
}
