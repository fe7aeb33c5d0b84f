// Where Tiled draws an object or a tile's collision shapes, in the map's pixels.
import type { PlacedObject, Tile } from "./read-tiled.ts";
import type { TiledObject } from "./schema.ts";

const FLIP_X = 0x80000000;
const FLIP_Y = 0x40000000;
const FLIP_DIAGONAL = 0x20000000;

/** Sides to a quarter of an ellipse. The polygon lies within 0.9% of the radius inside the curve. */
const QUARTER_STEPS = 6;

/** Flat x, y pairs. An open outline is a polyline: a wall with no thickness. */
export interface Outline {
  readonly points: readonly number[];
  readonly isOpen: boolean;
}

type Mapping = (x: number, y: number) => [number, number];

export function mapped({ points, isOpen }: Outline, mapping: Mapping): Outline {
  const moved: number[] = [];
  for (let at = 0; at < points.length; at += 2) moved.push(...mapping(points[at], points[at + 1]));
  return { points: moved, isOpen };
}

export function rectangle(width: number, height: number): Outline {
  return { points: [0, 0, width, 0, width, height, 0, height], isOpen: false };
}

/** A rectangle whose corners are quarters of an ellipse with those radii. */
function rounded(width: number, height: number, radiusX: number, radiusY: number): Outline {
  const points: number[] = [];
  for (let quarter = 0; quarter < 4; quarter++) {
    const centreX = quarter === 0 || quarter === 3 ? width - radiusX : radiusX;
    const centreY = quarter < 2 ? height - radiusY : radiusY;
    for (let step = 0; step <= QUARTER_STEPS; step++) {
      const angle = ((quarter + step / QUARTER_STEPS) * Math.PI) / 2;
      points.push(centreX + radiusX * Math.cos(angle), centreY + radiusY * Math.sin(angle));
    }
  }
  return { points, isOpen: false };
}

/** Turns about the object's position, clockwise on the screen, and moves there. */
function placing({ x, y, rotation }: TiledObject): Mapping {
  const exact = (value: number): number => (rotation % 90 === 0 ? Math.round(value) : value);
  const cos = exact(Math.cos((rotation * Math.PI) / 180));
  const sin = exact(Math.sin((rotation * Math.PI) / 180));
  return (u, v) => [x + u * cos - v * sin, y + u * sin + v * cos];
}

function ownOutline({ polygon, polyline, width, height, ellipse, capsule, point, text }: TiledObject): Outline | null {
  const listed = polygon ?? polyline;
  if (listed) {
    const [first, last] = [listed[0], listed.at(-1)];
    const isLoop = polygon !== undefined || (listed.length > 3 && first.x === last?.x && first.y === last.y);
    return { points: listed.flatMap(({ x, y }) => [x, y]), isOpen: !isLoop };
  }
  if (point || text || (width === 0 && height === 0)) return null;
  if (width === 0 || height === 0) return { points: [0, 0, width, height], isOpen: true };
  if (ellipse) return rounded(width, height, width / 2, height / 2);
  const radius = Math.min(width, height) / 2;
  return capsule ? rounded(width, height, radius, radius) : rectangle(width, height);
}

/** Nothing for a point or a text. */
function shapeOutlines(object: TiledObject): Outline[] {
  const outline = ownOutline(object);
  return outline ? [mapped(outline, placing(object))] : [];
}

/** The tile's shapes, flipped as the id says, in a box of that size whose top left corner is the origin. */
function flippedShapes(tile: Tile, gid: number, width: number, height: number): Outline[] {
  const flip: Mapping = (x, y) => {
    const [across, down] = [x / (tile.width || width), y / (tile.height || height)];
    const [u, v] = gid & FLIP_DIAGONAL ? [down, across] : [across, down];
    return [(gid & FLIP_X ? 1 - u : u) * width, (gid & FLIP_Y ? 1 - v : v) * height];
  };
  return tile.shapes.flatMap(shapeOutlines).map((outline) => mapped(outline, flip));
}

/** The shapes of a tile in a layer, from its cell's top left corner. A large tile stands on the bottom left one. */
export function cellShapes(tile: Tile, gid: number, cellWidth: number, cellHeight: number): Outline[] {
  const image = gid & FLIP_DIAGONAL ? [tile.height, tile.width] : [tile.width, tile.height];
  const [width, height] = tile.fillsCell || image.includes(0) ? [cellWidth, cellHeight] : image;
  return flippedShapes(tile, gid, width, height).map((outline) =>
    mapped(outline, (x, y) => [x + tile.offset.x, y + tile.offset.y + cellHeight - height]),
  );
}

/** A tile object gives its tile's shapes if `byShapes`, and else its whole box. */
export function objectOutlines(object: PlacedObject, byShapes: boolean): Outline[] {
  const { tile, gid = 0 } = object;
  if (!tile) return shapeOutlines(object);
  const width = object.width || tile.width;
  const height = object.height || tile.height;
  const alignment = tile.alignment === "unspecified" ? "bottomleft" : tile.alignment;
  const share = (start: string, end: string): number =>
    alignment.includes(start) ? 0 : alignment.includes(end) ? 1 : 0.5;
  const left = (tile.offset.x / (tile.width || width) - share("left", "right")) * width;
  const top = (tile.offset.y / (tile.height || height) - share("top", "bottom")) * height;
  const place = placing(object);
  const outlines = byShapes ? flippedShapes(tile, gid, width, height) : [rectangle(width, height)];
  return outlines.map((outline) => mapped(outline, (x, y) => place(x + left, y + top)));
}
