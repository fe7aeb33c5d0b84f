// All that stands still: the ground floor by floor, the scenery around it, and the overlays for cells and tiles.
import { clamp } from "../../nav/math/integer.ts";
import type { Point } from "../../nav/math/point.ts";
import type { Bounds } from "../../nav/math/units.ts";
import type { Scenery } from "../../protocol/scenery.ts";
import type { Atlas } from "./atlas.ts";
import type { View } from "./camera.ts";
import { drawBanks, drawProps } from "./draw-scenery.ts";
import type { Floor, Patch } from "./patch.ts";
import { aside, castShadow, fill, label, type Pen, stroke } from "./pen.ts";

export interface Layers {
  readonly cells: boolean;
  readonly tiles: boolean;
  /** The floor to show, with those above it taken away and those below it dimmed. Null: all of them. */
  readonly floor: number | null;
}

const LEAST_GRID_PIXELS = 14;
const TILE_COLOUR = "#c026d3";
/** A tile that is drawn smaller than this has no room for its number. */
const LEAST_LABELLED_PIXELS = 70;

/** On whole pixels of the canvas, so that neighbouring tiles meet with no seam. */
function boxOf(pen: Pen, view: View, { minX, minY, maxX, maxY }: Bounds): Path2D {
  const density = pen.canvas.width / view.width;
  const snap = (pixels: number, most: number) => Math.round(clamp(pixels, -50, most + 50) * density) / density;
  const [from, to] = [view.toScreen({ x: minX, y: minY }), view.toScreen({ x: maxX, y: maxY })];
  const [left, top] = [snap(from.x, view.width), snap(from.y, view.height)];
  const box = new Path2D();
  box.rect(left, top, snap(to.x, view.width) - left, snap(to.y, view.height) - top);
  return box;
}

/** Faint lines at round coordinates, by which the eye can follow a pan over bare ground. */
function drawGrid(pen: Pen, view: View): void {
  const step = 10 ** Math.ceil(Math.log10(LEAST_GRID_PIXELS / view.scale));
  const { minX, minY, maxX, maxY } = view.bounds;
  pen.fillStyle = "#8091ad1f";
  for (let x = Math.ceil(minX / step) * step; x < maxX; x += step) {
    pen.fillRect(Math.round(view.toScreen({ x, y: 0 }).x), 0, 1, view.height);
  }
  for (let y = Math.ceil(minY / step) * step; y < maxY; y += step) {
    pen.fillRect(0, Math.round(view.toScreen({ x: 0, y }).y), view.width, 1);
  }
}

function drawTiles(pen: Pen, view: View, atlas: Atlas): void {
  const { federation } = atlas;
  if (!federation) return;
  const tiles = atlas.tilesIn(view.bounds);
  for (const tile of tiles) fill(pen, boxOf(pen, view, federation.getRepresentedRegionWorld(tile)), `${TILE_COLOUR}14`);
  const isRoomy = federation.tileStep * view.scale >= LEAST_LABELLED_PIXELS;
  for (const tile of tiles) {
    stroke(pen, boxOf(pen, view, federation.getHandledRegionWorld(tile)), TILE_COLOUR, isRoomy ? 2 : 1);
    if (isRoomy) label(pen, String(tile), view.toScreen(federation.getTileCentre(tile)), `${TILE_COLOUR}cc`);
  }
}

/** The two regions of the tile that handles a point. The pen draws in pixels. */
export function drawRegions(pen: Pen, view: View, atlas: Atlas, point: Point): void {
  const tile = atlas.tileAt(point);
  if (!atlas.federation || tile === null) return;
  const regions = {
    represented: atlas.federation.getRepresentedRegionWorld(tile),
    handled: atlas.federation.getHandledRegionWorld(tile),
  };
  for (const [name, region] of Object.entries(regions)) {
    const box = boxOf(pen, view, region);
    fill(pen, box, "#ffffff26");
    stroke(pen, box, TILE_COLOUR, 2, name === "handled" ? [] : [6, 6]);
    const edge = { x: (region.minX + region.maxX) / 2, y: name === "handled" ? region.minY : region.maxY };
    label(pen, name, view.toScreen(edge), TILE_COLOUR);
  }
}

export function drawGround(pen: Pen, view: View, atlas: Atlas, scenery: Scenery | undefined, layers: Layers): void {
  const patches = atlas.patchesIn(view.bounds);
  const pixel = 1 / view.scale;
  const top = layers.floor ?? atlas.floorCount - 1;

  const onFloor = (index: number, draw: (floor: Floor, patch: Patch) => void) => {
    for (const patch of patches.filter(({ floors }) => index < floors.length)) {
      aside(pen, () => {
        view.inPixels(pen);
        if (patch.region) pen.clip(boxOf(pen, view, patch.region));
        view.inUnits(pen, patch.origin);
        draw(patch.floors[index], patch);
      });
    }
  };
  const decorate = (draw: (scenery: Scenery) => void) =>
    aside(pen, () => {
      view.inPixels(pen);
      pen.clip(boxOf(pen, view, atlas.bounds));
      view.inUnits(pen);
      if (scenery) draw(scenery);
    });

  view.inPixels(pen);
  fill(pen, boxOf(pen, view, atlas.bounds), "#263247");
  decorate((props) => drawProps(pen, props, "water", "boat"));
  for (let index = 0; index <= top; index++) {
    if (index > 0 && index === layers.floor) {
      view.inPixels(pen);
      pen.fillStyle = "#141b26b0";
      pen.fillRect(0, 0, view.width, view.height);
    }
    onFloor(index, ({ area, colours }) => {
      if (scenery && index === 0) castShadow(pen, area, 36);
      if (!scenery && index > 0) castShadow(pen, area, 8 * pixel);
      for (const [colour, path] of colours) {
        fill(pen, path, colour);
        if (colours.size > 1) stroke(pen, path, colour, pixel);
      }
    });
    if (index === 0) decorate((props) => drawBanks(pen, props, top > 0));
    onFloor(index, ({ walls, cells }, { burnt }) => {
      if (layers.cells) stroke(pen, cells, "#1f6fff88", pixel);
      // A line of one pixel or less is drawn many times faster than a wider one.
      stroke(pen, walls, scenery ? "#6f6757" : "#5b6b85", Math.max(pixel, scenery ? 7 : 0));
      fill(pen, burnt, "#5b6b85");
    });
    if (index === 0) decorate((props) => drawProps(pen, props, "hedge", "fountain", "stall", "wall", "tree", "house"));
    if (index === 1) decorate((props) => drawProps(pen, props, "bridge"));
  }
  view.inPixels(pen);
  if (!scenery) drawGrid(pen, view);
  if (layers.tiles) drawTiles(pen, view, atlas);
}
