// Damaged files give a map or a NavError. NAVSTEP_MUTATIONS sets the rounds for each sample.
import { readFileSync } from "node:fs";
import { crc32, deflateSync, zstdCompressSync } from "node:zlib";
import { PNG } from "pngjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadMap } from "../../formats/index.ts";
import { Federation, Mesh, NavError } from "../../nav/index.ts";
import { readContainer, writeContainer } from "../../nav/math/container.ts";
import { Random } from "../../nav/math/random.ts";
import { MESH_FORMAT } from "../../nav/mesh/nav-file.ts";
import { validateGround } from "../support/validate-ground.ts";
import { packedGlb } from "./gltf-samples.ts";
import { answersOf, furnishedMesh } from "./nav-samples.ts";
import { fixturePath, fixtureText, saved, TEXT_SAMPLES } from "./samples.ts";

const ROUNDS = Number(process.env.NAVSTEP_MUTATIONS ?? 100);
const MAX_RESIDENT_KIB = 1024 * 1024;

const NUMBERS = ["0", "1", "2", "-1", "7", "0.5", "1e-9", "1e9", "1e308", "1e999", "65536", "2147483648", "4294967295"];
const VALUES = [...NUMBERS, "null", "[]", "{}", '""', '"a"', "true", "NaN", "[[1]]", '{"toString":0}'];

const pick = (random, list) => list[random.below(list.length)];

function replaceOne(random, text, pattern, replacement) {
  const match = pick(random, [...text.matchAll(pattern), Object.assign([""], { index: 0 })]);
  return text.slice(0, match.index) + replacement + text.slice(match.index + match[0].length);
}

/** Bytes are held as Latin-1 text. */
function mutated(random, text) {
  const at = random.below(text.length + 1);
  const end = at + random.between(1, 24);
  return pick(random, [
    () => text.slice(0, at),
    () => text.slice(0, at) + text.slice(end),
    () => text.slice(0, end) + text.slice(at),
    () => text.slice(0, at) + String.fromCharCode(random.below(256)) + text.slice(at + 1),
    () => replaceOne(random, text, /-?[\d.]+/g, pick(random, NUMBERS)),
    () => replaceOne(random, text, /-?[\d.]+/g, String(random.between(-3, 40))),
    () => replaceOne(random, text, /-?[\d.]+|"[^"\n]*"|\[[^[\]]*\]|\{[^{}]*\}/g, pick(random, VALUES)),
    () => replaceOne(random, text, /.*\n/g, ""),
    () => replaceOne(random, text, /.*\n/g, `${pick(random, text.split("\n"))}\n`),
  ])();
}

/** `attempt` gets a generator, and throws or uses a map. Returns how often it got a map. */
async function survivors(name, attempt) {
  let count = 0;
  for (let round = 0; round < ROUNDS; round++) {
    try {
      await attempt(new Random(round));
      count++;
    } catch (error) {
      if (!(error instanceof NavError)) throw new Error(`${name}, round ${round}: ${error.stack}`);
    }
  }
  assert.ok(count < ROUNDS, `no mutation of ${name} was refused`);
  assert.ok(process.resourceUsage().maxRSS < MAX_RESIDENT_KIB, `${name} took too much memory`);
  return count;
}

/** `wrap` turns the mutated bytes into the file, so that damage can get past an encoding or a checksum. */
function mutateFile(name, bytes, wrap = (same) => same, options = {}) {
  return survivors(name, async (random) => {
    let text = Buffer.from(bytes).toString("latin1");
    for (let changes = random.between(1, 3); changes > 0; changes--) text = mutated(random, text);
    const map = await loadMap(saved("mutant", wrap(Buffer.from(text, "latin1"))), options);
    if (map instanceof Mesh) validateGround(map.core.ground);
    else for (let tile = 0; tile < map.tileCount; tile++) map.loadTileMesh(tile);
  });
}

for (const name of TEXT_SAMPLES) {
  test(name, async () => {
    const options = name === "rings.json" ? { mend: true } : {};
    assert.ok((await mutateFile(name, readFileSync(fixturePath(name)), undefined, options)) > 0);
  });
}

test("compressed Tiled layers", async () => {
  const map = JSON.parse(fixtureText("room.tmj"));
  const raw = Uint32Array.from(map.layers[0].data);
  for (const [compression, pack] of [
    ["zlib", deflateSync],
    ["zstd", zstdCompressSync],
  ]) {
    const layer = (bytes) => ({ ...map.layers[0], encoding: "base64", compression, data: bytes.toString("base64") });
    await mutateFile(compression, pack(raw), (bytes) => ({ ...map, layers: [layer(bytes)] }));
  }
});

test("GLB with meshopt data: the file, its JSON and its buffer", async () => {
  const glb = Buffer.from(await packedGlb());
  const [json, binary] = [glb.subarray(20, 20 + glb.readUInt32LE(12)), glb.subarray(28 + glb.readUInt32LE(12))];
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
  const join = (a, b) =>
    Buffer.concat([
      glb.subarray(0, 8),
      word(28 + a.length + b.length),
      word(a.length),
      Buffer.from("JSON"),
      a,
      word(b.length),
      Buffer.from("BIN\0"),
      b,
    ]);
  await mutateFile("glb", glb);
  assert.ok((await mutateFile("glb json", json, (bytes) => join(bytes, binary))) > 0);
  await mutateFile("glb buffer", binary, (bytes) => join(json, bytes));
});

test("PNG, also with its checksums put right", async () => {
  const image = new PNG({ width: 9, height: 7 });
  image.data = image.data.map((_, at) => (at % 4 === 3 || at % 28 > 7 ? 255 : 0));
  const png = PNG.sync.write(image);
  await mutateFile("png", png);
  await mutateFile("png with checksums", png, (bytes) => {
    for (let at = 8, end = 0; at + 12 <= bytes.length; at = end + 4) {
      end = at + 8 + bytes.readUInt32BE(at);
      if (end + 4 <= bytes.length) bytes.writeUInt32BE(crc32(bytes.subarray(at + 4, end)), end);
    }
    return bytes;
  });
});

test(".nav files of a mesh and of a federation", async () => {
  await mutateFile("mesh", furnishedMesh().save());
  await mutateFile("federation", Federation.fromMesh(furnishedMesh(), { tileStep: 500, overlap: 100 }).save());
});

function mutateTree(random, holder) {
  const key = pick(random, [...Object.keys(holder), "extra"]);
  const value = holder[key];
  if (typeof value === "object" && value !== null && random.below(6) > 0) mutateTree(random, value);
  else if (typeof value === "number" && random.below(3) > 0) holder[key] += random.between(-200, 200);
  else holder[key] = pick(random, [null, -1, 0.5, 2 ** 40, "a", [], {}, true]);
}

test("a .nav file whose contents changed under a good checksum is refused, or answers every query", async () => {
  const bytes = furnishedMesh().save();
  const changes = {
    arrays(random, _, arrays) {
      const array = pick(random, Object.values(arrays));
      const at = random.below(array.length);
      array[at] = pick(random, [-1, 0, array[at] + 1, array[at] - 1, pick(random, array), random.uint32()]);
    },
    /** Moves a vertex in both layers, which passes more checks than one changed number does. */
    vertices(random, _, { corners, edgeX, edgeY }) {
      const edge = random.below(edgeX.length);
      const [x, y, dx, dy] = [edgeX[edge], edgeY[edge], random.between(-300, 300), random.between(-300, 300)];
      for (let at = 0; at < corners.length; at += 3)
        if (corners[at] === x && corners[at + 1] === y) corners.set([x + dx, y + dy], at);
      for (const at of edgeX.keys()) if (edgeX[at] === x && edgeY[at] === y) [edgeX[at], edgeY[at]] = [x + dx, y + dy];
    },
    meta: (random, meta) => mutateTree(random, meta),
  };
  for (const [name, change] of Object.entries(changes)) {
    await survivors(name, (random) => {
      const { meta, sections } = readContainer(MESH_FORMAT, bytes);
      const arrays = Object.fromEntries(sections);
      change(random, meta, arrays);
      answersOf(Mesh.load(writeContainer(MESH_FORMAT, meta, arrays)));
    });
  }
});

test.run();
