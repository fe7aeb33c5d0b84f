import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadMap } from "../../formats/index.ts";
import { loadTriangles } from "../../formats/load-triangles.ts";
import { corpus } from "../support/needs.ts";
import { opened, refused } from "./samples.ts";

/** For each refusal, the option that its message must name, and what that option supplies. */
const REMEDIES = {
  "needs-bake": ["--bake", () => ({ bake: { voxelSize: 30 } })],
  "bad-boundary": ["--mend", () => ({ mend: true })],
  "no-collision-data": ["--ground-layer", ({ layers }) => ({ groundLayers: [layers[0]] })],
};

test("every public map loads, or names the option with which it does", async () => {
  const names = readdirSync(corpus(), { recursive: true }).filter((name) =>
    /\.(map|mesh|obj|glb|gltf|json|tmx)$/.test(name),
  );
  assert.ok(names.length > 30);
  for (const name of names) {
    const path = join(corpus(), name);
    const mesh = await loadMap(path).catch((error) => {
      const [option, optionsFor] = REMEDIES[error.code] ?? assert.unreachable(error.message);
      assert.match(error.message, option);
      return loadMap(path, optionsFor(error.attributes));
    });
    assert.ok(mesh.findBorders().length > 0, name);
  }
});

test("one map in two formats gives one ground", async () => {
  const pairs = [
    ["tiled/navmesh-demo.json", "tiled/navmesh-demo.tmx"],
    ["levels/threepf-level.nav.glb", "levels/threepf-level.nav.obj"],
    ["grids/arena.map", "meshes/arena.mesh"],
  ];
  for (const pair of pairs) {
    const [one, other] = await Promise.all(pair.map((name) => opened(corpus(name))));
    assert.equal([one.area, one.islands, one.bounds], [other.area, other.islands, other.bounds], pair[0]);
  }
  const [obj, gltf] = await Promise.all(
    ["dungeon.obj", "navcat-dungeon.gltf"].map((name) => loadTriangles(corpus("levels", name))),
  );
  assert.is(obj.indices.length, gltf.indices.length);
});

test("a file that holds a level and its navmesh gives either", async () => {
  const path = corpus("levels/threepf-tower-small.glb");
  await refused(loadMap(path), "needs-bake", /--object/);
  assert.ok((await opened(path, { objects: ["navmesh"] })).area > 0);
});

test("the published optima of the Iron Harvest map are matched within 0.1%", async () => {
  const scale = 10_000;
  const map = await opened(corpus("meshes/scene_mp_2p_01.mesh"), { scale });
  const rows = readFileSync(corpus("meshes/scene_mp_2p_01.mesh.scen"), "utf8").trim().split("\n").slice(1);
  assert.is(rows.length, 2000);
  const misses = rows.filter((row) => {
    const [x, y, toX, toY, optimum] = row
      .trim()
      .split(/\s+/)
      .slice(-5)
      .map((value) => value * scale);
    return !(Math.abs(map.distance([x, y], [toX, toY]) / optimum - 1) <= 0.001);
  });
  assert.equal(misses, []);
});

test.run();
