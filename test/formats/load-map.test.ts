import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadMap } from "../../formats/index.ts";
import { writeFileWhole } from "../../formats/write-file.ts";
import { fixturePath, fixtureText, loaded, opened, refused, saved, scratchPath, TEXT_SAMPLES } from "./samples.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const WAYS_TO_SAVE = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark, and CRLF": (text) => utf16(text.replaceAll("\n", "\r\n")),
  "UTF-32": (text) => Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)),
  "a Windows code page": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n \n${text.replaceAll("\n", "\n\n\t\n")}`,
  tabs: (text) => text.replaceAll(/(?<!version=.*) (?![^"]*"(\s|[/>]|$))/gm, "\t"),
  "spaces round each line": (text) => text.replaceAll("\n", "  \n  "),
  "no last line end": (text) => text.trimEnd(),
  "an end-of-file mark": (text) => `${text}\x1a`,
};

test("text gives the same ground however it was saved", async () => {
  for (const name of TEXT_SAMPLES) {
    const { ground } = await opened(fixturePath(name));
    for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
      const map = await opened(saved(`Straße 地図/${name.toUpperCase()}`, save(fixtureText(name))));
      assert.equal(map.ground.faces, ground.faces, `${name} with ${way}`);
    }
  }
});

test("JSON may have comments and trailing commas, and its strings keep theirs", async () => {
  const text = '// yard\n{ "note": "a \\" // ,]", "rings": [[0, 0, /* x, y */ 2, 0, 0, 3, ], ], // last\n}';
  assert.is((await loaded(text, { scale: 1 })).area, 3);
});

test("a format is known by its content, whatever the name says", async () => {
  for (const name of TEXT_SAMPLES) {
    const { area } = await opened(fixturePath(name));
    for (const other of ["a.nav", "a.png", "a.map"])
      assert.is((await opened(saved(other, fixtureText(name)))).area, area);
  }
});

test("what is not a map says what it is", async () => {
  const others = [
    ["", /empty/],
    ["hello", /no format that can be read/],
    ['{"name":"x"}', /this JSON is not/],
    ["<html></html>", /not a Tiled map/],
    ['<tileset name="a"/>', /give the map/],
    ["version https://git-lfs.github.com/spec/v1\n", /git lfs pull/],
    ["Kaydara FBX Binary", /export it as glTF/],
  ];
  for (const [text, pattern] of others) await refused(loaded(text), "unknown-format", pattern);
  await refused(loaded('{"vertices": [1,'), "bad-map", /JSON/);
  await refused(loadMap(scratchPath("gone.map")), "missing-file", /gone\.map: cannot be read/);
  await refused(loadMap(scratchPath("")), "unreadable-file", /folder/);
});

test("a scale that overflows or collapses is refused with one that works", async () => {
  for (const name of TEXT_SAMPLES) {
    const { islands } = await opened(fixturePath(name));
    for (const [scale, code] of [
      [1e7, "scale-too-large"],
      [0.01, "scale-too-small"],
    ]) {
      const { attributes } = await refused(opened(fixturePath(name), { scale }), code, /scale \d+ would work/);
      assert.is((await opened(fixturePath(name), { scale: attributes.suggested })).islands, islands);
    }
  }
  await refused(opened(fixturePath("room.map"), { scale: 2.5 }), "not-an-integer", /scale 2 would work/);
});

test("the default scale gives way, with a warning, to one that suits", async () => {
  const triangle = (size, at = 0) => `v ${at} 0 0\nv ${at} 0 ${size}\nv ${at + size} 0 0\nf 1 2 3`;
  for (const [size, reach] of [
    [50_000, 500_000],
    [0.003, 3],
    [1e9, 1e6],
  ]) {
    const map = await loaded(triangle(size));
    assert.equal([map.bounds, map.codes], [[0, 0, reach, reach], ["scale-changed"]]);
  }
  assert.is((await loaded(triangle(1), { scale: 1 })).area, 0.5);
  await refused(loaded(triangle(1, 1e9)), "scale-too-large", /move it nearer/);
});

test("options are checked, and one that has no effect is reported", async () => {
  const path = fixturePath("room.map");
  await refused(loadMap(path, { size: 1 }), "unknown-option");
  for (const options of [
    { scale: 0 },
    { scale: "2" },
    { scale: Number.NaN },
    { up: "x" },
    { bake: 1 },
    { objects: "a" },
    null,
  ]) {
    await refused(loadMap(path, options), "wrong-type");
  }
  await refused(loadMap(), "wrong-type", /path/);
  assert.equal((await opened(pathToFileURL(path), { bake: true, scale: undefined })).codes, ["unused-option"]);
});

test("a write that fails leaves the old file whole, and nothing beside it", async () => {
  const path = saved("out/map.nav", "old");
  async function* interrupted() {
    yield Buffer.from("half");
    assert.is(readFileSync(path, "utf8"), "old");
    throw new Error("interrupted");
  }
  assert.is(await writeFileWhole(path, interrupted()).catch((error) => error.message), "interrupted");
  assert.equal([readFileSync(path, "utf8"), readdirSync(dirname(path))], ["old", ["map.nav"]]);
  await refused(writeFileWhole(scratchPath("no/folder.nav"), "new"), "unwritable-file", /folder\.nav/);
});

test("a write keeps the old file's permissions, and goes through a link", async () => {
  const path = saved("kept.nav", "old");
  chmodSync(path, 0o640);
  symlinkSync(path, scratchPath("link.nav"));
  await writeFileWhole(scratchPath("link.nav"), "new");
  assert.equal([readFileSync(path, "utf8"), statSync(path).mode & 0o777], ["new", 0o640]);
});

test("a file in centimetres or millimetres gives the ground of the same file in metres", async () => {
  const stairs = (perMetre) =>
    Array.from({ length: 12 }, (_, i) => {
      const corner = (x, y, z) => `v ${[x, y, z].map((centimetres) => (centimetres * perMetre) / 100).join(" ")}`;
      const edge = (x, y) => [corner(x, y, 0), corner(x, y, 200)];
      const corners = [...edge(60 * i, 18 * i), ...edge(60 * i + 60, 18 * i), ...edge(60 * i + 60, 18 * i + 18)];
      return [...corners, "f -6 -5 -3 -4", "f -4 -3 -1 -2"].join("\n");
    }).join("\n");
  for (const bake of [undefined, true]) {
    const bordersAt = async (perMetre) =>
      (await loadMap(saved("stairs.obj", stairs(perMetre)), { scale: 100 / perMetre, bake })).findBorders();
    const borders = await bordersAt(1);
    assert.is(borders.length, 1);
    assert.equal(await bordersAt(100), borders);
    assert.equal(await bordersAt(1000), borders);
  }
});

test.run();
