// The manifest says how a federation is laid out, which piece belongs to each tile, and holds the coarse graphs.
import { intersection } from "../math/bounds.ts";
import { checkArray, checkBoolean, checkInteger, wrongType } from "../math/check.ts";
import { type Container, readContainer, type Section, writeContainer } from "../math/container.ts";
import { type Bounds, MAX_COORDINATE, MAX_INT32 } from "../math/units.ts";
import { Shape } from "../mesh/shape.ts";
import { mapId, type Place, type PlacedLink } from "./atlas.ts";
import {
  CoarseGraph,
  GATE_CELL,
  GATE_CELL_BEFORE,
  GATE_HIGH,
  GATE_LOW,
  GATE_SIZE,
  GATE_X,
  GATE_Y,
  NO_WAY,
  seamAxis,
  seamsOf,
  tileBefore,
} from "./coarse-graph.ts";
import { Tiling } from "./tiling.ts";

export const MANIFEST_FORMAT = { kind: "tile manifest", version: 1 };

export interface StoredGraph {
  readonly shape: Shape;
  readonly graph: CoarseGraph;
}

export interface Manifest {
  readonly tiling: Tiling;
  /** The length of each tile's piece; 0 for a tile without ground, which has none. */
  readonly sizes: Int32Array;
  readonly checksums: Int32Array;
  readonly links: readonly PlacedLink[];
  readonly graphs: readonly StoredGraph[];
}

const LINK_SIZE = 9;

function linkNumbers(links: readonly PlacedLink[]): Int32Array {
  const numbersOf = ({ tile, x, y, cell }: Place): number[] => [tile, x, y, cell];
  return Int32Array.from(
    links.flatMap(({ entry, exit, penalty }) => [...numbersOf(entry), ...numbersOf(exit), penalty]),
  );
}

/** Names the map. The graphs follow from the rest, so which of them are stored plays no part. */
export function manifestId({ tiling, sizes, checksums, links }: Manifest): string {
  const { minX, minY, maxX, maxY } = tiling.bounds;
  const layout = Int32Array.of(minX, minY, maxX, maxY, tiling.step, tiling.overlap, Number(tiling.spansOneMesh));
  return mapId([layout, sizes, checksums, linkNumbers(links)]);
}

export function writeManifest({ tiling, sizes, checksums, links, graphs }: Manifest): Uint8Array {
  const sections: Record<string, Section> = { sizes, checksums, links: linkNumbers(links) };
  const sorted = [...graphs].sort((a, b) => (a.shape.key < b.shape.key ? -1 : 1));
  for (const [i, { graph }] of sorted.entries()) {
    sections[`firstGate ${i}`] = graph.firstGate;
    sections[`gates ${i}`] = graph.gates;
    sections[`costs ${i}`] = graph.costs;
  }
  const { bounds, step, overlap, spansOneMesh } = tiling;
  const shapes = sorted.map(({ shape }) => Array.from(shape.convex.points));
  return writeContainer(MANIFEST_FORMAT, { bounds, step, overlap, spansOneMesh, shapes }, sections);
}

export function readManifest(bytes: Uint8Array | ArrayBuffer): Manifest {
  const file = readContainer(MANIFEST_FORMAT, bytes);
  return file.validate(() => {
    const { bounds, step, overlap, spansOneMesh, shapes } = file.meta;
    const tiling = new Tiling(
      bounds as Bounds,
      step as number,
      overlap as number,
      checkBoolean("spansOneMesh", spansOneMesh),
    );
    const sizes = file.section("sizes", Int32Array, tiling.count);
    for (const size of sizes) checkInteger("a tile's size", size, 0, MAX_INT32);
    if (!Array.isArray(shapes)) throw wrongType("shapes", shapes, "an array");
    const graphs = shapes.map((points, i) => {
      const shape = Shape.polygon(checkArray("a shape", points));
      tiling.checkShape(shape.convex);
      return { shape, graph: readGraph(file, tiling, i) };
    });
    const links = readLinks(file.section("links", Int32Array), tiling);
    return { tiling, sizes, checksums: file.section("checksums", Int32Array, tiling.count), links, graphs };
  });
}

/** Cells are checked when their tiles are loaded. */
function readLinks(numbers: Int32Array, tiling: Tiling): PlacedLink[] {
  const placeAt = (at: number): Place => ({
    tile: checkInteger("a link's tile", numbers[at], 0, tiling.count - 1),
    x: checkInteger("a link's x", numbers[at + 1], -MAX_COORDINATE, MAX_COORDINATE),
    y: checkInteger("a link's y", numbers[at + 2], -MAX_COORDINATE, MAX_COORDINATE),
    cell: numbers[at + 3],
  });
  const links: PlacedLink[] = [];
  for (let at = 0; at < numbers.length; at += LINK_SIZE) {
    const penalty = checkInteger("a link's penalty", numbers[at + 8], 0, MAX_INT32);
    links.push({ entry: placeAt(at), exit: placeAt(at + 4), penalty });
  }
  return links;
}

function readGraph(file: Container, tiling: Tiling, index: number): CoarseGraph {
  const firstGate = file.section(`firstGate ${index}`, Int32Array, 2 * tiling.count + 1);
  const gates = file.section(`gates ${index}`, Int32Array, GATE_SIZE * firstGate[2 * tiling.count]);
  checkInteger("the first gate", firstGate[0], 0, 0);
  for (let seam = 0; seam < 2 * tiling.count; seam++) {
    const last = seamsOf(tiling, seam >> 1).includes(seam) ? firstGate[2 * tiling.count] : firstGate[seam];
    checkInteger("a seam's last gate", firstGate[seam + 1], firstGate[seam], last);
    if (firstGate[seam + 1] > firstGate[seam])
      checkGates(tiling, seam, gates.subarray(GATE_SIZE * firstGate[seam], GATE_SIZE * firstGate[seam + 1]));
  }
  const costs = file.section(`costs ${index}`, Int32Array);
  const graph = new CoarseGraph(tiling, firstGate, gates, costs);
  file.section(`costs ${index}`, Int32Array, graph.firstCost[tiling.count]);
  for (const cost of costs) if (cost < NO_WAY) checkInteger("a cost", cost, NO_WAY, MAX_INT32);
  return graph;
}

function checkGates(tiling: Tiling, seam: number, gates: Int32Array): void {
  const shared = intersection(tiling.represented(seam >> 1), tiling.represented(tileBefore(tiling, seam)));
  const [min, max] = seamAxis(seam) === 0 ? [shared.minY, shared.maxY] : [shared.minX, shared.maxX];
  for (let at = 0; at < gates.length; at += GATE_SIZE) {
    checkInteger("a gate's x", gates[at + GATE_X], shared.minX, shared.maxX);
    checkInteger("a gate's y", gates[at + GATE_Y], shared.minY, shared.maxY);
    checkInteger(
      "a gate's range",
      gates[at + GATE_HIGH],
      checkInteger("a gate's range", gates[at + GATE_LOW], min, max),
      max,
    );
    checkInteger("a gate's cell", Math.min(gates[at + GATE_CELL], gates[at + GATE_CELL_BEFORE]), 0, MAX_INT32);
  }
}
