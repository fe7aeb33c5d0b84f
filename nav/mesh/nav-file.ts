// The .nav file: a container of the kind "mesh". Whatever is read from one is checked before any query can see it.
import { Convex, sideOfConvex } from "../collision/convex.ts";
import { compareObstacles, MAX_OBSTACLE_COORDINATE, Obstacle } from "../collision/obstacle.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { canonicalCell, cellContains } from "../ground/locate.ts";
import { checkArray, checkBoolean, checkInteger, wrongType } from "../math/check.ts";
import { type Container, damaged, readContainer, type Section, writeContainer } from "../math/container.ts";
import type { WarningHandler } from "../math/nav-warning.ts";
import { readPolygon } from "../math/polygon.ts";
import { MAX_COORDINATE, MAX_INT32, MAX_SHAPE_EXTENT } from "../math/units.ts";
import { INDEX_CHOICES, type IndexChoice, PreparedShape } from "../search/prepared-shape.ts";
import { type Link, MAX_PENALTY } from "../search/route.ts";
import { PREPARATION_VERSION, restorePreparation, storePreparation } from "../search/stored-graph.ts";
import { groundSections, readGround } from "./nav-file-ground.ts";

export const MESH_FORMAT = { kind: "mesh", version: 1 };

export interface MeshContents {
  readonly ground: Ground;
  readonly index: IndexChoice;
  readonly anchors: readonly { readonly name: string; readonly position: Position }[];
  /** Their owners are not stored. */
  readonly burnt: readonly Obstacle[];
  readonly links: readonly (Link & { readonly enabled: boolean })[];
  /** The sections that are terrain. Their callbacks are not stored. */
  readonly terrain?: readonly number[];
  /** On `ground`, with `burnt` and `index`. */
  readonly prepared: readonly PreparedShape[];
}

function positionFields({ x, y, cell }: Position): number[] {
  return [x, y, cell];
}

function shapePrefix(shape: number): string {
  return `shape ${shape}: `;
}

/** The same contents give the same bytes. */
export function encodeMesh(contents: MeshContents): Uint8Array {
  const { ground, index, anchors, burnt, links, terrain = [], prepared } = contents;
  const sections: Record<string, Section> = groundSections(ground);
  prepared.forEach((shape, at) => {
    for (const [name, array] of Object.entries(storePreparation(shape))) sections[shapePrefix(at) + name] = array;
  });
  const meta = {
    index,
    anchors: anchors
      .map(({ name, position }) => ({ name, position: positionFields(position) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
    burnt: burnt.map(({ parts, root }) => ({
      parts: parts.map(({ points }) => Array.from(points)),
      root: root && positionFields(root),
    })),
    links: links.map(({ entry, exit, penalty, enabled }) => ({
      entry: positionFields(entry),
      exit: positionFields(exit),
      penalty,
      enabled,
    })),
    terrain: [...terrain].sort((a, b) => a - b),
    shapes: prepared.map(({ space }) => ({ points: Array.from(space.shape.points) })),
  };
  return writeContainer(MESH_FORMAT, meta, sections);
}

function readList<Item>(
  name: string,
  list: unknown,
  read: (fields: Record<string, unknown>, at: number) => Item,
): Item[] {
  return Array.from(checkArray(name, list) as ArrayLike<unknown>, (fields, at) => {
    if (typeof fields !== "object" || fields === null) throw wrongType(`${name}[${at}]`, fields, "an object");
    return read(fields as Record<string, unknown>, at);
  });
}

function readPosition(ground: Ground, name: string, value: unknown): Position {
  const fields = checkArray(name, value);
  const x = checkInteger(`${name}: x`, fields[0], -MAX_COORDINATE, MAX_COORDINATE);
  const y = checkInteger(`${name}: y`, fields[1], -MAX_COORDINATE, MAX_COORDINATE);
  const cell = checkInteger(`${name}: cell`, fields[2], 0, ground.cellCount - 1);
  if (!cellContains(ground, cell, x, y)) throw damaged("mesh", `${name} is not in its cell`, { name });
  return { x, y, cell: canonicalCell(ground, cell, x, y) };
}

function readConvex(name: string, value: unknown, limit: number): Convex {
  const points = readPolygon(name, value, limit);
  const convex = new Convex(points);
  if (convex.points.length !== points.length) throw damaged("mesh", `${name} is not convex`, { name });
  return convex;
}

function readObstacle(ground: Ground, name: string, fields: Record<string, unknown>): Obstacle {
  const parts = readList(name, fields.parts, (points) => readConvex(name, points, MAX_OBSTACLE_COORDINATE));
  if (parts.length === 0) throw damaged("mesh", `${name} has no parts`, { name });
  return new Obstacle(parts, fields.root === null ? null : readPosition(ground, name, fields.root), null);
}

function readShape(name: string, points: unknown): Convex {
  const shape = readConvex(name, points, MAX_SHAPE_EXTENT);
  if (sideOfConvex(shape, 0, 0) <= 0) throw damaged("mesh", `${name} is not around its origin`, { name });
  return shape;
}

function readContents(file: Container): Required<MeshContents> {
  const { meta } = file;
  const ground = readGround(file);
  const index = INDEX_CHOICES.find((choice) => choice === meta.index);
  if (index === undefined) throw wrongType("index", meta.index, INDEX_CHOICES.join(" or "));
  const anchors = readList("anchors", meta.anchors, ({ name, position }, at) => {
    if (typeof name !== "string") throw wrongType(`the name of anchor ${at}`, name, "a string");
    return { name, position: readPosition(ground, `anchor ${at}`, position) };
  });
  const burnt = readList("burnt", meta.burnt, (fields, at) => readObstacle(ground, `obstacle ${at}`, fields));
  const links = readList("links", meta.links, ({ entry, exit, penalty, enabled }, at) => ({
    entry: readPosition(ground, `the entry of link ${at}`, entry),
    exit: readPosition(ground, `the exit of link ${at}`, exit),
    penalty: checkInteger(`the penalty of link ${at}`, penalty, 0, MAX_PENALTY),
    enabled: checkBoolean(`link ${at}: enabled`, enabled),
  }));
  const terrain = Array.from(checkArray("terrain", meta.terrain), (section) =>
    checkInteger("a terrain section", section, -MAX_INT32 - 1, MAX_INT32),
  );
  const prepared = readList(
    "shapes",
    meta.shapes,
    ({ points }, at) => new PreparedShape(ground, readShape(`shape ${at}`, points), burnt, index),
  );
  return { ground, index, anchors, burnt: burnt.sort(compareObstacles), links, terrain, prepared };
}

/** Preparation from another release is dropped with a warning, and rebuilt when it is first needed. */
export function decodeMesh(bytes: Uint8Array | ArrayBuffer, onWarning?: WarningHandler): Required<MeshContents> {
  const file = readContainer(MESH_FORMAT, bytes);
  const contents = file.validate(() => readContents(file));
  contents.prepared.forEach((prepared, at) => {
    const prefix = shapePrefix(at);
    const own = [...file.sections].filter(([name]) => name.startsWith(prefix));
    const arrays = Object.fromEntries(own.map(([name, array]) => [name.slice(prefix.length), array]));
    if (restorePreparation(prepared, arrays)) return;
    onWarning?.({
      code: "stale-preparation",
      message: `the preparation of shape ${at} is from another release, and will be rebuilt: bake or save the map again`,
      attributes: { shape: Array.from(prepared.space.shape.points), version: PREPARATION_VERSION },
    });
  });
  return contents;
}
