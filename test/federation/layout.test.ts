import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  buildMeshAroundObstructionBoundaries,
  buildMeshFromTriangles,
  Federation,
  Shape,
  Simulation,
} from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";
import { box } from "../support/box.ts";
import { refusal } from "../support/refusal.ts";
import { assertSameWays } from "./worlds.ts";

const TILES = { tileStep: 1000, overlap: 100 };
const mesh = buildMeshAroundObstructionBoundaries([box(-500, 0, 2500, 1800)]);
const federation = Federation.fromMesh(mesh, TILES);
const bounds = (minX, minY, maxX, maxY) => ({ minX, minY, maxX, maxY });

test("regions and centres, in world and local coordinates", () => {
  assert.equal([federation.tilesInX, federation.tilesInY, federation.tileCount], [3, 2, 6]);
  assert.equal(federation.getTileCentre(4), { x: 1000, y: 1500 });
  assert.equal(federation.getHandledRegionWorld(4), bounds(500, 1000, 1500, 2000));
  assert.equal(federation.getHandledRegionLocal(4), bounds(-500, -500, 500, 500));
  assert.equal(federation.getRepresentedRegionWorld(4), bounds(400, 900, 1600, 2100));
  assert.equal(federation.getRepresentedRegionLocal(4), bounds(-600, -600, 600, 600));
  assert.equal(federation.getQueryBounds(4, Shape.polygon([-10, -20, 30, -20, 0, 40])), bounds(-590, -580, 570, 560));
});

test("each point has one tile, and a rectangle all that represent some of it", () => {
  const points = [
    [-500, 0],
    [499, 999],
    [500, 1000],
    [2500, 2000],
    [2501, 0],
    [0, -1],
  ];
  assert.equal(
    points.map(([x, y]) => federation.tileForQuery(x, y)),
    [0, 0, 4, 5, null, null],
  );
  assert.equal(federation.getTilesOverlapped(bounds(0, 0, 399, 899)), [0]);
  assert.equal(federation.getTilesOverlapped(bounds(0, 0, 400, 899)), [0, 1]);
  assert.equal(federation.getTilesOverlapped(bounds(600, 1100, 600, 1100)), [0, 1, 3, 4]);
  assert.equal(federation.getTilesOverlapped(bounds(2601, 0, 9000, 9000)), []);
});

test("a tile's context keeps paths within what the tile represents", () => {
  const shape = Shape.square(30);
  const tile = federation.loadTileMesh(1);
  const context = federation.newTileContext(1, tile, shape);
  const at = (x) => tile.positionNear3DPoint(x, 0, 0, 0, 0);
  assert.is(tile.findShortestPath(shape, at(0), at(570), context).points.length, 2);
  assert.is(tile.findShortestPath(shape, at(0), at(571), context), null);
});

test("translatePosition keeps the floor, even of two at one height", () => {
  const level = buildMeshFromTriangles(
    soupOf(
      [
        [0, 0],
        [3000, 0],
        [0, 900],
      ],
      [
        [3000, 901],
        [7, 801],
        [2900, 10],
      ],
    ),
  );
  for (const world of [buildMeshFromTriangles(soupOf(quad(0, 0, 3000, 900), quad(0, 0, 3000, 900, 300))), level]) {
    const tiled = Federation.fromMesh(world, TILES);
    const [west, east] = [0, 1].map((tile) => tiled.loadTileMesh(tile));
    const floors = west.resolvePositionsNear3DPoint(550, 50, 0, 0, 1000);
    const moved = floors.map((position) => tiled.translatePosition(0, position, 1));
    assert.is(new Set(moved.map(({ cell }) => cell)).size, 2);
    assert.equal(
      moved.map(({ x, y }) => [x, y]),
      [
        [-450, 50],
        [-450, 50],
      ],
    );
    assert.equal(
      moved.map((position) => east.heightAtPosition(position)),
      floors.map((position) => west.heightAtPosition(position)),
    );
    assert.equal(
      moved.map((position) => tiled.translatePosition(1, position, 0)),
      floors,
    );
    assert.is(tiled.translatePosition(0, floors[0], 2), null);
  }
});

test("a mesh that fills the whole range is cut without moving a wall", () => {
  const vast = buildMeshAroundObstructionBoundaries([
    [-1_500_000, -1_500_000, 1_500_000, -1_499_999, 1_499_993, 1_500_000],
  ]);
  assert.ok(
    assertSameWays(vast, Federation.fromMesh(vast, { tileStep: 400_000, overlap: 9000 }), Shape.square(8191)) > 5,
  );
});

test("anchors and terrain callbacks go with the tiles", () => {
  const hilly = buildMeshAroundObstructionBoundaries([box(0, 0, 3000, 900)]);
  hilly.addAnchor("gate", hilly.positionNear3DPoint(2400, 700, 0, 0, 0));
  hilly.setTerrain(0, (x, y) => x + y);
  const tiled = Federation.fromMesh(hilly, TILES);
  const tile = tiled.loadTileMesh(2);
  const { x, y } = tile.retrieveAnchor("gate");
  assert.equal([x, y, tile.heightAtPosition(tile.retrieveAnchor("gate"))], [-100, 200, 3100]);
  assert.equal(tiled.loadTileMesh(0).getAnchorNames(), []);
});

test("a step wider than the mesh makes one tile", () => {
  const one = Federation.fromMesh(mesh, { tileStep: 10_000_000, overlap: 1_000_000 });
  assert.is(one.tileCount, 1);
  assert.ok(assertSameWays(mesh, one, Shape.square(30)) > 40);
});

test("an overlap too small for a shape is refused, with one that would do", () => {
  const wide = Shape.square(100);
  for (const attempt of [
    () => federation.prepare(wide),
    () => federation.getQueryBounds(0, wide),
    () => new Simulation(federation, { shapes: { wide } }),
    () => Federation.fromMesh(mesh, { ...TILES, shapes: [wide] }),
  ]) {
    assert.equal(refusal(attempt, "overlap-too-small").attributes, { name: "overlap", value: 100, min: 101 });
  }
  federation.prepare(Shape.square(99));
});

test("misuse is refused", () => {
  refusal(() => Federation.fromMesh(mesh, { tileStep: 0, overlap: 10 }), "out-of-range");
  refusal(() => Federation.fromMesh(mesh, { tileStep: 1000, overlap: 0 }), "out-of-range");
  refusal(() => Federation.fromMesh(mesh, { tileStep: 1000, overlap: 4001 }), "out-of-range");
  refusal(
    () => Federation.fromBoundaries([box(0, 0, 9, 9)], { tileStep: 2_000_000, overlap: 500_000 }),
    "out-of-range",
  );
  refusal(() => Federation.fromMesh(mesh, { tileStep: 1000 }), "not-an-integer");
  refusal(() => Federation.fromMesh(mesh, { tileStep: 1, overlap: 1 }), "too-large");
  refusal(() => Federation.fromMesh(mesh, { ...TILES, step: 5 }), "unknown-option");
  refusal(() => Federation.fromMesh(mesh, { ...TILES, storage: { read() {} } }), "wrong-type");
  refusal(() => Federation.fromMesh({}, TILES), "wrong-type");
  refusal(() => federation.getTileCentre(6), "out-of-range");
  refusal(() => federation.tileForQuery(0.5, 0), "not-an-integer");
  refusal(() => federation.getTilesOverlapped(bounds(5, 0, 4, 0)), "out-of-range");
});

test.run();
