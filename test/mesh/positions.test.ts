import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  buildMeshAroundObstructionBoundaries,
  buildMeshFromTriangles,
  CoordinateConverter,
  Mesh,
  Shape,
} from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { latticeOf, quad, soupOf } from "../build/soups.ts";
import { times } from "../oracle/grounds.ts";
import { box } from "../support/box.ts";
import { at, positionsIn, refuses, room, SCALE, stage, twoStoreys, xy } from "./stages.ts";

const xyz = (mesh, position) => position && [position.x, position.y, mesh.heightAtPosition(position)];

test("on level floors the position near a point is the closest in the box, as brute force finds it", () => {
  for (let seed = 0; seed < 40 * SCALE; seed++) {
    const random = new Random(seed);
    const corner = () => times(2, () => random.between(0, 40));
    const floors = times(4, (i) => times(3, corner).map(([x, y]) => [x, y, 12 * i]));
    const mesh = buildMeshFromTriangles(soupOf(...floors, quad(90, 90, 91, 91)), { stepHeight: 0 });
    const all = positionsIn(mesh, { minX: -30, minY: -30, maxX: 70, maxY: 70 }).map((position) => xyz(mesh, position));
    for (let query = 0; query < 25; query++) {
      const point = times(3, () => random.between(-5, 45));
      const ranges = times(2, () => random.between(0, 24));
      const square = (other) => other.reduce((sum, value, axis) => sum + (value - point[axis]) ** 2, 0);
      const inBox = all.filter((other) =>
        other.every((value, axis) => Math.abs(value - point[axis]) <= ranges[axis >> 1]),
      );
      const found = xyz(mesh, mesh.positionNear3DPoint(...point, ...ranges));
      assert.is(found ? square(found) : Infinity, Math.min(...inBox.map(square)), `seed ${seed}`);
      const pieces = mesh.resolvePositionsNear3DPoint(...point, ...ranges).map((position) => xyz(mesh, position));
      const best = [0, 12, 24, 36].map((z) => Math.min(...inBox.filter((other) => other[2] === z).map(square)));
      assert.equal(
        pieces.map(square),
        best.filter(Number.isFinite).sort((a, b) => a - b),
        `seed ${seed}`,
      );
    }
  }
});

test("on slopes, steps and sections, a position is found exactly when the box holds one", () => {
  for (let seed = 0; seed < 25 * SCALE; seed++) {
    const random = new Random(seed);
    const bumpy = latticeOf(
      5,
      5,
      (i, j) => [8 * i + j, 7 * j, random.below(20)],
      () => random.below(8) > 0,
    );
    const tiles = soupOf(
      ...times(25, (i) =>
        quad(
          8 * (i % 5),
          7 * Math.floor(i / 5),
          8 * (i % 5) + 8,
          7 * Math.floor(i / 5) + 7,
          random.below(20),
          random.below(20),
        ),
      ),
    );
    const soup = seed % 2 ? bumpy : tiles;
    const mesh = buildMeshFromTriangles({ ...soup, sections: times(soup.indices.length / 3, () => random.below(3)) });
    const all = positionsIn(mesh, mesh.bounds);
    for (let query = 0; query < 25; query++) {
      const [x, y, z] = [random.between(-5, 50), random.between(-5, 40), random.between(-3, 23)];
      const [horizontal, vertical] = [random.below(12), random.below(4)];
      const filter = query % 2 ? { section: random.below(3) } : undefined;
      const passes = (position) =>
        Math.max(Math.abs(position.x - x), Math.abs(position.y - y)) <= horizontal &&
        Math.abs(mesh.heightAtPosition(position) - z) <= vertical &&
        (!filter || mesh.getSectionID(position) === filter.section);
      const found = mesh.positionNear3DPoint(x, y, z, horizontal, vertical, filter);
      const pieces = mesh.resolvePositionsNear3DPoint(x, y, z, horizontal, vertical, filter);
      assert.is(found !== null, all.some(passes), `seed ${seed}`);
      assert.is(pieces.length > 0, found !== null);
      assert.ok([...pieces, ...(found ? [found] : [])].every(passes), `seed ${seed}`);
    }
  }
});

test("a point above a slope keeps its x and y, and one beside a ledge goes to the ledge", () => {
  const mesh = twoStoreys();
  assert.equal(xyz(mesh, mesh.positionNear3DPoint(2500, 200, 120, 500, 500)), [2500, 200, 75]);
  const ledge = buildMeshFromTriangles(soupOf(quad(0, 0, 1000, 1000), quad(0, 0, 500, 1000, 300)));
  assert.equal(xyz(ledge, ledge.positionNear3DPoint(505, 70, 290, 50, 400)), [500, 70, 300]);
  assert.equal(xyz(ledge, ledge.positionNear3DPoint(505, 70, 290, 4, 400)), [505, 70, 0]);
});

test("a huge steep face is resolved within the vertical range", () => {
  const mesh = buildMeshFromTriangles(
    soupOf([
      [-1.5e6, -1.5e6, -1e6],
      [1.5e6, -1_499_993, 1e6],
      [3, 1.5e6, 700_001],
    ]),
  );
  const found = mesh.positionNear3DPoint(0, 0, 0, 2e6, 5);
  assert.ok(Math.abs(mesh.heightAtPosition(found)) <= 5);
  assert.ok(Math.hypot(found.x, found.y) < 496_000);
});

test("floors are picked from above, by section, and by what is locally separate", () => {
  const mesh = twoStoreys();
  const heights = (positions) => positions.map((position) => position && mesh.heightAtPosition(position));
  assert.equal(heights([1000, 300, 299, 0, -1].map((z) => mesh.positionFor3DPoint(10, 10, z))), [300, 300, 0, 0, null]);
  assert.equal(heights([0, 1, 2].map((section) => mesh.positionInSection(section, 10, 10))), [0, 300, null]);
  assert.equal(heights([mesh.positionFor3DPoint(10, 10, 1000, { section: 0 })]), [0]);
  const receiver = ["old"];
  assert.is(mesh.resolvePositionsNear3DPoint(500, 500, 200, 100, 1000, undefined, receiver), receiver);
  assert.equal(heights(receiver), [300, 0]);
  assert.equal(heights(mesh.resolvePositionsNear3DPoint(500, 500, 200, 5000, 1000)), [300]);
  assert.equal([mesh.getSectionID(receiver[0]), mesh.getSurfaceType(receiver[0])], [1, 11]);
});

test("an obstacle whose origin is off the mesh finds a root within its shape", () => {
  const mesh = twoStoreys();
  assert.equal(xyz(mesh, mesh.positionInSectionInShape(1, Shape.octagon(50), -50, 200)), [0, 200, 300]);
  assert.is(mesh.positionInSectionInShape(1, Shape.octagon(50), -51, 200), null);
  assert.is(mesh.positionInSectionInShape(1, Shape.octagon(50), -45, -45), null);
  assert.equal(xyz(mesh, mesh.positionInSectionInShape(0, Shape.polygon([-1, -9, 90, 0, -1, 9]), -80, 5)), [0, 5, 0]);
});

test("terrain takes its heights from a callback, can be skipped, and stays terrain when saved", () => {
  const mesh = twoStoreys();
  const position = at(mesh, 100, 200, 300);
  mesh.setTerrain(1, (x, y) => 500 + x - y);
  assert.is(mesh.heightAtPosition(position), 400);
  assert.is(mesh.heightWithPrecision(position, 64, -300), 400 * 256 + 364);
  assert.equal(mesh.positionNear3DPoint(100, 200, 398, 10, 5), position);
  assert.equal(xyz(mesh, mesh.positionNear3DPoint(-3, 200, 300, 10, 5)), [0, 200, 300]);
  assert.equal(xyz(mesh, mesh.positionFor3DPoint(100, 200, 399)), [100, 200, 0]);
  for (const copy of [mesh, Mesh.load(mesh.save())]) {
    assert.equal(xyz(copy, copy.positionFor3DPoint(100, 200, 999, { skipTerrain: true })), [100, 200, 0]);
  }
  mesh.setTerrain(1, () => 0.5);
  refuses(() => mesh.heightAtPosition(position), "not-an-integer");
  mesh.clearTerrain(1);
  assert.is(mesh.heightAtPosition(position), 300);
  assert.is(mesh.heightWithPrecision(at(mesh, 2100, 100), 128, 0), Math.round(100.5 * 0.15 * 256));
});

test("a line ends on the floor that it leads to", () => {
  const mesh = twoStoreys();
  const [ramp, shape] = [at(mesh, 2500, 700, 225), Shape.square(10)];
  assert.is(mesh.getCellForEndOfLine(ramp, 100, 700), at(mesh, 100, 700, 300).cell);
  assert.is(mesh.getCellForEndOfLine(ramp, 2500, 300), null);
  assert.is(mesh.getCellForEndOfLine(ramp, 2 ** 31 - 1, 300), null);
  assert.is(mesh.getCellForEndOfLine(ramp, 0, 700), at(mesh, 0, 700, 300).cell);
  assert.equal(mesh.testLineCollisionXY(shape, ramp, 10, 700), at(mesh, 10, 700, 300));
  assert.is(mesh.placeAgent(shape, ramp).testCollisionToXY(9, 700), null);
});

test("anchors are kept by name and saved", () => {
  const mesh = twoStoreys();
  mesh.addAnchor("roof", at(mesh, 1, 1));
  mesh.addAnchor("roof", at(mesh, 5, 6, 300));
  for (const name of ["__proto__", "gone"]) mesh.addAnchor(name, at(mesh, 7, 8));
  mesh.removeAnchor("gone");
  const copy = Mesh.load(mesh.save());
  assert.equal(copy.getAnchorNames(), ["__proto__", "roof"]);
  assert.equal([xyz(copy, copy.retrieveAnchor("roof")), copy.retrieveAnchor("gone")], [[5, 6, 300], null]);
});

test("random positions are seeded, uniform by area, and stay where they are asked for", () => {
  const mesh = buildMeshAroundObstructionBoundaries([box(0, 0, 300, 100), [1000, 0, 2000, 1000, 1980, 1000]]);
  const drawn = times(4000, (seed) => mesh.generateRandomPosition(seed));
  assert.equal(mesh.generateRandomPosition(7), drawn[7]);
  const share = (positions, passes) => positions.filter(passes).length / positions.length;
  assert.ok(Math.abs(share(drawn, ({ x }) => x >= 1000) - 0.25) < 0.03);
  assert.ok(Math.abs(share(drawn, ({ x }) => x < 100) - 0.25) < 0.03);

  const storeys = twoStoreys();
  const near = times(1000, (seed) => storeys.generateRandomPositionLocally(seed, at(storeys, 100, 500, 300), 200));
  assert.ok(
    near.every(
      (position) => position.x <= 300 && Math.abs(position.y - 500) <= 200 && storeys.getSectionID(position) === 1,
    ),
  );
  assert.ok(Math.abs(share(near, ({ x }) => x < 100) - 1 / 3) < 0.05);
  assert.equal(storeys.generateRandomPositionLocally(1, near[0], 0), near[0]);
  assert.ok(
    times(200, (seed) => storeys.getSectionID(storeys.generateRandomPositionInSection(seed, 2))).every(
      (id) => id === 2,
    ),
  );
  assert.is(storeys.generateRandomPositionInSection(1, 9), null);
});

test("a position on an edge is accepted in either cell, and comes back canonical", () => {
  let tried = 0;
  for (let seed = 0; seed < 10; seed++) {
    const { mesh, shape } = stage(seed);
    const { edgeX, edgeY, edgeCell, edgeTwin, edgeNext } = mesh.core.ground;
    for (const [edge, twin] of edgeTwin.entries()) {
      const [x, y] = [edgeX, edgeY].map((axis) => (axis[edge] + axis[edgeNext[edge]]) / 2);
      if (twin < 0 || x % 1 || y % 1) continue;
      assert.is(
        mesh.placeAgent(shape, { x, y, cell: edgeCell[edge] }).position.cell,
        Math.min(edgeCell[edge], edgeCell[twin]),
      );
      tried++;
    }
  }
  assert.ok(tried > 50);
});

test("the converter scales, offsets and swaps axes, both ways", () => {
  const mesh = twoStoreys();
  const converter = new CoordinateConverter({ scale: 100, offset: { x: -10, y: 1, z: 0 } });
  assert.equal(converter.toUnits({ x: -8.996, y: 4, z: 2.004 }), { x: 100, y: 200, z: 300 });
  const position = converter.toPosition(mesh, { x: -9, y: 3.9, z: 2 }, 0.5, 0.5);
  assert.equal(position, at(mesh, 100, 200, 300));
  assert.equal(converter.fromPosition(mesh, position), { x: -9, y: 4, z: 2 });
  assert.equal(converter.fromPosition(mesh, position, { precisionX: 0, precisionY: 128 }), { x: -9, y: 4, z: 2.005 });
  const zUp = new CoordinateConverter({ scale: 2, up: "z" });
  assert.equal(zUp.toGame({ x: 1, y: 2, z: 3, precisionX: 128 }), { x: 0.75, y: 1, z: 1.5 });
  assert.ok(Object.is(zUp.toUnits({ x: -0.1, y: 0, z: 0 }).x, 0));
  refuses(() => new CoordinateConverter({ scale: 0 }), "out-of-range");
  refuses(() => new CoordinateConverter({ scale: 1, up: "x" }), "wrong-type");
  refuses(() => converter.toUnits({ x: Number.NaN, y: 0, z: 0 }), "wrong-type");
  refuses(() => converter.toUnits({ x: 1e9, y: 0, z: 0 }), "out-of-range");
});

test("misuse", () => {
  const mesh = room(100, 100);
  refuses(() => mesh.heightAtPosition(null), "wrong-type");
  refuses(() => mesh.heightAtPosition({ x: 1.5, y: 1, cell: 0 }), "not-an-integer");
  refuses(() => mesh.heightAtPosition({ x: 1n, y: 1, cell: 0 }), "not-an-integer");
  refuses(() => mesh.heightAtPosition({ x: 1, y: 1 }), "not-an-integer");
  refuses(() => mesh.heightAtPosition({ x: 1, y: 1, cell: 99 }), "out-of-range");
  refuses(() => mesh.heightAtPosition({ x: 101, y: 1, cell: 0 }), "bad-position");
  refuses(() => mesh.positionNear3DPoint(1, 1, 0, -1, 0), "out-of-range");
  refuses(() => mesh.positionNear3DPoint(1, 1, 0, 1, 1, { sections: 1 }), "unknown-option");
  refuses(() => mesh.positionInSection(undefined, 1, 1), "not-an-integer");
  refuses(() => mesh.generateRandomPosition(0.5), "not-an-integer");
  refuses(() => mesh.addAnchor(5, at(mesh, 1, 1)), "wrong-type");
  refuses(() => mesh.setTerrain(0, 5), "wrong-type");
  refuses(() => mesh.findBorders({}), "wrong-type");
  assert.equal(xy(mesh.positionNear3DPoint(-8e6, 8e6, 0, Number.MAX_SAFE_INTEGER, 0)), [0, 100]);
});

test.run();
