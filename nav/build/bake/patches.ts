// Groups the floors of each block into patches, and writes their edges.
import { WALL } from "../../ground/ground.ts";
import { floorDiv } from "../../math/integer.ts";
import { MIN_INT32 } from "../../math/units.ts";
import { checkWorkload, findBlocks, MARGIN, type VoxelRange } from "./blocks.ts";
import { Columns, MAX_WIDTH } from "./columns.ts";
import { ContactFinder } from "./contact.ts";
import { Floors } from "./floors.ts";
import * as layout from "./layout.ts";
import type { BakeSettings } from "./options.ts";
import * as outline from "./outline.ts";
import { Records, sharedMemory } from "./records.ts";
import { HEIGHT_PARTS, Slopes } from "./slopes.ts";
import type { Elements } from "./source.ts";

const { EDGE_STRIDE, EDGE_X, EDGE_Y, EDGE_TWIN } = outline;
const { EDGE_FLAGS, EDGE_CONTACT_X, EDGE_CONTACT_Y, EDGE_OWN_TOP, EDGE_OTHER_TOP } = outline;
const { PATCH_STRIDE, PATCH_FIRST_EDGE, PATCH_SECTION, PATCH_SURFACE } = outline;
const { PATCH_HEIGHT, PATCH_GRADIENT_X, PATCH_GRADIENT_Y, PATCH_AREA } = outline;
const { BORDER, SEAM } = outline;
const { FLOOR_COLUMN, FLOOR_TOP, FLOOR_TRIANGLE, FLOOR_LOW, FLOOR_HIGH, FLOOR_PATCH, FLOOR_STRIDE } = layout;
const { STEP_X, STEP_Y, NO_FLOOR, NO_PATCH, ROUNDING } = layout;

const IN_MARGIN = -2;

/** A patch this many voxels long does not bend over the edge of a level floor, where any error would be plain to see. */
const LARGE = 4;

const sideMemory = sharedMemory(2 * MAX_WIDTH * MAX_WIDTH * FLOOR_STRIDE);

class PatchWriter {
  readonly patches = new Records(PATCH_STRIDE, new Int32Array(1024 * PATCH_STRIDE));
  readonly edges = new Records(EDGE_STRIDE, new Int32Array(16_384 * EDGE_STRIDE));
  readonly #floors: Floors;
  readonly #contact: ContactFinder;
  /** How far, in parts, a floor may lie off its patch's plane. The other half of the error is left for decimation. */
  readonly #flatness: number;
  /** A smaller jump in height is not kept as a step. */
  readonly #leastStep: number;
  /** The first floor, width and depth of each patch of the block. */
  readonly #rectangles: number[] = [];
  /** For each floor's side that ends an edge whose twin is still to come, that edge. */
  #edgeEndingAt = sideMemory();

  constructor(floors: Floors) {
    this.#floors = floors;
    this.#contact = new ContactFinder(floors);
    this.#flatness = floorDiv(floors.settings.heightError * HEIGHT_PARTS, 2) + (HEIGHT_PARTS >> 2);
    this.#leastStep = ROUNDING + floorDiv(floors.settings.heightError, 8) + 1;
  }

  /** `x` and `y` are the voxel coordinates to write for the block's first column. */
  writeBlock(x: number, y: number): void {
    const { records, columns, firstFloor } = this.#floors;
    const { data } = records;
    const { width, depth } = columns;
    for (let row = 0; row < depth; row++) {
      const inset = row < MARGIN || row >= depth - MARGIN ? width : MARGIN;
      this.#markMargin(firstFloor[row * width], firstFloor[row * width + inset]);
      this.#markMargin(firstFloor[(row + 1) * width - MARGIN], firstFloor[(row + 1) * width]);
    }
    const rectangles = this.#rectangles;
    rectangles.length = 0;
    for (let floor = 0; floor < records.count * FLOOR_STRIDE; floor += FLOOR_STRIDE) {
      if (data[floor + FLOOR_PATCH] === NO_PATCH) this.#grow(floor);
    }
    if (this.#edgeEndingAt.length < data.length) this.#edgeEndingAt = new Int32Array(data.length);
    for (let i = 0; i < rectangles.length; i += 3) {
      this.#writePatch(rectangles[i], rectangles[i + 1], rectangles[i + 2], x, y);
    }
  }

  #markMargin(start: number, end: number): void {
    const { data } = this.#floors.records;
    for (let floor = start; floor < end; floor += FLOOR_STRIDE) data[floor + FLOOR_PATCH] = IN_MARGIN;
  }

  #isBorder(floor: number, other: number): boolean {
    const { data } = this.#floors.records;
    const a = data[floor + FLOOR_TRIANGLE];
    const b = data[other + FLOOR_TRIANGLE];
    if (a === b) return false;
    const { sections, surfaces } = this.#floors.columns.elements;
    return (
      sections[a] !== sections[b] ||
      surfaces[a] !== surfaces[b] ||
      data[floor + FLOOR_LOW] - data[other + FLOOR_HIGH] >= this.#leastStep ||
      data[other + FLOOR_LOW] - data[floor + FLOOR_HIGH] >= this.#leastStep
    );
  }

  /** Grows a patch from its least corner, by a column and a row in turn, for as long as it stays flat. */
  #grow(seed: number): void {
    const { data } = this.#floors.records;
    data[seed + FLOOR_PATCH] = seed;
    let width = 1;
    let depth = 1;
    let lastColumn = seed;
    let lastRow = seed;
    for (let canWiden = true, canDeepen = true; canWiden || canDeepen; ) {
      canWiden &&= this.#claimLine(seed, lastColumn, 0, width, depth);
      if (canWiden) {
        lastColumn = data[lastColumn];
        width++;
      }
      canDeepen &&= this.#claimLine(seed, lastRow, 1, depth, width);
      if (canDeepen) {
        lastRow = data[lastRow + 1];
        depth++;
      }
    }
    this.#rectangles.push(seed, width, depth);
  }

  /** Claims the `length` floors in direction `out` (0 or 1) of the line that starts at `first`, if all of them fit. */
  #claimLine(seed: number, first: number, out: number, distance: number, length: number): boolean {
    const { data } = this.#floors.records;
    const { slopes, elements, voxelSize, width, originX, originY } = this.#floors.columns;
    const along = 1 - out;
    const triangle = data[seed + FLOOR_TRIANGLE];
    const isLevel = slopes.gradientX[triangle] === 0 && slopes.gradientY[triangle] === 0;
    const level = isLevel ? elements.corners[9 * triangle + 2] : MIN_INT32;
    const seedColumn = data[seed + FLOOR_COLUMN];
    const x = originX + (seedColumn % width) * voxelSize + (voxelSize >> 1);
    const y = originY + floorDiv(seedColumn, width) * voxelSize + (voxelSize >> 1);
    for (let i = 0, inner = first, previous = NO_FLOOR; i < length; i++, inner = data[inner + along]) {
      const floor = data[inner + out];
      if (floor === NO_FLOOR || data[floor + FLOOR_PATCH] !== NO_PATCH || this.#isBorder(inner, floor)) return false;
      if (i > 0 && (data[previous + along] !== floor || this.#isBorder(previous, floor))) return false;
      previous = floor;
      const own = data[floor + FLOOR_TRIANGLE];
      if (own === triangle || (data[floor + FLOOR_LOW] === level && data[floor + FLOOR_HIGH] === level)) continue;
      const centreX = x + (out === 0 ? distance : i) * voxelSize;
      const centreY = y + (out === 0 ? i : distance) * voxelSize;
      const offset = slopes.heightAt(own, centreX, centreY) - slopes.heightAt(triangle, centreX, centreY);
      const isBuilt = isLevel || data[floor + FLOOR_LOW] === data[floor + FLOOR_HIGH];
      if (Math.abs(offset) > (isBuilt && Math.max(distance, length) >= LARGE ? HEIGHT_PARTS : this.#flatness))
        return false;
    }
    for (let i = 0, floor = data[first + out]; i < length; i++, floor = data[floor + along]) {
      data[floor + FLOOR_PATCH] = seed;
    }
    return true;
  }

  #writePatch(seed: number, width: number, depth: number, blockX: number, blockY: number): void {
    const { records, columns } = this.#floors;
    const { data } = records;
    const { slopes, elements, voxelSize, originX, originY } = columns;
    const triangle = data[seed + FLOOR_TRIANGLE];
    let x = data[seed + FLOOR_COLUMN] % columns.width;
    let y = floorDiv(data[seed + FLOOR_COLUMN], columns.width) | 0;
    const at = this.patches.add();
    const patches = this.patches.data;
    patches[at + PATCH_FIRST_EDGE] = this.edges.count;
    patches[at + PATCH_SECTION] = elements.sections[triangle];
    patches[at + PATCH_SURFACE] = elements.surfaces[triangle];
    patches[at + PATCH_HEIGHT] = slopes.heightAt(triangle, originX + x * voxelSize, originY + y * voxelSize);
    patches[at + PATCH_GRADIENT_X] = slopes.gradientX[triangle];
    patches[at + PATCH_GRADIENT_Y] = slopes.gradientY[triangle];
    patches[at + PATCH_AREA] = width * depth;

    let floor = seed;
    for (let direction = 0; direction < 4; direction++) {
      const out = (direction + 3) & 3;
      let runStart = floor;
      for (let left = (direction & 1 ? depth : width) - 1; left >= 0; left--) {
        x += STEP_X[direction];
        y += STEP_Y[direction];
        const next = left > 0 ? data[floor + direction] : floor;
        if (left === 0 || !this.#runsOn(floor, next, out)) {
          this.#writeEdge(runStart, floor, direction, x, y, blockX, blockY);
          runStart = next;
        }
        floor = next;
      }
    }
  }

  /** Whether the sides of two floors in a row belong to one edge. */
  #runsOn(floor: number, next: number, out: number): boolean {
    const { data } = this.#floors.records;
    const across = data[floor + out];
    const nextAcross = data[next + out];
    if (across === NO_FLOOR || nextAcross === NO_FLOOR) return false;
    const patch = data[across + FLOOR_PATCH];
    if (patch === IN_MARGIN || patch !== data[nextAcross + FLOOR_PATCH]) return false;
    return this.#isBorder(floor, across) === this.#isBorder(next, nextAcross);
  }

  #writeEdge(
    first: number,
    last: number,
    direction: number,
    x: number,
    y: number,
    blockX: number,
    blockY: number,
  ): void {
    const { records, columns } = this.#floors;
    const { data } = records;
    const out = (direction + 3) & 3;
    const across = data[first + out];
    const edge = this.edges.count;
    const at = this.edges.add();
    const edges = this.edges.data;
    edges[at + EDGE_X] = blockX + x;
    edges[at + EDGE_Y] = blockY + y;
    if (across === NO_FLOOR) {
      edges[at + EDGE_TWIN] = WALL;
      edges[at + EDGE_FLAGS] = direction | this.#contact.find(first, out);
      edges[at + EDGE_CONTACT_X] = this.#contact.x - x * columns.voxelSize;
      edges[at + EDGE_CONTACT_Y] = this.#contact.y - y * columns.voxelSize;
      return;
    }
    edges[at + EDGE_FLAGS] = direction | (this.#isBorder(first, across) ? BORDER : 0);
    const otherPatch = data[across + FLOOR_PATCH];
    if (otherPatch === IN_MARGIN) {
      edges[at + EDGE_TWIN] = SEAM;
      edges[at + EDGE_OWN_TOP] = data[first + FLOOR_TOP];
      edges[at + EDGE_OTHER_TOP] = data[across + FLOOR_TOP];
    } else if (otherPatch < data[first + FLOOR_PATCH]) {
      const twin = this.#edgeEndingAt[across + (out ^ 2)];
      edges[at + EDGE_TWIN] = twin;
      edges[twin * EDGE_STRIDE + EDGE_TWIN] = edge;
    } else {
      this.#edgeEndingAt[last + out] = edge;
    }
  }
}

/** The ground in a range of voxels, with voxel coordinates counted from the range's first. */
export function outlineRange(elements: Elements, range: VoxelRange, settings: BakeSettings): outline.Outline {
  const { voxelSize } = settings;
  checkWorkload(elements, range, voxelSize);
  const columns = new Columns(elements, new Slopes(elements, settings), voxelSize);
  const floors = new Floors(columns, settings);
  const writer = new PatchWriter(floors);
  for (const block of findBlocks(elements, range, voxelSize)) {
    columns.fill(block);
    floors.find();
    writer.writeBlock(block.x - MARGIN - range.x, block.y - MARGIN - range.y);
  }
  return { patches: writer.patches.used(), edges: writer.edges.used() };
}
