import { readFileSync } from "node:fs";
import { XMLValidator } from "fast-xml-parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { queryPath } from "../../cli/path-query.ts";
import { worldOf } from "../../cli/places.ts";
import { surveyMap } from "../../cli/survey/survey.ts";
import { openMap } from "../../formats/load-map.ts";
import { Federation, Shape } from "../../nav/index.ts";
import { furnishedMesh } from "../formats/nav-samples.ts";
import { saved, scratchPath } from "../formats/samples.ts";
import { navstep } from "./run.ts";

const rectangle = (left, near, right, far, y = 0) =>
  `v ${left} ${y} ${near}\nv ${left} ${y} ${far}\nv ${right} ${y} ${far}\nv ${right} ${y} ${near}\nf -4 -3 -2 -1\n`;

/** A hall of 24 m², a door 0.6 wide, a room of 12 m², a slab of 4 m² beyond a crack of 0.05, and a deck of 1 m². */
const HOUSE = saved(
  "house.obj",
  rectangle(0, 0, 6, 4) +
    rectangle(6, 1, 7, 1.6) +
    rectangle(7, 0, 10, 4) +
    rectangle(10.05, 0, 11.05, 4) +
    rectangle(1, 1, 2, 2, 3),
);
const AREA = 416_000;

const reportOf = (opened, options = {}) => surveyMap(opened, worldOf(opened.map), options).report;
const assertNear = (actual, expected, by) =>
  assert.ok(Math.abs(actual - expected) <= by, `${actual} is not near ${expected}`);

async function bothForms() {
  const opened = await openMap(HOUSE);
  return [opened, { ...opened, map: Federation.fromMesh(opened.map, { tileStep: 170, overlap: 60 }) }];
}

test("size, floors, islands and cracks are the same for a mesh and for its tiles", async () => {
  for (const opened of await bothForms()) {
    const { bounds, area, floors, islands, cracks } = reportOf(opened);
    assert.equal([bounds, area, floors], [{ minX: 0, minY: 0, maxX: 1105, maxY: 400, minZ: 0, maxZ: 300 }, AREA, 2]);
    assert.equal(
      islands.map(({ area, at }) => [area, at.z]),
      [
        [366_000, 0],
        [40_000, 0],
        [10_000, 300],
      ],
    );
    assert.equal(
      cracks.map(({ from, to, gap }) => [Math.abs(from[1] - to[1]), Math.floor(from[0] / 10), gap]),
      [[400, 100, 5]],
    );
    assert.equal(reportOf(opened, { crackWidth: 4 }).cracks, []);
  }
});

test("the reach stops at a door that is one unit too narrow", async () => {
  const free = (width, depth, radius) => ((width - 2 * radius) * (depth - 2 * radius)) / AREA;
  for (const opened of await bothForms()) {
    assertNear(reportOf(opened, { radius: 30 }).reach.reached, free(600, 400, 30) + free(300, 400, 30), 0.02);
    const { reach } = reportOf(opened, { radius: 31 });
    assertNear(reach.reached, free(600, 400, 31), 0.02);
    assertNear(reach.otherRegions[0].area / AREA, free(300, 400, 31), 0.02);
    assertNear(reach.reached + reach.cutOff + reach.tooNarrow, 1, 0.001);
    assertNear(reportOf(opened, { radius: 31, from: { x: 800, y: 200 } }).reach.reached, free(300, 400, 31), 0.02);
    assert.throws(() => reportOf(opened, { radius: 31, from: { x: 650, y: 130 } }), /too near a wall/);
  }
});

test("a path picks its floor by z, and is the same across tiles", async () => {
  for (const { map } of await bothForms()) {
    const from = (point) => queryPath(worldOf(map), Shape.square(30), point, { x: 900, y: 130 });
    assertNear(from({ x: 150, y: 130, z: 100 }).length, 750, 0.1);
    assert.equal(
      [from({ x: 150, y: 130, z: 200 }).reason, from({ x: 150, y: 130 }).reason],
      ["unreachable", "unreachable"],
    );
    assert.match(from({ x: 150, y: 130 }).message, /from 150,130,300 to 900,130,0; give z/);
    assert.match(from({ x: -20, y: 130 }).message, /not on the ground; the closest free point is 30,130,0/);
  }
});

test("links count for paths and for the reach", () => {
  const map = furnishedMesh();
  const { length, points } = queryPath(worldOf(map), Shape.square(5), { x: 300, y: 700 }, { x: 100, y: 130 });
  assert.equal([length, points.map(({ byLink }) => byLink)], [230, [undefined, undefined, true, undefined]]);
  const cutOffFrom = (from) => reportOf({ map, format: "nav", scale: null }, { radius: 5, from }).reach.cutOff;
  assert.is(cutOffFrom({ x: 300, y: 700 }), 0);
  assert.ok(cutOffFrom({ x: 100, y: 100, z: 300 }) > 0.8);
});

test("the command prints a report, and a picture in which names stay text", async () => {
  const svg = scratchPath("yard.svg");
  const [text, json] = await Promise.all([
    navstep("inspect", saved("<b>&.nav", furnishedMesh().save()), "--radius", "20", "--svg", svg),
    navstep("inspect", HOUSE, "--json", "--weld", "5"),
  ]);
  for (const line of [/size +1000 × 800/, /anchors +Tür <1>, __proto__/, /floors +2/, /reach +radius 20 reaches/])
    assert.match(text.stdout, line);
  const picture = readFileSync(svg, "utf8");
  assert.is(XMLValidator.validate(picture), true);
  for (const part of ["&lt;b&gt;&amp;.nav", "Tür &lt;1&gt;", "floor 2 of 2"]) assert.match(picture, part);
  const { islands, cracks, warnings } = JSON.parse(json.stdout);
  assert.equal([islands.length, cracks], [2, []]);
  assert.ok(warnings.some(({ code }) => code === "islands"));
});

test("a damaged tile is named, and the rest is still reported", async () => {
  const [, { map }] = await bothForms();
  const bytes = Buffer.from(map.save());
  bytes[bytes.indexOf(map.saveTile(8)) + 100] ^= 1;
  const { status, stdout, stderr } = await navstep(
    "inspect",
    saved("world.nav", bytes),
    "--svg",
    scratchPath("world.svg"),
  );
  assert.is(status, 2);
  assert.match(stdout, /tiles +7 × 3, 21 with ground/);
  assert.match(stderr, /world\.nav: tile 8 \(column 1, row 1\)/);
});

test.run();
