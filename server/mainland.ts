// Random places in the largest part of the ground that a shape can walk, so that no client starts in a sealed yard.
import { Federation } from "../nav/federation/federation.ts";
import { drawWorldPosition } from "../nav/federation/random-spots.ts";
import type { WorldPosition } from "../nav/federation/world-queries.ts";
import type { Position } from "../nav/ground/ground.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { Random } from "../nav/math/random.ts";
import type { ConnectedRegion } from "../nav/mesh/connected-region.ts";
import type { Mesh } from "../nav/mesh/mesh.ts";
import type { Shape } from "../nav/mesh/shape.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import { radiusOf } from "./map-facts.ts";

/** Parts are compared by how many of these samples fall in them, so two within a few percent count as equals. */
const SAMPLES = 1024;
/** A part is come upon in proportion to its size, so the largest is all but sure to be among the first few. */
const PARTS_COMPARED = 32;
const DRAWS = 64;

export type Mainland = (random: Random) => WorldPosition;

const mainlands = new WeakMap<NavMap, Map<string, Mainland>>();

function fitsNowhere(shape: Shape): NavError {
  const radius = radiusOf(shape);
  const message = `an agent of radius ${radius} fits nowhere on this map: use a smaller radius or a larger scale`;
  return new NavError("no-room-for-shape", message, { radius });
}

function largestPart(mesh: Mesh, shape: Shape): { region: ConnectedRegion; samples: Position[] } {
  let left = Array.from({ length: SAMPLES }, (_, seed) => mesh.generateRandomPosition(seed)).flatMap(
    (sample) => mesh.findClosestUnobstructedPosition(shape, sample, radiusOf(shape)) ?? [],
  );
  let best: ReturnType<typeof largestPart> | undefined;
  for (let parts = 0; parts < PARTS_COMPARED && left.length > (best?.samples.length ?? 0); parts++) {
    const region = mesh.getConnectedRegionFor(shape, left[0]);
    const inside = new Set(left.filter((sample, i) => i === 0 || region?.contains(sample)));
    if (region && inside.size > (best?.samples.length ?? 0)) best = { region, samples: [...inside] };
    left = left.filter((sample) => !inside.has(sample));
  }
  if (!best) throw fitsNowhere(shape);
  return best;
}

function meshMainland(mesh: Mesh, shape: Shape): Mainland {
  const { region, samples } = largestPart(mesh, shape);
  const draw = (random: Random): Position => {
    for (let draws = 0; draws < DRAWS; draws++) {
      const position = mesh.generateRandomPosition(random.uint32());
      if (region.contains(position)) return position;
    }
    // Little of the ground is free, as where the corridors fit the shape exactly.
    return samples[random.below(samples.length)];
  };
  return (random) => {
    const position = draw(random);
    return { x: position.x, y: position.y, z: mesh.heightAtPosition(position) };
  };
}

function federationMainland(federation: Federation, shape: Shape): Mainland {
  const fallback = drawWorldPosition(federation, shape, new Random(0));
  if (!fallback) throw fitsNowhere(shape);
  return (random) => drawWorldPosition(federation, shape, random) ?? { ...fallback };
}

/** Worked out once for each map and shape. Throws if the shape fits nowhere. */
export function mainlandOf(map: NavMap, shape: Shape): Mainland {
  const ofMap = mainlands.get(map) ?? new Map<string, Mainland>();
  const mainland =
    ofMap.get(shape.key) ?? (map instanceof Federation ? federationMainland(map, shape) : meshMainland(map, shape));
  mainlands.set(map, ofMap.set(shape.key, mainland));
  return mainland;
}
