import { test } from "uvu";
import * as assert from "uvu/assert";
import { bakeFaces } from "../../nav/build/bake/bake-faces.ts";
import { facesFromGroundTiles } from "../../nav/build/bake/ground-tile.ts";
import { findIslands } from "../../nav/build/survey.ts";
import { bakeGround, bakeGroundTile, Shape, SourceTiling } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { checkedGround, doubleArea } from "../support/validate-ground.ts";
import { clutter, Level, PERSON, placedLevel } from "./level.ts";
import { crossings, distanceToSegment, loopsOf, wallsOf } from "./measure.ts";

const SEEDS = Number(process.env.NAVSTEP_BAKE_SEEDS ?? 24);
const VOXELS = [10, 20, 7, 30, 15];

// biome-ignore format: one corner a pair of brackets
const rectangle = ([x0, y0, x1, y1]) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
const sorted = (points) => points.map(([x, y]) => [x, y]).sort((p, q) => p[0] - q[0] || p[1] - q[1]);

test("walls along the axes are exact, wherever the lattice falls", () => {
  const [yard, crate] = [
    [3, -7, 1004, 811],
    [201, 209, 333, 500],
  ];
  for (const voxelSize of [3, 7, 10, 30]) {
    const level = new Level().floor(...yard).box(201, 209, 0, 333, 500, 150);
    const loops = loopsOf(bakeFaces(level.source, { ...PERSON, voxelSize })).filter((loop) => loop[0][2] === 0);
    assert.equal(sorted(loops.flat()), sorted([yard, crate].flatMap(rectangle)), `voxel ${voxelSize}`);
  }
});

test("walls at any angle are straight, and within half a voxel of the source", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { level, random } = placedLevel(seed);
    const voxelSize = [10, 20, 30][seed % 3];
    const face = 200 + random.between(4, 60);
    const boxes = [
      [200, 200, face, 500],
      [200, 590, face, 850],
      [500, 300, 700, 480],
      [900, 200, 905, 205],
    ];
    level.floor(0, 0, 1500, 1000);
    for (const [x0, y0, x1, y1] of boxes) level.box(x0, y0, 0, x1, y1, 150);
    const truth = [[0, 0, 1500, 1000], ...boxes].flatMap((box) =>
      rectangle(box).map((corner, i, all) => [level.at(...corner), level.at(...all[(i + 1) % 4])]),
    );
    const walls = wallsOf(bakeFaces(level.source, { ...PERSON, voxelSize })).filter(([from]) => from[2] === 0);
    const miss = (point, segments) => Math.min(...segments.map((segment) => distanceToSegment(point, segment)));
    const middles = walls.map(([a, b]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    const errors = [
      ...[...walls.flat(), ...middles].map((point) => miss(point, truth)),
      ...truth.map(([corner]) => miss(corner, walls)),
    ];
    assert.ok(Math.max(...errors) <= voxelSize / 2, `seed ${seed}: off by ${Math.max(...errors)}`);
    assert.ok(walls.length <= truth.length + 1, `seed ${seed}: ${walls.length} walls for ${truth.length}`);
  }
});

test("a door three voxels wide is open at any angle, even in a wall with no thickness", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { level } = placedLevel(seed);
    level.floor(0, 0, 900, 900).sheet(450, -50, 450, 405, 0, 250).sheet(450, 495, 450, 950, 0, 250);
    const mesh = bakeGround(level.source, { ...PERSON, voxelSize: 30 });
    const [from, to] = [200, 700].map((x) => mesh.positionNear3DPoint(...level.at(x, 200), 0, 0));
    // An octagon is up to 8% wider from corner to corner than from side to side.
    const passes = (radius) => mesh.findShortestPath(Shape.octagon(radius), from, to) !== null;
    assert.equal([passes(39), passes(47)], [true, false], `seed ${seed}`);
  }
});

test("a sheet with no thickness divides a floor at any angle", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { level } = placedLevel(seed);
    level.floor(0, 0, 600, 600).sheet(300, -50, 300, 650, 0, 100);
    const faces = bakeFaces(level.source, { ...PERSON, voxelSize: VOXELS[seed % 5] });
    assert.is(findIslands(faces).length, 2, `seed ${seed}`);
    assert.equal(crossings(faces, PERSON.stepHeight), []);
  }
});

test("in clutter the ground is sound, walls never cross, and no threshold changes what is connected", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { source } = clutter(seed);
    const shapes = [0, 5, 500].map((wallError) => {
      const faces = bakeFaces(source, { ...PERSON, voxelSize: VOXELS[seed % 5], wallError });
      checkedGround(faces);
      assert.equal(crossings(faces, PERSON.stepHeight - 1), [], `seed ${seed}, wallError ${wallError}`);
      return [findIslands(faces).length, loopsOf(faces).length];
    });
    assert.equal(shapes.slice(1), [shapes[0], shapes[0]], `seed ${seed}`);
  }
});

test("any soup at any scale gives sound ground, the same whole as in tiles", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const voxelSize = [1, 2, 5, 64, 10_000][seed % 5];
    // On odd seeds every corner is on the voxel lattice, or half way between its lines.
    const draw = (reach) =>
      (seed % 2
        ? (random.between(-reach, reach) >> 2) * 4 * voxelSize
        : random.between(-reach * voxelSize, reach * voxelSize)) >> 1;
    const vertices = Array.from({ length: 9 * 40 }, (_, i) => draw(i % 3 === 2 ? 16 : 60));
    const source = { vertices, indices: Array.from({ length: 120 }, (_, i) => i) };
    const agentHeight = random.between(1, 3 * voxelSize);
    const options = {
      agentHeight,
      stepHeight: random.below(agentHeight),
      maxSlope: random.below(400),
      voxelSize,
      minFragmentArea: 0,
    };
    const reach = 30 * voxelSize;
    const tiling = SourceTiling.regular(
      { minX: -reach, minY: -reach, maxX: reach, maxY: reach },
      { tileSize: 17 * voxelSize, voxelSize },
    );
    const tiles = Array.from({ length: tiling.tileCount }, (_, tile) => bakeGroundTile(source, tiling, tile, options));
    const [whole, joined] = [bakeFaces(source, options), facesFromGroundTiles(tiles)].map(
      (faces) => faces && checkedGround(faces) && [findIslands(faces).length, loopsOf(faces).length],
    );
    assert.equal(joined, whole, `seed ${seed}`);
  }
});

test("a larger threshold gives fewer walls, which stay within it", () => {
  const circle = Array.from({ length: 96 }, (_, i) => [
    1000 * Math.cos((i * Math.PI) / 48),
    1000 * Math.sin((i * Math.PI) / 48),
    0,
  ]);
  const counts = [1, 5, 40].map((wallError) => {
    const walls = wallsOf(bakeFaces(new Level().face(circle).source, { ...PERSON, wallError }));
    for (const point of circle) assert.ok(walls.some((wall) => distanceToSegment(point, wall) <= wallError + 3));
    return walls.length;
  });
  assert.ok(counts[0] > counts[1] && counts[1] > counts[2] && counts[2] <= 16, `${counts}`);
});

test("a large threshold leaves a narrow, winding passage its width", () => {
  const level = new Level({ degrees: 17 });
  for (let i = 0; i < 8; i++)
    level.floor(100 * i, 0, 100 * i + 25, 200).floor(100 * i, i % 2 ? 0 : 175, 100 * i + 125, i % 2 ? 25 : 200);
  const mesh = bakeGround(level.source, { ...PERSON, wallError: 1000 });
  const [from, to] = [12, 712].map((x) => mesh.positionNear3DPoint(...level.at(x, 100), 0, 0));
  assert.ok(mesh.findShortestPath(Shape.octagon(7), from, to));
});

test("ground at the edge of the range is whole", () => {
  const level = new Level().floor(1_499_000, -1_500_000, 1_500_000, -1_499_000, -1_500_000);
  const faces = bakeFaces(level.source, { ...PERSON, voxelSize: 7 });
  assert.is(doubleArea(faces), 2_000_000n);
  assert.equal([...new Set(faces.corners.filter((_, i) => i % 3 === 2))], [-1_500_000]);
});

test.run();
