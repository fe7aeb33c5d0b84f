// Where an agent of one shape can go. Whether it can get to a point is exact; areas are counted from samples.
import { JourneySearch } from "../../nav/federation/journey-search.ts";
import type { Place, Profile, World } from "../../nav/federation/world.ts";
import { cellsAt } from "../../nav/ground/locate.ts";
import { Random } from "../../nav/math/random.ts";
import type { Region } from "../../nav/search/regions.ts";
import { boundsOfWorld, fitsAt } from "../places.ts";

/** Across tiles, each sample costs a search. */
const SAMPLES = { mesh: 40_000, federation: 1500 };

/** How many more may fall off the ground of a sparse map. */
const MAX_MISSES_PER_SAMPLE = 25;

/** Regions are grown from samples picked at random, so the large ones are found first. */
const MAX_REGIONS = 12;

export interface Reach {
  /** Each sample stands for a square of this side. */
  readonly spacing: number;
  readonly sampleCount: number;
  /** Where the agent starts, or null if it fits nowhere. */
  readonly seed: Place | null;
  readonly reached: readonly Place[];
  /** Where it fits but cannot get to. */
  readonly cutOff: readonly Place[];
  /** Some of the regions of `cutOff`, the largest first. */
  readonly otherRegions: readonly (readonly Place[])[];
}

/** One point at a random place in each square, since a plain lattice would line up with the cells of a grid. */
function* samplesOf(world: World, spacing: number, random: Random): Generator<Place> {
  const { minX, minY, maxX, maxY } = boundsOfWorld(world);
  for (let top = minY; top < maxY; top += spacing, world.release()) {
    for (let left = minX; left < maxX; left += spacing) {
      const [worldX, worldY] = [left + random.below(spacing), top + random.below(spacing)];
      const tile = world.tiling.tileAt(worldX, worldY);
      const ground = worldX <= maxX && worldY <= maxY ? world.core(tile)?.ground : undefined;
      const [x, y] = [worldX - world.originX(tile), worldY - world.originY(tile)];
      for (const cell of ground ? cellsAt(ground, x, y) : []) yield { tile, x, y, cell };
    }
  }
}

/** The test of whether a way leads from the seed to a place, by links too. */
function reachFrom(world: World, profile: Profile, seed: Place): (place: Place) => boolean {
  if (!world.isLone) {
    return (place) => {
      world.endTick();
      return new JourneySearch(world, profile, seed, place).run(Number.POSITIVE_INFINITY) === "found";
    };
  }
  const { prepared } = world.area(0, profile);
  const regions: Region[] = [];
  const isReached = (place: Place): boolean => regions.some((region) => region.contains(place));
  const starts = [seed];
  for (const start of starts) {
    const region = isReached(start) ? null : prepared.regionAt(start);
    if (!region) continue;
    regions.push(region);
    for (const { entry, exit } of world.links.all()) if (region.contains(entry)) starts.push(exit);
  }
  return isReached;
}

/** From `start`, which must be free, or else in the largest region. `area` is the ground's. */
export function surveyReach(world: World, profile: Profile, area: number, start: Place | null): Reach {
  const { minX, minY, maxX, maxY } = boundsOfWorld(world);
  const sampledArea = Math.max(1, area, ((maxX - minX) * (maxY - minY)) / MAX_MISSES_PER_SAMPLE);
  const spacing = Math.ceil(Math.sqrt(sampledArea / SAMPLES[world.isLone ? "mesh" : "federation"]));
  const random = new Random(1);
  const free: Place[] = [];
  let sampleCount = 0;
  for (const sample of samplesOf(world, spacing, random)) {
    sampleCount++;
    if (fitsAt(world, profile, sample)) free.push(sample);
  }

  const regions: { seed: Place; samples: Place[] }[] = [];
  for (let left = free; left.length > 0 && regions.length < MAX_REGIONS; ) {
    const seed = (regions.length === 0 && start) || left[random.below(left.length)];
    const inside = new Set(left.filter(reachFrom(world, profile, seed)));
    regions.push({ seed, samples: [...inside] });
    left = left.filter((sample) => !inside.has(sample));
  }
  const bySize = regions.toSorted((a, b) => b.samples.length - a.samples.length);
  const main = (start ? regions : bySize).at(0);
  const reached = new Set(main?.samples);
  return {
    spacing,
    sampleCount,
    seed: start ?? main?.seed ?? null,
    reached: [...reached],
    cutOff: free.filter((sample) => !reached.has(sample)),
    otherRegions: bySize.filter((region) => region !== main).map(({ samples }) => samples),
  };
}
