import { test } from "uvu";
import * as assert from "uvu/assert";
import { findIslands } from "../../nav/build/survey.ts";
import { tiledFaces } from "../../nav/build/tiled-faces.ts";
import { findBorders } from "../../nav/ground/borders.ts";
import { faceAt } from "../../nav/ground/height.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { Random } from "../../nav/math/random.ts";
import { refusal } from "../support/refusal.ts";
import { checkedGround, doubleArea } from "../support/validate-ground.ts";
import { pointsOf } from "./polygons.ts";

/** Rows from y = 0, with # for a blocked tile. */
function build(rows, options = {}) {
  const tiles = [...rows.join("")];
  const bits = new Uint8Array(Math.ceil(tiles.length / 8));
  for (const [i, tile] of tiles.entries()) if (tile === "#") bits[i >> 3] |= 1 << (i & 7);
  const faces = tiledFaces(bits, { tilesInX: rows[0].length, tilesInY: rows.length, tileSize: 10, ...options });
  return faces && checkedGround(faces);
}

function countPieces(rows) {
  const grid = rows.map((row) => [...row]);
  const fill = (x, y) => {
    if ((grid[y]?.[x] ?? "#") === "#") return 0;
    grid[y][x] = "#";
    return 1 + fill(x + 1, y) + fill(x - 1, y) + fill(x, y + 1) + fill(x, y - 1);
  };
  return grid.flatMap((row, y) => row.map((_, x) => fill(x, y))).filter((size) => size > 0).length;
}

const outlines = (ground) =>
  findBorders(ground)
    .map((loop) => pointsOf(loop, 3).map(String).sort())
    .sort();

test("random maps keep their tiles, their surface types and their pieces, with diagonals or without", () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const [width, height, blocked] = [random.between(1, 13), random.between(1, 13), random.between(1, 6)];
    const rows = Array.from({ length: height }, () =>
      Array.from({ length: width }, () => (random.below(10) < blocked ? "#" : random.below(3))).join(""),
    );
    const surfaces = [...rows.join("")].map((tile) => Number(tile) || 0);
    if (countPieces(rows) === 0) continue;
    const addDiagonals = seed % 2 === 1;
    const plain = build(rows, { addDiagonals });
    const typed = build(rows, { addDiagonals, surfaces });
    assert.equal(outlines(typed), outlines(plain), `seed ${seed}`);
    assert.equal(
      [plain, typed].map(({ faces }) => findIslands(faces).length),
      [countPieces(rows), countPieces(rows)],
      `seed ${seed}`,
    );
    assert.is(plain.faces.sections.length, plain.edgeX.length - 2 * plain.cellCount, "only corners are vertices");
    if (!addDiagonals) assert.is(Number(doubleArea(plain.faces)), 200 * rows.join("").replaceAll("#", "").length);
    for (const [i, tile] of [...rows.join("")].entries()) {
      const centre = [10 * (i % width) + 5, 10 * Math.floor(i / width) + 5];
      const found = cellsAt(typed, ...centre).map((cell) => typed.faces.surfaces[faceAt(typed, cell, ...centre)]);
      assert.equal(found, tile === "#" ? [] : [Number(tile)], `seed ${seed}, tile ${i}`);
    }
  }
});

test("tiles that touch at a corner are two floors there", () => {
  assert.is(cellsAt(build([".#", "#."]), 10, 10).length, 2);
});

test("a staircase becomes a slope; rooms and pillars stay square", () => {
  const stairs = build(["......", "......", ".....#", "....##", "...###", "..####"], { addDiagonals: true });
  assert.equal(outlines(stairs), [["0,0", "0,60", "10,60", "60,0", "60,10"]]);
  const room = [".....", ".....", "..#..", ".....", "....."];
  assert.equal(outlines(build(room, { addDiagonals: true })), outlines(build(room)));
});

test("a map may fill the range, and all blocked is null whatever the spare bits hold", () => {
  const { bounds } = build(["..", ".."], { tileSize: 1_500_000, originX: -1_500_000, originY: -1_500_000 });
  assert.equal(bounds, { minX: -1_500_000, minY: -1_500_000, maxX: 1_500_000, maxY: 1_500_000 });
  assert.is(build(["###"]), null);
});

test("misuse is refused, and a tile size that would fit is named", () => {
  const error = (bits, options) =>
    refusal(() => tiledFaces(bits, { tilesInX: 3, tilesInY: 3, tileSize: 10, ...options }));
  assert.equal(
    [error([0]).code, error([0, 0, 0]).code, error([0, 0], { surfaces: [1] }).code],
    Array(3).fill("wrong-length"),
  );
  assert.equal(
    [error([0, 256]).code, error("ab").code, error([0, 0], { size: 1 }).code],
    ["out-of-range", "wrong-type", "unknown-option"],
  );
  assert.equal(
    [error([0, 0], { addDiagonals: 1 }).code, error([], { tilesInX: 0 }).code],
    ["wrong-type", "out-of-range"],
  );
  assert.is(error([0, 0], { tileSize: 500_001 }).attributes.max, 500_000);
  assert.is(error([], { tilesInX: 100_000, tilesInY: 100_000 }).attributes.name, "tilesInX * tilesInY");
});

test.run();
