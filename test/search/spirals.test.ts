// Three sheets that wind round a point, with slits and holes, against Dijkstra over every grown vertex on every floor.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Convex } from "../../nav/collision/convex.ts";
import { Obstacle } from "../../nav/collision/obstacle.ts";
import { isLineFree, isPointFree } from "../../nav/collision/space.ts";
import { createGround } from "../../nav/ground/create-ground.ts";
import { WALL } from "../../nav/ground/ground.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { Random } from "../../nav/math/random.ts";
import { findRoute } from "../../nav/search/path-search.ts";
import { INDEX_CHOICES, PreparedShape } from "../../nav/search/prepared-shape.ts";
import { among, box, unitsOf } from "./scenes.ts";

const SIDE = 4;
const SHEETS = 3;
const TILE = 60;

/** Going north across the eastern half of the middle line leads one sheet up. */
function spiral(random) {
  const squares = new Map();
  const corners = [];
  for (let i = 0; i < SHEETS * SIDE * SIDE; i++) {
    const [column, row, sheet] = [i % SIDE, Math.floor(i / SIDE) % SIDE, Math.floor(i / SIDE / SIDE)];
    if (random.below(20) === 0) continue;
    squares.set(`${column},${row},${sheet}`, corners.length / 3);
    for (const [x, y] of ["00", "10", "11", "00", "11", "01"]) {
      corners.push((column + Number(x)) * TILE, (row + Number(y)) * TILE, 100 * sheet);
    }
  }
  const twins = new Int32Array(corners.length / 3).fill(WALL);
  const glue = (side, other, offset) => {
    if (other !== undefined && random.below(16) > 0) [twins[side], twins[other + offset]] = [other + offset, side];
  };
  for (const [key, first] of squares) {
    const [column, row, sheet] = key.split(",").map(Number);
    glue(first + 2, first, 3);
    glue(first + 1, squares.get(`${column + 1},${row},${sheet}`), 5);
    glue(first + 4, squares.get(`${column},${row + 1},${row === 1 && column >= 2 ? sheet + 1 : sheet}`), 0);
  }
  const labels = new Int32Array(corners.length / 9);
  return createGround({ corners: Int32Array.from(corners), twins, sections: labels, surfaces: labels });
}

function distancesFrom(source, lengths) {
  const distances = lengths.map((_, node) => (node === source ? 0 : Infinity));
  for (const open = new Set(lengths.keys()); open.size > 0; ) {
    const nearest = [...open].reduce((best, node) => (distances[node] < distances[best] ? node : best));
    open.delete(nearest);
    for (const node of open) distances[node] = Math.min(distances[node], distances[nearest] + lengths[nearest][node]);
  }
  return distances;
}

test("every index finds the shortest paths round a spiral's axis", () => {
  let betweenFloors = 0;
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const steps = (min, max) => 10 * random.between(min, max);
    const ground = spiral(random);
    const shape = new Convex([
      steps(-3, -1),
      steps(-2, -1),
      steps(1, 3),
      steps(-2, -1),
      steps(-1, 1),
      steps(2, 3),
      -10,
      10,
      10,
      10,
    ]);
    const floorsAt = (x, y) => cellsAt(ground, x, y).map((cell) => ({ x, y, cell }));
    const crates = floorsAt(steps(1, 20), steps(1, 20))
      .slice(0, 2)
      .map((root) => new Obstacle(box(root.x, root.y, root.x + steps(1, 4), root.y + steps(1, 4)).parts, root, null));
    const surroundings = among(crates);
    const indexes = INDEX_CHOICES.map((index) => new PreparedShape(ground, shape, [], index));
    const space = indexes[0].spaceAmong(surroundings);

    const pairsOf = (points) => Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i], points[2 * i + 1]]);
    const vertices = [
      ...Array.from(ground.edgeX, (x, edge) => [x, ground.edgeY[edge]]),
      ...crates.flatMap(({ parts }) => pairsOf(parts[0].points)),
    ];
    const grownVertices = [...new Map(vertices.map((vertex) => [`${vertex}`, vertex])).values()].flatMap(([x, y]) =>
      pairsOf(shape.points).flatMap(([dx, dy]) => floorsAt(x - dx, y - dy)),
    );
    const ends = Array.from({ length: 6 }, () => floorsAt(steps(1, 23), steps(1, 23)))
      .flat()
      .filter((end) => isPointFree(space, end));
    const nodes = [...ends, ...grownVertices.filter((node) => isPointFree(space, node))];
    const lengths = nodes.map((a) =>
      nodes.map((b) => (isLineFree(space, a, b) ? Math.hypot(a.x - b.x, a.y - b.y) : Infinity)),
    );

    ends.forEach((start, source) => {
      const expected = distancesFrom(source, lengths);
      ends.forEach((goal, target) => {
        if (source !== target && start.x === goal.x && start.y === goal.y && expected[target] < Infinity)
          betweenFloors++;
        for (const prepared of indexes) {
          const route = findRoute(prepared, surroundings, start, goal);
          assert.ok(
            route ? Math.abs(unitsOf(route) - expected[target]) < 0.01 : expected[target] === Infinity,
            `seed ${seed}`,
          );
        }
      });
    });
  }
  assert.ok(betweenFloors > 10, `only ${betweenFloors} paths led to the spot overhead`);
});

test.run();
