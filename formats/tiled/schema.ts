// The part of Tiled's JSON format that says what blocks. TMX is turned into this shape first, with its numbers still
// as text, so that both go through one set of checks.
import { z } from "zod";

const fromText = (value: unknown): unknown => (typeof value === "string" && value.trim() ? Number(value) : value);
const real = z.preprocess(fromText, z.number());
const integer = z.preprocess(fromText, z.int32());
const count = z.preprocess(fromText, z.uint32());
const size = z.preprocess(fromText, z.int32().positive());
const flag = z.unknown().transform(isTrue).default(false);
const name = z
  .string()
  .catch("")
  .transform((text) => text.normalize());

export function isTrue(value: unknown): boolean {
  return /^(true|yes|1)$/i.test(typeof value === "object" ? "" : String(value).trim());
}

/** Before Tiled 1.2, properties were one object and not a list. */
const propertiesSchema = z
  .union([z.array(z.object({ name, value: z.unknown().optional() })), z.record(z.string(), z.unknown())])
  .nullish()
  .transform(
    (given) =>
      new Map<string, unknown>(
        Array.isArray(given) ? given.map((property) => [property.name, property.value]) : Object.entries(given ?? {}),
      ),
  );

const points = z.array(z.object({ x: real, y: real })).optional();

export const objectSchema = z.object({
  id: count.default(0),
  x: real.default(0),
  y: real.default(0),
  width: real.default(0),
  height: real.default(0),
  rotation: real.default(0),
  gid: count.optional(),
  ellipse: flag,
  capsule: flag,
  point: flag,
  text: z.unknown().optional(),
  polygon: points,
  polyline: points,
  properties: propertiesSchema,
});

/** An object before its template has been filled in. */
const rawObject = z.looseObject({ template: z.string().optional() });

const cells = z.custom<string | unknown[]>((data) => typeof data === "string" || Array.isArray(data), "expected tiles");

export const layerSchema = z.object({
  type: z.string(),
  name,
  offsetx: real.default(0),
  offsety: real.default(0),
  properties: propertiesSchema,
  width: count.default(0),
  height: count.default(0),
  encoding: z.string().default("csv"),
  compression: z.string().default(""),
  data: cells.optional(),
  chunks: z.array(z.object({ x: integer, y: integer, width: count, height: count, data: cells })).optional(),
  objects: z.array(rawObject).default([]),
  layers: z.array(z.unknown()).default([]),
});

const tile = z.object({
  id: count,
  imagewidth: count.optional(),
  imageheight: count.optional(),
  width: count.optional(),
  height: count.optional(),
  properties: propertiesSchema,
  objectgroup: z.object({ objects: z.array(rawObject).default([]) }).optional(),
});

/** Before Tiled 1.2, tiles were keyed by their ids. */
const listTiles = (tiles: unknown): unknown =>
  typeof tiles === "object" && tiles !== null && !Array.isArray(tiles)
    ? Object.entries(tiles).map(([id, fields]) => ({ ...fields, id }))
    : tiles;

export const tilesetSchema = z.object({
  tilewidth: count.default(0),
  tileheight: count.default(0),
  tileoffset: z.object({ x: real.default(0), y: real.default(0) }).default({ x: 0, y: 0 }),
  tilerendersize: z.string().default("tile"),
  objectalignment: z.string().default("unspecified"),
  tiles: z.preprocess(listTiles, z.array(tile).default([])),
  tileproperties: z.record(z.string(), propertiesSchema).default({}),
});

const tilesetReference = z.looseObject({ firstgid: size, source: z.string().optional() });

export const templateSchema = z.object({ object: z.looseObject({}), tileset: tilesetReference.optional() });

export const mapSchema = z.object({
  orientation: z.string().default("orthogonal"),
  infinite: flag,
  width: count.default(0),
  height: count.default(0),
  tilewidth: size,
  tileheight: size,
  layers: z.array(z.unknown()),
  tilesets: z.array(tilesetReference).default([]),
});

export type Properties = ReadonlyMap<string, unknown>;
export type RawObject = z.infer<typeof rawObject>;
export type TiledObject = z.infer<typeof objectSchema>;
export type TilesetReference = z.infer<typeof tilesetReference>;
