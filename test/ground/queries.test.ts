import { test } from "uvu";
import * as assert from "uvu/assert";
import { NO_CELL } from "../../nav/ground/ground.ts";
import { faceAt, fineHeightAt, heightAt } from "../../nav/ground/height.ts";
import { canonicalCell, cellContains, cellsAt, cellsInBounds } from "../../nav/ground/locate.ts";
import { cellOnFace, cellsOfFace, facesOfCell } from "../../nav/ground/overlay.ts";
import { traceLine } from "../../nav/ground/trace.ts";
import { SUBUNITS } from "../../nav/math/units.ts";
import { mended, quad, soupOf } from "../build/soups.ts";
import { contains, exactHeight, facesAlong, floorsAt, segmentsMeet } from "./brute-force.ts";
import { seededGrounds } from "./scenes.ts";

const grounds = [...seededGrounds(6)];
const allCells = (ground) => Array.from({ length: ground.cellCount }, (_, cell) => cell);

/** Seeded positions, on every floor. */
function* positions(count) {
  for (const scene of grounds) {
    for (let i = 0; i < count; i++) {
      const point = scene.randomPoint();
      for (const cell of cellsAt(scene.ground, ...point))
        yield { ...scene, cell, point, label: `${scene.name} at ${point}` };
    }
  }
}

test("a point has one canonical cell on each floor, with the top face and its exact height", () => {
  let stacked = 0;
  for (const { name, ground, randomPoint } of grounds) {
    for (let i = 0; i < 60; i++) {
      const point = randomPoint();
      const expected = floorsAt(ground.faces, point).map((floor) => {
        const heights = floor.map((face) => exactHeight(ground.faces, face, point));
        return [floor[heights.indexOf(Math.max(...heights))], Math.max(...heights)];
      });
      const answer = (cell) => [faceAt(ground, cell, ...point), heightAt(ground, cell, ...point)];
      const cells = cellsAt(ground, ...point);
      assert.equal(cells.map(answer).sort(), expected.sort(), `${name} at ${point}`);
      assert.equal(
        cells,
        cells.toSorted((a, b) => a - b),
      );
      for (const cell of allCells(ground).filter((each) => cellContains(ground, each, ...point))) {
        const canonical = canonicalCell(ground, cell, ...point);
        assert.ok(canonical <= cell && cells.includes(canonical));
        assert.equal(answer(cell), answer(canonical));
        assert.is(cellOnFace(ground, answer(cell)[0], ...point), canonical);
      }
      if (cells.length > 1) stacked++;
    }
  }
  assert.ok(stacked > 100);
});

test("a traced line ends where the faces lead, also along walls and through vertices", () => {
  const outcomes = { arrived: 0, left: 0 };
  for (const { ground, cell, point, randomPoint, label } of positions(150)) {
    const end = randomPoint();
    const passed = facesAlong(ground.faces, faceAt(ground, cell, ...point), point, end);
    const expected = passed.map((face) => cellOnFace(ground, face, ...end)).filter((each) => each !== NO_CELL);
    const found = traceLine(ground, cell, ...point, ...end);
    assert.ok(expected.length > 0 ? expected.includes(found) : found === NO_CELL, `${label} to ${end}`);
    outcomes[found === NO_CELL ? "left" : "arrived"]++;
  }
  assert.ok(outcomes.arrived > 500 && outcomes.left > 500);
});

test("a line along a slit takes the side that goes on, from before the slit or from its very end", () => {
  for (const hand of [1, -1]) {
    // The slit is the side of a ramp, on y = 0 from x = 0 to 100. Only the ramp goes on beyond it.
    const slabs = [quad(-100, 0, 0, 50), quad(-100, -50, 0, 0), quad(0, 0, 100, 50), quad(0, -50, 200, 0, 0, 400)];
    const { ground } = mended(soupOf(...slabs.map((slab) => slab.map(([x, y, z]) => [x, y * hand, z]))));
    const ends = [-50, 0].map((x) => traceLine(ground, cellsAt(ground, x, 0)[0], x, 0, 150, 0));
    assert.equal(ends, [...cellsAt(ground, 150, 0), ...cellsAt(ground, 150, 0)]);
  }
});

test("a fine height is exact on the ground, and stays within the faces beyond a wall", () => {
  let exact = 0;
  for (const { ground, cell, point, random, label } of positions(60)) {
    const precision = [random.between(-600, 600), random.between(-600, 600)];
    const fine = point.map((value, axis) => value * SUBUNITS + precision[axis]);
    const start = faceAt(ground, cell, ...point);
    const passed = facesAlong(
      ground.faces,
      start,
      point,
      fine.map((value) => value / SUBUNITS),
    );
    const expected = passed.map((face) => exactHeight(ground.faces, face, fine, SUBUNITS)).filter((z) => z !== null);
    const found = fineHeightAt(ground, cell, ...point, ...precision);
    const heights = passed.flatMap((face) => [2, 5, 8].map((at) => ground.faces.corners[9 * face + at] * SUBUNITS));
    assert.ok(found >= Math.min(...heights) && found <= Math.max(...heights), label);
    if (expected.length === 0) continue;
    assert.ok(expected.includes(found), `${label} by ${precision}`);
    exact++;
  }
  assert.ok(exact > 500);
});

test("cellsInBounds lists just the cells that touch the rectangle", () => {
  for (const { name, ground, randomPoint } of grounds) {
    for (let i = 0; i < 10; i++) {
      const [a, b] = [randomPoint(), randomPoint()];
      const [minX, minY, maxX, maxY] = [Math.min, Math.max].flatMap((pick) => [pick(a[0], b[0]), pick(a[1], b[1])]);
      const box = quad(minX, minY, maxX, maxY);
      const expected = allCells(ground).filter((cell) => {
        const outline = [];
        for (let e = ground.firstEdge[cell]; e < ground.firstEdge[cell + 1]; e++)
          outline.push([ground.edgeX[e], ground.edgeY[e]]);
        const meetsBox = ([x, y], k) =>
          (x >= minX && x <= maxX && y >= minY && y <= maxY) ||
          box.some((corner, j) => segmentsMeet([x, y], outline.at(k - 1), corner, box.at(j - 1)));
        return contains(outline, a) || outline.some(meetsBox);
      });
      assert.equal(cellsInBounds(ground, { minX, minY, maxX, maxY }), expected, name);
    }
    assert.equal(
      cellsInBounds(ground, { minX: -(2 ** 52), minY: -(2 ** 52), maxX: 2 ** 52, maxY: 2 ** 52 }),
      allCells(ground),
    );
  }
});

test("faces of cells and cells of faces are each other's inverse", () => {
  for (const { ground } of grounds) {
    const byCell = allCells(ground).flatMap((cell) =>
      Array.from(facesOfCell(ground, cell), (face) => `${cell} ${face}`),
    );
    const byFace = [...ground.faces.sections.keys()].flatMap((face) =>
      Array.from(cellsOfFace(ground, face), (cell) => `${cell} ${face}`),
    );
    assert.equal(byCell.sort(), byFace.sort());
  }
});

test("heights round halves up, and are never minus zero", () => {
  const { ground } = mended(soupOf(quad(0, 0, 4, 4, -1, 1)));
  const heights = [0, 1, 2, 3, 4].map((x) => heightAt(ground, 0, x, 1));
  assert.equal(heights, [-1, 0, 0, 1, 1]);
  assert.ok(Object.is(heights[1], 0));
});

test.run();
