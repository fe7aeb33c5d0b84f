import { PNG } from "pngjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fixturePath, fixtureText, loaded, opened, refused } from "./samples.ts";

const MAP = fixtureText("room.map");

test("Moving AI: only . G and S are free, and y runs down the file", async () => {
  const map = await opened(fixturePath("room.map"), { scale: 10 });
  MAP.trim()
    .split("\n")
    .slice(4)
    .forEach((row, y) => {
      for (let x = 0; x < row.length; x++) assert.is(map.isGround(10 * x + 5, 10 * y + 5), ".GS".includes(row[x]));
    });
  assert.is(map.area, 2500);
  assert.equal(map.warnings, []);
});

test("Moving AI: rows that disagree with the header are named", async () => {
  await refused(loaded(MAP.replace(".T.@...", ".T.@..")), "bad-map", /line 6: row 1 has 6 cells, but the width is 7/);
  await refused(loaded(MAP.replace("height 5", "height 6")), "bad-map", /ends after 5 rows/);
  await refused(loaded(MAP.replace("height 5", "height 4")), "bad-map", /line 9: there are more rows/);
  await refused(loaded(MAP.replace("width 7", "width -7")), "bad-map", /line 3/);
  await refused(loaded(MAP.replace("width 7", "width 999999999")), "too-large", /cells/);
  await refused(loaded("type octile\nheight 1\nwidth 2\nmap\n@@"), "no-ground");
});

function picture(rows, colours, options = {}) {
  const png = new PNG({ width: rows[0].length, height: rows.length });
  png.data = Buffer.from([...rows.join("")].flatMap((key) => colours[key]));
  return PNG.sync.write(png, options);
}
const INKS = { ".": [255, 255, 255, 255], "#": [10, 10, 30, 255], " ": [0, 0, 0, 0], "~": [150, 150, 150, 255] };

test("PNG: light and transparent pixels are ground, in each colour type", async () => {
  for (const colorType of [0, 2, 4, 6]) {
    const map = await loaded(picture(["..#", "# ."], INKS, { colorType }), { scale: 10 });
    assert.is(map.area, 400);
    assert.equal([map.isGround(25, 5), map.isGround(5, 15), map.isGround(15, 15)], [false, false, true]);
  }
  assert.is((await loaded(picture(["..#", "# ."], INKS), { scale: 10, invert: true })).area, 200);
});

test("PNG: greys earn a warning, trailing bytes do no harm, and damage is refused", async () => {
  assert.equal((await loaded(picture(["~~#"], INKS))).codes, ["grey-pixels"]);
  const file = picture(["..#", "# ."], INKS);
  assert.is((await loaded(Buffer.concat([file, Buffer.from("\n")]))).area, 40_000);
  await refused(loaded(file.subarray(0, -20)), "bad-map", /cut short/);
  await refused(loaded(picture(["##"], INKS)), "no-ground", /--invert/);
  const huge = Buffer.from(file);
  huge.writeUInt32BE(2 ** 30, 16);
  await refused(loaded(huge), "too-large");
});

test("Polyanya: version 3 keeps the walkable faces", async () => {
  const map = await opened(fixturePath("room.mesh"));
  assert.equal([map.area, map.islands, map.bounds], [450 * 300, 1, [0, 0, 450, 300]]);
});

/** Four squares round (1, 1); the lower two have `across` between them. */
const squares = (across) => `mesh 2 9 4
  ${[0, 1, 2].flatMap((y) => [0, 1, 2].map((x) => `${x} ${y} 1 -1`)).join("\n")}
  4 0 1 4 3  -1 -1 ${across ? 1 : -1} 2
  4 1 2 5 4  ${across ? 0 : -1} -1 -1 3
  4 3 4 7 6  -1 0 3 -1
  4 4 5 8 7  2 1 -1 -1`;

test("Polyanya: a wall of no thickness between two polygons stays a wall", async () => {
  assert.is((await loaded(squares(true))).distance([50, 10], [150, 10]), 100);
  assert.is((await loaded(squares(false))).distance([50, 10], [150, 10]), 2 * Math.hypot(49, 91) + 2);
});

test("Polyanya: faults are named by line", async () => {
  const text = fixtureText("room.mesh");
  await refused(loaded(text.replace("1 4 1 2", "1 4 9 2")), "bad-map", /line 12: a corner must be from 1 to 8, not 9/);
  await refused(loaded(text.replace("4.5 0", "4,5 0")), "bad-map", /line 6: .* decimal points/);
  await refused(loaded(text.slice(0, -6)), "bad-map", /the file ends/);
  await refused(loaded(`${text}1`), "bad-map", /more after/);
  await refused(loaded(text.replace("8 3", "8000000000 3")), "too-large");
});

test("rings: pairs, objects, flat numbers and GeoJSON are one polygon", async () => {
  const rings = JSON.parse(fixtureText("rings.json"));
  const geometry = { type: "MultiPolygon", coordinates: [rings] };
  const forms = [
    rings,
    { rings: rings.map((ring) => ring.map(([x, y]) => ({ x, y }))) },
    rings.map((ring) => ring.flat()),
    { type: "FeatureCollection", features: [{ type: "Feature", geometry }] },
  ];
  for (const form of forms) assert.is((await loaded(form, { scale: 2 })).area, 4 * (85 - 12));
  assert.is((await loaded(rings[0], { scale: 2 })).area, 4 * 85);
  await refused(
    loaded([
      [
        [0, 0],
        [1, "a"],
        [1, 1],
      ],
    ]),
    "bad-map",
    /ring 0, point 1/,
  );
  await refused(loaded(`${"[".repeat(100_000)}${"]".repeat(100_000)}`), "too-large", /nesting/);
});

test("rings: ones that cross are refused with the place, or mended on request", async () => {
  const bowTie = [[0, 0, 4, 4, 4, 0, 0, 4]];
  await refused(loaded(bowTie, { scale: 10 }), "bad-boundary", /\(20, 20\).*--mend/);
  const map = await loaded(bowTie, { scale: 10, mend: true });
  assert.equal([map.area, map.islands, map.codes], [800, 2, ["mended-rings"]]);
});

test("rings: a contact that only rounding makes asks for a larger scale", async () => {
  const rings = [
    [0, 0, 10, 0, 10, 10, 0, 10],
    [0.001, 5, 5, 4, 5, 6],
  ];
  const { attributes } = await refused(loaded(rings, { scale: 100 }), "scale-too-small");
  assert.equal((await loaded(rings, { scale: attributes.suggested })).warnings, []);
  assert.equal((await loaded(rings)).codes, ["scale-changed"]);
});

test.run();
