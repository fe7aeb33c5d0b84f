import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkWorkload } from "../../nav/build/bake/blocks.ts";
import { readSource } from "../../nav/build/bake/source.ts";
import { bakeGround, bakeGroundTile, SourceTiling } from "../../nav/index.ts";
import { refusal } from "../support/refusal.ts";
import { Level, PERSON } from "./level.ts";

const { source: FLOOR } = new Level().floor(0, 0, 100, 100);

test("no ground is null", () => {
  assert.is(bakeGround({ vertices: [], indices: [] }, PERSON), null);
  assert.is(bakeGround(new Level().sheet(0, 0, 500, 300, 0, 200).source, PERSON), null);
  assert.is(bakeGround({ vertices: [5, 5, 5], indices: [0, 0, 0] }, PERSON), null);
});

test("bad options are named", () => {
  const cases = [
    [{ voxelSize: 0 }, "out-of-range", /voxelSize is 0/],
    [{ voxelSize: 0.3 }, "not-an-integer", /voxelSize/],
    [{ agentHeight: undefined }, "not-an-integer", /agentHeight/],
    [{ stepHeight: 180 }, "out-of-range", /stepHeight is 180, outside 0 to 179/],
    [{ maxSlope: -1 }, "out-of-range", /maxSlope/],
    [{ agentRadius: 30 }, "unknown-option", /agentRadius/],
    [{ winding: "up" }, "wrong-type", /winding/],
    [{ stripTerrainDetail: 1 }, "wrong-type", /stripTerrainDetail/],
  ];
  for (const [change, code, pattern] of cases) {
    const error = refusal(() => bakeGround(FLOOR, { ...PERSON, ...change }));
    assert.is(error.code, code);
    assert.match(error.message, pattern);
  }
  assert.is(refusal(() => bakeGround(FLOOR)).code, "wrong-type");
});

test("bad sources are named", () => {
  const cases = [
    [{ vertices: [0, 0, 0.5] }, /vertices\[2\]/],
    [{ vertices: [0, 1_500_001, 0] }, /vertices\[1\] is 1500001/],
    [{ indices: [0, 1, 4] }, /indices\[2\] is 4/],
    [{ sections: [0] }, /sections/],
    [{ solids: {} }, /solids must be an array/],
    [{ solids: [{ points: [0, 0] }] }, /solids\[0\].points must hold 1 to 1024 triples/],
    [{ solids: [{ points: new Int32Array(3075) }] }, /1 to 1024 triples/],
    [{ solids: [{ points: [0, 0, 0], area: 1 }] }, /no option "area"/],
  ];
  for (const [change, pattern] of cases)
    assert.match(refusal(() => bakeGround({ ...FLOOR, ...change }, PERSON)).message, pattern);
  assert.is(refusal(() => bakeGround(null, PERSON)).code, "wrong-type");
});

test("too large a bake is refused with the least voxel size that is not", () => {
  const { source } = new Level().floor(-1_500_000, -1_500_000, 1_500_000, 1_500_000);
  const { code, message, attributes } = refusal(() => bakeGround(source, PERSON));
  assert.equal([code, attributes.workableVoxelSize], ["too-large", 301]);
  assert.match(message, /use a voxelSize of 301 or more/);
  const check = (size) =>
    checkWorkload(readSource(source, 1_500_000), { x: -1e6, y: -1e6, endX: 1e6, endY: 1e6 }, size);
  check(301);
  assert.is(refusal(() => check(300)).code, "too-large");
});

test("one tile of a huge triangle is no large bake, but a triangle and a tiling have limits", () => {
  const tiling = SourceTiling.regular({ minX: 0, minY: 0, maxX: 500, maxY: 500 }, { tileSize: 500, voxelSize: 10 });
  const plain = (reach) => new Level().floor(-reach, -reach, reach, reach).source;
  assert.equal(bakeGroundTile(plain(16_000_000), tiling, 0, PERSON), bakeGroundTile(plain(600), tiling, 0, PERSON));
  assert.match(
    refusal(() => bakeGroundTile(plain(17_000_000), tiling, 0, PERSON)).message,
    /triangle 0 spans 34000000/,
  );
  const bounds = { minX: 0, minY: 0, maxX: 4_096_000, maxY: 4_096_000 };
  assert.is(
    refusal(() => SourceTiling.regular(bounds, { tileSize: 999, voxelSize: 10 })).attributes.workableTileSize,
    1000,
  );
});

test.run();
