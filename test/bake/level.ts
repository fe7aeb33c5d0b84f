// Level geometry for tests, built from boxes and quads and then turned and shifted as a whole.
import { Random } from "../../nav/math/random.ts";

export const PERSON = { agentHeight: 180, stepHeight: 25, maxSlope: 100, voxelSize: 10 };

export class Level {
  vertices = [];
  indices = [];
  sections = [];
  surfaces = [];

  constructor({ degrees = 0, shiftX = 0, shiftY = 0 } = {}) {
    this.cos = Math.cos((degrees * Math.PI) / 180);
    this.sin = Math.sin((degrees * Math.PI) / 180);
    this.shiftX = shiftX;
    this.shiftY = shiftY;
  }

  /** Where a point of the plan ends up. */
  at(x, y, z = 0) {
    const { cos, sin, shiftX, shiftY } = this;
    return [Math.round(x * cos - y * sin + shiftX) + 0, Math.round(x * sin + y * cos + shiftY) + 0, Math.round(z) + 0];
  }

  /** The point of the plan that ends up at x, y. */
  plan(x, y) {
    const [dx, dy] = [x - this.shiftX, y - this.shiftY];
    return [dx * this.cos + dy * this.sin, dy * this.cos - dx * this.sin];
  }

  /** A convex polygon of [x, y, z] points. */
  face(points, { section = 0, surface = 0 } = {}) {
    const first = this.vertices.length / 3;
    for (const point of points) this.vertices.push(...this.at(...point));
    for (let i = 2; i < points.length; i++) {
      this.indices.push(first, first + i - 1, first + i);
      this.sections.push(section);
      this.surfaces.push(surface);
    }
    return this;
  }

  /** A rectangle that faces up, and rises along x from `z` to `farZ`. */
  floor(x0, y0, x1, y1, z = 0, { farZ = z, ...labels } = {}) {
    // biome-ignore format: one corner a pair of brackets
    return this.face([[x0, y0, z], [x1, y0, farZ], [x1, y1, farZ], [x0, y1, z]], labels);
  }

  /** An upright sheet with no thickness. */
  sheet(x0, y0, x1, y1, z0, z1) {
    // biome-ignore format: one corner a pair of brackets
    return this.face([[x0, y0, z0], [x1, y1, z0], [x1, y1, z1], [x0, y0, z1]]);
  }

  /** A closed prism over an anticlockwise outline of [x, y] points, wound outwards. */
  prism(outline, z0, z1, labels) {
    for (const [i, point] of outline.entries()) this.sheet(...point, ...outline[(i + 1) % outline.length], z0, z1);
    const level = (z) => outline.map((point) => [...point, z]);
    return this.face(level(z1), labels).face(level(z0).reverse());
  }

  box(x0, y0, z0, x1, y1, z1, labels) {
    // biome-ignore format: one corner a pair of brackets
    return this.prism([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], z0, z1, labels);
  }

  /** Rolling ground of `count` by `count` squares. */
  terrain(count, side, height, labels) {
    for (let i = 0; i < count * count; i++) {
      const corner = (dx, dy) => {
        const [x, y] = [((i % count) + dx) * side, (Math.floor(i / count) + dy) * side];
        return [x, y, height(x, y)];
      };
      this.face([corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)], labels);
    }
    return this;
  }

  get source() {
    const { vertices, indices, sections, surfaces } = this;
    return { vertices, indices, sections, surfaces };
  }
}

/** A level at a seeded angle and offset, and the generator that chose them. */
export function placedLevel(seed) {
  const random = new Random(seed);
  const degrees = seed % 4 === 0 ? 90 * random.below(4) : random.below(3600) / 10;
  return {
    random,
    level: new Level({ degrees, shiftX: random.between(-900, 900), shiftY: random.between(-900, 900) }),
  };
}

/** A yard cluttered with boxes, sheets, ramps, decks and patches of other surface types, which may intersect. */
export function clutter(seed, count = 25) {
  const { random, level } = placedLevel(seed);
  if (seed % 3 === 0) level.terrain(8, 150, (x, y) => 30 * Math.sin(x / 170) * Math.cos(y / 230));
  else level.floor(0, 0, 1200, 1200);
  for (let i = 0; i < count; i++) {
    const [x, y, width, depth] = [1100, 1100, 300, 300].map((most) => random.between(1, most));
    const z = random.below(260);
    const kind = random.below(6);
    if (kind === 0) level.box(x, y, -40, x + width, y + depth, z);
    else if (kind === 1) level.sheet(x, y, x + width, y + depth - 150, -40, z + 50);
    else if (kind === 2) level.floor(x, y, x + width + 100, y + depth, 0, { farZ: z, section: 1 });
    else if (kind === 3) level.box(x, y, z, x + width, y + depth, z + 15, { section: 2 });
    else if (kind === 4) level.floor(x, y, x + width, y + depth, random.below(20), { surface: 1 + random.below(3) });
    else {
      const around = (k) => [
        x + (width / 4) * Math.cos((k * Math.PI) / 4),
        y + (depth / 4) * Math.sin((k * Math.PI) / 4),
      ];
      level.prism([0, 1, 2, 3, 4, 5, 6, 7].map(around), -40, 300);
    }
  }
  return level;
}

/** The same triangles, wound the other way. */
export function reversed(source) {
  return { ...source, indices: source.indices.map((_, i) => source.indices[i + 2 - 2 * (i % 3)]) };
}

/** The triangles of a source that `keep` takes, which is given their corners. */
export function filtered({ vertices, indices, sections, surfaces }, keep) {
  const cornersOf = (triangle) => indices.slice(3 * triangle, 3 * triangle + 3);
  const kept = [...sections.keys()].filter((triangle) =>
    keep(cornersOf(triangle).map((at) => vertices.slice(3 * at, 3 * at + 3))),
  );
  const pick = (labels) => kept.map((triangle) => labels[triangle]);
  return { vertices, indices: kept.flatMap(cornersOf), sections: pick(sections), surfaces: pick(surfaces) };
}
