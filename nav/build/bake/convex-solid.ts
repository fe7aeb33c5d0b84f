// The skin of a convex solid: an incremental hull with exact tests.

type Point = readonly [number, number, number];
type Triangle = readonly [Point, Point, Point];

function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** Exact for points within 2^25 of each other. */
function normalOf([a, b, c]: Triangle): Point {
  const [ux, uy, uz] = minus(b, a);
  const [vx, vy, vz] = minus(c, a);
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** Positive if the point is in front of the triangle, and 0 in its plane. */
function sideOf(triangle: Triangle, point: Point): number {
  const normal = normalOf(triangle);
  const offset = minus(point, triangle[0]);
  const terms = normal.map((component, axis) => component * offset[axis]);
  const size = Math.abs(terms[0]) + Math.abs(terms[1]) + Math.abs(terms[2]);
  if (size <= Number.MAX_SAFE_INTEGER) return terms[0] + terms[1] + terms[2];
  return Number(normal.reduce((sum, component, axis) => sum + BigInt(component) * BigInt(offset[axis]), 0n));
}

function grow(hull: Triangle[], point: Point): Triangle[] {
  const kept: Triangle[] = [];
  const seen = new Map<string, [Point, Point]>();
  for (const triangle of hull) {
    if (sideOf(triangle, point) <= 0) kept.push(triangle);
    else
      for (let i = 0; i < 3; i++)
        seen.set(`${triangle[i]} ${triangle[(i + 1) % 3]}`, [triangle[i], triangle[(i + 1) % 3]]);
  }
  for (const [from, to] of seen.values()) if (!seen.has(`${to} ${from}`)) kept.push([from, to, point]);
  return kept;
}

/** The triangles of the hull of x, y, z triples, nine numbers each. A flat or thin solid gives a sheet or a needle. */
export function skinOfSolid(coordinates: Int32Array): number[] {
  const points: Point[] = [];
  for (let i = 0; i < coordinates.length; i += 3) points.push([coordinates[i], coordinates[i + 1], coordinates[i + 2]]);
  points.sort((p, q) => p[0] - q[0] || p[1] - q[1] || p[2] - q[2]);
  const a = points[0];
  const b = points[points.length - 1];
  const c = points.find((point) => normalOf([a, b, point]).some((component) => component !== 0));
  if (!c) return [...a, ...b, ...b];

  // A flat solid borrows an apex off its plane, and then drops the triangles that reach it.
  const borrowed: Point[] = [
    [a[0] + 1, a[1], a[2]],
    [a[0], a[1] + 1, a[2]],
    [a[0], a[1], a[2] + 1],
  ];
  const [apex] = [...points, ...borrowed].filter((point) => sideOf([a, b, c], point) !== 0);
  const [p, q] = sideOf([a, b, c], apex) < 0 ? [b, c] : [c, b];
  const tetrahedron: Triangle[] = [
    [a, p, q],
    [p, a, apex],
    [q, p, apex],
    [a, q, apex],
  ];
  const hull = points.reduce(grow, tetrahedron);
  return hull.filter((triangle) => !triangle.some((corner) => borrowed.includes(corner))).flat(2);
}
