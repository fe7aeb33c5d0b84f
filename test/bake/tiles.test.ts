import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bakeFaces } from "../../nav/build/bake/bake-faces.ts";
import { facesFromGroundTiles } from "../../nav/build/bake/ground-tile.ts";
import { readGroundTile, writeGroundTile } from "../../nav/build/bake/tile-file.ts";
import { findIslands } from "../../nav/build/survey.ts";
import {
  bakeGround,
  bakeGroundTile,
  buildMeshFromGroundTiles,
  Federation,
  findWorldPath,
  getGroundTilesOverlapped,
  Shape,
  SourceTiling,
} from "../../nav/index.ts";
import { boundsOf } from "../../nav/math/polygon.ts";
import { Random } from "../../nav/math/random.ts";
import { refusal } from "../support/refusal.ts";
import { checkedGround, doubleArea, validateFaces } from "../support/validate-ground.ts";
import { clutter, filtered, Level, PERSON } from "./level.ts";
import { loopsOf, triples, wallsOf } from "./measure.ts";

const boundsOfPoints = (points) => boundsOf(points.flatMap((point) => point.slice(0, 2)));
const tilingOf = ({ vertices }, tileSize, kind = "regular") =>
  SourceTiling[kind](boundsOfPoints(triples(vertices)), { tileSize, voxelSize: 10 });
const bakeAll = (source, tiling, options = PERSON) =>
  Array.from({ length: tiling.tileCount }, (_, tile) => bakeGroundTile(source, tiling, tile, options));
const meet = (a, b) => a.minX <= b.maxX && b.minX <= a.maxX && a.minY <= b.maxY && b.minY <= a.maxY;

test("a tiling covers its bounds, regular or rounded up", () => {
  const bounds = { minX: -95, minY: 13, maxX: 300, maxY: 223 };
  const regular = SourceTiling.regular(bounds, { tileSize: 105, voxelSize: 10 });
  assert.equal([regular.tilesInX, regular.tilesInY, regular.tileCount], [4, 2, 8]);
  assert.equal(regular.range(5), { minX: 10, minY: 118, maxX: 115, maxY: 223 });
  assert.equal(regular.filterRange(5), { minX: -31, minY: 77, maxX: 156, maxY: 264 });
  assert.equal(SourceTiling.roundedUp(bounds, { tileSize: 105, voxelSize: 10 }).range(0), {
    minX: -100,
    minY: 10,
    maxX: 10,
    maxY: 120,
  });
  assert.equal(getGroundTilesOverlapped(regular, { minX: 60, minY: 20, maxX: 80, maxY: 30 }), [1, 2]);
  assert.equal(getGroundTilesOverlapped(regular, { minX: 900, minY: 20, maxX: 990, maxY: 30 }), []);
  assert.is(refusal(() => regular.range(8)).code, "out-of-range");
});

test("a tile needs only what overlaps its filter range", () => {
  for (let seed = 0; seed < 5; seed++) {
    const { source } = clutter(seed);
    const tiling = tilingOf(source, 333);
    for (const [tile, whole] of bakeAll(source, tiling).entries()) {
      const near = filtered(source, (corners) => meet(boundsOfPoints(corners), tiling.filterRange(tile)));
      assert.equal(bakeGroundTile(near, tiling, tile, PERSON), whole, `seed ${seed}, tile ${tile}`);
    }
  }
});

test("tiles of any size join into ground with the islands and holes of a whole bake", () => {
  const shapeOf = (faces) => [findIslands(faces).length, loopsOf(faces).length];
  for (let seed = 0; seed < 10; seed++) {
    const { source } = clutter(seed);
    const whole = bakeFaces(source, PERSON);
    const joined = facesFromGroundTiles(
      bakeAll(source, tilingOf(source, [97, 250, 613][seed % 3], seed % 2 ? "regular" : "roundedUp")),
    );
    checkedGround(joined);
    assert.equal(shapeOf(joined), shapeOf(whole), `seed ${seed}`);
    assert.ok(Math.abs(Number(doubleArea(joined)) / Number(doubleArea(whole)) - 1) < 0.001);
  }
});

test("seams leave no vertex in a wall", () => {
  const { source } = new Level({ degrees: 30 }).floor(0, 0, 1000, 800).box(200, 200, 0, 700, 500, 150);
  const corners = (faces) => loopsOf(faces).flat().map(String).sort();
  assert.equal(
    corners(facesFromGroundTiles(bakeAll(source, tilingOf(source, 130)))),
    corners(bakeFaces(source, PERSON)),
  );
});

test("the order of tiles changes no byte, and tiles of 128 voxels give those of a whole bake", () => {
  const { source } = clutter(1);
  const tiles = bakeAll(
    source,
    SourceTiling.regular({ minX: -2560, minY: -2560, maxX: 2560, maxY: 2560 }, { tileSize: 1280, voxelSize: 10 }),
  );
  assert.equal(buildMeshFromGroundTiles(tiles.toReversed()).save(), bakeGround(source, PERSON).save());
  assert.is(buildMeshFromGroundTiles([]), null);
});

test("the ground ends at a tile that is absent", () => {
  const { source } = new Level().floor(0, 0, 300, 100);
  const [first, , third] = bakeAll(source, tilingOf(source, 100));
  const faces = facesFromGroundTiles([first, third]);
  assert.equal([findIslands(faces).length, doubleArea(faces)], [2, 40_000n]);
});

test("parts of a world that share a ground tile have the same walls in it", () => {
  for (let seed = 0; seed < 10; seed++) {
    const { source } = clutter(seed);
    const tiling = tilingOf(source, 300);
    const tiles = bakeAll(source, tiling);
    const region = tiling.range(2 * tiling.tilesInX + 2);
    const wallsInRegion = (some, originX) =>
      wallsOf(facesFromGroundTiles(some, { originX, originY: 0 }))
        .map((wall) => wall.map(([x, y]) => [x + originX, y]))
        .filter((wall) => meet(boundsOfPoints(wall), region))
        .map(String)
        .sort();
    const near = getGroundTilesOverlapped(tiling, region).map((tile) => tiles[tile]);
    assert.equal(wallsInRegion(near, 777), wallsInRegion(tiles, 0), `seed ${seed}`);
  }
});

test("ground tiles far outside a mesh's range go straight into a federation", () => {
  const level = new Level({ degrees: 10, shiftX: 2_000_000_000, shiftY: -90_000_000 });
  level.floor(0, 0, 3000, 1000).floor(1000, 600, 2000, 1000, 0, { farZ: 300 }).floor(2000, 0, 3000, 1000, 300);
  const bounds = boundsOfPoints(triples(level.vertices));
  const tiling = tilingOf(level.source, 500);
  const tiles = bakeAll(level.source, tiling);
  const world = Federation.build({ bounds, tileStep: 700, overlap: 150 }, ({ region }) => ({
    groundTiles: getGroundTilesOverlapped(tiling, region).map((tile) => tiles[tile]),
  }));
  const [from, to] = [0, 300].map((z) => level.at(2500, 200, z)).map(([x, y, z]) => ({ x, y, z }));
  const { status, length } = findWorldPath(world, Shape.square(20), from, to);
  assert.ok(status === "complete" && length > 3000 && length < 3500, `${status}, ${length}`);
  assert.match(refusal(() => buildMeshFromGroundTiles(tiles)).message, /build a federation/);
});

test("tiles that do not belong together are refused", () => {
  const level = new Level().floor(0, 0, 200, 100);
  const tiling = tilingOf(level.source, 100);
  const [left, right] = bakeAll(level.source, tiling);
  const faultOf = (...tiles) => refusal(() => buildMeshFromGroundTiles(tiles)).message;
  assert.match(faultOf(left, right, left), /at 0, 0 is given twice/);
  assert.match(
    faultOf(left, bakeGroundTile(level.source, tiling, 1, { ...PERSON, stepHeight: 9 })),
    /stepHeight 25, and another with 9/,
  );
  assert.match(
    faultOf(left, bakeGroundTile(level.box(80, 40, 0, 120, 60, 90).source, tiling, 1, PERSON)),
    /disagree at 100, /,
  );
  assert.match(faultOf(left, right.subarray(0, 80)), /cut short/);
  assert.match(
    refusal(() => bakeGroundTile(level.source, tiling, 0, { ...PERSON, voxelSize: 5 })).message,
    /made for 10/,
  );
  assert.is(refusal(() => buildMeshFromGroundTiles(left)).code, "wrong-type");
});

test("a tile with a good checksum and bad contents gives sound faces or a NavError", () => {
  const { source } = clutter(2, 8);
  const [bytes] = bakeAll(source, tilingOf(source, 5000));
  const random = new Random(7);
  let refused = 0;
  for (let round = 0; round < 300; round++) {
    const tile = readGroundTile(bytes);
    const numbers = random.below(3) === 0 ? tile.patches : tile.edges;
    const at = random.below(numbers.length);
    numbers[at] = [numbers[at] + 1, numbers[at] ^ 4, -1, -2, 0, random.uint32()][random.below(6)];
    try {
      validateFaces(facesFromGroundTiles([writeGroundTile(tile)]));
    } catch (error) {
      if (error.name !== "NavError") throw error;
      refused++;
    }
  }
  assert.ok(refused > 100 && refused < 300, `${refused}`);
});

test("a stored tile of version 1 opens", () => {
  const mesh = buildMeshFromGroundTiles([readFileSync(new URL("fixtures/version-1.navtile", import.meta.url))]);
  const [low, high] = [50, 150].map((x) => mesh.positionNear3DPoint(x, 50, 0, 0, 50));
  assert.equal([mesh.heightAtPosition(low), mesh.heightAtPosition(high), mesh.getSectionID(high)], [0, 18, 3]);
  assert.not(mesh.testLineCollision(Shape.square(49), low, high));
});

test.run();
