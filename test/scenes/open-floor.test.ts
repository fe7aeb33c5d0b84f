import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Shape } from "../../nav/index.ts";
import { latticeOf } from "../build/soups.ts";
import { at, room, route } from "../mesh/stages.ts";
import { box } from "../support/box.ts";

const shape = Shape.square(10);

test("across 30 by 30 squares, from a corner to anywhere on the far side, a path has two points", () => {
  const mesh = buildMeshFromTriangles(latticeOf(30, 30, (i, j) => [100 * i, 100 * j, (i * j) % 7]));
  for (let y = 10; y <= 2990; y += 10) {
    assert.equal(route(mesh.findShortestPath(shape, at(mesh, 10, 10), at(mesh, 2990, y))), [
      [10, 10],
      [2990, y],
    ]);
  }
});

test("the way round a pillar does not depend on the triangles, though its short side has slivers", () => {
  const xs = [0, 500, 1300, 1400, 1402, 1404, 1600, 1700, 2500, 3000];
  const ys = [0, 1290, 1292, 1294, 1296, 1298, 1300, 1800, 3000];
  const place = (i, j) => [xs[i], ys[j], 0];
  const meshes = [
    buildMeshFromTriangles(latticeOf(9, 8, place, (i, j) => i < 3 || i > 5 || j !== 6)),
    buildMeshFromTriangles(
      latticeOf(
        30,
        30,
        (i, j) => [100 * i, 100 * j, 0],
        (i, j) => i < 14 || i > 15 || j < 13 || j > 17,
      ),
    ),
    room(3000, 3000, box(1400, 1300, 1600, 1800)),
  ];
  for (const mesh of meshes) {
    const path = mesh.findShortestPath(shape, at(mesh, 100, 1549), at(mesh, 2900, 1549));
    assert.equal(route(path), [
      [100, 1549],
      [1390, 1290],
      [1610, 1290],
      [2900, 1549],
    ]);
  }
});

test.run();
