import * as zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fixturePath, fixtureText, loaded, opened, refused, saved } from "./samples.ts";

const TMX = fixtureText("room.tmx");
const TMJ = JSON.parse(fixtureText("room.tmj"));
const WHOLE = 64 * 48;
const [CELL, SHAPE, TRIANGLE] = [256, 32, 32];
const GIDS = TMJ.layers[0].data;

const withLayers = (layers, fields = {}) => ({ ...TMJ, layers, ...fields });
const tiles = (data, fields = {}) => ({ ...TMJ.layers[0], data, ...fields });
const objects = (list, fields = {}) => ({ type: "objectgroup", name: "collision", objects: list, ...fields });
const corner = (gid) => GIDS.map((_, i) => (i === 0 ? gid : 0));

test("by default a property, a tile's shapes and a layer named collision all block, in TMX as in JSON", async () => {
  const [xml, json] = [await opened(fixturePath("room.tmx")), await opened(fixturePath("room.tmj"))];
  assert.equal(xml.ground.faces, json.ground.faces);
  assert.equal([xml.area, xml.islands, xml.warnings], [WHOLE - CELL - SHAPE - TRIANGLE, 1, []]);
  assert.equal(
    [xml.isGround(24, 8), xml.isGround(50, 18), xml.isGround(6, 38), xml.isGround(60, 18)],
    [false, false, false, true],
  );
});

test("options choose the layers, the property and the shapes", async () => {
  const areaWith = async (options) => (await loaded(TMX, options)).area;
  assert.is(await areaWith({ collisionLayers: ["Collision"] }), WHOLE - TRIANGLE);
  assert.is(await areaWith({ collisionProperty: "collides" }), WHOLE - CELL);
  assert.is(await areaWith({ collisionProperty: "collides", collisionLayers: ["Collision"] }), WHOLE);
  assert.is(await areaWith({ collisionProperty: "collides", tileShapes: true }), WHOLE - CELL - SHAPE);
  assert.is(await areaWith({ tileShapes: false }), WHOLE - CELL - TRIANGLE);
  assert.is(await areaWith({ groundLayers: ["Collision"], collisionProperty: "collides" }), TRIANGLE);
  await refused(loaded(TMX, { collisionLayers: ["Böden".normalize("NFD")] }), "no-ground");
  await refused(loaded(TMX, { collisionLayers: ["walls"] }), "unknown-name", /"Böden", "Collision"/);
  await refused(loaded(TMX, { collisionProperty: "solid" }), "unknown-name", /"collides"/);
});

test("a map with no collision data names the options and its layers", async () => {
  const bare = withLayers([tiles(corner(1))], { tilesets: [{ firstgid: 1 }] });
  await refused(loaded(bare), "no-collision-data", /--collision-layer.*"Böden"/);
  assert.is((await loaded(bare, { groundLayers: ["Böden"] })).area, CELL);
  assert.equal((await loaded(withLayers([tiles(corner(1))]))).codes, ["nothing-blocks"]);
});

test("every encoding of a layer gives the same ground", async () => {
  const { ground } = await loaded(TMX);
  const raw = Buffer.from(Uint32Array.from(GIDS).buffer);
  const packers = { "": (bytes) => bytes, zlib: zlib.deflateSync, gzip: zlib.gzipSync, zstd: zlib.zstdCompressSync };
  const withData = (data) => TMX.replace(/<data.*<\/data>/s, data);
  assert.equal(
    (await loaded(withData(`<data>${GIDS.map((gid) => `<tile gid="${gid}"/>`).join("")}</data>`))).ground.faces,
    ground.faces,
  );
  for (const [compression, pack] of Object.entries(packers)) {
    const xml = (bytes) =>
      withData(`<data encoding="base64" compression="${compression}">\n  ${pack(bytes).toString("base64")}\n</data>`);
    const json = withLayers([tiles(pack(raw).toString("base64"), { encoding: "base64", compression }), TMJ.layers[1]]);
    for (const form of [xml(raw), json]) assert.equal((await loaded(form)).ground.faces, ground.faces);
    await refused(loaded(xml(raw.subarray(4))), "bad-map", /has 11 tiles, not 12/);
    await refused(loaded(xml(Buffer.alloc(1e6))), "bad-map", /Böden/);
  }
});

test("flipping a tile flips its shapes, and keeps its property", async () => {
  const [X, Y, DIAGONAL] = [0x80000000, 0x40000000, 0x20000000];
  const places = [
    [0, 6, 2],
    [X, 10, 2],
    [Y, 6, 14],
    [X + Y, 10, 14],
    [DIAGONAL, 2, 6],
    [DIAGONAL + X, 14, 6],
    [DIAGONAL + Y, 2, 10],
  ];
  for (const [flags, x, y] of places) {
    const map = await loaded(withLayers([tiles(corner(flags + 3))]));
    assert.equal([map.area, map.isGround(x, y)], [WHOLE - SHAPE, false], `flags ${flags.toString(16)}`);
    assert.is((await loaded(withLayers([tiles(corner(flags + 2))]))).area, WHOLE - CELL);
  }
});

test("an infinite map reaches as far as its tiles", async () => {
  const chunks = [
    { x: -2, y: -2, width: 2, height: 2, data: [0, 0, 0, 1] },
    { x: 2, y: 0, width: 2, height: 2, data: [2, 0, 1, 0] },
  ];
  const asXml = chunks
    .map(({ x, y, data }) => `<chunk x="${x}" y="${y}" width="2" height="2">${data}</chunk>`)
    .join("");
  const xml = TMX.replace('infinite="0"', 'infinite="1"').replace(
    /<data.*<\/objectgroup>/s,
    `<data encoding="csv">${asXml}</data></layer>`,
  );
  for (const form of [xml, withLayers([tiles(undefined, { chunks })], { infinite: true })]) {
    const map = await loaded(form);
    assert.equal([map.bounds, map.area, map.isGround(40, 8)], [[-16, -16, 48, 32], 11 * CELL, false]);
  }
});

test("objects: overlapping, turned, round, lines, tiles and marked ones", async () => {
  const areaOf = async (list, fields) => (await loaded(withLayers([objects(list, fields)]))).area;
  const box = { x: 10, y: 10, width: 20, height: 10 };
  assert.is(await areaOf([box, { ...box, x: 20 }, { ...box, x: 60 }, { x: 5, y: 5, point: true }]), WHOLE - 300 - 40);
  const turned = await loaded(withLayers([objects([{ ...box, rotation: 90 }])]));
  assert.equal([turned.area, turned.isGround(5, 25)], [WHOLE - 200, false]);
  const round = await loaded(withLayers([objects([{ ...box, ellipse: true }])]), { scale: 100 });
  assert.ok(Math.abs((WHOLE - round.area / 1e4) / (50 * Math.PI) - 1) < 0.02);
  const fence = {
    x: 30,
    y: 0,
    polyline: [
      { x: 0, y: 0 },
      { x: 5, y: 20 },
      { x: 0, y: 48 },
    ],
  };
  assert.is((await loaded(withLayers([objects([fence])]))).islands, 2);
  const prop = await loaded(withLayers([objects([{ gid: 3, x: 8, y: 40, width: 32, height: 32 }], { name: "props" })]));
  assert.equal([prop.area, prop.isGround(20, 12)], [WHOLE - 4 * SHAPE, false]);
  const marked = { ...box, properties: [{ name: "collides", value: true }] };
  assert.is(await areaOf([marked, { ...box, y: 30 }], { name: "things" }), WHOLE - 200);
});

test("groups pass on their names and offsets", async () => {
  const group = { type: "group", name: "Collision", offsetx: 4, layers: [tiles(corner(1), { offsety: 3 })] };
  const map = await loaded(withLayers([group]));
  assert.equal([map.area, map.isGround(2, 8), map.isGround(18, 18)], [WHOLE - CELL, true, false]);
});

test("tiles that are not square, isometric maps, and the format before Tiled 1.2", async () => {
  const layers = [tiles(corner(2))];
  assert.is((await loaded(withLayers(layers, { tileheight: 10 }))).area, 11 * 160);
  assert.is((await loaded(withLayers(layers, { tileheight: 8, orientation: "isometric" }))).area, 11 * 64);
  const tilesets = [{ firstgid: 1, tileproperties: { 1: { collides: "true" } }, tiles: { 1: { terrain: [] } } }];
  assert.is((await loaded(withLayers(layers, { tilesets }))).area, WHOLE - CELL);
  await refused(loaded(withLayers(layers, { orientation: "hexagonal" })), "unsupported", /hexagonal/);
});

test("tilesets and templates in other files, in either syntax", async () => {
  const { ground } = await loaded(TMX);
  const tileset = /<tileset.*<\/tileset>/s;
  saved("art/stone.tsx", tileset.exec(TMX)[0].replace('firstgid="1" ', ""));
  saved("art/stone.tsj", TMJ.tilesets[0]);
  saved("art/wedge.tx", '<template><object><polygon points="0,0 8,0 0,8"/></object></template>');
  const map = (source) =>
    saved(
      "maps/a.tmx",
      TMX.replace(tileset, `<tileset firstgid="1" source="${source}"/>`).replace(
        /<object id="1" x="4".*<\/object>/s,
        '<object id="1" template="../art/wedge.tx" x="4" y="36"/>',
      ),
    );
  for (const source of ["../art/stone.tsx", "..\\art\\stone.tsj"])
    assert.equal((await opened(map(source))).ground.faces, ground.faces);
  const { attributes } = await refused(opened(map("gone.tsx")), "missing-file", /a\.tmx: .*gone\.tsx/);
  assert.match(attributes.path, /gone\.tsx$/);
  await refused(opened(map("https://127.0.0.1:1/a.tsx")), "remote-reference");
  await refused(opened(map("a.tmx")), "bad-map", /expected a Tiled <tileset>/);
});

test("damage is refused", async () => {
  await refused(loaded(TMX.replace("</layer>", "")), "bad-map", /line \d+: the XML is not well formed/);
  await refused(loaded(TMX.slice(0, -8)), "bad-map", /not well formed/);
  await refused(loaded(TMX.replace("1,2,1,1", "1,x,1,1")), "bad-map", /"x" is not a tile/);
  await refused(loaded(TMX.replace('x="4"', 'x="4,5"')), "bad-map", /object "1"\.x/);
  await refused(loaded(TMX.replaceAll('width="4" height="3"', 'width="90000" height="90000"')), "too-large");
  await refused(loaded(TMX.replace("<map ", '<!DOCTYPE map [<!ENTITY a "b">]><map ')), "bad-map", /entities/);
});

test.run();
