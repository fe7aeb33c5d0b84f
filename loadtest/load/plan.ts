// What a load test runs: its settings, and the world that all its processes agree on.
import { loadMap } from "../../formats/index.ts";
import { buildMeshAroundTiledObstructions } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";
import { SUBUNITS } from "../../nav/math/units.ts";
import type { NavMap } from "../../protocol/map-bytes.ts";

export const TICK_RATE = 20;
export const RADIUS = 30;
/** Four metres a second, with 100 units to a metre. */
export const SPEED = (400 * SUBUNITS) / TICK_RATE;

const CELLS = 512;
const CELL_SIZE = 100;
const BLOCK = 32;

export interface Plan {
  /** A map file, in place of the generated town. */
  readonly map: string | undefined;
  readonly agents: number;
  readonly avoiding: number;
  readonly bots: number;
  readonly viewRadius: number;
  readonly seconds: number;
  readonly httpSeconds: number;
}

/** 256 blocks, each with one building of a random size. */
function generatedTown(): NavMap {
  const random = new Random(1);
  const bits = new Uint8Array((CELLS * CELLS) / 8);
  for (let blockY = 0; blockY < CELLS; blockY += BLOCK) {
    for (let blockX = 0; blockX < CELLS; blockX += BLOCK) {
      const [left, top] = [random.between(2, 12), random.between(2, 12)];
      const [right, bottom] = [random.between(18, 30), random.between(18, 30)];
      for (let y = blockY + top; y < blockY + bottom; y++) {
        for (let tile = y * CELLS + blockX + left; tile < y * CELLS + blockX + right; tile++)
          bits[tile >> 3] |= 1 << (tile & 7);
      }
    }
  }
  const mesh = buildMeshAroundTiledObstructions(bits, { tilesInX: CELLS, tilesInY: CELLS, tileSize: CELL_SIZE });
  if (!mesh) throw new Error("the generated town has no ground");
  return mesh;
}

export async function mapOf(plan: Plan): Promise<NavMap> {
  return plan.map === undefined ? generatedTown() : loadMap(plan.map);
}
