// A Tiled map with its tilesets and templates read in, its groups flattened and its tiles decoded.
import { describe } from "../../nav/math/check.ts";
import { NavError } from "../../nav/math/nav-error.ts";
import { checkDocument } from "../document-schema.ts";
import { parseJson } from "../json.ts";
import { checkLimit, MAX_DOCUMENT_BYTES, MAX_GRID_CELLS, MAX_NESTING } from "../limits.ts";
import { badMap, inFile } from "../map-error.ts";
import { readBytes, resolveReference } from "../read-file.ts";
import { decodeText } from "../text.ts";
import { decodeTiles } from "./layer-data.ts";
import {
  layerSchema,
  mapSchema,
  objectSchema,
  type Properties,
  type RawObject,
  type TiledObject,
  type TilesetReference,
  templateSchema,
  tilesetSchema,
} from "./schema.ts";
import { parseTiledXml } from "./xml.ts";

/** The bits of a global tile id that are not flip flags. */
export const TILE_ID_MASK = 0x0fffffff;

export interface Tile {
  readonly properties: Properties;
  /** From the collision editor, in the pixels of the tile's image. */
  readonly shapes: readonly TiledObject[];
  readonly width: number;
  readonly height: number;
  readonly offset: { readonly x: number; readonly y: number };
  readonly fillsCell: boolean;
  readonly alignment: string;
}

export interface Tileset {
  readonly described: ReadonlyMap<number, Tile>;
  /** Stands for every tile that the tileset says nothing about. */
  readonly plain: Tile;
}

/** A rectangle of tiles. A finite layer is one chunk. */
export interface Chunk {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly gids: Uint32Array;
}

export interface PlacedObject extends TiledObject {
  readonly tile?: Tile;
}

export interface Layer {
  /** Its own name, then those of the groups around it. */
  readonly names: readonly string[];
  /** Its own, over those of the groups around it. */
  readonly properties: Properties;
  readonly offsetX: number;
  readonly offsetY: number;
  readonly chunks: readonly Chunk[];
  readonly objects: readonly PlacedObject[];
}

export interface TiledMap {
  readonly isIsometric: boolean;
  readonly isInfinite: boolean;
  readonly width: number;
  readonly height: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly layers: readonly Layer[];
  readonly tilesets: readonly Tileset[];
  readonly tileOf: (gid: number) => Tile;
}

interface Template {
  readonly fields: Record<string, unknown>;
  readonly object: PlacedObject;
}

/** Reads each file that a map refers to once. */
class LinkedFiles {
  readonly #tilesets = new Map<string, Tileset>();
  readonly #templates = new Map<string, Template>();
  readonly #paths = new Map<string, string>();

  async #open<Value>(
    cache: Map<string, Value>,
    [from, reference, kind]: [string, string, "tileset" | "template"],
    read: (path: string, document: unknown) => Promise<Value>,
  ): Promise<Value> {
    const path = this.#paths.get(`${from}\0${reference}`) ?? (await resolveReference(from, reference));
    this.#paths.set(`${from}\0${reference}`, path);
    const load = async (): Promise<Value> => {
      const text = decodeText(await readBytes(path, MAX_DOCUMENT_BYTES));
      return read(path, text.trimStart().startsWith("<") ? parseTiledXml(text, kind) : parseJson(text));
    };
    const value = cache.get(path) ?? (await inFile(path, load));
    cache.set(path, value);
    return value;
  }

  tileset(from: string, reference: TilesetReference): Promise<Tileset> {
    if (reference.source === undefined) return this.#readTileset(from, reference);
    return this.#open(this.#tilesets, [from, reference.source, "tileset"], (path, document) =>
      this.#readTileset(path, document),
    );
  }

  async #readTileset(path: string, document: unknown): Promise<Tileset> {
    const tileset = checkDocument("tileset", tilesetSchema, document);
    const plain: Tile = {
      properties: new Map(),
      shapes: [],
      width: tileset.tilewidth,
      height: tileset.tileheight,
      offset: tileset.tileoffset,
      fillsCell: tileset.tilerendersize === "grid",
      alignment: tileset.objectalignment,
    };
    const described = new Map<number, Tile>();
    for (const [id, properties] of Object.entries(tileset.tileproperties)) {
      described.set(Number(id), { ...plain, properties });
    }
    for (const tile of tileset.tiles) {
      const shapes: TiledObject[] = [];
      for (const raw of tile.objectgroup?.objects ?? []) shapes.push(await this.object(path, raw));
      described.set(tile.id, {
        ...plain,
        properties: described.get(tile.id)?.properties ?? tile.properties,
        shapes,
        width: tile.width ?? tile.imagewidth ?? plain.width,
        height: tile.height ?? tile.imageheight ?? plain.height,
      });
    }
    return { described, plain };
  }

  /** The object over its template. Without `tileOf` it is a tile's own shape, and no further tileset is opened. */
  async object(from: string, raw: RawObject, tileOf?: (gid: number) => Tile): Promise<PlacedObject> {
    const cache = tileOf ? this.#templates : new Map<string, Template>();
    const template = raw.template
      ? await this.#open(cache, [from, raw.template, "template"], (path, document) =>
          this.#readTemplate(path, document, tileOf !== undefined),
        )
      : undefined;
    const object = checkDocument(`object ${describe(raw.id ?? 0)}`, objectSchema, { ...template?.fields, ...raw });
    const properties = new Map([...(template?.object.properties ?? []), ...object.properties]);
    return { ...object, properties, tile: raw.gid && object.gid ? tileOf?.(object.gid) : template?.object.tile };
  }

  async #readTemplate(path: string, document: unknown, withTile: boolean): Promise<Template> {
    const { object: fields, tileset } = checkDocument("template", templateSchema, document);
    const object = checkDocument("template.object", objectSchema, fields);
    if (!withTile || !object.gid) return { fields, object };
    const tileOf = tileFinder(tileset ? [[tileset.firstgid, await this.tileset(path, tileset)]] : []);
    return { fields, object: { ...object, tile: tileOf(object.gid) } };
  }
}

function tileFinder(tilesets: readonly [firstGid: number, Tileset][]): (gid: number) => Tile {
  const descending = tilesets.toSorted(([a], [b]) => b - a);
  const found = new Map<number, Tile>();
  return (gid) => {
    const id = gid & TILE_ID_MASK;
    let tile = found.get(id);
    if (!tile) {
      const owner = descending.find(([firstGid]) => firstGid <= id);
      if (!owner && descending.length > 0) throw badMap(`tile ${id} is in no tileset`, { gid: id });
      tile = owner ? (owner[1].described.get(id - owner[0]) ?? owner[1].plain) : UNKNOWN_TILE;
      found.set(id, tile);
    }
    return tile;
  };
}

/** For generated maps that list no tilesets, and mark collision by layer. */
const UNKNOWN_TILE: Tile = {
  properties: new Map(),
  shapes: [],
  width: 0,
  height: 0,
  offset: { x: 0, y: 0 },
  fillsCell: true,
  alignment: "unspecified",
};

/** `source` is the text of a TMX file, or a parsed JSON one. */
export async function readTiled(path: string, source: unknown): Promise<TiledMap> {
  const map = checkDocument("map", mapSchema, typeof source === "string" ? parseTiledXml(source, "map") : source);
  const { orientation, infinite } = map;
  if (orientation !== "orthogonal" && orientation !== "isometric") {
    const message = `its orientation is ${describe(orientation)}; only orthogonal and isometric maps can be read`;
    throw new NavError("unsupported", message, { orientation });
  }
  const files = new LinkedFiles();
  const tilesets: [number, Tileset][] = [];
  for (const reference of map.tilesets) tilesets.push([reference.firstgid, await files.tileset(path, reference)]);
  const tileOf = tileFinder(tilesets);

  const layers: Layer[] = [];
  let tileCount = 0;
  const addLayers = async (list: unknown[], group: Omit<Layer, "chunks" | "objects">): Promise<void> => {
    checkLimit("levels of groups", group.names.length, MAX_NESTING);
    for (const raw of list) {
      const layer = checkDocument(`layer ${layers.length}`, layerSchema, raw);
      const whole = { x: 0, y: 0, width: layer.width || map.width, height: layer.height || map.height };
      const isWhole = layer.type === "tilelayer" && !layer.chunks && !(infinite && !layer.data?.length);
      const chunks = (isWhole ? [{ ...whole, data: layer.data ?? [] }] : (layer.chunks ?? [])).map((chunk) => {
        const { x, y, width, height, data } = chunk;
        tileCount += width * height;
        checkLimit("tiles", tileCount, MAX_GRID_CELLS);
        return { x, y, width, gids: decodeTiles(layer, data, width * height) };
      });
      const objects: PlacedObject[] = [];
      for (const object of layer.objects) objects.push(await files.object(path, object, tileOf));
      const inherited = {
        names: [layer.name, ...group.names],
        properties: new Map([...group.properties, ...layer.properties]),
        offsetX: group.offsetX + layer.offsetx,
        offsetY: group.offsetY + layer.offsety,
      };
      layers.push({ ...inherited, chunks, objects });
      await addLayers(layer.layers, inherited);
    }
  };
  await addLayers(map.layers, { names: [], properties: new Map(), offsetX: 0, offsetY: 0 });
  return {
    isIsometric: orientation === "isometric",
    isInfinite: infinite,
    width: map.width,
    height: map.height,
    tileWidth: map.tilewidth,
    tileHeight: map.tileheight,
    layers,
    tilesets: tilesets.map(([, tileset]) => tileset),
    tileOf,
  };
}
