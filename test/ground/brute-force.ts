// Slow answers from the faces alone, with no cells and no index.
import { cross } from "../support/validate-ground.ts";

const cornersOf = ({ corners }, face) => [0, 3, 6].map((at) => [...corners.subarray(9 * face + at, 9 * face + at + 3)]);

export const contains = (polygon, point) =>
  polygon.every((a, i) => cross(a, polygon[(i + 1) % polygon.length], point) >= 0);

export function segmentsMeet(a, b, c, d) {
  const overlap = (k) => Math.max(a[k], b[k]) >= Math.min(c[k], d[k]) && Math.max(c[k], d[k]) >= Math.min(a[k], b[k]);
  return overlap(0) && overlap(1) && cross(a, b, c) * cross(a, b, d) <= 0 && cross(c, d, a) * cross(c, d, b) <= 0;
}

/** The faces that are joined to `start` across sides that the segment touches. */
export function facesAlong(faces, start, from, to) {
  const found = new Set([start]);
  for (const face of found) {
    cornersOf(faces, face).forEach((corner, i, all) => {
      const twin = faces.twins[3 * face + i];
      if (twin >= 0 && segmentsMeet(corner, all[(i + 1) % 3], from, to)) found.add(Math.floor(twin / 3));
    });
  }
  return [...found].sort((a, b) => a - b);
}

/** For each floor at a point, the faces that meet there. */
export function floorsAt(faces, point) {
  const floors = [];
  for (let face = 0; face < faces.sections.length; face++) {
    if (!contains(cornersOf(faces, face), point) || floors.flat().includes(face)) continue;
    floors.push(facesAlong(faces, face, point, point));
  }
  return floors;
}

/** The height of a face's plane in units of 1 / scale, to the nearest, halves up; null if the point is off the face. */
export function exactHeight(faces, face, point, scale = 1) {
  const [a, b, c] = cornersOf(faces, face).map((corner) => corner.map((value) => BigInt(value * scale)));
  const p = point.map(BigInt);
  const weights = [cross(b, c, p), cross(c, a, p), cross(a, b, p)];
  if (weights.some((weight) => weight < 0n)) return null;
  const lift = 1n << 40n;
  const sum = weights[0] * (a[2] + lift) + weights[1] * (b[2] + lift) + weights[2] * (c[2] + lift);
  return Number((2n * sum + cross(a, b, c)) / (2n * cross(a, b, c)) - lift);
}
