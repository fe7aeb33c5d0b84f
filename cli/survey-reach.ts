// Where an agent of one shape can go. Whether two points are connected is exact; areas are counted from samples.

import { isPointFree } from "../nav/collision/space.ts";
import type { Ground, Position } from "../nav/ground/ground.ts";
import { cellsAt } from "../nav/ground/locate.ts";
import { Random } from "../nav/math/random.ts";
import type { PreparedShape } from "../nav/search/prepared-shape.ts";

const SAMPLES_ON_GROUND = 40_000;
const MAX_SAMPLES_IN_BOUNDS = 1_000_000;

/** Regions are grown from samples picked at random, so the large ones are found first. */
const MAX_REGIONS = 12;

export interface Reach {
  /** Each sample stands for a square of this side. */
  readonly spacing: number;
  readonly sampleCount: number;
  /** Where the agent starts, or null if it fits nowhere. */
  readonly seed: Position | null;
  readonly reached: readonly Position[];
  /** Where it fits but cannot get to. */
  readonly cutOff: readonly Position[];
  /** Some of the regions of `cutOff`, the largest first. */
  readonly otherRegions: readonly (readonly Position[])[];
}

/** One point at a random place in each square, since a plain lattice would line up with the cells of a grid. */
function samplesOf(ground: Ground, spacing: number, random: Random): Position[] {
  const { minX, minY, maxX, maxY } = ground.bounds;
  const samples: Position[] = [];
  for (let top = minY; top < maxY; top += spacing) {
    for (let left = minX; left < maxX; left += spacing) {
      const [x, y] = [left + random.below(spacing), top + random.below(spacing)];
      for (const cell of cellsAt(ground, x, y)) samples.push({ x, y, cell });
    }
  }
  return samples;
}

/** From `start`, which must be free, or else in the largest region. `area` is the ground's. */
export function surveyReach(prepared: PreparedShape, area: number, start: Position | null): Reach {
  const { ground } = prepared.space;
  const { minX, minY, maxX, maxY } = ground.bounds;
  const boundsArea = (maxX - minX) * (maxY - minY);
  const spacing = Math.ceil(Math.sqrt(Math.max(area / SAMPLES_ON_GROUND, boundsArea / MAX_SAMPLES_IN_BOUNDS)));
  const random = new Random(1);
  const samples = samplesOf(ground, spacing, random);
  const free = samples.filter((sample) => isPointFree(prepared.space, sample));

  const regions: Position[][] = [];
  let left = free;
  while (left.length > 0 && regions.length < MAX_REGIONS) {
    const seed = (regions.length === 0 && start) || left[random.below(left.length)];
    const region = prepared.regionAt(seed);
    const inside = new Set(left.filter((sample) => sample === seed || region?.contains(sample)));
    regions.push([...inside]);
    left = left.filter((sample) => !inside.has(sample));
  }
  const bySize = regions.toSorted((a, b) => b.length - a.length);
  const reached = (start ? regions[0] : bySize[0]) ?? [];
  const isReached = new Set(reached);
  return {
    spacing,
    sampleCount: samples.length,
    seed: start ?? reached[reached.length >> 1] ?? null,
    reached,
    cutOff: free.filter((sample) => !isReached.has(sample)),
    otherRegions: bySize.filter((region) => region !== reached),
  };
}
