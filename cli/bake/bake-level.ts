// Level geometry to a mesh or a federation, tile by tile.
import type { Triangles } from "../../formats/load-triangles.ts";
import { buildMeshFromGroundTiles } from "../../nav/build/bake/bake-ground.ts";
import {
  type Block,
  checkWorkload,
  findBlocks,
  MARGIN,
  MAX_VOXELS,
  voxelsCovering,
} from "../../nav/build/bake/blocks.ts";
import type { BakeSettings } from "../../nav/build/bake/options.ts";
import { boundsOfTriples, readSource } from "../../nav/build/bake/source.ts";
import type { FederationOptions } from "../../nav/federation/assembly.ts";
import { type Federation, FederationBuilder } from "../../nav/federation/federation.ts";
import { boundsMeet, expand } from "../../nav/math/bounds.ts";
import { type Bounds, MAX_INT32 } from "../../nav/math/units.ts";
import type { Mesh } from "../../nav/mesh/mesh.ts";
import type { Progress } from "./progress.ts";
import { TileBaker, usualWorkers } from "./tile-baker.ts";
import type { TileCache } from "./tile-cache.ts";
import { tileBounds } from "./tile-job.ts";

/** A federation is never all in memory as voxels, so only time limits it. */
const MAX_FEDERATION_VOXELS = 100 * MAX_VOXELS;

export interface LevelPlan {
  readonly settings: BakeSettings;
  /** Null for one mesh. */
  readonly layout: FederationOptions | null;
  readonly cache: TileCache | null;
  readonly workers: number | undefined;
  readonly progress: Progress;
}

export interface BakedLevel {
  /** Null if there is no ground. */
  readonly map: Mesh | Federation | null;
  readonly tilesBaked: number;
  readonly tilesReused: number;
}

async function bakeMesh(baker: TileBaker, blocks: readonly Block[], progress: Progress): Promise<Mesh | null> {
  const tiles: Uint8Array[] = [];
  await baker.bake(blocks, (_, tile) => progress.show("baking", tiles.push(tile), blocks.length));
  progress.show("joining tiles");
  return buildMeshFromGroundTiles(tiles);
}

/** Holds the ground tiles of one row of the federation at a time. */
async function bakeFederation(
  baker: TileBaker,
  blocks: readonly Block[],
  builder: FederationBuilder,
  { settings: { voxelSize }, progress }: LevelPlan,
): Promise<Federation | null> {
  const reaches = new Map(
    blocks.map((block) => [block, expand(tileBounds(block, voxelSize), (MARGIN + 1) * voxelSize)]),
  );
  const reach = (block: Block): Bounds => reaches.get(block) as Bounds;
  const held = new Map<Block, Uint8Array>();
  let waiting = 0;
  for (let request = builder.next; request !== null; request = builder.next) {
    const { region, column, tile } = request;
    progress.show("baking", tile, builder.tileCount);
    if (column === 0) {
      for (const block of held.keys()) if (reach(block).maxY < region.minY) held.delete(block);
      const first = waiting;
      while (waiting < blocks.length && reach(blocks[waiting]).minY <= region.maxY) waiting++;
      await baker.bake(blocks.slice(first, waiting), (block, bytes) => held.set(block, bytes));
    }
    const groundTiles = [...held].filter(([block]) => boundsMeet(reach(block), region)).map(([, bytes]) => bytes);
    builder.add({ groundTiles });
  }
  const federation = builder.finish();
  return federation.store.manifest.sizes.some((size) => size > 0) ? federation : null;
}

export async function bakeLevel(level: Triangles, plan: LevelPlan): Promise<BakedLevel> {
  const { settings, layout, cache, progress } = plan;
  const elements = readSource(level, MAX_INT32);
  const bounds = boundsOfTriples(elements.corners);
  const range = voxelsCovering(bounds, settings.voxelSize);
  checkWorkload(elements, range, settings.voxelSize, layout ? MAX_FEDERATION_VOXELS : MAX_VOXELS);
  const builder = layout && new FederationBuilder({ ...layout, bounds });
  const blocks = findBlocks(elements, range, settings.voxelSize);
  const baker = new TileBaker(level, settings, cache, plan.workers ?? usualWorkers(blocks.length));
  try {
    const map = await (builder ? bakeFederation(baker, blocks, builder, plan) : bakeMesh(baker, blocks, progress));
    return { map, tilesBaked: baker.baked, tilesReused: baker.reused };
  } finally {
    await baker.stop();
  }
}
