// A shape's preparation as typed arrays. Whatever is read back is checked until it cannot hang or crash a query; that
// it is also right is left to the file's checksum.
import { checksum } from "../math/checksum.ts";
import { NavError } from "../math/nav-error.ts";
import { MAX_INT32 } from "../math/units.ts";
import type { CornerField } from "./corner-field.ts";
import { type CornerGraph, completeCornerGraph } from "./corner-graph.ts";
import { AT_HUB, type HubLabels } from "./hub-labels.ts";
import { type LandmarkTables, ROW, UNREACHED } from "./landmarks.ts";
import { INDEX_CHOICES, type PreparedShape } from "./prepared-shape.ts";
import { SIGHT, type Sights } from "./sights.ts";

/** Raise it with any change to what is built, tie-breaks included: a stored preparation must equal a fresh one. */
export const PREPARATION_VERSION = 1;

export type StoredPreparation = Record<string, Int32Array | Float64Array>;

type Sections = Readonly<Record<string, unknown>>;

/** Completes the preparation first, so the result does not depend on what has been queried. */
export function storePreparation({ searched: prepared }: PreparedShape): StoredPreparation {
  prepared.prepare();
  const { graph, sights, labels, landmarks } = prepared.parts;
  return {
    stamp: stampOf(prepared),
    groups: prepared.groups,
    ...(graph && { firstEdge: graph.firstEdge, targets: graph.targets }),
    ...sights,
    ...labels,
    ...(landmarks && { ...landmarks, scale: Float64Array.of(landmarks.scale) }),
  };
}

/**
 * Returns false, and changes nothing, if the arrays are of another version or were made for other corners.
 * Throws `damaged-file` if they make no sense. The arrays are kept, not copied.
 */
export function restorePreparation({ searched: prepared }: PreparedShape, arrays: Sections): boolean {
  const { stamp } = arrays;
  if (!(stamp instanceof Int32Array) || stamp[0] !== PREPARATION_VERSION) return false;
  if (!stampOf(prepared).every((value, i) => value === stamp[i])) return false;
  const { field } = prepared;
  const groups = integers(arrays, "groups", field.count, 0, field.count - 1);
  const graph = arrays.targets === undefined ? null : readGraph(arrays, field);
  const labels = graph === null || arrays.hubs === undefined ? null : readLabels(arrays, graph, field.count);
  const landmarks = graph && readLandmarks(arrays, field.count);
  const sights = arrays.sights === undefined ? null : readSights(arrays, field);
  Object.assign(prepared.parts, { groups, graph, sights, labels, landmarks });
  return true;
}

function stampOf({ field, index }: PreparedShape): Int32Array {
  return Int32Array.of(PREPARATION_VERSION, INDEX_CHOICES.indexOf(index), field.count, checksum(field.table));
}

function readGraph(arrays: Sections, field: CornerField): CornerGraph {
  const firstEdge = offsets(arrays, "firstEdge", 2 * field.count);
  const targets = integers(arrays, "targets", firstEdge[2 * field.count], 0, 2 * field.count - 1);
  return completeCornerGraph(field, firstEdge, targets);
}

function readSights(arrays: Sections, { count, space }: CornerField): Sights {
  const { cellCount } = space.ground;
  const firstSight = offsets(arrays, "firstSight", cellCount);
  const { sights } = arrays;
  if (!(sights instanceof Int32Array) || sights.length !== SIGHT * firstSight[cellCount]) throw fault("sights");
  for (let cell = 0; cell < cellCount; cell++) {
    for (let at = SIGHT * firstSight[cell], least = 0; at < SIGHT * firstSight[cell + 1]; at += SIGHT) {
      if (sights[at] < least || sights[at] >= 2 * count) throw fault("sights");
      least = sights[at];
    }
  }
  return { firstSight, sights };
}

function readLabels(arrays: Sections, graph: CornerGraph, count: number): HubLabels {
  const ranks = integers(arrays, "ranks", count, 0, count - 1);
  const firstEntry = offsets(arrays, "firstEntry", graph.targets.length);
  const entryCount = firstEntry[graph.targets.length];
  const hubs = integers(arrays, "hubs", entryCount, 0, count - 1);
  const steps = integers(arrays, "steps", 2 * entryCount, AT_HUB, Math.max(count, entryCount));
  const { distances } = arrays;
  if (!(distances instanceof Float64Array) || distances.length !== entryCount) throw fault("distances");

  // A corner lists a hub once, and every step shortens the way by the length of its edge.
  const listedBy = new Int32Array(count).fill(-1);
  for (let corner = 0; corner < count; corner++) {
    listedBy[ranks[corner]] = corner;
    for (let edge = graph.firstEdge[2 * corner]; edge < graph.firstEdge[2 * corner + 2]; edge++) {
      const length = graph.lengths[edge];
      for (let entry = firstEntry[edge]; entry < firstEntry[edge + 1]; entry++) {
        const next = steps[2 * entry + 1];
        const rest = next === AT_HUB ? 0 : distances[next];
        const isSound =
          length > 0 && distances[entry] - rest === length && steps[2 * entry] === graph.targets[edge] >> 1;
        if (!isSound || listedBy[hubs[entry]] === corner) throw fault("steps");
        listedBy[hubs[entry]] = corner;
      }
    }
  }
  return { ranks, firstEntry, hubs, distances, steps };
}

function readLandmarks(arrays: Sections, count: number): LandmarkTables {
  const { scale } = arrays;
  if (!(scale instanceof Float64Array) || !Number.isSafeInteger(scale[0]) || scale[0] < 1) throw fault("scale");
  const alongGraph = integers(arrays, "alongGraph", count * ROW, 0, UNREACHED);
  const landmarks = integers(
    arrays,
    "landmarks",
    Math.min(count, (arrays.landmarks as Int32Array | undefined)?.length ?? 0),
    0,
    count - 1,
  );
  return { scale: scale[0], landmarks, alongGraph, rows: integers(arrays, "rows", count * ROW, 0, UNREACHED) };
}

function integers(arrays: Sections, name: string, length: number, min: number, max: number): Int32Array {
  const array = arrays[name];
  if (!(array instanceof Int32Array) || array.length !== length) throw fault(name);
  for (let i = 0; i < length; i++) if (array[i] < min || array[i] > max) throw fault(name);
  return array;
}

/** Where each of `count` runs starts, and where the last ends. */
function offsets(arrays: Sections, name: string, count: number): Int32Array {
  const array = integers(arrays, name, count + 1, 0, MAX_INT32);
  if (array[0] !== 0) throw fault(name);
  for (let i = 0; i < count; i++) if (array[i] > array[i + 1]) throw fault(name);
  return array;
}

function fault(name: string): NavError {
  return new NavError("damaged-file", `a shape's preparation is damaged: its ${name} make no sense`, { name });
}
