import { basename } from "node:path";
import { writeFileWhole } from "../../formats/write-file.ts";
import type { Place, World } from "../../nav/federation/world.ts";
import { worldPosition } from "../../nav/federation/world-queries.ts";
import { boundsOfWorld } from "../places.ts";
import type { Reach } from "../survey/reach.ts";
import { type Sheet, type Sheets, surveySheets } from "../survey/sheets.ts";
import type { Report } from "../survey/survey.ts";
import { COLOURS, drawFloors, groundColour } from "./draw-ground.ts";
import { anchorMarks, crackMarks, linkMarks, obstacleMarks, type PathDrawing, pathMarks, tileMarks } from "./marks.ts";
import { type Page, pixelSize, renderPage } from "./page.ts";
import { element } from "./svg.ts";

/** With more faces than this, no viewer could open the picture, so each tile is drawn as one square. */
const MAX_DRAWN_FACES = 1_000_000;

export interface PictureContents {
  readonly caption: string;
  readonly sheets?: Sheets;
  readonly cracks?: Report["cracks"];
  readonly reach?: Reach;
  readonly path?: PathDrawing;
}

/** Moves a tile's markup into the world, less what lies outside the region that it handles. */
function inWorld(world: World, { tile, handled }: Sheet, markup: string, pixel: number): string {
  if (world.isLone) return markup;
  // Neighbours overlap by a pixel, or smoothing would leave a line between them.
  const [x, y, size] = [handled.minX - pixel / 2, handled.minY - pixel / 2, world.tiling.step + pixel];
  const box = { x: x + world.originX(tile), y: y + world.originY(tile), width: size, height: size };
  return element("svg", { ...box, viewBox: `${x} ${y} ${size} ${size}` }, [markup]);
}

function drawSheets(world: World, sheets: Sheets, reach: Reach | undefined, pixel: number) {
  const floors: string[][] = [];
  const obstacles: string[] = [];
  const anchors = new Map<string, Place>();
  for (const sheet of sheets.sheets) {
    const { tile, floorOfFace, islandOfFace } = sheet;
    const core = world.core(tile);
    if (!core) continue;
    const own = (places: readonly Place[]): Place[] => places.filter((place) => place.tile === tile);
    const ownReach = reach && { ...reach, reached: own(reach.reached), cutOff: own(reach.cutOff) };
    // The colours of islands would hide those of the reach.
    const drawing = { ground: core.ground, floorOfFace, ...(ownReach ? { reach: ownReach } : { islandOfFace }) };
    drawFloors(drawing, { pixel, minZ: sheets.minZ, maxZ: sheets.maxZ }).forEach((markup, floor) => {
      floors[floor] ??= [];
      floors[floor].push(inWorld(world, sheet, markup, pixel));
    });
    for (const markup of obstacleMarks(core.burnt)) obstacles.push(inWorld(world, sheet, markup, pixel));
    for (const [name, position] of core.anchors) anchors.set(name, { ...position, tile });
    world.release();
  }
  const names = Array.from(anchors, ([name, place]) => ({ name, at: worldPosition(world, place) }));
  return {
    floors: Array.from(floors, (tiles) => tiles?.join("\n") ?? ""),
    obstacles,
    anchors: anchorMarks(names, pixel),
  };
}

function drawTilesAlone(world: World, { sheets }: Sheets): ReturnType<typeof drawSheets> {
  const { step } = world.tiling;
  const squares = sheets.map(({ tile }) => {
    const { minX, minY } = world.tiling.handled(tile);
    return element("rect", { x: minX, y: minY, width: step, height: step, fill: groundColour(0, 1) });
  });
  return { floors: [squares.join("\n")], obstacles: [], anchors: [] };
}

/** Writes an SVG picture of the world that was read from `mapFile`. */
export function savePicture(file: string, mapFile: string, world: World, contents: PictureContents): Promise<void> {
  const { caption, sheets = surveySheets(world), cracks = [], reach, path } = contents;
  const { minZ, maxZ, islands } = sheets;
  const bounds = boundsOfWorld(world);
  const pixel = pixelSize(bounds);
  const faceCount = sheets.sheets.reduce((sum, sheet) => sum + sheet.floorOfFace.length, 0);
  const isDetailed = world.isLone || faceCount <= MAX_DRAWN_FACES;
  const { floors, obstacles, anchors } = isDetailed
    ? drawSheets(world, sheets, reach, pixel)
    : drawTilesAlone(world, sheets);
  const inPlan = ({ tile, x, y }: Place) => ({ x: x + world.originX(tile), y: y + world.originY(tile) });
  const links = world.links.all().map(({ entry, exit }) => ({ entry: inPlan(entry), exit: inPlan(exit) }));
  const marks = [
    ...obstacles,
    ...(world.isLone ? [] : tileMarks(world.tiling, pixel)),
    ...linkMarks(links, pixel),
    ...anchors,
    ...crackMarks(cracks, pixel),
    ...(path ? pathMarks(path, pixel) : []),
  ];
  const key = (isShown: unknown, colour: string, meaning: string): Page["legend"] =>
    isShown ? [[colour, meaning]] : [];
  const legend = [
    ...key(!isDetailed, groundColour(0, 1), `tiles with ground; their ${faceCount} faces are too many to draw`),
    ...key(isDetailed, groundColour(0, minZ < maxZ ? 0 : 1), minZ < maxZ ? `ground at z ${minZ}` : "ground"),
    ...key(isDetailed && minZ < maxZ, groundColour(0, 1), `at z ${maxZ}`),
    ...key(isDetailed && !reach && islands.length > 1, groundColour(1, 0.7), "smaller islands, in several colours"),
    ...key(isDetailed && reach, COLOURS.reached, "reached"),
    ...key(isDetailed && reach, COLOURS.cutOff, "fits, but cut off"),
    ...key(obstacles.length, COLOURS.obstacle, "obstacle"),
    ...key(!world.isLone, COLOURS.seam, "seam between tiles"),
    ...key(links.length, COLOURS.link, "link, with a dot at its exit"),
    ...key(cracks.length, COLOURS.crack, "crack"),
    ...key(path, COLOURS.path, "path"),
  ];
  return writeFileWhole(file, renderPage({ title: basename(mapFile), caption, bounds, floors, marks, legend }));
}
