// What tests ask of baked faces, by brute force.
import { findBorders } from "../../nav/ground/borders.ts";

const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

export function triples(numbers) {
  return Array.from({ length: numbers.length / 3 }, (_, i) => Array.from(numbers.slice(3 * i, 3 * i + 3)));
}

/** Each wall loop as [x, y, z] points, with one point where a step meets it. */
export function loopsOf(faces) {
  const isNew = (point, i, all) => point[0] !== all.at(i - 1)[0] || point[1] !== all.at(i - 1)[1];
  return findBorders({ faces }).map((loop) => triples(loop).filter(isNew));
}

export function wallsOf({ corners, twins }) {
  const points = triples(corners);
  return points.flatMap((point, side) =>
    twins[side] < 0 ? [[point, points[side - (side % 3) + ((side + 1) % 3)]]] : [],
  );
}

/** The faces over a point, lowest first, each with its height there. */
export function groundAt({ corners, sections, surfaces }, x, y) {
  const found = [];
  for (let face = 0; face < sections.length; face++) {
    const [a, b, c] = [0, 3, 6].map((at) => corners.subarray(9 * face + at));
    const weights = [cross(b, c, [x, y]), cross(c, a, [x, y]), cross(a, b, [x, y])];
    if (weights.some((weight) => weight < 0)) continue;
    const z = (weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]) / cross(a, b, c);
    if (found.every((other) => Math.abs(other.z - z) > 0.5))
      found.push({ face, z, section: sections[face], surface: surfaces[face] });
  }
  return found.sort((p, q) => p.z - q.z);
}

export function distanceToSegment([x, y], [a, b]) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(a[0] + along * dx - x, a[1] + along * dy - y);
}

/** The points at which two walls cross with less than `height` between them. */
export function crossings(faces, height) {
  const walls = wallsOf(faces);
  return walls.flatMap(([a, b], i) =>
    walls.slice(0, i).flatMap(([c, d]) => {
      const [p, q, r, s] = [cross(c, d, a), cross(c, d, b), cross(a, b, c), cross(a, b, d)];
      if (p * q >= 0 || r * s >= 0) return [];
      const point = a.map((value, axis) => value + ((b[axis] - value) * p) / (p - q));
      return Math.abs(c[2] + ((d[2] - c[2]) * r) / (r - s) - point[2]) < height ? [point] : [];
    }),
  );
}
