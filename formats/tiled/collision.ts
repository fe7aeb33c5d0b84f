// What is ground and what blocks in a Tiled map. Layers say where to look, and the property says what counts there.
import { NavError } from "../../nav/math/nav-error.ts";
import { Grid } from "../grid.ts";
import { checkLimit, MAX_POLYGON_POINTS } from "../limits.ts";
import { badMap, checkNames, listNames } from "../map-error.ts";
import type { LoadMapOptions } from "../map-options.ts";
import { cellShapes, mapped, type Outline, objectOutlines, rectangle } from "./outlines.ts";
import { type Layer, TILE_ID_MASK, type Tile, type TiledMap } from "./read-tiled.ts";
import { isTrue, type Properties } from "./schema.ts";

const DEFAULT_PROPERTY = "collides";
const DEFAULT_LAYER = /^(collisions?|colliders?)$/i;

/** Whole cells, and outlines in pixels. */
export interface Area {
  readonly cells: Grid;
  readonly outlines: Outline[];
}

export interface TiledCollision {
  /** The map's cell that is (0, 0) in the grids. */
  readonly firstX: number;
  readonly firstY: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  /** Null when the whole rectangle is ground. */
  readonly ground: Area | null;
  readonly blocked: Area;
}

type Frame = Omit<TiledCollision, "ground" | "blocked"> & { readonly width: number; readonly height: number };
type Coverage = "none" | "shapes" | "whole";

/** How much a tile or an object covers. `own` are an object's properties. */
type Rule = (layer: Layer, tile: Tile | undefined, own?: Properties) => Coverage;

function forEachTile(layer: Layer, visit: (x: number, y: number, gid: number) => void): void {
  for (const { x, y, width, gids } of layer.chunks) {
    for (let at = 0; at < gids.length; at++) {
      if (gids[at] & TILE_ID_MASK) visit(x + (at % width), y + Math.floor(at / width), gids[at]);
    }
  }
}

/** An infinite map reaches as far as its tiles. Isometric maps are measured in tile heights along both axes. */
function frameOf(map: TiledMap): Frame {
  const size = { cellWidth: map.isIsometric ? map.tileHeight : map.tileWidth, cellHeight: map.tileHeight };
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const layer of map.isInfinite ? map.layers : []) {
    forEachTile(layer, (x, y) => {
      [minX, minY, maxX, maxY] = [Math.min(minX, x), Math.min(minY, y), Math.max(maxX, x), Math.max(maxY, y)];
    });
  }
  if (minX <= maxX) return { ...size, firstX: minX, firstY: minY, width: maxX - minX + 1, height: maxY - minY + 1 };
  if (map.width === 0 || map.height === 0) throw badMap("the map has no width or no height");
  return { ...size, firstX: 0, firstY: 0, width: map.width, height: map.height };
}

function refuseIsometric(layer: Layer, what: string): never {
  const message = `layer ${listNames([layer.names[0]])} has ${what}, which cannot be read on an isometric map`;
  throw new NavError("unsupported", `${message}: mark whole tiles, or draw plain objects`, { layer: layer.names[0] });
}

function areaOf(map: TiledMap, frame: Frame, rule: Rule): Area {
  const { cellWidth, cellHeight, firstX, firstY } = frame;
  const area: Area = { cells: new Grid(frame.width, frame.height), outlines: [] };
  let points = 0;
  for (const layer of map.layers) {
    // On an isometric map an offset is on the screen, where it stands for height.
    const [offsetX, offsetY] = map.isIsometric ? [0, 0] : [layer.offsetX, layer.offsetY];
    const add = (outlines: readonly Outline[], left: number, top: number): void => {
      for (const outline of outlines) {
        points += outline.points.length / 2;
        checkLimit("points in shapes", points, MAX_POLYGON_POINTS);
        area.outlines.push(mapped(outline, (x, y) => [x + left + offsetX, y + top + offsetY]));
      }
    };
    const coverages = new Map<Tile, Coverage>();
    forEachTile(layer, (x, y, gid) => {
      const tile = map.tileOf(gid);
      const coverage = coverages.get(tile) ?? rule(layer, tile);
      coverages.set(tile, coverage);
      if (coverage === "shapes") {
        if (map.isIsometric) refuseIsometric(layer, "tiles with collision shapes");
        add(cellShapes(tile, gid, cellWidth, cellHeight), x * cellWidth, y * cellHeight);
      } else if (coverage === "whole") {
        const isOnGrid = offsetX === 0 && offsetY === 0 && area.cells.contains(x - firstX, y - firstY);
        if (isOnGrid) area.cells.set(x - firstX, y - firstY);
        else add([rectangle(cellWidth, cellHeight)], x * cellWidth, y * cellHeight);
      }
    });
    for (const object of layer.objects) {
      const coverage = rule(layer, object.tile, object.properties);
      if (coverage === "none") continue;
      if (map.isIsometric && (object.tile || object.rotation)) refuseIsometric(layer, "tile objects or turned objects");
      add(objectOutlines(object, coverage === "shapes"), 0, 0);
    }
  }
  return area;
}

function isAmong(layer: Layer, names: readonly string[]): boolean {
  return layer.names.some((name) => names.includes(name));
}

function blockingRule({ collisionLayers, collisionProperty, tileShapes }: LoadMapOptions): Rule {
  const property = collisionProperty ?? DEFAULT_PROPERTY;
  const isDefault = !collisionLayers && !collisionProperty;
  return (layer, tile, own) => {
    if (collisionLayers && !isAmong(layer, collisionLayers)) return "none";
    const hasShapes = tileShapes !== false && tile !== undefined && tile.shapes.length > 0;
    const blocking = hasShapes && tileShapes ? "shapes" : "whole";
    if (collisionLayers && !collisionProperty) return blocking;
    const mark = own?.get(property) ?? tile?.properties.get(property) ?? layer.properties.get(property);
    if (mark !== undefined) return isTrue(mark) ? blocking : "none";
    if (hasShapes && (isDefault || tileShapes)) return "shapes";
    return isDefault && layer.names.some((name) => DEFAULT_LAYER.test(name)) ? "whole" : "none";
  };
}

/** A map that says nothing of collision would load as one open floor, which is never what was meant. */
function checkHasCollision(map: TiledMap, options: LoadMapOptions): void {
  const tiles = map.tilesets.flatMap(({ described }) => [...described.values()]);
  const holders = [...tiles, ...map.layers, ...map.layers.flatMap((layer) => layer.objects)];
  const properties = new Set(holders.flatMap((holder) => [...holder.properties.keys()]));
  const layers = new Set(map.layers.flatMap((layer) => layer.names));
  const { collisionLayers, collisionProperty, groundLayers, tileShapes } = options;
  checkNames("layer", [...(collisionLayers ?? []), ...(groundLayers ?? [])], layers);
  checkNames("property", collisionProperty ? [collisionProperty] : [], properties);
  if (collisionLayers || collisionProperty || groundLayers || properties.has(DEFAULT_PROPERTY)) return;
  if (tileShapes !== false && tiles.some((tile) => tile.shapes.length > 0)) return;
  if ([...layers].some((name) => DEFAULT_LAYER.test(name))) return;
  const message =
    `nothing in it says what blocks. Name the layers that block with --collision-layer (collisionLayers), ` +
    `those that are ground with --ground-layer (groundLayers), or a property with --collision-property ` +
    `(collisionProperty). Its layers: ${listNames(layers)}. Its properties: ${listNames(properties)}`;
  throw new NavError("no-collision-data", message, { layers: [...layers], properties: [...properties] });
}

export function collisionOf(map: TiledMap, options: LoadMapOptions): TiledCollision {
  checkHasCollision(map, options);
  const frame = frameOf(map);
  const { groundLayers } = options;
  const ground = groundLayers ? areaOf(map, frame, (layer) => (isAmong(layer, groundLayers) ? "whole" : "none")) : null;
  return { ...frame, ground, blocked: areaOf(map, frame, blockingRule(options)) };
}
