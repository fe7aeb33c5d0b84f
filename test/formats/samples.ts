// Small maps of our own in every format, and ways to load and measure them.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import * as assert from "uvu/assert";
import { loadMap } from "../../formats/index.ts";
import { findIslands } from "../../nav/build/survey.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { NavError } from "../../nav/math/nav-error.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import { doubleArea, validateGround } from "../support/validate-ground.ts";

const folder = mkdtempSync(join(tmpdir(), "navstep-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export const scratchPath = (name) => join(folder, name);
export const fixturePath = (name) => join(import.meta.dirname, "fixtures", name);
export const fixtureText = (name) => readFileSync(fixturePath(name), "utf8");

/** Writes text, bytes or JSON to a temporary file, and returns its path. */
export function saved(name, contents) {
  const path = scratchPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    typeof contents === "string" || ArrayBuffer.isView(contents) ? contents : JSON.stringify(contents),
  );
  return path;
}

/** The validated mesh of a file, with what there is to know of it. */
export async function opened(path, options = {}) {
  const warnings = [];
  const mesh = await loadMap(path, { ...options, onWarning: (warning) => warnings.push(warning) });
  const ground = validateGround(mesh.core.ground);
  const at = (x, y) => cellsAt(ground, x, y).map((cell) => ({ x, y, cell }))[0];
  return {
    mesh,
    ground,
    warnings,
    codes: warnings.map(({ code }) => code),
    area: Number(doubleArea(ground.faces)) / 2,
    islands: findIslands(ground.faces).length,
    bounds: Object.values(ground.bounds),
    at,
    isGround: (x, y) => at(x, y) !== undefined,
    /** The length of the shortest path for the smallest square, or null. */
    distance([x, y], [toX, toY]) {
      const points = mesh.findShortestPath(Shape.square(1), at(x, y), at(toX, toY))?.points;
      return (
        points?.slice(1).reduce((sum, to, i) => sum + Math.hypot(to.x - points[i].x, to.y - points[i].y), 0) ?? null
      );
    },
  };
}

export const loaded = (contents, options) => opened(saved("sample", contents), options);

/** Asserts that the promise rejects with that NavError, and returns it. */
export async function refused(promise, code, pattern = /./) {
  const error = await promise.then(
    () => assert.unreachable(`expected ${code}`),
    (thrown) => thrown,
  );
  if (!(error instanceof NavError)) throw error;
  assert.is(error.code, code, error.message);
  assert.match(error.message, pattern);
  return error;
}

export const TEXT_SAMPLES = [
  "room.map",
  "room.obj",
  "room.mesh",
  "room.tmx",
  "room.tmj",
  "rings.json",
  "unity.json",
  "mirrored.gltf",
];
