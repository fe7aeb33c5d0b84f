// The faults of a dirty export that lie in the file and not in its triangles.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadTriangles } from "../../formats/load-triangles.ts";
import { fixturePath, fixtureText, loaded, opened } from "../formats/samples.ts";

test("a mirrored copy joins its original, and a stray line is named and left out", async () => {
  const map = await opened(fixturePath("mirrored.gltf"));
  assert.equal([map.islands, map.bounds, map.codes], [1, [-300, 0, 300, 200], ["skipped-geometry"]]);
  assert.match(map.warnings[0].message, '"Guide"');
  assert.is(map.distance([-250, 100], [250, 100]), 500);
});

test("mirrored faces still face up, so they are baked too", async () => {
  const { vertices, indices } = await loadTriangles(fixturePath("mirrored.gltf"));
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vertices.subarray(3 * indices[at + corner]));
    assert.is((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 60_000);
  }
  assert.is((await opened(fixturePath("mirrored.gltf"), { bake: true })).distance([-250, 100], [250, 100]), 500);
});

test("a stray OBJ line, far out of range, is named and left out", async () => {
  const map = await loaded(`${fixtureText("room.obj")}v 1e7 0 0\nl 1 9\n`, { scale: 100 });
  assert.equal([map.islands, map.codes], [1, ["skipped-geometry"]]);
  assert.match(map.warnings[0].message, /lines: 1, the first on line 18/);
});

test("a hairline crack across a rounding boundary is closed", async () => {
  const quad = (left, right) => `v ${left} 0 0\nv ${left} 0 1\nv ${right} 0 1\nv ${right} 0 0\nf -4 -3 -2 -1\n`;
  const text = quad(0, 1.004999) + quad(1.005001, 2);
  assert.is((await loaded(text)).distance([50, 50], [150, 50]), 100);
  const unwelded = await loaded(text, { weld: 0 });
  assert.is(unwelded.distance([50, 50], [150, 50]), null);
  assert.match(unwelded.warnings.find(({ code }) => code === "cracks").message, /faces \d and \d at \(10[01], /);
});

test.run();
