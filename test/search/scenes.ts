// Small seeded scenes in the search's own terms, on a lattice fine enough to try every point of.
import { tiledFaces } from "../../nav/build/tiled-faces.ts";
import { Convex, sideOfConvex, translate } from "../../nav/collision/convex.ts";
import { Obstacle } from "../../nav/collision/obstacle.ts";
import { ObstacleIndex } from "../../nav/collision/obstacle-index.ts";
import { isPointFree } from "../../nav/collision/space.ts";
import { createGround } from "../../nav/ground/create-ground.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { FINE } from "../../nav/math/integer.ts";
import { convexHull } from "../../nav/math/polygon.ts";
import { Random } from "../../nav/math/random.ts";
import { PreparedShape } from "../../nav/search/prepared-shape.ts";
import { BARE } from "../../nav/search/route.ts";

export const square = (reach) => new Convex([-reach, -reach, reach, -reach, reach, reach, -reach, reach]);
export const at = (ground, x, y) => ({ x, y, cell: cellsAt(ground, x, y)[0] });
export const unitsOf = (route) => route.cost / FINE;

export function gridGround(columns, rows, tileSize, isBlocked = (_x, _y) => false) {
  const bits = new Uint8Array(Math.ceil((columns * rows) / 8));
  for (let i = 0; i < columns * rows; i++) {
    if (isBlocked(i % columns, Math.floor(i / columns))) bits[i >> 3] |= 1 << (i & 7);
  }
  return createGround(tiledFaces(bits, { tilesInX: columns, tilesInY: rows, tileSize }));
}

export function box(minX, minY, maxX, maxY, owner = null) {
  return new Obstacle([new Convex([minX, minY, maxX, minY, maxX, maxY, minX, maxY])], null, owner);
}

export function indexOf(obstacles) {
  const index = new ObstacleIndex();
  for (const obstacle of obstacles) index.add(obstacle);
  return index;
}

export const among = (obstacles, more = {}) => ({ ...BARE, obstacles: [indexOf(obstacles)], ...more });

function lopsided(random, reach, step) {
  for (;;) {
    const hull = convexHull(Array.from({ length: 10 }, () => step * random.between(-reach, reach)));
    if (hull.length >= 6 && sideOfConvex(new Convex(hull), 0, 0) > 0) return new Convex(hull);
  }
}

/** `step` is the lattice that shapes and obstacles lie on; tiles are four steps wide. */
export function randomScene(seed, { tiles = 12, step = 10, obstacleCount = 10 } = {}) {
  const random = new Random(seed);
  const density = random.between(5, 25);
  const ground = gridGround(tiles, tiles, 4 * step, (x, y) => x + y > 0 && random.below(100) < density);
  const shape = random.below(3) === 0 ? square(step * random.between(1, 2)) : lopsided(random, 2, step);
  const anywhere = () => {
    for (;;) {
      const position = at(ground, step * random.between(0, 4 * tiles), step * random.between(0, 4 * tiles));
      if (position.cell !== undefined) return position;
    }
  };
  const { space } = new PreparedShape(ground, shape);
  const free = () => {
    for (let tries = 0; ; tries++) {
      const position = anywhere();
      if (tries === 100 || isPointFree(space, position)) return position;
    }
  };
  const obstacles = Array.from({ length: obstacleCount }, () => {
    const root = anywhere();
    return new Obstacle([translate(lopsided(random, 3, step), root.x, root.y)], random.below(2) ? root : null, null);
  });
  const links = Array.from({ length: random.below(2) * random.below(24) }, () => ({
    entry: free(),
    exit: free(),
    penalty: step * random.below(30),
  }));
  return { random, ground, shape, obstacles, links, free };
}
