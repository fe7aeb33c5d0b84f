import { test } from "uvu";
import * as assert from "uvu/assert";
import { packedGlb } from "./gltf-samples.ts";
import { fixtureText, loaded, opened, refused, saved } from "./samples.ts";

/** The fixture's 3 by 2 quad alone, after `change`. */
function quad(change = () => {}) {
  const gltf = { ...JSON.parse(fixtureText("mirrored.gltf")), scenes: [{ nodes: [0] }], nodes: [{ mesh: 0 }] };
  change(gltf);
  return gltf;
}

function addView(gltf, array, fields = {}) {
  const uri = `data:application/gltf-buffer;base64,${Buffer.from(array.buffer).toString("base64")}`;
  const buffer = gltf.buffers.push({ uri, byteLength: array.byteLength }) - 1;
  return gltf.bufferViews.push({ buffer, byteLength: array.byteLength, ...fields }) - 1;
}

test("transforms compose down the tree, as matrices or in parts", async () => {
  const parts = { translation: [10, 1, 0], rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], scale: [2, 1, 1] };
  const matrix = { matrix: [0, 0, -2, 0, 0, 1, 0, 0, 1, 0, 0, 0, 10, 1, 0, 1] };
  for (const parent of [parts, matrix]) {
    const nodes = [{ ...parent, children: [1] }, { mesh: 0, translation: [1, 2, 0] }, { mesh: 0 }];
    const map = await loaded({ ...quad(), nodes });
    assert.equal([map.bounds, map.warnings], [[1000, -800, 1200, -200], []]);
    assert.is(map.mesh.heightAtPosition(map.at(1100, -500)), 300);
  }
});

test("a matrix may flatten an axis", async () => {
  const nodes = [{ mesh: 0, matrix: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }];
  assert.is((await loaded({ ...quad(), nodes })).area, 60_000);
});

test("quantised, instanced and meshopt data", async () => {
  const map = await loaded(await packedGlb());
  assert.equal([map.area, map.islands, map.bounds, map.warnings], [120_000, 1, [0, 0, 600, 200], []]);
});

test("strips, fans, interleaved and sparse accessors", async () => {
  const fan = quad((gltf) => {
    gltf.meshes[0].primitives = [{ attributes: { POSITION: 0 }, mode: 6 }];
  });
  const strip = quad((gltf) => {
    Object.assign(gltf.accessors[1], {
      bufferView: addView(gltf, Uint8Array.of(0, 1, 3, 2, 2)),
      componentType: 5121,
      count: 5,
    });
    gltf.meshes[0].primitives[0].mode = 5;
  });
  const interleaved = quad((gltf) => {
    const numbers = Float32Array.of(9, 0, 0, 0, 9, 0, 0, 2, 9, 7, 7, 7, 9, 3, 0, 0);
    const indices = { bufferView: addView(gltf, Uint8Array.of(2)), componentType: 5121 };
    const sparse = { count: 1, indices, values: { bufferView: addView(gltf, Float32Array.of(3, 0, 2)) } };
    Object.assign(gltf.accessors[0], { bufferView: addView(gltf, numbers, { byteStride: 16 }), byteOffset: 4, sparse });
  });
  for (const gltf of [fan, strip, interleaved]) {
    const map = await loaded(gltf);
    assert.equal([map.area, map.bounds, map.warnings], [60_000, [0, 0, 300, 200], []]);
  }
});

test("a buffer beside the file is found by its escaped, decomposed or differently cased name", async () => {
  const withUri = (uri) => saved("scene/a.gltf", { ...quad(), buffers: [{ uri }] });
  saved("scene/data/Tür 50%.bin".normalize("NFD"), Buffer.from(quad().buffers[0].uri.split(",")[1], "base64"));
  for (const uri of ["data/T%C3%BCr%2050%25.bin", "data\\tür 50%.BIN"]) {
    assert.is((await opened(withUri(uri))).area, 60_000);
  }
  await refused(opened(withUri("gone.bin")), "missing-file", /a\.gltf: .*gone\.bin: cannot be read/);
  await refused(opened(withUri("http://127.0.0.1:1/a.bin")), "remote-reference", /never fetched/);
});

test("objects picks a node with its descendants", async () => {
  const nodes = [
    { children: [1, 3] },
    { name: "nav", children: [2] },
    { mesh: 0 },
    { mesh: 0, translation: [9, 0, 0] },
  ];
  assert.is((await loaded({ ...quad(), nodes })).islands, 2);
  assert.equal((await loaded({ ...quad(), nodes }, { objects: ["nav"] })).bounds, [0, 0, 300, 200]);
});

test("what cannot be read says why", async () => {
  const faults = [
    [(gltf) => Object.assign(gltf.nodes[0], { children: [0] }), "bad-map", /node 0 .* its own ancestor/],
    [(gltf) => Object.assign(gltf.nodes[0], { mesh: 5 }), "bad-map", /mesh 5/],
    [(gltf) => Object.assign(gltf.nodes[0], { scale: [1, 1] }), "bad-map", /nodes\[0\]\.scale/],
    [(gltf) => Object.assign(gltf.accessors[0], { count: 5 }), "bad-map", /accessor 0 does not fit/],
    [(gltf) => Object.assign(gltf.accessors[0], { count: 3 }), "bad-map", /uses vertex 3, but has 3/],
    [(gltf) => Object.assign(gltf.accessors[0], { count: 2e9, bufferView: undefined }), "too-large", /vertices/],
    [(gltf) => Object.assign(gltf.bufferViews[1], { byteLength: 13 }), "bad-map", /cut short/],
    [(gltf) => Object.assign(gltf.asset, { version: "1.0" }), "bad-map", /only glTF 2/],
    [
      (gltf) => {
        gltf.accessors[0].bufferView = undefined;
        gltf.meshes[0].primitives[0].extensions = { KHR_draco_mesh_compression: { bufferView: 0 } };
      },
      "unsupported",
      /Draco/,
    ],
  ];
  for (const [change, code, pattern] of faults) await refused(loaded(quad(change)), code, pattern);
  await refused(loaded((await packedGlb()).subarray(0, -9)), "bad-map", /cut short/);
});

test.run();
