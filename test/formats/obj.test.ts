import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadTriangles } from "../../formats/load-triangles.ts";
import { fixturePath, fixtureText, loaded, opened, refused, saved } from "./samples.ts";

const ROOM = fixtureText("room.obj");
const AREA = (12 + 7) * 100 * 100;

test("a concave face keeps its notch, and x, z, y become x, y, z", async () => {
  const map = await opened(fixturePath("room.obj"));
  assert.equal([map.area, map.islands, map.bounds, map.warnings], [AREA, 1, [0, 0, 750, 400], []]);
  assert.not(map.isGround(250, 250));
  assert.is(map.mesh.heightAtPosition(map.at(750, 100)), 125);
});

test("negative indices, continued lines, comments and vertices that come late change nothing", async () => {
  const { ground } = await loaded(ROOM);
  const lines = ROOM.trim().split("\n");
  const forms = [
    ROOM.replace("f 6 5 8 7", "f -3 -4 -1 -2"),
    ROOM.replace("f 6 5 8 7", "f 6/1/1 5/2/1 \\\n  8/3/1 \\  \n7/4/1 # the ramp"),
    ROOM.replace("v 7.5 1.25 0", "v +7.5e0 \\\n 1.25 -0.0 0.5 0.5 0.5"),
    ROOM.replace("usemtl stone", "usemtl C:\\stone\\"),
    ROOM.replace("leaves it.", "leaves it. \\"),
    [...lines.filter((line) => line[0] === "f"), ...lines.filter((line) => line[0] !== "f")].join("\n"),
  ];
  for (const form of forms) assert.equal((await loaded(form)).ground.faces, ground.faces, form);
});

test("a face keeps the corners that lie along its straight sides", async () => {
  const steps = [0, 1, 2, 3, 4, 5, 6];
  const rim = steps.map((i) => `v ${i * 0.777} 0 ${i * 0.333}`).join("\n");
  const teeth = steps.slice(1).map((i) => `f ${i} ${i + 1} 9`);
  const map = await loaded(`${rim}\nv 0 0 5\nv 5 0 -3\nf 8 7 6 5 4 3 2 1\n${teeth.join("\n")}`);
  assert.equal([map.islands, map.warnings], [1, []]);
});

test("upward faces are anticlockwise from above, whichever axis is up", async () => {
  for (const [up, text] of [
    ["y", "v 0 1 0\nv 0 1 2\nv 3 1 0"],
    ["z", "v 0 0 1\nv 3 0 1\nv 0 2 1"],
  ]) {
    const { vertices, indices } = await loadTriangles(saved("one.obj", `${text}\nv 1e9 0 0\nf 1 2 3`), {
      up,
      scale: 1,
    });
    assert.equal(
      [...indices].flatMap((i) => [...vertices.subarray(3 * i, 3 * i + 3)]),
      [0, 0, 1, 3, 0, 1, 0, 2, 1],
    );
  }
});

test("a map on its side names the option that stands it up", async () => {
  const zUp = ROOM.replace(/^v (\S+) (\S+) (\S+)/gm, "v $1 $3 $2");
  await refused(loaded(zUp), "wrong-up-axis", /--up z/);
  assert.is((await loaded(zUp, { up: "z" })).area, AREA);
});

test("objects picks by name, and lists the names when it misses", async () => {
  assert.is((await loaded(ROOM, { objects: ["Ramp"] })).area, 70_000);
  await refused(loaded(ROOM, { objects: ["ramp"] }), "unknown-name", /"Floor", "Ramp"/);
});

const BOX = `${[0, 1, 2, 3, 4, 5, 6, 7].map((i) => `v ${6 * (i & 1)} ${(i >> 1) & 1} ${5 * (i >> 2)}`).join("\n")}
f 3 7 8 4\nf 1 2 6 5\nf 1 3 4 2\nf 5 6 8 7\nf 1 5 7 3\nf 2 4 8 6`;

test("level geometry asks to be baked, and then is", async () => {
  await refused(loaded(BOX), "needs-bake", /--bake/);
  await refused(loaded(BOX.replace(/^(v \d) 1 /gm, "$1 0.1 ")), "needs-bake");
  await refused(loaded(`${BOX}\nv 0 0 -15\nv 15 0 -15\nv 15 0 0\nf 1 11 10 9`), "needs-bake");
  for (const bake of [true, { voxelSize: 10 }, { agentHeight: 30 }]) {
    const map = await loaded(BOX, { bake });
    assert.is(map.mesh.heightAtPosition(map.at(300, 250)), 100);
  }
  assert.ok((await loaded(BOX, { bake: false })).codes.includes("vertical-faces"));
  await refused(loaded(BOX, { bake: { voxel: 10 } }), "unknown-option");
});

test("a navmesh of stairs may keep its risers", async () => {
  const profile = Array.from({ length: 20 }, (_, i) => [0.3 * Math.ceil(i / 2), 0.2 * Math.floor(i / 2)]);
  const vertices = profile.map(([x, y]) => `v ${x} ${y} 0\nv ${x} ${y} 1`);
  const faces = profile.slice(1).map((_, i) => `f ${2 * i + 1} ${2 * i + 2} ${2 * i + 4} ${2 * i + 3}`);
  const text = [...vertices, ...faces].join("\n");
  assert.is((await loaded(text)).distance([10, 50], [290, 50]), 280);
  assert.is((await loaded(text, { joinSteps: 19 })).islands, 10);
});

test("faults are named by line", async () => {
  await refused(
    loaded(ROOM.replace("f 6 5 8 7", "f 6 5 9")),
    "bad-map",
    /line 16: the face uses vertex 9, but there are 8/,
  );
  await refused(loaded(ROOM.replace("f 6 5 8 7", "f 6 5 0")), "bad-map", /line 16: "0" is not a vertex/);
  await refused(loaded(ROOM.replace("f 6 5 8 7", "f 6 5 -9")), "bad-map", /line 16/);
  await refused(loaded(ROOM.replace("v 0 0 4", "v 0 nan 4")), "bad-map", /line 5: "nan" is not a number/);
  await refused(loaded(ROOM.replace("v 0 0 4", "v 0 0")), "bad-map", /line 5: a number is missing/);
  await refused(loaded("v 0 0 0\n"), "no-ground");
  await refused(loaded(`v 0 0 0\nf ${"1 ".repeat(10_001)}`), "too-large", /corners/);
});

test("Unity: vertices in each form, with areas as surface types", async () => {
  const { vertices, indices, areas } = JSON.parse(fixtureText("unity.json"));
  const triples = vertices.map(Object.values);
  for (const form of [
    { vertices, indices, areas },
    { Vertices: triples, Indices: indices, Areas: areas },
    { vertices: triples.flat(), triangles: indices, areas },
  ]) {
    const map = await loaded(form);
    assert.equal([map.area, map.islands, [...map.ground.faces.surfaces]], [105_000, 1, [0, 0, 3]]);
    assert.is(map.mesh.heightAtPosition(map.at(500, 300)), 150);
  }
  await refused(loaded({ vertices, indices: [0, 1, 7] }), "bad-map", /indices\[2\] must be from 0 to 6, not 7/);
  await refused(loaded({ vertices, indices, areas: [1] }), "bad-map", /1 areas for 3 triangles/);
  await refused(loaded({ vertices: [{ x: 0, y: 0 }], indices }), "bad-map", /vertex 0: z/);
});

test.run();
