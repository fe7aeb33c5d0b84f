// What can be told from the text of nav/'s purity. Hashes across engines test the rest.
import { transformSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sourcesIn } from "./sources.ts";

/** The language's own, and the same in every engine. */
const PURE_GLOBALS =
  `undefined NaN Infinity Object Array Map Set WeakMap WeakSet Symbol Number BigInt Boolean String Math
  JSON Reflect Error RangeError TypeError ArrayBuffer DataView Int8Array Uint8Array Int16Array Uint16Array Int32Array
  Uint32Array Float64Array BigInt64Array BigUint64Array`.split(/\s+/);
const BROWSER_GLOBALS = ["window", "document", "self", "location", "requestAnimationFrame", "require"];
const OTHER_GLOBALS = [...Object.getOwnPropertyNames(globalThis), ...BROWSER_GLOBALS].filter(
  (name) => /^\w+$/.test(name) && !PURE_GLOBALS.includes(name),
);
const EXACT_MATH = "abs sign min max floor ceil trunc round imul clz32".split(" ");

/** Where rounding is defined, and where a game's floats come in and go out. */
const MAY_DIVIDE = ["nav/math/integer.ts", "nav/mesh/coordinate-converter.ts"];

const EXCUSED = {
  "nav/federation/world.ts: FinalizationRegistry": "only frees cached tiles",
  "nav/math/sorted-order.ts: for (let scale = 1; (max - min) * scale >= 1; scale /= RADIX) {": "a power of two",
};

/** The code without types, comments and the contents of strings, and with each impure global marked. */
function bare(text: string): string {
  const define = Object.fromEntries(OTHER_GLOBALS.map((name) => [name, `IMPURE.${name}`]));
  const { code } = transformSync(text, { loader: "ts", define, supported: { "template-literal": false } });
  return code.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*[\s\S]*?\*\/|\/\/.*/g, '""');
}

function impurities({ path, text }): string[] {
  const mayDivide = MAY_DIVIDE.includes(path);
  const code = bare(text);
  const matches = (pattern: RegExp) => Array.from(code.matchAll(pattern), (match) => match[1] ?? match[0]);
  const inexact = matches(/\bMath\.(\w+)/g).filter(
    (name) => !EXACT_MATH.includes(name) && !(mayDivide && name === "sqrt"),
  );
  // Dividing by a written number is for counts that it goes into, and BigInts divide exactly.
  const divisions = matches(/^.* \/=? (?!\d+\b(?!\.)).*$/gm).filter((line) => !/\b(BigInt|Number)\(|\dn\b/.test(line));
  return [
    ...matches(/IMPURE\.(\w+)/g),
    ...inexact.map((name) => `Math.${name}`),
    ...matches(/\*\*|\blocaleCompare\b|\btoLocale\w+|\bimport\.meta\b|\bawait\b/g),
    ...(mayDivide ? [] : divisions.map((line) => line.trim())),
  ].map((fault) => `${path}: ${fault}`);
}

test("nav/ uses no clock, host, chance or inexact arithmetic", () => {
  const sources = sourcesIn("nav");
  assert.ok(sources.length > 50);
  assert.equal(
    sources.flatMap(impurities).filter((fault) => !(fault in EXCUSED)),
    [],
  );
});

test("the scan finds each kind of impurity, but not in a comment, a string or a local name", () => {
  const scan = (text) =>
    impurities({ path: "nav/sample.ts", text }).map((fault) => fault.replace("nav/sample.ts: ", ""));
  const impure = {
    "Date.now()": "Date",
    "performance.now()": "performance",
    "new TextEncoder()": "TextEncoder",
    "new WeakRef(a)": "WeakRef",
    "Math.random()": "Math.random",
    "Math.sqrt(a)": "Math.sqrt",
    "a ** 2": "**",
    "a.localeCompare(b)": "localeCompare",
    "a / b": "use(a / b);",
  };
  for (const [expression, fault] of Object.entries(impure)) assert.equal(scan(`use(${expression});`), [fault]);
  assert.equal(scan('// Date\nfunction f(process) { return [process.x, "a / b ** Math.sin", a.length / 2]; }'), []);
});

test.run();
