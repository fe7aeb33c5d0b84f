import { basename } from "node:path";
import type { OpenedMap } from "../../formats/load-map.ts";
import { writeFileWhole } from "../../formats/write-file.ts";
import { findFloors, findIslands } from "../../nav/build/survey.ts";
import type { Mesh } from "../../nav/mesh/mesh.ts";
import { type Findings, heightsOf } from "../survey.ts";
import { COLOURS, drawFloors, groundColour } from "./draw-ground.ts";
import { anchorMarks, crackMarks, linkMarks, obstacleMarks, type PathDrawing, pathMarks } from "./marks.ts";
import { type Page, pixelSize, renderPage } from "./page.ts";

export interface PictureContents extends Findings {
  readonly caption: string;
  readonly path?: PathDrawing;
}

type Drawing = Omit<Page, "title" | "caption">;

function keyIf(isShown: unknown, colour: string, meaning: string): [string, string][] {
  return isShown ? [[colour, meaning]] : [];
}

function drawMesh({ core }: Mesh, contents: PictureContents): Drawing {
  const { ground } = core;
  const { bounds, faces } = ground;
  const { floorOfFace = findFloors(faces).floorOfFace, reach } = contents;
  // The colours of islands would hide those of the reach.
  const islands = reach ? [] : (contents.islands ?? findIslands(faces));
  const { minZ, maxZ } = heightsOf(faces);
  const pixel = pixelSize(bounds);
  return {
    bounds,
    floors: drawFloors({ ground, floorOfFace, islands, reach }, { pixel, minZ, maxZ }),
    marks: [...obstacleMarks(core), ...linkMarks(core.links.list(), pixel), ...anchorMarks(core, pixel)],
    legend: [
      ...keyIf(minZ < maxZ, groundColour(0, 0), `ground at z ${minZ}`),
      [groundColour(0, 1), minZ < maxZ ? `at z ${maxZ}` : "ground"],
      ...keyIf(islands.length > 1, groundColour(1, 0.7), "smaller islands, in several colours"),
      ...keyIf(reach, COLOURS.reached, "reached"),
      ...keyIf(reach, COLOURS.cutOff, "fits, but cut off"),
      ...keyIf(core.burnt.length, COLOURS.obstacle, "obstacle"),
      ...keyIf(core.links.size, COLOURS.link, "link, with a dot at its exit"),
    ],
  };
}

/** Writes an SVG picture of the map that was read from `mapFile`. */
export function savePicture(
  file: string,
  mapFile: string,
  map: OpenedMap["map"],
  contents: PictureContents,
): Promise<void> {
  const { caption, cracks = [], path } = contents;
  const drawing = drawMesh(map as Mesh, contents);
  const pixel = pixelSize(drawing.bounds);
  const marks = [...drawing.marks, ...crackMarks(cracks, pixel), ...(path ? pathMarks(path, pixel) : [])];
  const legend = [
    ...drawing.legend,
    ...keyIf(cracks.length, COLOURS.crack, "crack"),
    ...keyIf(path, COLOURS.path, "path"),
  ];
  return writeFileWhole(file, renderPage({ ...drawing, title: basename(mapFile), caption, marks, legend }));
}
