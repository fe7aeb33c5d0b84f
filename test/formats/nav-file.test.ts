// A released fixture never changes. To write one for a version that is not yet released:
//   node -e 'import("./test/formats/nav-samples.ts").then((m) => fs.writeFileSync("test/formats/fixtures/yard-v1.nav", m.furnishedMesh().save()))'
import { readFileSync, renameSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadMap } from "../../formats/index.ts";
import { buildMeshFromTriangles, Federation, findWorldPath, Mesh, Shape } from "../../nav/index.ts";
import { readContainer, writeContainer } from "../../nav/math/container.ts";
import { MESH_FORMAT } from "../../nav/mesh/nav-file.ts";
import { answersOf, furnishedMesh, SHAPE } from "./nav-samples.ts";
import { fixturePath, opened, refused, saved } from "./samples.ts";

/** The bytes with a change to their contents, under a checksum that matches. */
function rewritten(bytes, change) {
  const { meta, sections } = readContainer(MESH_FORMAT, bytes);
  const arrays = Object.fromEntries(sections);
  change(arrays, meta);
  return writeContainer(MESH_FORMAT, meta, arrays);
}

test("a loaded mesh answers as the saved one did, and saves the same bytes", async () => {
  const mesh = furnishedMesh();
  const { mesh: copy, warnings } = await opened(saved("yard.nav", mesh.save()));
  assert.ok(copy.core.preparations.list()[0].parts.labels, "the preparation is there before any query");
  assert.equal([answersOf(copy), warnings], [answersOf(mesh), []]);
  assert.equal(copy.save(), mesh.save());
});

test("a file of version 1 opens", () => {
  const mesh = Mesh.load(readFileSync(fixturePath("yard-v1.nav")));
  assert.equal(mesh.getAnchorNames(), ["Tür <1>", "__proto__"]);
  const [door, deck] = mesh.getAnchorNames().map((name) => mesh.retrieveAnchor(name));
  assert.equal([mesh.heightAtPosition(door), mesh.heightAtPosition(deck)], [45, 305]);
  assert.equal(
    mesh.getLinks().map(({ penalty, enabled }) => [penalty, enabled]),
    [
      [50, true],
      [7, false],
    ],
  );
  assert.equal(
    mesh.findShortestPath(SHAPE, door, deck).points.map(({ x, y }) => [x, y]),
    [
      [900, 700],
      [100, 700],
      [100, 100],
    ],
  );
  assert.is(mesh.findShortestPath(SHAPE, deck, door), null);
  assert.ok(mesh.testPointCollision(SHAPE, mesh.positionNear3DPoint(500, 400, 0, 0, 100)));
});

test("preparation from another release is dropped with a warning, and rebuilt", async () => {
  const mesh = furnishedMesh();
  const stale = rewritten(mesh.save(), (arrays) => {
    arrays["shape 0: stamp"][0]++;
    arrays["shape 0: targets"] = new Int16Array(3);
  });
  const map = await opened(saved("stale.nav", stale));
  assert.equal([map.codes, answersOf(map.mesh)], [["stale-preparation"], answersOf(mesh)]);
});

test("contents that make no sense are refused, even under a good checksum", () => {
  const bytes = furnishedMesh().save();
  const inner = (twins) => twins.findIndex((twin) => twin >= 0);
  const faults = [
    [({ corners }) => corners.fill(2e6, 2, 3), /out of range/],
    [({ corners }) => corners.copyWithin(3, 0, 3), /has no area/],
    [({ twins }) => twins.fill(-1, inner(twins), inner(twins) + 1), /face \d+ does not meet/],
    [({ edgeTwin }) => edgeTwin.fill(1e6, 0, 1), /cell 0 does not meet/],
    [({ firstEdge }) => firstEdge.fill(1, 1, 2), /wrong number of edges/],
    [({ edgeX, edgeY }) => [edgeX, edgeY].map((array) => array.copyWithin(1, 0, 1)), /not convex/],
    [({ cellFace }) => cellFace.fill(0), /does not lie on its face/],
    [(_, meta) => meta.anchors[0].position.splice(0, 1, -5), /anchor 0 is not in its cell/],
    [(_, meta) => Object.assign(meta.links[0], { penalty: -1 }), /penalty of link 0/],
    [(_, meta) => Object.assign(meta.shapes[0], { points: [1, 1, 5, 1, 1, 5] }), /not around its origin/],
    [(arrays) => arrays["shape 0: targets"].fill(1e6), /preparation/],
  ];
  for (const [change, pattern] of faults) {
    assert.throws(
      () => Mesh.load(rewritten(bytes, change)),
      (error) => error.code === "damaged-file" && pattern.test(error.message),
      `${pattern}`,
    );
  }
});

test("a truncated file, or one copied as text, says so and names itself", async () => {
  const bytes = Buffer.from(furnishedMesh().save());
  await refused(
    loadMap(saved("cut.nav", bytes.subarray(0, 999))),
    "damaged-file",
    /cut\.nav: .*cut short at 999 bytes/,
  );
  const asText = Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  await refused(loadMap(saved("text.nav", asText)), "damaged-file", /as text/);
});

/** Over a megabyte, so that it is read from the file. */
function fieldOfTiles() {
  const side = 100;
  const points = Array.from({ length: (side + 1) ** 2 }, (_, i) => [i % (side + 1), Math.floor(i / (side + 1))]);
  const mesh = buildMeshFromTriangles({
    vertices: points.flatMap(([x, y]) => [160 * x, 160 * y, (x * y) % 7]),
    indices: points.flatMap(([x, y], i) =>
      x < side && y < side ? [i, i + 1, i + side + 2, i, i + side + 2, i + side + 1] : [],
    ),
  });
  return Federation.fromMesh(mesh, { tileStep: 2000, overlap: 200, shapes: [Shape.square(10)] });
}

test("a saved federation reads its tiles on demand, and a damaged one harms no other", async () => {
  const original = fieldOfTiles();
  const bytes = Buffer.from(original.save());
  assert.ok(bytes.length > 2 ** 20);
  const across = (map) => findWorldPath(map, Shape.square(10), { x: 50, y: 50 }, { x: 5050, y: 4050 });
  bytes[bytes.indexOf(original.saveTile(63)) + 500] ^= 1;
  const path = saved("world.nav", bytes);
  const federation = await loadMap(path, { memoryBudget: 0 });
  assert.is(federation.statistics.loads, 0);

  renameSync(saved("newer.nav", "another file in its place"), path);
  assert.is(across(federation).status, "complete");
  assert.equal(across(federation), across(original));
  assert.is(federation.statistics.loaded, 0);
  assert.throws(
    () => federation.loadTileMesh(63),
    (error) => error.code === "damaged-tile" && /tile 63/.test(error.message),
  );
  await refused(loadMap(saved("cut.nav", bytes.subarray(0, 2 ** 20))), "damaged-file", /cut short/);
});

test.run();
