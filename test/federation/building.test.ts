import { test } from "uvu";
import * as assert from "uvu/assert";
import { bitmapOf, isBlocked } from "../../loadtest/federation/generated-world.ts";
import {
  bakeGroundTile,
  buildMeshAroundObstructionBoundaries,
  buildMeshAroundTiledObstructions,
  buildMeshFromGroundTiles,
  Federation,
  FederationBuilder,
  findWorldPath,
  getGroundTilesOverlapped,
  Shape,
  SourceTiling,
} from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { quad, soupOf } from "../build/soups.ts";
import { box } from "../support/box.ts";
import { refusal } from "../support/refusal.ts";
import { validateGround } from "../support/validate-ground.ts";
import { assertSameWays } from "./worlds.ts";

const shape = Shape.polygon([-20, -10, 30, -15, 5, 25]);
const TILES = { tileStep: 1000, overlap: 130, shapes: [shape] };
const square = (min, size) => ({ minX: min, minY: min, maxX: min + size, maxY: min + size });
const FAR = 2_147_000_000;

/** Checks seeded points of each represented region, many of them beside a wall. */
function assertSameGround(mesh, federation, offset = 0) {
  const random = new Random(5);
  const { corners } = mesh.core.ground.faces;
  for (let tile = 0; tile < federation.tileCount; tile++) {
    const own = federation.loadTileMesh(tile);
    if (own !== null) validateGround(own.core.ground);
    const { minX, minY, maxX, maxY } = federation.getRepresentedRegionWorld(tile);
    const centre = federation.getTileCentre(tile);
    for (let i = 0; i < 150; i++) {
      const face = 9 * random.below(corners.length / 9);
      const share = random.below(1000) / 1000;
      const onEdge = [0, 1].map(
        (axis) => Math.round(corners[face + axis] * share + corners[face + 3 + axis] * (1 - share)) + offset,
      );
      const isInside = onEdge[0] > minX && onEdge[0] < maxX && onEdge[1] > minY && onEdge[1] < maxY;
      const [x, y] = isInside ? onEdge : [random.between(minX + 1, maxX - 1), random.between(minY + 1, maxY - 1)];
      const isGround = (on, dx, dy) => Boolean(on?.positionNear3DPoint(x - dx, y - dy, 0, 0, 9999));
      assert.is(isGround(own, centre.x, centre.y), isGround(mesh, offset, offset), `${x}, ${y} in tile ${tile}`);
    }
  }
}

test("bitmaps, a tile at a time and at the edge of 32 bits, give the mesh's ground and ways", () => {
  const random = new Random(2);
  const noise = Array.from({ length: 1600 }, () => random.below(100) < 25);
  for (const [addDiagonals, offset] of [
    [false, FAR],
    [true, -FAR],
  ]) {
    const blocks = (x, y) => Math.min(x, y) < 0 || Math.max(x, y) >= 40 || noise[40 * y + x] || isBlocked(x, y);
    const { bits, ...options } = bitmapOf(square(0, 4000), 100, blocks);
    const mesh = buildMeshAroundTiledObstructions(bits, { ...options, addDiagonals });
    const federation = Federation.build(
      { ...TILES, bounds: square(offset, 4000) },
      ({ region: { minX, minY, maxX, maxY } }) => {
        const near = { minX: minX - 400, minY: minY - 400, maxX: maxX + 400, maxY: maxY + 400 };
        return { ...bitmapOf(near, 100, (x, y) => blocks(x - offset / 100, y - offset / 100)), addDiagonals };
      },
    );
    assertSameGround(mesh, federation, offset);
    assert.ok(assertSameWays(mesh, federation, shape, { offset, count: 150 }) > 5);
  }
});

test("a bitmap's surface types reach every tile", () => {
  const surfaces = Array.from({ length: 30 }, (_, x) => x % 7);
  const content = { bits: new Uint8Array(4), tilesInX: 30, tilesInY: 1, tileSize: 100, surfaces };
  const tile = Federation.build({ ...TILES, bounds: square(0, 3000) }, () => content).loadTileMesh(2);
  assert.is(tile.getSurfaceType(tile.positionNear3DPoint(50, -450, 0, 0, 0)), 25 % 7);
});

function star(random, x, y, least, most, points) {
  return Array.from({ length: points }, (_, i) => {
    const [radius, angle] = [random.between(least, most), (2 * Math.PI * i) / points];
    return [Math.round(x + radius * Math.cos(angle)), Math.round(y + radius * Math.sin(angle))];
  }).flat();
}

test("slanted boundaries stay exact, given whole or to each tile", () => {
  for (let seed = 0; seed < 4; seed++) {
    const random = new Random(seed);
    const loops = [
      [1900, 2900, 40],
      [900, 1400, 9 + seed * 9],
      [100, 700, 12],
    ].map((ring) => star(random, 0, 0, ...ring));
    const mesh = buildMeshAroundObstructionBoundaries(loops);
    const moved = loops.map((loop) => loop.map((value) => value + FAR));
    const whole = Federation.fromBoundaries(moved, { ...TILES, tileStep: 700 + 200 * seed });
    assertSameGround(mesh, whole, FAR);
    assert.ok(assertSameWays(mesh, whole, shape, { offset: FAR }) > 4);
    const options = { ...TILES, tileStep: whole.tileStep, bounds: whole.bounds };
    assert.equal(Federation.build(options, () => ({ loops: moved })).save(), whole.save());
  }
});

test("walls longer than a mesh's range are divided on their own line", () => {
  const triangle = [-9_000_000, -9_000_000, 12_000_000, -9_000_000, -9_000_000, 0];
  const federation = Federation.fromBoundaries([triangle], { tileStep: 2_000_000, overlap: 1000 });
  const touching = (k) => ({ x: -9_000_000 + 7 * k - 10, y: -3 * k - 10 });
  const along = findWorldPath(federation, Shape.square(10), touching(100), touching(2_999_000));
  assert.is(along.status, "complete");
  assert.ok(Math.abs(along.length - 2_998_900 * Math.hypot(7, 3)) < 100);
  for (const k of [333_333, 1_500_001]) {
    const { x, y } = touching(k);
    assert.is(findWorldPath(federation, Shape.square(10), { x, y }, { x, y: y + 1 }).status, "badGoal");
  }
});

test("chunks are placed, turned and joined", () => {
  const bend = buildMeshAroundObstructionBoundaries([[0, 0, 1700, 0, 1700, 300, 300, 300, 300, 900, 0, 900]]);
  const pillar = [box(-50, -20, 50, 20)];
  const chunks = [
    { chunk: bend, x: 0, y: 0, z: 20 },
    { chunk: bend, x: 2600, y: 100, z: 20, quarterTurns: 1 },
    { chunk: pillar, x: 1000, y: 2000, quarterTurns: 1 },
  ];
  const federation = Federation.build({ ...TILES, bounds: square(0, 3000) }, () => ({
    loops: [box(0, 1800, 3000, 2200)],
    chunks,
  }));
  const { status, points } = findWorldPath(federation, shape, { x: 150, y: 800 }, { x: 100, y: 2000 });
  assert.equal([status, points[0].z, points.at(-1).z], ["complete", 20, 0]);
  assert.ok(points.some(({ x }) => x > 2300));
  assert.is(findWorldPath(federation, shape, { x: 1000, y: 2045 }, { x: 100, y: 2000 }).status, "badStart");
});

test("ground tiles give the ways of the mesh that they join into", () => {
  const level = soupOf(quad(0, 0, 3000, 2000), quad(400, 800, 1800, 1200, 0, 400), quad(1800, 300, 2700, 1700, 400));
  const tiling = SourceTiling.roundedUp({ minX: 0, minY: 0, maxX: 3000, maxY: 2000 }, { tileSize: 700, voxelSize: 20 });
  const options = { agentHeight: 180, stepHeight: 30, maxSlope: 100, voxelSize: 20 };
  const pieces = Array.from({ length: tiling.tileCount }, (_, tile) => bakeGroundTile(level, tiling, tile, options));
  const federation = Federation.build({ ...TILES, bounds: square(0, 3000) }, ({ region }) => ({
    groundTiles: getGroundTilesOverlapped(tiling, region).map((tile) => pieces[tile]),
  }));
  assert.ok(assertSameWays(buildMeshFromGroundTiles(pieces), federation, shape, { heights: [0, 400] }) > 30);
  assert.ok(findWorldPath(federation, shape, { x: 2400, y: 1000, z: 0 }, { x: 2400, y: 1000, z: 400 }).length > 3500);
});

test("each piece is stored as soon as it is made, and none is read back", () => {
  const log = [];
  const storage = { write: (tile) => log.push(`write ${tile}`), read: () => assert.unreachable() };
  Federation.build({ ...TILES, storage, bounds: { ...square(0, 3000), maxY: 900 } }, ({ tile }) => {
    log.push(`ask ${tile}`);
    return tile === 2 ? null : { loops: [box(0, 0, 1800, 900)] };
  });
  assert.equal(log, ["ask 0", "write 0", "ask 1", "write 1", "ask 2"]);
});

test("bad content names its tile, and can be given again", () => {
  const builder = new FederationBuilder({ ...TILES, bounds: { ...square(0, 2000), maxY: 900 } });
  const open = { loops: [box(0, 0, 2000, 900)] };
  builder.add({ loops: [box(0, 0, 900, 900)] });
  assert.equal(refusal(() => builder.add(open), "tiles-disagree").attributes.otherTile, 0);
  const crossed = refusal(() => builder.add({ loops: [...open.loops, box(1500, 500, 2500, 600)] }), "bad-boundary");
  assert.match(crossed.message, /^tile 1 \(column 1, row 0\).*loop 1 crosses loop 0 at \(2000, [56]00\)/);
  refusal(() => builder.add({ bits: [0], tilesInX: 9, tilesInY: 1, tileSize: 10 }), "wrong-length");
  refusal(() => builder.add({ loop: [] }), "unknown-option");
  refusal(() => builder.add(undefined), "wrong-type");
  refusal(() => builder.finish(), "out-of-range");
  builder.add({ loops: [box(0, 0, 900, 900)] });
  assert.is(builder.next, null);
  assert.is(builder.finish().tileCount, 2);
});

test.run();
