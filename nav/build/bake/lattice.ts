// Joins the outlines of one or more tiles into one, and leaves out the fragments that are too small.
import { WALL } from "../../ground/ground.ts";
import { floorDiv } from "../../math/integer.ts";
import { NavError } from "../../math/nav-error.ts";
import { MAX_COORDINATE } from "../../math/units.ts";
import type { VoxelRange } from "./blocks.ts";
import { STEP_X, STEP_Y } from "./layout.ts";
import { type BakeSettings, MAX_VOXEL_SIZE } from "./options.ts";
import * as outline from "./outline.ts";

const { EDGE_STRIDE, EDGE_X, EDGE_Y, EDGE_TWIN } = outline;
const { EDGE_FLAGS, EDGE_OWN_TOP, EDGE_OTHER_TOP, EDGE_CONTACT_X, EDGE_CONTACT_Y } = outline;
const { PATCH_STRIDE, PATCH_FIRST_EDGE, PATCH_AREA } = outline;
const { SEAM, DIRECTION, SQUARE } = outline;

export interface Piece extends outline.Outline {
  readonly range: VoxelRange;
}

export interface Frame {
  /** The world position that becomes 0, 0. */
  readonly originX: number;
  readonly originY: number;
  /** Other meshes will be made from some of the same tiles, so nothing in a tile may depend on which others are here. */
  readonly isPartial: boolean;
}

/** One outline, with its edges' ends in units from the frame's origin and no seam left. */
export interface Lattice extends outline.Outline {
  readonly edgeCount: number;
  readonly next: Int32Array;
  /** Where the record of each edge's patch starts. */
  readonly patchOf: Int32Array;
  readonly pieceOf: Int32Array;
  /** In a partial frame, 1 for the edges that were seams between tiles, whether or not the other tile is here. */
  readonly leavesTile: Uint8Array;
  /** 1 for the edges of fragments that are left out. */
  readonly isDropped: Uint8Array;
}

/** Joining takes about 200 bytes for each. */
const MAX_EDGES = 8_000_000;

/** A voxel may stick out of the range that the ground in it keeps to. */
const REACH = MAX_COORDINATE + MAX_VOXEL_SIZE;

function checkEdgeCount(edgeCount: number, voxelSize: number): void {
  if (edgeCount <= MAX_EDGES) return;
  const workableVoxelSize = floorDiv(voxelSize * edgeCount, MAX_EDGES) + 1;
  const advice = `use a voxelSize of ${workableVoxelSize} or more, a larger heightError, or a federation`;
  const message = `the ground has ${edgeCount} voxel edges, over the ${MAX_EDGES} of one mesh: ${advice}`;
  throw new NavError("too-large", message, { edgeCount, max: MAX_EDGES, voxelSize, workableVoxelSize });
}

export function outOfRange(x: number, y: number, { originX, originY }: Frame): NavError {
  const place = { x: x + originX, y: y + originY };
  const message = `there is ground at ${place.x}, ${place.y}, and a mesh lies within ±${MAX_COORDINATE} of ${originX}, ${originY}: build a federation`;
  return new NavError("out-of-range", message, { ...place, max: MAX_COORDINATE });
}

function concatenate(pieces: readonly Piece[], voxelSize: number, frame: Frame): Lattice {
  const edgeCount = pieces.reduce((sum, piece) => sum + floorDiv(piece.edges.length, EDGE_STRIDE), 0);
  checkEdgeCount(edgeCount, voxelSize);
  const edges = new Int32Array(edgeCount * EDGE_STRIDE);
  const patches = new Int32Array(pieces.reduce((sum, piece) => sum + piece.patches.length, 0));
  const next = new Int32Array(edgeCount);
  const patchOf = new Int32Array(edgeCount);
  const pieceOf = new Int32Array(edgeCount);
  let patch = 0;
  let edge = 0;
  for (const [index, piece] of pieces.entries()) {
    const base = edge;
    const patchEnd = patch + piece.patches.length;
    const edgeEnd = base + floorDiv(piece.edges.length, EDGE_STRIDE);
    edges.set(piece.edges, base * EDGE_STRIDE);
    patches.set(piece.patches, patch);
    pieceOf.fill(index, base, edgeEnd);
    for (; patch < patchEnd; patch += PATCH_STRIDE) {
      const first = edge;
      const end = patch + PATCH_STRIDE < patchEnd ? base + patches[patch + PATCH_STRIDE + PATCH_FIRST_EDGE] : edgeEnd;
      patches[patch + PATCH_FIRST_EDGE] = first;
      for (let at = edge * EDGE_STRIDE; edge < end; edge++, at += EDGE_STRIDE) {
        const x = (edges[at + EDGE_X] + piece.range.x) * voxelSize - frame.originX;
        const y = (edges[at + EDGE_Y] + piece.range.y) * voxelSize - frame.originY;
        if (Math.abs(x) > REACH || Math.abs(y) > REACH) throw outOfRange(x, y, frame);
        edges[at + EDGE_X] = x;
        edges[at + EDGE_Y] = y;
        if (edges[at + EDGE_TWIN] >= 0) edges[at + EDGE_TWIN] += base;
        next[edge] = edge + 1 < end ? edge + 1 : first;
        patchOf[edge] = patch;
      }
    }
  }
  const [leavesTile, isDropped] = [new Uint8Array(edgeCount), new Uint8Array(edgeCount)];
  return { patches, edges, edgeCount, next, patchOf, pieceOf, leavesTile, isDropped };
}

/** Links the two sides of each seam, and returns the edges that found no other side. */
function sewSeams({ edges, edgeCount }: Lattice, voxelSize: number): number[] {
  const waiting = new Map<number, number[]>();
  for (let edge = 0, at = 0; edge < edgeCount; edge++, at += EDGE_STRIDE) {
    if (edges[at + EDGE_TWIN] !== SEAM) continue;
    const direction = edges[at + EDGE_FLAGS] & DIRECTION;
    // Twice the edge's middle, which is the same from both sides. The key stays under 2^46.
    const x = 2 * edges[at + EDGE_X] - STEP_X[direction] * voxelSize;
    const y = 2 * edges[at + EDGE_Y] - STEP_Y[direction] * voxelSize;
    const key = x * 8 * REACH + y;
    const here = waiting.get(key) ?? [];
    const match = here.findIndex((other) => {
      const across = other * EDGE_STRIDE;
      return (
        edges[across + EDGE_FLAGS] === (edges[at + EDGE_FLAGS] ^ 2) &&
        edges[across + EDGE_OWN_TOP] === edges[at + EDGE_OTHER_TOP] &&
        edges[across + EDGE_OTHER_TOP] === edges[at + EDGE_OWN_TOP]
      );
    });
    if (match >= 0) {
      const [twin] = here.splice(match, 1);
      edges[at + EDGE_TWIN] = twin;
      edges[twin * EDGE_STRIDE + EDGE_TWIN] = edge;
    } else if (here.push(edge) === 1) waiting.set(key, here);
  }
  return [...waiting.values()].flat();
}

/** A seam with no other side becomes a wall if the tile there is absent. If it is here, the two saw different sources. */
function closeSeams(
  { edges }: Lattice,
  open: number[],
  pieces: readonly Piece[],
  voxelSize: number,
  frame: Frame,
): void {
  for (const edge of open) {
    const at = edge * EDGE_STRIDE;
    const direction = edges[at + EDGE_FLAGS] & DIRECTION;
    const x = edges[at + EDGE_X] + frame.originX;
    const y = edges[at + EDGE_Y] + frame.originY;
    // The voxel on the edge's right.
    const voxelX = floorDiv(x, voxelSize) - (direction === 0 || direction === 3 ? 1 : 0);
    const voxelY = floorDiv(y, voxelSize) - (direction < 2 ? 1 : 0);
    if (
      pieces.some(({ range }) => range.x <= voxelX && voxelX < range.endX && range.y <= voxelY && voxelY < range.endY)
    ) {
      const message = `two ground tiles disagree at ${x}, ${y}: bake each from all that overlaps its filter range, and bake both again after an edit there`;
      throw new NavError("tiles-disagree", message, { x, y });
    }
    edges[at + EDGE_TWIN] = WALL;
    edges[at + EDGE_FLAGS] = direction | SQUARE;
    edges[at + EDGE_CONTACT_X] = 0;
    edges[at + EDGE_CONTACT_Y] = 0;
  }
}

/** In a partial frame, a fragment that leaves its tile stays whatever its size, since the rest of it may be absent. */
function dropFragments(lattice: Lattice, settings: BakeSettings): void {
  const { edges, patches, edgeCount, next, patchOf, leavesTile, isDropped } = lattice;
  const isSeen = new Uint8Array(edgeCount);
  const fragment = new Int32Array(edgeCount);
  let length = 0;
  let area = 0;
  const enter = (first: number): void => {
    area += patches[patchOf[first] + PATCH_AREA];
    for (let edge = first; !isSeen[edge]; edge = next[edge]) {
      isSeen[edge] = 1;
      fragment[length++] = edge;
    }
  };
  for (let seed = 0; seed < edgeCount; seed++) {
    if (isSeen[seed]) continue;
    length = 0;
    area = 0;
    enter(seed);
    let isSpared = false;
    for (let i = 0; i < length; i++) {
      const twin = edges[fragment[i] * EDGE_STRIDE + EDGE_TWIN];
      if (twin >= 0 && !isSeen[twin]) enter(twin);
      if (leavesTile[fragment[i]]) isSpared = true;
    }
    if (isSpared || area * settings.voxelSize * settings.voxelSize >= settings.minFragmentArea) continue;
    for (let i = 0; i < length; i++) isDropped[fragment[i]] = 1;
  }
}

export function joinPieces(pieces: readonly Piece[], settings: BakeSettings, frame: Frame): Lattice {
  const lattice = concatenate(pieces, settings.voxelSize, frame);
  const { edges, edgeCount, pieceOf, leavesTile } = lattice;
  const open = sewSeams(lattice, settings.voxelSize);
  closeSeams(lattice, open, pieces, settings.voxelSize, frame);
  if (frame.isPartial) {
    for (const edge of open) leavesTile[edge] = 1;
    for (let edge = 0; edge < edgeCount; edge++) {
      const twin = edges[edge * EDGE_STRIDE + EDGE_TWIN];
      if (twin >= 0 && pieceOf[twin] !== pieceOf[edge]) leavesTile[edge] = 1;
    }
  }
  dropFragments(lattice, settings);
  return lattice;
}
