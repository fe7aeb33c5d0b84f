import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Progress } from "../../cli/bake/progress.ts";
import { loadMap } from "../../formats/index.ts";
import { Federation, findWorldPath, Shape } from "../../nav/index.ts";
import { Level } from "../bake/level.ts";
import { triples } from "../bake/measure.ts";
import { fails, MAIN, navstep } from "./run.ts";

const folder = mkdtempSync(join(tmpdir(), "navstep-bake-"));
const file = (name) => join(folder, name);
test.after(() => rmSync(folder, { recursive: true }));

/** As a Y-up OBJ file in metres. */
function save(name, { vertices, indices }) {
  const lines = [
    ...triples(vertices).map(([x, y, z]) => `v ${x / 100} ${z / 100} ${y / 100}`),
    ...triples(indices).map(([a, b, c]) => `f ${a + 1} ${c + 1} ${b + 1}`),
  ];
  writeFileSync(file(name), lines.join("\n"));
  return file(name);
}

/** Three tiles by two at the usual voxel size, with a long wall that has a gap at its far end. */
function yard() {
  return new Level()
    .floor(200, 200, 7000, 5000)
    .box(3500, 200, 0, 3600, 4500, 2500)
    .box(1000, 3000, 0, 1200, 3300, 900);
}

async function bake(...words) {
  const { status, stdout, stderr } = await navstep("bake", ...words, "--json");
  assert.equal([status, stderr], [0, ""]);
  return JSON.parse(stdout);
}

test("one worker, two workers and the library give the same bytes", async () => {
  const map = save("yard.obj", yard());
  await Promise.all(
    [1, 2].map((count) =>
      bake(map, "-o", file(`${count}.nav`), "--workers", `${count}`, "--no-cache", "--radius", "30,50"),
    ),
  );
  const mesh = await loadMap(map, { bake: true });
  const expected = Buffer.from(mesh.save({ shapes: [Shape.octagon(30), Shape.octagon(50)] }));
  assert.ok(readFileSync(file("1.nav")).equals(expected) && readFileSync(file("2.nav")).equals(expected));
  assert.ok(expected.length > mesh.save({ shapes: [] }).length);
  assert.not(existsSync(file("1.nav.tiles")));
});

test("after an edit only the changed and the damaged tiles are baked again", async () => {
  const counts = async (level) => {
    const { tilesBaked, tilesReused } = await bake(save("edit.obj", level), "-o", file("edit.nav"));
    return [tilesBaked, tilesReused];
  };
  const cache = file("edit.nav.tiles");
  assert.equal(await counts(yard()), [6, 0]);
  writeFileSync(join(cache, "notes.txt"), "mine");
  const edited = yard().box(6000, 1000, 0, 6100, 1100, 100);
  assert.equal(await counts(edited), [1, 5]);
  const names = readdirSync(cache).sort();
  assert.equal([names.length, names.at(-1)], [7, "notes.txt"]);
  writeFileSync(join(cache, names[0]), readFileSync(join(cache, names[0])).subarray(0, 100));
  assert.equal(await counts(edited), [1, 5]);
  assert.ok(readFileSync(file("edit.nav")).equals((await loadMap(file("edit.obj"), { bake: true })).save()));
});

test("level geometry and flat maps become federations", async () => {
  writeFileSync(file("room.map"), "type octile\nheight 3\nwidth 8\nmap\n...@....\n...@....\n........\n");
  const cases = [
    [save("world.obj", yard()), "1500", { x: 3000, y: 500, z: 0 }, { x: 4000, y: 500, z: 0 }, 8000],
    [file("room.map"), "300", { x: 250, y: 50 }, { x: 450, y: 50 }, 400],
  ];
  for (const [map, step, from, to, least] of cases) {
    await bake(map, "-o", `${map}.nav`, "--tile-step", step, "--radius", "20");
    const world = await loadMap(`${map}.nav`);
    assert.instance(world, Federation);
    const { status, length } = findWorldPath(world, Shape.octagon(20), from, to);
    assert.ok(status === "complete" && length > least && length < least * 1.3, `${status}, ${length}`);
  }
});

test("--one-sided leaves out the top of a ceiling", async () => {
  const map = save("room.obj", new Level().floor(0, 0, 400, 400).floor(400, 0, 0, 400, 300));
  await bake(map, "-o", file("room.nav"), "--one-sided", "--no-cache");
  const mesh = await loadMap(file("room.nav"));
  assert.equal(
    [0, 300].map((z) => mesh.positionNear3DPoint(200, 200, z, 0, 0) !== null),
    [true, false],
  );
});

test("other commands take --one-sided too, but not with --no-bake", async () => {
  const map = save("hall.obj", new Level().floor(0, 0, 400, 400).floor(400, 0, 0, 400, 300));
  const runs = await Promise.all(["--bake", "--one-sided"].map((flag) => navstep("inspect", map, flag, "--json")));
  assert.equal(
    runs.map(({ stdout }) => JSON.parse(stdout).floors),
    [2, 1],
  );
  await fails(navstep("inspect", map, "--one-sided", "--no-bake"), 2, /--no-bake cannot go with/);
});

test("an interrupted bake leaves the old file whole, and its tiles for the next", async () => {
  const map = save("plain.obj", new Level().floor(0, 0, 150_000, 150_000));
  writeFileSync(file("plain.nav"), "old");
  const child = spawn(process.execPath, [MAIN, "bake", map, "--bake", "-o", file("plain.nav"), "--workers", "1"], {
    timeout: 60_000,
  });
  const closed = once(child, "close");
  const cache = file("plain.nav.tiles");
  while (child.exitCode === null && !child.killed && !(existsSync(cache) && readdirSync(cache).length > 1))
    await sleep(10);
  child.kill("SIGINT");
  assert.equal(await closed, [null, "SIGINT"]);
  assert.is(readFileSync(file("plain.nav"), "utf8"), "old");
  assert.ok(readdirSync(cache).length > 1);
});

test("bad requests exit with 2 and one line, and write nothing", async () => {
  const map = save("bad.obj", yard());
  const output = ["-o", file("bad.nav")];
  await Promise.all([
    fails(navstep("bake", map, ...output, "--voxel-size", "1", "--scale", "1000"), 2, /use a voxelSize of \d+ or more/),
    fails(navstep("bake", map, ...output, "--min-fragment-area", "1e12", "--no-cache"), 2, /found no ground/),
    fails(navstep("bake", map, ...output, "--overlap", "50"), 2, /--overlap needs --tile-step/),
    fails(navstep("bake", map, "-o", file("absent/bad.nav")), 2, /cannot be written/),
    fails(navstep("bake", map, "-o", map), 2, /the map itself/),
  ]);
  assert.not(existsSync(file("bad.nav")) || existsSync(file("absent")));
});

test("a cache that cannot be written is only a warning", async () => {
  const map = save("warn.obj", yard());
  const { stdout } = await fails(
    navstep("bake", map, "-o", file("warn.nav"), "--cache", map),
    0,
    /tiles cannot be kept/,
  );
  assert.match(stdout, /baked 6 tiles, and reused 0\nwrote .*warn.nav: a mesh/);
});

test("progress is drawn on a terminal alone, on one line that fits", () => {
  const drawn = (terminal) => {
    const texts = [];
    const progress = new Progress({ ...terminal, write: (text) => texts.push(text.replace("\r\x1b[K", "")) });
    for (const done of [500, 501, 1000]) progress.show("baking", done, 1000);
    progress.clear();
    return texts;
  };
  process.env.TERM = "xterm";
  assert.equal(drawn({ isTTY: false }), []);
  assert.equal(drawn({ isTTY: true }), [
    "baking [###############---------------] 50% of 1000 tiles",
    "baking [##############################] 100% of 1000 tiles",
    "",
  ]);
  assert.equal(drawn({ isTTY: true, columns: 12 }), ["baking [###", ""]);
});

test.run();
