import { segmentsMeet } from "../ground/brute-force.ts";
import { cross } from "../support/validate-ground.ts";

export const pointsOf = (flat, stride = 2) =>
  Array.from({ length: flat.length / stride }, (_, i) => [flat[stride * i], flat[stride * i + 1]]);

const edgesOf = (loop) => loop.map((point, i) => [point, loop[(i + 1) % loop.length]]);

/** Twice the signed area. */
export const shoelace = (loop) => edgesOf(loop).reduce((sum, [a, b]) => sum + cross(loop[0], a, b), 0);

/** For a point that is not on the loop. */
export const encloses = (loop, point) =>
  edgesOf(loop).filter(([a, b]) => a[1] > point[1] !== b[1] > point[1] && cross(a, b, point) > 0 === b[1] > a[1])
    .length %
    2 ===
  1;

export const depthOf = (loops, loop) => loops.filter((other) => other !== loop && encloses(other, loop[0])).length;

/** Twice the area inside an odd number of loops that neither touch nor cross. */
export const nestedArea = (loops) =>
  loops.reduce((sum, loop) => sum + Math.abs(shoelace(loop)) * (depthOf(loops, loop) % 2 ? -1 : 1), 0);

export const isStrictlyConvex = (loop) =>
  loop.length >= 3 &&
  edgesOf(loop).every(([a, b]) => loop.filter((point) => cross(a, b, point) > 0).length === loop.length - 2);

/** Tries every pair of edges. */
export function haveContact(loops) {
  const edges = loops.flatMap(edgesOf);
  const isApart = ([a, b], [c, d]) =>
    Math.max(a[0], b[0]) < Math.min(c[0], d[0]) || Math.max(c[0], d[0]) < Math.min(a[0], b[0]);
  const foldsBack = ([a, b], [, c]) => segmentsMeet(a, b, c, c) || segmentsMeet(b, c, a, a);
  return edges.some((one, i) =>
    edges.some((other, j) => {
      if (isApart(one, other)) return false;
      if (one[1] === other[0]) return foldsBack(one, other);
      return i !== j && other[1] !== one[0] && segmentsMeet(...one, ...other);
    }),
  );
}

export function distanceToLoop(loop, point) {
  const distances = edgesOf(loop).map(([a, b]) => {
    const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], point[0] - a[0], point[1] - a[1]];
    const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)));
    return Math.hypot(px - along * dx, py - along * dy);
  });
  return Math.min(...distances);
}

/** Loops on a small lattice that neither touch nor cross, grown by random dents until they crowd each other. */
export function crowdedLoops(random, size, attempts, maxLoops) {
  const loops = [
    [
      [0, 0],
      [size, 0],
      [size >> 1, size],
    ],
  ];
  const near = (point) => point.map((value) => value + random.between(-4, 4));
  for (let i = 0; i < attempts; i++) {
    if (loops.length < maxLoops && random.below(4) === 0) {
      const centre = [random.below(size), random.below(size)];
      loops.push([near(centre), near(centre), near(centre)]);
      if (haveContact(loops)) loops.pop();
    } else {
      const loop = loops[random.below(loops.length)];
      const at = random.below(loop.length);
      loop.splice(at, 0, near(loop[at].map((value, axis) => (value + loop.at(at - 1)[axis]) >> 1)));
      if (haveContact(loops)) loop.splice(at, 1);
    }
  }
  return loops;
}
