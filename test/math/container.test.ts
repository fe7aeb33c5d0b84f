import { buildSync } from "esbuild";
import { getQuickJS } from "quickjs-emscripten";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkInteger } from "../../nav/math/check.ts";
import { checksum } from "../../nav/math/checksum.ts";
import { containerKind, readContainer, writeContainer } from "../../nav/math/container.ts";
import { ROOT } from "../support/needs.ts";

const FORMAT = { kind: "sample", version: 2 };
const META = { name: "Straße 🚪 ".repeat(20), big: 2 ** 52, list: [-1, null, true, { a: 1 }] };
const sample = () =>
  writeContainer(FORMAT, META, {
    odd: Uint8Array.of(1, 2, 3),
    wide: Float64Array.of(2 ** 50),
    none: new Int32Array(0),
  });
const withCode = (code) => (error) => error.code === code;

test("the checksum is xxHash32", () => {
  assert.is(checksum(new Int32Array(0)), 0x02cc5d05);
  const words = (text) => new Int32Array(Uint8Array.from(Buffer.from(text)).buffer);
  assert.is(checksum(words("abcd")), 0xa3643705);
  assert.is(checksum(words("1234567890".repeat(8))), 0x9c05f475);
});

test("contents come back, from any offset, and do not follow the caller's buffer", () => {
  const shifted = new Uint8Array([0, ...sample()]).subarray(1);
  const container = readContainer(FORMAT, shifted);
  shifted.fill(0);
  assert.equal(container.meta, META);
  assert.equal([...container.section("odd", Uint8Array, 3)], [1, 2, 3]);
  assert.equal([...container.section("wide", Float64Array)], [2 ** 50]);
  assert.throws(() => container.section("odd", Int32Array), withCode("damaged-file"));
  assert.throws(() => container.section("odd", Uint8Array, 4), withCode("damaged-file"));
  assert.throws(() => container.validate(() => checkInteger("big", META.big, 0, 9)), withCode("damaged-file"));
});

test("the order of keys does not change the bytes", () => {
  const [a, b] = [Int32Array.of(1), Int32Array.of(2)];
  assert.equal(
    writeContainer(FORMAT, { x: 1, y: 2, z: undefined }, { a, b }),
    writeContainer(FORMAT, { y: 2, x: 1 }, { b, a }),
  );
});

test("every changed byte and every truncation is refused", () => {
  const bytes = sample();
  for (let at = 0; at < bytes.length; at++) {
    const refusal = withCode(at < 4 ? "unknown-format" : "damaged-file");
    assert.throws(() => readContainer(FORMAT, bytes.with(at, bytes[at] ^ 16)), refusal);
    assert.throws(() => readContainer(FORMAT, bytes.subarray(0, at)), refusal);
  }
});

test("older versions open; newer ones and other kinds say what they are", () => {
  assert.is(containerKind(sample()), "sample");
  assert.is(readContainer({ kind: "sample", version: 3 }, sample()).version, 2);
  assert.throws(() => readContainer({ kind: "sample", version: 1 }, sample()), withCode("newer-version"));
  assert.throws(() => readContainer({ kind: "mesh", version: 2 }, sample()), withCode("wrong-kind"));
});

test("only plain data is written", () => {
  const loop = {};
  loop.self = loop;
  assert.throws(() => writeContainer(FORMAT, loop), withCode("too-large"));
  assert.throws(() => writeContainer(FORMAT, { map: new Map() }), withCode("wrong-type"));
  assert.throws(() => writeContainer(FORMAT, {}, { list: [1] }), withCode("wrong-type"));
});

test("QuickJS reads these bytes and writes the same ones", async () => {
  const contents = `import { readContainer, writeContainer } from "./nav/math/container.ts";
    const format = ${JSON.stringify(FORMAT)};
    const { meta, sections } = readContainer(format, Uint8Array.of(${sample()}));
    globalThis.result = writeContainer(format, meta, Object.fromEntries(sections)).join();`;
  const bundle = buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, platform: "browser" });
  assert.is((await getQuickJS()).evalCode(`${bundle.outputFiles[0].text};result`), sample().join());
});

test.run();
