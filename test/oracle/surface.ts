// The oracle's ground: anticlockwise triangles, joined where they share an edge in x, y and z. It may pass over itself.
import { cross, meet, type Point, type Stretch, sidesOf, stretchOn } from "./exact.ts";

export interface Side {
  readonly ends: readonly Point[];
  /** Null for a wall. */
  across: Triangle | null;
}

export interface Triangle {
  readonly corners: readonly Point[];
  readonly sides: readonly Side[];
}

/** A point, and a triangle that holds it and so picks the floor. */
export interface Place {
  readonly point: Point;
  readonly triangle: Triangle;
}

export function joinTriangles(cornerLists: readonly (readonly Point[])[]): Triangle[] {
  const triangles = cornerLists.map((corners) => ({
    corners,
    sides: sidesOf(corners).map((ends): Side => ({ ends, across: null })),
  }));
  const owners = new Map(triangles.flatMap((triangle) => triangle.sides.map(({ ends }) => [`${ends}`, triangle])));
  for (const { sides } of triangles) {
    for (const side of sides) side.across = owners.get(`${side.ends.toReversed()}`) ?? null;
  }
  return triangles;
}

export const wallsOf = (triangles: readonly Triangle[]) =>
  triangles.flatMap(({ sides }) => sides).filter(({ across }) => !across);

/** The triangles that can be reached from one by crossing only the sides that pass a test. */
export function flood(first: Triangle, mayCross: (side: Side, from: Triangle) => unknown): Set<Triangle> {
  const reached = new Set([first]);
  for (const triangle of reached) {
    for (const side of triangle.sides) {
      if (side.across && !reached.has(side.across) && mayCross(side, triangle)) reached.add(side.across);
    }
  }
  return reached;
}

/** Follows a line over the ground as far as it goes: each triangle that it touches, with the stretch that does. */
export function follow(from: Place, to: Point): Map<Triangle, Stretch> {
  const stretches = new Map([[from.triangle, stretchOn(from.triangle.corners, from.point, to)]]);
  flood(from.triangle, ({ across }, triangle) => {
    // Two neighbours have only their shared side in common, so stretches that meet do so on that side.
    const stretch = stretchOn(across.corners, from.point, to);
    return stretch && meet(stretch, stretches.get(triangle)) && stretches.set(across, stretch);
  });
  return stretches;
}

/** The point in each triangle that holds it, on every floor. */
export function placesAt(triangles: readonly Triangle[], point: Point): Place[] {
  return triangles.filter(({ corners }) => stretchOn(corners, point, point)).map((triangle) => ({ point, triangle }));
}

export const samePlace = (a: Place, b: Place) =>
  a.point[0] === b.point[0] && a.point[1] === b.point[1] && follow(a, a.point).has(b.triangle);

export function heightAt({ point, triangle }: Place): number {
  const [a, b, c] = triangle.corners;
  return (cross(point, b, c) * a[2] + cross(a, point, c) * b[2] + cross(a, b, point) * c[2]) / cross(a, b, c);
}

/** How far a point's z may be from the ground that it names. Floors in the scenes are much further apart. */
export const HEIGHT_RANGE = 4;

/** The place that x, y, z names. Null off the ground, and on a wall between two pieces, where it would name both. */
export function locate(triangles: readonly Triangle[], point: Point): Place | null {
  const within = (range: number) => (place: Place) => Math.abs(heightAt(place) - point[2]) <= range;
  const near = placesAt(triangles, point).filter(within(2 * HEIGHT_RANGE));
  const found = near.find(within(HEIGHT_RANGE));
  return found && near.every((place) => samePlace(found, place)) ? found : null;
}
