// Every published optimum of the public grid maps. They are for a point; at 1,000 units a cell, a path for the
// smallest square is never shorter, and is longer by at most 3 units a segment.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PUBLIC_GRIDS, readGrid, readOptimalLengths } from "../../loadtest/bench/grids.ts";
import { CELL, meshOf } from "../../loadtest/bench/subject.ts";
import * as navstep from "../../nav/index.ts";
import { corpus } from "../support/needs.ts";

for (const name of ["arena", ...PUBLIC_GRIDS]) {
  test(`every optimal length of ${name} is matched`, () => {
    const mesh = meshOf(navstep, readGrid(corpus("grids", `${name}.map`)));
    const shape = navstep.Shape.square(1);
    const rows = readOptimalLengths(corpus("grids", `${name}.optimal.tsv`));
    assert.ok(rows.length >= 100);
    for (const [row, { from, to, length }] of rows.entries()) {
      const [start, goal] = [from, to].map(({ x, y }) => mesh.positionNear3DPoint(x * CELL, y * CELL, 0, 0, 0));
      const points = mesh.findShortestPath(shape, start, goal)?.points;
      assert.ok(points, `row ${row + 1} has no path`);
      const segments = points.slice(1).map(({ x, y }, i) => Math.hypot(x - points[i].x, y - points[i].y));
      const excess = segments.reduce((sum, each) => sum + each, 0) - length * CELL;
      assert.ok(excess > -0.001 && excess <= 3 * segments.length, `row ${row + 1} is ${excess} over its optimum`);
    }
  });
}

test.run();
