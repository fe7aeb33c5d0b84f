// The report of `navstep inspect`, for people.
import { boundsOf } from "../../nav/math/polygon.ts";
import { counted } from "../messages.ts";
import { formatPoint } from "../places.ts";
import type { Piece } from "./sheets.ts";
import type { ReachReport, Report, TilesReport } from "./survey.ts";

const MAX_LISTED = 8;
const LABEL_WIDTH = 10;

function percent(share: number): string {
  return share > 0 && share < 0.0005 ? "under 0.1%" : `${(100 * share).toFixed(1)}%`;
}

function row(label: string, text: string): string {
  return `  ${label.padEnd(LABEL_WIDTH)}${text}`;
}

function listed<Item>(items: readonly Item[], describe: (item: Item) => string): string[] {
  const lines = items.slice(0, MAX_LISTED).map(describe);
  if (items.length > MAX_LISTED) lines.push(`and ${items.length - MAX_LISTED} more (see --json)`);
  return lines;
}

function details(lines: readonly string[]): string[] {
  return lines.map((line) => row("", `  ${line}`));
}

function pieceLines(pieces: readonly Piece[], whole: number): string[] {
  return details(listed(pieces, ({ area, at }) => `${percent(area / whole)} at ${formatPoint(at)}`));
}

function reachLines({ radius, from, reached, cutOff, tooNarrow, otherRegions }: ReachReport, area: number): string[] {
  if (!from) return [row("reach", `no place was found where radius ${radius} fits`)];
  return [
    row("reach", `radius ${radius} reaches about ${percent(reached)} of the ground from ${formatPoint(from)}`),
    row("", `${percent(tooNarrow)} is too near a wall, and ${percent(cutOff)} is cut off`),
    ...pieceLines(otherRegions, area),
  ];
}

function tileLines({ inX, inY, withGround, step, overlap, faults }: TilesReport): string[] {
  const layout = `${inX} × ${inY}, ${withGround} with ground; step ${step}, overlap ${overlap}`;
  return [row("tiles", layout), ...details(listed(faults, String))];
}

function shapeSize(points: readonly number[]): string {
  const { minX, minY, maxX, maxY } = boundsOf(points);
  return `${maxX - minX} × ${maxY - minY} with ${points.length / 2} corners`;
}

export function headline({ floors, islands, cracks, reach }: Report): string {
  const facts = [counted(floors, "floor"), counted(islands.length, "island"), counted(cracks.length, "crack")];
  return facts.concat(reach ? `radius ${reach.radius} reaches ${percent(reach.reached)}` : []).join(", ");
}

export function reportLines(report: Report): string[] {
  const { format, scale, bounds, area, islands, cracks, reach } = report;
  const { minX, minY, minZ, maxX, maxY, maxZ } = bounds;
  const unless = (isDull: boolean, label: string, items: readonly unknown[]): string[] =>
    isDull ? [] : [row(label, listed(items, String).join(", "))];
  return [
    row("format", scale === null ? format : `${format}, at scale ${scale}`),
    row("size", `${maxX - minX} × ${maxY - minY}: x ${minX} to ${maxX}, y ${minY} to ${maxY}, z ${minZ} to ${maxZ}`),
    ...(report.tiles ? tileLines(report.tiles) : []),
    row("area", `${area} square units`),
    row(
      "ground",
      [counted(report.faces, "face"), counted(report.cells, "cell"), counted(report.walls, "wall")].join(", "),
    ),
    ...unless(report.sections.join() === "0", "sections", report.sections),
    ...unless(report.surfaces.join() === "0", "surfaces", report.surfaces),
    ...unless(report.anchors.length === 0, "anchors", report.anchors),
    ...unless(report.links === 0, "links", [report.links]),
    ...unless(report.obstacles === 0, "obstacles", [report.obstacles]),
    ...unless(report.preparedShapes.length === 0, "prepared", report.preparedShapes.map(shapeSize)),
    row("floors", String(report.floors)),
    row("islands", String(islands.length)),
    ...(islands.length > 1 ? pieceLines(islands, area) : []),
    row("cracks", `${cracks.length || "none"} up to ${report.crackWidth} wide`),
    ...details(listed(cracks, ({ from, to, gap, rise }) => `${from} to ${to}: gap ${gap}, rise ${rise}`)),
    ...(reach ? reachLines(reach, area) : []),
  ];
}
