import { tiledFaces } from "../../nav/build/tiled-faces.ts";
import { triangleFaces } from "../../nav/build/triangle-faces.ts";
import { Random } from "../../nav/math/random.ts";
import { MAX_COORDINATE } from "../../nav/math/units.ts";
import { latticeOf, quad, soupOf, spiralOf } from "../build/soups.ts";
import { checkedGround } from "../support/validate-ground.ts";

const SCENES = {
  tiles(random) {
    const bits = Array.from({ length: 8 }, () => random.uint32() & random.uint32() & 0xfe);
    return tiledFaces(bits, { tilesInX: 8, tilesInY: 8, tileSize: 2, addDiagonals: random.below(2) === 0 });
  },
  terrain(random) {
    return triangleFaces(
      latticeOf(
        9,
        9,
        (i, j) => [2 * i + j, 3 * j, random.below(30)],
        () => random.below(12) > 0,
      ),
    );
  },
  steps(random) {
    const slabs = Array.from({ length: 25 }, (_, i) => [4 * (i % 5), 4 * Math.floor(i / 5), 25 * random.below(4)]);
    return triangleFaces(soupOf(...slabs.map(([x, y, z]) => quad(x, y, x + 4, y + 4, z, z + random.below(3)))));
  },
  spiral(random) {
    return triangleFaces(spiralOf(3, random.between(4, 6), random.between(12, 16)));
  },
  /** With no well, the inner end of every tread is one vertex of more than a full turn. */
  newel() {
    const rim = [
      [8, 0],
      [8, 8],
      [0, 8],
      [-8, 8],
      [-8, 0],
      [-8, -8],
      [0, -8],
      [8, -8],
    ];
    const tread = (i) => [[0, 0], rim[i % 8], rim[(i + 1) % 8]].map((point) => [...point, 40 * i]);
    return triangleFaces(soupOf(...Array.from({ length: 11 }, (_, i) => tread(i))));
  },
};

/** The same faces, stretched until they reach the limits of the range, heights included. */
function atTheLimit(faces) {
  const corners = faces.corners.slice();
  for (let axis = 0; axis < 3; axis++) {
    const values = corners.filter((_, i) => i % 3 === axis);
    const min = Math.min(...values);
    const factor = Math.floor((2 * MAX_COORDINATE) / Math.max(1, Math.max(...values) - min));
    for (let i = axis; i < corners.length; i += 3) corners[i] = (corners[i] - min) * factor - MAX_COORDINATE;
  }
  return { ...faces, corners };
}

/** Seeded grounds, each with a source of points that are often on its edges and vertices. */
export function* seededGrounds(seeds) {
  for (const [kind, build] of Object.entries(SCENES)) {
    for (let seed = 0; seed < seeds; seed++) {
      const random = new Random(seed);
      const ground = checkedGround(seed % 3 === 2 ? atTheLimit(build(random)) : build(random));
      const { minX, minY, maxX, maxY } = ground.bounds;
      const { corners } = ground.faces;
      const randomPoint = () => {
        if (random.below(2) === 0) return [random.between(minX - 1, maxX + 1), random.between(minY - 1, maxY + 1)];
        const face = random.below(corners.length / 9);
        const [a, b] = [0, 1].map(() => 9 * face + 3 * random.below(3));
        return [(corners[a] + corners[b]) >> 1, (corners[a + 1] + corners[b + 1]) >> 1];
      };
      yield { name: `${kind} ${seed}`, ground, random, randomPoint };
    }
  }
}
