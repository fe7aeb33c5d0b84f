// A ground tile as bytes: its outline, with the voxels that it covers and the settings that it was baked with.
import { WALL } from "../../ground/ground.ts";
import { checkInteger, checkOptions } from "../../math/check.ts";
import { damaged, readContainer, writeContainer } from "../../math/container.ts";
import { floorDiv } from "../../math/integer.ts";
import { MAX_INT32 } from "../../math/units.ts";
import type { VoxelRange } from "./blocks.ts";
import type { Piece } from "./lattice.ts";
import { STEP_X, STEP_Y } from "./layout.ts";
import { type BakeOptions, type BakeSettings, readBakeOptions } from "./options.ts";
import * as outline from "./outline.ts";

const GROUND_TILE = { kind: "ground tile", version: 1 };

/** In voxels. A tile may stick out of the world's range by its own size. */
const REACH = 2 * MAX_INT32;

export interface GroundTile extends Piece {
  readonly settings: BakeSettings;
}

export function writeGroundTile({ patches, edges, range, settings }: GroundTile): Uint8Array {
  return writeContainer(GROUND_TILE, { range, settings }, { patches, edges });
}

function readRange(range: VoxelRange): VoxelRange {
  checkOptions("range", range, ["x", "y", "endX", "endY"]);
  const x = checkInteger("x", range.x, -REACH, REACH);
  const y = checkInteger("y", range.y, -REACH, REACH);
  return { x, y, endX: checkInteger("endX", range.endX, x, REACH), endY: checkInteger("endY", range.endY, y, REACH) };
}

function expect(isSound: boolean, what: string, index: number): void {
  if (!isSound) throw damaged(GROUND_TILE.kind, `${what} ${index} makes no sense`, { index });
}

/** Checks that each patch is a rectangle in the tile's range, and returns the length of each edge. */
function checkPatches({ patches, edges, range }: Piece): Int32Array {
  const lengths = new Int32Array(floorDiv(edges.length, outline.EDGE_STRIDE));
  let edge = 0;
  for (let patch = 0; patch < patches.length; patch += outline.PATCH_STRIDE) {
    const end =
      patch + outline.PATCH_STRIDE < patches.length
        ? patches[patch + outline.PATCH_STRIDE + outline.PATCH_FIRST_EDGE]
        : lengths.length;
    const isLabelled = patches[patch + outline.PATCH_SECTION] >= 0 && patches[patch + outline.PATCH_SURFACE] >= 0;
    expect(
      isLabelled && patches[patch + outline.PATCH_FIRST_EDGE] === edge && edge < end && end <= lengths.length,
      "the patch of edge",
      edge,
    );
    let heading = -1;
    for (let from = (end - 1) * outline.EDGE_STRIDE; edge < end; from = edge++ * outline.EDGE_STRIDE) {
      const at = edge * outline.EDGE_STRIDE;
      const [x, y, flags] = [edges[at + outline.EDGE_X], edges[at + outline.EDGE_Y], edges[at + outline.EDGE_FLAGS]];
      const direction = flags & outline.DIRECTION;
      const [dx, dy] = [x - edges[from + outline.EDGE_X], y - edges[from + outline.EDGE_Y]];
      lengths[edge] = dx * STEP_X[direction] + dy * STEP_Y[direction];
      const isInRange = x >= 0 && y >= 0 && x <= range.endX - range.x && y <= range.endY - range.y;
      const isStraight = lengths[edge] > 0 && lengths[edge] === Math.abs(dx) + Math.abs(dy);
      const isInTurn = direction === heading || direction === heading + 1;
      expect(isInRange && isStraight && isInTurn && (flags & ~outline.ALL_FLAGS) === 0, "edge", edge);
      heading = direction;
    }
  }
  expect(
    edge * outline.EDGE_STRIDE === edges.length && patches.length % outline.PATCH_STRIDE === 0,
    "the count of edges",
    edge,
  );
  return lengths;
}

function checkTwins({ edges, settings }: GroundTile, lengths: Int32Array): void {
  for (let edge = 0, at = 0; edge < lengths.length; edge++, at += outline.EDGE_STRIDE) {
    const twin = edges[at + outline.EDGE_TWIN];
    const flags = edges[at + outline.EDGE_FLAGS];
    const across = twin * outline.EDGE_STRIDE;
    let isSound = lengths[edge] === 1;
    if (twin === WALL) {
      const offset = Math.max(
        Math.abs(edges[at + outline.EDGE_CONTACT_X]),
        Math.abs(edges[at + outline.EDGE_CONTACT_Y]),
      );
      isSound &&= offset <= settings.voxelSize + 1 && !(flags & outline.BORDER);
    } else if (twin !== outline.SEAM) {
      isSound =
        edges[across + outline.EDGE_TWIN] === edge &&
        edges[across + outline.EDGE_FLAGS] === (flags ^ 2) &&
        edges[across + outline.EDGE_X] ===
          edges[at + outline.EDGE_X] - STEP_X[flags & outline.DIRECTION] * lengths[edge] &&
        edges[across + outline.EDGE_Y] ===
          edges[at + outline.EDGE_Y] - STEP_Y[flags & outline.DIRECTION] * lengths[edge];
    }
    expect(isSound, "edge", edge);
  }
}

export function readGroundTile(bytes: Uint8Array): GroundTile {
  const container = readContainer(GROUND_TILE, bytes);
  const tile = container.validate(() => ({
    range: readRange(container.meta.range as VoxelRange),
    settings: readBakeOptions(container.meta.settings as BakeOptions),
    patches: container.section("patches", Int32Array),
    edges: container.section("edges", Int32Array),
  }));
  checkTwins(tile, checkPatches(tile));
  return tile;
}
